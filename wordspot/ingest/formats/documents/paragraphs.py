"""The plain paragraphs of any typed document: text, Markdown, Word, OpenDocument, RTF, PDF or HTML."""

import re
from html.parser import HTMLParser

from wordspot.ingest.formats.documents.office import office_text, row_text
from wordspot.ingest.formats.documents.pdf import pdf_text
from wordspot.ingest.formats.reader import Source
from wordspot.speech.files import plain_text

# Prose has no signature, so here alone the name counts: a log or a table has times and colons too.
_PLAIN_SUFFIXES = ("", ".txt", ".text", ".md", ".markdown", ".sbv", ".lrc", ".sub", ".stl")
_MARKDOWN = re.compile(
    r"\*\*|__|`|^ {0,3}(?:#{1,6}|>|[*+]) |(?<=\])\([^()\s]*[/#][^()\s]*\)|\\(?=[\[\]])", re.MULTILINE
)
_ITALIC = re.compile(r"(?<!\S)([*_])([\[(]?\d[\d:.,]*[\])]?|[^*_\n]{1,60}:)\1")  # a stamp or a label
_RTF_GROUP = re.compile(r"(?<!\\)\{[^{}]*(?<!\\)\}")
_RTF_DELETED = re.compile(r"\\deleted(?![a-z0])")  # a tracked change, which striprtf would keep
_INLINE = ("a", "b", "i", "u", "em", "strong", "span", "font", "mark", "small", "abbr", "code")
_UNSEEN = ("script", "style", "title", "nav", "footer", "sup")


def paragraphs(source: Source, whole: bool = True) -> list[str]:
    """Each paragraph or table row that has text; none if the file is no document.

    Unless `whole`, the start of a long file may be all that is read.
    """
    return [line for line in plain_text(_text(source, whole)).split("\n") if line.strip()]


def _text(source: Source, whole: bool) -> str:
    if b"%PDF-" in source.head_bytes[: 1024 if source.suffix == ".pdf" else 5]:  # as far as viewers look
        return pdf_text(source, whole)
    if source.head.startswith("{\\rtf"):
        return _rtf_text(source)
    if source.suffix in (".docx", ".odt") or (not source.suffix and source.head_bytes.startswith(b"PK\3\4")):
        return office_text(source.path)
    if source.head and (source.suffix in (".html", ".htm") or source.xml_root == "html"):
        page = _Page()
        with source.decoded_by("html.parser"):
            page.feed(source.text)
            page.close()
        return "\n".join(row_text(line.split("\t")) for line in "".join(page.parts).split("\n"))
    if source.suffix not in _PLAIN_SUFFIXES or source.head.startswith(("<?", "<!")):
        return ""
    text = source.text if whole else source.head
    return (
        _ITALIC.sub(r"\2", _MARKDOWN.sub("", text))
        if source.suffix in (".md", ".markdown") or "**" in text
        else text
    )


def _rtf_text(source: Source) -> str:
    from striprtf.striprtf import rtf_to_text

    with source.decoded_by("striprtf"):
        kept = _RTF_GROUP.sub(lambda it: "" if _RTF_DELETED.search(it[0]) else it[0], source.text)
        text = rtf_to_text(kept, errors="replace")  # type: ignore[no-untyped-call]
    whole = text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")  # RTF counts in UTF-16
    return "\n".join(row_text(line.split("|")) for line in whole.split("\n"))


class _Page(HTMLParser):
    """The visible text, with a line end between blocks and a tab between cells."""

    def __init__(self) -> None:
        super().__init__()
        self.parts: list[str] = []
        self._within: str | None = None
        self._in_row = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in (*_UNSEEN, "pre"):
            self._within = self._within or tag
        self._in_row |= tag == "tr"
        self._part(tag)

    def handle_endtag(self, tag: str) -> None:
        self._within = None if tag == self._within else self._within
        self._in_row &= tag not in ("tr", "table")
        self._part(tag)

    def handle_data(self, data: str) -> None:
        if self._within not in _UNSEEN:
            self.parts.append(data if self._within else re.sub(r"\s+", " ", data))

    def _part(self, tag: str) -> None:
        if tag in ("td", "th"):
            self.parts.append("\t")
        elif tag not in (*_INLINE, "sup"):
            self.parts.append(" " if tag == "time" or (self._in_row and tag not in ("tr", "br")) else "\n")
