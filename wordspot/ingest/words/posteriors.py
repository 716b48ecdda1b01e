"""Posteriors of a lattice's arcs and nodes, and the best path through it."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from wordspot.speech.lattice import Arc, Lattice
from wordspot.speech.postings import Items

TINY = 1e-300  # stands in for a posterior of 0 under a logarithm or a division

# The best path adds this much of its log weight to its log posterior. Where the posteriors follow from the
# weights, that changes nothing. PocketSphinx writes acoustic scores alone, and its posteriors scale them by
# 1/20 where its decoder uses 1/9.5: this gives back the difference.
SHARPENING = 1 / 9.5 - 1 / 20


def with_posteriors(lattice: Lattice) -> Lattice:
    """The lattice with a posterior on each arc: the file's own, or else by forward-backward."""
    if lattice.posteriors is not None:
        return lattice
    last = len(lattice.times_s) - 1
    forward = _log_sums(lattice.sources, lattice.targets, lattice.log_weights, last + 1)
    backward = _log_sums(last - lattice.targets, last - lattice.sources, lattice.log_weights, last + 1)[::-1]
    if not np.isfinite(forward[last]):  # no whole path, so nothing in it was said
        return replace(lattice, posteriors=np.zeros(len(lattice.sources)))
    through = forward[lattice.sources] + lattice.log_weights + backward[lattice.targets]
    return replace(lattice, posteriors=np.exp(np.minimum(through - forward[last], 0)))


def _log_sums(
    sources: NDArray[np.intp], targets: NDArray[np.intp], log_weights: NDArray[np.float64], n_nodes: int
) -> NDArray[np.float64]:
    """For each node, the logarithm of the summed weights of all paths to it from node 0."""
    order = np.argsort(targets, kind="stable")
    sources, log_weights = sources[order], log_weights[order]
    bounds = np.searchsorted(targets[order], np.arange(n_nodes + 1)).tolist()
    sums = np.full(n_nodes, -np.inf)
    sums[0] = 0
    for node in range(1, n_nodes):
        arriving = slice(bounds[node], bounds[node + 1])
        sums[node] = np.logaddexp.reduce(sums[sources[arriving]] + log_weights[arriving])
    return sums


def arc_posteriors(lattice: Lattice) -> NDArray[np.float64]:
    """The posterior of each arc, whether or not the lattice came with them."""
    posteriors = with_posteriors(lattice).posteriors
    return np.zeros(0) if posteriors is None else posteriors


def node_posteriors(lattice: Lattice) -> NDArray[np.float64]:
    """The posterior of each node. Pruning takes from both its sides, so the larger sum is the truer."""
    posteriors, n_nodes = arc_posteriors(lattice), len(lattice.times_s)
    leaving = np.bincount(lattice.sources, posteriors, n_nodes)
    arriving = np.bincount(lattice.targets, posteriors, n_nodes)
    return np.maximum(np.maximum(leaving, arriving), TINY)


def as_items(lattice: Lattice) -> Items:
    """Every arc of a lattice, with its nodes, and its times in whole milliseconds so that they compare."""
    times_ms = np.rint(lattice.times_s * 1000)
    arcs = Items.timed(
        lattice.label_ids, times_ms[lattice.sources], times_ms[lattice.targets], arc_posteriors(lattice)
    )
    return replace(arcs, sources=lattice.sources, targets=lattice.targets)


def summed(arcs: Items) -> tuple[Items, NDArray[np.intp]]:
    """Arcs of equal label and times added, by label and then time; and the place where each arc went."""
    columns = np.stack([arcs.ends_ms, arcs.starts_ms, arcs.labels])
    order = np.lexsort(columns)
    columns = columns[:, order]
    opens = np.ones(len(arcs), bool)
    opens[1:] = (columns[:, 1:] != columns[:, :-1]).any(axis=0)
    places = np.empty(len(arcs), np.intp)
    places[order] = np.cumsum(opens) - 1
    ends_ms, starts_ms, labels = columns[:, opens]
    return Items.timed(
        labels, starts_ms, ends_ms, np.minimum(np.bincount(places, arcs.posteriors), 1)
    ), places


def summed_arcs(lattice: Lattice, floor: float) -> list[Arc]:
    """Arcs of equal label and times added, by start time, without those whose sum is under `floor`."""
    arcs, _ = summed(as_items(lattice))
    return _as_arcs(arcs[arcs.posteriors >= floor].by_time(), lattice.labels)


def best_path(lattice: Lattice) -> list[Arc]:
    """The words or phones of the best path, each with the summed posterior of its label at that place."""
    arcs, path = summed_with_path(lattice)
    spoken = path[arcs.labels[path] != 0]
    return _as_arcs(replace(arcs, posteriors=_support(arcs))[spoken], lattice.labels)


def summed_with_path(lattice: Lattice) -> tuple[Items, NDArray[np.intp]]:
    """A lattice's `summed` arcs, and those that make its best path, even if pruning cut every whole path."""
    lattice = with_posteriors(lattice)
    arcs, places = summed(as_items(lattice))
    path = _likeliest_arcs(lattice)
    return arcs, places[path] if path else _likeliest_row(arcs)


def _support(arcs: Items) -> NDArray[np.float64]:
    """For each arc, the summed posterior of the arcs of its label that cover its midpoint.

    Merely touching it is not enough: the two words of "had had" must not vouch for each other.
    """
    offsets = arcs.labels * (4 * int(np.abs(arcs.ends_ms).max(initial=0)) + 1)  # keeps the labels apart
    starts, ends = offsets + 2 * arcs.starts_ms, offsets + 2 * arcs.ends_ms
    midpoints = (starts + ends) // 2
    by_end = np.argsort(ends)
    begun = np.append(0, np.cumsum(arcs.posteriors))[np.searchsorted(starts, midpoints, "right")]
    over = np.append(0, np.cumsum(arcs.posteriors[by_end]))[np.searchsorted(ends[by_end], midpoints, "right")]
    support: NDArray[np.float64] = np.clip(begun - over, arcs.posteriors, 1.0)
    return support


def _likeliest_arcs(lattice: Lattice) -> list[int]:
    """The arcs of the likeliest whole path, by Viterbi's algorithm. Empty if there is no whole path."""
    chances = arc_posteriors(lattice) / node_posteriors(lattice)[lattice.sources]
    gains = np.log(np.maximum(chances, TINY)) + SHARPENING * lattice.log_weights
    sources, targets, gain_of = lattice.sources.tolist(), lattice.targets.tolist(), gains.tolist()
    n_nodes = len(lattice.times_s)
    best, arrivals = [0.0] + [-np.inf] * (n_nodes - 1), [-1] * n_nodes
    for arc in np.argsort(lattice.sources, kind="stable").tolist():
        score = best[sources[arc]] + gain_of[arc]
        if score > best[targets[arc]]:
            best[targets[arc]], arrivals[targets[arc]] = score, arc
    path, node = [], n_nodes - 1
    while arrivals[node] >= 0:
        path.append(arrivals[node])
        node = sources[path[-1]]
    return path[::-1]


def _likeliest_row(arcs: Items) -> NDArray[np.intp]:
    """The arcs that do not overlap and hold the most posterior over time, whether or not they join."""
    lasting = np.flatnonzero(arcs.ends_ms > arcs.starts_ms)
    order = lasting[np.argsort(arcs.ends_ms[lasting], kind="stable")]
    n_before = np.searchsorted(arcs.ends_ms[order], arcs.starts_ms[order], "right").tolist()
    best = [0.0]
    for earlier, gain in zip(
        n_before, (arcs.posteriors * (arcs.ends_ms - arcs.starts_ms))[order], strict=True
    ):
        best.append(max(best[-1], best[earlier] + gain))
    row, count = [], len(order)
    while count:
        if best[count] > best[count - 1]:
            row.append(count - 1)
            count = n_before[count - 1]
        else:
            count -= 1
    return order[row[::-1]]


def _as_arcs(arcs: Items, labels: tuple[str, ...]) -> list[Arc]:
    columns = (arcs.labels, arcs.starts_ms / 1000, arcs.ends_ms / 1000, arcs.posteriors)
    return [Arc(labels[label], *rest) for label, *rest in zip(*(c.tolist() for c in columns), strict=True)]
