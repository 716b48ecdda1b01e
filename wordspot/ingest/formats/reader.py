"""What a reader is, what it is given, and the list of them all."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from pathlib import Path
from typing import Any, Literal

from wordspot.ingest.formats.json_values import parse_json
from wordspot.speech.errors import InputError
from wordspot.speech.files import read_head, read_head_bytes, read_text
from wordspot.speech.transcript import Transcript


class Richness(IntEnum):
    """How much a file tells. Of several files about one recording, the richest is read."""

    TYPED = 1
    CUES = 2
    WORD_TIMES = 3
    CONFIDENCES = 4
    LATTICE = 5


@dataclass(frozen=True, slots=True)
class Format:
    """What a file turned out to be."""

    name: str
    richness: int
    note: str | None = None  # what a file of no known format was taken for


@dataclass(frozen=True, slots=True)
class ReadOptions:
    """What the user knows and a file may not say. With None, the file or its format decides."""

    language: str | None = None  # only a hint to the code page
    symbols: Path | None = None  # Kaldi's words.txt
    frame_shift_s: float | None = None
    acoustic_scale: float | None = None
    lm_scale: float | None = None
    node_times: Literal["start", "end"] | None = None  # which end of its word an SLF node's time is
    encoding: str | None = None  # of a file that is not Unicode
    media_s: float | None = None  # the recording's length, which may settle the unit of a file's times


class NoTimesError(InputError):
    """A file is a transcript, but says nowhere when its words were spoken."""


class Source:
    """A file on its way to a reader. Each view of it is made once, when first asked for."""

    def __init__(self, path: Path, options: ReadOptions) -> None:
        self.path, self.options = path, options
        self.suffix = Path(path.name.lower().removesuffix(".gz")).suffix

    @cached_property
    def head(self) -> str:
        """The first few kilobytes, from the first visible character; empty if the file is not text."""
        return (read_head(self.path) or "").lstrip()

    @cached_property
    def head_bytes(self) -> bytes:
        return read_head_bytes(self.path)

    @cached_property
    def text(self) -> str:
        return read_text(self.path, self.options.language, self.options.encoding)

    @cached_property
    def json(self) -> Any:
        """The file's JSON value, or a list of them if it has several; None if it is not JSON."""
        if not self.head.startswith(("{", "[")):
            return None
        try:
            return parse_json(self.path, self.text)
        except InputError:
            if self.suffix == ".json":
                raise
            return None

    def error(self, line: int | None, cause: str, remedy: str = "Mend it, or export it again.") -> InputError:
        return InputError(self.path, line, cause, remedy)

    def no_times(self, remedy: str = "Export it again with time stamps") -> NoTimesError:
        cause = "this transcript has no times, so its words cannot be placed in the recording"
        return NoTimesError(self.path, None, cause, f"{remedy}, or ingest the recording itself.")


Recognise = Callable[[Source], Richness | None]
Read = Callable[[Source], Iterable[Transcript]]
Names = Callable[[Source], Iterable[str]]


@dataclass(frozen=True, slots=True)
class Reader:
    """One format: how to tell it, and how to read it."""

    name: str
    recognise: Recognise  # None for a file of another format
    read: Read
    suffixes: tuple[str, ...] = ()  # a file so named is damaged, not stray, if no reader knows it
    names: Names | None = None
    describe: Callable[[Source], dict[str, str]] | None = None
