"""From typed words to all their spellings and pronunciations in one index."""

from collections.abc import Iterator, Sequence
from itertools import islice, product

from wordspot.language import phones
from wordspot.language.abbreviations import INITIALISMS, PRONOUNS
from wordspot.language.aliases import said_runs
from wordspot.language.number_words import Words, numerals
from wordspot.language.pronouncing import as_foreign, by_rule
from wordspot.language.readings import readings
from wordspot.language.rewriting import Typed
from wordspot.language.values import value_of
from wordspot.query.syntax.tree import Phrase
from wordspot.query.terms import names
from wordspot.query.terms.acronyms import acronyms_among
from wordspot.query.terms.checks import checks_of
from wordspot.query.terms.term import Term, TermWord
from wordspot.query.terms.vocabulary import Vocabulary
from wordspot.query.terms.words import WordExpander
from wordspot.speech.hit import MatchKind
from wordspot.speech.spelling import key, plain_words
from wordspot.store.interface import Store

MOST_READINGS = 34
MOST_PRONUNCIATIONS = 4


class Expander:
    """Expands phrases in one language, for the length of a search. Several may share a `vocabulary`."""

    def __init__(
        self, store: Store, language: str, forms: bool, homophones: bool, vocabulary: Vocabulary | None = None
    ) -> None:
        vocabulary = vocabulary or Vocabulary(store)
        self._vocabulary, self._language, self._forms = vocabulary, language, forms
        self._words = WordExpander(vocabulary, language, forms, homophones)
        self._pronounce, self._held = self._words.pronounce, self._words.held
        self._terms: dict[Phrase, Term] = {}

    def term(self, phrase: Phrase) -> Term:
        """A phrase with its other readings. Words in brackets keep their own spelling alone."""
        if phrase not in self._terms:
            self._terms[phrase] = self._expand(phrase)
        return self._terms[phrase]

    def _expand(self, phrase: Phrase) -> Term:
        language, words = self._language, phrase.words
        written = phrase.written if len(phrase.written) == len(words) and not phrase.exact else words
        typed_acronyms = {} if phrase.exact else acronyms_among(written, language, self._vocabulary)
        typed = Typed(words, written, language, frozenset(typed_acronyms))
        named = list(names.occurrences(words, self._vocabulary.names))
        respelt = [
            (*words[:start], *plain_words(spelling), *words[stop:])
            for start, stop, name in named
            for spelling in (name.name, *name.spellings)
        ]
        others = [*respelt, *readings(words, language, written, typed.acronyms), *self._in_digits(words)]
        ways = [words] if phrase.exact else list(dict.fromkeys([words, *others]))[:MOST_READINGS]
        meant = set(words).union(*respelt)
        acronyms = {words[at]: letters for at, letters in typed_acronyms.items()}
        acronyms |= {word: key(word) for way in ways for word in way if _is_spelt_out(word, words)}
        used = {word for way in ways for word in way}
        self._words.look_up(used | {form for it in acronyms.values() for form in self._acronym_forms(it)})
        shaped = {word: self._words[word] if word in meant else self._as_stand_in(word) for word in used}
        shaped |= {word: self._as_acronym(word, it, word in meant) for word, it in acronyms.items()}
        expanded = [tuple(shaped[word] for word in way) for way in ways]
        expanded[0] = tuple(
            _exact(word) if at in phrase.exact else word for at, word in enumerate(expanded[0])
        )
        sounds = [*_said_as_given(expanded[0], named), *_said(expanded), self._said_as_foreign(expanded[0])]
        checks = () if phrase.exact else tuple(checks_of(typed, expanded, set(acronyms.values())))
        likeliest = tuple(dict.fromkeys(sounds))[:MOST_PRONUNCIATIONS]
        has_sound = all(map(self._pronounce.has_sound, words)) or any(it.pronunciations for *_, it in named)
        return Term(language, tuple(expanded), likeliest, checks, has_sound)

    def _in_digits(self, words: Words) -> Iterator[Words]:
        """Where number words cannot be read, the vocabulary knows how each of its own numbers is said."""
        if numerals(self._language):
            return
        runs = said_runs(words)
        for entry in self._vocabulary.entries(self._language, found_by=runs):
            for start, stop in (runs[it] for it in entry.pronunciations if it in runs):
                yield (*words[:start], entry.word, *words[stop:])

    def _as_stand_in(self, word: str) -> TermWord:
        """A word that only stands for one typed is not expanded again, but for the cases that a language needs."""
        found, language = self._words[word], self._language
        declined = language != "en" and len(word) > 2
        spellings = {
            spelling: kind
            for spelling, kind in found.spellings.items()
            if kind == "word"
            or (
                kind == "form" and declined and value_of((spelling,), language) == value_of((word,), language)
            )
        }
        return TermWord(word, spellings, found.pronunciations, not self._held.isdisjoint(spellings))

    def _acronym_forms(self, letters: str) -> list[str]:
        has_forms = self._forms and self._language == "en" and letters not in PRONOUNS
        return [letters, letters + "s", letters + "'s"] if has_forms else []

    def _as_acronym(self, word: str, letters: str, is_typed: bool) -> TermWord:
        """It has a plural and a possessive, and may be said letter by letter."""
        found = self._words[word]
        spellings: dict[str, MatchKind] = {key(word): "word"}
        for form in self._held.intersection(self._acronym_forms(letters)):
            spellings.setdefault(form, "form")
        sounds = found.pronunciations
        if word in self._pronounce.lexicon:
            spellings |= {it: kind for it, kind in found.spellings.items() if it in found.vouched}
        elif word in INITIALISMS or not is_typed:
            spelt = b"".join(by_rule(letter, self._language)[-1] for letter in word)
            is_word = not is_typed or word in PRONOUNS
            sounds = (spelt,) if is_word else tuple(dict.fromkeys([spelt, *sounds]))
        return TermWord(word, spellings, sounds, not self._held.isdisjoint(spellings), found.vouched)

    def _said_as_foreign(self, words: Sequence[TermWord]) -> bytes:
        """With each word that neither the recogniser nor the user's lexicon knows taken for a foreign name."""
        return b"".join(
            (
                not word.known
                and word.word not in self._pronounce.lexicon
                and as_foreign(word.word, self._language)
            )
            or word.pronunciations[0]
            for word in words
        )


def _is_spelt_out(word: str, typed: Sequence[str]) -> bool:
    """Whether a word was typed letter by letter."""
    return len(word) > 1 and word.isalpha() and f" {' '.join(word)} " in f" {' '.join(typed)} "


def _exact(word: TermWord) -> TermWord:
    return TermWord(word.word, {key(word.word): "word"}, word.pronunciations, word.known)


def _said(expanded: Sequence[Sequence[TermWord]]) -> Iterator[bytes]:
    """The likeliest pronunciation of each reading, then the others."""
    for first, stop in ((0, 1), (1, MOST_PRONUNCIATIONS)):
        for reading in expanded:
            yield from map(b"".join, islice(product(*(word.pronunciations for word in reading)), first, stop))


def _said_as_given(
    words: Sequence[TermWord], named: Sequence[tuple[int, int, names.Name]]
) -> Iterator[bytes]:
    usual = [word.pronunciations[0] for word in words]
    for start, stop, name in named:
        for text in name.pronunciations:
            yield b"".join([*usual[:start], phones.from_text(text), *usual[stop:]])
