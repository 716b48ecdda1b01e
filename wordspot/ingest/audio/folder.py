"""One recording's output folder, and the journal in it that says what wordspot wrote there.

The journal has a JSON object a line. The first names the media, the options and the plan; each
piece adds one; and when all is done, one line replaces them all. A file's hash goes into the journal
before the file is written, so at any moment wordspot can tell its own files from the user's.
"""

import os
from dataclasses import dataclass, field, replace
from hashlib import sha256
from pathlib import Path
from typing import Any

import orjson

from wordspot.ingest.audio.options import RecognitionOptions, accepts
from wordspot.ingest.audio.recogniser import Piece, PieceOutput, Plan
from wordspot.ingest.audio.source import MediaFingerprint, file_hash
from wordspot.speech.errors import InputError

JOURNAL = "recognition.journal"
_OPENING = b'{"wordspot_recognition":1,'
_MOVE_IT = "Move it away, or keep the new transcripts elsewhere with --transcripts."


@dataclass(frozen=True, slots=True)
class Recognised:
    """The files that a recogniser made of one recording."""

    media: Path
    transcripts: tuple[Path, ...]  # Whisper's JSON, or word lattices; none if PocketSphinx found no speech
    phones: tuple[Path, ...]
    segments: Path | None  # places the lattices in time
    language: str
    duration_s: float
    skipped_s: float  # silence and music
    reused: bool  # an earlier run did all the work


@dataclass(slots=True)
class Journal:
    """The state of one output folder."""

    folder: Path
    source: MediaFingerprint
    options: RecognitionOptions  # with nothing left to a default
    plan: Plan
    hashes: dict[str, str] = field(default_factory=dict)  # of each file written, by its path in the folder
    notes: dict[int, list[Any]] = field(default_factory=dict)  # of each piece that is done
    finished: bool = False
    n_bytes: int = 0  # of the journal as this run knows it

    @classmethod
    def read(cls, folder: Path) -> "Journal | None":
        """The folder's journal, if it has one."""
        if not is_output(folder):
            return None
        try:
            with (folder / JOURNAL).open("rb") as lines:
                journal = cls._from_opening(folder, orjson.loads(next(lines)))
                for line in lines:
                    journal._replay(line)
                journal.n_bytes = lines.tell()
                journal.source.find(folder)
        except (ValueError, LookupError, TypeError, AttributeError) as error:
            remedy = "Delete its folder to recognise the recording again."
            raise InputError(
                folder / JOURNAL, None, "this record of a recognition is damaged", remedy
            ) from error
        return journal

    @classmethod
    def begin(
        cls, folder: Path, source: MediaFingerprint, options: RecognitionOptions, plan: Plan
    ) -> "Journal":
        """Start afresh, in place of any earlier run."""
        if earlier := cls.read(folder):
            earlier.check_unedited()
            for name in earlier.hashes:
                (folder / name).unlink(missing_ok=True)
        elif os.path.lexists(folder / JOURNAL):
            raise InputError(folder / JOURNAL, None, "this version of wordspot did not write it", _MOVE_IT)
        journal = cls(folder, source, options, plan)
        journal._write_opening()
        return journal

    @property
    def language(self) -> str:
        """As asked for, or as detected."""
        return str(self.options.language)

    def fits(self, media: Path, asked: RecognitionOptions) -> bool:
        """Whether this run was of that media, and gives what is asked for."""
        return accepts(asked, self.options) and self.source.matches(media)

    def pieces_left(self) -> list[Piece]:
        """Those not yet recognised, in order."""
        return [piece for piece in self.plan.pieces if piece.number not in self.notes]

    def check_unedited(self) -> None:
        """Refuse to give up a run whose files the user has worked on."""
        for name in self.hashes:
            self._check_ours(name)

    def add(self, piece: Piece, heard: PieceOutput) -> None:
        """Keep a piece's result, so that it outlasts an interruption."""
        self._save(heard.files, {"piece": piece.number, "notes": heard.notes})
        self.notes[piece.number] = heard.notes

    def finish(self, files: dict[str, bytes]) -> None:
        """Write the last files, and drop what only resuming needed."""
        self._save(files, {})
        self.finished, self.notes, self.plan = True, {}, replace(self.plan, pieces=())
        self._write_opening()

    def is_whole(self) -> bool:
        """Whether the run ended and its files are all still there, edited or not."""
        return self.finished and all((self.folder / name).is_file() for name in self.hashes)

    def result(self, media: Path, reused: bool) -> Recognised:
        """What a finished run made."""
        names = sorted(self.hashes.keys() - {"segments"})
        return Recognised(
            media,
            tuple(self.folder / name for name in names if not name.startswith("phones/")),
            tuple(self.folder / name for name in names if name.startswith("phones/")),
            self.folder / "segments" if names and "segments" in self.hashes else None,
            self.language,
            self.plan.duration_s,
            self.plan.skipped_s,
            reused,
        )

    @classmethod
    def _from_opening(cls, folder: Path, fields: dict[str, Any]) -> "Journal":
        plan = fields["plan"]
        pieces = tuple(
            Piece(piece["number"], piece["channel"], tuple((start, end) for start, end in piece["spans_s"]))
            for piece in plan["pieces"]
        )
        return cls(
            folder,
            MediaFingerprint(**fields["source"]),
            RecognitionOptions(**fields["options"]),
            Plan(float(plan["duration_s"]), float(plan["skipped_s"]), plan["mixes"], pieces),
            _inside(fields["hashes"]),
            finished=fields["finished"],
        )

    def _replay(self, line: bytes) -> None:
        try:
            entry = orjson.loads(line)
        except orjson.JSONDecodeError:  # cut short by the interruption
            return
        self.hashes |= _inside(entry["hashes"])
        if "piece" in entry and all((self.folder / name).is_file() for name in entry["hashes"]):
            self.notes[entry["piece"]] = entry["notes"]

    def _write_opening(self) -> None:
        fields = {key: getattr(self, key) for key in ("finished", "source", "options", "plan", "hashes")}
        opening = _OPENING + orjson.dumps(fields, option=orjson.OPT_SORT_KEYS)[1:]
        _write_whole(self.folder / JOURNAL, opening)
        self.n_bytes = len(opening)

    def _save(self, files: dict[str, bytes], entry: dict[str, Any]) -> None:
        if (self.folder / JOURNAL).stat().st_size != self.n_bytes:
            raise InputError(
                self.folder, None, "another ingest is writing here", "Run again when it has ended."
            )
        for name in files:
            self._check_ours(name)
            (self.folder / name).unlink(missing_ok=True)
        hashes = {name: sha256(content).hexdigest() for name, content in files.items()}
        with (self.folder / JOURNAL).open("ab") as lines:
            lines.write(b"\n" + orjson.dumps({**entry, "hashes": hashes}))  # never joins a line cut short
            self.n_bytes = lines.tell()
        self.hashes |= hashes
        for name, content in files.items():
            _write_whole(self.folder / name, content)

    def _check_ours(self, name: str) -> None:
        path = self.folder / name
        if os.path.lexists(path) and not (path.is_file() and file_hash(path) == self.hashes.get(name)):
            why = (
                "it was edited after wordspot wrote it"
                if name in self.hashes
                else "wordspot did not write it"
            )
            raise InputError(path, None, f"recognising would replace this file, but {why}", _MOVE_IT)


def is_output(folder: Path) -> bool:
    """Whether recognition wrote to this folder, to the end or not."""
    try:
        with (folder / JOURNAL).open("rb") as journal:
            return journal.read(len(_OPENING)) == _OPENING
    except OSError:
        return False


def recognised(folder: Path) -> Recognised | None:
    """What a finished folder holds, with the path that its media had; None for any other folder."""
    journal = Journal.read(folder)
    if journal is None or not journal.is_whole():
        return None
    return journal.result(journal.source.find(folder), reused=True)


def _inside(hashes: dict[str, str]) -> dict[str, str]:
    """A journal may come from anywhere, and the files that it names can get deleted."""
    if any(Path(name).anchor or ".." in Path(name).parts for name in hashes):
        raise ValueError("a path leaves the folder")
    return hashes


def _write_whole(path: Path, content: bytes) -> None:
    """Write under another name first, so that a file is never there in part."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.{os.getpid()}.partial")
    try:
        partial.write_bytes(content)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
