"""The requests that all matching methods make of a store."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from math import log

from wordspot.query.methods.contract import Scope
from wordspot.query.terms.term import Term
from wordspot.speech.passage import Passage, order
from wordspot.store.interface import Containing, Filter, Store

BATCH_PASSAGES = 300  # passages that hold a spelling are read, and ranked, this many at a time
BRIEF_PASSAGES = 40  # the first batch of a brief search; the later ones are whole
MOST_GRAMS = 256
WEIGHT_SCALE = 10  # a store's weights are whole numbers


def spelt_request(term: Term, within: Filter, postings: bool = False, brief: bool = False) -> Containing:
    """Asks for the first batch of passages that hold a spelling of every word of some reading."""
    alternatives = [[tuple(word.spellings) for word in reading] for reading in term.readings]
    limit = min(BATCH_PASSAGES, BRIEF_PASSAGES) if brief else BATCH_PASSAGES
    return Containing(alternatives, limit, within, postings)


def spelt_passages(term: Term, scope: Scope, postings: bool) -> Iterator[list[Passage]]:
    """Every passage that may hold the term by spelling, in batches."""
    if scope.only is not None:
        yield list(scope.only)
        return
    request = spelt_request(term, scope.within, postings, scope.brief)
    if batch := scope.fetcher.find([request])[0]:
        yield batch
        yield from further_passages(request, batch, scope.store)


def further_passages(request: Containing, batch: list[Passage], store: Store) -> Iterator[list[Passage]]:
    """The batches that follow one."""
    while len(batch) == request.limit:
        request = replace(request, limit=BATCH_PASSAGES, after=order(batch[-1].recording, batch[-1].number))
        if batch := store.find([request])[0]:
            yield batch


def rarity_weights(store: Store, grams: Collection[int]) -> dict[int, int]:
    """Each gram's inverse document frequency. Grams that no passage holds are left out."""
    n_passages = store.totals().n_passages
    held = sorted((count, gram) for gram, count in store.frequencies(grams).items() if count)
    return {
        gram: max(1, round(WEIGHT_SCALE * log(1 + n_passages / count))) for count, gram in held[:MOST_GRAMS]
    }
