"""The words that lie inside a written word: after an article or a preposition, or at the end of a compound."""

import re
from collections.abc import Iterator

from wordspot.language.lemmas import dictionary_of
from wordspot.language.scripts import MAQAF, bare

_ELIDED = r"(?:\w{1,2}|\w*qu|\w*ll|quest|sant|tutt)'(.+)"
# Each pattern gives one way to strip a word. A word keeps at least three letters, or two Korean syllables.
_ATTACHED = {
    **dict.fromkeys(("ca", "fr", "ga", "it", "lb", "oc"), (_ELIDED,)),
    **dict.fromkeys(("az", "tr"), ("([^']{2,})'.+",)),
    "he": tuple(rf"(?=ו?(?:כ?ש)?(?:[בכל]|מ?ה?)(?<=^.{{{n}}})).{{{n}}}(.{{3,}})" for n in (1, 2, 3, 4)),
    "ar": ("[وف](.{3,})", "[وف]?[بكل](.{3,})", "[وف]?(?:[بك]?ال|لل)(.{3,})"),
    "ko": (r"(.{2,}?)(?:에서|에게|으로|부터|까지|[에로와과의])?[은는이가을를도]?",),
}
_COMPOUNDING = {"da", "de", "et", "fi", "hu", "is", "lb", "nb", "nl", "nn", "no", "sv"}
_LINKS = ("", "s", "n", "e", "es", "en")
_VOWEL = re.compile("[aeiouy]")
SHORTEST_HEAD, SHORTEST_TAIL = 3, 4


def inner_words(word: str, language: str) -> set[str]:
    """*auschwitz* in *d'auschwitz*. A word that the dictionary lists as it stands has none."""
    found = set(word.split(MAQAF)) - {""}
    text = word if "'" in word else bare(word)
    stripped = {it[1] for pattern in _ATTACHED.get(language, ()) if (it := re.fullmatch(pattern, text))}
    if stripped and ("'" in word or dictionary_of(language).get(text) != text):
        found |= stripped
    if language == "ar":  # the article loses a letter after one preposition
        found |= {"ال" + it for it in stripped if text.endswith("لل" + it)}
    return found - {word, text}


def last_parts(word: str, language: str) -> Iterator[str]:
    """*lager* in *arbeitslager*, and not in *schlager*: both sides must be words of the dictionary."""
    if language not in _COMPOUNDING or not word.isalpha():
        return
    dictionary = dictionary_of(language)
    shortest = SHORTEST_TAIL - (language == "de")  # which tells a noun from an ending by its capital
    for cut in range(SHORTEST_HEAD, len(word) - shortest + 1):
        head, tail = word[:cut], word[cut:]
        if (tail.title() if language == "de" else tail) in dictionary and _VOWEL.search(bare(head)):
            stems = {head.removesuffix(link) for link in _LINKS}
            if any(
                len(it) >= SHORTEST_HEAD and (it in dictionary or it.title() in dictionary) for it in stems
            ):
                yield tail
