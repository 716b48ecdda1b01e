"""The vectorised alignment against trying every alignment."""

from functools import cache

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.packed import pack
from wordspot.language.distances import distances
from wordspot.language.phones import CODES, PHONES
from wordspot.query.methods.align import aligner
from wordspot.query.methods.align.costs import SHORTEST_PAUSE_MS, Confusions, costs_from, unheard_costs
from wordspot.query.methods.align.passage_arrays import CODES_A_SOURCE, PassageArrays
from wordspot.speech.packing import PackedWord, Role
from wordspot.speech.passage import Passage

COSTS = costs_from(Confusions())
sounds = st.lists(st.sampled_from([CODES[it] for it in "aɪpbs"]), min_size=1, max_size=4).map(bytes)
words = st.tuples(sounds, st.sampled_from([0, 0, 300, 900]), st.sampled_from([1.0, 0.5]))
passages = st.lists(words, min_size=1, max_size=4)


def packed(heard):
    made, at_s = [], 0.0
    for sound, pause_ms, posterior in heard:
        made.append(PackedWord("w", at_s, at_s + 0.3, posterior, sound, role=0 if made else int(Role.FIRST)))
        at_s += 0.3 + pause_ms / 1000
    return Passage("tape", 0, pack("1", made))


def brute_force(said, heard):
    """The least cost of an alignment that ends at each phone of one passage."""
    symbols, pauses, edges = [], {}, {0}
    for place, (sound, pause_ms, posterior) in enumerate(heard):
        symbols += [code + CODES_A_SOURCE * (posterior < 0.9) for code in sound]
        edges.add(len(symbols))
        if pause_ms >= SHORTEST_PAUSE_MS and place < len(heard) - 1:
            pauses[len(symbols)] = int(unheard_costs(np.array([pause_ms]))[0])

    @cache
    def rest(i, j, stop, n_extra):
        if i == len(said):
            return 0 if j == stop else np.inf
        ways = [min(COSTS.drop[said[i]], pauses.get(j, np.inf)) + rest(i + 1, j, stop, 0)]
        if j < stop:
            ways.append(COSTS.change[said[i], symbols[j]] + rest(i + 1, j + 1, stop, 0))
            if i and n_extra < 3:
                ways.append(COSTS.extra[symbols[j]] + rest(i, j + 1, stop, n_extra + 1))
        return min(ways)

    return [
        min(
            rest(0, start, stop, 0) + COSTS.edge * ((start not in edges) + (stop not in edges))
            for start in range(stop + 1)
        )
        for stop in range(1, len(symbols) + 1)
    ]


@given(sounds, st.lists(passages, min_size=1, max_size=3))
def test_the_sweep_finds_the_cheapest_alignment_and_never_leaves_a_passage(said, several):
    arrays = PassageArrays([packed(heard) for heard in several])
    cells = aligner.sweep(said, aligner.HeardSymbols.of(arrays, COSTS), COSTS)
    expected = [cost for heard in several for cost in brute_force(said, heard)]
    assert aligner.cost(cells)[arrays.symbols != 0].tolist() == expected


@given(sounds, sounds)
def test_a_trace_spells_both_strings_at_the_least_cost(said, heard):
    def least(said, heard):
        ways = [COSTS.change[said[0], heard[0]] + least(said[1:], heard[1:])] if said and heard else []
        ways += [COSTS.drop[said[0]] + least(said[1:], heard)] if said else []
        ways += [COSTS.extra[heard[0]] + least(said, heard[1:])] if heard else []
        return min(ways, default=0)

    typed, symbols, costs = zip(*aligner.trace(said, heard, COSTS), strict=True)
    assert (bytes(filter(None, typed)), bytes(filter(None, symbols))) == (said, heard)
    assert sum(costs) == least(said, heard)


def test_a_cell_tells_the_phones_covered_and_those_left_to_a_pause():
    first, second = bytes(CODES[it] for it in "pas"), bytes(CODES[it] for it in "mun")
    arrays = PassageArrays([packed([(first, 900, 1.0), (bytes([CODES["k"]]), 0, 1.0)])])
    cell = aligner.sweep(first + second, aligner.HeardSymbols.of(arrays, COSTS), COSTS)[len(first)]
    assert (aligner.length(cell), aligner.n_unheard(cell)) == (3, 3)


@pytest.mark.parametrize(
    ("phone", "near", "far"),
    [("p", "b", "ʒ"), ("m", "n", "k"), ("i", "ɪ", "ɑ"), ("ř", "ʒ", "p"), ("y", "i", "s")],
)
def test_articulation_alone_puts_like_phones_nearer(phone, near, far):
    assert (
        COSTS.change[CODES[phone], CODES[phone]]
        < COSTS.change[CODES[phone], CODES[near]]
        < COSTS.change[CODES[phone], CODES[far]]
    )


def test_distances_are_symmetric_and_the_alphabet_fits_a_source():
    assert np.allclose(distances(), distances().T)
    assert len(PHONES) <= CODES_A_SOURCE


def test_counted_confusions_make_a_change_cheaper():
    counted = Confusions()
    counted.pairs["sure word"].update({"p k": 200, "p p": 200})
    assert costs_from(counted).change[CODES["p"], CODES["k"]] < 0 < COSTS.change[CODES["p"], CODES["k"]]
