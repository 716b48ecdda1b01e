"""The shortlist of an archive that fits in memory: the passages whose phones align best with a term."""

from collections.abc import Collection, Sequence
from itertools import count

import numpy as np

from wordspot.kernel import WORST, Bytes
from wordspot.query.methods.align.candidates import LEAST_SHARE
from wordspot.query.methods.align.costs import Costs
from wordspot.query.methods.align.held_phones import held_phones
from wordspot.query.methods.align.scanning import Probe
from wordspot.query.terms.term import Term
from wordspot.speech.passage import Place
from wordspot.store.interface import Filter, Numbered, Store

ALIKE = 1 / 4  # of a shortlist may have one loss, so that a common word like the term does not fill it
ABOUT_AS_GOOD = 1.0  # nats
POOR = round(WORST * 0.58)  # a loss with which a passage is seldom a hit, unless it is among the very best
SURELY_READ, FEWEST = 0.4, 50  # the share of a shortlist that is read even so, and the number
HOPELESS = round(WORST * (1 - LEAST_SHARE / 2))  # a loss that gives no candidate


class PhoneRanking:
    """Every passage in a language, or in all, by its loss. Filters apply before any cut."""

    def __init__(self, term: Term, store: Store, language: str | None, costs: Costs) -> None:
        self._store = store
        self._held, self._probe = held_phones(store, language), Probe(term.pronunciations, costs)
        self._losses = self._held.scanner.losses(self._probe.rows)

    def best(self, limit: int, within: Filter, seen: Collection[Place] = ()) -> Numbered:
        """Asks for the best passages, other than some. They are fewer where the rest are poor."""
        places = self._chosen(self._open(within, seen), limit, max(1, round(ALIKE * limit)), within)
        n_good = np.count_nonzero(self._losses[self._held.rows_at(places)] < POOR)
        return Numbered(places[: max(int(n_good), min(limit, max(FEWEST, round(SURELY_READ * limit))))])

    def about_as_good(
        self, found: Collection[Place], limit: int, within: Filter, seen: Collection[Place]
    ) -> Numbered:
        """Asks for passages whose loss is that of one that was found, or a little more than the last of those."""
        wanted, own = np.zeros(WORST + 1, np.bool_), self._losses[self._held.rows_at(found)]
        wanted[own] = True  # as a rule, the same words were heard there
        last = int(own.max(initial=0))
        wanted[last : last + round(ABOUT_AS_GOOD / self._probe.step)] = True
        losses = self._open(within, seen)
        losses[~wanted.take(losses)] = WORST
        return Numbered(self._chosen(losses, limit, limit, within))

    def _open(self, within: Filter, seen: Collection[Place]) -> Bytes:
        """The losses, with `WORST` for passages that were seen, or whose recording fails a filter."""
        if within.recordings and within == Filter(within.recordings, within.language):
            passing: Collection[str] | None = within.recordings
        else:
            passing = None if within == Filter(language=within.language) else self._store.editions(within)
        losses = self._losses.copy()
        if passing is not None:
            rows = self._held.rows(passing)
            losses.fill(WORST)
            losses[rows] = self._losses[rows]
        losses[self._held.rows_at(seen)] = WORST
        return losses

    def _chosen(self, losses: Bytes, limit: int, most_alike: int, within: Filter) -> Sequence[Place]:
        voices = Filter(channel=within.channel, speaker=within.speaker)
        if voices == Filter():
            return self._ranked(losses, limit, most_alike)
        # Only the store knows who speaks in a passage. It is asked about ever more, until enough have passed.
        passed: dict[Place, None] = {}
        for wanted in (limit << doublings for doublings in count()):
            places = self._ranked(losses, wanted, wanted)
            losses[self._held.rows_at(places)] = WORST
            theirs = {it.place for it in self._store.find([Numbered(places, within=voices)])[0]}
            passed |= dict.fromkeys(filter(theirs.__contains__, places))
            if len(passed) >= limit or len(places) < wanted:
                break
        return list(passed)[:limit]

    def _ranked(self, losses: Bytes, limit: int, most_alike: int) -> list[Place]:
        """The best, with at most so many of any one loss."""
        for bound in (WORST * 3 // 4, HOPELESS):  # the many passages between these are seldom needed
            rows = np.flatnonzero(losses < bound)
            counts = np.bincount(losses[rows], minlength=bound)
            if (last := np.searchsorted(np.cumsum(np.minimum(counts, most_alike)), limit)) < bound:
                break
        rows = rows[losses[rows] <= last]
        rows = rows[np.lexsort((self._held.lots(rows), losses[rows]))]
        among_alike = np.arange(len(rows)) - (np.cumsum(counts) - counts)[losses[rows]]
        return self._held.places(rows[among_alike < most_alike][:limit])
