"""The word index and the phone trigram index of Psutka et al. (2011): prune, then keep the peaks."""

import numpy as np

from wordspot.ingest.merging.joining import followers
from wordspot.ingest.words.posteriors import as_items, summed
from wordspot.speech.lattice import Lattice
from wordspot.speech.postings import Integers, Items

MIN_WORD_POSTERIOR = 0.05
WORD_GAP_MS = 500  # of two arcs of a word that lie less far apart, the higher stays
MIN_PHONE_POSTERIOR = 0.05
MIN_TRIGRAM_SCORE = 0.1
TRIGRAM_GAP_MS = 30  # of equal trigrams that start within this, the highest stays


def word_peaks(lattice: Lattice) -> Items:
    """The word postings of a lattice."""
    words = _likely(lattice, MIN_WORD_POSTERIOR)
    return _peaks(words, words.ends_ms + WORD_GAP_MS)


def trigram_peaks(lattice: Lattice) -> Items:
    """The trigram postings of a phone lattice, each scored by the geometric mean of its phones."""
    phones = _likely(lattice, MIN_PHONE_POSTERIOR)
    phones = phones[np.lexsort((-phones.posteriors, phones.starts_ms))]
    # True posteriors leave room for no more rivals than this. A file's false ones must not cube the work.
    n_likelier = np.arange(len(phones)) - np.searchsorted(phones.starts_ms, phones.starts_ms)
    phones = phones[n_likelier < 1 / MIN_PHONE_POSTERIOR]
    codes, posteriors = phones.labels, phones.posteriors
    left, right = followers(phones.ends_ms, phones.starts_ms)
    differ = codes[left] != codes[right]
    left, right = left[differ], right[differ]
    pair, next_pair = followers(right, left)
    first, second, third = left[pair], right[pair], right[next_pair]
    trigrams = Items.timed(
        codes[first] << 16 | codes[second] << 8 | codes[third],
        phones.starts_ms[first],
        phones.ends_ms[third],
        np.cbrt(posteriors[first] * posteriors[second] * posteriors[third]),
    )
    trigrams = trigrams[trigrams.posteriors >= MIN_TRIGRAM_SCORE]
    return _peaks(trigrams, trigrams.starts_ms + TRIGRAM_GAP_MS + 1)


def _likely(lattice: Lattice, floor: float) -> Items:
    arcs, _ = summed(as_items(lattice))
    return arcs[(arcs.labels != 0) & (arcs.posteriors >= floor)]


def _peaks(items: Items, reaches_ms: Integers) -> Items:
    """Drop the lower of any two items of one label where the later starts before the earlier's reach."""
    order = np.lexsort((items.starts_ms, items.labels))
    items, reaches_ms = items[order], reaches_ms[order]
    kept = np.ones(len(items), bool)
    earlier = np.arange(len(items))
    for distance in range(1, len(items)):
        earlier = earlier[earlier + distance < len(items)]
        later = earlier + distance
        near = (items.labels[earlier] == items.labels[later]) & (items.starts_ms[later] < reaches_ms[earlier])
        earlier, later = earlier[near], later[near]
        if not len(earlier):
            break
        kept[np.where(items.posteriors[later] > items.posteriors[earlier], earlier, later)] = False
    return items[kept]
