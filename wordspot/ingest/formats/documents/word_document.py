"""The text of a Word document (.docx), a line for each paragraph or table row."""

from collections.abc import Iterator
from pathlib import Path
from xml.etree.ElementTree import Element

from wordspot.ingest.formats.running_text import looks_like_name, split_label
from wordspot.speech.encodings import marked_encoding
from wordspot.speech.files import parse_xml_text, read_zipped

_CHARACTERS = {"tab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
_HIDDEN = ("pPr", "del", "moveFrom", "Fallback")  # layout, tracked deletions, and a text box's second copy


def document_text(path: Path) -> str | None:
    """The body's text with tracked changes accepted, or None if the zip file is no Word document."""
    data = read_zipped(path, "word/document.xml")
    if data is None:
        return None
    return "\n".join(_lines(parse_xml_text(path, data.decode(marked_encoding(data) or "utf-8", "replace"))))


def _name(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def _lines(element: Element) -> Iterator[str]:
    for child in element:
        if _name(child) == "p":
            yield _text(child)
        elif _name(child) == "tr":
            cells = ["\n".join(_lines(cell)).strip() for cell in child if _name(cell) == "tc"]
            yield " ".join([*map(_labelled, cells[:-1]), *cells[-1:]])
        else:
            yield from _lines(child)


def _labelled(cell: str) -> str:
    """A name in a cell of its own needs no colon to be a speaker's."""
    name, rest = split_label(f"{cell}:")
    return f"{cell}:" if name and not rest and looks_like_name(name) else cell


def _text(element: Element) -> str:
    name = _name(element)
    if name == "t":
        return element.text or ""
    return "" if name in _HIDDEN else _CHARACTERS.get(name) or "".join(map(_text, element))
