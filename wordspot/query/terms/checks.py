"""What can only be judged where a term is matched: by its capitals, its signs and the words beside it."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import takewhile

from wordspot.language.abbreviations import INITIALISMS, PRONOUNS
from wordspot.language.lemmas import is_common_word
from wordspot.language.money import sign_named, signs_of
from wordspot.language.number_words import Words, numerals
from wordspot.language.rewriting import Typed
from wordspot.language.roman import ROMAN_VALUES
from wordspot.language.scripts import script_of
from wordspot.language.values import MOST_WORDS, may_be_in_a_number, numbers_in
from wordspot.query.terms.term import Check, TermWord
from wordspot.speech.spelling import key, plain

_ENDS_A_CLAUSE = re.compile(r"[,.;:!?…]\W*$")
_INITIAL = re.compile(r"[^\W\d]\.")


def checks_of(
    typed: Typed, readings: Sequence[Sequence[TermWord]], acronyms: Collection[str]
) -> Iterator[Check]:
    """Those that a term needs. `acronyms` are the words of its readings that stand for one."""
    language, plain_readings = typed.language, [tuple(it.word for it in reading) for reading in readings]
    for word in acronyms:
        yield _Acronym(key(word), language, as_typed=word in typed.words)
    spellings = {it for word in readings[0] for it, kind in word.spellings.items() if kind == "form"}
    if others := (spellings & INITIALISMS).difference(typed.words, acronyms):
        yield _NoAcronym(frozenset(others))
    if any(len(reading) > 1 and len(reading[0]) == len(reading[-1]) == 1 for reading in plain_readings):
        yield _all_the_initials
    if values := {value for reading in plain_readings for value in numbers_in(reading, language)}:
        romans = {it for reading in plain_readings for it in reading if ROMAN_VALUES.get(it) in values}
        said = frozenset(map("".join, plain_readings))
        yield _SameNumbers(typed.words, frozenset(values), said, language, has_roman=bool(romans))
    if language == "ja":
        yield _no_kanji_by_sound
    for sign in signs_of(typed):
        yield _Currency(sign, language)


@dataclass(frozen=True, slots=True)
class _Acronym:
    """*US* is not *us*, and *GPs* are not *GPS*, where a transcript has both capitals and small letters."""

    letters: str
    language: str
    as_typed: bool  # or else it was typed letter by letter

    def __call__(self, texts: Sequence[str], start: int, stop: int, by_sound: bool) -> bool:
        return all(self._fits(texts, at) for at in range(start, stop))

    def _fits(self, texts: Sequence[str], at: int) -> bool:
        word, text = key(texts[at]), texts[at]
        if word not in (self.letters, self.letters + "s", self.letters + "'s"):
            return True
        if word == "am" and self.language == "en" and at and numbers_in((plain(texts[at - 1]),), "en"):
            return True
        if not _has_case(texts):
            is_pronoun = word == "am" or word in PRONOUNS
            return self.as_typed or not is_pronoun or (at > 0 and key(texts[at - 1]) == "the")
        if sum(map(str.isupper, text)) < len(self.letters):
            return not is_common_word(self.letters, self.language) and not is_common_word(word, self.language)
        return word != self.letters + "s" or not text.isupper()


@dataclass(frozen=True, slots=True)
class _NoAcronym:
    """*UPS* is no form of *up*."""

    keys: frozenset[str]

    def __call__(self, texts: Sequence[str], start: int, stop: int, by_sound: bool) -> bool:
        return not any(it.isupper() and key(it) in self.keys and _has_case(texts) for it in texts[start:stop])


def _no_kanji_by_sound(texts: Sequence[str], start: int, stop: int, by_sound: bool) -> bool:
    """Their one phone only holds their place."""
    return not by_sound or all(script_of(plain(text)) != "Hani" for text in texts[start:stop])


def _all_the_initials(texts: Sequence[str], start: int, stop: int, by_sound: bool) -> bool:
    """*U.S.* is no part of *U.S.S.R.*"""
    edges = (texts[max(0, at - 1) : at + 1] for at in (start, stop))
    return not any(len(pair) == 2 and all(map(_INITIAL.match, pair)) for pair in edges)


@dataclass(frozen=True, slots=True)
class _SameNumbers:
    """A recogniser that wrote a number heard that number, and not one that is like it or lies within it."""

    typed: Words
    values: frozenset[str]
    said: frozenset[str]  # its readings with no spaces, for the languages whose number words cannot be read
    language: str
    has_roman: bool

    def __call__(self, texts: Sequence[str], start: int, stop: int, by_sound: bool) -> bool:
        if not by_sound and len(self.typed) == 1 and self.typed[0].isalpha():
            return True  # the word "hundred" is in "five hundred"
        words = tuple(map(plain, texts[start:stop]))
        heard = numbers_in(words, self.language)
        romans = [ROMAN_VALUES[it] for it in words[-1:] if self.has_roman and it in ROMAN_VALUES]
        if not self.values.issuperset([*heard, *romans]):
            return False
        if romans and stop - start > 1 and _ENDS_A_CLAUSE.search(texts[stop - 2]):
            return False  # "Elizabeth, I think"
        if not heard:  # "to" is not 2
            is_said = "".join(words) in self.said or not (by_sound or numerals(self.language))
            return is_said or not all(word[0].isdecimal() for word in self.typed)
        earlier = takewhile(self._leads_on, reversed(texts[max(0, start - MOST_WORDS) : start]))
        before = tuple(map(plain, earlier))[::-1]
        n_later = len(list(takewhile(self._leads_on, texts[stop - 1 : stop + MOST_WORDS])))
        after = tuple(map(plain, texts[stop : stop + n_later]))
        apart = len(numbers_in(before, self.language)) + len(heard) + len(numbers_in(after, self.language))
        return apart <= len(numbers_in(before + words + after, self.language))

    def _leads_on(self, text: str) -> bool:
        return may_be_in_a_number(plain(text), self.language) and not _ENDS_A_CLAUSE.search(text)


@dataclass(frozen=True, slots=True)
class _Currency:
    """*£20* is neither *$20* nor *20 people*."""

    sign: str
    language: str

    def __call__(self, texts: Sequence[str], start: int, stop: int, by_sound: bool) -> bool:
        if start and texts[start - 1].endswith(self.sign):
            return True
        return any(
            self.sign in text
            or self.sign == sign_named(text, self.language)
            or key(text) in ("cents", "pence")
            for text in texts[start:stop]
        )


def _has_case(texts: Sequence[str]) -> bool:
    """Some recognisers write no capital but that of "I"."""
    return any(map(str.islower, texts)) and any(
        text != text.lower() and key(text).partition("'")[0] != "i" for text in texts
    )
