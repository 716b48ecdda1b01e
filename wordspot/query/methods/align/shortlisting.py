"""Choosing the passages to align a term against."""

import os
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property, lru_cache
from typing import NamedTuple

from wordspot.query.methods.align.by_phones import PhoneRanking
from wordspot.query.methods.align.by_terms import TermRanking
from wordspot.query.methods.align.costs import Costs
from wordspot.query.methods.align.passage_arrays import PassageArrays
from wordspot.query.methods.align.weighing import MOST_BY_SOUND
from wordspot.query.methods.contract import Scope
from wordspot.query.methods.requests import spelt_request
from wordspot.query.terms.term import Term
from wordspot.speech.errors import WordspotError
from wordspot.speech.packing import columns
from wordspot.speech.passage import Passage, Place
from wordspot.speech.spelling import key
from wordspot.store import migrations
from wordspot.store.interface import Containing, Filter, Numbered, Request, Store

SCAN_HOURS = 20_000  # up to here, every phone is kept in memory and aligned
FORMAT_1_SHARE = 0.1  # of that, for an index whose phones must first be read out of its passages
SHORTLIST = 300  # passages
BRIEF_SHORTLIST = 100  # for one word of a query whose whole phrase was already sought
DEEP_SHORTLIST = 1000
DEEP_WHOLE = 5000  # a deep search reads so few without choosing
SPLITS = 20  # passages that hold a word's two halves, as "cap ex" for "capex"
CANDIDATES = 2 / 3  # for each passage of a shortlist
SECOND_LOOK = 0.15  # of the shortlist's length, for the recordings in which the first look found something
MOST_PROMISING = 3  # such recordings
GROWTH = 3  # times the shortlist's length, for passages about as good as those that gave something


def aligns_every_phone(store: Store) -> bool:
    """Whether an index is small enough for that. Otherwise the store's own terms choose the passages."""
    text = os.environ.get("WORDSPOT_SCAN_HOURS", "").strip()
    if text and not (text.isascii() and text.isdigit()):
        raise WordspotError(
            f'WORDSPOT_SCAN_HOURS is "{text}". Set it to a whole number, such as {SCAN_HOURS}.'
        )
    hours, most = sum(store.totals().seconds.values()) / 3600, int(text or SCAN_HOURS)
    return hours < FORMAT_1_SHARE * most or (hours < most and (bool(text) or migrations.format_of(store) > 1))


class Shortlisted(NamedTuple):
    """Passages to examine."""

    arrays: PassageArrays
    n_candidates: int  # that they deserve
    falls_short: bool  # passages that were left out may well hold likely hits


class Shortlister:
    """Fetches passages for one term."""

    def __init__(self, term: Term, scope: Scope, costs: Costs) -> None:
        self._term, self._store, self._deep, self._costs = term, scope.store, scope.deep, costs
        self._fetcher, self._totals, self._language = scope.fetcher, scope.totals, scope.within.language
        self._limit = (
            DEEP_SHORTLIST if scope.deep else min(SHORTLIST, BRIEF_SHORTLIST) if scope.brief else SHORTLIST
        )

    def everything(self, within: Filter) -> PassageArrays | None:
        """All the passages of the recordings that pass a filter, if they are no more than a shortlist."""
        totals, most = self._totals, DEEP_WHOLE if self._deep else SHORTLIST
        if not within.recordings and max(totals.n_passages, totals.n_recordings) > most:
            return None
        admitted = self._store.recordings(within.recordings or None, within)
        held = tuple((it.id, it.revision, it.n_passages) for it in admitted)
        if sum(n_passages for _, _, n_passages in held) > most:
            return None
        return _whole(self._store, held, within.channel)

    def first_look(self, within: Filter) -> tuple[Shortlisted, list[Passage]]:
        """The shortlist with the first batch of the passages that hold a spelling; and that batch alone."""
        requests: list[Request] = [spelt_request(self._term, within)] if self._term.written else []
        if halves := list(_halves(self._term)):
            requests.append(Containing(halves, SPLITS, within))
        found = self._fetcher.find([*requests, self._ranking.best(self._limit, within)])
        n_candidates = max(MOST_BY_SOUND, round(CANDIDATES * min(len(found[-1]), self._limit)))
        listed = Shortlisted(_as_arrays(found, ()), n_candidates, not self._reads_every_phone)
        return listed, found[0] if self._term.written else []

    def second_look(self, promising: Sequence[Place], within: Filter, seen: Collection[Place]) -> Shortlisted:
        """More passages, given those that gave something, best first.

        A name recurs in a recording, often heard worse. And many other passages may be about as good.
        """
        recordings = tuple(dict.fromkeys(recording for recording, _ in promising))[:MOST_PROMISING]
        n_nearby, n_alike, most_alike = max(1, round(SECOND_LOOK * self._limit)), 0, GROWTH * self._limit
        requests: list[Request] = [self._ranking.best(n_nearby, replace(within, recordings=recordings), seen)]
        if isinstance(self._ranking, PhoneRanking):
            requests.append(alike := self._ranking.about_as_good(promising, most_alike, within, seen))
            n_alike = len(alike.places)
        return Shortlisted(
            _as_arrays(self._store.find(requests), seen),
            n_nearby + min(n_alike, MOST_BY_SOUND),
            n_alike == most_alike,
        )

    @cached_property
    def _reads_every_phone(self) -> bool:
        return aligns_every_phone(self._store)

    @cached_property
    def _ranking(self) -> PhoneRanking | TermRanking:
        ranking = PhoneRanking if self._reads_every_phone else TermRanking
        return ranking(self._term, self._store, self._language, self._costs)


def places(arrays: PassageArrays) -> set[Place]:
    """Of some passages."""
    return {passage.place for passage in arrays.passages}


def _halves(term: Term) -> Iterator[list[tuple[str, ...]]]:
    """The term with a word cut in two, since a compound is often pronounced unlike its parts.

    In a phrase only unknown words are cut: the other words lead to the passage.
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


def _as_arrays(batches: Iterable[Iterable[Passage]], seen: Collection[Place]) -> PassageArrays:
    by_place = {passage.place: passage for batch in batches for passage in batch}
    return PassageArrays([passage for place, passage in by_place.items() if place not in seen])
