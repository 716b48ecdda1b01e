"""The default method, through `Archive`."""

import math
import random

import pytest

from tests.transcripts import ctm, likely, places, write
from wordspot import Archive
from wordspot.query.methods import requests
from wordspot.query.methods.align import shortlisting

COMMON = [
    "we",
    "went",
    "to",
    "the",
    "old",
    "house",
    "near",
    "a",
    "river",
    "and",
    "then",
    "came",
    "back",
    "with",
    "some",
    "bread",
    "for",
    "my",
    "mother",
]


def chatter(n_words, seed):
    return " ".join(random.Random(seed).choices(COMMON, k=n_words))


LATTICE = """VERSION=1.0
N=4 L=4
I=0 t=0.0
I=1 t=0.5
I=2 t=1.2
I=3 t=1.6
J=0 S=0 E=1 W=to p=1.0
J=1 S=1 E=2 W=copper p=0.55
J=2 S=1 E=2 W=budapest p=0.45
J=3 S=2 E=3 W=today p=1.0
"""
FILES = {
    "split.ctm": ctm(
        "split", f"{chatter(10, 0)} our neighbour mrs hersh felt hid us {chatter(200, 1)}", confidence=0.7
    ),
    "merged.ctm": ctm(
        "merged", f"{chatter(10, 2)} marie curie met einstine there {chatter(200, 3)}", confidence=0.7
    ),
    "hole.ctm": ctm("hole", "a question from alexandra") + ctm("hole", "please go ahead", 2.9),
    "unrated.ctm": ctm("unrated", "then we go to the old mill", confidence=None),
    "guess.slf": LATTICE,
    # The name falls at every place in a passage, so also across a cut.
    **{
        f"cut{n}.ctm": ctm(f"cut{n}", f"{chatter(n, n)} tchai kovsky {chatter(50, -n)}")
        for n in range(24, 41)
    },
}


@pytest.fixture(scope="module", params=["sqlite", "elasticsearch"])
def filled(request, make_location, tmp_path_factory):
    with Archive(make_location(request.param)) as archive:
        assert archive.ingest(write(tmp_path_factory.mktemp("tapes"), FILES)).errors == []
        yield archive


@pytest.fixture(params=["read whole", "shortlisted"])
def archive(request, filled, monkeypatch):
    if request.param == "shortlisted":
        monkeypatch.setattr(shortlisting, "SHORTLIST", 40)
    return filled


def test_a_name_that_was_split_is_found(archive):
    hit = archive.search("Hirschfeld")[0]
    assert (hit.recording, hit.start_s, hit.heard, hit.match, hit.weak) == (
        "split",
        6.5,
        "hersh felt",
        "sound",
        False,
    )


def test_a_misheard_name_is_found_inside_a_phrase(archive):
    hit = archive.search('"met Einstein there"')[0]
    assert (hit.recording, hit.heard, hit.weak) == ("merged", "met einstine there", False)


def test_a_name_is_found_once_wherever_the_passages_are_cut(archive):
    hits = [
        hit for hit in archive.detect(["Tchaikovsky"], deep=False)["Tchaikovsky"] if "kovsky" in hit.heard
    ]
    assert sorted(places(hits)) == [(f"cut{n}", n / 2) for n in range(24, 41)]


def test_half_a_name_beside_a_pause_is_a_candidate(archive):
    hit = archive.search('"Alexandra Pokorny"', explain=True)[0]
    assert (hit.recording, hit.heard) == ("hole", "alexandra")
    assert hit.explanation["phones_left_to_a_pause"] >= 5


def test_a_word_off_the_best_path_is_found_and_shown_in_its_place(archive):
    hit = archive.search('"to Budapest"')[0]
    assert (hit.recording, hit.start_s, hit.match, hit.heard, hit.after) == (
        "guess",
        0.0,
        "word",
        "to budapest",
        "today",
    )


@pytest.mark.parametrize("word", ["we", "go", "old"])
def test_a_short_word_of_a_file_without_confidences_is_no_weak_hit(archive, word):
    assert not archive.search(word, recording="unrated")[0].weak


@pytest.mark.parametrize("name", ["Rachmaninoff", "Gustav Mahler", "Ljubljana", "Bergen"])
def test_a_name_never_said_gets_no_likely_hit(archive, name):
    assert likely(archive.search(name)) == []


@pytest.mark.parametrize(
    ("query", "recording"), [("Hirschfeld", "split"), ("Tchaikovsky", "cut30"), ("curie", "merged")]
)
def test_a_filter_does_not_change_a_probability(archive, query, recording):
    everywhere = next(hit for hit in archive.search(query) if hit.recording == recording)
    assert archive.search(query, recording=recording)[0] == everywhere
    assert everywhere in archive.search(query, channel="1")


@pytest.mark.parametrize("query", ["Hirschfeld", "curie"])
def test_the_parts_of_an_explanation_add_up_to_the_probability(archive, query):
    hit = archive.search(query, explain=True)[0]
    log_odds = min(7, sum(hit.explanation["log_odds"].values()))
    assert 1 / (1 + math.exp(-log_odds)) == pytest.approx(hit.probability, abs=0.01)
    typed = " ".join(step["typed"] for step in hit.explanation["alignment"] if step["typed"])
    assert typed in hit.explanation["pronunciations"]


def test_a_common_homophone_is_as_doubtful_in_a_later_batch_as_in_the_first(tmp_path, monkeypatch):
    files = {f"{n}.ctm": ctm(str(n), "so my dear friend came") for n in range(30)}
    with Archive(tmp_path / "index.db") as archive:
        archive.ingest(write(tmp_path / "tapes", files))
        monkeypatch.setattr(shortlisting, "SHORTLIST", 10)
        monkeypatch.setattr(requests, "BATCH_PASSAGES", 10)
        probabilities = [hit.probability for hit in archive.detect(["Deere"], deep=False)["Deere"]]
    assert len(probabilities) == 30
    assert max(probabilities) < 1.5 * min(probabilities)


def test_a_known_word_is_found_where_it_was_written_in_two(tmp_path, monkeypatch):
    files = {f"{n}.ctm": ctm(str(n), "we plan capex today") for n in range(5)}
    with Archive(tmp_path / "index.db") as archive:
        archive.ingest(write(tmp_path / "tapes", files | {"two.ctm": ctm("two", "we plan cap ex today")}))
        monkeypatch.setattr(shortlisting, "SHORTLIST", 3)
        assert "cap ex" in {hit.heard for hit in archive.detect(["capex"], deep=False)["capex"]}
