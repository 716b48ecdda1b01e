"""Asking a store for passages in few round trips."""

from collections.abc import Iterable, Sequence

from wordspot.speech.passage import Passage
from wordspot.store.interface import Request, Store


class Prefetcher:
    """Serves one search. Requests that are expected travel with the next one, and their answers are kept."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self._expected: list[Request] = []
        self._answered: list[Request] = []  # a list, since requests cannot be hashed
        self._answers: list[list[Passage]] = []

    def expect(self, requests: Iterable[Request]) -> None:
        """Say what will probably be asked later, perhaps more than once."""
        for request in requests:
            if request not in self._expected and request not in self._answered:
                self._expected.append(request)

    def find(self, requests: Sequence[Request]) -> list[list[Passage]]:
        """As `Store.find`."""
        fresh: list[list[Passage]] = []
        if any(request not in self._answered for request in requests):
            unexpected = [it for it in requests if it not in self._answered and it not in self._expected]
            fresh = self._store.find([*unexpected, *self._expected])
            self._answered += self._expected
            self._answers += fresh[len(unexpected) :]
            self._expected = []
        answers = iter(fresh)
        return [
            self._answers[self._answered.index(it)] if it in self._answered else next(answers)
            for it in requests
        ]
