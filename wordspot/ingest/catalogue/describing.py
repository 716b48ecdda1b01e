"""Matching the rows of a spreadsheet to recordings."""

import os
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from wordspot.ingest.catalogue.metadata import Description, is_catalogue, read_metadata
from wordspot.ingest.options import IngestOptions, IngestReport
from wordspot.ingest.sources.discovery import stem_of, stem_path
from wordspot.language.codes import language_code
from wordspot.speech.errors import InputError, WordspotError
from wordspot.speech.recording import Recording

MOST_ROWS_LISTED = 10


@dataclass(frozen=True, slots=True)
class Sheet:
    """A file of metadata."""

    path: Path
    rows: Mapping[str, Description]  # by the id cell as written
    asked_for: bool  # given with --metadata, and not merely found among the files


def read_sheets(found: Sequence[Path], options: IngestOptions, report: IngestReport) -> list[Sheet]:
    """The sheet that `--metadata` names; or else those found that plainly are catalogues."""
    hints = options.language, options.reading.encoding
    catalogues = [] if options.metadata else [path for path in found if is_catalogue(path, *hints)]
    report.repairs["stray files passed over"] += len(found) - len(catalogues)
    if options.metadata:
        return [Sheet(options.metadata, read_metadata(options.metadata, *hints), asked_for=True)]
    sheets = []
    for path in catalogues:
        try:
            sheets.append(Sheet(path, read_metadata(path, *hints), asked_for=False))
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
        fitting = {cell: ids.fitting(cell, sheet.path.parent) for cell in sheet.rows}
        matched = {min(some): sheet.rows[cell] for cell, some in fitting.items() if len(some) == 1}
        if not sheet.asked_for and not matched:
            report.notes.append(
                f"Not used as metadata: no row of {sheet.path} names one of these recordings."
            )
            continue
        if not sheet.asked_for:
            report.notes.append(f"Metadata was read from {sheet.path}.")
        _note_unmatched(sheet, fitting, report)
        found |= {recording: _with_language_code(sheet, row, report) for recording, row in matched.items()}
    return found


def described(recording: Recording, row: Description, own_speakers: Iterable[str]) -> Recording:
    """A recording with a row's title, date, media, speakers and other columns."""
    return replace(
        recording,
        title=row.title,
        date=row.date,
        media=row.media or recording.media,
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

    def fitting(self, cell: str, sheet_folder: Path) -> set[str]:
        """A cell may give an id, a file's path from the sheet, or its name alone in any case."""
        cell = unicodedata.normalize("NFC", cell)
        if cell in self._exact:
            return {cell}
        path = Path(os.path.normpath(sheet_folder / cell.replace("\\", "/")))
        if len(beside := self._by_stem.get(path) or self._by_stem.get(stem_path(path), set())) == 1:
            return beside
        folder, slash, name = cell.replace("\\", "/").casefold().rpartition("/")
        spellings = (folder + slash + name, folder + slash + stem_of(name), name, stem_of(name))
        return next((self._loosely[it] for it in spellings if it in self._loosely), set())


def _with_language_code(sheet: Sheet, row: Description, report: IngestReport) -> Description:
    try:
        return replace(row, language=row.language and language_code(row.language))
    except WordspotError:
        cause = f'"{row.language}" is not a language that espeak-ng speaks, so the cell was ignored'
        report.errors.append(InputError(sheet.path, row.line, cause, "Write a code such as en or cs."))
        return replace(row, language=None)


def _note_unmatched(sheet: Sheet, fitting: Mapping[str, set[str]], report: IngestReport) -> None:
    unmatched = [
        f'"{cell}" (line {sheet.rows[cell].line}{", fits several" if some else ""})'
        for cell, some in fitting.items()
        if len(some) != 1
    ]
    if unmatched:
        rest = f", and {len(unmatched) - MOST_ROWS_LISTED} more" if len(unmatched) > MOST_ROWS_LISTED else ""
        listed = ", ".join(unmatched[:MOST_ROWS_LISTED])
        report.notes.append(f"{sheet.path}: rows that match no recording: {listed}{rest}.")
