"""What the formats share: their options, the files that they make, and ways to deliver several."""

import re
import time
import zipfile
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, islice
from operator import attrgetter
from pathlib import Path

from wordspot.speech.hit import Hit

MAX_NAME_BYTES = 150  # file systems allow 255, and a number and a suffix follow
PIECE_BYTES = 64 * 1024

_RESERVED_ON_WINDOWS = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class ExportOptions:
    """How to write an export."""

    query: str
    frame_rate: str = "25"  # of an EDL: one of `edl.FRAME_RATES`
    semicolons: bool = False  # CSV for an Excel that writes decimals with a comma
    link: Callable[[Hit], str | None] = attrgetter("url")  # the address in a CSV row


@dataclass(frozen=True, slots=True)
class ExportFile:
    """One file of an export."""

    name: str
    lines: Iterable[str | bytes]  # text, each with its line ending; or else media

    def pieces(self) -> Iterator[bytes]:
        """The content as UTF-8, in pieces large enough to be worth sending."""
        piece = bytearray()
        for line in self.lines:
            piece += line.encode(errors="replace") if isinstance(line, str) else line
            if len(piece) >= PIECE_BYTES:
                yield bytes(piece)
                piece.clear()
        yield bytes(piece)

    def save(self, path: Path) -> None:
        """Write the content to a file."""
        with path.open("wb") as file:
            file.writelines(self.pieces())


def one_line(text: str) -> str:
    """Text with no tab, line break or control character, which would start a new field or record."""
    return " ".join("".join(letter if letter.isprintable() else " " for letter in text).split())


def file_stem(text: str) -> str:
    """A name for a file, that no system takes for a path, a hidden file or a device."""
    stem = re.sub(r"[^\w.-]+", "_", text).encode()[:MAX_NAME_BYTES].decode(errors="ignore").strip("._-")
    return f"_{stem}" if _RESERVED_ON_WINDOWS.match(stem) else stem or "hits"


def only_file(files: Iterator[ExportFile]) -> tuple[ExportFile | None, Iterator[ExportFile]]:
    """The file, if there is just one; and all the files again."""
    first = list(islice(files, 2))
    return first[0] if len(first) == 1 else None, chain(first, files)


def zipped(files: Iterable[ExportFile]) -> Iterator[bytes]:
    """A zip archive, a file at a time."""
    pipe = _Pipe()
    with zipfile.ZipFile(pipe, "w") as archive:
        for file in files:
            entry = zipfile.ZipInfo(file.name, time.localtime()[:6])
            archive.writestr(entry, b"".join(file.pieces()), zipfile.ZIP_DEFLATED)
            yield pipe.drain()
    yield pipe.drain()


class _Pipe:
    """A file that cannot seek, so that `zipfile` never goes back to what was already sent."""

    def __init__(self) -> None:
        self._written: list[bytes] = []

    def write(self, data: bytes) -> int:
        self._written.append(data)
        return len(data)

    def drain(self) -> bytes:
        written, self._written = self._written, []
        return b"".join(written)

    def flush(self) -> None:
        """Nothing waits but for `drain`."""

    close = flush
