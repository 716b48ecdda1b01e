"""Numbers and clock times as files spell them."""

import re

MAX_TIME_S = 1000 * 3600.0  # no recording is longer
SECONDS_A_WORD = 0.4  # a usual pace, for words whose end is not given

CLOCK = r"(?:\d{1,9}:)?\d{1,4}:\d{1,2}(?:[.,]\d{1,9})?"  # 1:02:03.5 or 62:03
_CLOCK = re.compile(CLOCK)
_TIMECODE = re.compile(r"(\d{1,3}:\d\d:\d\d)[:;](\d{1,3})(?:\.\d+)?")
_AMOUNT = r"(\d{1,12}(?:[.,]\d{1,20})?) ?"
_WITH_UNITS = re.compile(
    rf"(?:PT)?(?:{_AMOUNT}h ?)?(?:{_AMOUNT}m(?:in)? ?)?(?:{_AMOUNT}s(?:ec)?)?(?:{_AMOUNT}ms)?", re.IGNORECASE
)


def decimal(text: str) -> float | None:
    """A number written with a decimal point or a decimal comma; None if the text is no number."""
    try:
        return float(text.replace(",", "."))
    except ValueError:
        return None


def clock_s(text: str) -> float | None:
    """Seconds for `h:mm:ss` or `mm:ss`, with any fraction; None if the text is neither."""
    if not _CLOCK.fullmatch(text):
        return None
    parts = reversed(text.replace(",", ".").split(":"))
    return round(sum(float(part) * 60.0**place for place, part in enumerate(parts)), 6)


def time_s(text: str, frames_a_second: float = 30) -> float | None:
    """Seconds for a time that shows its unit: a clock, a timecode, `1.5s`, `1500ms` or `PT1M2S`."""
    if found := _TIMECODE.fullmatch(text):
        parts_a_second = 1000 if len(found[2]) == 3 else frames_a_second
        return (clock_s(found[1]) or 0.0) + min(int(found[2]) / parts_a_second, 1.0)
    if (found := _WITH_UNITS.fullmatch(text)) and found.lastindex:
        amounts = (decimal(amount) or 0.0 for amount in found.groups(""))
        return sum(amount * unit_s for amount, unit_s in zip(amounts, (3600, 60, 1, 0.001), strict=True))
    return clock_s(text)


def clock(time_s: float) -> str:
    """A time as `h:mm:ss`."""
    return f"{time_s // 3600:.0f}:{time_s % 3600 // 60:02.0f}:{time_s % 60 // 1:02.0f}"
