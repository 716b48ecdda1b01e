"""From a graph as a file lists it to a `Lattice`: sorted, checked, and with silences unlabelled."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from wordspot.ingest.formats.nonspeech import spoken_label
from wordspot.ingest.formats.numeric import MAX_TIME_S
from wordspot.ingest.formats.reader import Source
from wordspot.ingest.formats.repairs import BACKWARDS
from wordspot.speech.lattice import Lattice

MAX_ARCS = 5_000_000  # in one lattice; it has at most as many nodes

Indices = NDArray[np.intp]


@dataclass(frozen=True, slots=True, eq=False)
class Graph:
    """A lattice whose nodes are in any order, so that it must name its first and last."""

    unsorted: Lattice
    start: int
    end: int


def check_size(source: Source, line: int | None, n_items: int) -> None:
    """Refuse a lattice with too many arcs or nodes."""
    if n_items > MAX_ARCS:
        cause = f"the lattice has more than the limit of {MAX_ARCS:,} arcs or nodes"
        raise source.error(line, cause, "Prune it, or decode shorter utterances.")


def number_labels(written: list[str]) -> tuple[Indices, tuple[str, ...]]:
    """The place of each label among the distinct ones, where 0 stands for all that is not speech."""
    labels = {"": 0}
    places = {text: labels.setdefault(spoken_label(text), len(labels)) for text in dict.fromkeys(written)}
    return np.fromiter(map(places.__getitem__, written), np.intp, len(written)), tuple(labels)


def topological_order(source: Source, n_nodes: int, sources: Indices, targets: Indices) -> list[int]:
    """The nodes, each before all that it leads to (Kahn, 1962). A cycle is refused."""
    following: list[list[int]] = [[] for _ in range(n_nodes)]
    for node, target in zip(sources.tolist(), targets.tolist(), strict=True):
        following[node].append(target)
    waiting = np.bincount(targets, minlength=n_nodes).tolist()
    order = [node for node in range(n_nodes) if not waiting[node]]
    for node in order:
        for target in following[node]:
            waiting[target] -= 1
            if not waiting[target]:
                order.append(target)
    if len(order) < n_nodes:
        raise source.error(None, "the lattice has a cycle", "Give a decoder's output, not a grammar.")
    return order


def sorted_lattice(source: Source, graph: Graph) -> tuple[Lattice, dict[str, int]]:
    """The lattice in topological order, with what had to be repaired."""
    lattice = graph.unsorted
    if not (np.abs(lattice.times_s) <= MAX_TIME_S).all():
        raise source.error(None, "a node's time is not a number, or is past the limit of 1,000 hours")
    if not np.isfinite(lattice.log_weights).all():
        raise source.error(None, "a score or a scale of the lattice is not a finite number")
    order = _order(source, graph)
    places = np.empty_like(order)
    places[order] = np.arange(len(order))
    sources, targets = places[lattice.sources], places[lattice.targets]
    if (sources >= targets).any():
        raise source.error(None, "an arc leads into the lattice's start, or out of its end")
    stated_s = lattice.times_s[order]
    times_s = _rising(np.maximum(stated_s, 0), sources, targets)
    n_mended = int((times_s != stated_s).sum())
    lattice = replace(lattice, times_s=times_s, sources=sources, targets=targets)
    return lattice, {BACKWARDS: n_mended} if n_mended else {}


def _order(source: Source, graph: Graph) -> Indices:
    """Time order is topological in nearly every lattice, and far quicker to find."""
    lattice = graph.unsorted
    ranks = lattice.times_s.copy()
    before, after = ranks[lattice.sources], ranks[lattice.targets]
    if not ((before < after) | (before == after) & (lattice.sources < lattice.targets)).all():
        ranks[topological_order(source, len(ranks), lattice.sources, lattice.targets)] = np.arange(len(ranks))
    ranks[graph.start], ranks[graph.end] = -np.inf, np.inf
    return np.argsort(ranks, kind="stable")


def _rising(times_s: NDArray[np.float64], sources: Indices, targets: Indices) -> NDArray[np.float64]:
    if (times_s[sources] <= times_s[targets]).all():
        return times_s
    times = times_s.tolist()
    for node, target in sorted(zip(sources.tolist(), targets.tolist(), strict=True)):
        times[target] = max(times[target], times[node])
    return np.array(times)
