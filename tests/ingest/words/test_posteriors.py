import gzip
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given

from tests.lattices import lattice, lattices, paths, spoken
from wordspot.ingest import formats
from wordspot.ingest.words.posteriors import best_path, node_posteriors, summed_arcs, with_posteriors
from wordspot.speech.lattice import Arc


@given(lattices())
def test_a_posterior_is_the_share_of_the_paths_through_an_arc_or_a_node(graph):
    arcs, nodes = np.zeros(len(graph.sources)), np.zeros(len(graph.times_s))
    for probability, path in paths(graph):
        arcs[list(path)] += probability
        nodes[[0, *graph.targets[list(path)]]] += probability
    assert with_posteriors(graph).posteriors == pytest.approx(arcs)
    assert node_posteriors(graph) == pytest.approx(nodes)


@given(lattices())
def test_weights_too_small_for_a_float_change_nothing(graph):
    faint = replace(graph, log_weights=graph.log_weights - 5000.0 * (graph.targets - graph.sources))
    assert with_posteriors(faint).posteriors == pytest.approx(with_posteriors(graph).posteriors)


@given(lattices())
def test_the_best_path_is_the_likeliest(graph):
    most = max(probability for probability, _ in paths(graph))
    likeliest = [spoken(graph, path) for probability, path in paths(graph) if probability > most - 1e-9]
    found = best_path(graph)
    assert [
        (graph.labels.index(it.label), round(it.start_s * 1000), round(it.end_s * 1000)) for it in found
    ] in likeliest
    assert all(most - 1e-9 <= arc.posterior <= 1 for arc in found)


def test_a_file_keeps_its_own_posteriors():
    assert with_posteriors(lattice(("a", 0, 1, 0.25))).posteriors.tolist() == [0.25]


def test_a_lattice_with_no_whole_path_and_no_posteriors_has_none_to_share():
    broken = replace(lattice(("a", 0, 1, 1), ("b", 2, 3, 1)), posteriors=None)
    assert with_posteriors(broken).posteriors.tolist() == [0, 0]


def test_a_word_gains_from_its_other_timings_but_not_from_its_repeat():
    graph = lattice(
        ("had", 0, 1, 0.5), ("had", 0, 1.1, 0.3), ("hat", 0, 1, 0.2), ("had", 1, 2, 0.7), ("bad", 1.1, 2, 0.3)
    )
    assert [(arc.label, round(arc.posterior, 6)) for arc in best_path(graph)] == [("had", 0.8), ("had", 0.7)]


def test_a_lattice_that_pruning_cut_in_two_still_has_a_best_path():
    graph = lattice(("one", 0, 1, 0.6), ("won", 0, 1, 0.3), ("to", 1.5, 2, 0.2), ("two", 1.5, 2, 0.7))
    assert [arc.label for arc in best_path(graph)] == ["one", "two"]


def test_an_impossible_shortcut_does_not_beat_a_long_doubtful_path():
    rivals = [(word, at, at + 1, 0.5) for at in range(200) for word in "ab"]
    assert len(best_path(lattice(*rivals, ("never", 0, 200, 0.0)))) == 200


def test_a_lattice_of_one_node_says_nothing():
    empty = replace(lattice(), times_s=np.zeros(1), posteriors=None)
    assert best_path(empty) == summed_arcs(empty, 0) == []


def test_arcs_are_summed_before_the_floor_applies():
    graph = lattice(("", 1, 2, 1.0), ("a", 0, 1, 0.25), ("a", 0, 1, 0.25), ("b", 0, 1, 0.3))
    assert summed_arcs(graph, 0.4) == [Arc("a", 0, 1, 0.5), Arc("", 1, 2, 1.0)]


def test_the_best_path_of_pocketsphinx_lattices_is_nearly_the_decoders_own(shared):
    corpus = shared("corpora/librispeech")
    found = []
    for line in (corpus / "input/segments").read_text().splitlines()[:8]:
        utterance, recording, start_s, end_s = line.split()
        (transcript,) = formats.read(corpus / f"input/words/{utterance}.slf.gz")
        found += best_path(transcript.lattices[0].placed(float(start_s)))
    with gzip.open(corpus / "best-path.ctm.gz", "rt") as lines:
        own = [it for it in map(str.split, lines) if it[0] == recording and float(it[2]) < float(end_s)]
    agreed = [
        it for it in own if any(arc.label == it[4] and abs(arc.start_s - float(it[2])) < 0.1 for arc in found)
    ]
    assert len(agreed) > 0.85 * len(own)
