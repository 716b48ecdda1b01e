import random
from dataclasses import replace
from datetime import datetime
from pathlib import Path

import openpyxl
import pytest

from tests.transcripts import write
from wordspot.ingest.catalogue.describing import Sheet, descriptions
from wordspot.ingest.catalogue.rows import Description
from wordspot.ingest.options import IngestReport
from wordspot.speech.errors import InputError

ROW = Description(
    0, "Útěk, část 1", "1998-04-28", ("Jiří Dvořák", "Eva Malá"), None, "cs", {"Místo": "Třebíč"}
)


@pytest.fixture
def read(tmp_path):
    """The descriptions that a sheet gives to the recordings 007, a, b and c, and the errors."""

    def read(content, name="m.csv"):
        if content is not None:
            (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        report, sources = IngestReport(), {it: Path(f"/tapes/{it}.srt") for it in ("007", "a", "b", "c")}
        found = descriptions([Sheet.read(tmp_path / name, asked_for=True)], sources, report)
        rows = {recording: replace(row, line=0, sheet=None) for recording, row in found.items()}
        return rows, [str(error).removeprefix(str(tmp_path / name)) for error in report.errors]

    return read


@pytest.mark.parametrize(
    ("content", "encoding"),
    [
        (
            "recording,title,date,speakers,language,Místo\n"
            '007,"Útěk, část 1",1998-04-28,Jiří Dvořák; Eva Malá,cs,Třebíč',
            "utf-8-sig",
        ),
        (
            "Sbírka 1998;;\r\n\r\nNahrávka;Název;Datum;Mluvčí;Jazyk;Místo;\r\n"
            "007;Útěk, část 1;28. 4. 1998;Jiří Dvořák, Eva Malá;cs;Třebíč;\r\n;;;\r\n",
            "cp1250",
        ),
        (
            " ID \tTITLE\tDate\tSpeaker\tLang\tMísto\n"
            " 007\tÚtěk, část 1\t4/28/1998\tJiří Dvořák|Eva Malá\tcs\tTřebíč\n",
            "utf-16",
        ),
    ],
    ids=["commas", "czech", "tabs"],
)
def test_csv_as_people_save_it(read, content, encoding):
    assert read(content.encode(encoding)) == ({"007": ROW}, [])


@pytest.mark.parametrize(
    "header",
    [
        "dc:identifier;dc:title;dc:date;Interviewee(s);dc:language;Místo",
        "dc.identifier;dc.title[en];dc.date.created;local.narrator;dc.language.iso;Místo",
        "Item Id;Dublin Core:Title;Dublin Core:Date;Item Type Metadata:Interviewee;Dublin Core:Language;Místo",
        "Accession Number;Interview Title;Date of Interview (YYYY-MM-DD);Name of Speaker;Language(s);Místo",
        "Resource User Key;Main Title;Date Original;Narrator;Primary Language;Místo",
        "pbcoreIdentifier;titleInfo/title;originInfo/dateCreated;Speaker1;field_language;Místo",
        "Catalogue ID;Programme Title;Date Interviewed;Narrator;Language;Místo",
        "Item;;;People;;Where\nID;Title;Date;Speakers;Language;Místo",
        "ID;Description;;Speakers;Language;Místo\n;Title;Date;;;",
        "File;Interview;Date;Speaker;Language;Místo\nname;title;created;name;code;",
    ],
)
def test_the_headings_of_repositories_and_those_of_two_rows(read, header):
    assert read(f"{header}\n007;Útěk, část 1;1998-04-28;Jiří Dvořák|Eva Malá;cs;Třebíč\n") == (
        {"007": ROW},
        [],
    )


def test_the_date_of_a_transfer_or_a_birth_is_not_that_of_the_recording(read):
    rows, _ = read("id,Date Digital,Date of Birth,Date (digitised)\na,2011,1921,2012\n")
    assert (rows["a"].date, len(rows["a"].columns)) == (None, 3)


def test_a_workbook_with_a_cover_sheet_and_typed_cells(read, tmp_path):
    workbook = openpyxl.Workbook()
    workbook.active.append(["About this catalogue"])
    sheet = workbook.create_sheet()
    sheet.append(["Tapes"])
    sheet.append(["Recording ID", "Title", "Date", "Speakers", "Language", "Místo"])
    sheet.append([7, ROW.title, datetime(1998, 4, 28), "Jiří Dvořák\nEva Malá", "cs", "Třebíč"])
    sheet["A3"].number_format = "000"
    workbook.save(tmp_path / "m.xlsx")
    assert read(None, "m.xlsx") == ({"007": ROW}, [])


def test_one_date_settles_the_order_of_its_column(read):
    rows, _ = read("id,date\na,03/04/1998\nelsewhere,25/04/1998\nc,unknown\n")
    assert [row.date for row in rows.values()] == ["1998-04-03", None]


def test_the_column_that_names_most_recordings_leads_and_the_others_are_kept(read):
    rows, _ = read("Identifier,File Name,title\nb,a.mp3,A\nOH 2,b_master.wav; 007.wav,B\nc,,C\n")
    assert {it: row.title for it, row in rows.items()} == {"a": "A", "b": "B", "007": "B", "c": "C"}
    assert rows["b"].columns == {"Identifier": "OH 2"}
    assert read("title,url\nA,https://x.test/a.mp3?v=1\n")[0]["a"].title == "A"


def test_what_several_columns_say_together(read):
    header = "File 1,File 2,title[cs],title[en],Narrator 1,Narrator 2,Start Date,End Date"
    rows, _ = read(f"{header}\na.mp3,b.mp3,,Both,Eva,Jan,1975,1976-02\n")
    assert rows == dict.fromkeys("ab", Description(0, "Both", "1975", ("Eva", "Jan"), period="1975/1976-02"))


def test_repeated_columns_and_rows_give_several_values(read):
    rows, errors = read("id,title,Subject,Subject\na,A,Ships,Harbours\na.wav,,Fish,\na.mp3,A,Ships,\n")
    assert (rows["a"].title, rows["a"].columns, errors) == ("A", {"Subject": "Ships; Harbours; Fish"}, [])


@pytest.mark.parametrize(
    ("cell", "speakers"),
    [
        ("Novák, Jan", ["Novák, Jan"]),
        ("Ardley, Thomas, 1921-2004", ["Ardley, Thomas, 1921-2004"]),
        ("Thomas Ardley, b. 1921", ["Thomas Ardley, b. 1921"]),
        ("Ardley, Thomas, Jr.", ["Ardley, Thomas, Jr."]),
        ("Ardley, Thomas, interviewee; Marlow, Edith", ["Ardley, Thomas, interviewee", "Marlow, Edith"]),
        ("Jan, Eva, Ota", ["Jan", "Eva", "Ota"]),
    ],
)
def test_names(read, cell, speakers):
    assert list(read(f'id,speaker\na,"{cell}"\n')[0]["a"].speakers) == speakers


@pytest.mark.parametrize(
    ("cell", "code", "kept"),
    [
        ("Czech; German", "cs", True),
        ("Elvish and German", "de", True),
        ("English (US)", "en", False),
        ("ｅｎ.", "en", False),
        ("und", None, False),
        ("N/A", None, False),
        ("Unknown", None, False),
    ],
)
def test_languages(read, cell, code, kept):
    rows, errors = read(f'id,language\na,"{cell}"\n')
    assert (rows["a"].language, bool(rows["a"].columns), errors) == (code, kept, [])


@pytest.mark.parametrize(
    ("cell", "media"),
    [
        ("audio\\a.mp3", "{}/audio/a.mp3"),
        ("a.aiff; a.mp3", "{}/a.mp3"),
        ("Audio cassette; a.mp3", "{}/a.mp3"),
        ("odd; name.mp3", "{}/odd; name.mp3"),
        ("https://x.test/a.aiff|https://x.test/a.mp3?v=1", "https://x.test/a.mp3?v=1"),
        ("https://x.test/play;id=4", "https://x.test/play;id=4"),
        ("Audio cassette", None),
    ],
)
def test_media(read, tmp_path, cell, media):
    write(tmp_path, {"odd; name.mp3": ""})
    rows, errors = read(f'id,media\na,"{cell}"\n')
    assert (rows["a"].media, errors) == (media and media.format(tmp_path), [])


@pytest.mark.parametrize(
    ("heading", "cell", "cause"),
    [
        ("date", "see box 4", "no year"),
        ("date", "03/04/1998", "only its year"),
        ("media", "javascript:alert(1)", "cannot be played"),
        ("link", "ark:/99999/fk4", "cannot be played"),
        ("language", "Elvish", "not the name of a language"),
    ],
)
def test_an_odd_cell_is_named_and_kept_as_text(read, heading, cell, cause):
    rows, (error,) = read(f"id,title,{heading}\nb,B,\na,A,{cell}\nelsewhere,E,{cell}\n")
    assert error.startswith(":3:") and cell in error and cause in error
    assert (rows["a"].title, rows["a"].media, rows["a"].columns) == ("A", None, {heading: cell})


@pytest.mark.parametrize(
    ("row", "cause"),
    [("a,Another", "another title on line 2"), ("c,One, two", "more cells"), ('c,"One', "never closed")],
)
def test_an_odd_row_costs_only_itself(read, row, cause):
    rows, (error,) = read(f"id,title\na,A\n{row}\nb,B\n")
    assert error.startswith(":3:") and cause in error
    assert {it: row.title for it, row in rows.items()} == {"a": "A", "b": "B"}


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("colour,size\nred,4\n", "no heading .* one row of headings"),
        ("id,title\n" + 'a","b\n' * 100, "never closed"),
        (b"\xd0\xcf\x11\xe0\0\0\1\2", "Save it as CSV"),
    ],
    ids=["headings", "quotes", "binary"],
)
def test_what_is_refused(read, content, cause):
    with pytest.raises(InputError, match=cause):
        read(content)


def test_any_sheet_gives_descriptions_or_a_clear_error(read):
    whole = 'id,title,date,speakers,media,language,x\na,"A, a",1970s,"B, C",a.mp3; b.wav,cs,y\nb.mp3,B,3/4/1998,,,,\n'
    pieces = [*',;\t|"\n\r\0/\\:.[(%é', "id", "a", "date", "http://", "..", "x" * 300, "\ufeff", ""]
    rng, n_described = random.Random(3), 0
    for _ in range(400):
        text = whole
        for at in rng.choices(range(len(whole)), k=rng.randint(1, 6)):
            text = text[:at] + rng.choice(pieces) + text[at + rng.randrange(3) :]
        try:
            n_described += len(read(text)[0])
        except InputError as error:
            assert error.remedy
    assert n_described > 200


@pytest.mark.parametrize("cell", ["In Polish", "Mostly in Polish", "pol - Polish"])
def test_words_around_a_language(read, cell):
    rows, errors = read(f"Signatur,Sprache\na,{cell}\n")
    assert (rows["a"].language, errors) == ("pl", [])
