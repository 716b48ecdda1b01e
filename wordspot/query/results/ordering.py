"""One order for all of a query's matches, and their count.

Most queries are read in full and sorted. One that is too common for that is read until it has shown enough sure
matches. The least of those sets a *ceiling*: a match read later is rated no higher, so it can follow them as it is
read, and the order still holds across the whole archive.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from heapq import nlargest
from itertools import accumulate, chain, takewhile
from math import inf

from wordspot.query.joining.finder import PhraseFinder
from wordspot.query.match import Batches, Match, TakenSpans, best_first, precedence
from wordspot.query.results.judged import run_judged
from wordspot.query.syntax.tree import Node
from wordspot.speech.hit import WEAK_BELOW, Counts
from wordspot.speech.recording import Recording
from wordspot.store.interface import Filter

LEAST_SHOWN = 0.05  # a weaker match by sound is not offered
SAME_HIT = 0.5  # the share of the shorter that two matches have in common, if only one is offered
READ_IN_FULL = 10_000  # passages, or about 45 hours: in an archive up to this size, every query is
N_SURE = 100  # matches
# After so many batches, reading stops if N_SURE matches are this likely. At the last, it stops anyway.
ENOUGH = ((5, 0.75), (20, WEAK_BELOW), (60, 0.0))
ENOUGH_IF_DEEP = ((200, 0.0),)
MOST_HELD = 50_000  # matches under the ceiling; if there are more, the query is read again for the rest
PASSAGES_A_STEP = (
    2000  # of the recordings that are sorted together, where a query is too common to sort whole
)


class Answer:
    """A query's matches, no place twice. It can be gone through once."""

    def __init__(self, finder: PhraseFinder, node: Node) -> None:
        self._finder, self._node = finder, node
        self._found = run_judged(finder, node)
        self._unread: Batches | None = None
        self._ceiling = inf
        self._read = list(_once(best_first(self._sample())))
        likely = list(takewhile(_is_likely, self._read))
        exact = self._unread is None and not finder.remarks.incomplete
        self.counts = Counts(len(likely), len({match.passage.recording for match in likely}), exact)
        self.best = self._read[:N_SURE]

    def matches(self, patient: bool) -> Iterator[Match]:
        """Likely ones, then weak ones, each in the order asked for. Only if `patient` does it never give up."""
        if self._unread and self._ceiling == inf and not patient:
            self._finder.remarks.note(
                "The search stopped early, as its words are very common. Narrow it with a filter.", True
            )
            self._unread = None
        options = self._finder.options
        ordered = _once(self._by_probability()) if options.sort == "probability" else self._by_place()
        return ordered if options.weak else takewhile(_is_likely, ordered)

    def _sample(self) -> list[Match]:
        finder, read, best = self._finder, [], list[float]()
        steps = ENOUGH_IF_DEEP if finder.options.deep else ENOUGH
        for n_batches, batch in enumerate(batches := self._found.matches, 1):
            read += self._shown(batch)
            best = nlargest(N_SURE, best + [match.probability for match in batch])
            sure = best[-1] if len(best) == N_SURE else 0.0
            if finder.totals.n_passages > READ_IN_FULL and any(
                n_batches >= n and sure >= p for n, p in steps
            ):
                if (following := next(batches, None)) is not None:
                    self._unread, self._ceiling = (
                        chain([following], batches),
                        sure if sure >= WEAK_BELOW else inf,
                    )
                break
        return read

    def _shown(self, batch: Iterable[Match]) -> list[Match]:
        floor = LEAST_SHOWN if self._finder.method.calibrated else 0.0
        return [match for match in batch if match.kind != "sound" or match.probability >= floor]

    def _by_probability(self) -> Iterator[Match]:
        leftovers = (
            replace(match, probability=LEAST_SHOWN)
            for batch in self._found.leftovers
            for match in best_first(batch)
        )
        for match in self._read if self._unread is None else self._under_the_ceiling(self._unread):
            if match.probability < LEAST_SHOWN:
                yield from leftovers
            yield match
        yield from leftovers

    def _under_the_ceiling(self, unread: Batches) -> Iterator[Match]:
        yield from takewhile(lambda it: it.probability >= self._ceiling, self._read)
        held, last = [it for it in self._read if it.probability < self._ceiling], None
        while True:
            beyond = None  # the precedence from which matches were dropped
            for match in chain.from_iterable(map(self._shown, unread)):
                if match.probability >= self._ceiling:
                    yield from () if last else (replace(match, probability=self._ceiling),)
                elif (not last or precedence(match) >= last) and (not beyond or precedence(match) < beyond):
                    held.append(match)
                    if len(held) >= 2 * MOST_HELD:
                        held = best_first(held)
                        held, beyond = held[:MOST_HELD], precedence(held[MOST_HELD])
            yield from best_first(held)
            if not beyond:
                return
            held, last, unread = [], beyond, run_judged(self._finder, self._node).matches

    def _by_place(self) -> Iterator[Match]:
        for likely in (True, False):
            for recordings, matches in self._steps(with_leftovers=not likely):
                rank = {recording.id: place for place, recording in enumerate(recordings)}
                chosen = [
                    it for it in _once(matches) if _is_likely(it) == likely and it.passage.recording in rank
                ]
                yield from sorted(chosen, key=lambda it: (rank[it.passage.recording], it.start_s, it.channel))

    def _steps(self, with_leftovers: bool) -> Iterator[tuple[list[Recording], list[Match]]]:
        """Some recordings at a time, in order, with their matches best first."""
        finder = self._finder
        if self._unread is None:
            leftovers = finder.gather(self._found.leftovers) if with_leftovers else []
            matches = self._read + [replace(it, probability=LEAST_SHOWN) for it in leftovers]
            held = finder.store.recordings({match.passage.recording for match in matches})
            yield in_order(held, finder.options.sort), matches
            return
        recordings = in_order(finder.recordings(), finder.options.sort)
        while recordings:
            sizes = accumulate(it.n_passages for it in recordings)
            stop = next((at for at, size in enumerate(sizes, 1) if size >= PASSAGES_A_STEP), len(recordings))
            some, recordings = recordings[:stop], recordings[stop:]
            found = run_judged(finder.narrowed(Filter(recordings=tuple(it.id for it in some))), self._node)
            matches = best_first(self._shown(chain.from_iterable(found.matches)))
            leftovers = list(chain.from_iterable(found.leftovers)) if with_leftovers else []
            yield some, matches + [replace(it, probability=LEAST_SHOWN) for it in leftovers]


def in_order(recordings: Iterable[Recording], sort: str) -> list[Recording]:
    """By id, or for "date" the oldest first and the undated last."""
    return sorted(recordings, key=lambda it: ((it.date or "~") if sort == "date" else "", it.id))


def _is_likely(match: Match) -> bool:
    return match.probability >= WEAK_BELOW


def _once(matches: Iterable[Match]) -> Iterator[Match]:
    taken = TakenSpans(SAME_HIT)
    return (it for it in matches if taken.take(it.track, *(part.span for part in it.parts or (it,))))
