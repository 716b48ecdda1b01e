"""How Unicode's CLDR says a number, for the languages other than English and Czech."""

from contextlib import suppress
from functools import cache, lru_cache
from typing import TYPE_CHECKING

from wordspot.language.number_words import LIKELY_YEARS, LIMIT, Words
from wordspot.speech.spelling import plain_words

if TYPE_CHECKING:
    from unicode_rbnf import RbnfEngine

MOST_WAYS = 24
_CLDR_CODES = {"cmn": "zh", "nb": "no", "tl": "fil"}


@lru_cache(maxsize=1 << 10)
def said_by_cldr(number: int, language: str) -> list[Words]:
    """As a year, as an amount and as an ordinal, in each gender and case. The likeliest is first."""
    is_year = any(number in span for span in LIKELY_YEARS)
    purposes = ["YEAR"] * is_year + ["CARDINAL"] + ["ORDINAL"] * (is_year or number <= 100)
    ways = [way for purpose in purposes for way in _ways(number, language, purpose)]
    if 1000 <= number < 2000:  # people leave the "one" out of "one thousand"
        ones = set(_ways(1, language, "CARDINAL"))
        second_digit = {(), *_ways(number // 100 % 10, language, "CARDINAL")}  # as a year is said in Chinese
        is_optional = {way: way[:1] in ones and way[1:2] not in second_digit for way in ways}
        ways = [it for way in ways for it in ([way[1:], way] if is_optional[way] else [way])]
    return list(dict.fromkeys(ways))[:MOST_WAYS]


def _ways(number: int, language: str, purpose: str) -> list[Words]:
    from unicode_rbnf import FormatPurpose
    from unicode_rbnf.engine import RbnfError

    if number < LIMIT and (engine := _engine(_CLDR_CODES.get(language, language))):
        with suppress(RbnfError, ValueError, RecursionError):  # it has no rule for this
            result = engine.format_number(number, FormatPurpose[purpose])
            ways = map(plain_words, [result.text, *result.text_by_ruleset.values()])
            return [way for way in ways if way and all(word[0].isalpha() for word in way)]
    return []


@cache
def _engine(language: str) -> "RbnfEngine | None":
    from unicode_rbnf import RbnfEngine

    return RbnfEngine.for_language(language) if language in RbnfEngine.get_supported_languages() else None
