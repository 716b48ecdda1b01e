"""The commands that curate, as an archivist would run them."""

import json

from tests.curation.test_media import TEXT, make_media, seconds_heard
from tests.transcripts import ctm, write
from wordspot.exports.files import ExportFile


def hits(run, *arguments):
    return json.loads(run("search", *arguments, "--json").out)["hits"]


def test_restrict_lists_and_lifts(wordspot):
    assert wordspot("restrict") == (0, "", "Nothing is restricted.\n")
    assert wordspot("restrict", "tape07", "--span", "13:33.5-13:34.5", "--until", "2999-01-01").status == 0
    assert wordspot("restrict").out == "tape07\t813.5-814.5\tuntil 2999-01-01\n"
    assert hits(wordspot, "felt") and not hits(wordspot, "felt", "--public", "--exact")
    assert "mrs hid us" in wordspot("transcript", "tape07", "--public").out
    assert wordspot("restrict", "--lift").status == 2
    assert wordspot("restrict", "tape07", "--lift").out.startswith("Lifted: tape07")
    assert wordspot("restrict", "--json").out == "[]\n"


def test_review_correct_export_undo_and_import(wordspot):
    place = ("Hirschfeld", "--recording", "tape07", "--at", "0:13:33")
    assert wordspot("review", *place).status == wordspot("correct", "tape07", "--span", "1-2").status == 2
    assert wordspot("review", *place, "--right").out.endswith("right\t[hers felt]\n")
    assert wordspot("correct", "tape07", "--span", "813.5-814.5", "Hirschfeld").status == 0
    assert wordspot("correct", "tape07", "--span", "812-812.5", "").out.endswith("[our] to []\n")
    assert wordspot("decisions", "--export", "kept.jsonl").out == "Exported 3 decisions.\n"
    assert wordspot("review", *place, "--undo").status == 0
    assert wordspot("correct", "tape07", "--span", "813.5-814.5", "--undo").status == 0
    assert {"heard": "hers felt", "verdict": None}.items() <= hits(wordspot, "Hirschfeld")[0].items()
    assert wordspot("decisions", "--import", "kept.jsonl").status == 0
    assert {"heard": "Hirschfeld", "verdict": "right"}.items() <= hits(wordspot, "Hirschfeld")[0].items()
    assert "There are 1 right and 0 wrong" in wordspot("tune").err
    assert wordspot("decisions", "--export", "wordspot.db").status == 1


def test_remove_and_check_say_what_follows(wordspot):
    wordspot("restrict", "tape07")
    assert "next ingest" in (err := wordspot("remove", "tape07").err) and "wordspot restrict" in err
    assert "restricted, but not in the index: tape07" in wordspot("check").err


def test_an_empty_export_says_why(wordspot):
    assert "only weak hits" in wordspot("search", "zebra neighbour", "--format", "csv", "--no-weak").err
    assert "no hits" in wordspot("search", "zebra", "--format", "csv").err


def test_clips_then_a_move(wordspot, tmp_path):
    make_media(tmp_path / "more/b.ac3", "ac3")
    write(tmp_path, {"more/b.ctm": ctm("b", TEXT)})
    assert "b: Browsers cannot play its media (ac3)" in wordspot("ingest", "more", "--language", "en").err
    status, _, err = wordspot(
        "search", "Hirschfeld OR neighbour", "--no-weak", "--format", "clips", "--output", "clips"
    )
    (clip,) = (tmp_path / "clips").iterdir()
    assert seconds_heard(ExportFile("", [clip.read_bytes()]))[:4] == [3, 4, 5, 6]
    assert status == 1 and "'tape07'. It has no audio or video." in err
    (tmp_path / "more").rename(tmp_path / "moved")
    status, out, err = wordspot("check")
    assert "sound" not in out and "no longer where" in err and "wordspot relocate" in err
    assert wordspot("relocate", "more", "moved").out == "Relocated 1 recording.\n"
