"""The one place that reads users' files: gzipped or not, in any usual encoding, with any line end."""

import codecs
import gzip
import os
import re
import unicodedata
import zlib
from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain
from os import PathLike
from typing import TYPE_CHECKING

from wordspot.speech.encodings import code_page, is_binary, is_utf8, marked_encoding, with_stray_bytes
from wordspot.speech.errors import InputError
from wordspot.speech.opening import open_bytes

if TYPE_CHECKING:
    from xml.etree.ElementTree import Element

AnyPath = str | PathLike[str]

MAX_WHOLE_BYTES = 256 << 20  # a file that is held in memory, once unpacked
MAX_STREAMED_BYTES = 32 << 30  # a file that is read line by line
MAX_PACKING_RATIO = 200  # text packs about 5 to 20 times
MAX_LINE_CHARS = 4 << 20
MAX_DEPTH = 100
_BLOCK_BYTES = 1 << 20
_HEAD_BYTES = 1 << 14
_SMALL_BYTES = 16 << 20  # anything may unpack to this much, whatever the ratio
_GZIP = b"\x1f\x8b"
_MOST_GZIP_PACKS = 1032
_COLOUR = re.compile(r"\x1b\[[\d;]{0,20}m")
_DECLARED_ENCODING = re.compile(rb"""\s*<\?xml[^>]{0,80}encoding=["']([\w-]{1,30})""")


class LimitError(InputError):
    """A file is larger than wordspot reads."""


def check_size(path: AnyPath, streamed: bool = False) -> None:
    """Refuse a file whose size, or the size that it says it unpacks to, is past the limit."""
    next(_byte_blocks(path, MAX_STREAMED_BYTES if streamed else MAX_WHOLE_BYTES, 1), None)


def check_unpacked(path: AnyPath, n_bytes: int) -> None:
    """Refuse a file of which so much has been unpacked, if that is past the limits."""
    _check_count(path, n_bytes, os.path.getsize(path), MAX_WHOLE_BYTES)


def read_bytes(path: AnyPath) -> bytes:
    """A whole file, unpacked."""
    return b"".join(_whole_blocks(path))


def read_text(path: AnyPath, language: str | None = None, encoding: str | None = None) -> str:
    """A whole file, with `\\n` for each line end. `language` helps to tell one code page from another."""
    return plain_text("".join(_decode(path, _whole_blocks(path), language, encoding)))


def numbered_lines(
    path: AnyPath, language: str | None = None, encoding: str | None = None
) -> Iterator[tuple[int, str]]:
    """Each line without its line end, counted from 1. The file is streamed."""
    for first, block in numbered_blocks(path, language, encoding):
        yield from enumerate(block.split("\n"), first)


def numbered_blocks(
    path: AnyPath, language: str | None = None, encoding: str | None = None
) -> Iterator[tuple[int, str]]:
    """About a megabyte of whole lines at a time, less the last line end, with the first line's number."""
    number, rest = 1, ""
    for piece in _decode(path, _byte_blocks(path, MAX_STREAMED_BYTES), language, encoding):
        text = rest + piece
        settled = text.rstrip("\r")  # a line feed may follow in the next piece
        block, line_end, rest = plain_text(settled).rpartition("\n")
        rest += text[len(settled) :]
        if line_end:
            yield number, block
            number += block.count("\n") + 1
        if len(rest) > MAX_LINE_CHARS:
            cause = f"the line is longer than the limit of {MAX_LINE_CHARS:,} characters"
            raise InputError(path, number, cause, "Check that this is the right file.")
    if rest:
        yield number, plain_text(rest).removesuffix("\n")


def read_head_bytes(path: AnyPath) -> bytes:
    """The first few kilobytes of a file, unpacked."""
    return next(_byte_blocks(path, None, _HEAD_BYTES), b"")


def read_head(path: AnyPath) -> str | None:
    """How a file begins, to tell its format by; letters outside ASCII may be wrong. None if it is no text."""
    data = read_head_bytes(path)
    text = data.decode(marked_encoding(data) or ("utf-8" if is_utf8(data) else "cp1252"), "replace")
    return None if is_binary(text) else plain_text(text)


def read_zipped(path: AnyPath, member: str) -> bytes | None:
    """One member of a zip file, such as a Word document, or None if it has no such member."""
    import zipfile

    try:
        with open_bytes(path) as file, zipfile.ZipFile(file) as archive:
            if member not in archive.namelist():
                return None
            unread = ("/media/", "Pictures/")
            infos = [it for it in archive.infolist() if not any(part in it.filename for part in unread)]
            check_unpacked(path, sum(info.file_size for info in infos))
            if any(info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for info in infos):
                raise ValueError("no office program packs a document in that way")
            with archive.open(member) as packed:  # with no size, it would unpack more than was declared
                return packed.read(archive.getinfo(member).file_size + 1)
    except (OSError, EOFError, ValueError, RuntimeError, zlib.error, zipfile.BadZipFile) as error:
        raise InputError(path, None, f"it cannot be unpacked ({error})", "Save or copy it again.") from error


def parse_xml(path: AnyPath, language: str | None = None, encoding: str | None = None) -> "Element":
    """The root of an XML file. Entities are refused, and a DTD that it points to is never fetched."""
    data = read_bytes(path)
    declared = _DECLARED_ENCODING.match(data)
    # Editors save a file in another encoding and leave its declaration, so valid UTF-8 outranks that.
    if not encoding and declared and not declared[1].lower().startswith(b"utf") and not is_utf8(data):
        encoding = declared[1].decode()
    return parse_xml_text(path, "".join(_decode(path, [data], language, encoding)))


def parse_xml_text(path: AnyPath, text: str) -> "Element":
    """As `parse_xml`, for text that was already taken from the file at `path`."""
    from xml.parsers.expat import ErrorString

    from defusedxml import DefusedXmlException, ElementTree

    try:
        root: Element = ElementTree.fromstring(plain_text(text).lstrip())
    except DefusedXmlException as error:
        remedy = "Remove them, and write their text in place."
        raise InputError(path, None, "it declares XML entities, which are not read", remedy) from error
    except ElementTree.ParseError as error:
        cause = f"the XML is damaged ({ErrorString(error.code)})"
        raise InputError(path, error.position[0], cause, "Mend it there, or export it again.") from error
    level = [root]
    for _ in range(MAX_DEPTH):
        level = [child for element in level for child in element]
    if level:
        cause = f"the XML is nested deeper than the limit of {MAX_DEPTH} levels"
        raise InputError(path, None, cause, "Check that this is the right file.")
    return root


def _whole_blocks(path: AnyPath) -> Iterator[bytes]:
    """A packed file is first measured, so that one past the limits is never held."""
    with suppress(OSError), open_bytes(path) as file:
        if file.read(2) == _GZIP:
            deque(_byte_blocks(path, MAX_WHOLE_BYTES), maxlen=0)
    return _byte_blocks(path, MAX_WHOLE_BYTES)


def _byte_blocks(path: AnyPath, limit: int | None, block_bytes: int = _BLOCK_BYTES) -> Iterator[bytes]:
    try:
        with open_bytes(path) as file:
            on_disk = os.fstat(file.fileno()).st_size
            _check_count(path, on_disk, on_disk, limit)
            is_packed = file.peek(2).startswith(_GZIP)
            if is_packed and limit and on_disk > 4:
                file.seek(-4, os.SEEK_END)  # gzip ends with the size, or with anything if it was cut short
                stated = int.from_bytes(file.read(4), "little")
                if stated <= on_disk * _MOST_GZIP_PACKS:
                    _check_count(
                        path, stated, on_disk, limit, " If it is smaller, it was cut short: copy it again."
                    )
                file.seek(0)
            stream = gzip.GzipFile(fileobj=file) if is_packed else file
            n_bytes = 0
            while block := stream.read(block_bytes):
                n_bytes += len(block)
                _check_count(path, n_bytes, on_disk, limit)
                yield block
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise InputError(path, None, "the gzip data is damaged or cut short", "Copy it again.") from error
    except OSError as error:
        cause = f"it cannot be read ({error.strerror or error})"
        raise InputError(path, None, cause, "Check the path and its permissions.") from error


def _check_count(path: AnyPath, n_bytes: int, on_disk: int, limit: int | None, or_else: str = "") -> None:
    if limit and n_bytes > limit:
        raise LimitError(
            path, None, f"it holds more than the limit of {limit >> 20:,} MB", f"Split it up.{or_else}"
        )
    if on_disk and n_bytes > max(_SMALL_BYTES, on_disk * MAX_PACKING_RATIO):
        cause = f"it unpacks to more than the limit of {MAX_PACKING_RATIO} times its size"
        raise LimitError(path, None, cause, f"If it really is such a file, unpack it first.{or_else}")


def _decode(path: AnyPath, data: Iterable[bytes], language: str | None, stated: str | None) -> Iterator[str]:
    """Text, piece by piece. The first block with anything but ASCII in it settles the encoding."""
    blocks = iter(data)
    first = next(blocks, b"")
    encoding = marked_encoding(first)
    decoder = None
    for block in chain([first], blocks):
        if decoder is None and (encoding or not block.isascii()):
            encoding = encoding or _unmarked_encoding(path, block, language, stated)
            errors = "surrogateescape" if encoding == "utf-8" else "replace"
            decoder = codecs.getincrementaldecoder(encoding)(errors)
        text = decoder.decode(block) if decoder else block.decode("ascii")
        if is_binary(text):
            raise _not_text(path)
        yield text if text.isascii() else with_stray_bytes(text, language)
    if decoder:
        yield with_stray_bytes(decoder.decode(b"", final=True), language)


def _unmarked_encoding(path: AnyPath, block: bytes, language: str | None, stated: str | None) -> str:
    if is_binary(block.decode("latin-1")):
        raise _not_text(path)
    if is_utf8(block):
        return "utf-8"
    if stated:
        try:
            block.decode(stated, "replace").encode()
        except (LookupError, ValueError) as error:
            remedy = "Name one such as windows-1250, or save the file as UTF-8."
            raise InputError(path, None, f'the encoding "{stated}" is unknown', remedy) from error
        return stated
    if page := code_page(block, language):
        return page
    cause = "it is not UTF-8, and its words do not show which encoding it is in (Windows-1250 or -1252?)"
    raise InputError(path, None, cause, "Save it as UTF-8, or give its --language or its --encoding.")


def _not_text(path: AnyPath) -> InputError:
    return InputError(path, None, "it is not a text file", "Check that it is the right file, and whole.")


def plain_text(text: str) -> str:
    """One kind of line end, composed accents, and none of the marks that editors and terminals leave."""
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if "\x1b" in text:
        text = _COLOUR.sub("", text)
    return unicodedata.normalize("NFC", text.replace("\ufeff", "").replace("\x1a", "").replace("\0", ""))
