"""What a reader is, and what it is given."""

import logging
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from pathlib import Path
from typing import Any, Literal, TypeVar, cast
from xml.etree.ElementTree import Element

from wordspot.ingest.formats.json_values import parse_json
from wordspot.ingest.formats.xml_values import root_name, without_namespaces
from wordspot.speech.errors import InputError
from wordspot.speech.files import LimitError, parse_xml, read_head, read_head_bytes, read_text
from wordspot.speech.transcript import Transcript

View = TypeVar("View")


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


class NotSpeechError(Exception):
    """A file is in a reader's format, but holds something other than speech."""


class Source:
    """A file on its way to a reader. Each view of it is made once, when first asked for."""

    def __init__(self, path: Path, options: ReadOptions) -> None:
        self.path, self.options = path, options
        self.suffix = Path(path.name.lower().removesuffix(".gz")).suffix
        self._views: dict[object, Any] = {}

    def view(self, make: Callable[["Source"], View]) -> View:
        """What a function makes of this file."""
        if make not in self._views:
            self._views[make] = make(self)
        return cast(View, self._views[make])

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
        except InputError as error:
            if self.suffix in (".json", ".json3") or isinstance(error, LimitError):
                raise
            return None

    @cached_property
    def xml_root(self) -> str | None:
        """The name of the first element, if the file begins as XML or HTML does."""
        return root_name(self.head)

    @cached_property
    def xml(self) -> Element:
        """The file's elements, without their namespaces."""
        return without_namespaces(parse_xml(self.path, self.options.language, self.options.encoding))

    @contextmanager
    def decoded_by(self, library: str) -> Iterator[None]:
        """Keep a library quiet. None of them has one exception for a damaged file, so any becomes ours."""
        logger = logging.getLogger(library)
        if not logger.handlers:
            logger.addHandler(logging.NullHandler())
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                yield
        except (InputError, ImportError):
            raise
        except Exception as error:
            cause = f"it is damaged ({library}: {str(error)[:100] or type(error).__name__})"
            raise self.error(None, cause, "Export or copy it again.") from error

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
    streams: bool = False  # it reads line by line, and so has the higher limit
