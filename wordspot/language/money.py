"""Sums of money. A sign is written before the amount, is said after it, and is no word of a passage."""

import re
from collections.abc import Iterator
from decimal import Decimal

from wordspot.language.number_words import Words
from wordspot.language.numbers import said_as, written_as
from wordspot.language.rewriting import Rewriting, Typed
from wordspot.language.values import first_number
from wordspot.speech.spelling import key

_NAMES = {
    "en": {"$": "dollars dollar", "£": "pounds pound", "€": "euros euro", "¥": "yen"},
    "cs": {"$": "dolarů dolary dolar", "£": "liber libry libra", "€": "eur eura euro"},
}
_HUNDREDTHS = {"$": "cents", "£": "pence", "€": "cents"}
_SHORT_SCALES = {"k": 10**3, "m": 10**6, "bn": 10**9, "b": 10**9}


def sum_of_money(typed: Typed, at: int) -> Rewriting | None:
    """*$5 million* as *five million dollars*, and back. In digits with no name, it needs its sign there."""
    n_words, amount, sign = _read(typed, at)
    if not sign:
        return None
    names = _NAMES[typed.language][sign].split()
    in_digits = written_as(amount, typed.language)
    said = [way for digits in in_digits[:1] for way in _said(digits, typed.language)]
    ways = [*in_digits, *((*way, name) for name in names for way in [*said[:3], *in_digits[:2]])]
    if typed.language == "en" and sign in _HUNDREDTHS and amount < 1000 and amount * 100 % 1 == 0:
        ways = [*_with_hundredths(amount, names, _HUNDREDTHS[sign]), *ways]
    return Rewriting(n_words, ways, step=0.1)


def signs_of(typed: Typed) -> set[str]:
    """Of the currencies in which a query gives a sum."""
    return {_read(typed, at)[2] for at in range(len(typed.words))} - {""}


def sign_named(word: str, language: str) -> str:
    """*$* for *dollars*. A word that is no currency gives nothing."""
    named = _NAMES.get(language, {}).items()
    return next((sign for sign, names in named if key(word) in map(key, names.split())), "")


def _read(typed: Typed, at: int) -> tuple[int, Decimal, str]:
    """How many words a sum has, its amount, and its sign: none if there is no sum."""
    words, language = typed.words[at:], typed.language
    n_words, value = first_number(words, language)
    if not re.fullmatch(r"[0-9]{1,12}(\.[0-9]+)?", value):
        return 0, Decimal(0), ""
    amount, following = Decimal(value), "".join(words[n_words : n_words + 1])
    written = "".join(typed.written[at : at + n_words])
    sign = next((sign for sign in _NAMES.get(language, {}) if sign in written), "")
    if sign and following in _SHORT_SCALES:
        return n_words + 1, amount * _SHORT_SCALES[following], sign
    if not (named := sign_named(following, language)):
        return n_words, amount, sign
    start = n_words + 1 + (words[n_words + 1 : n_words + 2] == ("and",))
    n_more, cents = first_number(words[start:], language)
    if re.fullmatch("[0-9]{1,2}", cents) and words[start + n_more :][:1] == (_HUNDREDTHS.get(named),):
        return start + n_more + 1, amount + Decimal(cents) / 100, named
    return n_words + 1, amount, named


def _said(digits: Words, language: str) -> list[Words]:

    return [(*way, *digits[1:]) for way in said_as(digits[0], language)]


def _with_hundredths(amount: Decimal, names: list[str], hundredths: str) -> Iterator[Words]:
    whole, cents = map(str, divmod(int(amount * 100), 100))
    if cents == "0":
        return
    yield (f"{amount:.2f}",)
    for big, small in ((said_as(whole, "en")[0], said_as(cents, "en")[0]), ((whole,), (cents,))):
        head = (*big, names[whole == "1"])
        yield from (
            [(*head, "and", *small, hundredths), (*head, *small)] if whole != "0" else [(*small, hundredths)]
        )
