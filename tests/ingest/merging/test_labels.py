from collections import Counter

import pytest
from hypothesis import given

from tests.lattices import lattice, lattices, paths, spoken
from wordspot.ingest.merging.labels import with_phone_codes, with_plain_words
from wordspot.ingest.words.posteriors import best_path
from wordspot.speech.spelling import plain_words


def sentences(graph):
    found = Counter()
    for probability, path in paths(graph):
        found[plain_words(" ".join(graph.labels[label] for label, _, _ in spoken(graph, path)))] += (
            probability
        )
    return dict(found)


@given(lattices(labels=("", "A", "a-b", "son-in-law", "?")))
def test_splitting_labels_keeps_every_sentence_and_its_probability(graph):
    (split,) = with_plain_words([graph])
    assert (split.sources < split.targets).all()
    assert (split.times_s[split.sources] <= split.times_s[split.targets]).all()
    assert split.labels == ("", "a", "b", "in", "law", "son")
    assert sentences(split) == pytest.approx(sentences(graph))


def test_a_phone_symbol_may_give_two_codes_or_none():
    (graph,) = with_phone_codes([lattice(("y", 0, 1, 1), ("el", 1, 2, 1), ("sil", 2, 3, 1))])
    assert [(arc.label, arc.start_s) for arc in best_path(graph)] == [("j", 0), ("ə", 1), ("l", 1.5)]
