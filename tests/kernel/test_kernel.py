"""The compiled loops, plain and with vectors, against their definitions."""

import os
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from wordspot import kernel
from wordspot.kernel import building

TABLE = np.random.default_rng(0).permutation(256).astype(np.uint8)
seeds = st.integers(0, 2**32).map(np.random.default_rng)


@pytest.fixture(autouse=True, scope="module", params=[0, 1, 2], ids=["plain", "AVX2 or NEON", "AVX-512"])
def form(request):
    """`test_building` names a build with the sanitizers here."""
    with pytest.MonkeyPatch.context() as patch:
        if other := os.environ.get("WORDSPOT_TEST_KERNEL"):
            patch.setattr(building, "library", lambda: Path(other))
        if request.param > kernel._wide():
            pytest.skip("this processor lacks those instructions")
        patch.setattr(kernel, "_wide", lambda: request.param)
        yield


def random_rows(random, n_rows, most):
    rows = random.integers(0, most, n_rows * kernel.ROW.itemsize, np.uint8).view(kernel.ROW)
    rows["heard"][:, 0] = rows["gap"][0, 0] = kernel.WORST  # so that the padding of a lane is never aligned
    return rows


def lanes(strings):
    return kernel.Lanes(np.frombuffer(b"".join(strings), np.uint8), np.array(list(map(len, strings))), TABLE)


def least_loss(rows, string):
    heard, gap = rows["heard"].tolist(), rows["gap"].tolist()

    @cache
    def loss(row, at):
        """Of the query up to a row, with the string up to and including a symbol."""
        if at < 0:
            return kernel.WORST
        kind, phone = divmod(int(TABLE[string[at]]), kernel.SOUNDS)
        if row == 0:
            return gap[0][kind]
        return min(
            loss(row - 1, at - 1) + heard[row][phone],
            loss(row - 1, at) + gap[row][kind],
            loss(row, at - 1) + heard[0][phone],
        )

    ends = (loss(len(rows) - 1, at) + loss(0, at) for at in range(len(string)))
    return min([kernel.WORST, *ends])


@given(seeds, st.lists(st.integers(0, 80), max_size=3), st.integers(1, 7), st.sampled_from([3, 60, 256]))
def test_a_scan_gives_each_string_its_least_loss(random, sizes, n_rows, most):
    parts = [[random.bytes(random.integers(12)) for _ in range(size)] for size in sizes]
    rows = random_rows(random, n_rows, most)
    found = kernel.Scanner(list(map(lanes, parts))).losses(rows)
    assert found.tolist() == [least_loss(rows, string) for part in parts for string in part]


def test_the_longest_query_is_scanned_and_a_longer_one_refused():
    random = np.random.default_rng(0)
    string, rows = random.bytes(150), random_rows(random, kernel.MOST_ROWS, 3)
    scanner = kernel.Scanner([lanes([string])])
    assert scanner.losses(rows)[0] == least_loss(rows, string) < kernel.WORST
    with pytest.raises(ValueError, match="rows"):
        scanner.losses(random_rows(random, kernel.MOST_ROWS + 1, 3))


def test_threads_that_share_a_scan_and_a_scanner_agree_with_one(monkeypatch):
    random = np.random.default_rng(0)
    parts = [lanes([random.bytes(random.integers(40)) for _ in range(5000)])]
    queries = [random_rows(random, 6, 60) for _ in range(12)]
    expected = [kernel.Scanner(parts).losses(rows).tolist() for rows in queries]
    monkeypatch.setattr(kernel, "SYMBOLS_A_THREAD", 1)
    monkeypatch.setattr(kernel, "_n_cores", lambda: 4)
    with ThreadPoolExecutor(6) as searches:
        assert [it.tolist() for it in searches.map(kernel.Scanner(parts).losses, queries)] == expected


@given(seeds, st.integers(0, 45), st.integers(0, 5))
def test_a_sweep_gives_the_least_cost_at_each_symbol(random, length, n_said):
    symbols = random.integers(0, 256, length, np.uint8)
    opening, extra, unheard = random.integers(0, [[50], [20], [200]], (3, length), np.int32)
    changes, drops = random.integers(-100, 200, (n_said, 256), np.int32), random.integers(0, 200, n_said)

    @cache
    def cost(n, at):
        """Of the first n phones, the last of which was heard as this symbol or dropped after it."""
        if n == 0:
            return opening[at]
        dropped = skipping(n - 1, at) + min(drops[n - 1], unheard[at])
        return min(dropped, skipping(n - 1, at - 1) + changes[n - 1, symbols[at]]) if at else dropped

    def skipping(n, at):
        lasts = range(max(0, at - 3) if n else at, at + 1)
        return min(cost(n, last) + extra[last + 1 : at + 1].sum() for last in lasts)

    found = kernel.sweep(symbols, opening, extra, unheard, changes, drops)
    assert found.tolist() == [cost(n_said, at) for at in range(length)]


def test_arrays_that_do_not_fit_each_other_are_refused():
    three, cells = np.zeros(3, np.uint8), np.zeros(3, np.int32)
    for lengths in ([2, 2], [4, -1]):
        with pytest.raises(ValueError, match="lengths"):
            kernel.Lanes(three, np.array(lengths), TABLE)
    with pytest.raises(ValueError, match="costs"):
        kernel.sweep(three, cells, cells[:2], cells, np.zeros((3, 256), np.int32), cells)
