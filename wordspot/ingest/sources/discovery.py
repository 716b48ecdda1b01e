"""What lies in the files and folders that a user names."""

import os
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from wordspot.ingest import audio, formats
from wordspot.ingest.audio.media import SUFFIXES
from wordspot.ingest.formats.documents.untimed import is_document
from wordspot.ingest.formats.segments import is_segments
from wordspot.ingest.options import IngestOptions
from wordspot.ingest.sources.names import base_of, stem_of, stem_path
from wordspot.ingest.sources.sidecars import INFO_SUFFIX, not_speech
from wordspot.speech.errors import InputError
from wordspot.speech.opening import is_database

RECOGNISED_FOLDER = "wordspot-recognised"
PHONES_FOLDER = "phones"  # lattices in a folder of this name are phone lattices
NEEDS_TIMES = (
    "Plain text needs a time such as [00:12:30] every minute or so, or else its recording beside it."
)
SHEET_SUFFIXES = (".csv", ".tsv", ".xlsx")
UNKNOWN = "no transcript or recording that wordspot knows"
HIDDEN = "hidden, or no ordinary file"


@dataclass(frozen=True, slots=True)
class File:
    """A file, and the recording id that its path gives."""

    path: Path  # absolute
    id: str  # its path under the folder given, less its suffixes

    @property
    def stem(self) -> Path:
        """Files that share this are one recording."""
        return stem_path(self.path)


@dataclass(frozen=True, slots=True)
class TranscriptFile(File):
    """A file that a reader knows."""

    format: formats.Format
    named: bool  # the user gave this very file, not its folder

    @property
    def is_lattice(self) -> bool:
        return self.format.richness == formats.Richness.LATTICE

    @property
    def names_itself(self) -> bool:
        """Whether its format always says inside which recordings or utterances it holds."""
        return self.is_lattice or self.format.name == "ctm"


@dataclass(slots=True)
class Found:
    """Files by what they are for."""

    transcripts: list[TranscriptFile] = field(default_factory=list)
    phones: list[TranscriptFile] = field(default_factory=list)
    media: list[File] = field(default_factory=list)
    recognised: list[File] = field(default_factory=list)  # folders that a recogniser of ours wrote
    segments: list[Path] = field(default_factory=list)
    sheets: list[Path] = field(default_factory=list)
    infos: list[Path] = field(default_factory=list)
    strays: dict[Path, str] = field(default_factory=dict)  # each with the reason
    not_speech: dict[Path, str] = field(default_factory=dict)
    errors: list[InputError] = field(default_factory=list)
    damaged: list[File] = field(default_factory=list)  # the transcripts that gave those errors
    untimed: list[tuple[File, InputError]] = field(default_factory=list)  # an error unless a sibling serves
    documents: list[File] = field(default_factory=list)  # strays, unless they bear a recording's name


def discover_all(paths: Sequence[Path], options: IngestOptions) -> Found:
    """What lies under `paths` and `--phones`, less the files that other options name."""
    companions = (
        options.metadata,
        options.phones,
        options.segments,
        options.lexicon,
        options.reading.symbols,
    )
    named = {path.resolve() for path in paths}
    leave_out = [path for path in (*companions, options.transcripts) if path and path.resolve() not in named]
    found = _discover(paths, options.reading, leave_out)
    if options.phones:
        phones = _discover([options.phones], options.reading)
        found.phones += phones.transcripts + phones.phones
        found.errors += phones.errors
        found.damaged += phones.damaged
        if not found.phones and not phones.errors:
            found.errors.append(InputError(options.phones, None, "it holds no lattices", "Check the path."))
    return found


def _discover(paths: Sequence[Path], options: formats.ReadOptions, leave_out: Iterable[Path] = ()) -> Found:
    """Sort everything under `paths` by its content. A bad file is noted, and does not stop the others."""
    found = Found()
    seen = {path.resolve() for path in leave_out}
    for given in paths:
        root = Path(os.path.abspath(given))
        if root.is_dir():
            for path in _walk(root, seen, found):
                name = path.relative_to(root).as_posix() if path != root else root.name
                _sort(path, name, options, found, named=False)
        elif not root.is_file():
            cause = (
                "this is neither a file nor a folder" if root.exists() else "there is no such file or folder"
            )
            found.errors.append(InputError(given, None, cause, "Check the path."))
        elif root.resolve() not in seen:
            seen.add(root.resolve())
            _sort(root, root.name, options, found, named=True, alone=len(paths) == 1)
    return found


def media_beside(file: File) -> list[Path]:
    """The media with a transcript's stem, or else with its base, where only the transcript was named."""
    base = base_of(file.path.name)
    beside = [path for path in sorted(file.path.parent.iterdir()) if path.name.startswith(base)]
    media = [path for path in beside if base_of(path.name) == base and audio.is_media(path)]
    return [path for path in media if stem_path(path) == file.stem] or media


def _is_a_title(file: File) -> bool:
    """Whether media bears the same name, as "Lost_Chapters.mp4" may, so that its last word is no label."""
    named = (
        file.stem.with_name(file.stem.name + it) for suffix in SUFFIXES for it in (suffix, suffix.upper())
    )
    return file.path.suffix.lower() != ".txt" and any(map(os.path.isfile, named))


def _walk(folder: Path, seen: set[Path], found: Found) -> Iterator[Path]:
    """Files in order, and recognisers' folders whole. Links are followed, each target once."""
    if audio.is_output(folder):
        yield folder
        return
    try:
        entries = sorted(folder.iterdir())
    except OSError as error:
        found.errors.append(
            InputError(folder, None, f"cannot list it: {error.strerror}", "Check its permissions.")
        )
        return
    real_folder = folder.resolve()
    for path in entries:
        real = Path(os.path.realpath(path)) if path.is_symlink() else real_folder / path.name
        if real in seen:
            continue
        seen.add(real)
        if path.is_dir():
            if not path.name.startswith(".") and path.name not in (RECOGNISED_FOLDER, "__MACOSX"):
                yield from _walk(path, seen, found)
        elif path.is_file() and not path.name.startswith((".", "~$")):
            yield path
        else:
            found.strays[path] = HIDDEN


def _sort(
    path: Path, name: str, options: formats.ReadOptions, found: Found, named: bool, alone: bool = False
) -> None:
    """A file that is named `alone` is read even if it seems not to be speech."""
    name = unicodedata.normalize("NFC", os.fsencode(name).decode(errors="replace"))
    if path.is_dir():
        found.recognised.append(File(path, name))
        return
    folder, slash, base = name.rpartition("/")
    file = File(path, folder + slash + stem_of(base))
    try:
        if is_database(path):
            if named:
                raise InputError(path, None, "this is a SQLite database", "To name an index, use --index.")
        elif audio.is_media(path):
            found.media.append(file)
        elif path.name.endswith(INFO_SUFFIX):
            found.infos.append(path)
        elif not alone and (reason := not_speech(path)) and not _is_a_title(file):
            found.not_speech[path] = reason
        elif kind := formats.identify(path, options):
            transcript = TranscriptFile(path, file.id, kind, named)
            in_phones = transcript.is_lattice and folder.rpartition("/")[2] == PHONES_FOLDER
            (found.phones if in_phones else found.transcripts).append(transcript)
        elif path.suffix.lower() in SHEET_SUFFIXES:
            found.sheets.append(path)
        elif is_segments(path):
            found.segments.append(path)
        elif path.suffix.lower() == ".vtt" and not alone:  # a damaged one has raised an error
            found.not_speech[path] = "a player's track, not speech"
        elif named:
            remedy = (
                f"wordspot reads audio, video and these formats: {', '.join(formats.READERS)}. {NEEDS_TIMES}"
            )
            kind_of_error = formats.NoTimesError if is_document(path) else InputError
            raise kind_of_error(path, None, "this is no transcript that wordspot knows", remedy)
        else:
            found.strays[path] = UNKNOWN
            found.documents += [file] * is_document(path)
    except formats.NoTimesError as error:
        found.untimed.append((file, error))
    except InputError as error:
        found.errors.append(error)
        found.damaged.append(file)
