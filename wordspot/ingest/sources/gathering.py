"""Which files make up which recording."""

import os
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from wordspot.ingest import audio, formats
from wordspot.ingest.formats.documents.untimed import is_document
from wordspot.ingest.formats.segments import Segment, read_segments
from wordspot.ingest.options import IngestOptions, IngestReport
from wordspot.ingest.sources.bundles import Bundle, FilePart, conflict
from wordspot.ingest.sources.discovery import File, Found, TranscriptFile, media_beside
from wordspot.ingest.sources.grouping import Group, as_held, documents_of, groups
from wordspot.ingest.sources.held import ALIGNED, Held, as_text, is_earlier
from wordspot.ingest.sources.names import Labels, labels_of, named_language, names_a_kind, names_a_version
from wordspot.ingest.sources.playing import best_copy
from wordspot.ingest.sources.sidecars import info_beside
from wordspot.speech.errors import InputError

MAX_ID_BYTES = 400  # Elasticsearch's document ids hold 512
PASSED_OVER = "transcripts passed over for a richer one of the same recording"
NO_TIMES = "a transcript with no times, so its words are not searched"
_MAY_HOLD_SUBTITLES = (".mkv", ".mka", ".webm", ".mp4", ".m4v", ".mov")


def gather(found: Found, held: Held, options: IngestOptions, report: IngestReport) -> list[Bundle]:
    """One bundle a recording. What must be refused goes into the report."""
    return _Gathering(found, held, options, report).bundles()


class _Gathering:
    def __init__(self, found: Found, held: Held, options: IngestOptions, report: IngestReport) -> None:
        self._found, self._held, self._options, self._report = found, held, options, report
        self._segments = self._read_segments()
        self._damaged = {file.stem for file in found.damaged}
        self._untimed = {file.path: error for file, error in found.untimed}
        self._names: dict[Path, Sequence[str]] = {}
        self._richness = {file.path: file.format.richness for file in found.transcripts}
        self._utterances: dict[tuple[str, bool], Path] = {}  # by name, and whether it is of phones
        self._placed: dict[str, Bundle] = {}  # recordings that are made of segments
        self._by_group: dict[Group, list[Bundle]] = defaultdict(list)
        self._by_id: dict[str, Bundle] = {}
        self._renamed: dict[str, str] = {}  # from the id that a file's path gives

    def bundles(self) -> list[Bundle]:
        every = [
            part
            for it in groups(self._found, self._is_apart, self._names_in, self._report.notes)
            for part in self._as_held(it)
        ]
        for group in every:
            if group.transcripts:
                self._add_transcripts(group)
        for bundle in self._placed.values():
            bundle.source = Path(os.path.commonpath([part.path for part in bundle.parts]))
            self._add(bundle)
        for transcript in self._found.phones:
            self._add_phones(transcript)
        self._mark_incomplete()
        documents = documents_of(every, self._found.documents)
        for group in every:
            if group.media:
                self._add_media(group)
            self._add_untimed(group, documents.get(group, []))
        for folder in self._found.recognised:
            self._add_recognised(folder)
        for bundle in self._by_id.values():
            if bundle.copies:
                self._use_media(bundle)
            self._set_stamps_aside(bundle)
            bundle.described_by = bundle.described_by or info_beside([bundle.source, *bundle.copies])
        return list(self._by_id.values())

    def _is_apart(self, file: TranscriptFile) -> bool:
        """Whether a file holds several recordings, or may hold only a piece of one."""
        return (file.names_itself and bool(self._segments)) or len(self._names_in(file)) > 1

    def _as_held(self, group: Group) -> list[Group]:
        if any(map(self._is_apart, group.transcripts)):
            return [group]
        parts = as_held(group, self._held, self._options.regroup)
        if len(parts) > 1:
            self._report.to_regroup += [part.id for part in parts]
        return parts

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
            richer.copies = [*richer.copies, *poorer.copies]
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

    def _add_transcripts(self, group: Group) -> None:
        whole = {file: _whole(file.path, group, file.format.richness) for file in group.transcripts}
        files = sorted(whole, key=lambda file: (-file.format.richness, whole[file].labels.lesser))
        chosen = self._chosen(files)
        poorer = [file for file in files if file not in chosen]
        of_one = len(chosen) == 1 and not self._is_apart(chosen[0])
        others = [file for file in poorer if of_one and not file.is_lattice and not self._is_apart(file)]
        passed_over = [file.path for file in poorer if file not in others]
        self._report.repairs[PASSED_OVER] += len(passed_over)
        self._report.left_out |= dict.fromkeys(passed_over, f"{chosen[0].path.name} is richer")
        described = (file.path for file in files if formats.READERS[file.format.name].describe)
        self._renamed |= {stem.id: group.id for stem in group.stems}
        for file in chosen:
            for recording, part in self._parts(file, whole[file], group.id, alone=len(chosen) == 1):
                if part.segment:
                    self._placed.setdefault(recording, Bundle(recording, file.path)).parts.append(part)
                    continue
                bundle = Bundle(recording, file.path, [part], passed_over=passed_over)
                if of_one:
                    bundle.others, bundle.described_by = [whole[it] for it in others], next(described, None)
                    bundle.absorbs = [
                        name for name in (group.id, *group.absorbs) if group.absorbs and name != recording
                    ]
                if file.named and not group.media and len(self._names_in(file)) <= 1:
                    bundle.copies = media_beside(file)
                self._by_group[group].append(bundle)
                self._add(bundle)

    def _chosen(self, richest_first: Sequence[TranscriptFile]) -> list[TranscriptFile]:
        """The richest. But Kaldi's "lat.1" and "lat.2" share a stem, and each names its own utterances."""
        alike = [file for file in richest_first if file.format == richest_first[0].format]
        names = [self._names_in(file) for file in alike]
        return alike if all(names) and len(set().union(*names)) == sum(map(len, names)) else alike[:1]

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
        self, file: TranscriptFile, whole: FilePart, path_id: str, alone: bool = True
    ) -> Iterator[tuple[str, FilePart]]:
        """The file's parts, each with its recording. `alone` is whether no other of its group is read."""
        placed_whole = file.format.name == "slf" and file.stem.name in self._segments
        names: Sequence[str | None] = () if placed_whole else self._names_in(file)
        # The key of a lone lattice is whatever its decoder made up, so the path is the better id.
        by_path = not names or (file.is_lattice and len(names) == 1 and alone)
        for name in names or [None]:
            utterance, part = name or file.stem.name, replace(whole, name=name)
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
                yield path_id if by_path else utterance, part
            elif (first := self._utterances.setdefault((utterance, part.phones), file.path)) != file.path:
                cause = f'the utterance "{utterance}" is in {first} too'
                self._refuse(file.path, cause, "Name phone lattices with --phones.")
            else:
                yield segment.recording, FilePart(file.path, name, segment, part.phones)

    def _add_phones(self, file: TranscriptFile) -> None:
        if not file.is_lattice:
            self._refuse(
                file.path, "phones are read from lattices, and this is none", "Give SLF or Kaldi ones."
            )
            return
        for recording, part in self._parts(file, FilePart(file.path, phones=True), file.id):
            names = (recording, recording.replace("phones/", "words/"))
            bundle = self._bundle_of([*names, *(self._renamed.get(name, name) for name in names)])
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

    def _bundle_of(self, ids: Iterable[str]) -> Bundle | None:
        return next(filter(None, map(self._by_id.get, ids)), None)

    def _add_media(self, group: Group) -> None:
        beside = self._by_group[group]
        bundle = self._by_id.get(beside[0].id if len(beside) == 1 else group.id)
        if bundle is None and (named := self._bundle_of([group.stems[0].path.name, group.home.base])):
            bundle = named if any(part.name or part.segment for part in named.parts) else None
        if bundle is not None and bundle.parts:
            bundle.copies = [*bundle.copies, *group.media]
        elif beside or any(stem.path in self._damaged for stem in group.stems):
            self._report.left_out |= dict.fromkeys(
                group.media, "the transcript beside it cannot be matched to it"
            )
        else:
            beside.append(Bundle(group.id, group.media[0], copies=group.media, absorbs=group.absorbs))
            self._add(beside[0])

    def _use_media(self, bundle: Bundle) -> None:
        """Choose the copy to play and the one to recognise, and find the subtitles inside them."""
        bundle.media, old = best_copy(bundle.copies), self._held.get(bundle.id)
        tracks = [] if any(part.segment for part in bundle.parts) else _tracks([bundle.media, *bundle.copies])
        heard = [it for it in bundle.copies if old and Path(as_text(it)).name == Path(old.source).name]
        bundle.tape = (heard or [bundle.media])[0]
        if bundle.parts:
            bundle.others = [*bundle.others, *tracks]
            return
        bundle.source = bundle.tape
        if not tracks or (old and not heard and not self._options.replace):
            return
        if old and is_earlier(old) and not self._options.regroup:
            self._report.to_regroup.append(bundle.id)
        else:
            bundle.source, bundle.parts, bundle.others = tracks[0].path, tracks[:1], tracks[1:]

    def _add_untimed(self, group: Group, documents: Sequence[Path]) -> None:
        """A transcript with no times is an error unless its recording has another, or has its sound."""
        untimed = [path for stem in group.stems for path in stem.unread if path in self._untimed]
        if len(beside := self._by_group[group]) == 1:
            beside[0].untimed = [_whole(path, group) for path in (*untimed, *documents)]
            for path in documents:
                del self._found.strays[path]
        if group.transcripts or group.media:
            self._report.left_out |= dict.fromkeys([*untimed, *documents], NO_TIMES)
        else:
            self._report.left_out |= {path: self._untimed[path].cause for path in untimed}
            self._report.errors += [self._untimed[path] for path in untimed]

    def _set_stamps_aside(self, bundle: Bundle) -> None:
        """With `align`, a document with stamps is timed as one without, if there is anything to time it by."""
        old, every = self._held.get(bundle.id), [*bundle.parts, *bundle.others]
        stamped = [it for it in every if it.richness == formats.Richness.TYPED and is_document(it.path)]
        if not stamped or not (self._options.align or (old and ALIGNED in old.revision)):
            return
        timed = [it for it in every if it not in stamped]
        if source := timed[0].path if timed else bundle.tape:
            bundle.untimed = [*stamped, *bundle.untimed]
            if bundle.parts[0] in stamped:
                bundle.source, bundle.parts = source, timed[:1]
            bundle.others = [it for it in timed if it not in bundle.parts]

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


def _whole(path: Path, group: Group, richness: int = 0) -> FilePart:
    labels, folder = labels_of(path.name, grouped=len(group.stems) > 1), path.parent.name
    if len({stem.path.parent for stem in group.stems}) > 1 and (
        names_a_kind(folder) or names_a_version(folder)
    ):
        labels |= labels_of(f"{folder}.srt", grouped=True)  # "de/a.srt" says what "a.de.srt" does
    saved_s = path.stat().st_mtime if path.exists() else 0.0
    return FilePart(path, labels=labels, richness=richness, saved_s=saved_s)


def _tracks(copies: Sequence[Path]) -> list[FilePart]:
    """The subtitles inside the first copy that has any."""
    for path in dict.fromkeys(copies):
        if path.suffix.lower() in _MAY_HOLD_SUBTITLES and (tracks := audio.header(path).subtitles):
            return [
                FilePart(
                    path, track=number, labels=Labels(named_language(tag)), richness=formats.Richness.CUES
                )
                for number, tag in tracks
            ]
    return []
