"""The text of a Word (.docx) or OpenDocument (.odt) file, a line for each paragraph or table row."""

import re
from collections.abc import Iterator
from pathlib import Path
from xml.etree.ElementTree import Element

from wordspot.ingest.formats.labels import is_bare_name
from wordspot.ingest.formats.xml_values import without_namespaces
from wordspot.speech.encodings import marked_encoding
from wordspot.speech.errors import InputError
from wordspot.speech.files import parse_xml_text, read_zipped

_CHARACTERS = {"tab": "\t", "br": "\n", "cr": "\n", "line-break": "\n", "noBreakHyphen": "-", "s": " "}
_HIDDEN = (
    *(
        "pPr",
        "Fallback",
        "number",
        "table-of-content",
    ),  # layout, a text box's second copy, and what is made up
    *("del", "moveFrom", "tracked-changes"),
    *("annotation", "note", "rt", "ruby-text"),  # comments, footnotes, and readings above a word
    *("title", "desc", "binary-data"),  # of a picture
)
_WORD_BODY = re.compile(rb"""Target=["']/?(word/[\w-]+\.xml)""")  # Word for the web calls it document2


def office_text(path: Path) -> str:
    """The body's text with tracked changes accepted; empty if the zip file is no such document."""
    if b"encryption-data" in (read_zipped(path, "META-INF/manifest.xml") or b""):
        raise InputError(path, None, "the document needs a password", "Save a copy with none.")
    named = _WORD_BODY.search(read_zipped(path, "_rels/.rels") or b"")
    for member in named[1].decode() if named else "word/document.xml", "content.xml":
        if (data := read_zipped(path, member)) is not None:
            root = parse_xml_text(path, data.decode(marked_encoding(data) or "utf-8", "replace"))
            return "\n".join(_lines(without_namespaces(root), is_word=member.startswith("word")))
    return ""


def row_text(cells: list[str]) -> str:
    """A table's row as a line. A name in a cell of its own needs no colon to be a speaker's."""
    cells = [cell.strip() for cell in cells if cell.strip()]
    return " ".join([*(f"{cell}:" if is_bare_name(cell) else cell for cell in cells[:-1]), *cells[-1:]])


def _lines(element: Element, is_word: bool) -> Iterator[str]:
    for child in element:
        if child.tag in ("p", "h"):
            yield _text(child, is_word)[1:-1]
        elif child.tag in ("tr", "table-row"):
            yield row_text(["\n".join(_lines(cell, is_word)) for cell in child])
        elif child.tag not in _HIDDEN:
            yield from _lines(child, is_word)


def _text(element: Element, is_word: bool) -> str:
    """Word keeps text only in `t`. OpenDocument has it between the elements too."""
    if element.tag in _HIDDEN or element.tag in _CHARACTERS:
        return _CHARACTERS.get(element.tag, "")
    inner = (_text(child, is_word) + ("" if is_word else child.tail or "") for child in element)
    text = ("" if is_word and element.tag != "t" else element.text or "") + "".join(inner)
    return f" {text} " if element.tag in ("p", "h") else text  # a text box has paragraphs within one
