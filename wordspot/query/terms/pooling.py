"""An index in many languages is searched once, for all their spellings, and not once for each."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache

from rapidfuzz.distance.Levenshtein import normalized_distance

from wordspot.language.lexicon import lexicon_setting
from wordspot.language.number_words import numerals
from wordspot.language.scripts import script_of, scripts_of
from wordspot.query.syntax.tree import Phrase
from wordspot.query.terms.expansion import MOST_PRONUNCIATIONS, Expander
from wordspot.query.terms.term import Term, TermWord
from wordspot.query.terms.vocabulary import Vocabulary
from wordspot.speech.spelling import key
from wordspot.store.interface import Store

MOST_APART = 3  # languages


class PooledExpander:
    """Expands phrases in several languages at once. `seconds` has the largest first."""

    def __init__(self, store: Store, seconds: Mapping[str, float], forms: bool, homophones: bool) -> None:
        self._seconds, self._vocabulary = seconds, Vocabulary(store, lemmatised=list(seconds)[:1])
        self._expander = cache(lambda it: Expander(store, it, forms, homophones, self._vocabulary))
        self._with_own_rules = {it for it in seconds if numerals(it) or store.setting(lexicon_setting(it))}
        self._terms: dict[Phrase, Term] = {}

    def term(self, phrase: Phrase) -> Term:
        """As `Expander.term`."""
        if phrase not in self._terms:
            terms = [self._expander(language).term(phrase) for language in self._languages(phrase.words)]
            self._terms[phrase] = _pooled(terms, self._seconds)
        return self._terms[phrase]

    def _languages(self, words: Sequence[str]) -> list[str]:
        """The largest that use the words' script, to pronounce them; then those that may spell them."""
        script = script_of(words[0])
        largest = [it for it in self._seconds if script in scripts_of(it)][:MOST_APART]
        wanted = self._with_own_rules | self._vocabulary.languages_with(words)
        has_digits = any(word[0].isdecimal() for word in words)
        others = [it for it in self._seconds if has_digits or it in wanted]
        return list(dict.fromkeys([*largest, *others])) or list(self._seconds)[:1]


def expanders(
    store: Store, seconds: Mapping[str, float], language: str | None, forms: bool, homophones: bool
) -> Sequence[Expander | PooledExpander]:
    """Those that together cover one language of an index, or with None all of them."""
    languages = [it for it in sorted(seconds) if language in (None, it)]
    if len(languages) > MOST_APART:
        by_size = {it: seconds[it] for it in sorted(languages, key=lambda it: -seconds[it])}
        return [PooledExpander(store, by_size, forms, homophones)]
    vocabulary = Vocabulary(store)
    return [Expander(store, it, forms, homophones, vocabulary) for it in languages]


def _pooled(terms: Sequence[Term], seconds: Mapping[str, float]) -> Term:
    readings: dict[tuple[str, ...], tuple[TermWord, ...]] = {}
    for term in terms:
        for reading in term.readings:
            words = tuple(word.word for word in reading)
            if reading is term.words or all(word.known for word in reading):
                readings[words] = tuple(map(_both, readings.get(words, reading), reading))
    sounded = [term for term in terms if term.has_sound] or terms[:1]
    return Term(
        sounded[0].language,
        tuple(readings.values()),
        _representative(sounded, seconds),
        (_ByLanguage(tuple(terms), sounded[0]),) if any(term.is_choosy for term in terms) else (),
        sounded[0].has_sound,
        is_pooled=True,
    )


def _both(one: TermWord, other: TermWord) -> TermWord:
    """Where the two disagree on how a spelling matches, a homophone gives way."""
    spellings = dict(one.spellings)
    spellings |= {
        it: kind for it, kind in other.spellings.items() if spellings.get(it, "homophone") == "homophone"
    }
    return replace(
        one, spellings=spellings, known=one.known or other.known, vouched=one.vouched | other.vouched
    )


def _representative(terms: Sequence[Term], seconds: Mapping[str, float]) -> tuple[bytes, ...]:
    """The largest language's pronunciation, and then each time the one that brings most speech nearest."""
    sounds = list(dict.fromkeys(sound for term in terms for sound in term.pronunciations))
    distances = {it: [normalized_distance(it, term.pronunciations[0]) for term in terms] for it in sounds}
    weights = [seconds[term.language] for term in terms]
    chosen, nearest = [sounds.pop(0)], distances[terms[0].pronunciations[0]]

    def left(sound: bytes) -> float:
        return sum(w * min(a, b) for w, a, b in zip(weights, nearest, distances[sound], strict=True))

    while sounds and len(chosen) < MOST_PRONUNCIATIONS:
        chosen.append(min(sounds, key=left))
        sounds.remove(chosen[-1])
        nearest = list(map(min, nearest, distances[chosen[-1]]))
    return tuple(chosen)


@dataclass(frozen=True, slots=True)
class _ByLanguage:
    """Words are judged by the first language that has them as a reading, or else by the largest."""

    terms: tuple[Term, ...]
    largest: Term

    def __call__(self, texts: Sequence[str], start: int, stop: int, by_sound: bool) -> bool:
        keys = [] if by_sound else list(map(key, texts[start:stop]))
        judges = (
            it for it in self.terms if keys and any(_is_reading(reading, keys) for reading in it.readings)
        )
        return next(judges, self.largest).admits(texts, start, stop, by_sound)


def _is_reading(reading: Sequence[TermWord], keys: Sequence[str]) -> bool:
    return len(reading) == len(keys) and all(
        word.known and it in word.spellings for word, it in zip(reading, keys, strict=True)
    )
