"""SubRip (SRT) and WebVTT captions. Real files of each borrow the other's habits, so they share a reader."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from wordspot.ingest.formats.captions import screens
from wordspot.ingest.formats.captions.caption import INLINE_TIME, Caption, lines_of
from wordspot.ingest.formats.numeric import CLOCK, clock_s
from wordspot.ingest.formats.reader import NotSpeechError, Reader, Richness, Source
from wordspot.speech.transcript import Transcript

_TIME = rf"-?{CLOCK}(?::\d{{3}})?"
_TIMING = re.compile(rf"^[^\S\n]*({_TIME})[^\S\n]*[-–—]+ ?>[^\S\n]*({_TIME})(?!\S)", re.MULTILINE)
_BROKEN_TIMING = re.compile(r"\s*-?\d\S*:\S+\s*-->|\s*\d+:\d\d:\d\d[,.]\d*\s*-*$")
_OTHER_BLOCK = re.compile(r"\n\s?\n(?:NOTE|STYLE|REGION)(?!\S)")
_LANGUAGE = re.compile(r"^Language: *([\w-]+)", re.MULTILINE)
# A player's tracks of preview pictures and of data.
_NO_SPEECH = re.compile(
    r'-->.*\n(?:\S+\.(?:jpe?g|png|webp|gif|avif|bmp)(?:[#?]\S*)? *$|\S*#xywh=|data:image/|\{\s*")',
    re.IGNORECASE | re.MULTILINE,
)


def _recognise_webvtt(source: Source) -> Richness | None:
    if not source.head.startswith("WEBVTT"):
        return None
    if 2 * len(_NO_SPEECH.findall(source.head)) > source.head.count("-->"):
        raise NotSpeechError
    return Richness.WORD_TIMES if INLINE_TIME.search(source.head) else Richness.CUES


def _recognise_srt(source: Source) -> Richness | None:
    timing = _TIMING.search(source.head)
    if timing is None:  # a manual may quote a caption, but only far into its text
        return None
    named = source.suffix in (".srt", ".vtt")
    return Richness.CUES if named or len(source.head[: timing.start()].split()) <= 1 else None


def _read(source: Source) -> Iterator[Transcript]:
    yield parse(source, source.text)


def parse(source: Source, text: str) -> Transcript:
    """The captions in a file's text, or in the part of it that holds them."""
    is_webvtt = text.lstrip().startswith("WEBVTT")
    shown = list(_captions(source, text.split("\n"), is_webvtt))
    if not shown and "\n\n" in _OTHER_BLOCK.split(text)[0].strip():  # text under the header
        raise source.no_times()
    language = _LANGUAGE.search(text.partition("-->")[0])
    found = screens.transcript("webvtt" if is_webvtt else "srt", shown)
    return replace(found, language=language[1] if language else None)


def _captions(source: Source, lines: list[str], is_webvtt: bool) -> Iterator[Caption]:
    """A caption runs from its timing to the next one, since blank lines are often missing or doubled."""
    timings = []
    for place, line in enumerate(lines):
        if timing := _TIMING.match(line):
            timings.append((place, _seconds(timing[1]), _seconds(timing[2])))
        elif _BROKEN_TIMING.match(line[:100]):
            remedy = "Write it as 00:01:02,500 --> 00:01:04,000."
            raise source.error(place + 1, f'the timing "{line.strip()[:60]}" cannot be read', remedy)
    numbered = bool(timings) and "".join(lines[: timings[0][0]]).rstrip()[-1:].isdigit()
    for (place, start_s, end_s), (following, _, _) in pairwise([*timings, (len(lines), 0, 0)]):
        body = lines[place + 1 : following]
        if following < len(lines):
            body = _without_next_id(body, is_webvtt, numbered)
        text = "\n".join(["", *body])
        text = _OTHER_BLOCK.split(text)[0] if is_webvtt else text
        yield Caption(start_s, end_s, lines_of(text))


def _seconds(text: str) -> float:
    clock = re.sub(r"(?<=:\d\d):(?=\d{3}$)", ".", text.removeprefix("-"))
    return (clock_s(clock) or 0.0) * (-1 if text.startswith("-") else 1)


def _without_next_id(body: list[str], is_webvtt: bool, numbered: bool) -> list[str]:
    if is_webvtt and len(body) > 1 and not (body[-2].strip() if len(body) > 2 else body[-2]):
        return body[:-1]
    text, _, last = "\n".join(body).rstrip().rpartition("\n")
    is_number = numbered and last.strip().isdigit() and (bool(text) or bool(body[-1].strip()))
    return text.split("\n") if is_number else body


WEBVTT = Reader("webvtt", _recognise_webvtt, _read, (".vtt",))
SRT = Reader("srt", _recognise_srt, _read, (".srt",))
