"""The subtitles of video players: SubStation Alpha (ASS and SSA), SAMI, MicroDVD and MPL2.

They are not left to pysubs2, which silently drops the lines that it does not expect.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import groupby

from wordspot.ingest.formats.captions import sami, screens
from wordspot.ingest.formats.captions.caption import Caption, inline_time, lines_of
from wordspot.ingest.formats.numeric import clock_s, decimal
from wordspot.ingest.formats.reader import Reader, Richness, Source
from wordspot.speech.transcript import Transcript

_CODES = re.compile(r"\{[^{}]*\}")  # styles and comments
_KARAOKE = re.compile(r"\\[kK][fo]?(\d{1,6})")  # how long a syllable is, in hundredths
_USUAL_FIELDS = ("layer", "start", "end", "style", "name", "marginl", "marginr", "marginv", "effect", "text")
_PAIR = r"[{\[] *([^{}\[\]]{0,20}?) *[}\]] *[{\[] *([^{}\[\]]{0,20}?) *[}\]]"
_COUNT = re.compile("-?[0-9]{1,10}")


def _substation(source: Source) -> Iterator[Caption]:
    fields = list(_USUAL_FIELDS)
    for number, line in enumerate(source.text.split("\n"), 1):
        kind, _, rest = line.strip().partition(":")
        if kind.lower() == "format" and "text" in (named := re.findall(r"\w+", rest.lower())):
            fields = named
        elif kind.lower() == "dialogue":
            event = dict(zip(fields, map(str.strip, rest.split(",", len(fields) - 1)), strict=False))
            times = (event.get(name, "") for name in ("start", "end"))
            start_s, end_s = (0.0 if it.startswith("-") else clock_s(it) for it in times)
            if start_s is None or end_s is None or "text" not in event:
                raise source.error(number, f"the line does not have the fields {', '.join(fields)}")
            if not re.search(r"\\p[1-9]", event["text"]):  # which begins a drawing
                speaker = event.get("name") or event.get("actor") or None
                yield Caption(start_s, end_s, _sung(event["text"], start_s), speaker)


def _sung(text: str, start_s: float) -> tuple[str, ...]:
    """The lines, with a time wherever karaoke gives one. Other codes stay, since they may mark a highlight."""
    at_s = start_s

    def read(code: re.Match[str]) -> str:
        nonlocal at_s
        if not (lengths := _KARAOKE.findall(code[0])):
            return "{" + "".join(code[0].partition("\\")[1:]) if "\\" in code[0] else ""
        from_s, at_s = at_s, at_s + sum(map(int, lengths)) / 100
        return inline_time(from_s) if from_s > start_s else ""

    return lines_of(_CODES.sub(read, text).replace("\\n", "\n").replace("\\h", " "))


def _microdvd(source: Source) -> Iterator[Caption]:
    captions = _counted(source)
    rate = decimal(captions[0].text) if captions and (captions[0].start_s or 0) <= 1 else None
    if not rate or not 1 <= rate <= 1000:
        cause = "its times are frames, and it does not say how many make a second"
        raise source.error(1, cause, "Add a first line such as {1}{1}25.")
    return _in_seconds(captions[1:], rate)


def _counted(source: Source) -> list[Caption]:
    """Lines of two counts and a text, timed in those counts. A line with none goes on from the one before."""
    captions: list[Caption] = []
    for number, line in enumerate(map(str.strip, source.text.split("\n")), 1):
        pair = re.match(_PAIR, line)
        shown = _CODES.sub("", line[pair.end() if pair else 0 :]).split("|")
        lines = lines_of("\n".join(it.strip().lstrip("/") for it in shown))  # a slash asks for italics
        if pair and _COUNT.fullmatch(pair[1]) and _COUNT.fullmatch(pair[2] or "0"):
            captions.append(Caption(int(pair[1]), int(pair[2]) if pair[2] else None, lines))
        elif pair and pair[1].upper() != "DEFAULT":
            raise source.error(number, f"{pair[0]} is not a start and an end", "Write two whole numbers.")
        elif captions and lines:
            captions[-1] = replace(captions[-1], lines=captions[-1].lines + lines)
    return captions


def _in_seconds(captions: list[Caption], per_second: float) -> Iterator[Caption]:
    for it in captions:
        yield replace(it, start_s=(it.start_s or 0) / per_second, end_s=it.end_s and it.end_s / per_second)


def _reader(kind: str, captions: Callable[[Source], Iterable[Caption]], sign: str, *suffixes: str) -> Reader:
    def recognise(source: Source) -> Richness | None:
        return Richness.CUES if re.match(sign, source.head, re.IGNORECASE) else None

    def read(source: Source) -> Iterator[Transcript]:
        in_order = sorted(captions(source), key=lambda it: (it.channel, it.start_s or 0.0))
        channels = [screens.transcript(kind, own) for _, own in groupby(in_order, lambda it: it.channel)]
        repairs = sum((Counter(it.repairs) for it in channels), Counter[str]())
        yield Transcript(kind, tuple(cue for it in channels for cue in it.cues), repairs=dict(repairs))

    return Reader(kind, recognise, read, suffixes)


READERS = (
    _reader("ass", _substation, r"(?:;.*\n\s*)*\[(?:Script Info|V4\+? Styles|Events)\]", ".ass", ".ssa"),
    _reader("sami", sami.captions, r"(?:<[!?][^<>]*>\s*)*<SAMI[\s>]", ".sami"),
    _reader("microdvd", _microdvd, r"\{(?:\d+|DEFAULT)\} *\{\d*\}"),
    _reader(
        "mpl2", lambda it: _in_seconds(_counted(it), 10), r"\[\d+\]\[\d*\].*(?:\n\s*\[\d+\]\[\d*\]|\n*\Z)"
    ),
)
