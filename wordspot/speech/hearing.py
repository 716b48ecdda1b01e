"""What an acoustic model heard: the likely letters of each frame, and their bytes.

A letter's *loss* is the log posterior of its frame's best symbol less its own. Only small losses are kept, and
frames in which nothing but the blank is likely are left out.

Layout: a header, then three parts that are each deflated alone: the steps from frame to frame, a byte of all at
a time; the symbols, as UTF-8; and their levels.
"""

import struct
import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, groupby, pairwise

import numpy as np
from numpy.typing import NDArray

from wordspot.speech.spelling import key

SETTING = "listened"  # true in an index in which any recording may have been heard
HEADER = struct.Struct("<3I")  # the bytes of each part
TICK_S = 0.02
LEAD_S, TAIL_S = 0.4, 1.6  # kept beyond a passage's own span, for the names that cross a cut
MOST_LOSS = 5.75  # nats
LEVELS_A_NAT = 2
BLANK, SPACE = "_", " "
LETTER_GRAM = 3 << 24  # added to the hash of three letters to make a term of the index


@dataclass(frozen=True, eq=False)
class Hearing:
    """Some frames of one channel. Each has one entry or more, the best first."""

    ticks: NDArray[np.int64]  # (frames,) from the start of the recording
    symbols: NDArray[np.uint32]  # (entries,) code points
    levels: NDArray[np.uint8]  # (entries,) 0 for a frame's best; else 1 more than the loss, in `LEVELS_A_NAT`

    @classmethod
    def of(cls, times_s: NDArray[np.float64], scores: NDArray[np.float32], alphabet: str) -> "Hearing":
        """From a model's log posteriors or logits, which are (frames, symbols of the alphabet)."""
        losses = scores.max(axis=1, keepdims=True) - scores
        codes, likely = _code_points(alphabet), losses <= MOST_LOSS
        kept = likely[:, codes != ord(BLANK)].any(axis=1)
        frames, columns = np.nonzero(likely[kept])
        own = losses[kept][frames, columns]
        order = np.lexsort((own, frames))
        levels = (np.rint(own[order] * LEVELS_A_NAT) + 1) * (np.diff(frames, prepend=-1) == 0)
        ticks = np.rint(times_s[kept] / TICK_S).astype(np.int64)
        return cls(ticks, codes[columns[order]], levels.astype(np.uint8))

    @classmethod
    def unpacked(cls, packed: Sequence[bytes]) -> tuple["Hearing", NDArray[np.intp]]:
        """Several end to end, and the first frame of each."""
        steps, texts, levels = [np.zeros((4, 0), np.uint8)], [], []
        for one in packed:
            bounds = pairwise(accumulate(HEADER.unpack_from(one), initial=HEADER.size))
            planes, text, level = (zlib.decompress(one[start:end]) for start, end in bounds)
            steps.append(np.frombuffer(planes, np.uint8).reshape(4, -1))
            texts.append(text)
            levels.append(level)
        counts = np.array([it.shape[1] for it in steps])
        firsts = counts.cumsum()[:-1]
        sums = np.append(0, np.hstack(steps).T.copy().view("<u4").cumsum(dtype=np.int64))
        ticks = sums[1:] - sums[firsts].repeat(counts[1:])
        symbols = _code_points(b"".join(texts).decode())
        return cls(ticks, symbols, np.frombuffer(b"".join(levels), np.uint8)), firsts

    def packed(self) -> bytes:
        """Its bytes."""
        planes = np.diff(self.ticks, prepend=0).astype("<u4").view(np.uint8).reshape(-1, 4).T
        parts = list(map(_deflated, (planes.tobytes(), _text(self.symbols).encode(), self.levels.tobytes())))
        return b"".join([HEADER.pack(*map(len, parts)), *parts])

    @cached_property
    def firsts(self) -> NDArray[np.intp]:
        """(frames + 1,) where each frame's entries begin, and where the last one's end."""
        return np.append(np.flatnonzero(self.levels == 0), len(self.levels))

    @cached_property
    def best(self) -> str:
        """The best symbol of each frame."""
        return _text(self.symbols[self.firsts[:-1]])

    def between(self, start_s: float, end_s: float) -> "Hearing":
        """The frames from one time up to another."""
        start, stop = np.searchsorted(self.ticks, np.array([start_s, end_s]) / TICK_S)
        entries = slice(self.firsts[start], self.firsts[stop])
        return Hearing(self.ticks[start:stop], self.symbols[entries], self.levels[entries])

    def letters(self) -> str:
        """The best path, as `letters_of` has a text."""
        return _each_once(self.best.replace(BLANK, "").replace(SPACE, ""))

    def text(self, start: int = 0, stop: int | None = None) -> str:
        """The best path through some frames, as words."""
        ticks = self.ticks[start:stop].tolist()
        runs = groupby(enumerate(self.best[start:stop]), lambda it: (it[1], ticks[it[0]] - it[0]))
        return " ".join("".join(symbol for (symbol, _), _ in runs).replace(BLANK, "").split())


def letters_of(text: str) -> str:
    """Text as it is compared with what was heard: the letters of its words' keys, and none twice running."""
    return _each_once("".join(filter(is_letter, "".join(map(key, text.split())))))


def is_letter(character: str) -> bool:
    """Whether it can be part of a word, and is said. That holds for the vowel marks of some scripts."""
    return character.isalpha() or (not character.isascii() and key(character) == character)


def letter_grams(letters: str) -> set[int]:
    """The terms of the index for some `letters_of`."""
    codes = _code_points(letters).astype(np.int64)
    return set((((codes[:-2] * 251 + codes[1:-1]) * 251 + codes[2:]) % (1 << 24) + LETTER_GRAM).tolist())


def _each_once(letters: str) -> str:
    return "".join(letter for letter, _ in groupby(letters))


def _code_points(text: str) -> NDArray[np.uint32]:
    return np.frombuffer(text.encode("utf-32-le"), "<u4")


def _text(codes: NDArray[np.uint32]) -> str:
    return codes.tobytes().decode("utf-32-le")


def _deflated(data: bytes) -> bytes:
    """These bytes seldom repeat but in runs, and a search for longer matches only makes them larger."""
    deflater = zlib.compressobj(strategy=zlib.Z_RLE)
    return deflater.compress(data) + deflater.flush()
