"""A query as a tree. `parser` builds it, and `joining.operators` runs it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from wordspot.speech.spelling import plain_words
from wordspot.speech.verbatim import verbatim_words


@dataclass(frozen=True, slots=True)
class Phrase:
    """Plain words that must follow one another. One typed word may be several: "covid-19"."""

    words: tuple[str, ...]  # one that holds * or ? is a pattern
    exact: frozenset[int] = frozenset()  # the places of the words that were in brackets
    mandatory: bool = False
    written: tuple[str, ...] = ()  # each word as typed, with its case and signs: see `verbatim_words`

    @classmethod
    def of(cls, text: str) -> Phrase:
        """A text's words, with no operator read into them."""
        return cls(plain_words(text), written=verbatim_words(text))

    @property
    def has_pattern(self) -> bool:
        """Whether any of its words has a wildcard."""
        return any(map(is_pattern, self.words))

    def part(self, start: int, stop: int) -> Phrase:
        """Some of its words."""
        exact = frozenset(place - start for place in self.exact if start <= place < stop)
        return Phrase(self.words[start:stop], exact, written=self.written[start:stop])


@dataclass(frozen=True, slots=True)
class Field:
    """`name:value`, which is a filter."""

    name: str
    value: str
    negated: bool = False


@dataclass(frozen=True, slots=True)
class Words:
    """Phrases that were typed side by side, and so are wanted close together."""

    phrases: tuple[Phrase, ...]


@dataclass(frozen=True, slots=True)
class Near:
    """Phrases in any order, with at most so many other words among them."""

    phrases: tuple[Phrase, ...]
    most_between: int


@dataclass(frozen=True, slots=True)
class AnyOf:
    """OR."""

    parts: tuple[Node, ...]


@dataclass(frozen=True, slots=True)
class AllOf:
    """AND and NOT: the recordings that hold all of `parts`, and none of `lacking`."""

    parts: tuple[Node, ...]
    lacking: tuple[Node, ...] = ()


@dataclass(frozen=True, slots=True)
class Narrowed:
    """The matches of a part that pass some filters, and lie near none of the phrases with a minus."""

    part: Node
    fields: tuple[Field, ...] = ()
    away: tuple[Phrase, ...] = ()


Node = Words | Near | AnyOf | AllOf | Narrowed


def is_pattern(word: str) -> bool:
    """Whether a word of a phrase has a wildcard."""
    return "*" in word or "?" in word


def joined(phrases: Iterable[Phrase]) -> Phrase:
    """Phrases as one, in the order typed."""
    words: list[str] = []
    written: list[str] = []
    exact: set[int] = set()
    for phrase in phrases:
        exact.update(len(words) + place for place in phrase.exact)
        words += phrase.words
        written += phrase.written
    return Phrase(tuple(words), frozenset(exact), written=tuple(written))


def sought(node: Node) -> Iterator[Phrase]:
    """The phrases whose matches a query shows."""
    if isinstance(node, Words | Near):
        yield from node.phrases
    else:
        for part in (node.part,) if isinstance(node, Narrowed) else node.parts:
            yield from sought(part)
