"""Television's captions, decoded by ttconv: Scenarist's SCC (CEA-608) and the EBU's binary STL."""

import html
import io
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from wordspot.ingest.formats.captions import screens
from wordspot.ingest.formats.captions.caption import Caption, lines_of
from wordspot.ingest.formats.clocks import programme_hour_s
from wordspot.ingest.formats.numeric import clock_s
from wordspot.ingest.formats.reader import Reader, Richness, Source
from wordspot.speech.files import read_bytes
from wordspot.speech.transcript import Transcript

_SCC_LINE = re.compile(r"(\d\d[:;.,]\d\d[:;.,]\d\d[:;.,]\d\d)((?:\s+[0-9a-f]{4})*)", re.IGNORECASE)
_HEADER_BYTES, _BLOCK_BYTES = 1024, 128
_N_BLOCKS, _PROGRAMME_START = slice(238, 243), slice(256, 264)  # in the header; a time is HHMMSSFF
_NUMBER, _STATUS, _TIME_IN, _TIME_OUT, _COMMENT_FLAG = slice(1, 3), 4, slice(5, 9), slice(9, 13), 15
_PADDING = b"\0\x1a\r\n "


def _recognise_scc(source: Source) -> Richness | None:
    return Richness.CUES if source.head.startswith("Scenarist_SCC") else None


def _read_scc(source: Source) -> Iterator[Transcript]:
    from ttconv.scc.reader import to_model

    lines = []
    for number, line in enumerate(source.text.split("\n"), 1):
        if found := _SCC_LINE.fullmatch(line.strip()):  # ttconv would pass over a line with no tab
            lines.append(f"{found[1]}\t{' '.join(found[2].split())}")
        elif line.strip() and "Scenarist_SCC" not in line:
            raise source.error(number, "the line is not a timecode and codes of four hexadecimal digits")
    with source.decoded_by("ttconv"):
        captions = list(_captions(to_model("\n".join(lines)).get_body()))
    # Non-drop timecode loses 3.6 s an hour, but only from the programme's start.
    if lines and lines[0][8] == ":":
        gained_s = programme_hour_s(clock_s(lines[0][:8]) or 0.0) / 1000
        captions = [
            replace(it, start_s=it.start_s and it.start_s - gained_s, end_s=it.end_s and it.end_s - gained_s)
            for it in captions
        ]
    yield screens.transcript("scc", captions, rolling=True)


def _recognise_stl(source: Source) -> Richness | None:
    return Richness.CUES if re.match(rb"...STL\d\d\.01", source.head_bytes, re.DOTALL) else None


def _read_stl(source: Source) -> Iterator[Transcript]:
    """Times count from the header's start of programme, unless all the subtitles come before it."""
    from ttconv.stl.config import STLReaderConfiguration
    from ttconv.stl.reader import to_model

    data = read_bytes(source.path)
    n_blocks, n_spare = divmod(len(data) - _HEADER_BYTES, _BLOCK_BYTES)
    if n_blocks < 0 or data[len(data) - n_spare :].strip(_PADDING):
        raise source.error(None, "it ends within a subtitle", "It may be cut short: copy it again.")
    blocks = [_block(data, number) for number in range(n_blocks)]
    blocks = [block for block in blocks if block[_COMMENT_FLAG] != 1]
    header = bytearray(data[:_HEADER_BYTES])
    header[_N_BLOCKS] = b"99999"  # ttconv only divides by it, and some programs leave it at 0
    start = data[_PROGRAMME_START]
    counts = start.isdigit() and any(b"%02d%02d%02d%02d" % tuple(it[_TIME_IN]) >= start for it in blocks)
    with source.decoded_by("ttconv"):
        settings = STLReaderConfiguration(program_start_tc="TCP" if counts else None)
        document = to_model(io.BytesIO(header + b"".join(blocks)), settings)
        captions = list(_captions(document.get_body()))
    yield screens.transcript("ebu-stl", captions)


def _block(data: bytes, number: int) -> bytearray:
    """As ttconv must see it. It would merge subtitles of one number, and drop those with no length of their own."""
    at = _HEADER_BYTES + number * _BLOCK_BYTES
    block = bytearray(data[at : at + _BLOCK_BYTES])
    block[_NUMBER] = (number % (1 << 16)).to_bytes(2, "little")
    block[_STATUS] = 1  # cumulative, so that it may overlap the one before
    if block[_TIME_OUT] <= block[_TIME_IN]:  # an hour on the screen is later cut to the length of its words
        block[_TIME_OUT] = bytes([(block[_TIME_IN][0] + 1) % 256]) + block[_TIME_IN][1:]
    return block


def _captions(body: Any) -> Iterator[Caption]:
    from ttconv.model import Br, P, Text

    for shown in body.dfs_iterator():
        if isinstance(shown, P):
            parts = list(shown.dfs_iterator())
            timed = next((part for part in parts if part.get_begin() is not None), shown)
            texts = (it.get_text() if isinstance(it, Text) else "\n" * isinstance(it, Br) for it in parts)
            start_s, end_s = (
                None if at is None else float(at) for at in (timed.get_begin(), timed.get_end())
            )
            yield Caption(start_s, end_s, lines_of(html.escape("".join(texts), quote=False)))


SCC = Reader("scc", _recognise_scc, _read_scc, (".scc",))
EBU_STL = Reader("ebu-stl", _recognise_stl, _read_stl)  # a model for a 3D printer is an .stl too
