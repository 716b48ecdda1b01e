"""The file that keeps what was heard in one recording, so that no window is heard twice.

It is a row of MessagePack values: what it was made from, each window as it was done, and nil when all are.
"""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from hashlib import blake2b
from pathlib import Path
from zlib import error as DeflateError

import msgpack

from wordspot.ingest.audio.source import MediaFingerprint
from wordspot.ingest.listening.windows import CONTEXT_S, WINDOW_S, Window
from wordspot.speech.hearing import Hearing
from wordspot.store.records import UNREADABLE

FOLDER = ".listened"  # among the transcripts, and hidden so that no ingest takes its files for any
LAYOUT = [1, WINDOW_S, CONTEXT_S]

_FAULTS = (FileNotFoundError, StopIteration, TypeError, DeflateError, msgpack.UnpackException, *UNREADABLE)


@dataclass(slots=True)
class Kept:
    """The state of one such file."""

    path: Path
    model: str
    n_channels: int
    windows: list[Window] = field(default_factory=list)
    finished: bool = False
    n_bytes: int = 0  # that are sound

    @classmethod
    def read(cls, path: Path, media: Path, n_channels: int) -> "Kept | None":
        """What is there, up to any damage, if it is of this media."""
        kept = None
        with suppress(*_FAULTS), path.open("rb") as file:
            values = msgpack.Unpacker(file)
            layout, source, model, its_channels = next(values)
            if (layout, its_channels) == (LAYOUT, n_channels) and MediaFingerprint(**source).matches(media):
                kept = cls(path, model, n_channels, n_bytes=values.tell())
                while (window := next(values)) is not None:
                    Hearing.unpacked([window[channel] for channel in range(n_channels)])
                    kept.windows.append(window)
                    kept.n_bytes = values.tell()
                kept.finished = True
        return kept

    @classmethod
    def begin(cls, path: Path, media: Path, model: str, n_channels: int) -> "Kept":
        """Start afresh, in place of any earlier run."""
        opening = msgpack.packb([LAYOUT, asdict(MediaFingerprint.of(media, path.parent)), model, n_channels])
        path.parent.mkdir(parents=True, exist_ok=True)
        return cls(path, model, n_channels, n_bytes=path.write_bytes(opening))

    def finish(self, windows: Iterable[Window]) -> Iterator[int]:
        """Keep the remaining windows, and after each say how many are done."""
        with self.path.open("r+b") as file:
            file.seek(self.n_bytes)
            file.truncate()
            for window in windows:
                file.write(msgpack.packb(window))
                file.flush()
                self.windows.append(window)
                yield len(self.windows)
            file.write(msgpack.packb(None))
        self.finished = True

    def hearings(self) -> list[Hearing]:
        """All that was heard, for each channel."""
        return [Hearing.unpacked(packed)[0] for packed in zip(*self.windows, strict=True)]


def is_outdated(path: Path, media: Path) -> bool:
    """Whether a file shows that the media is no longer what was heard. It reads no window."""
    with suppress(*_FAULTS), path.open("rb") as file:
        source = MediaFingerprint(**next(msgpack.Unpacker(file))[1])
        return media.is_file() and not source.matches(media)
    return False


def path_of(transcripts: Path, recording: str) -> Path:
    """Where a recording's file is."""
    return transcripts / FOLDER / blake2b(recording.encode(), digest_size=12).hexdigest()
