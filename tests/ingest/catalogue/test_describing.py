import pytest

from tests.transcripts import ctm, srt, write
from wordspot import InputError

SHEET = "recording,title,date,speakers,media,place\na,Hiding,1998-04-28,Anna Malá,https://x.test/a.mp3,Brno\n"


def titles(archive):
    return {recording.id: recording.title for recording in archive.recordings()}


def test_metadata_comes_with_the_files_or_later_and_outlasts_a_replacement(archive, tapes, tmp_path):
    sheet = write(tmp_path, {"m.csv": SHEET}) / "m.csv"
    archive.ingest(tapes({"a.ctm": ctm("a", "first", speaker="Eva")}), metadata=sheet)
    assert archive.recording("a").speakers == ("Eva", "Anna Malá")
    sheet.write_text(SHEET.replace("Anna Malá", "Jan").replace("Brno", "Kolín"), encoding="utf-8")
    assert archive.ingest(metadata=sheet).repairs == {"descriptions brought up to date": 1}
    assert archive.ingest(metadata=sheet).repairs == {}
    archive.ingest(tapes({"a.ctm": ctm("a", "second", speaker="Ota")}))
    recording = archive.recording("a")
    assert (recording.title, recording.date, recording.speakers) == ("Hiding", "1998-04-28", ("Ota", "Jan"))
    (hit,) = archive.search("second", exact=True, where={"place": "kolín"})
    assert hit.url == "https://x.test/a.mp3#t=0.00,0.45"


def test_a_row_names_a_recording_loosely_and_the_rest_are_reported(archive, tapes, tmp_path):
    folder = tapes(dict.fromkeys(["x/one.srt", "x/two.srt", "y/two.srt", "y/Three.srt"], srt("word")))
    write(tmp_path, {"m.csv": "file,title\nONE.wav,1\nx\\two.mp3,2\ntwo,?\nD:\\old\\three.wav,3\nfour,4\n"})
    report = archive.ingest(folder, metadata=tmp_path / "m.csv")
    assert titles(archive) == {"x/one": "1", "x/two": "2", "y/Three": "3", "y/two": None}
    assert report.errors == []
    assert 'match no recording: "two" (line 4, fits several), "four" (line 6).' in report.notes[0]


def test_a_catalogue_in_a_folder_describes_the_files_beside_it(archive, tapes):
    files = dict.fromkeys(["x/one.srt", "y/one.srt"], srt("word"))
    sheets = {
        "x/m.csv": "id,title\none,X\n",
        "y/m.csv": "id,title\none.wav,Y\n",
        "z.csv": "id,md5\nx/one,f\n",
    }
    report = archive.ingest(tapes(files | sheets))
    assert titles(archive) == {"x/one": "X", "y/one": "Y"}
    assert archive.recording("x/one").metadata == {}
    assert sum(note.startswith("Metadata was read") for note in report.notes) == 2


def test_a_bad_sheet_stops_the_ingest_only_if_it_was_asked_for(archive, tapes, tmp_path):
    folder = tapes({"a.srt": srt("word"), "m.csv": "id,date\na,soon\n"})
    with pytest.raises(InputError, match=r"m\.csv:2"):
        archive.ingest(folder, metadata=folder / "m.csv")
    assert not (tmp_path / "index.db").exists()
    report = archive.ingest(folder)
    assert report.added == ["a"] and report.notes[0].startswith("Not used as metadata")


def test_a_language_in_the_metadata_alone_changes_nothing_and_says_so(archive, tapes, tmp_path):
    archive.ingest(tapes({"a.srt": srt("word"), "b.srt": srt("word")}))
    write(tmp_path, {"m.csv": "id,language\na,cs\nb,elvish\n"})
    report = archive.ingest(metadata=tmp_path / "m.csv")
    assert report.notes == ['To change the language of "a", ingest its files too.']
    assert [error.line for error in report.errors] == [3]
