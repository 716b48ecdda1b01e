"""A recording, and the files that say they are it."""

from dataclasses import dataclass, field
from pathlib import Path

from wordspot.ingest.audio import Recognised
from wordspot.ingest.formats.segments import Segment, read_segments
from wordspot.speech.errors import InputError


@dataclass(frozen=True, slots=True)
class FilePart:
    """A file, or the part of one that has a name."""

    path: Path
    name: str | None = None
    segment: Segment | None = None
    phones: bool = False


@dataclass(slots=True)
class Bundle:
    """All that is known of a recording before its files are read."""

    id: str
    source: Path
    parts: list[FilePart] = field(default_factory=list)  # none for media that is still to be recognised
    media: Path | None = None
    passed_over: list[Path] = field(default_factory=list)  # poorer transcripts of the same recording
    recognised: Recognised | None = None
    incomplete: bool = False  # some of its utterances may be in a file that cannot be read
    stated_language: str | None = None  # the metadata's, which outranks the file's own
    fallback_language: str | None = None  # for a file that names none

    @property
    def readable(self) -> bool:
        """Whether there is a transcript to read. A silent tape's has no parts."""
        return bool(self.parts or self.recognised)

    def take_recognised(self, recognised: Recognised) -> None:
        """Read what a recogniser wrote, from now on."""
        placed = recognised.segments and recognised.transcripts and read_segments(recognised.segments)
        self.recognised = recognised
        self.parts = [
            FilePart(path, None, placed.get(path.name.partition(".slf")[0]) if placed else None, phones)
            for paths, phones in ((recognised.transcripts, False), (recognised.phones, True))
            for path in paths
        ]


def conflict(recording: str, first: Path | str, second: Path) -> InputError:
    """The refusal of a second file that has the same id."""
    remedy = "Give it another name, or pass --replace to let it take that one's place."
    return InputError(second, None, f'the recording "{recording}" already comes from {first}', remedy)
