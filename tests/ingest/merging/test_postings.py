import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given

from tests.lattices import lattice, lattices, rows
from wordspot.ingest.merging.postings import MERGES, make_postings
from wordspot.ingest.words.posteriors import best_path, with_posteriors
from wordspot.speech import postings
from wordspot.speech.errors import WordspotError
from wordspot.speech.postings import Table

WHOLE_TIME = [(0, math.inf, math.inf)]


def words_of(packed):
    held = postings.read(packed)
    return rows(held.items(Table.WORDS), held.vocabulary())


def test_a_passage_holds_its_own_words_with_a_lead_in_and_a_tail():
    graph = lattice(*((f"{'abcdefgh'[at]}x", 2 * at, 2 * at + 2, 1.0) for at in range(8)))
    first, second = make_postings([graph], [], [(0, 4.2, 9), (4.2, math.inf, math.inf)], "peak")
    assert postings.spellings(first) == {"ax", "bx", "cx", "dx", "ex"}
    assert postings.spellings(second) == {"cx", "dx", "ex", "fx", "gx", "hx"}
    assert (postings.read(first).own_end_s, postings.read(second).own_start_s) == (4.2, 4.2)


def test_labels_are_plain_words_one_an_item():
    graph = lattice(("Well-known,", 0, 1, 0.5), ("well-KNOWN", 0, 1, 0.5), ("...", 1, 2, 1.0))
    (packed,) = make_postings([graph], [], WHOLE_TIME, "peak")
    assert words_of(packed) == [("known", 500, 1000, 1.0), ("well", 0, 500, 1.0)]


@pytest.mark.parametrize("merge", [merge for merge in MERGES if merge != "peak"])
@given(lattices(steps_ms=(10, 40, 120, 300)))
def test_the_best_path_survives_the_smallest_budget(merge, graph):
    (packed,) = make_postings([with_posteriors(graph)], [], WHOLE_TIME, merge, items_per_word=0)
    for arc in best_path(graph):
        assert any(
            word == arc.label and abs(start - arc.start_s * 1000) <= 1500
            for word, start, *_ in words_of(packed)
        )


@pytest.mark.parametrize("merge", MERGES)
def test_lattices_that_say_nothing_give_empty_tables(merge):
    quiet = [replace(lattice(), times_s=np.zeros(1)), lattice(("", 1, 2, 1.0)), lattice(("", 1.5, 3, 0.0))]
    (packed,) = make_postings(quiet, quiet, WHOLE_TIME, merge)
    assert postings.spellings(packed) == postings.grams(packed) == set()


def test_a_merging_that_keeps_no_phones_has_no_postings_without_word_lattices():
    assert make_postings([], [lattice(("K", 0, 1, 1.0))], WHOLE_TIME, "node") == [b""]


def test_an_unknown_merging_is_refused_with_the_choices():
    with pytest.raises(WordspotError, match="timequant"):
        make_postings([], [], WHOLE_TIME, "nodes")
