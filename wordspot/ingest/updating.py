"""What becomes of each recording in the index: it is kept, described anew, replaced or added."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from wordspot.ingest.catalogue.describing import described
from wordspot.ingest.catalogue.metadata import Description
from wordspot.ingest.jobs import Outcome
from wordspot.ingest.options import IngestOptions, IngestReport
from wordspot.ingest.revisions import PARTIAL, Revisions
from wordspot.ingest.sources.bundles import Bundle, conflict
from wordspot.ingest.sources.names import stem_path
from wordspot.speech.errors import InputError, StoreError
from wordspot.speech.recording import Recording
from wordspot.store.interface import Store


class Updater:
    """Makes every change to a store's recordings, and notes each in the report."""

    def __init__(
        self,
        store: Store,
        old: Mapping[str, Recording],
        rows: Mapping[str, Description],
        revisions: Revisions,
        options: IngestOptions,
        report: IngestReport,
    ) -> None:
        self._store, self._old, self._rows, self._revisions = store, old, rows, revisions
        self._options, self._report = options, report
        self.languages: set[str] = set()  # of the recordings written or kept
        self.n_assumed_english = 0

    def needs_reading(self, bundle: Bundle) -> bool:
        """False for a bundle that is unchanged or refused, which is then dealt with."""
        old = self._old.get(bundle.id)
        try:
            current = self._revisions.is_current(bundle, old)
        except InputError as error:
            self._report.errors.append(error)
            return False
        if old and current:
            self._keep(old, replace(old, source=_text(bundle.source), media=_media(bundle, old)))
            return False
        return self._may_write(bundle, old)

    def needs_recognising(self, bundle: Bundle) -> bool:
        """False for media that is refused, or that is only the tape of a transcript indexed before."""
        old, media = self._old.get(bundle.id), _text(bundle.source)
        asked = self._options.replace or self._options.recognition.recogniser
        if old and not asked and old.source != media and (old.media in (None, media) or _is_url(old.media)):
            self._keep(old, replace(old, media=_media(bundle, old)))
            return False
        return self._may_write(bundle, old)

    def write(self, bundle: Bundle, outcome: Outcome) -> None:
        """Store what was read. A recording read in part never takes the place of a whole one."""
        self._report.errors += outcome.errors
        old, indexed = self._old.get(bundle.id), outcome.indexed
        partial = bool(outcome.errors) or bundle.incomplete
        whole_before = old is not None and old.revision != "" and not old.revision.endswith(PARTIAL)
        if indexed is None or (partial and whole_before):
            self._report.repairs["recordings left as they were, since a file cannot be read"] += bool(old)
            return
        revision = self._revisions.of(bundle, outcome.language, outcome.language_settled)
        recording = Recording(
            id=bundle.id,
            duration_s=outcome.duration_s,
            language=outcome.language,
            media=_media(bundle, old),
            speakers=indexed.speakers,
            channels=indexed.channels,
            n_words=indexed.n_words,
            confidence=indexed.confidence,
            merge=self._options.merge,
            has_lattices=outcome.has_lattices,
            source=_text(bundle.source),
            revision=revision + PARTIAL if partial else revision,
        )
        if row := self._rows.get(bundle.id) or (old and self._earlier_row(old)):
            recording = described(recording, row, indexed.speakers)
        self._store.write(recording, indexed.passages, indexed.vocabulary)
        (self._report.replaced if old else self._report.added).append(bundle.id)
        self._report.duration_s += recording.duration_s
        self._report.repairs.update(outcome.repairs)
        self._report.repairs["recordings indexed only in part"] += partial
        self._report.repairs["recordings with no words"] += not indexed.n_words
        self.languages.add(outcome.language)
        self.n_assumed_english += not (outcome.language_settled or bundle.fallback_language)

    def describe(self, old: Recording, moved: Recording | None = None) -> None:
        """Bring a recording's row of the metadata, and any new place of its files, into the index."""
        new = moved or old
        if row := self._rows.get(old.id):
            same = set(row.speakers) == set(old.speakers)
            new = described(new, row, old.speakers if same else self._own_speakers(old))
            if row.language not in (None, old.language):
                self._report.notes.append(f'To change the language of "{old.id}", ingest its files too.')
        if new != old:
            self._store.update(new)
            self._report.repairs["descriptions brought up to date"] += 1

    def _keep(self, old: Recording, moved: Recording) -> None:
        self._report.unchanged.append(old.id)
        self.languages.add(old.language)
        self.describe(old, moved)

    def _may_write(self, bundle: Bundle, old: Recording | None) -> bool:
        if old is None or self._options.replace or _succeeds(bundle, Path(old.source)):
            return True
        self._report.errors.append(conflict(bundle.id, old.source, bundle.source))
        return False

    def _earlier_row(self, old: Recording) -> Description:
        """What earlier metadata said, so that it outlasts a replacement."""
        own = self._own_speakers(old)
        listed = tuple(name for name in old.speakers if name not in own)
        return Description(0, old.title, old.date, listed, columns=old.metadata)

    def _own_speakers(self, recording: Recording) -> dict[str, None]:
        """Those that its transcript names, as against its metadata."""
        try:
            passages = self._store.passages(recording.id) if recording.speakers else ()
            return {word.speaker: None for it in passages for word in it.own_words() if word.speaker}
        except StoreError:  # it is damaged, which must not stop it from being replaced
            return {}


def _succeeds(bundle: Bundle, earlier: Path) -> bool:
    """Whether a bundle is a later state of the source that the index has, and not a different file."""
    same = _text(earlier) == _text(bundle.source)
    richer = earlier in (bundle.media, *bundle.passed_over)
    converted = stem_path(earlier) == stem_path(bundle.source) and not earlier.exists()
    grown = bundle.source in earlier.parents and any(
        earlier in (it.path, *it.path.parents) for it in bundle.parts
    )
    return same or richer or converted or grown


def _is_url(media: str | None) -> bool:
    return "://" in (media or "")


def _media(bundle: Bundle, old: Recording | None) -> str | None:
    """A URL from earlier metadata outlasts a local file."""
    kept = old.media if old else None
    return kept if not bundle.media or _is_url(kept) else _text(bundle.media)


def _text(path: Path) -> str:
    """A path as text that any store can hold, even if its name is in another encoding."""
    return str(path).encode(errors="replace").decode()
