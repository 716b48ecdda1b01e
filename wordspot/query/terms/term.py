"""What a matching method is given, and what it gives back."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, get_args

from wordspot.query.methods.prefetch import Prefetcher
from wordspot.speech.hit import MatchKind
from wordspot.speech.passage import Passage
from wordspot.store.interface import Filter, Store, Totals


@dataclass(frozen=True, slots=True)
class TermWord:
    """One word of a term, with all that it expands to."""

    word: str  # plain: lower case, with the diacritics that were typed
    spellings: Mapping[str, MatchKind]  # key → how it matches; its own key is always there, as "word"
    pronunciations: tuple[bytes, ...]  # phone codes, likeliest first; at least one
    known: bool  # the index's vocabulary has one of the spellings
    vouched: frozenset[str] = frozenset()  # homophones that the user's lexicon makes this very word


@dataclass(frozen=True, slots=True)
class Term:
    """A word, or a phrase of at most `MAX_PHRASE_WORDS`, expanded for one language."""

    language: str
    readings: tuple[tuple[TermWord, ...], ...]  # as typed first, then other ways to write it
    pronunciations: tuple[bytes, ...]  # of the whole term, over all readings, likeliest first

    @property
    def words(self) -> tuple[TermWord, ...]:
        """The words as typed."""
        return self.readings[0]

    @property
    def written(self) -> bool:
        """Whether the recogniser ever wrote each word of some reading."""
        return any(all(word.known for word in reading) for reading in self.readings)


@dataclass(frozen=True, slots=True)
class Scope:
    """Where and how hard to search."""

    store: Store
    fetcher: Prefetcher  # of that store
    totals: Totals  # as the search began
    within: Filter = field(default_factory=Filter)  # a store filters passages; the engine then filters hits
    by_spelling: bool = True  # False for --phonetic
    by_sound: bool = True  # False for --exact
    deep: bool = False  # read a longer shortlist
    explain: bool = False
    brief: bool = False  # read less at first, since few matches will be wanted
    only: Sequence[Passage] | None = None  # look for spellings in these passages, and ask the store for none
    notes: list[str] = field(default_factory=list)  # append whatever the user should be told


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
    leftover: bool = False  # it lacks the query's rarest word, and so do all the matches after it

    def overlaps(self, other: "Match") -> bool:
        """Whether both are of one stretch of speech."""
        same_track = self.passage.recording == other.passage.recording and self.channel == other.channel
        return same_track and (
            (self.start_s < other.end_s and other.start_s < self.end_s) or self.start_s == other.start_s
        )


def joined_match(parts: Sequence[Match], probability: float) -> Match:
    """One match that spans several of one channel. Its kind is the loosest of theirs."""
    first = min(parts, key=lambda part: part.start_s)
    kind = max((part.kind for part in parts), key=get_args(MatchKind).index)
    explained = [part.explanation for part in parts if part.explanation]
    end_s = max(part.end_s for part in parts)
    explanation = {"parts": explained} if explained else None
    leaves = tuple(leaf for part in parts for leaf in part.parts or (part,))
    return Match(
        first.passage, first.channel, first.start_s, end_s, probability, kind, None, explanation, None, leaves
    )


# A method yields batches of matches, each bounded in size, until every match by spelling is
# out. No place comes twice: a match belongs to the passage in which it starts.
Method = Callable[[Term, Scope], Iterator[list[Match]]]
