"""Matching the rows of a spreadsheet to recordings."""

import os
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from urllib.parse import unquote

from wordspot.ingest.catalogue.dates import day_order
from wordspot.ingest.catalogue.headings import columns_by_role
from wordspot.ingest.catalogue.metadata import is_catalogue, joined, read_metadata
from wordspot.ingest.catalogue.rows import Description, description_of
from wordspot.ingest.options import IngestOptions, IngestReport
from wordspot.ingest.sources.names import base_of, stem_of, stem_path
from wordspot.speech.cells import values_of
from wordspot.speech.errors import InputError, WordspotError
from wordspot.speech.recording import Recording

MOST_ROWS_LISTED = 10
MAX_NAME_CHARS = 500


@dataclass(frozen=True, slots=True)
class Sheet:
    """A file of metadata."""

    path: Path
    rows: Mapping[int, Mapping[str, str]]  # by line
    faults: Sequence[WordspotError]  # each cost a row
    asked_for: bool  # given with --metadata, and not merely found among the files

    @classmethod
    def read(
        cls, path: Path, asked_for: bool, language: str | None = None, encoding: str | None = None
    ) -> "Sheet":
        """Raises InputError if it is no table of recordings."""
        faults: list[WordspotError] = []
        return cls(path, read_metadata(path, language, encoding, faults), faults, asked_for)

    @property
    def roles(self) -> dict[str, list[str]]:
        """See `columns_by_role`."""
        return columns_by_role(list(next(iter(self.rows.values()), ())))


def read_sheets(found: Sequence[Path], options: IngestOptions, report: IngestReport) -> list[Sheet]:
    """The sheet that `--metadata` names; or else those found that plainly are catalogues."""
    hints = options.language, options.reading.encoding
    if options.metadata:
        return [Sheet.read(options.metadata, True, *hints)]
    sheets = []
    for path in (it for it in found if is_catalogue(it, *hints)):
        try:
            sheets.append(Sheet.read(path, False, *hints))
        except InputError as error:
            report.notes.append(f"Not used as metadata: {error}")
    return sheets


def descriptions(
    sheets: Sequence[Sheet], sources: Mapping[str, Path], report: IngestReport
) -> dict[str, Description]:
    """What the sheets say, by recording. `sources` has the file or folder of each recording."""
    ids = _Ids(sources if sheets else {})
    found: dict[str, Description] = {}
    for sheet in sheets:
        named, unmatched = _matched(sheet, ids)
        if not sheet.asked_for and not named:
            report.notes.append(
                f"Not used as metadata: no row of {sheet.path} names one of these recordings."
            )
            continue
        if not sheet.asked_for:
            report.notes.append(f"Metadata was read from {sheet.path}.")
        if unmatched:
            n_more = len(unmatched) - MOST_ROWS_LISTED
            listed = ", ".join(unmatched[:MOST_ROWS_LISTED]) + (f", and {n_more} more" if n_more > 0 else "")
            report.notes.append(f"{sheet.path}: rows that match no recording: {listed}.")
        report.errors += sheet.faults
        found |= _read(sheet, named, report)
    return found


def own_description(path: Path, cells: Mapping[str, str], report: IngestReport) -> Description:
    """What a recording's own file says of it, given as one row's cells by their headings."""
    return description_of(cells, path, 0, report.errors)


def overlaid(row: Description, other: Description) -> Description:
    """A description, with whatever it leaves empty taken from another."""
    dated = row if row.date else other
    return replace(
        row,
        title=row.title or other.title,
        date=dated.date,
        period=dated.period,
        speakers=row.speakers or other.speakers,
        media=row.media or other.media,
        language=row.language or other.language,
        columns=other.columns | row.columns,
    )


def described(recording: Recording, row: Description, own_speakers: Iterable[str]) -> Recording:
    """A recording with what a row says. A file that is not there does not take the place of its media."""
    at_hand = row.media and ("://" in row.media or os.path.exists(row.media))
    return replace(
        recording,
        title=row.title,
        date=row.date,
        period=row.period,
        media=row.media if at_hand else recording.media or row.media,
        speakers=tuple(dict.fromkeys([*own_speakers, *row.speakers])),
        metadata=row.columns,
    )


class _Ids:
    """The recordings, by every way in which a cell may name one."""

    def __init__(self, sources: Mapping[str, Path]) -> None:
        self._exact = sources.keys()
        self._by_stem: dict[Path, set[str]] = defaultdict(set)
        self._loosely: dict[str, set[str]] = defaultdict(set)
        for recording, source in sources.items():
            self._by_stem[stem_path(source)].add(recording)
            self._loosely[recording.casefold()].add(recording)
            self._loosely[recording.rpartition("/")[2].casefold()].add(recording)

    @cached_property
    def _by_base(self) -> dict[str, set[str]]:
        found = defaultdict(set)
        for recording in self._exact:
            found[base_of(recording.rpartition("/")[2]).casefold()].add(recording)
        return found

    def fitting(self, cell: str, sheet_folder: Path) -> list[set[str]]:
        """The recordings that fit each name in a cell. Only a name that one alone fits is of use."""
        whole, names = self._fitting(cell, sheet_folder, loosely=False), values_of(cell)
        return [whole] if whole else [self._fitting(name, sheet_folder, loosely=True) for name in names]

    def _fitting(self, cell: str, sheet_folder: Path, loosely: bool) -> set[str]:
        """A cell may give an id, a file's path from the sheet, or the name of any copy, in any case."""
        cell = unicodedata.normalize("NFC", cell)
        if cell in self._exact:
            return {cell}
        cell = unquote(cell.partition("?")[0]) if "://" in cell else cell.replace("\\", "/")
        path = Path(os.path.normpath(sheet_folder / cell))
        if len(beside := self._by_stem.get(path) or self._by_stem.get(stem_path(path), set())) == 1:
            return beside
        if not loosely or len(cell) > MAX_NAME_CHARS:
            return set()
        folder, slash, name = cell.casefold().rpartition("/")
        spellings = (folder + slash + name, folder + slash + stem_of(name), name, stem_of(name))
        found = next((self._loosely[it] for it in spellings if it in self._loosely), None)
        return found or self._by_base.get(base_of(cell.rpartition("/")[2]).casefold(), set())


def _matched(sheet: Sheet, ids: _Ids) -> tuple[dict[int, tuple[str, set[str]]], list[str]]:
    """By line, the heading under which a row names its recordings, and those; and the rows that name none.

    The column that names the most recordings is tried first, and the others only for what it leaves.
    """
    roles = sheet.roles
    fitting = {
        heading: {line: ids.fitting(row[heading], sheet.path.parent) for line, row in sheet.rows.items()}
        for heading in roles.get("id", []) + roles.get("media", [])
    }
    sure = {
        heading: {line: {min(some) for some in fits if len(some) == 1} for line, fits in column.items()}
        for heading, column in fitting.items()
    }
    headings = sorted(sure, key=lambda heading: -len(set().union(*sure[heading].values())))
    named: dict[int, tuple[str, set[str]]] = {}
    for heading in headings:
        taken = {recording for _, recordings in named.values() for recording in recordings}
        for line, recordings in sure[heading].items():
            if line not in named and recordings - taken:
                named[line] = heading, recordings - taken
    unmatched = []
    for line, row in sheet.rows.items():
        name = next(filter(None, (row[heading] for heading in headings)), None)
        if line not in named and (
            name or sum(map(bool, row.values())) > 1
        ):  # else a subheading or a footnote
            several = any(len(some) > 1 for heading in headings for some in fitting[heading][line])
            shown = f'"{name[:100]}"' if name else "one with no name"
            unmatched.append(f"{shown} (line {line}{', fits several' if several else ''})")
    return named, unmatched


def _read(
    sheet: Sheet, named: Mapping[int, tuple[str, set[str]]], report: IngestReport
) -> dict[str, Description]:
    """Only the rows of these recordings are read, so a large catalogue's other faults trouble nobody."""
    roles = sheet.roles
    order = day_order(row[roles["date"][0]] for row in sheet.rows.values()) if "date" in roles else None
    found: dict[str, Description] = {}
    for line, (heading, recordings) in sorted(named.items()):
        cells = {
            it: cell
            for it, cell in sheet.rows[line].items()
            if it != heading or it not in roles.get("id", ())
        }
        row = description_of(cells, sheet.path, line, report.errors, order)
        for recording in sorted(recordings):
            found[recording] = (
                _merged(recording, found[recording], row, report) if recording in found else row
            )
    return found


def _merged(recording: str, first: Description, later: Description, report: IngestReport) -> Description:
    """Exports repeat a row for each file or subject. Where only one value can hold, the first does."""
    for name in ("title", "date", "language"):
        if len({getattr(first, name), getattr(later, name)} - {None}) > 1:
            cause = f'"{recording}" has another {name} on line {first.line}, which was kept'
            report.errors.append(InputError(first.sheet or "", later.line, cause, "Make the two rows agree."))
    columns = dict(first.columns)
    for heading, cell in later.columns.items():
        if cell not in values_of(columns.get(heading, "")):
            columns[heading] = joined(columns.get(heading, ""), cell)
    speakers = tuple(dict.fromkeys(first.speakers + later.speakers))
    return replace(overlaid(first, later), speakers=speakers, columns=columns)
