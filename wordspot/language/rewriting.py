"""What the rules of `readings` are given, and what they give back."""

from collections.abc import Sequence
from dataclasses import dataclass

from wordspot.language.number_words import Words


@dataclass(frozen=True, slots=True)
class Typed:
    """The words of a query."""

    words: Words  # plain
    written: Words  # the same, with their case and signs
    language: str
    acronyms: frozenset[int] = frozenset()  # places


@dataclass(frozen=True, slots=True)
class Rewriting:
    """Other ways to write the next few words, likeliest first."""

    n_words: int
    others: Sequence[Words]
    doubtful: bool = False  # the words are more likely meant as they stand
    step: float = 1.0  # how much less likely each is than the one before
