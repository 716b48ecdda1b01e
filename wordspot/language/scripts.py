"""Writing systems: which one a word is in, which marks it may do without, and where it can be cut.

Scripts go by their ISO 15924 codes. What they are used for is CLDR's knowledge, through langcodes.
"""

import gzip
import re
import unicodedata
from functools import cache, lru_cache
from pathlib import Path
from typing import TYPE_CHECKING

from wordspot.speech.spelling import key

if TYPE_CHECKING:
    from regex import Pattern

LATIN = "Latn"
MAQAF = "\u05be"  # the Hebrew hyphen, which is no border between words to `key`

_SCRIPTS = "Cyrl Grek Hebr Arab Armn Geor Deva Beng Guru Gujr Orya Taml Telu Knda Mlym Sinh Thai Laoo Tibt Mymr Khmr Ethi Hang Hira Kana Hani"  # noqa: E501
_MIXTURES = {"Jpan": "Hani Hira Kana", "Kore": "Hang Hani", "Hans": "Hani", "Hant": "Hani"}
_UNSPACED = re.compile("[\u0e00-\u0fff\u1000-\u109f\u1780-\u17ff\u3005\u3040-\u30ff\u3400-\u9fff]")
# A kana with the small ones after it; a Thai or Lao consonant with the vowels on each side; or else a letter.
_CHARACTER = re.compile(
    "[\u0e40-\u0e44\u0ec0-\u0ec4]*.[ぁぃぅぇぉゃゅょァィゥェォャュョー\u0e30-\u0e3a\u0e45\u0e47-\u0e4e\u0eb0-\u0ebc\u0ec8-\u0ecd]*"
)
_OPTIONAL = re.compile(
    "[\u0591-\u05bd\u05bf-\u05c7\u0610-\u061a\u0640\u064b-\u065f]"
)  # points, hamza, tatweel
_TYPED_AS = str.maketrans(
    {
        "ё": "е",
        "ѐ": "е",
        "ѝ": "и",
        "װ": "וו",
        "ױ": "וי",
        "ײ": "יי",
        "ٱ": "ا",
        "ى": "ي",
        "ی": "ي",
        "ک": "ك",
        "ة": "ه",
        "\u093c": "",  # Devanagari's dot for foreign sounds
    }
)
_ZEROS = (0x660, 0x6F0, *range(0x966, 0xDE7, 0x80), 0xE50, 0xED0, 0xF20, 0x1040, 0x17E0)  # of other scripts
_TYPED_AS |= {zero + digit: str(digit) for zero in _ZEROS for digit in range(10)}
_DIGRAPHS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "ø": "oe", "å": "aa"})


@lru_cache(maxsize=1 << 14)
def script_of(word: str) -> str:
    """That of its first letter. Digits, signs and scripts that are not listed count as Latin."""
    found = _script_pattern().match(word) if word[:1] >= "\u0370" else None
    return (found and found.lastgroup) or LATIN


@cache
def scripts_of(language: str) -> tuple[str, ...]:
    """Those that a language is usually written in."""
    if language in ("en", "cs"):  # spares a search the import
        return (LATIN,)
    from langcodes import Language

    script = Language.get(language).maximize().script or LATIN
    return tuple(_MIXTURES.get(script, script).split())


@lru_cache(maxsize=256)
def _language_written_in(script: str) -> str:
    from langcodes import Language

    return Language.make(script=script).maximize().language or "und"


def language_of(word: str, language: str) -> str:
    """The language by whose rules a word is read: the recording's, unless the word is in another's script."""
    script = script_of(word)
    return language if script == LATIN or script in scripts_of(language) else _language_written_in(script)


def is_unspaced(letter: str) -> bool:
    """Whether a character is of a script that sets no space between words."""
    return bool(_UNSPACED.match(letter))


def characters(text: str) -> list[str]:
    """A written word of such a script as the characters that a reader sees, with any punctuation kept."""
    if text.isascii() or not _UNSPACED.search(text):
        return [text]
    pieces = [""]
    for piece in _CHARACTER.findall(text):
        is_new = key(piece) and key(pieces[-1]) and not unicodedata.category(piece[0]).startswith(("M", "Lm"))
        if is_new and (is_unspaced(piece[0]) or is_unspaced(key(pieces[-1])[-1])):
            pieces.append(piece)
        else:
            pieces[-1] += piece
    return pieces


@lru_cache(maxsize=1 << 14)
def bare(word: str) -> str:
    """A plain word's key, less the marks that people leave out in typing, and in simplified characters."""
    if word.isascii():
        return word
    script, spelling = script_of(word), key(word)
    if script in ("Hebr", "Arab"):
        spelling = _OPTIONAL.sub("", unicodedata.normalize("NFD", spelling))
    return spelling.translate(_simplified() if script == "Hani" else _TYPED_AS) or key(word)


def typings(word: str) -> set[str]:
    """The keys as which a plain word may be typed: *müller* as *muller* and as *mueller*."""
    return {key(word), bare(word), bare(word.translate(_DIGRAPHS))}


@cache
def _script_pattern() -> "Pattern[str]":
    import regex

    return regex.compile("|".join(rf"(?P<{it}>\p{{Script_Extensions={it}}})" for it in _SCRIPTS.split()))


@cache
def _simplified() -> dict[int, str]:
    import msgpack

    packed = gzip.decompress(wordfreq_file("_chinese_mapping").read_bytes())
    mapping: dict[int, str] = msgpack.unpackb(packed, strict_map_key=False)
    return mapping


def wordfreq_file(name: str) -> Path:
    """Importing wordfreq, with its tokenisers, takes longer than reading its files."""
    from importlib.metadata import distribution

    return Path(str(distribution("wordfreq").locate_file(f"wordfreq/data/{name}.msgpack.gz")))
