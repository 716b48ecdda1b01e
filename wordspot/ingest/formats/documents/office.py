"""The text of a Word (.docx) or OpenDocument (.odt) file, a line for each paragraph or table row."""

from collections.abc import Iterator
from pathlib import Path
from xml.etree.ElementTree import Element

from wordspot.ingest.formats.labels import is_bare_name
from wordspot.ingest.formats.xml_values import without_namespaces
from wordspot.speech.encodings import marked_encoding
from wordspot.speech.files import parse_xml_text, read_zipped

_CHARACTERS = {"tab": "\t", "br": "\n", "cr": "\n", "line-break": "\n", "noBreakHyphen": "-", "s": " "}
# Layout, tracked deletions, a text box's second copy, comments and footnotes.
_HIDDEN = ("pPr", "del", "moveFrom", "Fallback", "tracked-changes", "annotation", "note")


def office_text(path: Path) -> str:
    """The body's text with tracked changes accepted; empty if the zip file is no such document."""
    for member in "word/document.xml", "content.xml":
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
            yield _text(child, is_word)
        elif child.tag in ("tr", "table-row"):
            yield row_text(["\n".join(_lines(cell, is_word)) for cell in child])
        elif child.tag not in _HIDDEN:
            yield from _lines(child, is_word)


def _text(element: Element, is_word: bool) -> str:
    """Word keeps text only in `t`. OpenDocument has it between the elements too."""
    if element.tag in _HIDDEN or element.tag in _CHARACTERS:
        return _CHARACTERS.get(element.tag, "")
    inner = (_text(child, is_word) + ("" if is_word else child.tail or "") for child in element)
    return ("" if is_word and element.tag != "t" else element.text or "") + "".join(inner)
