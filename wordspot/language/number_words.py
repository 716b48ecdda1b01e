"""The number words of English and Czech: how each says a whole number, and what each word is worth."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Literal

from wordspot.speech.spelling import key

Words = tuple[str, ...]
Form = Literal["cardinal", "ordinal", "plural"]

LIMIT = 10**12  # from here on, a number is said digit by digit
LIKELY_YEARS = (range(1010, 2000), range(2010, 2100))  # said by hundreds sooner than as amounts


@dataclass(frozen=True, slots=True)
class Numeral:
    """What one number word stands for: *čtyřiačtyřicet* is (40, 4), and *first* is (1,) as an ordinal."""

    values: tuple[int, ...]
    form: Form = "cardinal"


@dataclass(frozen=True, slots=True)
class Numerals:
    """One language's way with numbers. Words are looked up by their key, without diacritics."""

    meanings: Mapping[str, Numeral]
    cardinals: Callable[[int], list[Words]]  # the ways to say an amount, likeliest first
    years: Callable[[int], list[Words]]  # the ways to say it by hundreds, if there are any
    forms: Callable[[Words, Form], list[Words]]  # a cardinal as an ordinal or a plural
    point: Callable[[int], str]  # the word for the decimal mark, after this whole part
    points: frozenset[str]
    zeros: Words  # as a digit among others
    half: Words  # after a whole number
    decimal_mark: str
    group_mark: str
    marks_ordinals: bool  # whether digits take a suffix, as in 21st
    article: str | None = None  # "a hundred"
    conjunction: str | None = None  # "hundred and one"

    def uses(self, word_key: str) -> bool:
        """Whether a word may stand in a number."""
        return word_key in self.meanings or word_key in (
            self.article,
            self.conjunction,
            *self.points,
            *self.zeros,
            *map(key, self.half),
        )


def numerals(language: str) -> Numerals | None:
    """The numerals of a language, given by its bare code, or None if they are not known."""
    build = {"en": _english, "cs": _czech}.get(language)
    return build() if build else None


def _numbered(words: str) -> dict[int, str]:
    """Pair words with the values that have a word of their own: 0 to 19, then the tens."""
    return dict(zip([*range(20), *range(20, 100, 10)], words.split(), strict=True))


def _below_hundred(number: int, words: Mapping[int, str]) -> Words:
    return (words[number],) if number in words else (words[number - number % 10], words[number % 10])


_EN = _numbered(
    "zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen "
    "seventeen eighteen nineteen twenty thirty forty fifty sixty seventy eighty ninety"
)
_EN_SCALES = {10**9: "billion", 10**6: "million", 1000: "thousand", 100: "hundred"}
_EN_ORDINALS = {
    "one": "first", "two": "second", "three": "third", "five": "fifth", "eight": "eighth", "nine": "ninth",
    "twelve": "twelfth",
}  # fmt: skip


def _en_cardinal(number: int, conjunction: Words = ()) -> Words:
    for scale, name in _EN_SCALES.items():
        if number >= scale:
            count, rest = divmod(number, scale)
            tail = (*(conjunction if rest < 100 else ()), *_en_cardinal(rest, conjunction)) if rest else ()
            return (*_en_cardinal(count, conjunction), name, *tail)
    return _below_hundred(number, _EN)


def _en_cardinals(number: int) -> list[Words]:
    ways = [_en_cardinal(number), _en_cardinal(number, ("and",))]
    if any(0 <= number - scale < 100 for scale in _EN_SCALES):
        ways += [("a", *way[1:]) for way in reversed(ways)]
    return ways


def _en_years(number: int) -> list[Words]:
    hundreds, rest = divmod(number, 100)
    if not 1 <= hundreds < 100 or number % 1000 == 0:
        return []
    head, tail = _en_cardinal(hundreds), _en_cardinal(rest)
    if not rest:
        return [(*head, "hundred")]
    paired = (*head, *(("oh",) if rest < 10 else ()), *tail)
    if hundreds % 10 == 0:
        return [paired]
    return [paired, (*head, "hundred", "and", *tail), (*head, "hundred", *tail)]


def _en_form(word: str, form: Form) -> str:
    stem = word[:-1] + "ie" if word.endswith("y") else word
    if form == "ordinal":
        return _EN_ORDINALS.get(word, stem + "th")
    return stem + ("es" if word.endswith("x") else "s")


@cache
def _english() -> Numerals:
    meanings = {}
    for value, word in (_EN | _EN_SCALES).items():
        meanings[word] = Numeral((value,))
        meanings[_en_form(word, "ordinal")] = Numeral((value,), "ordinal")
        if value >= 10:
            meanings[_en_form(word, "plural")] = Numeral((value,), "plural")
    return Numerals(
        meanings,
        _en_cardinals,
        _en_years,
        forms=lambda words, form: [(*words[:-1], _en_form(words[-1], form))],
        point=lambda whole: "point",
        points=frozenset({"point"}),
        zeros=("zero", "oh"),
        half=("and", "a", "half"),
        decimal_mark=".",
        group_mark=",",
        marks_ordinals=True,
        article="a",
        conjunction="and",
    )


_CS = _numbered(
    "nula jedna dva tři čtyři pět šest sedm osm devět deset jedenáct dvanáct třináct čtrnáct patnáct "
    "šestnáct sedmnáct osmnáct devatenáct dvacet třicet čtyřicet padesát šedesát sedmdesát osmdesát devadesát"
)
_CS_ORDINALS = _numbered(
    "nultý první druhý třetí čtvrtý pátý šestý sedmý osmý devátý desátý jedenáctý dvanáctý třináctý čtrnáctý "
    "patnáctý šestnáctý sedmnáctý osmnáctý devatenáctý dvacátý třicátý čtyřicátý padesátý šedesátý "
    "sedmdesátý osmdesátý devadesátý"
) | {100: "stý"}
_CS_SCALES = {  # after one, after two to four, and after more
    10**9: ("miliarda", "miliardy", "miliard"),
    10**6: ("milion", "miliony", "milionů"),
    1000: ("tisíc", "tisíce", "tisíc"),
    100: ("sto", "sta", "set"),
}
_CS_OTHER_FORMS = {
    1: "jeden jedno jednu jednoho jedné jednomu jedním",
    2: "dvě dvou dvěma",
    3: "tří třech třem třemi",
    4: "čtyř čtyřech čtyřem čtyřmi",
    9: "devíti",
    10: "desíti",
    100: "stě",
    10**6: "milionu",
    10**9: "miliardu",
}
_CS_ENDINGS = {  # of an ordinal, the commonest first
    "ý": ("ý", "ého", "á", "é", "ém", "ou", "ému", "ým", "ých", "ými"),
    "í": ("í", "ího", "í", "í", "ím", "í", "ímu", "ím", "ích", "ími"),
}


def _cs_unit_first(tens: str, unit: int) -> str:
    """As in *čtyřiačtyřicet*, "four-and-forty"."""
    return ("jeden" if unit == 1 else _CS[unit]) + "a" + tens


def _cs_cardinal(number: int, unit_first: bool = False) -> Words:
    for scale, (one, few, many) in _CS_SCALES.items():
        if number >= scale:
            count, rest = divmod(number, scale)
            if count == 1:
                head: Words = (one,)
            elif count == 2 and scale in (100, 10**9):
                head = ("dvě", "stě" if scale == 100 else few)
            else:
                head = (*_cs_cardinal(count, unit_first), few if count < 5 else many)
            return head + (_cs_cardinal(rest, unit_first) if rest else ())
    if unit_first and number not in _CS:
        return (_cs_unit_first(_CS[number - number % 10], number % 10),)
    return _below_hundred(number, _CS)


def _cs_cardinals(number: int) -> list[Words]:
    usual = _cs_cardinal(number)
    genders = {"jedna": ("jeden", "jedno"), "dva": ("dvě",)}.get(usual[-1], ())
    return [usual, _cs_cardinal(number, unit_first=True), *((*usual[:-1], word) for word in genders)]


def _cs_years(number: int) -> list[Words]:
    hundreds, rest = divmod(number, 100)
    if not 11 <= hundreds <= 19:
        return []
    return [(_CS[hundreds], "set", *tail) for tail in (_cs_cardinals(rest)[:2] if rest else [()])]


def _cs_declined(ordinal: str) -> list[str]:
    return [ordinal[:-1] + ending for ending in _CS_ENDINGS[ordinal[-1]]]


def _cs_ordinal_words() -> dict[str, str]:
    """The ordinal of each cardinal word up to a hundred."""
    words = {word: _CS_ORDINALS[value] for value, word in (_CS | {100: "sto"}).items()}
    for tens in range(20, 100, 10):
        for unit in range(1, 10):
            words[_cs_unit_first(_CS[tens], unit)] = _cs_unit_first(_CS_ORDINALS[tens], unit)
    return words


def _cs_cardinal_meanings() -> dict[str, tuple[int, ...]]:
    meanings: dict[str, tuple[int, ...]] = {word: (value,) for value, word in _CS.items()}
    meanings |= {word + "i": (value,) for value, word in _CS.items() if value >= 5}
    meanings |= {word: (scale,) for scale, words in _CS_SCALES.items() for word in words}
    meanings |= {word: (value,) for value, words in _CS_OTHER_FORMS.items() for word in words.split()}
    meanings |= {"".join(_cs_cardinal(count * 100)): (count, 100) for count in range(2, 10)}
    meanings |= {_CS[count] + "set": (count, 100) for count in range(11, 20)}
    for tens in range(20, 100, 10):
        meanings["jedna" + _CS[tens]] = (tens, 1)
        for unit in range(1, 10):
            unit_first = _cs_unit_first(_CS[tens], unit)
            meanings |= dict.fromkeys([unit_first, unit_first + "i", _CS[tens] + _CS[unit]], (tens, unit))
    return meanings


@cache
def _czech() -> Numerals:
    cardinals, ordinals = _cs_cardinal_meanings(), _cs_ordinal_words()
    meanings = {
        key(word): Numeral(cardinals[cardinal], "ordinal")
        for cardinal, ordinal in ordinals.items()
        for word in _cs_declined(ordinal)
    }
    meanings |= {key(word): Numeral(values) for word, values in cardinals.items()}

    def forms(words: Words, form: Form) -> list[Words]:
        if form != "ordinal" or not all(word in ordinals for word in words):
            return []
        return list(zip(*(_cs_declined(ordinals[word]) for word in words), strict=True))

    return Numerals(
        meanings,
        _cs_cardinals,
        _cs_years,
        forms,
        point=lambda whole: "celá" if whole < 2 else "celé" if whole < 5 else "celých",
        points=frozenset({"cela", "cele", "celych"}),
        zeros=("nula",),
        half=("a", "půl"),
        decimal_mark=",",
        group_mark=".",
        marks_ordinals=False,
    )
