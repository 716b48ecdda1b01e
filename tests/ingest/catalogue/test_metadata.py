from dataclasses import replace
from datetime import datetime

import openpyxl
import pytest

from tests.ingest.formats.reading import written
from wordspot.ingest.catalogue.dates import iso_date
from wordspot.ingest.catalogue.metadata import Description, read_metadata
from wordspot.speech.errors import InputError

ROW = Description(
    0, "Útěk, část 1", "1998-04-28", ("Jiří Dvořák", "Eva Malá"), None, "cs", {"Místo": "Třebíč"}
)


@pytest.mark.parametrize(
    ("content", "encoding", "line"),
    [
        (
            "recording,title,date,speakers,language,Místo\n"
            '007,"Útěk, část 1",1998-04-28,Jiří Dvořák; Eva Malá,cs,Třebíč',
            "utf-8-sig",
            2,
        ),
        (
            "Sbírka 1998;;\r\n\r\nNahrávka;Název;Datum;Mluvčí;Jazyk;Místo;\r\n"
            "007;Útěk, část 1;28. 4. 1998;Jiří Dvořák, Eva Malá;cs;Třebíč;\r\n;;;\r\n",
            "cp1250",
            4,
        ),
        (
            " ID \tTITLE\tDate\tSpeaker\tLang\tMísto\n"
            " 007\tÚtěk, část 1\t4/28/1998\tJiří Dvořák|Eva Malá\tcs\tTřebíč\n",
            "utf-16",
            2,
        ),
    ],
    ids=["commas", "czech", "tabs"],
)
def test_csv_as_people_save_it(tmp_path, content, encoding, line):
    assert read_metadata(written(tmp_path, "m.csv", content.encode(encoding))) == {
        "007": replace(ROW, line=line)
    }


def test_a_workbook_with_a_cover_sheet_and_typed_cells(tmp_path):
    workbook = openpyxl.Workbook()
    workbook.active.append(["About this catalogue"])
    sheet = workbook.create_sheet()
    sheet.append(["Tapes"])
    sheet.append(["Recording ID", "Title", "Date", "Speakers", "Language", "Místo"])
    sheet.append([7, ROW.title, datetime(1998, 4, 28), "Jiří Dvořák\nEva Malá", "cs", "Třebíč"])
    sheet["A3"].number_format = "000"
    workbook.save(tmp_path / "m.xlsx")
    assert read_metadata(tmp_path / "m.xlsx") == {"007": replace(ROW, line=3)}


@pytest.mark.parametrize(
    "text",
    [
        "1998/4/3",
        "19980403",
        "35888",
        "3.4.1998",
        "3. dubna 1998",
        "April 3rd, 1998",
        "Friday, 3 Apr 1998",
        "03-Apr-1998",
        "1998-04-03T10:00:00Z",
        "3. IV. 1998",
    ],
)
def test_spellings_of_a_day(text):
    assert iso_date(text) == "1998-04-03"


def test_partial_dates():
    texts = ["1998", "c. 1998", "1998-00-00", "září 1998", "9/1998", "1998-09"]
    assert list(map(iso_date, texts)) == ["1998"] * 3 + ["1998-09"] * 3


def test_one_date_settles_the_order_of_its_column(tmp_path):
    rows = read_metadata(written(tmp_path, "m.csv", "id,date\na,03/04/1998\nb,25/04/1998\nc,unknown\n"))
    assert [row.date for row in rows.values()] == ["1998-04-03", "1998-04-25", None]


def test_media_and_a_surname_first(tmp_path):
    content = 'id,media,speaker\na,audio\\a.mp3,"Novák, Jan"\nb,https://example.org/b.mp3\n'
    a, b = read_metadata(written(tmp_path, "m.csv", content)).values()
    assert (a.media, a.speakers) == (str(tmp_path / "audio/a.mp3"), ("Novák, Jan",))
    assert b.media == "https://example.org/b.mp3"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("id,date\na,03/04/1998\n", ":2: .*day or its month first"),
        ("id,date\na,31.2.1998\n", ":2: .*not in the calendar"),
        ("id,date\na,3.4.45\n", ":2: .*century"),
        ("id,media\na,javascript:alert(1)\n", ":2: .*cannot be played"),
        ("id,title\na,One\na,Two\n", ":3: .*line 2"),
        ("id,title\na,One, two\n", ":2: .*more cells"),
        ('id,title\na,"One\nb,Two\n', ":2: .*never closed"),
        ("colour,size\nred,4\n", "no heading"),
        (b"\xd0\xcf\x11\xe0\0\0\1\2", "Save it as CSV"),
    ],
)
def test_what_is_refused(tmp_path, content, cause):
    with pytest.raises(InputError, match=cause):
        read_metadata(written(tmp_path, "m.csv", content))
