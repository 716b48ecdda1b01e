"""A corpus in NIST's form, and its index."""

import random
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain
from pathlib import Path

from wordspot import Archive
from wordspot.evaluate.nist import read_ecf, read_rttm
from wordspot.evaluate.scoring import score, speech_duration_s
from wordspot.evaluate.term_lists import read_terms
from wordspot.store import open_store
from wordspot.tuning.truth import N_A_BAND, everyday_words

# No corpus has Whisper's English, which is what most users have. So part of one is recognised again.
WHISPER, WHISPER_CHAPTERS = "librispeech-whisper", 8
NAMES = ("earnings-strong", "earnings-weak", "librispeech", "czech", WHISPER)
UNFITTED = ("earnings-amazon", "earnings-google", "voices")  # only measured
N_BORROWED = 100
N_MEASURED = 40  # everyday words a band


@dataclass
class Corpus:
    name: str
    root: Path  # of all the corpora
    work: Path

    @property
    def folder(self):
        return self.root / self.name.removesuffix("-whisper")

    @cached_property
    def location(self):
        location = self.work / f"{self.name}.db"
        with Archive(location) as archive:
            if self.name == WHISPER:
                tapes = sorted((self.folder / "audio").iterdir())[:WHISPER_CHAPTERS]
                model = str(self.root.parent / "models/whisper-tiny")
                report = archive.ingest(*tapes, language="en", recogniser="whisper", model=model)
            else:
                report = archive.ingest(self.folder / "input")
        if report.errors:
            raise report.errors[0]
        return location

    @cached_property
    def store(self):
        return open_store(self.location)

    @cached_property
    def recordings(self):
        return list(self.store.recordings())

    @cached_property
    def reference(self):
        return read_rttm(self.folder / "reference.rttm.gz")

    @cached_property
    def terms(self):
        """Where only some recordings are used, the terms said in those."""
        terms, ids = read_terms(self.folder / "terms.kwlist.xml"), {it.id for it in self.recordings}
        if self.name != WHISPER:
            return terms
        said = [
            it for it in terms.keywords if ids & {at.recording for at in self.reference.occurrences(it.text)}
        ]
        return replace(terms, keywords=tuple(said))

    @cached_property
    def excerpts(self):
        ids = {it.id for it in self.recordings}
        return [it for it in read_ecf(self.folder / "audio.ecf.xml") if it.recording in ids]

    @property
    def language(self):
        return self.recordings[0].language

    @property
    def speech_s(self):
        return speech_duration_s(self.excerpts)

    @cached_property
    def absent(self):
        """Names that were never said. A corpus that lists none borrows some from the first corpus."""
        own = [it.text for it in self.terms.keywords if it.attributes.get("kind") == "absent"]
        if own:
            return own
        others = read_terms(self.root / NAMES[0] / "terms.kwlist.xml").keywords
        unsaid = [it.text for it in others if not self.reference.occurrences(it.text)]
        return random.Random(0).sample(unsaid, N_BORROWED)

    @property
    def texts(self):
        """The terms that are measured."""
        return list(dict.fromkeys([it.text for it in self.terms.keywords] + self.absent))

    @cached_property
    def _everyday(self):
        ids = [it.id for it in self.recordings]
        return everyday_words(self.reference, ids, self.language, N_A_BAND + N_MEASURED)

    @property
    def fitted_texts(self):
        """With some everyday words, which no term list holds."""
        return list(dict.fromkeys(chain(self.texts, *(it[:N_A_BAND] for it in self._everyday.values()))))

    @cached_property
    def everyday(self):
        """Other everyday words, by band. They are measured, and never fitted on."""
        fitted = {text.lower() for text in self.fitted_texts}
        return {band: [it for it in words if it not in fitted] for band, words in self._everyday.items()}

    @property
    def measured_texts(self):
        return list(dict.fromkeys(chain(self.texts, *self.everyday.values())))

    def report(self, detections):
        """NIST's measures of detections by term text."""
        by_id = {it.id: detections.get(it.text, []) for it in self.terms.keywords}
        return score(self.excerpts, self.reference, self.terms, by_id)
