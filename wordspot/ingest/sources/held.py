"""The recordings that an index already holds, found by their files, so that each keeps its id."""

from collections.abc import Iterable
from pathlib import Path

from wordspot.speech.recording import Recording

REVISION_MARK = "2:"  # opens the revision of every recording written since version 0.1.0
ALIGNED = "-aligned"  # in the revision of one that was ingested with `align`, which then holds for good


class Held(dict[str, Recording]):
    """By id."""

    def __init__(self, recordings: Iterable[Recording] = ()) -> None:
        super().__init__((it.id, it) for it in recordings)
        self._by_source = {it.source: it for it in self.values()}
        self._by_media = {it.media: it for it in self.values()}

    def read_from(self, paths: Iterable[Path]) -> Recording | None:
        """The recording that came from one of these files."""
        return next(filter(None, (self._by_source.get(as_text(path)) for path in paths)), None)

    def playing(self, paths: Iterable[Path]) -> Recording | None:
        """The recording that plays one of these files."""
        return next(filter(None, (self._by_media.get(as_text(path)) for path in paths)), None)


def is_earlier(recording: Recording) -> bool:
    """Whether version 0.1.0 read it, from one transcript and by other rules."""
    return not recording.revision.startswith(REVISION_MARK)


def as_text(path: Path) -> str:
    """A path as text that any store can hold, even if its name is in another encoding."""
    return str(path).encode(errors="replace").decode()
