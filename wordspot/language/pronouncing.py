"""From written words to phones."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache

from wordspot.language import espeak
from wordspot.language.codes import voice_of
from wordspot.language.phones import MAX_WORD_PHONES, encode_ipa
from wordspot.language.readings import spoken
from wordspot.language.scripts import LATIN, MAQAF, language_of, script_of

# What espeak-ng writes for one language, and the phone that a dictionary would give instead.
_RESPELLINGS = {
    "en": {"ɾ": "t", "ʔ": "t", "n̩": "ən", "ɜː": "ɚ", "oː": "ɔ", "oːɹ": "ɔɹ", "o": "oʊ", "r": "ɹ", "x": "k"},
    "cs": {"dʑ": "dz", "ʔ": ""},
}
# Letters that are also words. Alone, espeak-ng gives the letter's name; in speech the word is likelier.
_LETTER_WORDS = {"en": {"a": "ə"}, "cs": {"k": "k", "s": "s", "v": "v", "z": "z"}}
# A word whose only syllable is an r or an l, which espeak-ng takes for an acronym: Czech "vlk", "smrt".
_SYLLABIC = {"cs": re.compile(r"[^aeiouyáéěíóúůý]+[rl][^aeiouyáéěíóúůý]+")}
_LINKING_R = re.compile(
    b"([%s])%s" % (re.escape(encode_ipa("ɚɹ")), re.escape(encode_ipa("ɹ")))
)  # written twice
_PLACE_HOLDER = encode_ipa("ə")  # a passage is found only by those of its words that have phones
# The rules that a name most often follows when it does not follow the language's own, and their nearest phones.
_FOREIGN = {
    "en": (
        "es-419",
        {
            "a": "ɑ",
            "e": "ɛ",
            "o": "oʊ",
            "ɾ": "ɹ",
            "r": "ɹ",
            "β": "v",
            "ð": "d",
            "ɣ": "ɡ",
            "x": "h",
            "ɲ": "nj",
        },
    ),
    "cs": (
        "en-us",
        {
            "ɪ": "i",
            "ɛ": "e",
            "æ": "e",
            "ʌ": "a",
            "ɑː": "o",
            "ɔː": "o",
            "ʊ": "u",
            "ɹ": "r",
            "ɾ": "t",
            "ɚ": "r",
            "w": "v",
        },
    ),
}


@dataclass(frozen=True, slots=True)
class Pronouncer:
    """Pronounces the plain words of one language. The user's lexicon wins over the rules."""

    language: str
    lexicon: Mapping[str, tuple[bytes, ...]] = field(default_factory=dict)  # by plain word

    def __call__(self, word: str) -> tuple[bytes, ...]:
        """The word's pronunciations, likeliest first. There is at least one, and none is empty."""
        return self.lexicon.get(word) or by_rule(word, self.language)

    def has_sound(self, word: str) -> bool:
        """False for a word that no rule can pronounce, whose one phone only holds its place."""
        return word in self.lexicon or bool(_by_rule(word, self.language))


@lru_cache(maxsize=1 << 16)
def by_rule(word: str, language: str) -> tuple[bytes, ...]:
    """A plain word's pronunciations by espeak-ng, with numbers and abbreviations said in full."""
    phones = _by_rule(word, language) or _PLACE_HOLDER
    if as_word := _LETTER_WORDS.get(language, {}).get(word):
        return encode_ipa(as_word), phones
    return (phones,)


def as_in_format_1(word: str, language: str) -> tuple[bytes, ...]:
    """What format 1 stored for a word in a script other than Latin: often the names of its letters."""
    voice = voice_of(language)
    if not voice or script_of(word) == LATIN:
        return ()
    return (_phones(word, voice, _RESPELLINGS.get(language, {}))[:MAX_WORD_PHONES] or _PLACE_HOLDER,)


@lru_cache(maxsize=1 << 12)
def as_foreign(word: str, language: str) -> bytes | None:
    """A name as it is said by someone who takes it for a foreign one, in the phones of `language`."""
    if language not in _FOREIGN or len(word) < 4 or not word.isalpha() or script_of(word) != LATIN:
        return None
    voice, respellings = _FOREIGN[language]
    return _phones(word, voice, respellings)[:MAX_WORD_PHONES] or None


@lru_cache(maxsize=1 << 12)
def _by_rule(word: str, language: str) -> bytes:
    parts = [part for said in spoken(word, language) for part in said.split(MAQAF) if part]
    return b"".join([_letters_to_sounds(it, language_of(it, language)) for it in parts])[:MAX_WORD_PHONES]


def _letters_to_sounds(word: str, language: str) -> bytes:
    """Of a character that it cannot read, espeak-ng says in English what it is: "Chinese letter"."""
    if language in _SYLLABIC and _SYLLABIC[language].fullmatch(word):
        return _letters_to_sounds(word + "a", language)[:-1]
    voice = voice_of(language)
    return _phones(word, voice, _RESPELLINGS.get(language, {}), script_of(word) != LATIN) if voice else b""


def _phones(word: str, voice: str, respellings: Mapping[str, str], own_only: bool = False) -> bytes:
    symbols = [symbol.lstrip("ˈˌ") for symbol in espeak.phonemes(word, voice, own_only)]
    phones = b"".join([encode_ipa(respellings.get(symbol, symbol)) for symbol in symbols])
    return _LINKING_R.sub(rb"\1", phones)
