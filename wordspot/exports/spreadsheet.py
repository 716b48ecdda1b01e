"""CSV that Excel opens with a double click."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence

from wordspot.exports.files import ExportFile, ExportOptions, file_stem, one_line
from wordspot.speech.hit import Hit, clock

COLUMNS = (
    *("recording", "title", "channel", "speaker", "time", "start_s", "end_s"),
    *("probability", "match", "before", "heard", "after", "url"),
)
BYTE_ORDER_MARK = "\ufeff"  # without it Excel reads the file in the system's code page

# A cell also starts after a separator inside it, for an Excel that splits lines at the other one.
_FORMULA_START = re.compile(r'(?:^|(?<=[,;]))(?="*[=+\-@＝＋－＠])')


def csv_files(hits: Iterable[Hit], options: ExportOptions) -> Iterator[ExportFile]:
    """One file, with a row a hit."""
    yield ExportFile(f"{file_stem(options.query)}.csv", _lines((((), hit) for hit in hits), options))


def term_table(hits: Mapping[str, Iterable[Hit]]) -> ExportFile:
    """The hits of a list of terms, each row led by its term."""
    rows = (((term,), hit) for term, found in hits.items() for hit in found)
    return ExportFile("hits.csv", _lines(rows, ExportOptions(""), ("term",)))


def _lines(
    rows: Iterable[tuple[Sequence[str], Hit]], options: ExportOptions, leading: Sequence[str] = ()
) -> Iterator[str]:
    separator, point = (";", ",") if options.semicolons else (",", ".")
    yield BYTE_ORDER_MARK + separator.join((*leading, *COLUMNS)) + "\r\n"
    for first, hit in rows:
        numbers = (f"{hit.start_s:.2f}", f"{hit.end_s:.2f}", f"{hit.probability:.4g}")
        cells = (
            *map(_text, (*first, hit.recording, hit.title, hit.channel, hit.speaker)),
            clock(hit.start_s),
            *(number.replace(".", point) for number in numbers),
            *map(_text, (hit.match, hit.before, hit.heard, hit.after, options.link(hit))),
        )
        yield separator.join(cells) + "\r\n"


def _text(value: str | None) -> str:
    """A quoted cell. An apostrophe keeps a spreadsheet from running it as a formula."""
    return '"' + _FORMULA_START.sub("'", one_line(value or "")).replace('"', '""') + '"'
