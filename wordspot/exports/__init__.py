"""Hits in the formats of other programs: a spreadsheet, Audacity, and film editors."""

from collections.abc import Iterable, Iterator
from itertools import chain, islice

from wordspot.exports.audacity import label_files
from wordspot.exports.edl import edl_files
from wordspot.exports.files import ExportFile, ExportOptions
from wordspot.exports.spreadsheet import csv_files
from wordspot.speech.hit import Hit, Results

FORMATS = {"csv": csv_files, "audacity": label_files, "edl": edl_files}


def export(hits: Iterable[Hit], format_name: str, options: ExportOptions) -> Iterator[ExportFile]:
    """The files that hold these hits: always one at least. Hits are read only as the files are."""
    remaining = iter(hits)
    first = list(islice(remaining, 1))  # a search that is refused is refused here, before a file is opened
    return FORMATS[format_name](chain(first, remaining), options)


def why_empty(results: Results) -> str:
    """Why an export has no rows, given the first page of its search with the weak hits."""
    if not results:
        return " ".join(("The export is empty, as the search has no hits.", *results.notes))
    if results[0].weak:
        return "The export is empty, as the search has only weak hits. Include those to export them."
    return "The export is empty, as the offset is past the last hit."
