"""Turning one channel's lattices into the postings of its passages."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from wordspot.ingest.merging import confusion, peak, pspl, tmi, whole
from wordspot.ingest.merging.labels import with_phone_codes, with_plain_words
from wordspot.speech.errors import WordspotError
from wordspot.speech.lattice import Lattice
from wordspot.speech.postings import Items, Table, pack

MERGES: tuple[str, ...] = ("none", "peak", *tmi.VARIANTS, "pspl", "confusion")

# Postings reach past both ends of a passage's own span. Two neighbours then see the same rival guesses at
# a word on their border, and agree on which of them has the match.
LEAD_IN_S = 0.5
SHORTEST_TAIL_S = 2.5


def make_postings(
    word_lattices: Sequence[Lattice],
    phone_lattices: Sequence[Lattice],
    spans: Sequence[tuple[float, float, float]],
    merge: str,
    items_per_word: float | None = None,
) -> list[bytes]:
    """The postings of each passage, given its own start, its own end and the end of its tail, in seconds.

    `items_per_word` is the budget of the 2006 mergings: the paper's by default, and `inf` to prune nothing.
    """
    if merge not in MERGES:
        raise WordspotError(f'There is no merging called "{merge}". Choose one of {", ".join(MERGES)}.')
    words = with_plain_words(_in_time_order(word_lattices))
    tables = _phone_tables(with_phone_codes(_in_time_order(phone_lattices)), merge) if phone_lattices else {}
    if words:
        budget = tmi.ITEMS_PER_WORD if items_per_word is None else items_per_word
        tables[Table.WORDS] = _word_items(words, merge, budget)
    if not tables:
        return [b""] * len(spans)
    tables = {table: items.by_time() for table, items in tables.items()}
    return [_passage_postings(tables, words[0].labels if words else ("",), span, merge) for span in spans]


def _in_time_order(lattices: Sequence[Lattice]) -> list[Lattice]:
    return sorted(lattices, key=lambda lattice: float(lattice.times_s[0]))


def _word_items(lattices: Sequence[Lattice], merge: str, items_per_word: float) -> Items:
    if merge == "none":
        return whole.chained(lattices)
    if merge == "peak":
        return Items.joined([peak.word_peaks(lattice) for lattice in lattices])
    if merge == "confusion":
        return Items.joined([confusion.confusion_network(lattice) for lattice in lattices])
    items, on_path = pspl.merged(lattices) if merge == "pspl" else tmi.merged(lattices, merge)
    return tmi.pruned(items, on_path, items_per_word)


def _phone_tables(lattices: Sequence[Lattice], merge: str) -> dict[Table, Items]:
    """What the merging's paper keeps of phone lattices. The 2006 paper keeps nothing."""
    tables = {}
    if merge in ("peak", "none"):
        tables[Table.TRIGRAMS] = Items.joined([peak.trigram_peaks(lattice) for lattice in lattices])
    if merge == "none":
        tables[Table.PHONES] = whole.chained(lattices)
    if merge == "confusion":
        tables[Table.PHONES] = Items.joined([confusion.phone_path(lattice) for lattice in lattices])
    return tables


def _passage_postings(
    tables: dict[Table, Items], vocabulary: Sequence[str], span: tuple[float, float, float], merge: str
) -> bytes:
    own_start_s, own_end_s, tail_end_s = (round(time_s, 3) for time_s in span)
    reach_s = np.array([own_start_s - LEAD_IN_S, max(tail_end_s, own_end_s + SHORTEST_TAIL_S)])
    reach_ms = np.clip(reach_s * 1000, -(2**62), 2**62).astype(np.int64)
    held = {table: items[slice(*items.starts_ms.searchsorted(reach_ms))] for table, items in tables.items()}
    used = np.zeros(1, np.int64)
    if Table.WORDS in held:
        used, labels = np.unique(np.append(0, held[Table.WORDS].labels), return_inverse=True)
        held[Table.WORDS] = replace(held[Table.WORDS], labels=labels[1:])
    if merge == "none" and Table.PHONES in held:
        held[Table.COUNTS] = whole.expected_counts(held[Table.PHONES])
    return pack(merge, (own_start_s, own_end_s), [vocabulary[label] for label in used.tolist()], held)
