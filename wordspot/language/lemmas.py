"""Dictionary forms, from simplemma, in the languages that it has."""

from collections.abc import Mapping
from functools import cache, lru_cache
from typing import TYPE_CHECKING

from wordspot.language.abbreviations import ABBREVIATIONS, FRAGMENTS, PRONOUNS
from wordspot.language.contractions import is_contraction
from wordspot.speech.spelling import key

if TYPE_CHECKING:
    from simplemma import Lemmatizer
    from simplemma.strategies import DictionaryFactory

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
    if word in FRAGMENTS or word in ABBREVIATIONS.get(language, ()):
        return False
    lemma = dictionary_of(language).get(word, "")
    return lemma.islower() and (language != "en" or not set("aeiouy").isdisjoint(word))


@lru_cache(maxsize=1 << 14)
def lemma_key(word: str, language: str) -> str:
    """The key of a plain word's dictionary form: its own key, where none is known."""
    code = _SIMPLEMMA_CODES.get(language, language)
    if not word.replace("'", "").isalpha() or not _has_lemmas(code):
        return key(word)
    lemmatize, dictionary = _lemmatizer().lemmatize, dictionary_of(language)
    lemma = lemmatize(word, code)
    if lemma == word and word not in dictionary and word.capitalize() not in dictionary:
        lemma = lemmatize(word.title(), code)  # names are listed with their capital
    return key(lemma) or key(word)


def dictionary_of(language: str) -> Mapping[str, str]:
    """Each listed form's lemma, with capitals as the language writes them. Many languages have none."""
    code = _SIMPLEMMA_CODES.get(language, language)
    return _dictionaries().get_dictionary(code) if _has_lemmas(code) else {}


@cache
def _dictionaries() -> "DictionaryFactory":
    """They stay packed, in a tenth of the memory, so all can be kept. simplemma itself would keep eight."""
    from simplemma.strategies.dictionaries.stream_dictionary_factory import StreamDictionaryFactory

    return StreamDictionaryFactory(cache_max_size=100)


@cache
def _lemmatizer() -> "Lemmatizer":
    from simplemma import Lemmatizer
    from simplemma.strategies import DefaultStrategy

    strategy = DefaultStrategy(dictionary_factory=_dictionaries())
    return Lemmatizer(cache_max_size=0, lemmatization_strategy=strategy)  # its cache would only repeat ours


@cache
def _has_lemmas(code: str) -> bool:
    from simplemma.strategies.dictionaries.dictionary_factory import SUPPORTED_LANGUAGES

    return code in SUPPORTED_LANGUAGES
