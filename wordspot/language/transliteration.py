"""The same name in two scripts.

A word in another script is filed under a few rough Latin keys. A typed name looks up its own, and each word
that it finds is then compared with it more closely.
"""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import islice, product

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
_STEADY = "lmnrd"  # letters that every such way keeps


def is_transliterated(word: str) -> bool:
    """Whether a plain word is in an alphabet other than the Latin one, and is long enough to be a name."""
    return len(word) >= SHORTEST and script_of(word) != LATIN and not is_unspaced(word[0])


def filing_keys(word: str) -> set[str]:
    """Of a word that `is_transliterated`."""
    if not _lacks_vowels(word):
        return {_evened(_romanised(word))}
    classes = [sorted({_consonants(it) for it in _LETTERS.get(letter, ("",))}) for letter in bare(word)]
    return {_consonants("".join(way)) for way in islice(product(*classes), _MOST_KEYS)} - {""}


def sought_keys(word: str) -> set[str]:
    """Those under which a typed word may be filed in another script."""
    latin = _romanised(word)
    return {_evened(latin), _consonants(latin)} - {""} if len(latin) >= SHORTEST else set()


def latin_patterns(word: str) -> Iterator[str]:
    """Wildcards that its Latin spellings fit, among many others. Latin words are filed under no further key."""
    letters = bare(word)
    if _lacks_vowels(word):
        firsts = {it[:1] for it in _LETTERS.get(letters[0], ())}
        firsts = firsts.union("aeiou") - {""} if "" in firsts else firsts
        rest = "".join(_LETTERS.get(letter, ("",))[0] for letter in letters[1:])
    else:
        latin = _romanised(word)
        alike = next((it for it in ("ckhq", "vw", "eijy", "stcz", "fp") if latin[0] in it), latin[0])
        firsts, rest = set(alike), latin[1:]
    steady = _single("".join(letter for letter in rest if letter in _STEADY))
    return ("*".join([first, *steady, ""]) for first in sorted(firsts))


def is_same_name(word: str, other: str) -> bool:
    """Whether two plain words in different scripts can be read alike."""
    if _lacks_vowels(other):
        word, other = other, word
    if _lacks_vowels(word):
        return bool(_reading(bare(word)).fullmatch(_romanised(other)))
    return _evened(_romanised(word)) == _evened(_romanised(other))


def is_sure(word: str, other: str) -> bool:
    """Whether that is unlikely to be chance."""
    return all(len(bare(it)) >= SURE_LETTERS - (not _lacks_vowels(it)) for it in (word, other))


def _lacks_vowels(word: str) -> bool:
    return script_of(word) in ("Hebr", "Arab")


def _romanised(word: str) -> str:
    return re.sub("[^a-z]", "", anyascii(bare(word)).lower())


def _evened(latin: str) -> str:
    for spelt, even in _SPELT_AS.items():
        latin = re.sub(spelt, even, latin)
    return _single(latin)


def _consonants(latin: str) -> str:
    return _single(latin.translate(_CONSONANT_CLASSES))


def _single(letters: str) -> str:
    return re.sub(r"(.)\1+", r"\1", letters)


@lru_cache(maxsize=1024)
def _reading(word: str) -> re.Pattern[str]:
    """Its letters in turn, each perhaps doubled, with up to two vowels between them."""
    options = ("|".join(_LETTERS.get(letter, ("",))) for letter in re.sub("([וי])\\1", r"\1", word)[:20])
    return re.compile("[aeiou]?" + "".join(f"(?:{it}){{1,2}}?[aeiouy]{{0,2}}?" for it in options))
