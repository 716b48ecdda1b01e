"""From typed words to all their spellings and pronunciations in one index."""

from collections.abc import Iterator, Sequence
from itertools import islice, product

from wordspot.language import phones
from wordspot.language.abbreviations import INITIALISMS, PRONOUNS
from wordspot.language.lemmas import is_inflected, lemma_key
from wordspot.language.lexicon import Lexicon, lexicon_setting
from wordspot.language.pronouncing import Pronouncer, as_foreign, by_rule
from wordspot.language.readings import readings
from wordspot.language.rewriting import Typed
from wordspot.language.values import value_of
from wordspot.query.syntax.tree import Phrase
from wordspot.query.terms import names
from wordspot.query.terms.acronyms import acronyms_among
from wordspot.query.terms.checks import checks_of
from wordspot.query.terms.term import Term, TermWord
from wordspot.speech.hit import MatchKind
from wordspot.speech.recording import Entry
from wordspot.speech.spelling import key, plain_words
from wordspot.store.interface import Store

MOST_READINGS = 34
MOST_PRONUNCIATIONS = 4
MOST_SPELLINGS = 200


class Expander:
    """Expands phrases in one language, and remembers for the length of a search what the store said."""

    def __init__(self, store: Store, language: str, forms: bool, homophones: bool) -> None:
        self._store, self._language, self._forms, self._homophones = store, language, forms, homophones
        self._pronounce = Pronouncer(language, Lexicon(store.setting(lexicon_setting(language))))
        self._names = names.listed(store)
        self._words: dict[str, TermWord] = {}
        self._held: set[str] = set()  # keys that the vocabulary was seen to have
        self._terms: dict[Phrase, Term] = {}

    def term(self, phrase: Phrase) -> Term:
        """A phrase with its other readings. Words in brackets keep their own spelling alone."""
        if phrase not in self._terms:
            self._terms[phrase] = self._expand(phrase)
        return self._terms[phrase]

    def _expand(self, phrase: Phrase) -> Term:
        language, words = self._language, phrase.words
        written = phrase.written if len(phrase.written) == len(words) and not phrase.exact else words
        typed_acronyms = {} if phrase.exact else acronyms_among(written, language, self._store)
        typed = Typed(words, written, language, frozenset(typed_acronyms))
        named = list(names.occurrences(words, self._names))
        respelt = [
            (*words[:start], *plain_words(spelling), *words[stop:])
            for start, stop, name in named
            for spelling in (name.name, *name.spellings)
        ]
        others = [*respelt, *readings(words, language, written, typed.acronyms)]
        ways = [words] if phrase.exact else list(dict.fromkeys([words, *others]))[:MOST_READINGS]
        meant = set(words).union(*respelt)
        acronyms = {words[at]: letters for at, letters in typed_acronyms.items()}
        acronyms |= {word: key(word) for way in ways for word in way if _is_spelt_out(word, words)}
        used = {word for way in ways for word in way}
        self._look_up(used | {form for it in acronyms.values() for form in self._acronym_forms(it)})
        shaped = {word: self._words[word] if word in meant else self._as_stand_in(word) for word in used}
        shaped |= {word: self._as_acronym(word, it, word in meant) for word, it in acronyms.items()}
        expanded = [tuple(shaped[word] for word in way) for way in ways]
        expanded[0] = tuple(
            _exact(word) if at in phrase.exact else word for at, word in enumerate(expanded[0])
        )
        sounds = [*_said_as_given(expanded[0], named), *_said(expanded), self._said_as_foreign(expanded[0])]
        checks = () if phrase.exact else tuple(checks_of(typed, expanded, set(acronyms.values())))
        return Term(language, tuple(expanded), tuple(dict.fromkeys(sounds))[:MOST_PRONUNCIATIONS], checks)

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

    def _look_up(self, words: set[str]) -> None:
        """Ask for the words, and once more if their entries lead to further lemmas or sounds."""
        if not (words := words - self._words.keys()):
            return
        keys = {key(word) for word in words}
        sounds = {phones.to_text(sound) for word in words for sound in self._pronounce(word)}
        entries = self._entries(keys, keys, sounds)
        own = {word: _own_entries(word, entries) for word in words}
        lemmas = {word: self._lemmas(word, own[word], entries) for word in words}
        more_lemmas = set[str]().union(*lemmas.values()) - keys
        more_sounds = {
            text for found in own.values() for entry in found for text in entry.pronunciations
        } - sounds
        if more_lemmas or more_sounds:
            entries += self._entries(set(), more_lemmas, more_sounds)
        self._held.update(entry.key for entry in entries)
        for word in words:
            self._words[word] = self._word(word, own[word], lemmas[word], entries)

    def _entries(self, keys: set[str], lemmas: set[str], sounds: set[str]) -> list[Entry]:
        found = self._store.vocabulary(
            keys, lemmas if self._forms else (), sounds if self._homophones else ()
        )
        return [entry for entry in found if entry.language == self._language]

    def _lemmas(self, word: str, own: Sequence[Entry], entries: Sequence[Entry]) -> set[str]:
        if not self._forms or not is_inflected(word, "", self._language):
            return set()
        if own or any(entry.lemma == key(word) for entry in entries):  # loading the lemmatiser takes a while
            return {key(word), *(entry.lemma for entry in own)}
        return {key(word), lemma_key(word, self._language)}

    def _word(self, word: str, own: Sequence[Entry], lemmas: set[str], entries: Sequence[Entry]) -> TermWord:
        typed = self._pronounce(word)
        indexed = [phones.from_text(text) for entry in own for text in entry.pronunciations]
        sounds = tuple(dict.fromkeys([*typed, *indexed]))
        texts = {phones.to_text(sound) for sound in sounds}
        spellings: dict[str, MatchKind] = {key(word): "word"}
        for entry in entries:
            if entry.lemma in lemmas and is_inflected(entry.word, entry.lemma, self._language):
                spellings.setdefault(entry.key, "form")
        vouched = set()
        if self._homophones:
            given = {phones.to_text(sound) for sound in typed if sound not in by_rule(word, self._language)}
            for entry in entries:
                if texts.intersection(entry.pronunciations):
                    spellings.setdefault(entry.key, "homophone")
                if given.intersection(entry.pronunciations) and entry.word not in self._pronounce.lexicon:
                    vouched.add(entry.key)
        known = any(entry.key in spellings for entry in entries)
        return TermWord(
            word, dict(islice(spellings.items(), MOST_SPELLINGS)), sounds, known, frozenset(vouched)
        )


def _own_entries(word: str, entries: Sequence[Entry]) -> list[Entry]:
    """The entries that a typed word may mean. Diacritics that were typed are believed, if the index has them."""
    own = [entry for entry in entries if entry.key == key(word)]
    as_typed = [entry for entry in own if entry.word == word]
    return as_typed if as_typed and word != key(word) else own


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
