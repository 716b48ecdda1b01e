from pytest import approx

from wordspot.ingest.words.strands import GUESS_FLOOR, MOST_STEPS, strands
from wordspot.speech.lattice import Arc

PATH = [Arc("mrs", 0, 1, 0.9), Arc("hers", 1, 2, 0.6), Arc("felt", 2, 3, 0.6), Arc("hid", 3, 4, 0.9)]


def labels(*others):
    return [
        tuple(" ".join(arc.label for arc in part) for part in (it.before, it.guesses, it.after))
        for it in strands([*PATH, *others], PATH)
    ]


def test_the_best_path_alone_has_no_strands():
    assert labels() == []


def test_a_guess_is_joined_to_the_best_path_on_both_sides():
    assert labels(Arc("hirschfeld", 1, 3, 0.3)) == [("mrs", "hirschfeld", "hid")]


def test_guesses_that_follow_one_another_share_a_strand_across_silence():
    others = Arc("her", 1, 1.4, 0.3), Arc("", 1.4, 1.6, 0.3), Arc("shelf", 1.6, 3, 0.2)
    assert labels(*others) == [("mrs", "her shelf", "hid")]


def test_a_guess_at_the_edge_has_one_neighbour():
    assert labels(Arc("misses", 0, 1, 0.1)) == [("", "misses", "hers")]


def test_a_best_path_word_with_other_times_is_no_guess():
    assert labels(Arc("hers", 1.1, 2.1, 0.3)) == []


def test_arcs_of_one_word_add_up_to_reach_the_floor():
    faint = 0.6 * GUESS_FLOOR
    assert labels(Arc("hearse", 1, 2, faint)) == []
    (strand,) = strands([*PATH, Arc("hearse", 1, 2, faint), Arc("hearse", 1.1, 2, faint)], PATH)
    assert [arc.posterior for arc in strand.guesses] == [approx(2 * faint)]


def test_a_long_detour_is_cut_but_no_word_of_it_is_lost():
    detour = [Arc(f"w{n}", 1 + n / 8, 1 + (n + 1) / 8, 0.3 - n / 100) for n in range(16)]
    found = strands([*PATH, *detour], PATH)
    assert {arc.label for it in found for arc in it.guesses} == {arc.label for arc in detour}
    assert max(len(it.guesses) for it in found) <= 2 * MOST_STEPS + 1
