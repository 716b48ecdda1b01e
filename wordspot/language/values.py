"""Which numbers some words say, so that one number is not taken for another, or for a part of one."""

import re
from collections.abc import Sequence
from decimal import Decimal
from functools import lru_cache

from wordspot.language.number_words import Words, numerals
from wordspot.language.numbers import amount_of, read_number
from wordspot.language.scripts import bare
from wordspot.speech.spelling import key

MOST_WORDS = 12  # of one number

_SUFFIX = re.compile(r"(?:st|nd|rd|th|'?(s))$")
_GROUPS = re.compile(r"[1-9][0-9]{0,2}(?: [0-9]{3})+")


@lru_cache(maxsize=1 << 14)
def value_of(words: Words, language: str) -> str | None:
    """The one number that plain words say, in digits. An ordinal counts as its cardinal; a decade ends in s."""
    known = numerals(language)
    if len(words) == 1 and words[0][:1].isdecimal():
        word = bare(words[0])  # with the digits 0 to 9
        digits, amount = _SUFFIX.sub(r"\1", word), amount_of(word, language)
        return digits if amount is None else _in_digits(amount)
    if language != "en" and _GROUPS.fullmatch(" ".join(words)):
        return "".join(words)
    if not known or key(words[0]) in known.points:  # "at this point five people left"
        return None
    n_words, ways = read_number(words, language)
    if n_words == len(words):
        if len(words) == 2 and all(len(word) == 1 for word in ways[-1]):
            return None  # "four five years"
        return value_of(next(way for way in ways if len(way) == 1), language)
    count = value_of(words[:-1], language) if len(words) > 1 and scale_of(words[-1], language) else None
    if count and re.fullmatch(r"[0-9]{1,3}(\.[0-9]+)?", count):
        return _in_digits(Decimal(count) * scale_of(words[-1], language))
    return None


def scale_of(word: str, language: str) -> int:
    """1000 for *thousand*, and so on upwards. Any other word gives 0."""
    known = numerals(language)
    numeral = known.meanings.get(key(word)) if known else None
    return numeral.values[0] if numeral and numeral.form == "cardinal" and numeral.values[0] >= 1000 else 0


def may_be_in_a_number(word: str, language: str) -> bool:
    """Whether a plain word is in digits, or is one that numbers are said with."""
    known = numerals(language)
    return word[:1].isdecimal() or bool(known and known.uses(key(word)))


def first_number(words: Sequence[str], language: str) -> tuple[int, str]:
    """How many of the first words say one number, and its value. None do if that is 0."""
    for n_words in range(min(len(words), MOST_WORDS), 0, -1):
        if may_be_in_a_number(words[0], language) and (value := value_of(tuple(words[:n_words]), language)):
            return n_words, value
    return 0, ""


@lru_cache(maxsize=1 << 12)
def numbers_in(words: Words, language: str) -> tuple[str, ...]:
    """The values of the fewest numbers that plain words can be read as."""
    best: list[tuple[str, ...]] = [()]  # for each count of first words
    for stop in range(1, len(words) + 1):
        ways = [] if value_of(words[stop - 1 : stop], language) else [best[-1]]
        if may_be_in_a_number(words[stop - 1], language):
            for start in range(stop - 1, max(0, stop - MOST_WORDS) - 1, -1):
                if value := value_of(words[start:stop], language):
                    ways.append((*best[start], value))
        best.append(min(ways, key=len))
    return best[-1]


def _in_digits(amount: Decimal) -> str:
    return f"{amount.normalize():f}"
