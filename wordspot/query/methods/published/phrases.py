"""The posterior of a string of labels, summed over all the runs of items that spell it."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from heapq import heappop, heappush
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wordspot.query.match import loosest
from wordspot.query.methods.published.passage_view import PassageView
from wordspot.query.methods.published.spots import MAX_PAUSE_MS, Spot
from wordspot.query.terms.term import Term
from wordspot.speech.postings import Items
from wordspot.speech.spelling import key


class Run(NamedTuple):
    """Items that follow one another, as far as they matter to what may follow."""

    labels: tuple[int, ...]
    start_ms: int
    end_ms: int
    boundary: int  # the target of the last


class Step(NamedTuple):
    """An item, as a way on from its source."""

    source: int
    target: int
    label: int
    start_ms: int
    end_ms: int
    chance: float


class Graph:
    """Items that join where the target of one is within `tolerance` of the source of the next.

    A run's posterior is that of its first item times the `chances` of the others, pauses included. In a
    lattice, an arc's chance is its posterior over its source's; where nodes are merged, just its posterior.
    """

    def __init__(self, items: Items, chances: NDArray[np.float64], tolerance: int = 0) -> None:
        self._items, self._chances, self._tolerance = items, chances, tolerance
        self._steps: dict[tuple[int, ...], list[Step]] = {}

    def runs(self, phrase: Sequence[Collection[int]]) -> dict[Run, float]:
        """The posterior of each run that has one of the given labels at each place."""
        runs: dict[Run, float] = defaultdict(float)
        for first in self._labelled(phrase[0], self._items.posteriors):
            runs[Run((first.label,), first.start_ms, first.end_ms, first.target)] += first.chance
        for labels in phrase[1:]:
            shorter, runs = runs, defaultdict(float)
            for run, posterior in shorter.items():
                for step, chance in self._onward(run, tuple(labels)):
                    longer = Run((*run.labels, step.label), run.start_ms, step.end_ms, step.target)
                    runs[longer] += posterior * chance
        return runs

    def _onward(self, run: Run, labels: tuple[int, ...]) -> Iterator[tuple[Step, float]]:
        """The items with these labels that follow a run, at once or after a pause, and the chance of each."""
        latest_ms = run.end_ms + MAX_PAUSE_MS
        reached, waiting = {run.boundary: 1.0}, [run.boundary]
        while waiting:
            boundary = heappop(waiting)  # the earliest, which nothing else can still lead to
            for step in self._leaving(boundary, labels):
                # Merging can leave an item that starts where it ends, which must not follow itself.
                moves_on = step.target > boundary or (
                    step.target == boundary and step.label != run.labels[-1]
                )
                if moves_on and step.start_ms <= latest_ms:
                    yield step, reached[boundary] * step.chance
            for pause in self._leaving(boundary, (0,)):
                if pause.target > boundary and pause.end_ms <= latest_ms:
                    if pause.target not in reached:
                        heappush(waiting, pause.target)
                    reached[pause.target] = reached.get(pause.target, 0.0) + reached[boundary] * pause.chance

    def _leaving(self, boundary: int, labels: tuple[int, ...]) -> list[Step]:
        if labels not in self._steps:
            self._steps[labels] = sorted(self._labelled(labels, self._chances))
        steps = self._steps[labels]
        first = bisect_left(steps, (boundary - self._tolerance,))
        return steps[first : bisect_right(steps, (boundary + self._tolerance + 1,), first)]

    def _labelled(self, labels: Collection[int], chances: NDArray[np.float64]) -> Iterator[Step]:
        items = self._items
        columns = (items.sources, items.targets, items.labels, items.starts_ms, items.ends_ms, chances)
        for label in labels:
            chosen = np.flatnonzero(items.labels == label)
            yield from map(Step, *(column[chosen].tolist() for column in columns))


def spelt_spots(term: Term, heard: PassageView, words: Graph) -> list[Spot]:
    """Each run of a passage's words that spells a reading of the term, with its posterior."""
    spots: dict[Run, Spot] = {}  # two readings may admit the same run, which must count once
    for reading in heard.spelt_readings(term):
        phrase = [heard.labels(word) for word in reading]
        for run, posterior in words.runs(phrase).items():
            texts = tuple(heard.vocabulary[label] for label in run.labels)
            kind = loosest(word.spellings[key(text)] for word, text in zip(reading, texts, strict=True))
            spots.setdefault(run, Spot(run.start_ms, run.end_ms, min(posterior, 1.0), kind, texts))
    return list(spots.values())
