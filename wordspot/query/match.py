"""A term's place in a passage, which every stage of a search hands on, and when two places are one."""

from bisect import bisect_left, insort
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, zip_longest
from typing import Any, Literal, get_args

from wordspot.speech.hit import WEAK_BELOW, MatchKind
from wordspot.speech.passage import Passage

LIFT = 0.1  # what is left of a probability that is lifted over the weak ones
KINDS: tuple[MatchKind, ...] = get_args(MatchKind)  # the closest first

Track = tuple[str, str]  # recording, channel
Span = tuple[float, float]  # start, end


@dataclass(slots=True)
class Match:
    """A term's place in a passage. The engine makes it a hit, with the passage's words around it."""

    passage: Passage
    channel: str
    start_s: float
    end_s: float
    probability: float
    kind: MatchKind
    heard: str | None = None  # None: the words of the best path between those times
    explanation: dict[str, Any] | None = None
    words: tuple[int, int] | None = None  # (start, stop) in the passage's words, if it is on the best path
    parts: tuple["Match", ...] = ()  # the matches that it joins, if it joins any
    verdict: Literal["right"] | None = None

    @property
    def track(self) -> Track:
        """Its recording and channel."""
        return self.passage.recording, self.channel

    @property
    def span(self) -> Span:
        """Its start and end."""
        return self.start_s, self.end_s

    def overlaps(self, other: "Match") -> bool:
        """Whether both are of one stretch of speech."""
        return self.track == other.track and same_place(self.span, other.span, 0.0)


def joined_match(parts: Sequence[Match], probability: float) -> Match:
    """One match that spans several of one channel. Its kind is the loosest of theirs."""
    first = min(parts, key=lambda part: part.start_s)
    kind = loosest(part.kind for part in parts)
    explained = [part.explanation for part in parts if part.explanation]
    end_s = max(part.end_s for part in parts)
    explanation = {"parts": explained} if explained else None
    leaves = tuple(leaf for part in parts for leaf in part.parts or (part,))
    return Match(
        first.passage, first.channel, first.start_s, end_s, probability, kind, None, explanation, None, leaves
    )


Batches = Iterator[list[Match]]


def at_least_likely(probability: float) -> float:
    """For what plain sense says is a hit, whatever a model says. The order among such hits is kept."""
    return max(probability, WEAK_BELOW + probability * LIFT)


def loosest(kinds: Iterable[MatchKind]) -> MatchKind:
    """How a phrase matches, given how its words do."""
    return max(kinds, key=KINDS.index)


def best_first(matches: Iterable[Match]) -> list[Match]:
    """By probability, then by place."""
    return sorted(matches, key=precedence)


def precedence(match: Match) -> tuple[float, str, float, str]:
    """What `best_first` sorts by."""
    return -match.probability, match.passage.recording, match.start_s, match.channel


def side_by_side(streams: Iterable[Batches]) -> Batches:
    """Several streams of batches as one: their first batches together, then their second."""
    for batches in zip_longest(*streams, fillvalue=list[Match]()):
        yield best_first(chain.from_iterable(batches))


def same_place(one: Span, other: Span, share: float) -> bool:
    """Whether two spans start together, or have more than a share of the shorter in common."""
    least = share * min(one[1] - one[0], other[1] - other[0])
    return (one[1] - other[0] > least and other[1] - one[0] > least) or one[0] == other[0]


class TakenSpans:
    """The stretches of speech that something already stands for."""

    def __init__(self, share: float) -> None:
        self._share = share
        self._taken: dict[Track, list[Span]] = defaultdict(list)

    def take(self, track: Track, *spans: Span) -> bool:
        """Note some spans, unless one of them is the `same_place` as one already noted."""
        taken = self._taken[track]
        for span in spans:
            at = bisect_left(taken, span)
            for other in taken[max(0, at - 1) : at + 1]:
                if same_place(span, other, self._share):
                    return False
        for span in spans:
            insort(taken, span)
        return True
