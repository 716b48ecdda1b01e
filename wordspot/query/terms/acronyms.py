"""Which typed words are acronyms. Capitals may also mean that the shift lock was on."""

import re
from collections.abc import Sequence

from wordspot.language.abbreviations import INITIALISMS
from wordspot.query.terms.vocabulary import Vocabulary
from wordspot.speech.spelling import key

MOST_LETTERS = 6

_NO_VOWEL = re.compile("[b-df-hj-np-tv-xz]{2,5}")


def acronyms_among(written: Sequence[str], language: str, vocabulary: Vocabulary) -> dict[int, str]:
    """By place, the key of each without its plural or possessive."""
    shouted = not any(letter.islower() for text in written for letter in text)
    found = {}
    for at, text in enumerate(written):
        word = key(text)
        letters = re.sub("'?s$", "", word) if re.search(r"s\W*$|['’]S\W*$", text) else word
        capitals = sum(map(str.isupper, text))
        if letters.isalpha() and 2 <= len(letters) <= min(capitals, MOST_LETTERS):
            is_listed = len(written) == 1 and (len(word) == 2 or word in INITIALISMS)
            if not shouted or is_listed or _NO_VOWEL.fullmatch(word) or vocabulary.is_in_capitals(word):
                found[at] = letters
        elif language == "en" and _NO_VOWEL.fullmatch(word):
            found[at] = word
    return found
