"""The same speech, written in other ways: *1944* and *nineteen forty four*, *ibm* and *i b m*.

Words here are plain words, as `speech.spelling.plain_words` gives them.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from decimal import Decimal
from functools import cache, lru_cache
from itertools import takewhile

from wordspot.language.abbreviations import ABBREVIATIONS, CLIPPINGS, ELIDED_NAMES, INITIALISMS, PRONOUNS
from wordspot.language.contractions import contraction, is_contraction
from wordspot.language.dates import date
from wordspot.language.money import sum_of_money
from wordspot.language.number_words import Words
from wordspot.language.numbers import (
    MAX_NUMBER_WORDS,
    read_number,
    regrouped,
    said_as,
    said_as_ordinal,
    written_as,
)
from wordspot.language.rewriting import Rewriting, Typed
from wordspot.language.roman import as_roman, roman_numeral
from wordspot.language.scripts import MAQAF, characters, script_of
from wordspot.language.values import scale_of, value_of
from wordspot.speech.spelling import key

MAX_READINGS = 32
MAX_ACRONYM_LETTERS = 5

# A recogniser has one style, so its best rewriting of every part outranks a mixture of rewritten and kept.
_COST_OF_KEEPING = 0.75
_COST_OF_DOUBT = 1.5
_MAX_JOINED_LETTERS = 24  # enough for a name that is spelt out
_MAX_PHRASE_WORDS = 3  # of an abbreviation's expansion

_ONE_LETTER_WORDS = {"en": "ai", "cs": "aikosuvz"}
# Czech recognisers write a spelt letter by its name. Without their diacritics, most would be common words.
_CZECH_LETTERS = dict(
    zip(
        "abcčdefghijklmnopqrřsštuvxyzž",
        "á bé cé čé dé é ef gé há í jé ká el em en ó pé kvé er eř es eš té ú vé iks ypsilon zet žet".split(),  # noqa: SIM905
        strict=True,
    )
)
_CZECH_LETTER_NAMES = {name: letter for letter, name in _CZECH_LETTERS.items()}
_ELIDED = re.compile(r"([dlo])'(\w{3,})")
_WITHOUT_APOSTROPHE = {name.replace("'", ""): name for name in ELIDED_NAMES}
_SYLLABIC = re.compile(r"(?<=[^aeiouy])[lr](?=[^aeiouy])")
_ONSET = re.compile(r"[sz]?[^aeiouy]?[hz]?[jlnrvw]?|ts|ps|pf|mc.*|ng|dm")
_CODA = re.compile(r"[hjlrw]*[mn]*(?:([^aeiouy])\1?|ck|tch|s[ckpt]|sch|ght|[cfkpx]t|cht|[bd]t|gn|.r)?h?[sz]?")


def spoken(word: str, language: str) -> Words:
    """The likeliest way to say one written word. Only numbers, signs and abbreviations change."""
    language = _bare(language)
    if word[:1].isdecimal():
        return _spoken_number(word, language)
    expansions = ABBREVIATIONS.get(language, {}).get(word)
    return tuple(expansions[0].split()) if expansions else (word,)


def readings(
    words: Sequence[str], language: str, written: Sequence[str] = (), acronyms: frozenset[int] = frozenset()
) -> list[Words]:
    """The ways that a recogniser may have written these words: themselves, and then the likeliest others.

    `written` has them with their case and signs, and `acronyms` the places of those known to be acronyms.
    """
    typed = Typed(tuple(words), tuple(written or words), _bare(language), acronyms)
    best: list[tuple[float, Words]] = [(0.0, ())]
    at = 0
    while at < len(words):
        rewriting = _rewriting(typed, at)
        kept = typed.words[at : at + rewriting.n_words]
        first_cost = _COST_OF_DOUBT if rewriting.doubtful else 0.0
        others = dict.fromkeys(other for other in rewriting.others if other != kept)
        options = [(_COST_OF_KEEPING, kept)]
        options += [(first_cost + rank * rewriting.step, way) for rank, way in enumerate(others)]
        joined = [(cost + more, head + tail) for cost, head in best for more, tail in options]
        best = sorted(joined, key=lambda reading: reading[0])[:MAX_READINGS]
        at += rewriting.n_words
    return list(dict.fromkeys([typed.words, *(reading for _, reading in best)]))[:MAX_READINGS]


@lru_cache(maxsize=64)
def _bare(language: str) -> str:
    return re.split("[-_]", language.lower())[0]


@lru_cache(maxsize=1 << 14)
def _spoken_number(word: str, language: str) -> Words:
    return next(iter(said_as(word, language)), (word,))


def _rewriting(typed: Typed, at: int) -> Rewriting:
    """What the first rule that applies makes of the words from `at` on."""
    rules: tuple[Callable[[Typed, int], Rewriting | None], ...] = (
        *(date, sum_of_money, roman_numeral, _numbered, _scaled, _digits, _number_words),
        *(_characters, _hebrew, contraction, _abbreviation, _letters, _letter_names, _apostrophe, _acronym),
    )
    for rule in rules:
        if (found := rule(typed, at)) and found.others:
            return found
    return Rewriting(1, ())


def _numbered(typed: Typed, at: int) -> Rewriting | None:
    """*war two* as *war 2* and as *war II*."""
    n_words, numeral = as_roman(typed, at)
    if not n_words or date(typed, at + (typed.words[at] == "the")):
        return None
    others = readings(typed.words[at : at + n_words], typed.language)[1:]
    return Rewriting(n_words, [*others[:2], (numeral,), *others[2:]])


def _scaled(typed: Typed, at: int) -> Rewriting | None:
    """*2.5 million* as *2,500,000*."""
    pair, language = typed.words[at : at + 2], typed.language
    if len(pair) < 2 or not pair[0][:1].isdecimal() or not scale_of(pair[1], language):
        return None
    said = [(*way, pair[1]) for way in said_as(pair[0], language)]
    value = value_of(pair, language)
    return Rewriting(2, [*said[:2], *(written_as(Decimal(value), language) if value else ())])


def _digits(typed: Typed, at: int) -> Rewriting | None:
    words, language = typed.words, typed.language
    word = words[at]
    if not word[:1].isdecimal():
        return None
    groups: list[str] = []
    if language == "cs" and re.fullmatch("[1-9][0-9]{0,2}", word):  # thousands are set apart by spaces
        groups += takewhile(re.compile("[0-9]{3}").fullmatch, words[at + 1 : at + 4])
    whole = "".join([word, *groups])
    said = [*said_as(whole, language), *said_as_ordinal(whole, language)]
    return Rewriting(1 + len(groups), [*said[:2], (whole,), *regrouped(whole, language), *said[2:]])


def _number_words(typed: Typed, at: int) -> Rewriting | None:
    words, language = typed.words, typed.language
    n_words, in_digits = read_number(words[at : at + MAX_NUMBER_WORDS], language)
    if not n_words:
        return None
    digits = next(way[0] for way in in_digits if len(way) == 1)
    follows_number = at and (words[at - 1][:1].isdecimal() or read_number(words[at - 1 : at], language)[0])
    if n_words == 1 and follows_number and re.fullmatch("10{2,}", digits):
        return None  # the "million" of "2.5 million"
    said = {tuple(map(key, way)): way for way in said_as(digits, language)}
    if said.pop(tuple(map(key, words[at : at + n_words])), None) is None:
        said.clear()  # the words are inflected, and the other wordings are not
    return Rewriting(n_words, [*in_digits, *(way for way in said.values() if n_words + len(way) > 2)])


def _characters(typed: Typed, at: int) -> Rewriting | None:
    """Text with no spaces is indexed a character at a time."""
    pieces = characters(typed.words[at])
    return Rewriting(1, [tuple(pieces)]) if len(pieces) > 1 else None


def _hebrew(typed: Typed, at: int) -> Rewriting | None:
    """Two words with a hyphen or a space between them; and a word cut at its geresh, as in format 1."""
    pair = typed.words[at : at + 2]
    if script_of(pair[0]) != "Hebr":
        return None
    if MAQAF in pair[0] or "'" in pair[0]:
        ways = (tuple(filter(None, re.split(f"[{marks}]", pair[0]))) for marks in (MAQAF, MAQAF + "'"))
        return Rewriting(1, list(filter(None, ways)))
    is_pair = len(pair) == 2 and script_of(pair[1]) == "Hebr" and "'" not in pair[1]
    return Rewriting(2, [(MAQAF.join(pair),)], doubtful=True) if is_pair else None


def _abbreviation(typed: Typed, at: int) -> Rewriting | None:
    words, language = typed.words, typed.language
    for n_words in range(min(_MAX_PHRASE_WORDS, len(words) - at), 0, -1):
        keys = tuple(key(word) for word in words[at : at + n_words])
        others = _equivalents(language, alone=n_words == len(words)).get(keys, [])
        if others == [("&",)] and not 0 < at < len(words) - 1:
            return None
        if others:
            is_word = words[at] in CLIPPINGS.get(language, {}) and words[at] not in ABBREVIATIONS[language]
            return Rewriting(n_words, others, doubtful=is_word)
    return None


@cache
def _equivalents(language: str, alone: bool) -> dict[Words, list[Words]]:
    """Each abbreviation's expansions and each expansion's abbreviations, by their keys."""
    table: dict[Words, list[Words]] = defaultdict(list)
    clippings = {} if alone else CLIPPINGS.get(language, {})
    for short, expansions in (*ABBREVIATIONS.get(language, {}).items(), *clippings.items()):
        for expansion in expansions:
            table[(key(short),)].append(tuple(expansion.split()))
            table[tuple(map(key, expansion.split()))].append((short,))
    return dict(table)


def _letters(typed: Typed, at: int) -> Rewriting | None:
    """*i b m* as *ibm*."""
    words, language = typed.words, typed.language
    letters = "".join(
        takewhile(lambda word: len(word) == 1 and word.islower(), words[at : at + _MAX_JOINED_LETTERS])
    )
    also_words = _ONE_LETTER_WORDS.get(language, "")
    is_dotted = "." in typed.written[at]
    if len(letters) < 2 or (set(letters) <= set(also_words) and letters not in INITIALISMS and not is_dotted):
        return None
    others: list[Words] = [(letters,)]
    if len(letters) > 2 and letters[0] in also_words and letters[1:] in INITIALISMS:
        others.append((letters[0], letters[1:]))  # "a u s citizen"
    return Rewriting(len(letters), others)


def _letter_names(typed: Typed, at: int) -> Rewriting | None:
    """Czech *í bé em* as *ibm*."""
    words, language = typed.words, typed.language
    names = takewhile(_CZECH_LETTER_NAMES.__contains__, words[at : at + _MAX_JOINED_LETTERS])
    letters = tuple(_CZECH_LETTER_NAMES[name] for name in names)
    if language != "cs" or len(letters) < 2:
        return None
    return Rewriting(len(letters), [("".join(letters),), letters])


def _apostrophe(typed: Typed, at: int) -> Rewriting | None:
    words, language = typed.words, typed.language
    word = _WITHOUT_APOSTROPHE.get(key(words[at]), words[at])
    if elided := _ELIDED.fullmatch(word):
        return Rewriting(1, [(word,), (elided[1] + elided[2],), (elided[1], elided[2])])
    if "'" in word and not is_contraction(word):  # "we'll" is not "well"
        return Rewriting(1, [(word.replace("'", ""),)])
    joined = "'".join(words[at : at + 2])
    if _ELIDED.fullmatch(joined) and (language == "en" or joined in ELIDED_NAMES):
        return Rewriting(2, [(joined,), (joined.replace("'", ""),)], doubtful=joined not in ELIDED_NAMES)
    return None


def _acronym(typed: Typed, at: int) -> Rewriting | None:
    """*ibm* as *i b m*. In lower case, an acronym is known by being hard to say as a word."""
    words, language = typed.words, typed.language
    word = words[at]
    if not (2 <= len(word) <= MAX_ACRONYM_LETTERS and re.fullmatch("[a-z]+", key(word))):
        return None
    spelt = [tuple(word)]
    if language == "cs" and set(word) <= _CZECH_LETTERS.keys():
        spelt.append(tuple(_CZECH_LETTERS[letter] for letter in word))
    if not _pronounceable(key(word), language) or (len(word) == 2 and words[at + 1 : at + 2] == ("&",)):
        return Rewriting(1, spelt)
    if at in typed.acronyms:
        return Rewriting(1, spelt, doubtful=word not in INITIALISMS)
    is_pronoun = len(words) == 1 and word in PRONOUNS
    return Rewriting(1, spelt, doubtful=True) if word in INITIALISMS and not is_pronoun else None


def _pronounceable(word: str, language: str) -> bool:
    if language == "cs" or re.search("[aeiouy]", word[3:]):  # r and l carry a syllable in "vlk" and "Brno"
        word = _SYLLABIC.sub("a", word)
    clusters = re.split("[aeiouy]+", word)
    if len(clusters) == 1:
        return False
    if language != "en":  # other languages allow clusters that English does not: "kdo", "smysl"
        return len(word) > 3 or bool(_CODA.fullmatch(clusters[-1]))
    return bool(_ONSET.fullmatch(clusters[0]) and _CODA.fullmatch(clusters[-1]))
