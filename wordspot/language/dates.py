"""A day of a month, in either order, in digits or in words."""

import re
from dataclasses import dataclass

from wordspot.language.number_words import Words
from wordspot.language.numbers import as_ordinal, said_as
from wordspot.language.rewriting import Rewriting, Typed
from wordspot.language.values import first_number
from wordspot.speech.spelling import key

_MONTHS = {
    "en": "january february march april may june july august september october november december",
    "cs": "ledna února března dubna května června července srpna září října listopadu prosince",
}
_YEAR_FIRST = re.compile(r"([12][0-9]{3})-([0-9]{2})-([0-9]{2})")
_YEAR_LAST = re.compile(r"([0-9]{1,2})[./-]([0-9]{1,2})[./-]([12][0-9]{3})")


@dataclass(frozen=True, slots=True)
class _Date:
    n_words: int
    day: int
    month: int
    year: str = ""


def date(typed: Typed, at: int) -> Rewriting | None:
    """*May 9* as *the ninth of May*, and *9. 5. 1945* as *devátého května 1945*."""
    if typed.language not in _MONTHS:
        return None
    dates = _in_digits(typed, at) or _with_a_month(typed.words[at:], typed.language)
    dates = [it for it in dates if 1 <= it.day <= 31 and 1 <= it.month <= 12]
    if not dates:
        return None
    return Rewriting(dates[0].n_words, [way for it in dates for way in _ways(it, typed.language)], step=0.05)


def _in_digits(typed: Typed, at: int) -> list[_Date]:
    """English has both orders of day and month, so there may be two."""
    for n_words in (1, 3):
        text = "".join(typed.written[at : at + n_words]).replace("\u2060", "").rstrip(".,")
        if found := _YEAR_FIRST.fullmatch(text):
            return [_Date(n_words, int(found[3]), int(found[2]), found[1])]
        if found := _YEAR_LAST.fullmatch(text):
            one, other = int(found[1]), int(found[2])
            orders = [(one, other), (other, one)] if typed.language == "en" else [(one, other)]
            return [_Date(n_words, day, month, found[3]) for day, month in orders]
    return []


def _with_a_month(words: Words, language: str) -> list[_Date]:
    if month := _month(words[0], language):
        start = 1 + (words[1:2] == ("the",))
        lengths = (first_number(words[start : start + n], language) for n in (2, 1))
        n_words, day = next((it for it in lengths if it[0] and len(it[1]) <= 2), (0, ""))
        n_words += start
        if first_number(words[start:], language)[0] == len(words) - start > n_words - start:
            return []  # "May nineteen forty five"
    else:
        start = int(words[0] == "the")
        n_words, day = first_number(words[start : start + 2], language)
        n_words += start
        n_words += 1 + (words[n_words : n_words + 1] == ("of",))
        month = _month(words[n_words - 1], language) if n_words <= len(words) else 0
    if not month or not day.isdecimal():
        return []
    n_year, year = first_number(words[n_words:], language)
    if re.fullmatch("[12][0-9]{3}", year):
        return [_Date(n_words + n_year, int(day), month, year)]
    return [_Date(n_words, int(day), month)]


def _month(word: str, language: str) -> int:
    for number, name in enumerate(_MONTHS[language].split(), 1):
        if key(word) == key(name) or (language == "en" and word in (name[:3], name[:4])):
            return number
    return 0


def _ways(it: _Date, language: str) -> list[Words]:
    name, day, month = _MONTHS[language].split()[it.month - 1], str(it.day), str(it.month)
    ordinals = as_ordinal(it.day, language)
    if language == "en":
        ways = [(name, day), (day, name), (name, *said_as(day, language)[0])]
        for nth in ordinals:
            ways += [(name, *nth), (*nth, "of", name), (name, "the", *nth), (*nth, name)]
        ways += [(name[:3], day), (name[:3], *ordinals[0])]
    else:
        ways = [(day, name), *((*nth, name) for nth in ordinals if nth[-1].endswith(("ho", "ý", "í")))]
    if not it.year:
        return ways
    said = said_as(it.year, language)[: 1 if language == "en" else 2]
    ways = [(*way, *year) for way in ways for year in [(it.year,), *said]]
    ways.append((it.year, month.zfill(2), day.zfill(2)))
    if language != "en" or it.day > 12:  # or else it might be another day
        ways += [(day, month, it.year), (f"{day}.{month}.{it.year}",)]
    if language == "en" and it.day > 12:
        ways.append((month, day, it.year))
    return ways
