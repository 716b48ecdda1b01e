"""Whisper's table of segments: `start`, `end` and `text`, with the times in milliseconds."""

import re
from collections.abc import Iterator

from wordspot.ingest.formats.reader import Reader, Richness, Source
from wordspot.ingest.formats.running_text import words
from wordspot.speech.transcript import Cue, Transcript

_WHOLE = re.compile(r"\d+(?:\.0)?")


def _recognise(source: Source) -> Richness | None:
    headings = source.head.partition("\n")[0].lower().replace('"', "").strip().split("\t")
    return Richness.CUES if list(map(str.strip, headings)) == ["start", "end", "text"] else None


def _read(source: Source) -> Iterator[Transcript]:
    rows = [(number, line) for number, line in enumerate(source.text.split("\n"), 1) if line.strip()]
    cues = []
    for number, line in rows[1:]:
        start, end, text, *_ = [*(cell.strip(' "') for cell in line.split("\t", 2)), "", ""]
        if not _WHOLE.fullmatch(start) or not _WHOLE.fullmatch(end):
            raise source.error(number, "the line does not begin with two times in whole milliseconds")
        cues.append(Cue(words(text), float(start) / 1000, float(end) / 1000))
    yield Transcript("whisper-tsv", tuple(cues))


READER = Reader("whisper-tsv", _recognise, _read)
