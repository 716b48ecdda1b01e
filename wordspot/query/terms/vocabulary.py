"""What one search has asked of an index's words. Its languages ask much the same, so they share the answers."""

from collections.abc import Collection, Sequence
from functools import cache

from wordspot.language.aliases import LATIN_KEY, LEMMA, TYPED, said_runs
from wordspot.language.scripts import characters, typings
from wordspot.language.transliteration import is_transliterated, latin_patterns, same_names, sought_keys
from wordspot.query.terms import names
from wordspot.speech.packing import columns
from wordspot.speech.recording import Entry
from wordspot.speech.spelling import key
from wordspot.store.interface import Containing, Filter, Store

SAMPLED_PASSAGES = 300
MOST_FITTING = 5000  # keys, for one word's wildcards
LONGEST_ENDING = 3  # letters


class Vocabulary:
    """`lemmatised` are the languages whose dictionary is always worth loading; by default, all."""

    def __init__(self, store: Store, lemmatised: Collection[str] | None = None) -> None:
        self.store, self._lemmatised = store, lemmatised
        self.names = names.listed(store)
        self._answers: tuple[dict[str, list[Entry]], ...] = ({}, {}, {})
        self.is_in_capitals = cache(self._is_in_capitals)
        self.in_latin_letters = cache(self._in_latin_letters)
        self._with_stem = cache(self._languages_with_stem)

    def entries(
        self,
        language: str | None,
        keys: Collection[str] = (),
        lemmas: Collection[str] = (),
        found_by: Collection[str] = (),
    ) -> list[Entry]:
        """As `Store.vocabulary`, in one language or in all."""
        wanted = keys, lemmas, found_by
        new = [set(texts) - known.keys() for texts, known in zip(wanted, self._answers, strict=True)]
        if any(new):
            answers: list[dict[str, list[Entry]]] = [{text: [] for text in texts} for texts in new]
            for entry in self.store.vocabulary(*new):
                for asked, own in zip(
                    answers, ([entry.key], [entry.lemma], entry.pronunciations), strict=True
                ):
                    for text in asked.keys() & own:
                        asked[text].append(entry)
            for known, asked in zip(self._answers, answers, strict=True):
                known.update(asked)
        pairs = zip(wanted, self._answers, strict=True)
        found = (it for texts, known in pairs for text in texts for it in known[text])
        return sorted({it for it in found if language in (None, it.language)}, key=lambda entry: entry.word)

    def languages_with(self, words: Sequence[str]) -> set[str]:
        """Those that have something like any of the words."""
        keys = {it for word in words for it in (*typings(word), *map(key, characters(word)))}
        aliases = {mark + it for mark in (TYPED, LEMMA) for it in keys} | said_runs(words).keys()
        aliases |= {LATIN_KEY + it for word in words for it in sought_keys(word)}
        entries = self.entries(None, keys.union(*map(self.in_latin_letters, words)), keys, aliases)
        return {entry.language for entry in entries}.union(*map(self._with_stem, words))

    def may_inflect(self, word: str, language: str) -> bool:
        """Whether to load a dictionary for a word that the index lacks, which takes up to three seconds."""
        return self._lemmatised is None or language in self._lemmatised or language in self._with_stem(word)

    def _languages_with_stem(self, word: str) -> set[str]:
        """Those with a dictionary form that is the word with another ending."""
        spelling = key(word)
        stems = [spelling[:length] for length in range(max(3, len(spelling) - LONGEST_ENDING), len(spelling))]
        patterns = [stems[0] + "?" * n_letters for n_letters in range(LONGEST_ENDING + 1)] if stems else []
        near = self.store.spellings(patterns, MOST_FITTING) if patterns else []
        return {entry.language for entry in self.entries(None, near, stems, [LEMMA + it for it in stems])}

    def _in_latin_letters(self, word: str) -> list[str]:
        """The keys that may be a word of another script."""
        if not is_transliterated(word):
            return []
        return same_names(word, self.store.spellings(latin_patterns(word), MOST_FITTING))

    def _is_in_capitals(self, word: str) -> bool:
        """Whether some transcript writes it so, between words in small letters."""
        for passage in self.store.find([Containing([[(word, word + "'s")]], SAMPLED_PASSAGES, Filter())])[0]:
            texts = columns(passage.packed).texts
            own = (text for text in texts if key(text).removesuffix("'s") == word)
            if any(text[: len(word)].isupper() for text in own) and any(map(str.islower, texts)):
                return True
        return False
