"""Times, spans and days as people type them."""

import re
from datetime import date, datetime

from wordspot.speech.decisions import Span
from wordspot.speech.errors import ArgumentError

MAX_TIME_S = 1000 * 3600

_TIME = re.compile(r"(\d{1,9}(:[0-5]?\d){0,2})([.,]\d{1,20})?s?", re.ASCII)


def seconds_of(time: str | float) -> float:
    """From seconds, or a clock time such as 1:02 or 1:02:03.5."""
    if isinstance(time, str):
        if not (found := _TIME.fullmatch(time.strip())):
            raise ArgumentError(
                f'"{time}" is not a time. Write seconds, as 71.2, or a clock time, as 1:11.2.'
            )
        whole = sum(int(part) * 60**place for place, part in enumerate(reversed(found[1].split(":"))))
        time = whole + float((found[3] or "0").replace(",", "."))
    if not 0 <= time <= MAX_TIME_S:
        raise ArgumentError(f"{time} s is not a time in a recording. Count the seconds from its start.")
    return round(float(time), 3)


def span_of(span: str | Span, may_be_empty: bool = False) -> Span:
    """From a pair of times, or text such as 59-62 or 0:59-1:02."""
    times = re.split(r"-->|\.\.|[-–—]", span) if isinstance(span, str) else span
    if len(times) != 2 or "" in times:
        raise ArgumentError(f'"{span}" is not a span. Write its start and its end, as 59-62 or 0:59-1:02.')
    start_s, end_s = map(seconds_of, times)
    if start_s > end_s or (start_s == end_s and not may_be_empty):
        raise ArgumentError(f"The span {span_text((start_s, end_s))} must end after it starts.")
    return start_s, end_s


def span_text(span: Span) -> str:
    """As `span_of` reads it."""
    return "-".join(f"{time_s:.3f}".rstrip("0").rstrip(".") for time_s in span)


def day_of(day: str | date) -> str:
    """A whole date in ISO 8601. A year alone would not say whether its first day is meant, or its last."""
    text = str(day.date() if isinstance(day, datetime) else day).strip()
    try:
        return datetime.strptime(text, "%Y-%m-%d").date().isoformat()
    except ValueError:
        raise ArgumentError(
            f'"{text}" is not a day. Write the day on which it opens, as 2040-01-31.'
        ) from None
