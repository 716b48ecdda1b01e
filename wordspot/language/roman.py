"""Roman numerals, as far as kings, wars and centuries need them."""

from wordspot.language.abbreviations import NUMBERED
from wordspot.language.commonness import commonness
from wordspot.language.number_words import numerals
from wordspot.language.numbers import as_ordinal, said_as
from wordspot.language.rewriting import Rewriting, Typed
from wordspot.language.values import first_number

_UNITS = ("", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix")
_NUMERALS = {str(number): "x" * (number // 10) + _UNITS[number % 10] for number in range(1, 40)}
ROMAN_VALUES = {numeral: value for value, numeral in _NUMERALS.items()}

_NUMBERED_AFTER = {"století", "světová", "světové", "světovou"}
_COMMONEST_NAME = 5.5  # Zipf. A word with a capital that is commoner than this only opens a sentence


def roman_numeral(typed: Typed, at: int) -> Rewriting | None:
    """*Henry VIII* as *Henry the eighth*. Alone, *IV* or *X* is no numeral."""
    word, text, language = typed.words[at], typed.written[at], typed.language
    value = ROMAN_VALUES.get(word)
    if not value or len(typed.words) < 2 or not numerals(language):
        return None
    is_plain = len(word) > 1 and (text.isupper() or (text.islower() and word not in ("vi", "xi")))
    if not is_plain and (text[1:].islower() or not _is_numbered(typed, at, at + 1, value)):
        return None
    cardinals, ordinals = [said_as(value, language)[0], (value,)], as_ordinal(int(value), language)
    if language != "en":
        return Rewriting(1, [*ordinals, *cardinals], step=0.2)
    return Rewriting(1, [*cardinals, *(("the", *way) if at else way for way in ordinals[::-1])], step=0.2)


def as_roman(typed: Typed, at: int) -> tuple[int, str]:
    """How many words from `at` on may have been written as a Roman numeral, and that numeral."""
    article = typed.words[at] == "the"
    n_words, value = first_number(typed.words[at + article :], typed.language)
    if value == "1" and typed.language == "en" and not article and typed.words[at - 1] != "war":
        return 0, ""  # "part one" is not in "for the most part I agree"
    if value in _NUMERALS and _is_numbered(typed, at, at + article + n_words, value):
        return article + n_words, _NUMERALS[value]
    return 0, ""


def _is_numbered(typed: Typed, start: int, stop: int, value: str) -> bool:
    """Whether the words beside a number are a name or a thing that is counted in this way."""
    if _NUMBERED_AFTER.intersection(typed.words[stop : stop + 1]):
        return True
    if not start:
        return False
    before = typed.words[start - 1]
    if value == "1" and stop < len(typed.words):  # "after the war I left"
        return typed.words[max(0, start - 2) : start] == ("world", "war") or before == "phase"
    if before in NUMBERED or (typed.words[start] == "the" and value != "1"):
        return True
    return (
        len(before) > 1
        and typed.written[start - 1].istitle()
        and commonness(before, typed.language) < _COMMONEST_NAME
    )
