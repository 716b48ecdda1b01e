"""All of a recording's phones in one value, which a search by sound reads in place of its passages.

Layout: the number of passages and each one's number of symbols, as 32-bit numbers; then a byte a symbol.
A symbol is a phone's code plus 64 times its `Gap`. Code 0 stands before each run of words.
"""

from collections.abc import Sequence
from enum import IntEnum
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wordspot.speech.packing import HEADER, WORD, Role, phones_of
from wordspot.speech.passage import Passage

COUNT = np.dtype("<u4")
GAP_SHIFT = 6
PAUSES_MS = (200, 450)  # from which a pause is short, and long
RUN_ENDS_MS = 3000


class Gap(IntEnum):
    """What follows a phone."""

    NONE = 0
    WORD_END = 1
    SHORT_PAUSE = 2
    LONG_PAUSE = 3


class Phones(NamedTuple):
    """The phones of some recordings."""

    counts: NDArray[np.intp]  # (recordings,): of passages
    lengths: NDArray[np.intp]  # (passages,)
    symbols: NDArray[np.uint8]


def pack_phones(passages: Sequence[Passage]) -> bytes:
    """Those of one recording's passages, given in order. A phone lattice is left out, as it gives no hit."""
    headers = np.array([HEADER.unpack_from(it.packed) for it in passages], np.int64).reshape(-1, 4)
    ticks_ms, n_words = headers[:, 1], headers[:, 2]
    stops = (HEADER.size + n_words * WORD.itemsize).tolist()
    records = (it.packed[HEADER.size : stop] for it, stop in zip(passages, stops, strict=True))
    words = np.frombuffer(b"".join(records), WORD)
    codes = np.frombuffer(b"".join(phones_of(it.packed) for it in passages), np.uint8)
    numbers = np.repeat(np.array([it.number for it in passages], np.intp), n_words)
    opens = (words["flags"] & int(Role.FIRST) > 0) | (np.diff(numbers, prepend=-1) > 0)
    silences = words["start"].astype(np.int64) - np.roll(words["end"], 1)
    before_ms = silences * np.repeat(ticks_ms, n_words) * ~opens
    opens |= before_ms > RUN_ENDS_MS

    kept = words["flags"] & int(Role.PHONE) == 0
    widths = (words["n_phones"].astype(np.intp) + opens) * kept
    ends, opens = np.cumsum(widths), opens & kept
    symbols, spoken = np.zeros(widths.sum(), np.uint8), np.ones(widths.sum(), np.bool_)
    spoken[(ends - widths)[opens]] = False
    symbols[spoken] = codes[np.repeat(kept, words["n_phones"])]
    gaps, paused = np.zeros_like(symbols), Gap.WORD_END + np.searchsorted(PAUSES_MS, before_ms, "right")
    gaps[(ends - widths)[opens]] = paused[opens]
    np.maximum.at(gaps, ends[kept] - 1, np.roll(paused, -1)[kept].astype(np.uint8))
    lengths = np.bincount(numbers, widths)
    counts: NDArray[np.uint32] = np.append(len(lengths), lengths).astype(COUNT)
    symbols |= gaps << GAP_SHIFT
    return counts.tobytes() + symbols.tobytes()


def unpack_phones(packed: Sequence[bytes]) -> Phones:
    """Those of some recordings, one after another. Raises `ValueError` if one is damaged."""
    counts = np.frombuffer(b"".join([it[: COUNT.itemsize] for it in packed]), COUNT).astype(np.intp)
    cuts = list(zip(packed, ((1 + counts) * COUNT.itemsize).tolist(), strict=True))
    lengths = np.frombuffer(b"".join([it[COUNT.itemsize : cut] for it, cut in cuts]), COUNT).astype(np.intp)
    symbols = np.frombuffer(b"".join([memoryview(it)[cut:] for it, cut in cuts]), np.uint8)
    if len(lengths) != counts.sum() or len(symbols) != lengths.sum():
        raise ValueError("a recording's phones are cut short")
    return Phones(counts, lengths, symbols)
