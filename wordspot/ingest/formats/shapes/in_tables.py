"""A table of timed speech, as CSV, TSV or a workbook: a row for each word or cue."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import chain, islice

from wordspot.ingest.formats.json_values import Json
from wordspot.ingest.formats.reader import Source
from wordspot.ingest.formats.shapes.fields import fields, plain_key
from wordspot.ingest.formats.shapes.items import Item, by_place, item_of
from wordspot.ingest.formats.shapes.speech import Shape, shaped_reader
from wordspot.speech.errors import InputError
from wordspot.speech.files import LimitError
from wordspot.speech.tables import Row, readings

_MOST_TITLE_ROWS = 10
_CELL_BORDER = re.compile(r"[,;\t|]")
_CATALOGUED = re.compile(
    r"|yes|no|y|n|https?://\S+|.*\w\.(?:docx?|pdf|txt|rtf|odt|srt|vtt|xml|json)", re.IGNORECASE
)
_TWO_TIMES = re.compile(r'"?\d+[.:,]\d[\d.:,]*"?[,;\t|] ?"?\d[\d.:,]*"?[,;\t|]')


def shape_in(source: Source) -> Shape | None:
    """The speech of the first sheet that has any. A table that cannot be read may be a catalogue."""
    lines = [line for line in source.head.split("\n") if line.strip(",;\t| ")][:_MOST_TITLE_ROWS]
    is_workbook = source.suffix in (".xlsx", ".xlsm") and source.head_bytes.startswith(b"PK")
    has_headings = any(_are_headings(_CELL_BORDER.split(line)) for line in lines if len(line) < 2000)
    is_promising = has_headings or _TWO_TIMES.match(source.head)
    if not is_workbook and (
        not is_promising or source.head.startswith(("{", "[", "<")) or source.suffix == ".sbv"
    ):
        return None
    tops: list[tuple[list[Row], Iterator[Row]]] = []
    try:
        for rows in readings(source.path, source.options.language, source.options.encoding):
            with suppress(InputError):  # quotes that make no sense with this separator
                tops.append((list(islice(rows, _MOST_TITLE_ROWS)), rows))
    except InputError as error:
        if has_headings or isinstance(error, LimitError):
            raise
    for top, rows in tops:
        place = next((n for n, (_, cells) in enumerate(top) if _are_headings(cells)), None)
        if place is not None and (shape := _under(source, top[place][1], top[place + 1 :], rows)):
            return shape
        if _are_bare_rows(top):
            items = [
                _item(source, line, by_place(cells) or {"start": cells[0]})
                for line, cells in chain(top, rows)
            ]
            return Shape("its rows", [item for item in items if item.text])
    return None


def _text_heading(cells: list[str]) -> str | None:
    """A vague heading, such as `Content`, is the text only beside an end or a speaker."""
    own = fields(tuple(cells))
    is_vague = "label" in own and plain_key(own["label"].key) != "name"
    text = own.get("text") or (own["label"] if is_vague and own.keys() & {"end", "speaker"} else None)
    return text.key if text else None


def _are_headings(cells: list[str]) -> bool:
    return "start" in fields(tuple(cells)) and _text_heading(cells) is not None


def _under(source: Source, headings: list[str], top: list[Row], rows: Iterator[Row]) -> Shape | None:
    """The rows below some headings, unless the first of them show a catalogue, with dates or files."""
    text = _text_heading(headings)
    keys = ["text" if heading == text else heading for heading in headings]

    def values(cells: list[str]) -> Json:
        return {key: cell for key, cell in zip(keys, cells, strict=False) if cell}

    first = [item_of(values(cells)) for _, cells in top]
    if not any(item.start and not _CATALOGUED.fullmatch(item.text) for item in first):
        return None
    items = [_item(source, line, values(cells)) for line, cells in chain(top, rows) if cells != headings]
    return Shape(f'the column "{text}"', [item for item in items if item.text])


def _are_bare_rows(rows: list[Row]) -> bool:
    """Rows of a start, an end and a text with no headings, as Audacity's labels are."""
    items = [item_of(by_place(cells) or {}) for _, cells in rows if cells[0] != "\\"]
    spans = [(item.start[0], item.end[0]) for item in items if item.start and item.end]
    are_times = any(not cell.isdigit() for _, cells in rows for cell in cells[:2])
    has_words = any(character.isalpha() for item in items for character in item.text)
    in_order = spans == sorted(spans) and all(start <= end for start, end in spans)
    return len(spans) == len(items) and are_times and has_words and in_order


def _item(source: Source, line: int, values: Json) -> Item:
    item, own = item_of(values), fields(tuple(values))
    for role, time in ("start", item.start), ("end", item.end):
        if item.text and role in own and time is None:
            cause = f'the {role} "{values[own[role].key][:40]}" is not a time'
            raise source.error(line, cause, "Write it as a number, or as 00:01:02.5.")
    return item


def _whispers_shape(source: Source) -> Shape | None:
    return shape_in(source) if re.match(r"start\tend\ttext *\n\d+\t\d+\t", source.head) else None


WHISPER_TSV = replace(shaped_reader("whisper-tsv", _whispers_shape, usual_s=0.001), names=None)
READER = shaped_reader("table", shape_in)
