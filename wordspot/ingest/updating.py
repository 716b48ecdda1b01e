"""What becomes of each recording in the index: it is kept, described anew, replaced or added."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace
from hashlib import blake2b
from pathlib import Path
from typing import Literal

from wordspot.ingest import audio
from wordspot.ingest.catalogue.describing import described, overlaid
from wordspot.ingest.catalogue.rows import Description
from wordspot.ingest.catalogue.saving import save
from wordspot.ingest.jobs import Outcome
from wordspot.ingest.options import IngestOptions, IngestReport, Planned, Progress, listed
from wordspot.ingest.passages.indexing import Indexed
from wordspot.ingest.revisions import PARTIAL, Revisions
from wordspot.ingest.sources.bundles import Bundle, FilePart, conflict
from wordspot.ingest.sources.held import Held, as_text, is_earlier
from wordspot.ingest.sources.leftovers import may_be_plain_copy
from wordspot.ingest.sources.names import base_of
from wordspot.ingest.words.fitting import fits
from wordspot.speech.errors import InputError, StoreError
from wordspot.speech.recording import Recording
from wordspot.store.interface import Store

LAST_CUE_S = 60  # a transcript may end so long after its last word starts


class Updater:
    """Makes every change to a store's recordings, and notes each in the report. With no store it only notes."""

    def __init__(
        self,
        store: Store | None,
        old: Held,
        rows: Mapping[str, Description],
        own: Mapping[str, Description],
        revisions: Revisions,
        options: IngestOptions,
        report: IngestReport,
    ) -> None:
        """`rows` are the catalogue's, and `own` is what a recording's own files say of it."""
        self._store, self._old, self._own, self._revisions = store, old, own, revisions
        self._rows = {name: overlaid(row, own[name]) if name in own else row for name, row in rows.items()}
        self._options, self._report = options, report
        self._described: list[Recording] = []
        self._absorbed: list[str] = []
        self._notes: dict[str, dict[str, None]] = defaultdict(dict)
        self.languages: set[str] = set()  # of the recordings written or kept
        self.n_assumed_english = 0

    def needs_reading(self, bundle: Bundle) -> bool:
        """False for a bundle that is unchanged or refused, which is then dealt with."""
        old = self._old.get(bundle.id)
        try:
            source = self._revisions.unchanged_source(bundle, old)
        except InputError as error:
            self._report.errors.append(error)
            return False
        if not old or not source:
            return self._may_write(bundle, old)
        if (self._options.regroup and is_earlier(old)) or _outruns_new_media(old, bundle):
            return True
        languages = {it.labels.language for it in (*bundle.parts, *bundle.others)}
        if not is_earlier(old):
            self._account_for(bundle.untimed)
        elif len(languages) > 1 or not all(may_be_plain_copy(it.path, bundle) for it in bundle.untimed):
            self._report.to_regroup.append(old.id)
        self._keep(bundle, old, as_text(source))
        return False

    def needs_recognising(self, bundle: Bundle) -> bool:
        """False for media that is refused, or that is only the tape of a transcript indexed before."""
        old, copies = self._old.get(bundle.id), set(map(as_text, bundle.copies))
        asked = self._options.replace or self._options.recognition.recogniser or bundle.aligns_stamped
        if (
            old
            and not asked
            and old.source not in copies
            and (old.media in (None, *copies) or _is_url(old.media))
        ):
            self._keep(bundle, old, old.source)
            return False
        return self._may_write(bundle, old)

    def write(self, bundle: Bundle, outcome: Outcome) -> None:
        """Store what was read. A recording read in part never takes the place of a whole one."""
        report, reading, old = self._report, outcome.reading, self._old.get(bundle.id)
        report.errors += reading.errors
        partial = bool(reading.errors) or bundle.incomplete
        whole_before = old is not None and old.revision != "" and not old.revision.endswith(PARTIAL)
        if not outcome.has_speech or (partial and whole_before):
            report.repairs["recordings left as they were, since a file cannot be read"] += bool(old)
            return
        if self._store and outcome.indexed:
            recording = self._recording(bundle, outcome, outcome.indexed, partial)
            self._store.write(recording, outcome.indexed.passages, outcome.indexed.vocabulary)
            report.duration_s += recording.duration_s
            report.repairs["recordings with no words"] += not recording.n_words
        (report.replaced if old else report.added).append(bundle.id)
        report.repairs.update(reading.repairs)
        report.repairs["recordings indexed only in part"] += partial
        self._account_for(bundle.untimed)
        report.left_out |= reading.left_out
        report.languages[reading.language] += 1
        for path, note in reading.notes:
            self._notes[note][str(path)] = None
        self.languages.add(reading.language)
        self.n_assumed_english += reading.language_assumed
        self.settle(bundle, "replace" if old else "add", reading.language, reading.used)

    def settle(
        self,
        bundle: Bundle,
        action: Literal["add", "replace", "keep", "recognise"],
        language: str | None,
        transcripts: dict[str, str],
    ) -> None:
        """A bundle has its place in the index, or would get it."""
        self.remove(bundle.absorbs)
        if action == "recognise":
            self._account_for(bundle.untimed)
            transcripts = {it.title: "typed, to be given times" for it in bundle.untimed}
        if self._options.dry_run:
            row, media = (
                self._rows.get(bundle.id) or self._own.get(bundle.id),
                _media(bundle, self._old.get(bundle.id)),
            )
            place = row and f"{row.sheet}{f':{row.line}' if row.line else ''}"
            media = row.media if row and row.media and (_is_url(row.media) or not media) else media
            self._report.planned.append(
                Planned(bundle.id, action, language, transcripts, media, place or None)
            )
            spare = (path for path in bundle.copies if path not in (bundle.media, bundle.source))
            self._report.left_out |= dict.fromkeys(spare, f'another copy of "{bundle.id}" is played')

    def remove(self, recordings: Iterable[str]) -> None:
        """Delete recordings, once whatever takes their place is safely written. Only `regroup` may."""
        (self._absorbed if self._options.regroup else self._report.to_regroup).extend(recordings)

    def describe(self, old: Recording, moved: Recording | None = None) -> None:
        """Bring a recording's row of the metadata, and any new place of its files, into the index."""
        new, row = moved or old, self._rows.get(old.id)
        if row and row.language not in (None, old.language):
            self._report.notes.append(f'To change the language of "{old.id}", ingest its files too.')
        if row := row or (None if _is_described(old) else self._own.get(old.id)):
            same = set(row.speakers) == set(old.speakers)
            new = described(new, row, old.speakers if same else self._own_speakers(old))
        if new != old:
            self._described.append(new)
            self._report.repairs["descriptions brought up to date"] += 1

    def flush(self, progress: Progress) -> None:
        """Finish every change so far."""
        described_anew, absorbed, self._described, self._absorbed = self._described, self._absorbed, [], []
        self._report.removed += absorbed
        if self._store:
            self._store.flush()
            save(self._store, described_anew, progress)
            for recording in absorbed:
                self._store.remove(recording)
            self._store.flush()

    def notes(self) -> list[str]:
        """What reading had to say, each thing once with its files."""
        return [f"{listed(list(paths))}: {note.removesuffix('.')}." for note, paths in self._notes.items()]

    def _recording(self, bundle: Bundle, outcome: Outcome, indexed: Indexed, partial: bool) -> Recording:
        reading, old = outcome.reading, self._old.get(bundle.id)
        recording = Recording(
            id=bundle.id,
            duration_s=round(max(indexed.end_s, reading.duration_s), 3),
            language=reading.language,
            media=_media(bundle, old),
            speakers=indexed.speakers,
            channels=indexed.channels,
            n_words=indexed.n_words,
            confidence=indexed.confidence,
            merge=self._options.merge,
            has_lattices=outcome.has_lattices,
            source=as_text(bundle.source),
        )
        revision = self._revisions.of(bundle, reading.language, reading.language_settled)
        row, own = self._rows.get(bundle.id), self._own.get(bundle.id)
        if not row and (earlier := self._earlier_row(bundle)):
            row = overlaid(earlier, own) if own else earlier
        if description := row or own:
            recording = described(recording, description, indexed.speakers)
        marks = (_fingerprint(recording) if own and not row else "") + (PARTIAL if partial else "")
        return replace(recording, revision=revision + marks)

    def _account_for(self, documents: Iterable[FilePart]) -> None:
        for part in documents:
            self._report.left_out.pop(part.path, None)

    def _keep(self, bundle: Bundle, old: Recording, source: str) -> None:
        self._report.unchanged.append(old.id)
        self.languages.add(old.language)
        self.describe(old, replace(old, source=source, media=_media(bundle, old)))
        files = [it.title for it in (*bundle.parts, *bundle.others, *bundle.untimed)] or [source]
        self.settle(bundle, "keep", old.language, dict.fromkeys(files, "unchanged"))

    def _may_write(self, bundle: Bundle, old: Recording | None) -> bool:
        if old is None or self._options.replace or _succeeds(bundle, Path(old.source), self._options.regroup):
            return True
        self._report.errors.append(conflict(bundle.id, old.source, bundle.source))
        return False

    def _earlier_row(self, bundle: Bundle) -> Description | None:
        """What an earlier catalogue said, so that it outlasts a replacement."""
        olds = [self._old[name] for name in (bundle.id, *bundle.absorbs) if name in self._old]
        old = next(filter(_is_described, olds), olds[0] if olds else None)
        if old is None or _fingerprint(old) in old.revision:
            return None
        own = self._own_speakers(old)
        named = tuple(name for name in old.speakers if name not in own)
        media = old.media if _is_url(old.media) else None
        return Description(0, old.title, old.date, named, media, columns=old.metadata, period=old.period)

    def _own_speakers(self, recording: Recording) -> dict[str, None]:
        """Those that its transcript names, as against its metadata."""
        if self._store is None:
            return dict.fromkeys(recording.speakers)
        try:
            passages = self._store.passages(recording.id) if recording.speakers else ()
            return {word.speaker: None for it in passages for word in it.own_words() if word.speaker}
        except StoreError:  # it is damaged, which must not stop it from being replaced
            return {}


def _succeeds(bundle: Bundle, earlier: Path, regroup: bool) -> bool:
    """Whether a bundle is a later state of the source that the index has, and not a different file."""
    ours = as_text(earlier) in map(as_text, (bundle.source, *bundle.files))
    alike = base_of(earlier.name) == base_of(bundle.source.name)
    converted = (regroup or (alike and earlier.parent == bundle.source.parent)) and not earlier.exists()
    grown = bundle.source in earlier.parents and any(
        earlier in (it.path, *it.path.parents) for it in bundle.parts
    )
    return ours or converted or grown


def _outruns_new_media(old: Recording, bundle: Bundle) -> bool:
    """Whether media has come that shows the recording's times to be wrong."""
    media_s = audio.header(bundle.media).duration_s if bundle.media and not old.media else None
    return media_s is not None and not fits(old.duration_s - LAST_CUE_S, media_s)


def _is_described(recording: Recording) -> bool:
    return bool(recording.title or recording.date or recording.metadata)


def _fingerprint(recording: Recording) -> str:
    """Ends the revision of a recording that only its own files describe. It fits until a catalogue does too."""
    description = (recording.title, recording.date, sorted(recording.metadata.items()), recording.speakers)
    return "-" + blake2b(repr(description).encode(), digest_size=4).hexdigest()


def _is_url(media: str | None) -> bool:
    return "://" in (media or "")


def _media(bundle: Bundle, old: Recording | None) -> str | None:
    """A URL from earlier metadata outlasts a local file."""
    kept = old.media if old else None
    return kept if not bundle.media or _is_url(kept) else as_text(bundle.media)
