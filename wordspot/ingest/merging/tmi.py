"""Time-based merging for indexing, of Zhou et al. (2006).

Each variant only moves the arcs' times. Arcs that then have the same word, start and end are added.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from wordspot.ingest.words.posteriors import summed, summed_with_path
from wordspot.speech.lattice import Lattice
from wordspot.speech.postings import ARC_TOLERANCE_MS, Integers, Items

QUANTUM_MS = 250  # timequant rounds times to this
GROUP_SPAN_MS = 250  # a group of `node` spans less than this
MIN_LOOPLESS_POSTERIOR = 0.05  # `node` never lets a word above this start and end in one group
ITEMS_PER_WORD = 5.0  # the budget, by the words of the best path

Flags = NDArray[np.bool_]


def _base(arcs: Items, on_path: Flags) -> Items:
    return arcs


def _arc(arcs: Items, on_path: Flags) -> Items:
    """Move each arc to the best of its word that has both ends near its own, and has not itself moved."""
    labels, starts, ends = arcs.labels.tolist(), arcs.starts_ms.tolist(), arcs.ends_ms.tolist()
    leaders = list(range(len(arcs)))
    nearby: dict[tuple[int, int], list[int]] = {}  # leaders, best first, by word and stretch of time
    for arc in np.argsort(-arcs.posteriors, kind="stable").tolist():
        stretch = starts[arc] // ARC_TOLERANCE_MS
        for leader in nearby.get((labels[arc], stretch), ()):
            if max(abs(starts[leader] - starts[arc]), abs(ends[leader] - ends[arc])) <= ARC_TOLERANCE_MS:
                leaders[arc] = leader
                break
        else:
            for reached in (stretch - 1, stretch, stretch + 1):
                nearby.setdefault((labels[arc], reached), []).append(arc)
    return replace(arcs, starts_ms=arcs.starts_ms[leaders], ends_ms=arcs.ends_ms[leaders])


def _timequant(arcs: Items, on_path: Flags) -> Items:
    def rounded(times_ms: Integers) -> Integers:
        return (times_ms + QUANTUM_MS // 2) // QUANTUM_MS * QUANTUM_MS

    return replace(arcs, starts_ms=rounded(arcs.starts_ms), ends_ms=rounded(arcs.ends_ms))


def _node(arcs: Items, on_path: Flags) -> Items:
    """Group the time points, and move each to the point of its group where most posterior meets."""
    times_ms, points = np.unique(np.append(arcs.starts_ms, arcs.ends_ms), return_inverse=True)
    starts, ends = points.reshape(2, -1)
    loopless = (arcs.labels != 0) & (on_path | (arcs.posteriors > MIN_LOOPLESS_POSTERIOR)) & (starts < ends)
    firsts = fewest_groups(times_ms, zip(starts[loopless].tolist(), ends[loopless].tolist(), strict=True))
    weights = np.bincount(points, np.tile(arcs.posteriors, 2))
    for first, after in pairwise([*firsts, len(times_ms)]):
        times_ms[first:after] = times_ms[first + weights[first:after].argmax()]
    return replace(arcs, starts_ms=times_ms[starts], ends_ms=times_ms[ends])


def fewest_groups(times_ms: Integers, apart: Iterable[tuple[int, int]]) -> list[int]:
    """The first point of each group, for sorted times and pairs of points that may not share a group.

    Of the groupings with fewest groups, this is the one whose cuts fall in the widest gaps.
    """
    earliest = np.searchsorted(times_ms, times_ms - GROUP_SPAN_MS, "right")
    for start, end in apart:
        earliest[end] = max(earliest[end], start + 1)
    gaps_ms = np.diff(times_ms, append=times_ms[-1:]).tolist()
    costs, firsts = [(0, 0)], [0]  # for the points before each: (groups, −gaps cut), and the last group
    for last, first_allowed in enumerate(np.maximum.accumulate(earliest).tolist()):
        first = min(range(first_allowed, last + 1), key=costs.__getitem__)
        costs.append((costs[first][0] + 1, costs[first][1] - gaps_ms[last]))
        firsts.append(first)
    chosen = [len(times_ms)]
    while chosen[-1]:
        chosen.append(firsts[chosen[-1]])
    return chosen[:0:-1]


VARIANTS: dict[str, Callable[[Items, Flags], Items]] = {
    "base": _base,
    "arc": _arc,
    "timequant": _timequant,
    "node": _node,
}


def merged(lattices: Sequence[Lattice], variant: str) -> tuple[Items, Flags]:
    """The items of a channel, and which of them hold the best path. A pause is an item too."""
    arcs, on_path = _channel_arcs(lattices)
    items, places = summed(VARIANTS[variant](arcs, on_path))
    on_path = np.bincount(places, on_path, len(items)) > 0
    longest_idle_ms = ARC_TOLERANCE_MS if variant == "arc" else 0  # words join across such a pause anyway
    needed = (items.labels != 0) | (items.ends_ms - items.starts_ms > longest_idle_ms)
    return items[needed], on_path[needed]


def pruned(items: Items, on_path: Flags, items_per_word: float) -> Items:
    """The best path, and as many of the likeliest other items as the budget has room for."""
    budget = items_per_word * int(np.count_nonzero(on_path & (items.labels != 0)))
    order = np.lexsort((-items.posteriors, ~on_path))
    over_budget = np.arange(1, len(items) + 1) > budget
    return items[order[on_path[order] | ~over_budget]]


def _channel_arcs(lattices: Sequence[Lattice]) -> tuple[Items, Flags]:
    ends_and_starts_ms = [np.rint([a.times_s[-1] * 1000, b.times_s[0] * 1000]) for a, b in pairwise(lattices)]
    parts = [Items.timed([0], [end], [start], [1.0]) for end, start in ends_and_starts_ms if end < start]
    flags = [np.ones(len(parts), bool)]
    for lattice in lattices:
        arcs, path = summed_with_path(lattice)
        parts.append(arcs)
        flags.append(np.bincount(path, minlength=len(arcs)) > 0)
    return Items.joined(parts), np.concatenate(flags)
