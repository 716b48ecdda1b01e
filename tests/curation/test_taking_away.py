"""Transcripts, citations, an index of names, and counts for a chart."""

import json

import pytest

from tests.curation.tapes import archive_of, chatter, said, spoken
from tests.transcripts import ctm

SHEET = """recording,title,date,Collection,Interviewer
a,War <years>,1968-08-21,Radio; Port,Eva Roth
b,,1970,Radio,
c,,,,"""


@pytest.fixture
def archive(tmp_path):
    files = {
        "a.ctm": ctm("a", "Rotterdam was <burning> & we left Rotterdam.", 3600, speaker="Anna"),
        "b.ctm": ctm("b", "from Rotterdam to Antwerp"),
        "c.ctm": ctm("c", "Rotterdam"),
    }
    return archive_of(tmp_path, files | {"metadata.csv": SHEET})


def text_of(file):
    return b"".join(file.pieces()).decode()


@pytest.mark.parametrize("format_name", ["vtt", "srt"])
def test_captions_are_read_back_as_the_corrected_transcript(tmp_path, format_name):
    archive = archive_of(
        tmp_path, {"a.ctm": spoken("a", chatter(0, 80), (["Anna"] * 20 + ["Josef"] * 20) * 2)}
    )
    archive.correct("a", "3-4", "the U.S. R&D office")
    file = archive.transcript_file("a", format_name)
    again = archive_of(tmp_path / "again", {file.name: text_of(file)})
    assert said(again, "a") == said(archive, "a")
    for old, new in zip(archive.transcript("a"), again.transcript("a"), strict=True):
        assert abs(old.start_s - new.start_s) < 1.5 and (format_name == "srt" or old.speaker == new.speaker)
    assert max(len(line.split(">")[-1]) for line in text_of(file).splitlines()) <= 46


def test_a_transcript_as_text_json_and_escaped_captions(archive):
    archive.correct("a", "3600-3600.5", "Delft")
    sentence = "Delft was <burning> & we left Rotterdam."
    archive.correct("a", "3601-3602", "<burning> &")
    assert text_of(archive.transcript_file("a")) == f"[1:00:00] Anna: {sentence}\n"
    vtt = text_of(archive.transcript_file("a", "vtt"))
    assert "\n01:00:00.000 --> 01:00:03.450\n<v Anna>Delft was &lt;burning&gt; &amp; we" in vtt
    assert json.loads(text_of(archive.transcript_file("a", "json")))["words"][0]["text"] == "Delft"


def test_a_citation_has_what_is_known_and_not_restricted(archive):
    archive.set_page_url("https://example.org/find")
    assert archive.cite("a", "1:00:01") == (
        "Anna, “War <years>”, interview by Eva Roth, 1968-08-21, at 1:00:01, Radio; Port, recording a. "
        "https://example.org/find/?recording=a&t=3601.00"
    )
    archive.restrict(column="interviewer")
    assert "Roth" not in archive.for_visitors().cite("a", 3601)


def test_hits_are_counted_by_year_and_collection_as_their_filters_find_them(archive):
    tally = archive.tally("Rotterdam")
    assert (tally.by_year, tally.column, tally.is_exact) == (
        {"": 1, "1968": 2, "1970": 1},
        "Collection",
        True,
    )
    assert tally.by_value == {"Radio": 3, "Port": 2, "": 1}
    assert archive.search("Rotterdam", where={tally.column: "Port"}).total == 2


def test_an_index_of_names_is_a_page_in_which_text_stays_text(archive, tmp_path):
    archive.detect(["Rotterdam", "<script>Zebra", "Antwerp"], output=tmp_path / "names.html")
    page = (tmp_path / "names.html").read_text("utf-8")
    assert (
        page.index("<b>Antwerp</b> (1)")
        < page.index("<b>Rotterdam</b> (4)")
        < page.index("&lt;script&gt;Zebra")
    )
    assert "<script" not in page and "War &lt;years&gt; (a)" in page
