"""The cheapest paths by which a model's frames spell some letters.

A path gives each letter a frame, at the letter's loss there. A frame between two of those holds the earlier
letter or the blank; or the space, at a small price, since a model cuts names into words. A letter may be left out.
"""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from wordspot.speech.hearing import BLANK, LEVELS_A_NAT, SPACE, TICK_S, Hearing

UNLISTED = 11 * LEVELS_A_NAT  # the loss of a symbol that was not kept
SPACE_LOSS = 1 * LEVELS_A_NAT
LEFT_OUT = 9 * LEVELS_A_NAT
LONGEST_PAUSE_S = 0.5  # inside a name; a longer one costs `UNLISTED` a second
EDGE_PAUSE_S = 0.2  # a longer one parts two words
WORD_FRAMES = 20  # about as many as a word has
NEVER = 1 << 12  # what it costs to run from one passage into the next
START_BITS = 26  # a cell is its path's loss, and under that the frame in which the path starts

Cells = NDArray[np.int64]


class Frames:
    """The hearings of some passages, end to end."""

    def __init__(self, packed: Sequence[bytes]) -> None:
        self.hearing, self.firsts = Hearing.unpacked(packed)
        self.times_s = self.hearing.ticks * TICK_S
        self._frames = np.cumsum(self.hearing.levels == 0) - 1  # of each entry
        self._losses: dict[str, Cells] = {}

    def __len__(self) -> int:
        return len(self.times_s)

    def losses(self, symbol: str) -> Cells:
        """In each frame."""
        if symbol not in self._losses:
            entries = np.flatnonzero(self.hearing.symbols == ord(symbol))
            losses = self._losses[symbol] = np.full(len(self), UNLISTED)
            losses[self._frames[entries]] = np.maximum(self.hearing.levels[entries], 1) - 1
        return self._losses[symbol]

    @cached_property
    def steps(self) -> Cells:
        """The loss of going on into each frame from the one before."""
        excess_s = np.diff(self.times_s, prepend=0) - LONGEST_PAUSE_S
        steps: Cells = np.rint(excess_s * UNLISTED).clip(0, NEVER).astype(np.int64)
        steps[self.firsts[self.firsts < len(self)]] = NEVER
        return steps

    def whole_words(self, start: int, stop: int) -> tuple[int, int]:
        """Some frames, widened to the nearest space or pause. A model that writes no spaces shows no words."""
        best, first, last = self.hearing.best, start, stop
        if SPACE in best:
            while first > max(0, start - WORD_FRAMES) and best[first] != SPACE and not self.steps[first]:
                first -= 1
            while (
                last < min(len(self), stop + WORD_FRAMES) and best[last - 1] != SPACE and not self.steps[last]
            ):
                last += 1
        return first, last

    def edge_loss(self, frame: int, way: int, letter: str) -> int:
        """The least loss of a space beyond a path's first or last frame, before the next letter. A pause has none."""
        best, spaces, least = self.hearing.best, self.losses(SPACE), UNLISTED
        for at in range(frame + way, frame + way * WORD_FRAMES, way):
            if not 0 <= at < len(self) or abs(self.times_s[at] - self.times_s[at - way]) > EDGE_PAUSE_S:
                return 0
            least = min(least, int(spaces[at]))
            if best[at] not in (BLANK, SPACE, letter):
                break
        return least if SPACE in best else 0

    def paths(self, letters: str) -> tuple[Cells, Cells]:
        """For each frame, the loss and the first frame of the cheapest path that ends in it."""
        idle = np.minimum(self.losses(BLANK), self.losses(SPACE) + SPACE_LOSS) << START_BITS
        steps, starts, left_out = self.steps << START_BITS, np.arange(len(self)), LEFT_OUT << START_BITS
        # Both are of the paths that have spelt the letters so far, and are less the loss of leaving all those out.
        cells = np.full(len(self), NEVER << START_BITS)
        ends, entered = cells.copy(), starts.copy()
        for letter in letters:
            own = self.losses(letter) << START_BITS
            entered[:1] = 0
            np.minimum(starts[1:], cells[:-1] + steps[1:], out=entered[1:])
            entered += own
            entered -= left_out
            np.minimum(ends, entered, out=ends)
            held = np.minimum(own, idle, out=own)
            held += steps
            entered -= held.cumsum(out=held)
            held += np.minimum.accumulate(entered, out=entered)
            np.minimum(cells, held, out=cells)
        ends += len(letters) * left_out
        return ends >> START_BITS, ends & ((1 << START_BITS) - 1)
