"""Numbers in both directions: digits to the words that say them, and such words back to digits."""

import re
from collections.abc import Sequence
from decimal import Decimal
from itertools import takewhile, zip_longest

from wordspot.language.cldr_numbers import said_by_cldr
from wordspot.language.number_words import LIKELY_YEARS, LIMIT, Form, Numerals, Words, numerals
from wordspot.speech.spelling import key

MAX_NUMBER_WORDS = 24

_WRITTEN = re.compile(r"(\d{1,24}(?:[.,]\d{1,24}){0,6})(st|nd|rd|th|'?s)?")


def said_as(word: str, language: str) -> list[Words]:
    """The ways to say a word written in digits, likeliest first. Any other word has none."""
    written = _WRITTEN.fullmatch(word)
    if not written:
        return []
    digits = "".join(str(int(mark)) if mark.isdecimal() else mark for mark in written[1])
    known = numerals(language)
    if not known:
        return said_by_cldr(int(digits), language) if digits.isdecimal() else []
    ways = _ways(digits, known)
    if written[2] in ("s", "'s"):
        ways = known.forms(ways[0], "plural") or ways
    elif written[2]:
        ways = [ordinal for way in ways for ordinal in known.forms(way, "ordinal")] or ways
    return list(dict.fromkeys(ways))


def said_as_ordinal(word: str, language: str) -> list[Words]:
    """The ordinals that bare digits may stand for. Czech marks them by a full stop, which a word has lost."""
    known = numerals(language)
    if not known or known.marks_ordinals or not re.fullmatch("[1-9][0-9]?|100", word):
        return []
    cases = zip_longest(*(known.forms(way, "ordinal") for way in known.cardinals(int(word))))
    return list(dict.fromkeys(way for case in cases for way in case if way))


def as_ordinal(number: int, language: str) -> list[Words]:
    """A number up to a hundred as an ordinal: in digits if they mark it, and then in words."""
    known = numerals(language)
    if not known or not known.marks_ordinals:
        return said_as_ordinal(str(number), language)
    in_digits = _in_form(number, "ordinal", known)
    return [*in_digits, said_as(in_digits[0][0], language)[0]]


def amount_of(word: str, language: str) -> Decimal | None:
    """The value of a word that is one amount in digits."""
    known = numerals(language)
    amount = _amount(word, known) if known else None
    return Decimal(f"{amount[0]}.{amount[1]}0") if amount else None


def written_as(amount: Decimal, language: str) -> list[Words]:
    """The ways to write an amount in digits: *2.5 million*, *2500000* and *2,500,000*."""
    known = numerals(language)
    if not known or amount >= LIMIT:
        return []
    ways = _in_digits(*_parts(amount), known)
    for scale in (10**9, 10**6):
        if amount >= scale and amount % (scale // 100) == 0:
            whole, decimals = _parts(amount / scale)
            name = known.cardinals((2 if decimals else whole) * scale)[0][-1]
            return [(*_in_digits(whole, decimals, known)[0], name), *ways]
    return ways


def regrouped(word: str, language: str) -> list[Words]:
    """The same digits, punctuated otherwise: `1,000` for `1000`, and `1940s` for `1940's`."""
    written, known = _WRITTEN.fullmatch(word), numerals(language)
    if not written or not known:
        return []
    digits, suffix = written.groups("")
    if suffix in ("s", "'s"):
        return [(digits + ("'s" if suffix == "s" else "s"),)]
    amount = _amount(digits, known)
    if suffix or not amount:
        return []
    ways = _in_digits(*amount, known) if amount[1] else written_as(Decimal(amount[0]), language)
    return [way for way in ways if way != (word,)]


def read_number(words: Sequence[str], language: str) -> tuple[int, list[Words]]:
    """How many of the first words say one number, and the ways to write that number in digits."""
    known = numerals(language)
    if not known:
        return 0, []
    keys = list(takewhile(known.uses, map(key, words[:MAX_NUMBER_WORDS])))
    for length in range(len(keys), 0, -1):
        if ways := _read(keys[:length], known):
            return length, ways
    return 0, []


def _parts(amount: Decimal) -> tuple[int, str]:
    whole, _, decimals = f"{amount.normalize():f}".partition(".")
    return int(whole), decimals


def _ways(digits: str, known: Numerals) -> list[Words]:
    amount = _amount(digits, known)
    if amount and amount[1]:
        return _decimal_ways(*amount, known)
    if amount:
        return _whole_ways(amount[0], known, grouped=not digits.isdecimal())
    if digits.isdecimal():
        return _digit_by_digit(digits, known)
    # A date, a version or a list: each part is a number of its own.
    mark = (known.point(0),) if known.decimal_mark == "." else ()
    said: Words = ()
    for part in re.split("([.,])", digits):
        said += mark if part == "." else () if part == "," else _ways(part, known)[0]
    return [said]


def _whole_ways(number: int, known: Numerals, grouped: bool) -> list[Words]:
    amounts, years = known.cardinals(number), known.years(number)
    if not grouped and any(number in span for span in LIKELY_YEARS):
        return [*years[:1], amounts[0], *years[1:], *amounts[1:]]
    if number < 100 or number % 100 == 0:
        return amounts + years
    return amounts if grouped else amounts + years[:1] + _digit_by_digit(str(number), known)


def _amount(digits: str, known: Numerals) -> tuple[int, str] | None:
    """The whole part and the decimals, if the digits are one number. The language's own marks come first."""
    for group, point in ((known.group_mark, known.decimal_mark), (",", ".")):
        whole = rf"0|[1-9][0-9]*|[1-9][0-9]{{0,2}}(?:[{group}][0-9]{{3}})+"
        if found := re.fullmatch(rf"({whole})(?:[{point}]([0-9]+))?", digits):
            number = int(found[1].replace(group, ""))
            return (number, found[2] or "") if number < LIMIT else None
    return None


def _decimal_ways(whole: int, decimals: str, known: Numerals) -> list[Words]:
    tails = _digit_by_digit(decimals, known)
    if len(decimals) in (2, 3) and decimals[0] != "0":
        tails.insert(0 if known.decimal_mark == "," else len(tails), known.cardinals(int(decimals))[0])
    wholes = known.cardinals(whole)
    heads = [wholes[0]] if whole != 2 else wholes[::-1]  # Czech says "dvě celé" sooner than "dva celé"
    if whole == 0 and known.decimal_mark == ".":
        heads.append(())
    ways = [(*head, known.point(whole), *tail) for head in heads for tail in tails]
    if whole and decimals == "5":
        ways.insert(1, (*wholes[0], *known.half))
    return ways


def _digit_by_digit(digits: str, known: Numerals) -> list[Words]:
    return [
        tuple(zero if digit == "0" else known.cardinals(int(digit))[0][0] for digit in digits)
        for zero in known.zeros
    ]


def _in_digits(whole: int, decimals: str, known: Numerals) -> list[Words]:
    groups = f"{whole:,}".split(",")
    tail = known.decimal_mark + decimals if decimals else ""
    ways: list[Words] = [(f"{whole}{tail}",)]
    if known.decimal_mark == "," and decimals:
        ways.append((f"{whole}.{decimals}",))
    if len(groups) > 1:
        if known.decimal_mark == ",":
            ways.append((*groups[:-1], groups[-1] + tail))
        ways.append((known.group_mark.join(groups) + tail,))
    return ways


def _read(keys: list[str], known: Numerals) -> list[Words]:
    """The digits that these words say, if all of them together say one number."""
    if keys[-len(known.half) :] == list(map(key, known.half)):
        whole = _read_cardinal(keys[: -len(known.half)], known)
        return _in_digits(whole, "5", known) if whole else []
    point = next((at for at, word in enumerate(keys) if word in known.points), None)
    if point is not None:
        return _read_decimal(keys[:point], keys[point + 1 :], known)
    if parsed := _values(keys, known):
        values, form = parsed
        whole = _cardinal(values)
        if whole is not None:
            return _in_form(whole, form, known)
    paired = _read_pair(keys, known)
    if paired:
        return [(paired,)]
    digits = _read_digits(keys, known)
    return [(digits,), tuple(digits)] if len(digits) > 1 and keys[0] in known.meanings else []


def _in_form(whole: int, form: Form, known: Numerals) -> list[Words]:
    if form == "plural":
        return [(f"{whole}s",), (f"{whole}'s",)]
    if form == "ordinal" and known.marks_ordinals:
        suffix = "th" if whole % 100 in (11, 12, 13) else {1: "st", 2: "nd", 3: "rd"}.get(whole % 10, "th")
        return [(f"{whole}{suffix}",)]
    ways = _in_digits(whole, "", known)
    for scale in (10**9, 10**6):
        if whole % scale == 0 and 1 <= whole // scale < 1000:  # "5 million"
            return [(str(whole // scale), known.cardinals(whole)[0][-1]), *ways]
    return ways


def _read_decimal(before: list[str], after: list[str], known: Numerals) -> list[Words]:
    whole = _read_cardinal(before, known) if before or known.decimal_mark == "," else 0
    decimals = _read_digits(after, known)
    if not decimals and (amount := _read_cardinal(after, known)) and amount < 1000:
        decimals = str(amount)
    return _in_digits(whole, decimals, known) if whole is not None and decimals else []


def _read_pair(keys: list[str], known: Numerals) -> str:
    """A number said as its hundreds and the rest: *nineteen oh five*, *seven forty seven*."""
    for cut in range(1, min(len(keys), 3)):
        hundreds, rest = _read_cardinal(keys[:cut], known), keys[cut:]
        if not hundreds or hundreds > 99:
            continue
        digits, parsed = _read_digits(rest, known), _values(rest, known)
        if len(digits) == 2 and digits[0] == "0":
            return f"{hundreds}{digits}"
        if parsed and parsed[1] != "ordinal" and 10 <= (low := _cardinal(parsed[0]) or 0) <= 99:
            return f"{hundreds}{low}" + ("s" if parsed[1] == "plural" else "")
    return ""


def _read_digits(keys: list[str], known: Numerals) -> str:
    digits = [0 if word in known.zeros else _read_cardinal([word], known) for word in keys]
    return "".join(map(str, digits)) if all(digit is not None and digit < 10 for digit in digits) else ""


def _read_cardinal(keys: list[str], known: Numerals) -> int | None:
    parsed = _values(keys, known)
    return _cardinal(parsed[0]) if parsed and parsed[1] == "cardinal" else None


def _values(keys: list[str], known: Numerals) -> tuple[list[int], Form] | None:
    """The value of each word, and the form of the last. None if a word is out of place."""
    values: list[int] = []
    form: Form = "cardinal"
    for word, next_word in zip_longest(keys, keys[1:]):
        numeral, following = known.meanings.get(word), known.meanings.get(next_word)
        if numeral:
            if form != "cardinal" and (known.marks_ordinals or numeral.form != form):
                return None
            values += numeral.values
            form = numeral.form
        elif word == known.article and not values and following and following.values[0] >= 100:
            values.append(1)
        elif not (word == known.conjunction and values and values[-1] >= 100 and following):
            return None
    return (values, form) if values else None


def _cardinal(values: list[int]) -> int | None:
    """The number that values such as 2, 100, 40, 4 add up to, if their order makes one."""
    scale = max(values)
    if scale < 100:
        is_compound = len(values) == 2 and values[0] >= 20 and 1 <= values[1] <= 9
        return sum(values) if len(values) == 1 or is_compound else None
    at = values.index(scale)
    count = _cardinal(values[:at]) if at else 1
    if not count or count >= min(scale, 1000):
        return None
    if at == len(values) - 1:
        return count * scale
    rest = _cardinal(values[at + 1 :])
    return count * scale + rest if rest and rest < scale else None
