"""The same speech, written in other ways: *1944* and *nineteen forty four*, *ibm* and *i b m*.

Words here are plain words, as `speech.spelling.plain_words` gives them.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import takewhile

from wordspot.language.abbreviations import ABBREVIATIONS, CLIPPINGS, ELIDED_NAMES, INITIALISMS
from wordspot.language.number_words import Words
from wordspot.language.numbers import MAX_NUMBER_WORDS, read_number, regrouped, said_as, said_as_ordinal
from wordspot.speech.spelling import key

MAX_READINGS = 8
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
_CONTRACTION = re.compile(r"'(?:d|ll|m|re|t|ve)$")
_ELIDED = re.compile(r"([dlo])'(\w{3,})")
_WITHOUT_APOSTROPHE = {name.replace("'", ""): name for name in ELIDED_NAMES}
_SYLLABIC = re.compile(r"(?<=[^aeiouy])[lr](?=[^aeiouy])")
_ONSET = re.compile(r"[sz]?[^aeiouy]?[hz]?[jlnrvw]?|ts|ps|pf|mc.*|ng|dm")
_CODA = re.compile(r"[hjlrw]*[mn]*(?:([^aeiouy])\1?|ck|tch|s[ckpt]|sch|ght|[cfkpx]t|cht|[bd]t|gn|.r)?h?[sz]?")


@dataclass(frozen=True, slots=True)
class _Rewriting:
    """Other ways to write the next few words, likeliest first."""

    n_words: int
    others: Sequence[Words]
    doubtful: bool = False  # the words are more likely meant as they stand


def spoken(word: str, language: str) -> Words:
    """The likeliest way to say one written word. Only numbers, signs and abbreviations change."""
    language = _bare(language)
    if word[:1].isdecimal():
        return _spoken_number(word, language)
    expansions = ABBREVIATIONS.get(language, {}).get(word)
    return tuple(expansions[0].split()) if expansions else (word,)


def readings(words: Sequence[str], language: str) -> list[Words]:
    """The ways that a recogniser may have written these words: themselves, and then the likeliest others."""
    typed, language = tuple(words), _bare(language)
    best: list[tuple[float, Words]] = [(0.0, ())]
    at = 0
    while at < len(typed):
        rewriting = _rewriting(typed, at, language)
        kept = typed[at : at + rewriting.n_words]
        first_cost = _COST_OF_DOUBT if rewriting.doubtful else 0.0
        others = dict.fromkeys(other for other in rewriting.others if other != kept)
        options = [(_COST_OF_KEEPING, kept), *((first_cost + rank, way) for rank, way in enumerate(others))]
        joined = [(cost + more, head + tail) for cost, head in best for more, tail in options]
        best = sorted(joined, key=lambda reading: reading[0])[:MAX_READINGS]
        at += rewriting.n_words
    return list(dict.fromkeys([typed, *(reading for _, reading in best)]))[:MAX_READINGS]


@lru_cache(maxsize=64)
def _bare(language: str) -> str:
    return re.split("[-_]", language.lower())[0]


@lru_cache(maxsize=1 << 14)
def _spoken_number(word: str, language: str) -> Words:
    return next(iter(said_as(word, language)), (word,))


def _rewriting(words: Words, at: int, language: str) -> _Rewriting:
    """What the first rule that applies makes of the words from `at` on."""
    rules: tuple[Callable[[Words, int, str], _Rewriting | None], ...]
    rules = _digits, _number_words, _abbreviation, _letters, _letter_names, _apostrophe, _acronym
    for rule in rules:
        if (found := rule(words, at, language)) and found.others:
            return found
    return _Rewriting(1, ())


def _digits(words: Words, at: int, language: str) -> _Rewriting | None:
    word = words[at]
    if not word[:1].isdecimal():
        return None
    groups: list[str] = []
    if language == "cs" and re.fullmatch("[1-9][0-9]{0,2}", word):  # thousands are set apart by spaces
        groups += takewhile(re.compile("[0-9]{3}").fullmatch, words[at + 1 : at + 4])
    whole = "".join([word, *groups])
    said = [*said_as(whole, language), *said_as_ordinal(whole, language)]
    return _Rewriting(1 + len(groups), [*said[:2], (whole,), *regrouped(whole, language), *said[2:]])


def _number_words(words: Words, at: int, language: str) -> _Rewriting | None:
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
    return _Rewriting(n_words, [*in_digits, *(way for way in said.values() if n_words + len(way) > 2)])


def _abbreviation(words: Words, at: int, language: str) -> _Rewriting | None:
    for n_words in range(min(_MAX_PHRASE_WORDS, len(words) - at), 0, -1):
        typed = tuple(key(word) for word in words[at : at + n_words])
        others = _equivalents(language).get(typed, [])
        if others == [("&",)] and not 0 < at < len(words) - 1:
            return None
        if others:
            return _Rewriting(n_words, others, doubtful=words[at] in CLIPPINGS.get(language, {}))
    return None


@cache
def _equivalents(language: str) -> dict[Words, list[Words]]:
    """Each abbreviation's expansions and each expansion's abbreviations, by their keys."""
    table: dict[Words, list[Words]] = defaultdict(list)
    for short, expansions in (ABBREVIATIONS.get(language, {}) | CLIPPINGS.get(language, {})).items():
        for expansion in expansions:
            table[(key(short),)].append(tuple(expansion.split()))
            table[tuple(map(key, expansion.split()))].append((short,))
    return dict(table)


def _letters(words: Words, at: int, language: str) -> _Rewriting | None:
    """*i b m* as *ibm*."""
    letters = "".join(
        takewhile(lambda word: len(word) == 1 and word.islower(), words[at : at + _MAX_JOINED_LETTERS])
    )
    also_words = _ONE_LETTER_WORDS.get(language, "")
    if len(letters) < 2 or (set(letters) <= set(also_words) and letters not in INITIALISMS):
        return None
    others: list[Words] = [(letters,)]
    if len(letters) > 2 and letters[0] in also_words and letters[1:] in INITIALISMS:
        others.append((letters[0], letters[1:]))  # "a u s citizen"
    return _Rewriting(len(letters), others)


def _letter_names(words: Words, at: int, language: str) -> _Rewriting | None:
    """Czech *í bé em* as *ibm*."""
    names = takewhile(_CZECH_LETTER_NAMES.__contains__, words[at : at + _MAX_JOINED_LETTERS])
    letters = tuple(_CZECH_LETTER_NAMES[name] for name in names)
    if language != "cs" or len(letters) < 2:
        return None
    return _Rewriting(len(letters), [("".join(letters),), letters])


def _apostrophe(words: Words, at: int, language: str) -> _Rewriting | None:
    word = _WITHOUT_APOSTROPHE.get(key(words[at]), words[at])
    if elided := _ELIDED.fullmatch(word):
        return _Rewriting(1, [(word,), (elided[1] + elided[2],), (elided[1], elided[2])])
    if "'" in word and not _CONTRACTION.search(word):  # "we'll" is not "well"
        return _Rewriting(1, [(word.replace("'", ""),)])
    joined = "'".join(words[at : at + 2])
    if _ELIDED.fullmatch(joined) and (language == "en" or joined in ELIDED_NAMES):
        return _Rewriting(2, [(joined,), (joined.replace("'", ""),)], doubtful=joined not in ELIDED_NAMES)
    return None


def _acronym(words: Words, at: int, language: str) -> _Rewriting | None:
    """*ibm* as *i b m*. Case is gone by now, so an acronym is known by being hard to say as a word."""
    word = words[at]
    if not (2 <= len(word) <= MAX_ACRONYM_LETTERS and re.fullmatch("[a-z]+", key(word))):
        return None
    spelt = [tuple(word)]
    if language == "cs" and set(word) <= _CZECH_LETTERS.keys():
        spelt.append(tuple(_CZECH_LETTERS[letter] for letter in word))
    if not _pronounceable(key(word), language) or (len(word) == 2 and words[at + 1 : at + 2] == ("&",)):
        return _Rewriting(1, spelt)
    return _Rewriting(1, spelt, doubtful=True) if word in INITIALISMS else None


def _pronounceable(word: str, language: str) -> bool:
    if language == "cs" or re.search("[aeiouy]", word[3:]):  # r and l carry a syllable in "vlk" and "Brno"
        word = _SYLLABIC.sub("a", word)
    clusters = re.split("[aeiouy]+", word)
    if len(clusters) == 1:
        return False
    if language != "en":  # other languages allow clusters that English does not: "kdo", "smysl"
        return len(word) > 3 or bool(_CODA.fullmatch(clusters[-1]))
    return bool(_ONSET.fullmatch(clusters[0]) and _CODA.fullmatch(clusters[-1]))
