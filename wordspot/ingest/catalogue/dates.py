"""Dates as people write them in a catalogue, in English or Czech."""

import re
from collections.abc import Iterable
from datetime import date, timedelta
from typing import Literal

from anyascii import anyascii

DayOrder = Literal["day first", "month first"]

_MONTH_NAMES = (
    "january jan leden ledna i",
    "february feb unor unora ii",
    "march mar brezen brezna iii",
    "april apr duben dubna iv",
    "may kveten kvetna v",
    "june jun cerven cervna vi",
    "july jul cervenec cervence vii",
    "august aug srpen srpna viii",
    "september sep sept zari ix",
    "october oct rijen rijna x",
    "november nov listopad listopadu xi",
    "december dec prosinec prosince xii",
)
_MONTHS = {name: month for month, names in enumerate(_MONTH_NAMES, 1) for name in names.split()}
_TIME_OF_DAY = re.compile(r"(?:t|,? (?:at )?)\d{1,2}:\d\d.*")
_IDLE_WORDS = re.compile(
    r"(?<=\d)(?:st|nd|rd|th)\b|\b(?:of|the|ca?|circa|about|asi|cca|(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*)\b"
)
_EITHER_ORDER = re.compile(r"(\d{1,2}) ?[/-] ?(\d{1,2}) ?[/-] ?\d{4}")


def day_order(texts: Iterable[str]) -> DayOrder | None:
    """The order that a column's dates show, if some, such as 25/3/1998, can be read only one way."""
    pairs = [(int(found[1]), int(found[2])) for text in texts if (found := _EITHER_ORDER.match(text))]
    day_first, month_first = any(one > 12 for one, _ in pairs), any(two > 12 for _, two in pairs)
    return None if day_first == month_first else "day first" if day_first else "month first"


def iso_date(text: str, order: DayOrder | None = None) -> str:
    """The date in ISO 8601, to the year, month or day. Raises ValueError with the cause."""
    bare = _IDLE_WORDS.sub(" ", _TIME_OF_DAY.sub("", anyascii(text[:100]).lower())).strip()
    if re.fullmatch(r"[1-5]\d{4}", bare):  # a spreadsheet's count of days, from 1927 on
        return (date(1899, 12, 30) + timedelta(int(bare))).isoformat()
    if re.fullmatch(r"\d{8}", bare):
        bare = f"{bare[:4]}-{bare[4:6]}-{bare[6:]}"
    parts = re.findall(r"\d+|[a-z]+", bare)
    years = [part for part in parts if len(part) == 4 and part.isdigit()]
    named = [_MONTHS[part] for part in parts if part in _MONTHS]
    numbers = [int(part) for part in parts if part.isdigit() and len(part) <= 2]
    if not years and len(parts) == 3 and numbers:
        raise ValueError("does not say its century")
    if len(years) != 1 or len(named) > 1 or len(parts) > min(3, 1 + len(named) + len(numbers)):
        raise ValueError("is not a date")
    if len(numbers) == 2 and parts[0] != years[0] and not _month_is_first(bare, numbers, order):
        numbers.reverse()
    month_and_day = named + numbers
    while month_and_day[-1:] == [0]:  # catalogues write 1998-00-00 for a year alone
        month_and_day.pop()
    try:
        whole = date(int(years[0]), *[*month_and_day, 1, 1][:2])
    except ValueError:
        raise ValueError("is not in the calendar") from None
    return whole.isoformat()[: 4 + 3 * len(month_and_day)]


def _month_is_first(text: str, numbers: list[int], order: DayOrder | None) -> bool:
    if max(numbers) > 12 or numbers[0] == numbers[1]:
        return numbers[1] > 12
    if "." in text:
        return False
    if order is None:
        raise ValueError("may have its day or its month first")
    return order == "month first"
