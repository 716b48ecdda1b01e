"""Position-specific posterior lattices, which Zhou et al. (2006) compare their merging with.

An item is one word at one position of the path, counted in words from the start of the utterance.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from wordspot.ingest.merging.tmi import Flags
from wordspot.ingest.words.posteriors import as_items, summed_with_path
from wordspot.speech.lattice import Lattice
from wordspot.speech.postings import Items

MIN_SHARE = 1e-5  # less than this of an arc's posterior at one position is not followed up


def merged(lattices: Sequence[Lattice]) -> tuple[Items, Flags]:
    """The items of a channel, and which of them hold the best path."""
    parts, flags, first_position = [], [np.zeros(0, bool)], 0
    for lattice in lattices:
        items, on_path = _utterance_items(lattice)
        parts.append(
            replace(items, sources=items.sources + first_position, targets=items.targets + first_position)
        )
        flags.append(on_path)
        first_position += int(items.targets.max(initial=0)) + 1
    return Items.joined(parts), np.concatenate(flags)


def _utterance_items(lattice: Lattice) -> tuple[Items, Flags]:
    """Each item takes the times of the arc that gave it most, or those of the best path."""
    posteriors: dict[tuple[int, int], float] = defaultdict(float)
    strongest: dict[tuple[int, int], tuple[float, int, int]] = {}
    for position, word, start_ms, end_ms, share in _shares(as_items(lattice)):
        posteriors[position, word] += share
        if share > strongest.get((position, word), (0.0,))[0]:
            strongest[position, word] = (share, start_ms, end_ms)
    arcs, path = summed_with_path(lattice)
    best = arcs[path[arcs.labels[path] != 0]]
    for position, word in enumerate(best.labels.tolist()):
        posteriors[position, word] = max(posteriors[position, word], MIN_SHARE)
        strongest[position, word] = (np.inf, best.starts_ms[position], best.ends_ms[position])
    positions, words = np.array(list(posteriors), np.int64).reshape(-1, 2).T
    shares, starts_ms, ends_ms = np.array([strongest[place] for place in posteriors]).reshape(-1, 3).T
    items = Items.timed(words, starts_ms, ends_ms, np.minimum(list(posteriors.values()), 1.0))
    return replace(items, sources=positions, targets=positions + 1), np.isinf(shares)


def _shares(arcs: Items) -> Iterator[tuple[int, int, int, int, float]]:
    """Split each word arc's posterior by how many words came before: (position, word, start, end, share)."""
    arcs = arcs[np.argsort(arcs.sources, kind="stable")]
    arrived: dict[int, dict[int, float]] = defaultdict(lambda: defaultdict(float))  # by node, then position
    arrived[0][0] = 1.0
    columns = (arcs.sources, arcs.targets, arcs.labels, arcs.starts_ms, arcs.ends_ms, arcs.posteriors)
    for source, target, word, start_ms, end_ms, posterior in zip(*(c.tolist() for c in columns), strict=True):
        total = sum(arrived[source].values())
        for position, mass in arrived[source].items():
            share = posterior * mass / total
            if share >= MIN_SHARE:
                arrived[target][position + bool(word)] += share
                if word:
                    yield position, word, start_ms, end_ms, share
