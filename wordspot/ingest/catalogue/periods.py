"""A catalogue's date cell, which may list dates and ranges, and hedge them."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from datetime import date, timedelta
from typing import NamedTuple

from anyascii import anyascii

from wordspot.ingest.catalogue.dates import MONTHS, SPRING, WINTER, DayOrder, Span, Written, written

OPEN = ".."  # the unknown end of a range, as in EDTF
MAX_CHARS = 600

_NO_DATE = (
    r"n ?[./]? ?[da]|s\.? ?[da]|b\.? ?d|no date|date (?:is )?(?=un|not)|un(?:known|dated)|not (?:known|dated|given)"
    "|null|none|nan|tb[cd]|nezna[a-z]+|nedatovano|bez data|neuvedeno"
)
_HEDGES = (
    "ca?|cca|circa|about|abt|around|approx[a-z]*|probably|possibly|perhaps|estimated|asi|kolem|okolo|priblizne"
    "|um|vers|recorded|from|od|of|the|in|on|at|na|de|(?:v )?ro(?:k|ku|ce)|v(?= lete| zime)"
    "|(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*"
)
# In this order, these bring a cell to few spellings: digits, names of months, "197x", and ".." in a range.
_REWRITES: list[tuple[str, str | Callable[[re.Match[str]], str]]] = [
    (r"(?:t|,? (?:at )?)\d{1,2}:\d\d(?:(?![/ ]+(?:to |- )?\d{4}-\d\d-)[^;|\n])*", ""),  # the time of day
    (r"(?<=[\d?])\s?\([^\d()]*\)", " "),  # a remark
    (r"^[1-5]\d{4}(?:[.,]\d+)?$", lambda days: str(date(1899, 12, 30) + timedelta(int(days[0][:5])))),
    (r"\b(\d{4})(\d\d)(\d\d)\b", r"\1-\2-\3"),
    (r"\b(?:ca?|p)(?=\d)|(?<=\d)(?:st|nd|rd|th|(?<!\d\d)er)\b", ""),
    (r"\b(\d{3})0(?:'?s|er)\b|\b(\d{3})[-?_xu](?![\w])", r"\1\2x"),
    (r"\b([3-9])0(?:'?s|\. ?let[a-z]*(?: 20\. ?stol[a-z]*)?)\b", r"19\1x"),
    (r"\b(18|19|20)(?:--|\?\?|__|uu)(?! ?\d)", r"\1xx"),
    (r"\b(19|20|21)\W*(?:century|stol[a-z]*)", lambda century: f"{int(century[1]) - 1}xx"),
    (r"\b(?:xxxx|uuuu)\b|(?<![\w?])(?:xx|uu|\?\?)(?![\w?])", lambda unknown: "0" * len(unknown[0])),
    (r"\b(?:early|mid)\W+(?:to\W+)?(?:mid|late)\b", ""),
    (r"\b(?:between|mezi)\b(.*?)\b(?:and|a)\b", r"\1.."),
    (
        r"\b(?:not after|before|pre|prior to|by|pred(?: rokem)?|to|until|till|through|thru|az|do|bis)\b-?",
        "..",
    ),
    (r"\W+(?:present|onwards?)$", ".."),
    (r"^\W*(?:not \.\.|after|post|since|po)\W(.*)", r"\1.."),
    (rf"\b(?:{_NO_DATE}|{_HEDGES})\b|[][(){{}}?~%']", " "),
]
_BETWEEN_CLAUSES = re.compile(r"[;|&+\n]|\^\^|\b(?:and|or|a|nebo|und)\b")
_RANGE_MARK = re.compile(r"\s*(?:/?\.\.+/?|-+|/)\s*")
_TWO_YEARS = re.compile(r"(?:([a-z]+) +)?(\d{4}) ?(-+|/|\.\.) ?(\d\d|\d{4})")

Range = list[Written | None]  # one date, or two ends, of which one may be open


class When(NamedTuple):
    """The `date` and `period` of a recording."""

    date: str | None = None
    period: str | None = None
    in_doubt: bool = False  # a day and a month could be either way round, so only their year was kept


def when(cell: str, order: DayOrder | None = None) -> When:
    """What a cell says. Raises ValueError with the cause."""
    if len(cell) > MAX_CHARS:
        raise ValueError("is not a date")
    # A dash between numbers joins two years, where a hyphen may join a year and its month.
    text = re.sub(r"(?<=\d{4})[–—](?=\d\d(?![\d–—]))", "--", cell)
    text = re.sub("[年月日년월일]", " ", text)  # these only name the numbers before them
    text = anyascii(text).lower().strip()
    for pattern, plainer in _REWRITES:
        text = re.sub(pattern, plainer, text)
    if not re.search("[1-9a-z]", text):
        return When()
    if not re.search(r"\d\d[\dx]{2}", text):
        raise ValueError("has no year of four digits")
    ranges = _completed([_range(item, order) for item in _items(text, order)])
    spans = sorted({span for ends in ranges for span in _spans(ends)})
    period = ",".join(first if first == last else f"{first}/{last}" for first, last in spans)
    first = min(end for span in spans for end in span if end != OPEN)
    in_doubt = any(end.either_order for ends in ranges for end in ends if end)
    return When(first, None if period == first else period, in_doubt)


def _items(text: str, order: DayOrder | None) -> Iterator[str]:
    """The dates and ranges of a list. A comma parts two, unless it only sets off a year."""
    for clause in _BETWEEN_CLAUSES.split(text):
        if (whole := written(clause, order)) and whole.year:
            yield clause.strip(" ,")
            continue
        items: list[str] = []
        for item in map(str.strip, clause.split(",")):
            if items and re.match(r"\d{4}\b(?![-/.]\d)", item) and not re.search(r"\d{4}\W*$", items[-1]):
                items[-1] += f" {item}"
            elif re.search(r"\w", item):
                items.append(item)
        yield from items


def _range(text: str, order: DayOrder | None) -> Range:
    if years := _two_years(text):
        return years
    if OPEN not in text and not re.search(r"\d-\d+/\d", text) and (one := written(text, order)):
        return [one]
    # Hyphens and slashes also lie within dates. The mark between two is the rarest, or has a year each side.
    marks = list(_RANGE_MARK.finditer(text))
    n_like = Counter(mark[0] for mark in marks)
    cuts = []
    for mark in marks:
        sides = text[: mark.start()], text[mark.end() :]
        ends = [written(side, order) for side in sides]
        fitting = (
            end or (OPEN in mark[0] and not side.strip()) for end, side in zip(ends, sides, strict=True)
        )
        if any(ends) and all(fitting) and (OPEN in mark[0] or OPEN not in text):
            n_years = sum(bool(end and end.year) for end in ends)
            cuts.append(((-n_years, n_like[mark[0]], "-" in mark[0]), ends))
    if not cuts:
        raise ValueError("is not a date")
    return min(cuts, key=lambda cut: cut[0])[1]


def _two_years(text: str) -> Range | None:
    """Ranges such as "1975-76" and "winter 1992/93", as against the month 2001-02 and EDTF's spring 1992-21."""
    if not (found := _TWO_YEARS.fullmatch(text)):
        return None
    name, first, mark, last = found[1], int(found[2]), found[3], int((found[2][:2] + found[4])[-4:])
    if name:
        one_winter = MONTHS.get(name) == WINTER and last == first + 1
        return [Written(first, 12), Written(last, 2)] if one_winter else None
    number = int(found[4])
    is_month = mark in ("-", "/") and (number <= 12 or (SPRING <= number <= WINTER and last > first + 5))
    return None if is_month or last <= first else [Written(first), Written(last)]


def _completed(ranges: list[Range]) -> list[Range]:
    """Each date with what it left to a neighbour, as in "1984 March 12-19" and "March 12 and 19, 1984"."""
    dates = [end for ends in ranges for end in ends if end]
    for at in range(1, len(dates)):
        before = dates[at - 1]
        if before.year_first or (before.month and not before.year):
            dates[at] = dates[at].completed(before)
    for at in reversed(range(len(dates) - 1)):
        if not dates[at].year:
            dates[at] = dates[at].completed(dates[at + 1])
    whole = iter(dates)
    return [[end and next(whole) for end in ends] for ends in ranges]


def _spans(ends: Range) -> list[Span]:
    start, stop = (end.spans() if end else [(OPEN, OPEN)] for end in (ends[0], ends[-1]))
    if len(ends) == 1:
        return start
    first, last = start[0][0], stop[-1][1]
    if OPEN not in (first, last) and first[: len(last)] > last:
        raise ValueError("ends before it begins")
    return [(first, last)]
