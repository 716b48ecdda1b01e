"""The text of a PDF, by pypdf, less what is printed at the head and the foot of its pages."""

import io
import re
from collections import Counter
from itertools import pairwise
from typing import TYPE_CHECKING

from wordspot.ingest.formats.reader import Source
from wordspot.speech.files import LimitError, check_unpacked, read_bytes

if TYPE_CHECKING:
    from pypdf import PdfReader

MAX_PAGE_BYTES = 16 << 20  # once unpacked; a page of text has a few thousand
_OPENING_PAGES = 12  # which reach past a title page, a release form and a list of contents
_EDGE_LINES = 2
_LINE_NUMBER = re.compile(r"^[0-9]{1,5}(?:\s+|$)")
_UNPACKERS = ("zlib", "lzw", "run_length", "brotli", "array_based_stream")


def pdf_text(source: Source, whole: bool) -> str:
    """A line for each paragraph, as far as the lines show them. A scan with no layer of text gives nothing."""
    data = read_bytes(source.path)

    from pypdf import PdfReader, apply_configuration
    from pypdf.errors import FileNotDecryptedError, LimitReachedError

    limits = {f"{name}_maximum_output_length": MAX_PAGE_BYTES for name in _UNPACKERS}
    with source.decoded_by("pypdf"), apply_configuration(None, **limits):
        try:
            reader = PdfReader(io.BytesIO(data))
            _check_pages(source, reader)
            texts = [page.extract_text() for page in reader.pages[: None if whole else _OPENING_PAGES]]
        except LimitReachedError as error:
            cause = f"a part of it is past a limit, such as that of {MAX_PAGE_BYTES >> 20} MB for a page ({error})"
            raise LimitError(source.path, None, cause, "Save its text as a text file.") from error
        except FileNotDecryptedError as error:
            raise source.error(None, "the PDF needs a password", "Save a copy with none.") from error
    pages = [[line.strip() for line in text.split("\n") if line.strip()] for text in texts]
    text = "\n".join(_without_margins(_without_line_numbers(pages)))
    return _unwrapped(text.encode(errors="ignore").decode())


def _check_pages(source: Source, reader: "PdfReader") -> None:
    """Measure the pages, one at a time, before the slow work of reading any."""
    n_bytes = 0
    for page in reader.pages:
        contents = page.get_contents()
        n_bytes += 0 if contents is None else len(contents.get_data())
        check_unpacked(source.path, n_bytes)
        reader.resolved_objects.clear()


def _without_line_numbers(pages: list[list[str]]) -> list[list[str]]:
    """Courts and researchers number every line."""
    found = [_LINE_NUMBER.match(line) for page in pages for line in page]
    n_counted = sum(bool(one and two and int(two[0]) == int(one[0]) + 1) for one, two in pairwise(found))
    if n_counted <= max(2, len(found) / 2):
        return pages
    return [list(filter(None, (_LINE_NUMBER.sub("", line) for line in page))) for page in pages]


def _without_margins(pages: list[list[str]]) -> list[str]:
    """A running head or a page number is at an edge of most pages, and the same but for its numbers."""

    def at_edge(page: list[str], place: int) -> str | None:
        is_edge = place < _EDGE_LINES or place >= len(page) - _EDGE_LINES
        is_stamp_or_turn = re.search(r"\d:\d\d|^[^:]{1,30}:$", page[place])
        return re.sub(r"\d+", "0", page[place]) if is_edge and not is_stamp_or_turn else None

    counts = Counter(key for page in pages for key in {at_edge(page, n) for n in range(len(page))} if key)
    margins = {key for key, count in counts.items() if count > max(1, len(pages) / 2) or key == "0"}
    return [line for page in pages for n, line in enumerate(page) if at_edge(page, n) not in margins]


def _unwrapped(text: str) -> str:
    """A line goes on if the next begins in lower case. Its hyphen goes if the word is whole somewhere else."""
    whole = set(re.findall(r"\w+", text.lower()))

    def joined(end: re.Match[str]) -> str:
        head, hyphen, tail = end.groups()
        if not tail[0].islower():
            return end[0]
        is_cut = hyphen == "\u00ad" or (hyphen and (head + tail).lower() in whole)
        return head + ("" if is_cut else hyphen or " ")

    return re.sub(r"(?<!\w)(\w*)([-\u00ad\u2010]?)\n(?=(\w+))", joined, text)
