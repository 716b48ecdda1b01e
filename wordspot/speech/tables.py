"""The rows of a spreadsheet, saved as CSV with any usual separator or as an Excel workbook."""

import csv
import io
import re
import warnings
from collections.abc import Callable, Iterator
from datetime import date, datetime, time, timedelta
from itertools import count
from pathlib import Path
from typing import Any

from wordspot.speech.errors import InputError
from wordspot.speech.files import read_head, read_text, read_zipped

Row = tuple[int, list[str]]  # its line, and its cells without the space around them

MAX_CELLS = 20_000_000
MOST_BROKEN_ROWS = 20
_SEPARATORS = (",", ";", "\t", "|")
_ESCAPED_CONTROL = re.compile("_x00[01][0-9A-F]_")  # mostly the first half of a Windows line end
_STATED_SEPARATOR = re.compile(r'"?sep=(.)"?\n')


def readings(
    path: Path,
    language: str | None = None,
    encoding: str | None = None,
    broken: Callable[[InputError], None] | None = None,
) -> Iterator[Iterator[Row]]:
    """Each way to see the file as a table: a workbook's sheets, or its text cut at each separator.

    Given `broken`, a line with a stray quote is passed to it and left out, unless there are many.
    """
    if read_head(path) is None:
        yield from map(iter, _sheets(path))
        return
    text = read_text(path, language, encoding)
    stated = _STATED_SEPARATOR.match(text)
    for separator in [stated[1]] if stated and stated[1] in _SEPARATORS else _SEPARATORS:
        yield _csv_rows(path, text, separator, broken)


def _csv_rows(
    path: Path, text: str, separator: str, broken: Callable[[InputError], None] | None
) -> Iterator[Row]:
    # A quote that is never closed would swallow the rest of the file, and so this last line too.
    lines = [*io.StringIO(text.removesuffix("\n") + "\n"), "\n"]
    line = 0
    for n_broken in count():
        n_above, line = line, line + 1
        reader = csv.reader(lines[n_above:], delimiter=separator, skipinitialspace=True)
        try:
            for cells in reader:
                if cells and n_above + reader.line_num == len(lines):
                    raise csv.Error("a quotation mark is never closed")
                if any(trimmed := [cell.strip() for cell in cells]):
                    yield line, trimmed
                line = n_above + reader.line_num + 1
            return
        except csv.Error as error:
            fault = InputError(path, line, f"the row cannot be read ({error})", "Check its quotes.")
            if broken is None or n_broken == MOST_BROKEN_ROWS:
                raise fault from error
            broken(fault)


def _sheets(path: Path) -> list[list[Row]]:
    import zipfile

    import openpyxl

    remedy = "Save it as CSV or as an Excel workbook (.xlsx)."
    if not zipfile.is_zipfile(path) or read_zipped(path, "xl/workbook.xml") is None:
        raise InputError(path, None, "it is neither text nor a whole .xlsx workbook", remedy)
    try:
        with path.open("rb") as file, warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            workbook = openpyxl.load_workbook(file, read_only=True, data_only=True, keep_links=False)
            return [list(_sheet_rows(sheet)) for sheet in workbook.worksheets]
    except Exception as error:  # openpyxl has no exception of its own for a damaged file
        raise InputError(path, None, f"the workbook cannot be read ({error})", remedy) from error


def _sheet_rows(sheet: Any) -> Iterator[Row]:
    sheet.reset_dimensions()  # some programs state them wrongly
    n_cells = 0
    for line, cells in enumerate(sheet.iter_rows(), 1):
        n_cells += len(cells) + 1
        if n_cells > MAX_CELLS:
            raise ValueError(f"a sheet has more than the limit of {MAX_CELLS:,} cells")
        if any(texts := [_cell_text(cell) for cell in cells]):
            yield line, texts


def _cell_text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, datetime) and value.year <= 1904 and not re.search("[dy]", cell.number_format, re.I):
        value = value.time()  # with the day from which spreadsheets count
    if isinstance(value, time):
        value = datetime.combine(date.min, value) - datetime.min
    if isinstance(value, timedelta):
        return _clock_text(value.total_seconds(), cell.number_format)
    if isinstance(value, datetime | date):
        return value.isoformat().removesuffix("T00:00:00")
    if isinstance(value, int | float) and not isinstance(value, bool) and value % 1 == 0:
        padded = re.fullmatch("0+", cell.number_format or "")  # tape 7, shown as 007
        return str(int(value)).zfill(len(padded[0]) if padded else 0)
    return "" if value is None else _ESCAPED_CONTROL.sub(" ", str(value)).strip()


def _clock_text(time_s: float, shown_as: str) -> str:
    """As it was typed. Excel takes 12:30 for hours and minutes, and shows 25:10 as 25:10:00."""
    minutes, seconds = divmod(round(abs(time_s), 3), 60)
    text = f"{'-' * (time_s < 0)}{minutes // 60:02.0f}:{minutes % 60:02.0f}"
    if not seconds and ("s" not in shown_as.lower() or minutes >= 24 * 60):
        return text
    return f"{text}:{seconds:06.3f}".removesuffix(".000")
