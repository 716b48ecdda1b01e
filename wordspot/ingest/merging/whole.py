"""What Yu et al. (2005) index: whole lattices, and the expected counts of their M-grams."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from wordspot.ingest.merging.joining import followers
from wordspot.ingest.words.posteriors import as_items
from wordspot.speech.lattice import Lattice
from wordspot.speech.postings import LONGEST_COUNTED_GRAM, Integers, Items, onward_chances

MIN_COUNT = 1e-3  # a rarer M-gram is left for the search to estimate by backing off
FAINTEST_PATH = (
    1e-3  # of that floor: a fainter path is not followed, which bounds the work on a dense lattice
)

# Paths so far, each with the number that its phones make, the node that it has reached, and its posterior.
Paths = tuple[Integers, Integers, NDArray[np.float64]]


def chained(lattices: Sequence[Lattice]) -> Items:
    """The arcs of a channel's lattices as one graph, with silence from each utterance to the next."""
    parts, first_node, last_end_ms = [], 0, None
    for lattice in lattices:
        arcs = as_items(lattice)
        start_ms, end_ms = np.rint(lattice.times_s[[0, -1]] * 1000)
        if last_end_ms is not None and last_end_ms <= start_ms:
            pause = Items.timed([0], [last_end_ms], [start_ms], [1.0])
            parts.append(replace(pause, sources=np.array([first_node - 1]), targets=np.array([first_node])))
        parts.append(replace(arcs, sources=arcs.sources + first_node, targets=arcs.targets + first_node))
        first_node, last_end_ms = first_node + len(lattice.times_s), end_ms
    return Items.joined(parts)


def expected_counts(phones: Items, floor: float = MIN_COUNT) -> Items:
    """The expected count of each M-gram of a phone lattice: the sum of its phrase posteriors."""
    phones = phones[np.argsort(phones.sources, kind="stable")]
    onward = replace(phones, posteriors=onward_chances(phones))
    sounds, silences = onward[onward.labels != 0], onward[onward.labels == 0]
    first = phones[phones.labels != 0]
    lengths = [_merged([(first.labels, first.targets, first.posteriors)])]
    for _ in range(LONGEST_COUNTED_GRAM - 1):
        paused = [lengths[-1]]
        while len(paused[-1][0]):
            paused.append(_extended(paused[-1], silences, shift=0))
        grams, nodes, posteriors = _merged(paused)
        likely = posteriors >= floor * FAINTEST_PATH
        lengths.append(_extended((grams[likely], nodes[likely], posteriors[likely]), sounds, shift=8))
    grams, _, counts = _merged([(gram, np.zeros_like(node), mass) for gram, node, mass in lengths])
    zeros = np.zeros(len(grams))
    return Items.timed(grams, zeros, zeros, counts)[counts >= floor]


def _extended(paths: Paths, arcs: Items, shift: int) -> Paths:
    grams, nodes, posteriors = paths
    path, arc = followers(nodes, arcs.sources)
    longer = grams[path] << shift | arcs.labels[arc]
    return _merged([(longer, arcs.targets[arc], posteriors[path] * arcs.posteriors[arc])])


def _merged(parts: Sequence[Paths]) -> Paths:
    """Add up the paths that spell the same and end at the same node."""
    grams, nodes, posteriors = map(np.concatenate, zip(*parts, strict=True))
    keys, places = np.unique(grams << 32 | nodes, return_inverse=True)
    return keys >> 32, keys & 0xFFFFFFFF, np.bincount(places, posteriors).astype(np.float64)
