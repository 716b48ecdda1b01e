"""A phrase with all that it expands to."""

from collections.abc import Mapping
from dataclasses import dataclass

from wordspot.speech.hit import MatchKind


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
