"""Searches as a user makes them, on one small archive in both stores."""

from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.transcripts import ctm, likely, places, slf, whisper, write
from wordspot import Archive, QueryError
from wordspot.query.methods import METHODS, requests
from wordspot.query.results import ordering

STORY = (
    "my father kept a small shop near the river and every morning before school we carried the boxes "
    "down from the attic while mother counted coins at the kitchen table until one day in 1944 two "
    "soldiers came with a paper and told us that the house now belonged to somebody else so we packed "
    "what would fit on a cart and walked through the night to my uncle who had a farm beyond the forest"
)
FILES = {
    "story.ctm": ctm("story", STORY),
    "talk.ctm": ctm("talk", "who hid you in the war", channel="A", speaker="Eva")
    + ctm("talk", "our neighbour mrs hers felt hid us in both wars", 3, "B", speaker="Jan")
    + ctm("talk", "a brave knight", 8, "B", speaker="Eva"),
    "trains.ctm": ctm("trains", "nicholas winton sent the trains")
    + ctm("trains", "winton was called nicholas by all", 60)
    + ctm("trains", "winton kept quiet", 120)
    + ctm("trains", "saint nicholas day", 180)
    + ctm("trains", "the war ended in bora", 240),
    "praha.json": whisper("po válce byla válka zase v Praze a s válkou přišel hlad", "cs"),
    "m.csv": "id,title,date,place\nstory,The shop,1995-03-02,Brno\ntalk,In hiding,1998,Kolín\n"
    "trains,Rescue by rail,2001-07,Brno\n",
}


@pytest.fixture(scope="module")
def filled(make_location, tmp_path_factory):
    """`filled("sqlite")` is the archive in that store."""
    folder, archives = write(tmp_path_factory.mktemp("tapes"), FILES), {}

    def fill(kind):
        if kind not in archives:
            archives[kind] = Archive(make_location(kind))
            assert archives[kind].ingest(folder).errors == []
        return archives[kind]

    yield fill
    for archive in archives.values():
        archive.close()


@pytest.fixture(params=["sqlite", "elasticsearch"])
def either(request, filled):
    return filled(request.param)


@pytest.fixture
def archive(filled):
    return filled("sqlite")


def kinds(hits):
    return {hit.heard: hit.match for hit in hits if hit.match != "sound"}


def test_a_hit_says_where_who_and_what(either):
    hit = either.search("Hirschfeld")[0]
    assert (hit.recording, hit.channel, hit.speaker, hit.title) == ("talk", "B", "Jan", "In hiding")
    assert (hit.start_s, hit.end_s, hit.match) == (4.5, 5.45, "sound")
    assert (hit.before, hit.heard, hit.after) == (
        "our neighbour mrs",
        "hers felt",
        "hid us in both wars a brave knight",
    )
    assert [word.text for word in hit.words if word.matched] == ["hers", "felt"]


@pytest.mark.parametrize(
    ("query", "options", "expected"),
    [
        ("WAR", {}, {"war": "word", "wars": "form"}),
        ("war", {"forms": False}, {"war": "word"}),
        ("(wars)", {}, {"wars": "word"}),
        ("night", {}, {"night": "word", "knight": "homophone"}),
        ("night", {"sounds": False}, {"night": "word"}),
        ("night", {"exact": True}, {"night": "word"}),
        ("valka", {}, {"válka": "word", "válce": "form", "válkou": "form"}),
        ("(válka)", {}, {"válka": "word"}),
        ("válkami", {}, {"válka": "form", "válce": "form", "válkou": "form"}),
        ("Praha", {}, {"Praze": "form"}),
        ('"both war"', {}, {"both wars": "form"}),
        ('"both (war)"', {}, {}),
    ],
)
def test_kinds_of_match(archive, query, options, expected):
    assert kinds(archive.search(query, **options)) == expected


def test_an_exact_search_or_form_finds_nothing_by_sound(archive):
    assert not archive.search("Hirschfeld", exact=True) and not archive.search("(Hirschfeld)")


def test_phonetic_finds_by_sound_alone(archive):
    assert {hit.heard for hit in archive.search("night", phonetic=True)[:2]} == {"night", "knight"}
    assert "form" not in {hit.match for hit in archive.search("valka", phonetic=True)}


def test_bare_words_rank_the_phrase_then_both_close_together_then_each_alone(either):
    hits = either.search("Nicholas Winton", sounds=False)
    assert [(hit.start_s, hit.weak) for hit in hits[:2]] == [(0, False), (60, False)]
    assert hits[1].heard == "winton was called nicholas"
    assert sorted((hit.start_s, hit.weak) for hit in hits[2:]) == [(120, True), (180.5, True)]


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ('"nicholas winton"', [("trains", 0)]),
        ("nicholas +winton", [("trains", 0), ("trains", 60), ("trains", 120)]),
        ("+nicholas +winton", [("trains", 0), ("trains", 60)]),
        ("war AND quiet", [("trains", 121), ("trains", 240.5)]),
        ("shop AND quiet", []),
        ('+morning +"my father kept a small shop near the river"', [("story", 0)]),
        ("shop OR quiet", [("story", 2.5), ("trains", 121)]),
        ("shop OR shop", [("story", 2.5)]),
        ("shop AND quiet OR brave", [("talk", 8.5)]),
    ],
)
def test_operators(archive, query, expected):
    assert sorted(places(archive.search(query, exact=True))) == expected


def test_one_letter_is_a_word_like_any_other(archive):
    in_story = [("story", place / 2) for place, word in enumerate(STORY.split()) if word == "a"]
    assert sorted(places(archive.search("A", exact=True))) == [("praha", 3.5), *in_story, ("talk", 8)]


def test_and_counts_a_word_that_the_recogniser_doubted(tmp_path):
    files = {"a.ctm": ctm("a", "the war") + ctm("a", "of old", 60, confidence=0.02)}
    with Archive(tmp_path / "index.db") as archive:
        archive.ingest(write(tmp_path / "tapes", files))
        assert sorted(places(archive.search("war AND of", exact=True))) == [("a", 0.5), ("a", 60)]


@pytest.mark.parametrize(
    ("method", "merge"),
    [("trigram", "peak"), ("posterior", "none"), ("tmi", "arc"), ("confusion", "confusion")],
)
def test_every_method_joins_words_and_pieces(tmp_path, method, merge):
    with Archive(tmp_path / "index.db") as archive:
        archive.ingest(write(tmp_path / "tapes", {"story.slf": slf(STORY)}), merge=merge)
        assert (
            archive.search("kitchen +soldiers", method=method)[0].heard
            == "kitchen table until one day in 1944 two soldiers"
        )
        text = " ".join(STORY.split()[20:33])
        assert archive.search(f'"{text}"', method=method)[0].heard == text


def test_a_doubled_name_is_not_found_in_one_word(archive):
    results = archive.search("Bora Bora", exact=True)
    assert [(hit.heard, hit.weak) for hit in results] == [("bora", True)]
    assert results.notes[0].startswith("No likely match")


@pytest.mark.parametrize(
    ("filters", "expected"),
    [
        ({"recording": ["talk", "praha"]}, [("talk", 0.5), ("talk", 5.5), ("talk", 9)]),
        ({"speaker": "eva"}, [("talk", 0.5), ("talk", 9)]),
        ({"channel": "B"}, [("talk", 5.5), ("talk", 9)]),
        ({"date_from": "1998-05", "date_to": "2000", "speaker": "Jan"}, [("talk", 5.5)]),
        ({"date_to": "1995"}, [("story", 2.5)]),
        ({"where": {"Place": "BRNO"}}, [("story", 2.5), ("trains", 121)]),
        ({"where": {"place": "Koli\u0301n"}, "channel": "A"}, [("talk", 0.5)]),
        ({"language": "Czech"}, []),
    ],
)
def test_filters(either, filters, expected):
    assert sorted(places(either.search("hid OR knight OR shop OR quiet", exact=True, **filters))) == expected


@pytest.mark.parametrize("filters", [{"recording": "tlak"}, {"speaker": "\udcff"}, {"where": {"town": 1}}])
def test_a_filter_that_admits_nothing_is_said(either, filters):
    assert either.search("war", **filters).notes == ("No recording passes the filters.",)


@pytest.mark.parametrize(
    "options",
    [
        {"date_from": "21.8.1968"},
        {"language": "elvish"},
        {"method": "magic"},
        {"exact": True, "phonetic": True},
        {"limit": 0},
    ],
)
def test_bad_options_are_refused(archive, options):
    with pytest.raises(QueryError):
        archive.search("war", **options)


@pytest.mark.parametrize("n_words", [2, 6, 7, 13, 50])
def test_a_phrase_is_found_wherever_the_passages_are_cut(archive, n_words):
    words = STORY.split()
    for start in range(0, len(words) - n_words + 1, 1 if n_words < 10 else 9):
        text = " ".join(words[start : start + n_words])
        hits = [hit for hit in archive.search(f'"{text}"', exact=True) if hit.start_s == start / 2]
        assert [hit.heard for hit in hits] == [text]


def test_fifty_bare_words_find_their_place_first(archive):
    hit = archive.search(" ".join(STORY.split()[10:60]))[0]
    assert (hit.recording, hit.start_s, hit.end_s) == ("story", 5, 29.95)


def test_a_long_phrase_is_not_cut_inside_a_number(archive):
    (hit,) = archive.search('"one day in nineteen forty four two soldiers came with"', exact=True)
    assert hit.heard == "one day in 1944 two soldiers came with"


def test_a_long_phrase_has_no_other_words_within_it(archive):
    assert not archive.search('"my father kept a shop near the river"', exact=True)


@pytest.mark.parametrize("query", ["the", "the a", "the OR we", "the AND a"])
def test_pages_add_up_to_all_hits_past_one_batch(either, monkeypatch, query):
    in_one_batch = sorted(places(likely(either.search_all(query, sounds=False))))
    monkeypatch.setattr(requests, "BATCH_PASSAGES", 2)
    every = list(either.search_all(query, sounds=False))
    pages = [either.search(query, limit=6, offset=at, sounds=False) for at in range(0, len(every), 6)]
    assert len(pages) > 1 and [hit for page in pages for hit in page] == every
    assert [page.more for page in pages] == [True] * (len(pages) - 1) + [False]
    assert len(set(places(every))) == len(every)
    assert sorted(places(likely(every))) == in_one_batch


def test_a_page_that_gives_up_says_so(archive, monkeypatch):
    monkeypatch.setattr(requests, "BATCH_PASSAGES", 1)
    monkeypatch.setattr(ordering, "READ_IN_FULL", 0)
    monkeypatch.setattr(ordering, "ENOUGH", ((1, 0.0),))
    assert "stopped early" in archive.search('"the the"', limit=1, exact=True).notes[0]


def test_recordings_are_ranked_by_speech_and_metadata(either):
    assert [it.recording.id for it in either.rank("war", sounds=False)] == ["talk", "trains"]
    (ranked,) = either.rank("rescue winton", sounds=False)
    assert (ranked.recording.id, ranked.in_metadata, ranked.hits[0].heard) == ("trains", True, "winton")
    assert {it.recording.id for it in either.rank("attic OR brave", exact=True)} == {"story", "talk"}
    assert [it.recording.id for it in either.rank("war", exact=True, where={"place": "Brno"})] == ["trains"]


def test_a_name_takes_other_spellings_and_a_pronunciation(either):
    either.add_name("Wertheim", spellings="Winton")
    either.add_name("Xqz", pronunciations=["S OW1 L JH ER0 Z"])
    assert [name.name for name in either.names()] == ["Wertheim", "Xqz"]
    assert places(either.search('"nicholas wertheim"', exact=True)) == [("trains", 0)]
    assert either.search("Xqz")[0].heard == "soldiers"
    either.forget_name("WERTHEIM")
    either.forget_name("Xqz")
    assert not either.search("wertheim", exact=True) and either.names() == []


@pytest.mark.parametrize("options", [{"spellings": ["?"]}, {"pronunciations": ["1 2 3"]}])
def test_a_bad_spelling_or_pronunciation_is_refused(archive, options):
    with pytest.raises(QueryError):
        archive.add_name("Winton", **options)


@pytest.mark.parametrize(
    "query", ["the", "a", "Hirschfeld", "Nikolas Vinton", "valka", "war AND hid", "1944"]
)
def test_both_stores_give_the_same_hits(filled, query):
    hits = [filled(kind).search(query, limit=50).hits for kind in ("sqlite", "elasticsearch")]
    assert hits[0] and hits[0] == hits[1]


_PIECES = st.sampled_from(
    [
        *'"()+ -*?~:3',
        " NOT ",
        " NEAR/2 ",
        " speaker:eva ",
        " AND ",
        " OR ",
        " the ",
        " war ",
        " 1944 ",
        " i ",
        "\udcff",
        "\0",
    ]
)


@given(st.lists(_PIECES | st.text(max_size=6), max_size=10).map("".join), st.sampled_from(METHODS[:2]))
def test_no_text_crashes_a_search(filled, query, method):
    with suppress(QueryError):
        for hit in filled("sqlite").search(query, method=method):
            assert 0 <= hit.probability <= 1 and hit.start_s <= hit.end_s and hit.heard
