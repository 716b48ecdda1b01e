import numpy as np
import pytest

from tests.hearings import hearing_of
from wordspot.speech import postings
from wordspot.speech.hearing import MOST_LOSS, TICK_S, Hearing, letter_grams, letters_of


@pytest.mark.parametrize("seed", range(5))
def test_every_small_loss_comes_back_to_a_quarter_of_a_nat(seed):
    random, alphabet = np.random.default_rng(seed), "_ aж語"
    scores = random.normal(0, 6, (200, len(alphabet))) + np.array([12, 0, 0, 0, 0])
    ticks = random.integers(1, 100_000, 200).cumsum()
    whole = Hearing.of(ticks * TICK_S, scores, alphabet)
    cut_s = (ticks[70] + 0.5) * TICK_S
    parts = [whole.between(0, cut_s), whole.between(0, 0), whole.between(cut_s, np.inf)]
    read, firsts = Hearing.unpacked([it.packed() for it in parts])
    assert firsts.tolist() == [0, len(parts[0].ticks), len(parts[0].ticks)]
    frames = np.repeat(read.ticks, np.diff(read.firsts)).tolist()
    entries = zip(frames, map(chr, read.symbols), read.levels.tolist(), strict=True)
    expected = {
        (tick, symbol): loss
        for tick, row in zip(ticks.tolist(), scores.max(axis=1, keepdims=True) - scores, strict=True)
        for symbol, loss in zip(alphabet, row, strict=True)
        if loss <= MOST_LOSS and row[1:].min() <= MOST_LOSS
    }
    found = {(tick, symbol): max(level - 1, 0) / 2 for tick, symbol, level in entries}
    assert found == pytest.approx(expected, abs=0.25)


def test_the_best_path_reads_as_words():
    hearing = hearing_of([(1, "anna"), (2, "kolb")], 3)
    assert (hearing.text(), hearing.letters()) == ("anna kolb", "anakolb")


@pytest.mark.parametrize(
    ("text", "letters"), [("O'Néill  Lane", "oneilane"), ("Жуков", "жуков"), ("दिल्ली", "दिल्ली")]
)
def test_letters_are_those_of_keys_and_never_double(text, letters):
    assert letters_of(text) == letters


def test_a_hearing_replaces_the_one_before_and_leaves_the_lattices_postings():
    items = postings.Items.timed([1], [0], [500], [1.0])
    lattice = postings.pack("peak", (0, 9), ["", "word"], {postings.Table.WORDS: items})
    first, second = (hearing_of([(1, text)], 3) for text in ("kolb", "marsh"))
    both = postings.with_hearing(postings.with_hearing(lattice, (0, 9), first), (0, 9), second)
    assert both == lattice + second.packed()
    assert postings.spellings(both) == {"word"}
    assert postings.grams(both) == letter_grams("marsh")
    assert postings.spellings(postings.with_hearing(b"", (0, 9), first)) == set()
