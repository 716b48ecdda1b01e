"""The same name in two scripts.

A word in another script is filed under a few rough Latin keys. A typed name looks up its own, and each word
that it finds is then compared with it more closely.
"""

import re
from collections.abc import Iterable
from functools import lru_cache
from itertools import groupby, islice, product

from anyascii import anyascii

from wordspot.language.scripts import LATIN, bare, is_unspaced, script_of

SHORTEST = 3  # letters
SURE_LETTERS = 5  # a shorter word with no vowels fits too many names to be trusted
_MOST_KEYS = 16

# What a letter may be in Latin letters. A dash is nothing.
_LETTERS = {
    letter: tuple(option.strip("-") for option in options.split("|"))
    for letters, options in (
        pair.split("=")
        for pair in """
        אעاءع=- הهۀ=-|h ו=o|u|v|w و=o|u|v|w י=i|y|j|e ي=i|y|j|e ח=h|kh|ch حخ=h|kh|ch ב=b|v|w ب=b|p ג=g|j|dj ج=j|g|dj
        דد=d ذضظ=d|dh|z|th טתتطث=t|th זزژ=z|s|zh|j כךקكقگ=k|c|q|ck|ch|kh|g ל=l ل=l מםم=m נןن=n רر=r סسص=s|c|z
        פף=p|f|ph فپ=f|p|ph|v צץچ=ts|tz|z|c|cz|ch|tch שش=sh|s|sch|sz|ch غ=gh|g
        """.split()  # noqa: SIM905
    )
    for letter in letters
}
_CONSONANT_CLASSES = str.maketrans("cgqsxzvwf", "kkkkkkbbp", "aeiouyjh")
# What the usual ways to write an alphabet in Latin letters disagree on.
_SPELT_AS = {
    "schtsch|shtsh|szcz|shch": "s", "tsch|tch|cz|ch|kh": "h", "sch|sh|sz": "s", "zh": "z", "t[sz]": "c",
    "ph": "f", "th": "t", "w": "v", "x": "ks", "ck|q|c(?![ei])": "k", "ou": "u", "[jy]": "i", "i?[eo](?=v$)|ie": "e",
}  # fmt: skip
_UNSTEADY = re.compile("[^lmnrd]+")  # every such way keeps these letters
_GREEK_PAIRS = ({"ου": "u", "αυ": "av", "ευ": "ev"}, {"μπ": "b", "ντ": "d", "γκ": "g", "γγ": "ng"})


def is_transliterated(word: str) -> bool:
    """Whether a plain word is in an alphabet other than the Latin one, and is long enough to be a name."""
    return len(word) >= SHORTEST and script_of(word) != LATIN and not is_unspaced(word[0])


def filing_keys(word: str) -> set[str]:
    """Of a word that `is_transliterated`."""
    if not _lacks_vowels(word):
        return set(_evenings(word))
    classes = [sorted({_consonants(it) for it in _LETTERS.get(letter, ("",))}) for letter in bare(word)]
    return {_consonants("".join(way)) for way in islice(product(*classes), _MOST_KEYS)} - {""}


def sought_keys(word: str) -> set[str]:
    """Those under which a typed word may be filed in another script."""
    latin = _romanised(word)
    return {*_evenings(word), _consonants(latin)} - {""} if len(latin) >= SHORTEST else set()


def latin_patterns(word: str) -> list[str]:
    """Wildcards that its Latin spellings fit, among many others. Latin words are filed under no further key."""
    letters = bare(word)
    if _lacks_vowels(word):
        firsts = {it[:1] for it in _LETTERS.get(letters[0], ())}
        firsts = firsts.union("aeiou") - {""} if "" in firsts else firsts
        rest = "".join(_LETTERS.get(letter, ("",))[0] for letter in letters[1:])
    else:
        latin = min(_evenings(word), key=len) or "a"
        alike = next((it for it in ("hckqt", "vwb", "eijy", "stcz", "fp") if latin[0] in it), latin[0])
        firsts, rest = set(alike), latin[1:]
    return ["*".join([first, *_steady(rest), ""]) for first in sorted(firsts)]


def is_same_name(word: str, other: str) -> bool:
    """Whether two plain words in different scripts can be read alike."""
    if _lacks_vowels(other):
        word, other = other, word
    if _lacks_vowels(word):
        return _is_read_as(word, _romanised(other))
    return not _evenings(word).isdisjoint(_evenings(other))


def same_names(word: str, keys: Iterable[str]) -> list[str]:
    """Those of many Latin keys that can be read as a word in another script."""
    steady = {_steady(it) for it in _evenings(word)}  # far quicker to compare
    if _lacks_vowels(word):
        steady = {_steady("".join(_LETTERS.get(letter, ("",))[0] for letter in bare(word)))}
    return [it for it in keys if _steady(it) in steady and is_same_name(word, it)]


def is_sure(word: str, other: str) -> bool:
    """Whether that is unlikely to be chance."""
    return all(len(bare(it)) >= SURE_LETTERS - (not _lacks_vowels(it)) for it in (word, other))


def _lacks_vowels(word: str) -> bool:
    return script_of(word) in ("Hebr", "Arab")


@lru_cache(maxsize=1 << 12)
def _romanised(word: str) -> str:
    return re.sub("[^a-z]", "", anyascii(bare(word)).lower())


@lru_cache(maxsize=1 << 12)
def _evenings(word: str) -> frozenset[str]:
    """Its Latin letters, with the differences between ways of writing them evened out."""
    ways = [bare(word)]
    for pairs in _GREEK_PAIRS if script_of(word) == "Grek" else ():
        ways.append(ways[-1])
        for pair, said in pairs.items():
            ways[-1] = ways[-1].replace(pair, said)
    evened = list(map(_romanised, ways))
    for spelt, even in _SPELT_AS.items():
        evened = [re.sub(spelt, even, it) for it in evened]
    return frozenset(map(_single, evened))


def _steady(latin: str) -> str:
    return _single(_UNSTEADY.sub("", latin))


def _consonants(latin: str) -> str:
    return _single(latin.translate(_CONSONANT_CLASSES))


def _single(letters: str) -> str:
    return "".join(letter for letter, _ in groupby(letters))


def _is_read_as(word: str, latin: str) -> bool:
    """Whether Latin letters are a word's own in turn, each perhaps doubled, with up to two vowels between."""
    places = _after_vowels(latin, {0}, 1)  # up to which they have been read
    for letter in re.sub("([וי])\\1", r"\1", bare(word)):
        ways = [it * n for it in _LETTERS.get(letter, ("",)) for n in (1, 2)]
        places = {at + len(way) for at in places for way in ways if latin.startswith(way, at)}
        if not places:
            return False
        places = _after_vowels(latin, places, 2)
    return len(latin) in places


def _after_vowels(latin: str, places: set[int], most: int) -> set[int]:
    stops = ((at, at + n) for at in places for n in range(most + 1))
    return {stop for at, stop in stops if stop <= len(latin) and not latin[at:stop].strip("aeiouy")}
