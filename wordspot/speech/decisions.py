"""What people decided, by recording and time, so that it holds for any transcript."""

from dataclasses import asdict, dataclass
from datetime import date
from typing import Any, ClassVar

Span = tuple[float, float]  # start and end, in seconds


@dataclass(frozen=True, slots=True)
class Restriction:
    """A recording, a span of one, or a column of the catalogue that visitors may not see."""

    kind: ClassVar[str] = "restriction"
    recording: str | None = None
    span: Span | None = None
    column: str | None = None
    until: str | None = None  # ISO 8601: the day on which it opens

    @property
    def in_force(self) -> bool:
        """False from the day `until`."""
        return self.until is None or date.today().isoformat() < self.until

    def as_json(self) -> dict[str, Any]:
        """The restriction as `restrict --json` prints it."""
        return asdict(self) | {"in_force": self.in_force}


@dataclass(frozen=True, slots=True)
class Correction:
    """The words that were really said in a span."""

    kind: ClassVar[str] = "correction"
    recording: str
    span: Span
    text: str
    channel: str = "1"
    was: str = ""  # the words that it replaced, when it was made

    def as_json(self) -> dict[str, Any]:
        """The correction as `correct --json` prints it."""
        return asdict(self)


@dataclass(frozen=True, slots=True)
class Verdict:
    """Whether a hit was what its query sought."""

    kind: ClassVar[str] = "verdict"
    query: str  # its plain words, without filters
    recording: str
    span: Span
    right: bool
    channel: str = "1"
    heard: str = ""

    def as_json(self) -> dict[str, Any]:
        """The verdict as `review --json` prints it."""
        return asdict(self)


Decision = Restriction | Correction | Verdict


def overlap(one: Span, other: Span) -> bool:
    """Whether two spans share any time. One with no length counts where it lies."""
    return (one[0] < other[1] and other[0] < one[1]) or one[0] == other[0]
