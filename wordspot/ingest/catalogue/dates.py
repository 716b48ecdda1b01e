"""One date as people write it: a day, month, season, year, decade or century."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date
from typing import Literal

DayOrder = Literal["day first", "month first"]
Span = tuple[str, str]  # its first and last date, in ISO 8601 to the year, month or day

# English, Czech, Roman numerals, German, French and Spanish, without diacritics.
_MONTH_NAMES = (
    "january jan leden ledna i januar janvier enero",
    "february feb unor unora ii februar fevrier febrero",
    "march mar brezen brezna iii marz mars marzo",
    "april apr duben dubna iv avril abril",
    "may kveten kvetna v mai mayo",
    "june jun cerven cervna vi juni juin junio",
    "july jul cervenec cervence vii juli juillet julio",
    "august aug srpen srpna viii aout agosto",
    "september sep sept zari ix septembre septiembre",
    "october oct rijen rijna x oktober octobre octubre",
    "november nov listopad listopadu xi novembre noviembre",
    "december dec prosinec prosince xii dezember decembre diciembre",
)
_SEASON_NAMES = (
    "spring jaro jare fruhling fruhjahr printemps primavera",
    "summer leto lete sommer ete verano",
    "autumn fall podzim herbst automne otono",
    "winter zima zime hiver invierno",
)
SPRING, WINTER = 21, 24  # EDTF numbers the seasons as if they were months
MONTHS = {name: month for month, names in enumerate(_MONTH_NAMES, 1) for name in names.split()}
MONTHS |= {name: season for season, names in enumerate(_SEASON_NAMES, SPRING) for name in names.split()}
_SEASONS = {21: (3, 5), 22: (6, 8), 23: (9, 11), 24: (1, 2)}
_PARTS = {None: (0, 10), "early": (0, 5), "mid": (3, 8), "late": (5, 10)}  # of an era, in tenths
_ERA = re.compile(r"\W*(?:(early|mid|late)\W*)?(?:(\d{3})x|(\d\d)xx)(?:-00)*\W*")
_EITHER_ORDER = re.compile(r"(?<![\d/-])(\d{1,2}) ?[/-] ?(\d{1,2}) ?[/-] ?\d{4}")


@dataclass(frozen=True, slots=True)
class Written:
    """What is written of one date. In a list or a range, it may leave some things to its neighbour."""

    year: int | None = None
    month: int | None = None  # or a season
    numbers: tuple[int, ...] = ()  # a day, or a month, or a month and a day
    either_order: bool = False  # nothing says which of two numbers is the month
    year_first: bool = False  # and more follows, so the next date need not repeat the year
    era: Span | None = None  # a decade or a century, or part of one

    def completed(self, other: "Written") -> "Written":
        """With what a neighbour supplies: "12" is a day beside "19 March 1984", and a month beside "5/1984"."""
        day_alone = self.month is None and len(self.numbers) == 1 and None in (self.year, other.year)
        month = self.month
        if day_alone and len(other.numbers) + bool(other.month) == 2:
            month = other.month or other.numbers[0]
        doubt = self.either_order or (month != self.month and other.either_order)
        dated = self if self.year else other
        return replace(self, year=dated.year, year_first=dated.year_first, month=month, either_order=doubt)

    def spans(self) -> list[Span]:
        """When it is. Raises ValueError with the cause."""
        if self.era:
            return [self.era]
        if self.year is None:
            raise ValueError("has no year of four digits")
        known = [*([self.month] if self.month else []), *self.numbers, 0]
        known = [] if self.either_order else known[: known.index(0)]  # 1998-00-00 is a year alone
        if len(known) == 1 and known[0] in _SEASONS:
            first, last = (_iso(self.year, month) for month in _SEASONS[known[0]])
            december = _iso(self.year, 12)
            return [(first, last), (december, december)] if known[0] == WINTER else [(first, last)]
        return [(_iso(self.year, *known),) * 2]


def day_order(texts: Iterable[str]) -> DayOrder | None:
    """The order that a column's dates show, if some, such as 25/3/1998, can be read only one way."""
    pairs = [(int(one), int(two)) for text in texts for one, two in _EITHER_ORDER.findall(text)]
    day_first, month_first = any(one > 12 for one, _ in pairs), any(two > 12 for _, two in pairs)
    return None if day_first == month_first else "day first" if day_first else "month first"


def written(text: str, order: DayOrder | None) -> Written | None:
    """What plain lower-case text says, if it has the shape of one date."""
    if era := _ERA.fullmatch(text):
        start, n_years = (int(era[2]) * 10, 10) if era[2] else (int(era[3]) * 100, 100)
        first, after = (start + tenths * n_years // 10 for tenths in _PARTS[era[1]])
        return Written(era=(_iso(first), _iso(after - 1)))
    parts = [part for part in re.findall(r"\d+|[a-z]+", text) if part not in _PARTS]
    years = [int(part) for part in parts if len(part) == 4 and part.isdigit()]
    months = [MONTHS[part] for part in parts if part in MONTHS]
    numbers = [int(part) for part in parts if len(part) <= 2 and part.isdigit()]
    if not parts or len(parts) > len(years[:1] + months[:1] + numbers[: 2 - len(months[:1])]):
        return None
    either_order = False
    year_first = len(parts) > 1 and len(parts[0]) == 4 and parts[0].isdigit()
    if len(numbers) == 2 and not year_first:
        if 0 in numbers:
            numbers.sort(reverse=True)
        elif max(numbers) > 12:
            numbers.sort()
        elif "." in text.rstrip(". ") or order == "day first":
            numbers.reverse()
        else:
            either_order = order is None and numbers[0] != numbers[1]
    year, month = min(years, default=None), min(months, default=None)
    return Written(year, month, tuple(numbers), either_order, year_first)


def _iso(year: int, *month_and_day: int) -> str:
    try:
        return date(year, *[*month_and_day, 1, 1][:2]).isoformat()[: 4 + 3 * len(month_and_day)]
    except ValueError:
        raise ValueError("is not in the calendar") from None
