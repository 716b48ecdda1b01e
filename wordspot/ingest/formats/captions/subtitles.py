"""The subtitles that pysubs2 parses: SubStation Alpha (ASS and SSA), SAMI, MicroDVD and MPL2."""

import re
from collections.abc import Iterator
from functools import partial

from wordspot.ingest.formats.captions import screens
from wordspot.ingest.formats.captions.caption import Caption, inline_time, lines_of
from wordspot.ingest.formats.reader import Reader, Richness, Source
from wordspot.speech.transcript import Transcript

_KARAOKE = re.compile(r"\{[^{}]*?\\[kK][fo]?(\d{1,6})[^{}]*\}")  # how long a syllable is, in hundredths
_UNRATED_FRAMES = re.compile(r"\s*\{\d+\}\{\d+\}(?![\d.]+\s*\n)")


def _recognise(signature: str, source: Source) -> Richness | None:
    return Richness.CUES if re.match(signature, source.head, re.IGNORECASE) else None


def _read(kind: str, source: Source) -> Iterator[Transcript]:
    from pysubs2 import SSAFile

    if _UNRATED_FRAMES.match(source.text):
        cause = "its times are frames, and it does not say how many make a second"
        raise source.error(1, cause, "Add a first line such as {1}{1}25.")
    with source.decoded_by("pysubs2"):
        events = SSAFile.from_string(source.text.lstrip(), kind).events
    captions = [
        Caption(it.start / 1000, it.end / 1000, _lines(it.text, it.start / 1000), it.name.strip() or None)
        for it in sorted(events, key=lambda event: event.start)
        if not it.is_comment and not re.search(r"\\p[1-9]", it.text)  # which begins a drawing
    ]
    yield screens.transcript(kind, captions)


def _lines(text: str, at_s: float) -> tuple[str, ...]:
    pieces = _KARAOKE.split(text.replace("\\n", "\n").replace("\\h", " "))
    for place in range(1, len(pieces), 2):
        pieces[place], at_s = inline_time(at_s) if place > 1 else "", at_s + int(pieces[place]) / 100
    return lines_of("".join(pieces))


def _reader(kind: str, signature: str, *suffixes: str) -> Reader:
    return Reader(kind, partial(_recognise, signature), partial(_read, kind), suffixes)


READERS = (
    _reader("ass", r"(?:;.*\n\s*)*\[(?:Script Info|V4\+? Styles|Events)\]", ".ass", ".ssa"),
    _reader("sami", r"<SAMI[\s>]", ".sami"),
    _reader("microdvd", r"\{\d+\}\{\d+\}"),
    _reader("mpl2", r"\[\d+\]\[\d+\].*\n\s*\[\d+\]\[\d+\]"),
)
