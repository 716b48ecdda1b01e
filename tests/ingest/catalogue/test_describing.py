import pytest

from tests.transcripts import ctm, srt, write
from wordspot import InputError, Recording
from wordspot.ingest.catalogue.describing import described, overlaid, own_description
from wordspot.ingest.catalogue.rows import Description
from wordspot.ingest.options import IngestReport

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


def test_a_sheet_that_cannot_be_read_stops_the_ingest_only_if_it_was_asked_for(archive, tapes, tmp_path):
    folder = tapes({"a.srt": srt("word"), "m.csv": "colour,size\nred,4\n"})
    with pytest.raises(InputError, match=r"m\.csv: no heading"):
        archive.ingest(folder, metadata=folder / "m.csv")
    assert not (tmp_path / "index.db").exists()
    assert archive.ingest(folder).added == ["a"]


def test_an_odd_cell_or_a_row_with_no_file_stops_nothing(archive, tapes):
    folder = tapes({"a.srt": srt("word"), "m.csv": "id,title,date\na,A,soon\n,Not digitised,1986\n"})
    report = archive.ingest(folder, metadata=folder / "m.csv")
    assert (titles(archive), [error.line for error in report.errors]) == ({"a": "A"}, [2])
    assert any("one with no name (line 3)" in note for note in report.notes)


def test_filters_honour_periods_and_each_value_of_a_cell(archive, tapes):
    sheet = "id,date,dc:subject\na,1970s,Ships; Harbours\nb,1975-03; 1985-02-19,Harbours\nc,1985,Shipsmiths\n"
    archive.ingest(tapes(dict.fromkeys(["a.srt", "b.srt", "c.srt"], srt("word")) | {"m.csv": sheet}))

    def found(**filters):
        return "".join(sorted(hit.recording for hit in archive.search("word", exact=True, **filters)))

    assert [found(date_from=it, date_to=it) for it in ("1975", "1979-12-31", "1980", "1985-02")] == [
        "ab",
        "a",
        "",
        "bc",
    ]
    assert [found(where={"dc:subject": it}) for it in ("ships", "Harbours", "Ships; Harbours")] == [
        "a",
        "ab",
        "a",
    ]
    assert found(where={"Subject": "Ships"}) == "a"


def test_a_file_that_is_not_there_does_not_replace_the_media():
    recording = Recording("a", 1, "en", media="/tapes/a.mp3")
    assert described(recording, Description(2, media="/gone/a.wav"), ()).media == "/tapes/a.mp3"


def test_a_row_outranks_what_a_file_says_of_itself(tmp_path):
    report = IngestReport()
    own = own_description(
        tmp_path / "a.xml", {"title": "Own", "date": "1970s", "language": "Czech", "x": "1"}, report
    )
    both = overlaid(Description(2, "Row", "1984", columns={"y": "2"}), own)
    assert both == Description(2, "Row", "1984", language="cs", columns={"x": "1", "y": "2"})


def test_a_language_in_the_metadata_alone_changes_nothing_and_says_so(archive, tapes, tmp_path):
    archive.ingest(tapes({"a.srt": srt("word"), "b.srt": srt("word")}))
    write(tmp_path, {"m.csv": "id,language\na,cs\nb,elvish\n"})
    report = archive.ingest(metadata=tmp_path / "m.csv")
    assert report.notes == ['To change the language of "a", ingest its files too.']
    assert [error.line for error in report.errors] == [3]
