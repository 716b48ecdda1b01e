"""Lists of terms to search for: NIST's kwlist, or a text file with one term a line."""

import csv
import re
import unicodedata
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from xml.etree.ElementTree import Element

from wordspot.speech.errors import InputError
from wordspot.speech.files import parse_xml, parse_xml_text, read_head, read_text
from wordspot.speech.spelling import written_words

_HEADINGS = {"term", "terms", "keyword", "keywords", "kwtext", "name", "names", "query", "queries"}
_TABLES = {".csv", ".tsv"}
_MAX_TITLE_ROWS = 8
_REMARK = re.compile(r"# |```|sep=.$")
_TOTALS = re.compile(
    r"(?:(?:grand )?totals?|sum|celkem|součet|summe|gesamt|(?P<part>sub-?total|mezisoučet)):?", re.I
)
_ONE_A_LINE = "Give a NIST kwlist, or a text file with one term a line."


@dataclass(frozen=True, slots=True)
class Keyword:
    """A word or phrase to search for. Attributes, such as `kind`, group terms in a report."""

    id: str
    text: str
    attributes: Mapping[str, str] = field(default_factory=dict, hash=False)


@dataclass(frozen=True, slots=True)
class TermList:
    """The terms of one file, in its order."""

    keywords: tuple[Keyword, ...]
    language: str = ""  # as the file names it, such as "english"; empty if it does not
    file_name: str = ""
    match_case: bool = False


def read_terms(path: str | PathLike[str], language: str | None = None) -> TermList:
    """Read a kwlist, a text file or a table. Outside a kwlist, a term's id is its own text.

    `language` is a code, which helps to tell the encoding of a file that is not UTF-8.
    """
    path = Path(path)
    if path.is_file() and _is_xml(read_head(path) or ""):  # it may declare its encoding
        terms = _kwlist(path, parse_xml(path, language))
    else:
        text = read_text(path, language)  # a pipe can be read only once
        terms = _kwlist(path, parse_xml_text(path, text)) if _is_xml(text) else _plain_list(path, text)
    if not terms.keywords:
        raise InputError(path, None, "there are no terms in it", _ONE_A_LINE)
    for keyword in terms.keywords:
        if "\ufffd" in keyword.text:
            cause = f'a letter of "{keyword.text}" is damaged'
            raise InputError(path, None, cause, "Type it again, and save the file as UTF-8.")
    return terms


def _is_xml(text: str) -> bool:
    return text.lstrip("\ufeff \t\n").startswith("<")


def _plain_list(path: Path, text: str) -> TermList:
    lines = ["" if _REMARK.match(line) else line for line in text.split("\n")]
    if any(suffix.lower() in _TABLES for suffix in path.suffixes):
        entries = _table(path, lines)
    else:
        entries = ((_unquoted(line), {}) for line in lines)
    keywords: dict[str, Keyword] = {}
    for entry, attributes in entries:
        term = _tidy(entry)
        if written_words(term):
            keywords.setdefault(term, Keyword(term, term, attributes))
    return TermList(tuple(keywords.values()), file_name=path.name)


def _tidy(text: str | None) -> str:
    return " ".join(unicodedata.normalize("NFC", text or "").split())


def _unquoted(line: str) -> str:
    """A term without the quotes that a spreadsheet, or the habit of searching for phrases, puts around it."""
    quoted = re.fullmatch(r'\s*["“„](.*)["”“]\s*', line)
    return quoted[1].replace('""', '"') if quoted else line


def _table(path: Path, lines: list[str]) -> Iterator[tuple[str, dict[str, str]]]:
    """Each row's term and attributes. Only a table with headings can have more than one column."""
    commonest = max(",;\t", key=lambda mark: sum(mark in line for line in lines))
    delimiter = "\t" if ".tsv" in path.name.lower() else commonest
    rows = _rows(path, lines, delimiter)
    n_above, headings = _headings([cells for _, cells in rows[:_MAX_TITLE_ROWS]])
    column = next((at for at, heading in enumerate(headings) if heading.lower() in _HEADINGS), 0)
    last_line = max((line for line, cells in rows if "".join(cells).strip()), default=0)
    for line_number, cells in rows[n_above:]:
        filled = [cell for cell in cells if cell.strip()]
        if headings and _is_totals(filled, last=line_number == last_line):
            continue
        if len(filled) > 1 and not headings:
            remedy = (
                'Keep one row of headings, with "term" over the terms; '
                f'or put quotes around a term with "{delimiter}" in it.'
            )
            raise InputError(path, line_number, f"this row has {len(filled)} columns", remedy)
        if sum(map(bool, headings)) <= 1:  # a spreadsheet that parts by semicolons leaves commas unquoted
            yield delimiter.join(filled), {}
        elif column < len(cells):
            named = zip(headings, map(_tidy, cells), strict=False)
            yield (
                cells[column],
                {name: cell for name, cell in named if name and cell and name != headings[column]},
            )


def _rows(path: Path, lines: list[str], delimiter: str) -> list[tuple[int, list[str]]]:
    reader = csv.reader((line + "\n" for line in lines), delimiter=delimiter, strict=True)
    try:
        return [(reader.line_num, cells) for cells in reader]
    except csv.Error as error:
        raise InputError(path, reader.line_num, f"the table is malformed ({error})", _ONE_A_LINE) from error


def _headings(top: list[list[str]]) -> tuple[int, list[str]]:
    """How many rows precede the terms, and the headings: the first row, or one below a title or groups."""
    for at, cells in enumerate(top):
        headings = [_tidy(cell) for cell in cells]
        # In a list of one column, "names" may be a term like the one above it.
        set_apart = at == 0 or not "".join(top[at - 1]).strip() or sum(map(bool, headings)) > 1
        if set_apart and any(heading.lower() in _HEADINGS for heading in headings):
            lower = [_tidy(cell) for cell in top[at + 1]] if at + 1 < len(top) else []
            if sum(map(bool, lower)) > sum(map(bool, headings)) and _HEADINGS & set(map(str.lower, lower)):
                return at + 2, lower  # the first was a row of groups, such as "Names"
            return at + 1, headings
    return 0, []


def _is_totals(filled: list[str], last: bool) -> bool:
    """Whether a row's cells are a label and sums. "Total" could be a term, so that must be the last row."""
    words = [cell.strip() for cell in filled if any(map(str.isalpha, cell))]
    label = _TOTALS.fullmatch(words[0]) if len(words) == 1 else None
    return label is not None and len(filled) > 1 and (last or label["part"] is not None)


def _kwlist(path: Path, root: Element) -> TermList:
    if root.tag != "kwlist":
        raise InputError(path, None, f"this XML is a <{root.tag}>, not a <kwlist>", _ONE_A_LINE)
    keywords: dict[str, Keyword] = {}
    for number, element in enumerate(root.iter("kw"), 1):
        keyword = _keyword(element)
        if not keyword.id or not keyword.text:
            lacking = "<kwtext>" if keyword.id else "kwid"
            raise InputError(
                path, None, f"term number {number} has no {lacking}", "Add it, or drop the term."
            )
        if keyword.id in keywords:
            raise InputError(path, None, f'two terms have the kwid "{keyword.id}"', "Give each its own.")
        keywords[keyword.id] = keyword
    match_case = root.get("compareNormalize") == ""
    return TermList(tuple(keywords.values()), root.get("language", ""), path.name, match_case)


def _keyword(element: Element) -> Keyword:
    attributes = {
        _tidy(attr.findtext("name")): _tidy(attr.findtext("value")) for attr in element.iter("attr")
    }
    return Keyword(element.get("kwid", "").strip(), _tidy(element.findtext("kwtext")), attributes)
