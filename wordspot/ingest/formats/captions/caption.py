"""A caption as it is shown. Whatever its format, its lines are held in WebVTT's markup."""

import re
from dataclasses import dataclass

from wordspot.ingest.formats.numeric import CLOCK, MAX_TIME_S, clock
from wordspot.speech.transcript import DEFAULT_CHANNEL

INLINE_TIME = re.compile(rf"<({CLOCK})>")
VOICE = re.compile(r"<v(?:\.[^\s<>]*)?\s([^<>]*)>")
MARKUP = re.compile(r"<rt>[^<]*</rt>|</?[A-Za-z][^<>]*>|\{\\[^{}]*\}")
_BREAK = re.compile(r"\n|<br\s*/?>|\\N", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Caption:
    """Lines that are on the screen together."""

    start_s: float | None
    end_s: float | None
    lines: tuple[str, ...]  # with their markup
    speaker: str | None = None  # where the format has a field for one
    channel: str = DEFAULT_CHANNEL

    @property
    def text(self) -> str:
        return bare(" ".join(self.lines))


def lines_of(text: str) -> tuple[str, ...]:
    """The lines that show something, or name a voice."""
    return tuple(line for line in _BREAK.split(text) if bare(line) or VOICE.search(line))


def bare(line: str) -> str:
    """A line without markup or times, and with single spaces."""
    return " ".join(MARKUP.sub("", INLINE_TIME.sub("", line)).split())


def inline_time(time_s: float | None) -> str:
    """The mark for the time at which the next word starts."""
    if time_s is None or not 0 <= time_s <= MAX_TIME_S:
        return ""
    return f"<{clock(round(time_s, 3))}.{round(time_s * 1000) % 1000:03}>"
