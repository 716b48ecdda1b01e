"""What people expect of a search box."""

import csv

import pytest
from hypothesis import given
from hypothesis import strategies as st
from rapidfuzz.distance import Levenshtein
from typer.testing import CliRunner

from tests.transcripts import ctm, likely, places, write
from wordspot import Archive, QueryError
from wordspot.cli import app
from wordspot.query.joining.remembered import alignments
from wordspot.query.terms import wildcards
from wordspot.query.terms.term import TermWord

QUOTED = "At 10:30 the U.S. keeper didn’t pay $4.50 (cash) — “a so-so lighthouse,” he said…twice. Pre- and post-war."
CUES = {
    10: "My mother hid the letters under the kitchen floor.",
    60: "The government sent a letter to Žižkov.",
    120: QUOTED,
    180: "He was born in Lodz, near the house.",
}
COUNTING = [f"w{'abcdefghij'[n // 10]}{'abcdefghij'[n % 10]}" for n in range(100)]


@pytest.fixture(scope="module")
def index(tmp_path_factory):
    cues = "".join(
        f"{at // 60:02}:{at % 60:02}.000 --> {at // 60:02}:{at % 60 + 8:02}.000\n{text}\n\n"
        for at, text in CUES.items()
    )
    files = {
        "film.vtt": "WEBVTT\n\n" + cues,
        "talk.ctm": ctm("talk", "the children crossed the river")
        + ctm("talk", "one child had oil", 60, confidence=0.4)
        + ctm("talk", "an oil lamp", 120, confidence=0.05),
        "count.ctm": "".join(ctm("count", word, 2.0 * at) for at, word in enumerate(COUNTING)),
        "often.ctm": "".join(
            ctm("often", f"{at} then mrs hersh felt came", 4.0 * at, confidence=0.6) for at in range(150)
        ),
        "m.csv": "id,title,date,Place of birth\nfilm,The Coast Road,1968-08-21,Brno\ntalk,Inland,1990,Kolín\n",
    }
    folder = write(tmp_path_factory.mktemp("tapes"), files)
    with Archive(folder / "index.db") as archive:
        assert archive.ingest(folder, language="en").errors == []
    return str(folder / "index.db")


@pytest.fixture(scope="module")
def archive(index):
    with Archive(index) as opened:
        yield opened


def test_a_word_that_was_written_is_likely_unless_the_recogniser_disowned_it(archive):
    assert places(likely(archive.search("child"))) in (
        [("talk", 0.5), ("talk", 60.5)],
        [("talk", 60.5), ("talk", 0.5)],
    )
    assert [(hit.start_s, hit.weak) for hit in archive.search("oil", exact=True)] == [
        (61.5, False),
        (120.5, True),
    ]


@pytest.mark.parametrize("query", ["+crossed +river", "crossed river", "river crossed"])
def test_words_found_as_typed_are_a_match_by_word(archive, query):
    assert [(hit.heard, hit.match) for hit in likely(archive.search(query))] == [
        ("crossed the river", "word")
    ]


def test_a_name_that_is_always_misheard_is_counted_every_time(archive):
    results = archive.search("Hirschfeld", limit=1)
    assert (results.total, results.total_recordings, results.total_is_exact) == (150, 1, True)


@pytest.mark.parametrize(
    ("query", "heard"), [("lighthouse", "lighthouse"), ("U.S.", "U.S."), ("cash", "cash")]
)
def test_a_snippet_is_a_quotation(archive, query, heard):
    hit = archive.search(query, context=25)[0]
    assert hit.heard == heard and QUOTED in hit.snippet


@pytest.mark.parametrize("n", [0, 3, 12, 60])
def test_the_context_reaches_across_passages(archive, n):
    for at in (0, 7, 50, 99):
        (hit,) = archive.search(COUNTING[at], exact=True, context=n)
        assert hit.snippet.split() == COUNTING[max(0, at - n) : at + n + 1]


@pytest.mark.parametrize(
    ("query", "found"),
    [
        ("my mother hid the letters beneath the kitchen floor", True),
        ("my mother hid letters under the kitchen floor", True),
        ("our mother hid the letters under the kitchen floor", True),
        ("my mother hid the old letters under the kitchen floor", True),
        ("my aunt hid the money under the kitchen table", False),
        ("he was born in Springfield Massachusetts", False),
    ],
)
def test_a_remembered_sentence_may_have_one_slip(archive, query, found):
    assert [(hit.recording, round(hit.start_s, -1)) for hit in likely(archive.search(query))] == [
        ("film", 10)
    ] * found


@given(st.text("abc", min_size=3, max_size=6), st.text("abcd", max_size=12), st.integers(1, 2))
def test_slips_are_counted_as_edits(sentence, speech, most):
    words = [TermWord(it, {it: "word"}, (), True) for it in sentence]
    found = list(alignments(words, speech, most))
    for pairs in found:
        assert (
            all(sentence[at] == speech[place] for at, place in pairs) and len(pairs) >= len(sentence) - most
        )
    stretches = (speech[start:stop] for stop in range(len(speech) + 1) for start in range(stop))
    least = min((Levenshtein.distance(sentence, it) for it in stretches), default=9)
    assert least == 0 or bool(found) == (least <= most)


@pytest.mark.parametrize(
    ("query", "meant"),
    [
        ("govenrmetn", "government"),
        ("Goverment AND kitchin speaker:x", "Government AND kitchen speaker:x"),
        ('"ovgernment sent" -kitchne', '"government sent" -kitchne'),
        ("river OR kitchne", "river OR kitchen"),
        ("Zizkvo", "Žižkov"),
        ("government", None),
        ("horse", None),
        ("Hirschfeld", None),
    ],
)
def test_did_you_mean(archive, query, meant):
    assert (archive.search(query).suggestion, archive.rank(query).suggestion) == (meant, meant)


@pytest.mark.parametrize(
    ("field", "expected"),
    [
        ("place_of_birth:brno", {"film"}),
        ('"Place of birth":Kolín', {"talk"}),
        ("-recording:talk", {"film"}),
        ("date:1968", {"film"}),
        ("from:1969 to:1990", {"talk"}),
        ("title:coast", {"film"}),
        ("title:sea", set()),
        ("recording:film recording:talk", set()),
    ],
)
def test_a_field_is_a_filter(archive, field, expected):
    results = archive.search(f"the {field}", exact=True)
    assert {hit.recording for hit in results} == expected
    assert results.notes == (() if expected else ("No recording passes the filters.",))


def test_quotes_hold_when_recordings_are_ranked(archive):
    assert [len(archive.rank(query, exact=True)) for query in ("river children", '"river children"')] == [
        1,
        0,
    ]


def test_a_wildcard_that_fits_too_much_is_refused(archive, monkeypatch):
    monkeypatch.setattr(wildcards, "MAX_FITTING", 10)
    assert archive.search("wb?*").total == 10
    with pytest.raises(QueryError, match=r"w\* fits more than 10 words"):
        archive.search("w*")


def test_the_command_takes_a_minus_for_a_word_and_gives_the_count(index):
    done = CliRunner().invoke(
        app, ["search", "-house", "letter", "-hid", "--context", "1", "--no-weak", "--index", index]
    )
    assert [line.rpartition("\t")[2] for line in done.stdout.splitlines()] == ["a [letter] to"]
    done = CliRunner().invoke(app, ["search", "letter", "--limit", "1", "--index", index])
    assert done.stderr.startswith("2 likely hits in 1 recording.\n")


def test_detect_writes_a_row_a_hit(archive, tmp_path):
    archive.detect(["river", "=kitchen*"], output=tmp_path / "hits.CSV", weak=False)
    rows = csv.DictReader((tmp_path / "hits.CSV").read_text("utf-8-sig").splitlines())
    assert [(it["term"], it["heard"]) for it in rows] == [("river", "river"), ("'=kitchen*", "kitchen")]
