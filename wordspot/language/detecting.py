"""The language of a transcript that names none."""

import re
from functools import cache
from typing import TYPE_CHECKING

from wordspot.language.scripts import bare, is_unspaced

if TYPE_CHECKING:
    from py3langid.langid import LanguageIdentifier

FEWEST_LETTERS = 30
MOST_CHARACTERS = 4000  # that are read, from all through the text
# A short text must leave no doubt. A long one may leave some, which is then between two near languages.
SURE, LONG_LETTERS, SURE_IF_LONG = 0.9, 200, 0.4

_ENGLISH = re.compile("the|and|that|you|it|with|this|they|have|what|were|would|there|but|from|to|of")
_YIDDISH = re.compile("און|איז|דער|די|ניט|נישט|איך|מיט|פון|אין|האט|האבן|געווען|דאס|מיר|ער|זיי")
_TELLING_SHARE = 0.15  # of the words, with at least three different ones
_WORD = re.compile(r"[^\s.,;:!?\"()]+")


def detected_language(text: str) -> str | None:
    """A language code, or None where the text is too short to tell."""
    words = _WORD.findall(_sample(text).lower())
    n_letters = sum(3 if is_unspaced(letter) else letter.isalpha() for word in words for letter in word)
    if n_letters < FEWEST_LETTERS:
        return None
    if _is_told_by(_ENGLISH, words):  # the model takes a second to load
        return "en"
    language, probability = _identifier().classify(" ".join(words))
    if language == "he" and _is_told_by(_YIDDISH, list(map(bare, words))):  # which the model does not know
        return "yi"
    return str(language) if probability >= (SURE if n_letters < LONG_LETTERS else SURE_IF_LONG) else None


def _sample(text: str) -> str:
    """A tape often opens with an announcement in the archive's own language."""
    if len(text) <= MOST_CHARACTERS:
        return text
    length = MOST_CHARACTERS // 20
    return " ".join(text[at : at + length] for at in range(0, len(text), len(text) // 20))


def _is_told_by(telling: re.Pattern[str], words: list[str]) -> bool:
    found = list(filter(telling.fullmatch, words))
    return len(found) >= _TELLING_SHARE * len(words) and len(set(found)) >= 3


@cache
def _identifier() -> "LanguageIdentifier":
    """Without the model's dialects and ancient languages, which would only take from their neighbours."""
    from py3langid.langid import MODEL_FILE, LanguageIdentifier

    identifier = LanguageIdentifier.from_model_file(MODEL_FILE, norm_probs=True)
    identifier.set_languages([code for code in identifier.labels if len(code) == 2])
    return identifier
