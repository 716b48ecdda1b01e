"""The coarse alignment of every phone, against the exact one."""

from dataclasses import replace

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from tests.query.methods.align.test_aligner import packed
from wordspot.kernel import SOUNDS, Lanes, Scanner
from wordspot.language.phones import CODES, PHONES
from wordspot.query.methods.align import aligner, scanning
from wordspot.query.methods.align.costs import UNIT, Confusions, costs_from
from wordspot.query.methods.align.passage_arrays import PassageArrays
from wordspot.store.phones import pack_phones, unpack_phones

COSTS = replace(costs_from(Confusions()), edge=round(scanning.EDGE * UNIT))
# No other phone counts as one of these, so only the rounding differs.
sounds = st.lists(st.sampled_from([CODES[it] for it in "ɪæbsm"]), min_size=1, max_size=4).map(bytes)
passages = st.lists(
    st.tuples(sounds, st.sampled_from([0, 0, 300, 700]), st.just(0.5)), min_size=1, max_size=4
)


def gain(pronunciations, heard):
    _, lengths, symbols = unpack_phones([pack_phones([packed(heard)])])
    probe = scanning.Probe(pronunciations, COSTS)
    (loss,) = Scanner([Lanes(symbols, lengths, scanning.sound_table())]).losses(probe.rows)
    return probe.perfect - probe.step * loss


def exact_gain(said, heard):
    cells = aligner.sweep(said, aligner.HeardSymbols.of(PassageArrays([packed(heard)]), COSTS), COSTS)
    return max(0, -aligner.cost(cells).min() / UNIT)


def test_every_sound_is_used_and_only_a_break_is_sound_0():
    used = scanning.sound_table()[: len(PHONES)]
    assert (set(used.tolist()), np.flatnonzero(used == 0).tolist()) == (set(range(SOUNDS)), [0])


@given(sounds, passages)
def test_a_scan_gives_the_gain_of_the_exact_alignment(said, heard):
    assert abs(gain([said], heard) - exact_gain(said, heard)) < 0.2


@given(st.lists(sounds, min_size=2, max_size=2), sounds)
def test_each_pronunciation_is_found_at_a_small_price_for_each_difference(middles, around):
    first, other = (around + middle + around for middle in middles)
    price = max(map(len, middles)) * scanning.OTHER_PRONUNCIATION
    assert gain([first, other], [(other, 0, 0.5)]) > exact_gain(other, [(other, 0, 0.5)]) - price - 1
    assert gain([first, other], [(first, 0, 0.5)]) > exact_gain(first, [(first, 0, 0.5)]) - 1
