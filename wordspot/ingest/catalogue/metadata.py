"""An archive's catalogue as a table: its headings, and the cells of each row under them."""

from collections.abc import Iterator
from itertools import islice, zip_longest
from pathlib import Path

from wordspot.ingest.catalogue.headings import columns_by_role, unified
from wordspot.speech.errors import InputError, WordspotError
from wordspot.speech.tables import Row, readings

MAX_ROWS_ABOVE_HEADER = 20


def read_metadata(
    path: Path,
    language: str | None = None,
    encoding: str | None = None,
    faults: list[WordspotError] | None = None,
) -> dict[int, dict[str, str]]:
    """Each row's cells by heading, by its line. A row that cannot be read adds to `faults`.

    The cells under a repeated heading become one cell of several values.
    """
    faults = [] if faults is None else faults
    written, rows = _table(path, language, encoding, faults)
    headings = unified([" ".join(heading.split()) or f"column {at}" for at, heading in enumerate(written, 1)])
    found = {}
    for line, cells in rows:
        if any(cells[len(headings) :]):
            cause = f"the row has more cells than the {len(headings)} headings, so it was not used"
            remedy = "Give every column a heading, and put quotes around a cell that holds the separator."
            faults.append(InputError(path, line, cause, remedy))
        elif cells != written:
            row = found[line] = dict.fromkeys(headings, "")
            for heading, cell in zip(headings, cells, strict=False):
                row[heading] = joined(row[heading], cell)
    return found


def joined(one: str, other: str) -> str:
    """A cell with the values of two."""
    return f"{one}; {other}" if one and other and one != other else one or other


def is_catalogue(path: Path, language: str | None = None, encoding: str | None = None) -> bool:
    """Whether a sheet plainly describes recordings: it has a title, date, speakers or media beside its ids."""
    try:
        headings, _ = _table(path, language, encoding, [])
    except InputError:
        return False
    roles = columns_by_role(headings)
    return "id" in roles and bool(roles.keys() - {"id", "language"})


def _table(
    path: Path, language: str | None, encoding: str | None, faults: list[WordspotError]
) -> tuple[list[str], Iterator[Row]]:
    """The headings and the rows under them, in the reading that makes the most headings known."""
    best: tuple[int, int, int, list[str]] | None = None
    for reading, rows in enumerate(readings(path, language, encoding, lambda _: None)):
        above: list[str] = []
        try:
            for place, (_, cells) in enumerate(islice(rows, MAX_ROWS_ABOVE_HEADER + 1)):
                for headings in _headers(above, cells):
                    if (score := _score(headings)) > (best[0] if best else 0):
                        best = score, reading, place, headings
                above = cells
        except InputError:  # a wrong separator; the right one meets the fault again below
            continue
    if best is None:
        remedy = (
            'Keep one row of headings, and head the column of ids "recording", '
            "beside any of title, date, speakers, media and language."
        )
        raise InputError(path, None, "no heading says which column names the recordings", remedy)
    rows = next(islice(readings(path, language, encoding, faults.append), best[1], None))
    return best[3], islice(rows, best[2] + 1, None)


def _headers(above: list[str], cells: list[str]) -> Iterator[list[str]]:
    """A row's cells as headings, and what they make with the row above: groups, or the first words of each."""
    yield cells
    pairs = list(zip_longest(above, cells, fillvalue=""))
    if len(above) > 1 and columns_by_role(cells):
        yield [_heading(upper, lower) for upper, lower in pairs]


def _heading(upper: str, lower: str) -> str:
    both = f"{upper} {lower}".strip()
    return both if columns_by_role([both]) else lower or upper


def _score(headings: list[str]) -> int:
    roles = columns_by_role(headings)
    return len(roles) + (len(headings) > 1) if "id" in roles or {"media", "title"} <= roles.keys() else 0
