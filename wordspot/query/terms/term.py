"""A phrase with all that it expands to."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from wordspot.speech.hit import MatchKind

Check = Callable[[Sequence[str], int, int, bool], bool]  # as `Term.admits`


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
    """A word, or a phrase of at most `MAX_PHRASE_WORDS`, expanded for one language or for several."""

    language: str
    readings: tuple[tuple[TermWord, ...], ...]  # as typed first, then other ways to write it
    pronunciations: tuple[bytes, ...]  # of the whole term, over all readings, likeliest first
    checks: tuple[Check, ...] = ()  # of what can only be judged at the place of a match
    has_sound: bool = True  # False where a word cannot be pronounced, so that only its spelling finds it
    is_pooled: bool = False  # it stands for all of an index's languages, and `language` is the largest

    @property
    def words(self) -> tuple[TermWord, ...]:
        """The words as typed."""
        return self.readings[0]

    @property
    def written(self) -> bool:
        """Whether the recogniser ever wrote each word of some reading."""
        return any(all(word.known for word in reading) for reading in self.readings)

    @property
    def is_choosy(self) -> bool:
        """Whether `admits` may ever say no."""
        return bool(self.checks)

    def admits(self, texts: Sequence[str], start: int, stop: int, by_sound: bool) -> bool:
        """Whether `texts[start:stop]`, among a passage's words as written, may be this term."""
        return all(check(texts, start, stop, by_sound) for check in self.checks)
