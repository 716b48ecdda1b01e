"""Numbers and clock times as files spell them."""

import re

MAX_TIME_S = 1000 * 3600.0  # no recording is longer

CLOCK = r"(?:\d{1,9}:)?\d{1,4}:\d{1,2}(?:[.,]\d{1,9})?"  # 1:02:03.5 or 62:03
_CLOCK = re.compile(CLOCK)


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
