"""From one word to all its spellings and pronunciations in one language of an index."""

from collections.abc import Iterator, Sequence
from itertools import islice

from wordspot.language import phones
from wordspot.language import transliteration as latin
from wordspot.language.affixes import inner_words
from wordspot.language.aliases import LATIN_KEY, LEMMA, TYPED, sounds_of
from wordspot.language.lemmas import is_inflected, lemma_key
from wordspot.language.lexicon import Lexicon, lexicon_setting
from wordspot.language.pronouncing import Pronouncer, by_rule
from wordspot.language.scripts import LATIN, bare, is_unspaced, script_of, scripts_of, typings
from wordspot.query.terms.term import TermWord
from wordspot.query.terms.vocabulary import Vocabulary
from wordspot.speech.hit import MatchKind
from wordspot.speech.recording import Entry
from wordspot.speech.spelling import key

MOST_SPELLINGS = 200


class WordExpander(dict[str, TermWord]):
    """The plain words that were looked up so far. `held` are the keys that the index was seen to have."""

    def __init__(self, vocabulary: Vocabulary, language: str, forms: bool, homophones: bool) -> None:
        self._vocabulary, self._language, self._forms, self._homophones = (
            vocabulary,
            language,
            forms,
            homophones,
        )
        self.pronounce = Pronouncer(language, Lexicon(vocabulary.store.setting(lexicon_setting(language))))
        self.held: set[str] = set()

    def look_up(self, words: set[str]) -> None:
        """Ask for the words, and once more if their entries lead to further lemmas or sounds."""
        if not (words := words - self.keys()):
            return
        keys = {it for word in words for it in typings(word)}
        found_by = {TYPED + it for it in keys}.union(*(self._sounds(word, ()) for word in words))
        if self._homophones:
            found_by |= {LATIN_KEY + it for word in words for it in latin.sought_keys(word)}
        if self._homophones and LATIN in scripts_of(self._language):
            keys.update(*map(self._vocabulary.in_latin_letters, words))
        entries = self._entries(keys, keys, found_by)
        own = {word: _own_entries(word, entries) for word in words}
        lemmas = {word: self._lemmas(word, own[word], entries) for word in words}
        found_by = found_by.union(*(self._sounds(word, own[word]) for word in words))
        entries = self._entries(keys, keys.union(*lemmas.values()), found_by)
        self.held.update(entry.key for entry in entries)
        self.update((word, self._word(word, own[word], lemmas[word], entries)) for word in words)

    def _entries(self, keys: set[str], lemmas: set[str], found_by: set[str]) -> list[Entry]:
        lemmas = lemmas if self._forms else set()
        return self._vocabulary.entries(
            self._language, keys, lemmas, found_by | {LEMMA + it for it in lemmas}
        )

    def _pronunciations(self, word: str, own: Sequence[Entry]) -> tuple[bytes, ...]:
        indexed = [phones.from_text(text) for entry in own for text in sounds_of(entry)]
        return tuple(dict.fromkeys([*self.pronounce(word), *indexed]))

    def _sounds(self, word: str, own: Sequence[Entry]) -> set[str]:
        """Those of its homophones. Characters are no words, and the tones that tell them apart are not kept."""
        if not self._homophones or is_unspaced(word) or not self.pronounce.has_sound(word):
            return set()
        return set(map(phones.to_text, self._pronunciations(word, own)))

    def _lemmas(self, word: str, own: Sequence[Entry], entries: Sequence[Entry]) -> set[str]:
        if not self._forms or not is_inflected(word, "", self._language):
            return set()
        lemmas = {key(word), *(entry.lemma for entry in own)}
        is_settled = own or any(entry.lemma == key(word) for entry in entries)
        is_native = script_of(word) in scripts_of(self._language) or self._language == "sr"
        if not is_settled and is_native and self._vocabulary.may_inflect(word, self._language):
            lemmas.add(lemma_key(word, self._language))
        return lemmas.union(map(bare, lemmas))

    def _word(self, word: str, own: Sequence[Entry], lemmas: set[str], entries: Sequence[Entry]) -> TermWord:
        spellings: dict[str, MatchKind] = {key(word): "word"}
        vouched = set()
        for entry, kind, is_vouched in self._matches(word, own, lemmas, entries):
            spellings.setdefault(entry.key, kind)
            if is_vouched:
                vouched.add(entry.key)
        # A recogniser that writes characters can write any word that is made of them.
        known = any(entry.key in spellings for entry in entries) or is_unspaced(word)
        spellings = dict(islice(spellings.items(), MOST_SPELLINGS))
        return TermWord(word, spellings, self._pronunciations(word, own), known, frozenset(vouched))

    def _matches(
        self, word: str, own: Sequence[Entry], lemmas: set[str], entries: Sequence[Entry]
    ) -> Iterator[tuple[Entry, MatchKind, bool]]:
        """The closest kind first. The last value says that a homophone is surely this very word."""
        language, keys = self._language, typings(word)
        typed, inner = {TYPED + it for it in keys}, {LEMMA + it for it in lemmas}
        for entry in entries:
            if entry.key in keys or not typed.isdisjoint(entry.pronunciations):
                yield entry, "word", False
        for entry in entries:
            is_form = entry.lemma in lemmas and is_inflected(entry.word, entry.lemma, language)
            if is_form or not inner.isdisjoint(entry.pronunciations):
                yield entry, "form", False
        if not self._homophones:
            return
        sounds = self._sounds(word, own)
        given = {phones.to_text(it) for it in self.pronounce(word) if it not in by_rule(word, language)}
        for entry in entries:
            if not sounds.isdisjoint(entry.pronunciations):
                is_given = not given.isdisjoint(entry.pronunciations)
                yield entry, "homophone", is_given and entry.word not in self.pronounce.lexicon
            if script_of(entry.word) != script_of(word):
                for name in (entry.word, entry.lemma, *inner_words(entry.word, language)):
                    if latin.is_same_name(word, name):
                        yield entry, "homophone", latin.is_sure(word, name)


def _own_entries(word: str, entries: Sequence[Entry]) -> list[Entry]:
    """The entries that a typed word may mean. Diacritics that were typed are believed, if the index has them."""
    own = [entry for entry in entries if not typings(word).isdisjoint(typings(entry.word))]
    as_typed = [entry for entry in own if entry.word == word]
    return as_typed if as_typed and word != key(word) else own
