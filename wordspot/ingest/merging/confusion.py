"""What Mamou et al. (2007) index: word confusion networks, and the best phone path."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from wordspot.ingest.merging.joining import ranges
from wordspot.ingest.words.posteriors import summed_with_path
from wordspot.speech.lattice import Lattice
from wordspot.speech.postings import NO_ITEMS, Items

MIN_POSTERIOR = 0.005  # of a word in its slot, unless it is the pivot's own


def confusion_network(lattice: Lattice) -> Items:
    """The words of each slot with their ranks there. The best path is the pivot, and its arcs are the slots.

    A word has the times of its likeliest arc in the slot.
    """
    arcs, path = summed_with_path(lattice)
    if not len(path):
        return NO_ITEMS
    slots = _slots(arcs, arcs[path])
    slots[path] = np.arange(len(path))
    _, entries = np.unique(slots << 32 | arcs.labels, return_inverse=True)
    posteriors = np.minimum(np.bincount(entries, arcs.posteriors), 1.0)
    likeliest = _best_of_each(entries, arcs.posteriors)
    kept = posteriors >= MIN_POSTERIOR
    kept[entries[path]] = True
    kept &= arcs.labels[likeliest] != 0
    words, slots = replace(arcs[likeliest], posteriors=posteriors)[kept], slots[likeliest][kept]
    order = np.lexsort((-words.posteriors, slots))
    ranks = np.arange(len(order)) - np.searchsorted(slots[order], slots[order]) + 1
    return replace(words[order], ranks=ranks)


def phone_path(lattice: Lattice) -> Items:
    """The phones of the best path. The method reads only their times."""
    arcs, path = summed_with_path(lattice)
    phones = arcs[path[arcs.labels[path] != 0]]
    return replace(phones, posteriors=np.ones(len(phones)))


def _slots(arcs: Items, pivot: Items) -> NDArray[np.intp]:
    """For each arc, the slot that it overlaps most; or the nearest before it, if it overlaps none."""
    firsts = np.maximum(np.searchsorted(pivot.starts_ms, arcs.starts_ms, "right") - 1, 0)
    afters = np.maximum(np.searchsorted(pivot.starts_ms, arcs.ends_ms), firsts + 1)
    arc, slot = ranges(firsts, afters)
    ends_ms = np.minimum(arcs.ends_ms[arc], pivot.ends_ms[slot])
    overlaps_ms = ends_ms - np.maximum(arcs.starts_ms[arc], pivot.starts_ms[slot])
    return slot[_best_of_each(arc, overlaps_ms.astype(np.float64))]


def _best_of_each(groups: NDArray[np.intp], values: NDArray[np.float64]) -> NDArray[np.intp]:
    """The place of the highest value of each group, in the order of the groups."""
    order = np.lexsort((-values, groups))
    return order[np.unique(groups[order], return_index=True)[1]]
