"""An archive's catalogue: a row for each recording, with its title, date, speakers, media and the rest."""

import os
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import islice
from pathlib import Path

from anyascii import anyascii

from wordspot.ingest.catalogue.dates import DayOrder, day_order, iso_date
from wordspot.speech.errors import InputError
from wordspot.speech.tables import Row, readings

# Headings in lower case, without diacritics, spaces or punctuation. Of two in one file, the earlier wins.
HEADINGS = {
    "id": "recording recordingid id nahravka idnahravky identifier identifikator file filename fileid soubor"
    " nazevsouboru tape tapeid interviewid signatura",
    "title": "title nazev titul titulek",
    "date": "date datum recorded daterecorded recordingdate interviewdate datumnahravky"
    " datumnataceni year rok",
    "speakers": "speakers speaker mluvci interviewee interviewees narrator narrators pametnik pametnice",
    "media": "media mediaurl mediafile url audio audiourl audiofile video videourl link odkaz zvuk",
    "language": "language lang jazyk",
}
MAX_ROWS_ABOVE_HEADER = 20
_UNKNOWN = ("", "na", "nd", "unknown", "undated", "null", "none", "neznamo", "nezname", "nedatovano")
_SCHEME = re.compile(r"[A-Za-z][A-Za-z0-9+.-]+:")  # a single letter is a Windows drive


@dataclass(frozen=True, slots=True)
class Description:
    """What one row says about a recording."""

    line: int
    title: str | None = None
    date: str | None = None  # ISO 8601, to the year, month or day
    speakers: tuple[str, ...] = ()
    media: str | None = None  # an http(s) URL, or an absolute path
    language: str | None = None
    columns: dict[str, str] = field(default_factory=dict)  # every other filled cell, by its heading


def read_metadata(
    path: Path, language: str | None = None, encoding: str | None = None
) -> dict[str, Description]:
    """Each row's description, by its id cell as written."""
    path = Path(path)
    headings, rows = _table(path, language, encoding)
    roles = _roles(headings)
    filled = [(line, _fitted(path, line, cells, len(headings))) for line, cells in rows if cells != headings]
    order = day_order(cells[roles["date"]] for _, cells in filled) if "date" in roles else None
    others = _other_columns(headings, roles)
    descriptions: dict[str, Description] = {}
    for line, cells in filled:
        known = {role: cells[place] for role, place in roles.items()}
        if not known["id"]:
            if sum(map(bool, cells)) == 1:  # a subheading or a footnote
                continue
            raise InputError(path, line, "the row names no recording", f'Fill in "{headings[roles["id"]]}".')
        columns = {heading: cells[place] for place, heading in others.items() if cells[place]}
        description = replace(_description(path, line, known, order), columns=columns)
        earlier = descriptions.setdefault(known["id"], description)
        if replace(earlier, line=line) != description:
            cause = f'"{known["id"]}" is described differently on line {earlier.line}'
            raise InputError(path, line, cause, "Keep one row for each recording.")
    return descriptions


def is_catalogue(path: Path, language: str | None = None, encoding: str | None = None) -> bool:
    """Whether a sheet plainly describes recordings: it has a title, date, speakers or media beside its ids."""
    try:
        headings, _ = _table(path, language, encoding)
    except InputError:
        return False
    return bool(_roles(headings).keys() - {"id", "language"})


def _table(path: Path, language: str | None, encoding: str | None) -> tuple[list[str], Iterator[Row]]:
    """The headings and the rows under them, in the reading that makes the most headings known."""
    best: tuple[int, int, int] | None = None
    for reading, rows in enumerate(readings(path, language, encoding)):
        try:
            for place, (_, cells) in enumerate(islice(rows, MAX_ROWS_ABOVE_HEADER + 1)):
                if "id" in (roles := _roles(cells)):
                    score = len(roles) + (len(cells) > 1)
                    if best is None or score > best[0]:
                        best = score, reading, place
        except InputError:  # a wrong separator; the right one meets the fault again below
            continue
    if best is None:
        remedy = (
            'Head the column of ids "recording", beside any of title, date, speakers, media and language.'
        )
        raise InputError(path, None, "no heading says which column names the recordings", remedy)
    rows = islice(next(islice(readings(path, language, encoding), best[1], None)), best[2], None)
    return next(rows)[1], rows


def _folded(text: str) -> str:
    return re.sub("[^a-z0-9]", "", anyascii(text).lower())


def _roles(headings: list[str]) -> dict[str, int]:
    """The column of each thing that wordspot understands."""
    folded = [_folded(heading) for heading in headings]
    places = {
        role: [folded.index(n) for n in names.split() if n in folded] for role, names in HEADINGS.items()
    }
    return {role: found[0] for role, found in places.items() if found}


def _other_columns(headings: list[str], roles: dict[str, int]) -> dict[int, str]:
    others: dict[int, str] = {}
    for place, written in enumerate(headings):
        if place not in roles.values():
            heading = " ".join(written.split()) or "column"
            distinct = written and heading not in others.values()
            others[place] = heading if distinct else f"{heading} {place + 1}"
    return others


def _fitted(path: Path, line: int, cells: list[str], width: int) -> list[str]:
    if any(cells[width:]):
        remedy = "Give every column a heading, and put quotes around a cell that holds the separator."
        raise InputError(path, line, f"the row has more cells than the {width} headings", remedy)
    return (cells + [""] * width)[:width]


def _description(path: Path, line: int, known: dict[str, str], order: DayOrder | None) -> Description:
    written = known.get("date", "")
    try:
        date = None if _folded(written) in _UNKNOWN else iso_date(written, order)
    except ValueError as error:
        remedy = "Write it as 1998-04-28, 1998-04 or 1998, or leave it empty."
        raise InputError(path, line, f'the date "{written[:60]}" {error}', remedy) from error
    return Description(
        line,
        " ".join(known.get("title", "").split()) or None,
        date,
        _speakers(known.get("speakers", "")),
        _media(path, line, known.get("media", "")),
        known.get("language") or None,
    )


def _speakers(cell: str) -> tuple[str, ...]:
    """A comma parts whole names only: "Novák, Jan" is one person, and "Jan Novák, Eva Malá" two."""
    names = re.split(r"[;|\n]", cell)
    if len(names) == 1 and (cell.count(",") > 1 or all(len(part.split()) > 1 for part in cell.split(","))):
        names = cell.split(",")
    return tuple(dict.fromkeys(" ".join(name.split()) for name in names if name.strip()))


def _media(path: Path, line: int, cell: str) -> str | None:
    if not cell:
        return None
    if cell.isprintable() and re.match(r"https?://[^/\s]", cell, re.IGNORECASE):
        return cell
    if _SCHEME.match(cell) or re.search(r"[\x00-\x1f]", cell):
        remedy = "Give an http or https address, or the path of a file."
        raise InputError(path, line, f"the media {cell[:60]!r} cannot be played", remedy)
    return os.path.abspath(path.parent / cell.replace("\\", "/"))
