"""What a search returns."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict, dataclass
from typing import Any, Literal, NamedTuple, overload

from wordspot.speech.recording import Recording

MatchKind = Literal["word", "form", "homophone", "sound"]  # from the strictest to the loosest
WEAK_BELOW = 0.5


@dataclass(frozen=True, slots=True)
class Word:
    """A word of a transcript or a snippet, as the recogniser wrote it."""

    text: str
    start_s: float
    end_s: float
    channel: str = "1"
    speaker: str | None = None
    confidence: float | None = None
    matched: bool = False  # in a snippet: this word is part of the hit
    joined: bool = False  # the next word follows it with no space, as "30" follows "10:"


@dataclass(frozen=True, slots=True)
class Hit:
    """One place where the query may have been said. Times count from the start of the recording."""

    recording: str
    channel: str
    speaker: str | None
    start_s: float
    end_s: float
    probability: float
    match: MatchKind
    heard: str
    before: str
    after: str
    url: str | None = None  # plays the hit, if the recording has media
    title: str | None = None
    weak: bool = False  # more likely wrong than right: show it apart
    words: tuple[Word, ...] = ()  # the snippet, word by word
    explanation: dict[str, Any] | None = None  # only when asked for
    language: str | None = None  # the code of its recording's
    verdict: Literal["right"] | None = None  # someone listened; a hit that was judged wrong is not shown

    @property
    def snippet(self) -> str:
        """The hit and the words around it, character for character as the transcript has them."""
        return as_text(self.words) or " ".join(filter(None, (self.before, self.heard, self.after)))

    def as_json(self) -> dict[str, Any]:
        """The hit as `search --json` prints it."""
        fields = asdict(self) | {"snippet": self.snippet}
        if self.explanation is None:
            del fields["explanation"]
        return fields


class Counts(NamedTuple):
    """How often a query was said."""

    total: int = 0
    total_recordings: int = 0
    total_is_exact: bool = True


@dataclass(frozen=True, slots=True)
class Results(Sequence[Hit]):
    """One page of hits, best first. It is also a sequence of those hits."""

    query: str
    hits: tuple[Hit, ...]
    more: bool = False  # there are hits past this page
    notes: tuple[str, ...] = ()  # what a person should know about these results
    total: int = 0  # likely hits, on all the pages
    total_recordings: int = 0  # that have any
    total_is_exact: bool = True  # False where a limit or a shortlist makes those a lower bound
    suggestion: str | None = None  # the query as it was probably meant

    @overload
    def __getitem__(self, index: int) -> Hit: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Hit]: ...
    def __getitem__(self, index: int | slice) -> Hit | Sequence[Hit]:
        return self.hits[index]

    def __len__(self) -> int:
        return len(self.hits)

    def __iter__(self) -> Iterator[Hit]:
        return iter(self.hits)

    def as_json(self) -> dict[str, Any]:
        """The page as `search --json` prints it."""
        return about(self) | {"hits": [hit.as_json() for hit in self.hits]}


@dataclass(frozen=True, slots=True)
class RankedRecording:
    """A whole recording that is about a query, with its best hits."""

    recording: Recording
    score: float
    hits: tuple[Hit, ...]
    in_metadata: bool = False  # its title or other metadata holds a word of the query

    def as_json(self) -> dict[str, Any]:
        """The recording as `search --by recording --json` prints it."""
        hits = [hit.as_json() for hit in self.hits]
        return {
            **self.recording.as_json(),
            "score": self.score,
            "in_metadata": self.in_metadata,
            "hits": hits,
        }


class Ranking(list[RankedRecording]):
    """One page of recordings. It is a list, with the other fields of `Results`, whose counts are those of hits."""

    def __init__(
        self,
        recordings: Iterable[RankedRecording],
        query: str,
        more: bool,
        notes: tuple[str, ...],
        counts: Counts,
        suggestion: str | None,
    ) -> None:
        super().__init__(recordings)
        self.query, self.more, self.notes, self.suggestion = query, more, notes, suggestion
        self.total, self.total_recordings, self.total_is_exact = counts

    def as_json(self) -> dict[str, Any]:
        """The page as `search --by recording --json` prints it."""
        return about(self) | {"recordings": [ranked.as_json() for ranked in self]}


def about(page: Results | Ranking) -> dict[str, Any]:
    """All of a page's JSON but its hits or recordings."""
    names = ("query", "more", *Counts._fields, "suggestion")
    return {name: getattr(page, name) for name in names} | {"notes": list(page.notes)}


def as_text(words: Sequence[Word]) -> str:
    """Words with spaces between, where the transcript has them."""
    return "".join([word.text if word.joined else word.text + " " for word in words]).rstrip()


def clock(seconds: float) -> str:
    """A time as h:mm:ss."""
    minutes, second = divmod(int(seconds), 60)
    return f"{minutes // 60}:{minutes % 60:02}:{second:02}"
