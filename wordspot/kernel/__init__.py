"""The compiled loops of a search by sound, which are in `kernel.c`. No other module handles a pointer."""

import ctypes
import os
import platform
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wordspot.kernel import building
from wordspot.speech.errors import WordspotError

LANES, SOUNDS, MOST_ROWS, WORST = 64, 32, 128, 255  # as in kernel.c
ROW = np.dtype([("heard", np.uint8, SOUNDS), ("gap", np.uint8, 16)])
SYMBOLS_A_THREAD = 1_000_000  # fewer are scanned before another thread has woken
MOST_THREADS = 16
QUERIES_KEPT = 4  # a search with operators asks for a term several times

Bytes = NDArray[np.uint8]
Cells = NDArray[np.int32]


class Lanes:
    """Some strings of symbols, laid out for `Scanner`: in groups of like length, each group interleaved."""

    def __init__(self, symbols: Bytes, lengths: NDArray[np.intp], table: Bytes) -> None:
        """Each symbol is replaced by its element of `table`."""
        lengths = np.asarray(lengths, np.intp)
        if lengths.sum() != symbols.nbytes or lengths.min(initial=0) < 0 or table.nbytes != 256:
            raise ValueError("The lengths or the table do not fit the symbols.")
        self.strings = np.argsort(-lengths, kind="stable")  # the string in each lane; the last few have none
        ordered = lengths[self.strings]
        self.heights = ordered[::LANES].astype(np.uint32)
        sizes = ordered[::LANES] * LANES
        firsts, lanes = np.cumsum(sizes) - sizes, np.arange(len(lengths))
        self._groups = np.zeros(sizes.sum(), np.uint8)
        starts, places = (np.cumsum(lengths) - lengths)[self.strings], firsts[lanes // LANES] + lanes % LANES
        _call("interleave", symbols, starts, ordered, places, len(lengths), table, self._groups)
        self.addresses = firsts.astype(np.uintp) + np.uintp(self._groups.ctypes.data)


class Scanner:
    """Aligns queries with every string of some `Lanes`, on all cores."""

    def __init__(self, parts: Sequence[Lanes]) -> None:
        self._parts = tuple(parts)  # the addresses are good only while these live
        self._addresses = np.concatenate([np.zeros(0, np.uintp), *(it.addresses for it in parts)])
        self._heights = np.concatenate([np.zeros(0, np.uint32), *(it.heights for it in parts)])
        self._n_threads = min(_n_cores(), 1 + int(self._heights.sum()) * LANES // SYMBOLS_A_THREAD)
        lanes, first = [np.zeros(0, np.intp)], 0
        for part in parts:
            lanes.append(np.empty(len(part.strings), np.intp))
            lanes[-1][part.strings] = np.arange(first, first + len(part.strings))
            first += len(part.heights) * LANES
        self._lanes = np.concatenate(lanes)  # of each string
        self._lately: dict[bytes, Bytes] = {}  # replaced whole, so threads need no lock

    def losses(self, rows: NDArray[np.void]) -> Bytes:
        """Each string's least loss, up to `WORST`. `kernel.c` says what the rows hold."""
        if (known := self._lately.get(query := rows.tobytes())) is None:
            known = self._scanned(rows)
            known.flags.writeable = False
            self._lately = dict([*self._lately.items(), (query, known)][-QUERIES_KEPT:])
        return known

    def _scanned(self, rows: NDArray[np.void]) -> Bytes:
        if rows.dtype != ROW or not 1 <= len(rows) <= MOST_ROWS:
            raise ValueError(f"A query has 1 to {MOST_ROWS} rows.")
        losses, shared = np.empty(len(self._heights) * LANES, np.uint8), np.zeros(1, np.uintp)
        groups = self._addresses, self._heights, len(self._heights)
        call = "scan", _wide(), *groups, rows, len(rows), losses, shared
        helpers = [_threads(os.getpid()).submit(_call, *call) for _ in range(self._n_threads - 1)]
        _call(*call)
        for helper in helpers:
            if not helper.cancel():  # one that other searches kept waiting has nothing left to do
                helper.result()
        return losses.take(self._lanes)


def sweep(
    symbols: Bytes, opening: Cells, extra: Cells, unheard: Cells, changes: Cells, drops: Cells
) -> Cells:
    """For each symbol, the least cost of an alignment that ends with it.

    The first four have an element a symbol. `changes` is (phones said, 256), and `drops` (phones said,).
    """
    shapes = [it.shape for it in (opening, extra, unheard, changes)]
    if shapes != [symbols.shape] * 3 + [(len(drops), 256)] or symbols.dtype != np.uint8:
        raise ValueError("The costs are not those of the symbols and the phones.")
    extra, unheard, changes, drops = (np.asarray(it, np.int32) for it in (extra, unheard, changes, drops))
    row, cells = opening.astype(np.int32), opening.astype(np.int32)
    _call("sweep", _wide(), symbols, extra, unheard, len(symbols), changes, drops, len(drops), row, cells)
    return cells


def instructions() -> str:
    """The vector instructions that the kernel uses on this machine."""
    is_arm = platform.machine().lower() in ("arm64", "aarch64")
    return ("none", "NEON" if is_arm else "AVX2", "AVX-512")[_wide()]


def _call(name: str, *arguments: int | NDArray[Any]) -> None:
    held = [it if isinstance(it, int) else np.ascontiguousarray(it) for it in arguments]
    getattr(_library(), name)(
        *(ctypes.c_size_t(it) if isinstance(it, int) else ctypes.c_void_p(it.ctypes.data) for it in held)
    )


@cache
def _library() -> ctypes.CDLL:
    path = building.library()
    try:
        if not path.exists():  # in a checkout whose kernel.c has changed since it was installed
            building.build(path)
        return ctypes.CDLL(str(path))
    except OSError as error:
        raise WordspotError(
            f"wordspot's compiled part cannot be loaded ({error}). Install it again."
        ) from error


@cache
def _wide() -> int:
    return int(_library().has_vectors())


def _n_cores() -> int:
    n_cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(n_cores or 1, MOST_THREADS)


@cache
def _threads(process: int) -> ThreadPoolExecutor:
    """By process, since a fork has none of its parent's threads."""
    return ThreadPoolExecutor(MOST_THREADS - 1, "wordspot-scan")
