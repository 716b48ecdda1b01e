"""`wordspot tune`: fitting the `align` method to one archive, and keeping the result only if it is better."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import count
from pathlib import Path

import numpy as np

from wordspot.evaluate.decisions import DECISION_SCORE, decision_scores
from wordspot.evaluate.measures import Trials, measure
from wordspot.evaluate.term_lists import read_terms
from wordspot.query.methods.align.costs import Confusions
from wordspot.query.methods.align.evidence import Column
from wordspot.query.methods.align.model import MODEL_SETTING, Model, model_of, shipped_model
from wordspot.speech.errors import InputError
from wordspot.speech.recording import Recording
from wordspot.store.interface import Store
from wordspot.tuning.confusions import confusions_of
from wordspot.tuning.fitting import fit, held_out, predict
from wordspot.tuning.samples import Sample, take_samples
from wordspot.tuning.truth import choose_terms, read_truth

MOST_HOURS = 30  # of the recordings that have true transcripts; the rest are not used
FEWEST_OCCURRENCES = 30


@dataclass(frozen=True, slots=True)
class TuneReport:
    """What `Archive.tune` did. The measures are of recordings left out of the fit."""

    language: str
    n_recordings: int
    n_terms: int
    n_occurrences: int
    mtwv_before: float
    mtwv_after: float
    kept: bool


def tune(
    store: Store, truth: Path, terms: Path | None, progress: Callable[[int, int], None] | None
) -> TuneReport:
    """Fit on the recordings of whichever language has most true speech."""
    seconds = store.totals().seconds
    reference = read_truth(truth, store, max(seconds, key=seconds.__getitem__, default="en"))
    recordings = _usable(list(store.recordings(reference.recordings)))
    if len(recordings) < 2:
        cause = f"it has the true words of {len(recordings)} of the index's recordings, and tuning needs two"
        raise InputError(truth, None, cause, "Name each transcript after its id in `wordspot recordings`.")
    language, ids = recordings[0].language, [recording.id for recording in recordings]
    texts = (
        [it.text for it in read_terms(terms, language).keywords]
        if terms
        else choose_terms(reference, ids, language)
    )
    n_occurrences = sum(it.recording in ids for text in texts for it in reference.occurrences(text))
    if n_occurrences < FEWEST_OCCURRENCES:
        cause = f"its terms are said {n_occurrences} times, and tuning needs {FEWEST_OCCURRENCES}"
        raise InputError(terms or truth, None, cause, "Give more transcripts, or more terms.")

    # The terms' own words are not counted, so the samples show how the counts serve words that are new to them.
    confusions = confusions_of(store, recordings, reference, texts)
    confusions.add(shipped_model().confusions.get(language, Confusions()))
    current, shipped, done = model_of(store), shipped_model(), count(1)
    start = Model(
        {**current.confusions, language: confusions}, shipped.spelt, shipped.alone, shipped.together
    )

    def sampled(model: Model) -> list[Sample]:
        def advance() -> None:
            if progress:
                progress(next(done), 2 * len(texts))

        return take_samples(store, recordings, reference, texts, model.costs(language), advance)

    old, new = sampled(current), sampled(start)
    folds = [ids[fold :: min(3, len(ids))] for fold in range(min(3, len(ids)))]
    before = _mtwv(old, [predict(current, sample) for sample in old])
    after = _mtwv(
        new,
        held_out(new, [(fold, fit(new, set(ids) - set(fold), start.confusions, start)) for fold in folds]),
    )
    if after > before:
        store.put_setting(MODEL_SETTING, fit(new, ids, start.confusions, start).as_json())
    return TuneReport(language, len(ids), len(texts), n_occurrences, before, after, after > before)


def _usable(recordings: list[Recording]) -> list[Recording]:
    languages = sorted({recording.language for recording in recordings})
    language = max(
        languages, key=lambda code: sum(it.duration_s for it in recordings if it.language == code), default=""
    )
    usable, total_s = [], 0.0
    for recording in recordings:
        if recording.language == language and total_s < MOST_HOURS * 3600:
            usable.append(recording)
            total_s += recording.duration_s
    return usable


def _mtwv(samples: Sequence[Sample], rated: Sequence[Column]) -> float:
    speech_s, trials = samples[0].hours * 3600, []
    for sample, probabilities in zip(samples, rated, strict=True):
        scores = np.array(decision_scores(probabilities.tolist(), speech_s))
        trials.append(Trials(scores, scores >= DECISION_SCORE, sample.right, len(sample.occurrences)))
    return measure(trials, speech_s).mtwv
