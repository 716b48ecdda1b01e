"""A recording, and the files that say they are it."""

from dataclasses import dataclass, field
from pathlib import Path

from wordspot.ingest.audio import Recognised
from wordspot.ingest.formats.segments import Segment, read_segments
from wordspot.ingest.sources.names import Labels
from wordspot.speech.errors import InputError

SAVED_TOGETHER_S = 2.0  # a program writes a recording's files within this time


@dataclass(frozen=True, slots=True)
class FilePart:
    """A file, or the part of one that has a name."""

    path: Path
    name: str | None = None
    segment: Segment | None = None
    phones: bool = False
    track: int | None = None  # of subtitles inside a video
    labels: Labels = field(default_factory=Labels)
    richness: int = 0
    saved_s: float = 0.0

    @property
    def title(self) -> str:
        """Its path, and which track if it is one."""
        return str(self.path) if self.track is None else f"{self.path}, track {self.track}"

    def is_later_than(self, other: "FilePart") -> bool:
        """Whether it was saved on a later occasion."""
        return self.saved_s > other.saved_s + SAVED_TOGETHER_S


@dataclass(slots=True)
class Bundle:
    """All that is known of a recording before its files are read."""

    id: str
    source: Path
    parts: list[FilePart] = field(default_factory=list)  # of its richest transcript; none if it has none yet
    media: Path | None = None  # the copy that is played
    others: list[FilePart] = field(default_factory=list)  # its other transcripts, the richest first
    untimed: list[FilePart] = field(default_factory=list)  # documents that are to take their times from those
    passed_over: list[Path] = field(default_factory=list)  # poorer files that name it among other recordings
    copies: list[Path] = field(default_factory=list)  # all its media
    tape: Path | None = None  # the copy to recognise: the one that was, or else the one that is played
    described_by: Path | None = None  # an info.json, or a transcript with a title of its own
    absorbs: list[str] = field(default_factory=list)  # recordings in the index whose place it takes
    recognised: Recognised | None = None
    incomplete: bool = False  # some of its utterances may be in a file that cannot be read
    stated_language: str | None = None  # the metadata's, which outranks the file's own
    described_language: str | None = None  # the spoken one, by the file that it is `described_by`
    fallback_language: str | None = None  # for a file that names none

    @property
    def files(self) -> list[Path]:
        """Every file that it could be read or recognised from."""
        read = [part.path for part in (*self.parts, *self.others, *self.untimed)]
        return list(dict.fromkeys([*read, *self.passed_over, *self.copies]))

    @property
    def readable(self) -> bool:
        """Whether there is a transcript to read. A silent tape's has no parts."""
        return bool(self.parts or self.recognised)

    @property
    def aligns_stamped(self) -> bool:
        """Whether a document's own stamps are set aside."""
        return any(part.richness for part in self.untimed)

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
