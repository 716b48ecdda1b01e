"""A workbook's cells read as they would in the CSV that it saves."""

from datetime import datetime, time, timedelta

import openpyxl
import pytest

from wordspot.speech.tables import readings


@pytest.mark.parametrize(
    ("value", "shown_as", "text"),
    [
        (time(12, 30), "h:mm", "12:30"),
        (timedelta(hours=25, minutes=10), "[h]:mm:ss", "25:10"),
        (timedelta(hours=25, seconds=1), "[h]:mm:ss", "25:00:01"),
        (time(1, 30), "h:mm:ss", "01:30:00"),
        (time(0, 1, 5, 500_000), "mm:ss.0", "00:01:05.500"),
        (datetime(1900, 1, 1, 0, 1, 12), "hh:mm:ss", "00:01:12"),
        (datetime(1901, 5, 2), "yyyy-mm-dd", "1901-05-02"),
        ("one_x000D_\ntwo", "General", "one \ntwo"),
    ],
)
def test_a_cell(tmp_path, value, shown_as, text):
    workbook = openpyxl.Workbook()
    workbook.active.cell(1, 1, value).number_format = shown_as
    workbook.save(tmp_path / "a.xlsx")
    assert list(next(readings(tmp_path / "a.xlsx"))) == [(1, [text])]
