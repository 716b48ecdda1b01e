"""Dictionary forms, from simplemma, in the languages that it has."""

from functools import cache, lru_cache
from typing import TYPE_CHECKING

from wordspot.language.abbreviations import ABBREVIATIONS, FRAGMENTS, PRONOUNS
from wordspot.language.contractions import is_contraction
from wordspot.speech.spelling import key

if TYPE_CHECKING:
    from simplemma import Lemmatizer

_SIMPLEMMA_CODES = {"hr": "hbs", "sr": "hbs", "bs": "hbs", "no": "nb"}

_MIXED_LEMMAS = {"cs": {"ja", "ty", "muj", "tvuj", "jeho", "on"}}  # keys, each of several persons


def is_inflected(word: str, lemma: str, language: str) -> bool:
    """Whether a plain word is a form of the lemma that it is filed under, in the sense that a searcher means."""
    if word in ABBREVIATIONS.get(language, ()) or lemma in _MIXED_LEMMAS.get(language, ()):
        return False
    return language != "en" or not (
        len(word) == 1 or word in PRONOUNS or word in FRAGMENTS or is_contraction(word)
    )


@lru_cache(maxsize=256)
def is_common_word(word: str, language: str) -> bool:
    """Whether a word means something else in small letters, as "who" does and "nato" and "tv" do not."""
    from simplemma.strategies.dictionaries.dictionary_factory import DEFAULT_DICTIONARY_FACTORY

    code = _SIMPLEMMA_CODES.get(language, language)
    if word in FRAGMENTS or word in ABBREVIATIONS.get(language, ()) or not _has_lemmas(code):
        return False
    lemma = DEFAULT_DICTIONARY_FACTORY.get_dictionary(code).get(word, "")
    return lemma.islower() and (language != "en" or not set("aeiouy").isdisjoint(word))


@lru_cache(maxsize=1 << 14)
def lemma_key(word: str, language: str) -> str:
    """The key of a plain word's dictionary form: its own key, where none is known."""
    code = _SIMPLEMMA_CODES.get(language, language)
    if not word.replace("'", "").isalpha() or not _has_lemmas(code):
        return key(word)
    import simplemma

    lemmatize = _lemmatizer().lemmatize
    lemma = lemmatize(word, code)
    if lemma == word and not simplemma.is_known(word, code):
        lemma = lemmatize(word.title(), code)  # names are listed with their capital
    return key(lemma) or key(word)


@cache
def _lemmatizer() -> "Lemmatizer":
    from simplemma import Lemmatizer

    return Lemmatizer(cache_max_size=0)  # its cache would only repeat ours


@cache
def _has_lemmas(code: str) -> bool:
    from simplemma.strategies.dictionaries.dictionary_factory import SUPPORTED_LANGUAGES

    return code in SUPPORTED_LANGUAGES
