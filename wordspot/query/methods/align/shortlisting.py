"""Choosing the passages to align a term against."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property, lru_cache
from math import log1p, prod

import numpy as np

from wordspot.query.methods.align.costs import Costs
from wordspot.query.methods.align.passage_arrays import PassageArrays
from wordspot.query.methods.contract import Scope
from wordspot.query.methods.requests import WEIGHT_SCALE, spelt_request
from wordspot.query.terms.term import Term
from wordspot.speech.packing import columns
from wordspot.speech.passage import Passage, Place, trigram
from wordspot.speech.spelling import key
from wordspot.store.interface import Containing, Filter, Numbered, Request, Shortlist, Store

SHORTLIST = 400  # passages
BRIEF_SHORTLIST = 120  # for one word of a query whose whole phrase was already sought
DEEP_SHORTLIST = 5000
SPLITS = 20  # passages that hold a word's two halves, as "cap ex" for "capex"
SECOND_LOOK = 0.1  # of the shortlist's length, for the recordings in which the first look found something
MOST_SAID = 200  # trigrams of the pronunciations themselves
MOST_MISHEARINGS = 300  # further trigrams that a deep search asks for
NEAR_PHONES = 5  # tried in place of each phone
OTHER_PRONUNCIATION = 0.15  # the chance of any but the likeliest
MISHEARING_WEIGHT = 0.7  # one phone heard wrong gives up to three such trigrams, which say no more than one


class Shortlister:
    """Fetches passages for one term."""

    def __init__(self, term: Term, scope: Scope, costs: Costs) -> None:
        self._term, self._store, self._deep, self._costs = term, scope.store, scope.deep, costs
        self._fetcher, self._totals = scope.fetcher, scope.totals
        self._limit = (
            DEEP_SHORTLIST if scope.deep else min(SHORTLIST, BRIEF_SHORTLIST) if scope.brief else SHORTLIST
        )

    def everything(self, within: Filter) -> PassageArrays | None:
        """All the passages of the recordings that pass a filter, if they are no more than a shortlist."""
        totals, most = self._totals, max(self._limit, SHORTLIST)
        if not within.recordings and max(totals.n_passages, totals.n_recordings) > most:
            return None
        admitted = self._store.recordings(within.recordings or None, within)
        held = tuple((it.id, it.revision, it.n_passages) for it in admitted)
        if sum(n_passages for _, _, n_passages in held) > most:
            return None
        return _whole(self._store, held, within.channel)

    def first_look(self, within: Filter) -> tuple[PassageArrays, list[Passage]]:
        """The shortlist with the first batch of the passages that hold a spelling; and that batch alone."""
        requests: list[Request] = [spelt_request(self._term, within)] if self._term.written else []
        if self._weights:
            requests.append(Shortlist(self._weights, self._limit, within))
        if halves := list(_halves(self._term)):
            requests.append(Containing(halves, SPLITS, within))
        found = self._fetcher.find(requests)
        arrays = _as_arrays((passage for batch in found for passage in batch), ())
        return arrays, found[0] if self._term.written else []

    def second_look(
        self, recordings: Sequence[str], within: Filter, seen: Collection[Place]
    ) -> PassageArrays:
        """More of some recordings. A name recurs, and is often heard worse the other times."""
        if not self._weights:
            return PassageArrays([])
        limit = round(SECOND_LOOK * self._limit) + sum(recording in recordings for recording, _ in seen)
        request = Shortlist(
            self._weights, min(limit, DEEP_SHORTLIST), replace(within, recordings=tuple(recordings))
        )
        return _as_arrays(self._store.find([request])[0], seen)

    @cached_property
    def _weights(self) -> dict[int, int]:
        """Each trigram's log odds: its chance of being heard for the term, against that of being there anyway."""
        said, misheard = _chances(self._term.pronunciations, self._costs, self._deep)
        counts, n_passages = self._store.frequencies(said.keys() | misheard.keys()), self._totals.n_passages
        weights = {
            gram: round(WEIGHT_SCALE * scale * log1p(chance * n_passages / counts[gram]))
            for chances, scale in ((misheard, MISHEARING_WEIGHT), (said, 1.0))
            for gram, chance in chances.items()
            if counts[gram]
        }
        return {gram: max(1, weight) for gram, weight in weights.items() if weight or gram in said}


def places(arrays: PassageArrays) -> set[Place]:
    """Of some passages."""
    return {passage.place for passage in arrays.passages}


def _chances(sounds: Sequence[bytes], costs: Costs, deep: bool) -> tuple[dict[int, float], dict[int, float]]:
    """The chance of hearing each trigram that was said; and, if `deep`, each that is one phone off."""
    kept = costs.chances.diagonal().tolist()
    said: dict[int, float] = {}
    misheard: dict[int, float] = defaultdict(float)
    for rank, sound in enumerate(sounds):
        share = OTHER_PRONUNCIATION if rank else 1.0
        for at in range(len(sound) - 2):
            three = sound[at : at + 3]
            said.setdefault(trigram(*three), share * prod(kept[phone] for phone in three))
            for gram, chance in _one_off(sound[at : at + 4], costs) if deep else ():
                misheard[gram] += share * chance
    return _likeliest(said, MOST_SAID), _likeliest(misheard, MOST_MISHEARINGS)


def _one_off(phones: bytes, costs: Costs) -> Iterator[tuple[int, float]]:
    """The first three phones with one changed, and all four with an inner one dropped."""
    for place in range(3):
        chances = costs.chances[phones[place]]
        before, after = phones[:place], phones[place + 1 : 3]
        rest = prod(costs.chances[phone, phone] for phone in before + after)
        for heard in np.argsort(-chances)[: NEAR_PHONES + 2].tolist():
            if heard not in (0, phones[place]):
                yield trigram(*(before + bytes([heard]) + after)), rest * chances[heard]
        if place and len(phones) == 4:
            left = before + phones[place + 1 :]
            yield trigram(*left), chances[0] * prod(costs.chances[phone, phone] for phone in left)


def _likeliest(chances: dict[int, float], most: int) -> dict[int, float]:
    return dict(sorted(chances.items(), key=lambda pair: -pair[1])[:most])


def _halves(term: Term) -> Iterator[list[tuple[str, ...]]]:
    """The term with a word cut in two, since a compound is often pronounced unlike its parts.

    In a phrase only unknown words are cut: the trigrams of the rest lead to the passage.
    """
    keys = [key(word.word) for word in term.words]
    for place, word in enumerate(term.words):
        for cut in range(3, min(len(keys[place]), 14) - 1) if len(keys) == 1 or not word.known else ():
            yield [
                (part,) for part in (*keys[:place], keys[place][:cut], keys[place][cut:], *keys[place + 1 :])
            ]


@lru_cache(maxsize=1)
def _whole(store: Store, held: tuple[tuple[str, str, int], ...], channel: str | None) -> PassageArrays:
    """Kept, since each term of a list reads the same."""
    wanted = [(recording, number) for recording, _, n_passages in held for number in range(n_passages)]
    passages = store.find([Numbered(wanted)])[0]
    return PassageArrays(
        [it for it in passages if not channel or columns(it.packed).channel.casefold() == channel.casefold()]
    )


def _as_arrays(passages: Iterable[Passage], seen: Collection[Place]) -> PassageArrays:
    by_place = {passage.place: passage for passage in passages}
    return PassageArrays([passage for place, passage in by_place.items() if place not in seen])
