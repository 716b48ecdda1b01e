"""The one normaliser that the index, queries and reference transcripts share."""

import re
import unicodedata
from functools import lru_cache
from itertools import pairwise

from anyascii import anyascii

MAX_WORD_CHARS = 64  # a longer run of letters is cut into several words

_APOSTROPHES = str.maketrans(dict.fromkeys("’ʼ‘`´׳", "'") | dict.fromkeys("\u00ad\u200b\u200c\u200d\ufeff"))
_GERSHAYIM = re.compile('(?<=[א-ת])["”״](?=[א-ת](?![א-ת]))')  # before an abbreviation's last letter
_MARKS = "\u0300-\u036f\u0483-\u0489\u0591-\u05c7\u0610-\u061a\u064b-\u065f\u0900-\u0963\u0971-\u0eff"
_IDEOGRAPHS = "\u3400-\u9fff"
_LETTER = rf"(?:[^\W\d_{_IDEOGRAPHS}]|[{_MARKS}])"
_WORD = re.compile(
    rf"\d{{1,24}}(?:[.,]\d{{1,24}}){{0,6}}(?:(?:st|nd|rd|th|'?s)(?!{_LETTER}))?"
    rf"|{_LETTER}{{1,{MAX_WORD_CHARS}}}(?:'{_LETTER}{{1,24}}){{0,3}}"
    rf"|[{_IDEOGRAPHS}&%]",
    re.IGNORECASE,
)


def normalised(text: str) -> str:
    """Text with one form of each character, one apostrophe, and nothing invisible."""
    text = unicodedata.normalize("NFKC", text).translate(_APOSTROPHES)
    return text if text.isascii() else _GERSHAYIM.sub("'", text)


@lru_cache(maxsize=1 << 14)
def written_words(text: str) -> tuple[str, ...]:
    """Split text into words that keep their case and the punctuation around them.

    Hyphens, full stops and a change from letters to digits all part words, so the pieces of
    `"(COVID-19),"` are `"(COVID-"` and `"19),"`. Text with no letter or digit gives nothing.
    """
    pieces = []
    for chunk in normalised(text).split():
        starts = [found.start() for found in _WORD.finditer(chunk)]
        if starts:
            cuts = [0, *starts[1:], len(chunk)]
            pieces += [chunk[start:end] for start, end in pairwise(cuts)]
    return tuple(pieces)


@lru_cache(maxsize=1 << 14)
def plain(written: str) -> str:
    """One written word in lower case, with its diacritics but no punctuation: `"Válce,"` gives `"válce"`."""
    found = _WORD.search(normalised(written))
    return found.group().lower() if found else ""


def plain_words(text: str) -> tuple[str, ...]:
    """The plain form of each word of a text."""
    return tuple(plain(word) for word in written_words(text))


@lru_cache(maxsize=1 << 14)
def key(written: str) -> str:
    """The form under which a word is looked up: plain, and Latin letters without their diacritics."""
    word = plain(written)
    if word.isascii():
        return word
    return "".join(_bare(letter) for letter in word.casefold()) or word


def _bare(letter: str) -> str:
    if unicodedata.name(letter, "").startswith("LATIN"):
        return anyascii(letter).lower()
    if letter < "\u0400":  # Greek accents, and marks that have no composed form
        return "".join(c for c in unicodedata.normalize("NFD", letter) if not unicodedata.combining(c))
    return letter
