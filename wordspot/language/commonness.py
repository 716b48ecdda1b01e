"""How common a word is in its language. A rare word in a transcript is more often a mishearing."""

import gzip
import re
from functools import cache, lru_cache
from itertools import chain
from math import log10

import msgpack
import numpy as np
from numpy.typing import NDArray

from wordspot.language.scripts import bare, script_of, wordfreq_file

_ZIPF_OF_A_NUMBER = 4.5
_WORDFREQ_CODES = dict.fromkeys(("bs", "hbs", "hr", "sr"), "sh") | {"no": "nb", "tl": "fil", "cmn": "zh"}
_RESPELT = ("ar", "fa", "he", "ro", "sr", "tr", "ur")  # by wordfreq, beyond folding their case


@lru_cache(maxsize=1 << 16)
def commonness(word: str, language: str) -> float:
    """A plain word's Zipf frequency: about 7 for "the", 3 for a rare word, and 0 for one never seen."""
    if word[0].isdigit():
        return _ZIPF_OF_A_NUMBER
    listed = _listed(_WORDFREQ_CODES.get(language, language))
    if listed is None:
        return max(2.5, 7 - 0.45 * len(word))  # short words are the common ones in every language
    hashes, centibels = listed
    wanted = hash(_as_listed(word, language))
    at = min(int(hashes.searchsorted(wanted)), len(hashes) - 1)
    return log10(10 ** (-int(centibels[at]) / 100)) + 9 if hashes[at] == wanted else 0.0


def _as_listed(word: str, language: str) -> str:
    if language == "he":  # an apostrophe that changes no letter's sound stands for an abbreviation's mark
        word = re.sub("(?<![גזצת])'", '"', word)
    if language in _RESPELT and not word.isascii():
        from langcodes import Language
        from wordfreq.preprocess import preprocess_text

        return preprocess_text(word.replace("i\u0307", "i"), Language.get(language))  # as Python lowers İ
    return bare(word) if language != "ja" and script_of(word) == "Hani" else word.casefold()


@cache
def _listed(language: str) -> tuple[NDArray[np.int64], NDArray[np.uint16]] | None:
    """wordfreq's longest list, by the sorted hashes of its words: a tenth of the memory of a dictionary."""
    for size in ("large", "small"):
        if (path := wordfreq_file(f"{size}_{language}")).exists():
            _header, *bands = msgpack.unpackb(gzip.decompress(path.read_bytes()))
            hashes = np.fromiter(map(hash, chain.from_iterable(bands)), np.int64)
            centibels = np.arange(len(bands), dtype=np.uint16).repeat(list(map(len, bands)))
            order = hashes.argsort()
            return hashes[order], centibels[order]
    return None
