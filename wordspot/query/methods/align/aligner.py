"""Finding a string of phones anywhere in another, by weighted edit distance."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from wordspot import kernel
from wordspot.query.methods.align.costs import NEVER, SHORTEST_PAUSE_MS, Costs, unheard_costs
from wordspot.query.methods.align.passage_arrays import PassageArrays

MOST_PHONES = 60  # of a query; the rest are not aligned

# A cell holds an alignment's cost; below that, the phones that it left to pauses; then the symbols it covers.
_COST, _UNHEARD = 14, 8


@dataclass(frozen=True, slots=True, eq=False)
class HeardSymbols:
    """Heard symbols, with what each costs on its own."""

    symbols: NDArray[np.uint8]
    opening: NDArray[np.int32]  # for an alignment that starts after each symbol
    closing: NDArray[np.int32]  # for one that ends with it
    extra: NDArray[np.int32]  # for skipping it
    unheard: NDArray[np.int32]  # for a phone said in the pause after it

    @classmethod
    def of(cls, arrays: PassageArrays, costs: Costs) -> "HeardSymbols":
        """The symbols of some passages."""
        symbols, word_ends = arrays.symbols, arrays.phone_stops - 1
        opening = np.full(len(symbols), costs.edge << _COST, np.int32)
        opening[word_ends] = 0
        breaks = arrays.phone_starts[arrays.opens] - 1
        opening[breaks] = 0
        closing = opening.copy()
        closing[breaks] = NEVER << _COST
        unheard = np.full(len(symbols), NEVER << _COST, np.int32)
        paused = np.flatnonzero(arrays.pauses_ms >= SHORTEST_PAUSE_MS)
        in_pause = (unheard_costs(arrays.pauses_ms[paused]) << _COST) + (1 << _UNHEARD)
        unheard[arrays.phone_starts[paused + 1] - 1] = unheard[word_ends[paused]] = in_pause
        return cls(symbols, opening, closing, ((costs.extra << _COST) + 1).take(symbols), unheard)


def sweep(said: bytes, heard: HeardSymbols, costs: Costs) -> NDArray[np.int32]:
    """For each heard symbol, the best alignment of `said` that ends there, as a cell for the functions below.

    It has at most three extra phones in a row.
    """
    changes, drops = (costs.change[list(said)] << _COST) + 1, costs.drop[list(said)] << _COST
    cells = kernel.sweep(heard.symbols, heard.opening, heard.extra, heard.unheard, changes, drops)
    cells += heard.closing
    return cells


def cost(cells: NDArray[np.int32]) -> NDArray[np.int32]:
    """The cost of the alignments in some cells."""
    return cells >> _COST


def n_unheard(cells: NDArray[np.int32]) -> NDArray[np.int32]:
    """How many phones they take to have been said in a pause."""
    return (cells & (1 << _COST) - 1) >> _UNHEARD


def length(cells: NDArray[np.int32]) -> NDArray[np.int32]:
    """How many heard symbols they cover."""
    return cells & (1 << _UNHEARD) - 1


def trace(said: bytes, heard: bytes, costs: Costs) -> list[tuple[int, int, int]]:
    """The cheapest alignment of two whole strings, as (phone said, symbol heard, cost), with 0 for neither."""
    change, extra = costs.change[list(said)][:, list(heard)].tolist(), costs.extra[list(heard)].tolist()
    drop = costs.drop[list(said)].tolist()
    table: dict[tuple[int, int], tuple[int, int, int]] = {
        (0, 0): (0, 0, 0)
    }  # total, and the step that led there
    for i in range(len(said) + 1):
        for j in range(not i, len(heard) + 1):
            steps = [(table[i - 1, j - 1][0] + change[i - 1][j - 1], 1, 1)] if i and j else []
            steps += [(table[i - 1, j][0] + drop[i - 1], 1, 0)] if i else []
            steps += [(table[i, j - 1][0] + extra[j - 1], 0, 1)] if j else []
            table[i, j] = min(steps)
    pairs, i, j = [], len(said), len(heard)
    while i or j:
        total, back_i, back_j = table[i, j]
        step = total - table[i - back_i, j - back_j][0]
        pairs.append((said[i - 1] if back_i else 0, heard[j - 1] if back_j else 0, step))
        i, j = i - back_i, j - back_j
    return pairs[::-1]
