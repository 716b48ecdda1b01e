"""Words with * and ?, which stand for every spelling in the index that fits them."""

from collections.abc import Callable
from dataclasses import replace

from wordspot.query.syntax.tree import Phrase, is_pattern
from wordspot.query.terms.term import Term
from wordspot.speech.errors import QueryError
from wordspot.store.interface import Store

MAX_FITTING = 1000  # spellings, for one word


class Wildcards:
    """Asks a store once for each pattern of a search."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self._fitting: dict[str, list[str]] = {}

    def term(self, phrase: Phrase, expand: Callable[[Phrase], Term]) -> Term | None:
        """None if a pattern fits nothing. Its shortest word stands in for it where one is needed, as for its sound."""
        fitting = {place: self._fit(word) for place, word in enumerate(phrase.words) if is_pattern(word)}
        if not all(fitting.values()):
            return None
        words, written = list(phrase.words), list(phrase.written)
        for place, keys in fitting.items():
            words[place] = written[place] = min(keys, key=len)
        term = expand(Phrase(tuple(words), phrase.exact.union(fitting), written=tuple(written)))
        widened = (
            replace(word, spellings=dict.fromkeys(fitting[place], "word"), known=True)
            if place in fitting
            else word
            for place, word in enumerate(term.words)
        )
        return replace(term, readings=(tuple(widened),))

    def _fit(self, pattern: str) -> list[str]:
        if pattern not in self._fitting:
            self._fitting[pattern] = self._store.spellings([pattern], MAX_FITTING + 1)
        if len(self._fitting[pattern]) > MAX_FITTING:
            raise QueryError(f"{pattern} fits more than {MAX_FITTING:,} words. Type more of its letters.")
        return self._fitting[pattern]
