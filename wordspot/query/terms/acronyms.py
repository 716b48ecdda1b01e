"""Which typed words are acronyms. Capitals may also mean that the shift lock was on."""

import re
from collections.abc import Sequence

from wordspot.language.abbreviations import INITIALISMS
from wordspot.speech.packing import columns
from wordspot.speech.spelling import key
from wordspot.store.interface import Containing, Filter, Store

MOST_LETTERS = 6
SAMPLED_PASSAGES = 300

_NO_VOWEL = re.compile("[b-df-hj-np-tv-xz]{2,5}")


def acronyms_among(written: Sequence[str], language: str, store: Store) -> dict[int, str]:
    """By place, the key of each without its plural or possessive."""
    shouted = not any(letter.islower() for text in written for letter in text)
    found = {}
    for at, text in enumerate(written):
        word = key(text)
        letters = re.sub("'?s$", "", word) if re.search(r"s\W*$|['’]S\W*$", text) else word
        capitals = sum(map(str.isupper, text))
        if letters.isalpha() and 2 <= len(letters) <= min(capitals, MOST_LETTERS):
            is_listed = len(written) == 1 and (len(word) == 2 or word in INITIALISMS)
            if not shouted or is_listed or _NO_VOWEL.fullmatch(word) or _is_in_capitals(word, store):
                found[at] = letters
        elif language == "en" and _NO_VOWEL.fullmatch(word):
            found[at] = word
    return found


def _is_in_capitals(word: str, store: Store) -> bool:
    """Whether some transcript writes it so, between words in small letters."""
    for passage in store.find([Containing([[(word, word + "'s")]], SAMPLED_PASSAGES, Filter())])[0]:
        texts = columns(passage.packed).texts
        if any(
            key(text).removesuffix("'s") == word and text[: len(word)].isupper() for text in texts
        ) and any(map(str.islower, texts)):
            return True
    return False
