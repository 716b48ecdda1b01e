import numpy as np
import pytest

from wordspot.ingest.passages.indexing import index_speech
from wordspot.ingest.passages.layout import MOST_STRAND_WORDS, MOST_STRANDS
from wordspot.language import phones
from wordspot.language.pronouncing import Pronouncer
from wordspot.speech.lattice import Lattice
from wordspot.speech.packing import Role, columns, unpack
from wordspot.speech.transcript import Cue, Speech, Token

ENGLISH = Pronouncer("en")


def indexed(*cues, **lattices):
    return index_speech("tape", Speech(cues, **lattices), ENGLISH, "peak")


def said(text, start_s=0, confidence=None, **fields):
    """A word a second."""
    tokens = (Token(word, start_s + at, start_s + at + 1, confidence) for at, word in enumerate(text.split()))
    return Cue(tuple(tokens), **fields)


def lattice(*arcs):
    """From (source, target, label, posterior). A node's time is its number."""
    sources, targets, labels, posteriors = zip(*arcs, strict=True)
    times_s, ids = np.arange(max(targets) + 1.0), np.arange(1, len(arcs) + 1)
    weights = np.zeros(len(arcs))
    return Lattice(
        None, times_s, np.array(sources), np.array(targets), ids, ("", *labels), weights, np.array(posteriors)
    )


def roles(passage):
    return [(word.text, word.role & ~(Role.RATED | Role.VERBATIM)) for word in unpack(passage.packed)]


def test_nothing_heard_gives_no_passages():
    found = indexed(Cue((Token("?", 0, 1),)))
    assert (found.passages, found.vocabulary, found.n_words, found.confidence, found.end_s) == (
        [],
        [],
        0,
        None,
        0,
    )


def test_passages_own_each_word_once_and_only_a_lead_in_is_silent():
    text = " ".join(["one two three four five six seven"] * 7)
    found = indexed(said(text))
    assert len(found.passages) > 2
    assert " ".join(word.text for passage in found.passages for word in passage.own_words()) == text
    for passage in found.passages:
        for word in unpack(passage.packed):
            leads_in = word.start_s < passage.own_words()[0].start_s
            assert word.phones == (b"" if leads_in else ENGLISH(word.text)[0])


def test_the_summary_covers_every_channel():
    found = indexed(said("Yes, yes.", 5, 0.5, channel="B", speaker="Ann\tLee"), said("no", channel="A"))
    assert [(it.number, columns(it.packed).channel) for it in found.passages] == [(0, "A"), (1, "B")]
    assert (found.channels, found.speakers) == (("A", "B"), ("Ann Lee",))
    assert (found.n_words, found.confidence, found.end_s) == (3, 0.5, 7)
    assert [entry.word for entry in found.vocabulary] == ["no", "yes"]
    unrated, rated = (passage.own_words()[0] for passage in found.passages)
    assert (unrated.posterior, bool(unrated.role & Role.RATED), unrated.speaker) == (1, False, None)
    assert (round(rated.posterior, 2), bool(rated.role & Role.RATED), rated.speaker) == (0.5, True, "Ann Lee")


def test_people_who_talk_at_once_keep_their_phrases():
    (passage,) = indexed(said("not at all", 0.5), said("as I said")).passages
    assert " ".join(word.text for word in passage.own_words()) == "as I said not at all"


@pytest.mark.parametrize("source", ["listed", "lattice"])
def test_another_guess_is_a_strand_between_echoes_of_the_best_path(source):
    if source == "listed":
        found = indexed(said("the cat sat"), said("cap", 1, alternative=True))
    else:
        arcs = (0, 1, "the", 1), (1, 2, "cat", 0.7), (1, 2, "cap", 0.3), (2, 3, "sat", 1)
        found = indexed(word_lattices=(lattice(*arcs),))
    echo = Role.GUESS | Role.ECHO
    assert roles(found.passages[0]) == [
        *[("the", Role.FIRST), ("cat", Role.OWN), ("sat", Role.OWN)],
        *[("the", echo | Role.FIRST), ("cap", Role.GUESS), ("sat", echo)],
    ]
    assert [entry.word for entry in found.vocabulary] == ["cap", "cat", "sat", "the"]
    assert found.n_words == 3


def test_a_passage_keeps_its_likeliest_strands_and_the_vocabulary_follows():
    guesses = [said(str(n), 0, n / 100, alternative=True) for n in range(MOST_STRANDS + 5)]
    found = indexed(said("cat"), *guesses)
    assert {entry.word for entry in found.vocabulary} == {"cat", *map(str, range(5, MOST_STRANDS + 5))}


def test_a_long_alternative_is_cut():
    (passage,) = indexed(said("cat"), said("dog " * 30, alternative=True)).passages
    assert columns(passage.packed).texts.count("dog") == MOST_STRAND_WORDS


def test_the_phone_lattices_best_path_is_the_last_strand():
    arcs = (0, 1, "K", 1), (1, 2, "+?+", 1), (2, 3, "AE", 0.8), (2, 3, "EH", 0.2)
    (passage,) = indexed(said("cat"), phone_lattices=(lattice(*arcs),)).passages
    heard = Role.GUESS | Role.PHONE
    assert roles(passage) == [("cat", Role.FIRST), ("", heard | Role.FIRST), ("", heard)]
    assert b"".join(word.phones for word in unpack(passage.packed)[1:]) == phones.encode(["K", "AE"])
