"""Each paper's formulas, on worked examples and against walking every path."""

import math
from collections import Counter
from dataclasses import replace
from itertools import combinations, pairwise, product
from statistics import fmean

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.lattices import lattices, phrase_posteriors
from wordspot.ingest.words.posteriors import as_items
from wordspot.language.phones import encode
from wordspot.query.methods.published.confusion import phone_spots
from wordspot.query.methods.published.phrases import Graph
from wordspot.query.methods.published.posterior import BACK_OFF, estimated_count, pronounced_spots
from wordspot.query.methods.published.spots import Spot, added, geometric_mean, in_sequence
from wordspot.query.methods.published.trigram import Posting, cluster_spots, query_trigrams
from wordspot.speech.postings import Items, onward_chances


def number(symbols):
    return int.from_bytes(encode(symbols.split()), "big")


def test_the_trigrams_of_valka():
    assert query_trigrams(encode(["v", "aa", "l", "k", "a"])) == {
        number("v aa l"),
        number("aa l k"),
        number("l k a"),
    }
    assert query_trigrams(encode(["B", "IH", "G", "G", "EY", "M"])) == {number("B IH G"), number("G EY M")}


def test_a_cluster_scores_its_mean_and_its_share_of_the_query():
    postings = [
        Posting(0, 200, 1, 0.9),
        Posting(80, 300, 2, 0.6),
        Posting(90, 310, 9, 1.0),
        Posting(499, 700, 2, 0.3),
    ]
    (spot,) = cluster_spots(postings, {1, 2, 3})
    assert (spot.start_ms, spot.end_ms, spot.score) == (0, 700, pytest.approx(0.4 * 0.6 + 0.6 * 2 / 3))


def test_a_gap_of_a_fifth_of_a_second_cuts_a_cluster():
    spots = cluster_spots([Posting(0, 300, 1, 1.0), Posting(500, 700, 2, 0.5)], {1, 2})
    assert [spot.score for spot in spots] == pytest.approx([0.7, 0.5])


@given(lattices(), st.integers(1, 3))
def test_a_phrase_posterior_is_the_share_of_the_paths_that_spell_it(graph, length):
    arcs, found = as_items(graph), Counter()
    searched = Graph(arcs, onward_chances(arcs))
    for labels in product((1, 2, 3), repeat=length):
        for run, posterior in searched.runs([(label,) for label in labels]).items():
            found[run.labels, run.start_ms, run.end_ms] += posterior
    assert dict(+found) == pytest.approx(phrase_posteriors(graph, length, longest_pause_ms=500))


@given(lattices(labels=("", "a", "b")), st.lists(st.integers(1, 2), min_size=1, max_size=4))
def test_the_quick_check_of_a_phone_lattice_loses_no_path(graph, codes):
    expected = phrase_posteriors(graph, len(codes), longest_pause_ms=500)
    spots = pronounced_spots([bytes(codes)], as_items(graph), is_lattice=True)
    assert sum(spot.score for spot in spots) == pytest.approx(
        sum(posterior for (labels, _, _), posterior in expected.items() if labels == tuple(codes))
    )


def by_time(*rows, tolerance=0):
    items = Items.timed(*zip(*rows, strict=True))
    return Graph(replace(items, sources=items.starts_ms, targets=items.ends_ms), items.posteriors, tolerance)


def test_merged_items_multiply_where_their_boundaries_meet():
    rows = (1, 0, 500, 0.5), (2, 500, 900, 0.4), (2, 750, 1000, 0.2), (2, 751, 1100, 0.1)
    assert list(by_time(*rows).runs([(1,), (2,)]).values()) == [0.2]
    assert list(by_time(*rows, tolerance=250).runs([(1,), (2,)]).values()) == [0.2, 0.1]


@pytest.mark.parametrize(("end_ms", "tolerance"), [(0, 0), (100, 250)])
def test_a_short_item_does_not_follow_itself(end_ms, tolerance):
    assert not by_time((1, 0, end_ms, 1.0), tolerance=tolerance).runs([(1,), (1,)])


def test_the_chain_rule_and_its_back_off():
    counts = {0: 20, 0x01: 4, 0x02: 5, 0x03: 2, 0x04: 1, 0x0102: 2, 0x0203: 1.5, 0x010203: 1, 0x020304: 0.5}
    assert estimated_count(bytes([1, 2, 3]), counts) == pytest.approx(1)
    assert estimated_count(bytes([1, 2, 3, 4]), counts) == pytest.approx(1 * 0.5 / 1.5)
    assert estimated_count(bytes([1, 2, 4]), counts) == pytest.approx(2 * BACK_OFF**2 * 1 / 20)
    assert estimated_count(bytes([1, 2, 5]), counts) == 0


def phone_path(codes, gaps_ms):
    starts_ms = [80 * place + sum(gaps_ms[:place]) for place in range(len(codes))]
    return Items.timed(list(codes), starts_ms, [start + 80 for start in starts_ms], [1] * len(codes))


def test_seven_phones_with_two_gaps_score_as_in_the_paper():
    prosody = encode(["P", "R", "AA", "Z", "IH", "D", "IY"])
    (spot,) = phone_spots(phone_path(prosody, [100, 0, 0, 0, 0, 110]), prosody)
    assert spot.score == pytest.approx(0.825)


@given(
    st.lists(st.tuples(st.integers(1, 3), st.sampled_from([0, 0, 40, 120, 200])), min_size=3, max_size=9),
    st.lists(st.integers(1, 3), min_size=2, max_size=4),
)
def test_a_word_may_skip_phones_of_the_path_but_none_of_its_own(heard, codes):
    path, best = phone_path(*zip(*heard, strict=True)), {}
    for places in combinations(range(len(path)), len(codes)):
        gaps_s = [(path.starts_ms[b] - path.ends_ms[a]) / 1000 for a, b in pairwise(places)]
        if path.labels[list(places)].tolist() == codes and max(gaps_s) < 0.2:
            end_ms = int(path.ends_ms[places[-1]])
            best[end_ms] = max(best.get(end_ms, 0), 1 - 5 * fmean(gaps_s))
    assert {spot.end_ms: spot.score for spot in phone_spots(path, bytes(codes))} == pytest.approx(best)


@pytest.mark.parametrize(("start_ms", "n_found"), [(100, 0), (380, 1), (899, 1), (900, 0)])
def test_the_words_of_a_phrase_follow_within_half_a_second(start_ms, n_found):
    words = [Spot(0, 400, 0.9, "word", ("mrs",))], [Spot(start_ms, 1500, 0.4)]
    assert in_sequence(words, geometric_mean) == [Spot(0, 1500, math.sqrt(0.9 * 0.4), "sound")] * n_found


def test_posteriors_of_one_place_add_up_to_one_at_most():
    spots = [
        Spot(0, 400, 0.5),
        Spot(20, 410, 0.25, "word", ("a",)),
        Spot(390, 800, 0.75),
        Spot(400, 800, 0.5),
    ]
    assert added(spots) == [Spot(20, 410, 0.75, "word", ("a",)), Spot(390, 800, 1.0)]
