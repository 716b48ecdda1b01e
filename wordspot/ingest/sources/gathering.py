"""Which files make up which recording."""

import os
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path

from wordspot.ingest import audio, formats
from wordspot.ingest.formats.segments import Segment, read_segments
from wordspot.ingest.options import IngestOptions, IngestReport
from wordspot.ingest.sources.bundles import Bundle, FilePart, conflict
from wordspot.ingest.sources.discovery import File, Found, TranscriptFile, media_beside
from wordspot.speech.errors import InputError

MAX_ID_BYTES = 400  # Elasticsearch's document ids hold 512
PASSED_OVER = "transcripts passed over for a richer one of the same recording"


def gather(found: Found, options: IngestOptions, report: IngestReport) -> list[Bundle]:
    """One bundle a recording. What must be refused goes into the report."""
    return _Gathering(found, options, report).bundles()


class _Gathering:
    def __init__(self, found: Found, options: IngestOptions, report: IngestReport) -> None:
        self._found, self._options, self._report = found, options, report
        self._segments = self._read_segments()
        self._damaged = set(found.damaged)
        self._names: dict[Path, Sequence[str]] = {}
        self._richness = {file.path: file.format.richness for file in found.transcripts}
        self._utterances: dict[tuple[str, bool], Path] = {}  # by name, and whether it is of phones
        self._placed: dict[str, Bundle] = {}  # recordings that are made of segments
        self._by_stem: dict[Path, list[Bundle]] = defaultdict(list)
        self._by_id: dict[str, Bundle] = {}

    def bundles(self) -> list[Bundle]:
        by_stem: dict[Path, list[TranscriptFile]] = defaultdict(list)
        for transcript in self._found.transcripts:
            by_stem[transcript.stem].append(transcript)
        for transcripts in by_stem.values():
            self._add_transcripts(transcripts)
        for bundle in self._placed.values():
            bundle.source = Path(os.path.commonpath([part.path for part in bundle.parts]))
            self._add(bundle)
        for transcript in self._found.phones:
            self._add_phones(transcript)
        self._mark_incomplete()
        for file in self._found.media:
            self._add_media(file)
        for folder in self._found.recognised:
            self._add_recognised(folder)
        served = self._by_stem.keys() | by_stem.keys() | {file.stem for file in self._found.media}
        self._report.errors += [error for file, error in self._found.untimed if file.stem not in served]
        return list(self._by_id.values())

    def _refuse(self, path: Path, cause: str, remedy: str) -> None:
        self._report.errors.append(InputError(path, None, cause, remedy))

    def _read_segments(self) -> dict[str, Segment]:
        encoding = self._options.reading.encoding
        if self._options.segments:
            return read_segments(self._options.segments, encoding)
        segments: dict[str, Segment] = {}
        for path in self._found.segments:
            try:
                segments |= read_segments(path, encoding)
            except InputError as error:
                self._report.errors.append(error)
        return segments

    def _add(self, bundle: Bundle) -> None:
        """Take a bundle, unless its id is unfit or taken."""
        if not bundle.id.isprintable() or len(bundle.id.encode()) > MAX_ID_BYTES:
            cause = f"a recording's id must be printable, and at most {MAX_ID_BYTES} bytes long"
            self._refuse(bundle.source, cause, "Give it another name.")
        elif (earlier := self._by_id.setdefault(bundle.id, bundle)) is bundle:
            return
        elif richer := self._richer_neighbour(earlier, bundle):
            poorer = earlier if richer is bundle else bundle
            richer.passed_over = [*richer.passed_over, poorer.source]
            richer.media = richer.media or poorer.media
            self._by_id[bundle.id] = richer
            self._report.repairs[PASSED_OVER] += 1
            self._report.notes.append(
                f"Where both name a recording, {richer.source} is read, not {poorer.source}."
            )
        elif self._options.replace:
            self._by_id[bundle.id] = bundle
            self._report.notes.append(
                f'"{bundle.id}" is read from {bundle.source}, not from {earlier.source}.'
            )
        else:
            self._report.errors.append(conflict(bundle.id, earlier.source, bundle.source))

    def _richer_neighbour(self, one: Bundle, other: Bundle) -> Bundle | None:
        """The richer of two transcripts in one folder, if one is."""
        first, second = self._richness.get(one.source), self._richness.get(other.source)
        if first is None or second is None or first == second or one.source.parent != other.source.parent:
            return None
        return one if first > second else other

    def _add_transcripts(self, of_one_stem: Sequence[TranscriptFile]) -> None:
        chosen = self._chosen(of_one_stem)
        poorer = [file.path for file in of_one_stem if file not in chosen]
        self._report.repairs[PASSED_OVER] += len(poorer)
        for file in chosen:
            for recording, part in self._parts(file, phones=False, alone=len(chosen) == 1):
                if part.segment:
                    self._placed.setdefault(recording, Bundle(recording, file.path)).parts.append(part)
                    continue
                bundle = Bundle(recording, file.path, [part], passed_over=poorer)
                if file.named and len(self._names_in(file)) <= 1:
                    bundle.media = media_beside(file)
                self._by_stem[file.stem].append(bundle)
                self._add(bundle)

    def _chosen(self, of_one_stem: Sequence[TranscriptFile]) -> list[TranscriptFile]:
        """The richest. But Kaldi's "lat.1" and "lat.2" share a stem, and each names its own utterances."""
        richest = max(of_one_stem, key=lambda file: file.format.richness)
        alike = [file for file in of_one_stem if file.format == richest.format]
        names = [self._names_in(file) for file in alike]
        return alike if all(names) and len(set().union(*names)) == sum(map(len, names)) else [richest]

    def _names_in(self, file: TranscriptFile) -> Sequence[str]:
        if formats.READERS[file.format.name].names is None:
            return ()
        if file.path not in self._names:
            try:
                self._names[file.path] = formats.names(file.path, self._options.reading)
            except InputError:  # reading it will give the same error
                self._names[file.path] = ()
                self._damaged.add(file.stem)
        return self._names[file.path]

    def _parts(
        self, file: TranscriptFile, phones: bool, alone: bool = True
    ) -> Iterator[tuple[str, FilePart]]:
        """The file's parts, each with its recording. `alone` is whether no other of its stem is read."""
        placed_whole = file.format.name == "slf" and file.stem.name in self._segments
        names: Sequence[str | None] = () if placed_whole else self._names_in(file)
        # The key of a lone lattice is whatever its decoder made up, so the path is the better id.
        by_path = not names or (file.is_lattice and len(names) == 1 and alone)
        for name in names or [None]:
            utterance, part = name or file.stem.name, FilePart(file.path, name, None, phones)
            segment = self._segments.get(utterance) or self._segments.get(Path(utterance).stem)
            if (
                segment is None
                and file.is_lattice
                and self._options.segments
                and file.stem not in self._damaged
            ):
                cause = f'{self._options.segments} does not list the utterance "{utterance}"'
                self._refuse(file.path, cause, "Add a line for it.")
            elif segment is None:
                yield file.id if by_path else utterance, part
            elif (first := self._utterances.setdefault((utterance, phones), file.path)) != file.path:
                cause = f'the utterance "{utterance}" is in {first} too'
                self._refuse(file.path, cause, "Name phone lattices with --phones.")
            else:
                yield segment.recording, FilePart(file.path, name, segment, phones)

    def _add_phones(self, file: TranscriptFile) -> None:
        if not file.is_lattice:
            self._refuse(
                file.path, "phones are read from lattices, and this is none", "Give SLF or Kaldi ones."
            )
            return
        for recording, part in self._parts(file, phones=True):
            bundle = self._by_id.get(recording) or self._by_id.get(recording.replace("phones/", "words/"))
            if bundle is None and len(self._by_id) == len(self._found.phones) == 1 and not part.segment:
                (bundle,) = self._by_id.values()
            if bundle:
                bundle.parts.append(part)
            else:
                cause = f'these are the phones of "{recording}", but nothing gives its words'
                self._refuse(file.path, cause, "Ingest both in one command.")

    def _mark_incomplete(self) -> None:
        """A recording that lacks utterances may have them in a damaged file beside its others."""
        folders = {stem.parent for stem in self._damaged}
        n_listed = Counter(segment.recording for segment in self._segments.values())
        for bundle in self._placed.values():
            n_parts = Counter(part.phones for part in bundle.parts)
            short = [part for part in bundle.parts if n_parts[part.phones] < n_listed[bundle.id]]
            bundle.incomplete = any(part.path.parent in folders for part in short)

    def _add_media(self, file: File) -> None:
        beside = self._by_stem.get(file.stem, [])
        bundle = self._by_id.get(beside[0].id if len(beside) == 1 else file.id)
        if bundle is None and (named := self._by_id.get(file.stem.name)):
            bundle = named if any(part.name or part.segment for part in named.parts) else None
        if bundle is not None and (bundle.parts or bundle.source.parent == file.path.parent):
            bundle.media = bundle.media or file.path
        elif not beside and file.stem not in self._damaged:
            bundle = Bundle(file.id, file.path, media=file.path)
            self._by_stem[file.stem].append(bundle)
            self._add(bundle)

    def _add_recognised(self, folder: File) -> None:
        try:
            if not (recognised := audio.recognised(folder.path)):
                self._report.notes.append(f"{folder.path} is not finished. Ingest its recording to go on.")
            elif folder.id not in self._by_id or self._by_id[folder.id].source != recognised.media:
                bundle = Bundle(folder.id, recognised.media, media=recognised.media)
                bundle.take_recognised(recognised)
                self._add(bundle)
        except InputError as error:
            self._report.errors.append(error)
