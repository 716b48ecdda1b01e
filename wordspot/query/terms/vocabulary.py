"""What one search has asked of an index's words. Its languages ask much the same, so they share the answers."""

from collections import defaultdict
from collections.abc import Collection
from functools import cache

from wordspot.language.aliases import LEMMA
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
        self.fitting = cache(self._fitting)
        self._with_stem = cache(self._languages_with_stem)

    def entries(
        self,
        language: str,
        keys: Collection[str] = (),
        lemmas: Collection[str] = (),
        found_by: Collection[str] = (),
    ) -> list[Entry]:
        """As `Store.vocabulary`, in one language."""
        wanted = keys, lemmas, found_by
        new = [set(texts) - known.keys() for texts, known in zip(wanted, self._answers, strict=True)]
        if any(new):
            found: tuple[dict[str, list[Entry]], ...] = tuple(defaultdict(list) for _ in new)
            for entry in self.store.vocabulary(*new):
                for by_text, texts in zip(
                    found, ([entry.key], [entry.lemma], entry.pronunciations), strict=True
                ):
                    for text in texts:
                        by_text[text].append(entry)
            for known, by_text, asked in zip(self._answers, found, new, strict=True):
                known.update((text, by_text[text]) for text in asked)
        pairs = zip(wanted, self._answers, strict=True)
        own = {
            it for texts, known in pairs for text in texts for it in known[text] if it.language == language
        }
        return sorted(own, key=lambda entry: entry.word)

    def may_inflect(self, word: str, language: str) -> bool:
        """Whether to load a dictionary for a word that the index lacks, which takes up to three seconds."""
        return self._lemmatised is None or language in self._lemmatised or language in self._with_stem(word)

    def _languages_with_stem(self, word: str) -> set[str]:
        stem = key(word)[: max(3, len(key(word)) - LONGEST_ENDING)]
        patterns = tuple(stem + "?" * n_letters for n_letters in range(LONGEST_ENDING + 1))
        starts = [key(word)[:length] for length in range(len(stem), len(key(word)))]
        found = self.store.vocabulary(self.fitting(patterns), starts, [LEMMA + it for it in starts])
        return {entry.language for entry in found}

    def _fitting(self, patterns: tuple[str, ...]) -> list[str]:
        return self.store.spellings(patterns, MOST_FITTING)

    def _is_in_capitals(self, word: str) -> bool:
        """Whether some transcript writes it so, between words in small letters."""
        for passage in self.store.find([Containing([[(word, word + "'s")]], SAMPLED_PASSAGES, Filter())])[0]:
            texts = columns(passage.packed).texts
            own = (text for text in texts if key(text).removesuffix("'s") == word)
            if any(text[: len(word)].isupper() for text in own) and any(map(str.islower, texts)):
                return True
        return False
