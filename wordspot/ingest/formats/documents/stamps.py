"""The time stamps that people type into a transcript, told apart from times of day that were spoken."""

import re
from bisect import bisect_right
from dataclasses import dataclass

from wordspot.ingest.formats.labels import Label, label_of, looks_like_name, may_be_speaker
from wordspot.ingest.formats.numeric import clock, clock_s

# Perhaps with frames or tenths. Teams leaves out the zeros, as in 0:0:4.120.
_LONG = r"\d{1,3}:(?:[0-5]\d:[0-5]\d(?:[.,]\d{1,7}|[:;-]\d{1,3}(?![:\d]))?|[0-5]?\d:[0-5]?\d\.\d{1,3})"
_ANY = rf"(?:{_LONG}|\d{{1,3}}:[0-5]\d(?:[.,]\d{{1,3}})?)(?![:\d]\d)"
_SPAN = rf"(?P<start>{_ANY})(?:(?: ?(?:,|-{{1,2}}>|[-–—]) ?|[ \t]+(?={_LONG}))(?P<end>{_ANY}))?"
_NOT_OF_DAY = r"(?!\s?(?:[ap]\.?m\b|o'clock|hod))"
_BRACKETED = re.compile(rf"(?:[\[({{<#]|\[(?:inaudible|crosstalk|unintelligible) ) ?{_SPAN} ?[\])}}>#]")
_DOTTED = re.compile(r"(?:^|(?<=[\[(]))(\d{1,2})\.([0-5]\d)\.([0-5]\d)(?=[\])]|\s*$)")
_OF_DAY = re.compile(r"(?:^|(?<=[\[(])|(?<=\] ))(\d\d?)(:\d\d:\d\d) ?([AP])M\b", re.IGNORECASE)
_IN_SECONDS = re.compile(
    r"^\s*\[(\d{1,6}\.\d{1,3})s ?-{1,2}> ?(\d{1,6}\.\d{1,3})s\]"
)  # as faster-whisper prints
_OPENING = re.compile(rf"\s*{_SPAN}{_NOT_OF_DAY}(?:\s*[-–—:|](?=\s)|(?!\S))")
_WITHIN = re.compile(rf"(?<!\S)(?={_LONG}){_SPAN}{_NOT_OF_DAY}(?!\S)")
_HEADING = re.compile(
    rf"\s*\[?(?P<name>[^\W\d_][^:\[\]\n]{{0,50}}?)\]?[\s,|·•–-]{{1,20}}[\[(]?{_SPAN}[\])]?"
    r"(?P<after>:|\s*$|(?=\s))"
)


@dataclass(frozen=True, slots=True)
class Stamp:
    """A time, or a span of time, at one place in the text."""

    start_s: float
    end_s: float | None
    certain: bool  # it stands in brackets or at the head of a line, not bare among the words


@dataclass(frozen=True, slots=True)
class Line:
    """One line of a typed transcript."""

    label: str | None  # what stands before a colon, or above a turn: perhaps a speaker
    pieces: tuple[Stamp | str, ...]
    written: str = ""  # the label as it was typed, for when it proves to be speech
    doubtful: bool = False  # the label has no colon, and so is a speaker's only if the file has that habit


def parse_line(line: str) -> Line:
    """Split a line into its label, its stamps and the text between them."""
    line = _OF_DAY.sub(_in_24_hours, _DOTTED.sub(r"\1:\2:\3", line))
    line = _IN_SECONDS.sub(_as_clocks, line)
    heading = _HEADING.match(line)
    if heading and (label := label_of(f"{heading['name']}:")) and looks_like_name(label.name):
        pieces = _pieces(line[heading.end() :])
        doubtful = bool(pieces) and heading["after"] != ":"
        if not doubtful or heading["start"].count(":") > 1 or heading[0].endswith((")", "]")):
            return Line(label.name, (_stamp(heading, True), *pieces), label.name, doubtful)
    line = line.lstrip()
    opening = _BRACKETED.match(line) or _OPENING.match(line)
    rest = line[opening.end() :].lstrip(" :") if opening else line
    label = label_of(rest)
    if label is None or (label.bracketed and not (label.rest and may_be_speaker(label))):
        label = Label("", "", rest, False, False)
    rest = label.rest
    if label.name and not opening and re.match(_LONG, rest) and (opening := _OPENING.match(rest)):
        rest = rest[opening.end() :]
    stamps = [_stamp(opening, True)] if opening else []
    return Line(label.name or None, (*stamps, *_pieces(rest)), label.written, label.bracketed)


def _as_clocks(found: re.Match[str]) -> str:
    times = (it.partition(".") for it in found.groups())
    return "[" + " --> ".join(f"{clock(int(whole))}.{fraction}" for whole, _, fraction in times) + "]"


def _in_24_hours(found: re.Match[str]) -> str:
    return f"{int(found[1]) % 12 + 12 * (found[3] in 'Pp')}{found[2]}"


def rising(stamps: list[Stamp]) -> list[bool]:
    """Which stamps form the longest series that never goes back. The others are slips."""
    ends_s: list[float] = []
    lengths = []
    for stamp in stamps:
        length = bisect_right(ends_s, stamp.start_s)
        ends_s[length : length + 1] = [stamp.start_s]
        lengths.append(length)
    wanted, kept = len(ends_s) - 1, []
    for length in reversed(lengths):
        kept.append(length == wanted)
        wanted -= length == wanted
    return kept[::-1]


def stamps_in(lines: list[Line]) -> list[Stamp]:
    return [piece for line in lines for piece in line.pieces if isinstance(piece, Stamp)]


def _pieces(text: str, patterns: tuple[re.Pattern[str], ...] = (_BRACKETED, _WITHIN)) -> list[Stamp | str]:
    if not patterns:
        return [text] if text.strip() else []
    pieces, at = [], 0
    for found in patterns[0].finditer(text):
        pieces += [*_pieces(text[at : found.start()], patterns[1:]), _stamp(found, found.re is _BRACKETED)]
        at = found.end()
    return pieces + _pieces(text[at:], patterns[1:])


def _stamp(found: re.Match[str], certain: bool) -> Stamp:
    return Stamp(_seconds(found["start"]), _seconds(found["end"]) if found["end"] else None, certain)


def _seconds(text: str) -> float:
    """The f4 program writes tenths after a hyphen. Frames, after a third colon, are too short to matter."""
    return clock_s(":".join(re.split("[:;]", text.replace("-", "."))[:3])) or 0.0
