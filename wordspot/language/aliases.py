"""The other spellings by which a word of the vocabulary is found.

An entry lists them beside its pronunciations, each after a mark, so a store looks both up in one way.
"""

from collections.abc import Sequence
from itertools import combinations

from wordspot.language.affixes import inner_words, last_parts
from wordspot.language.lemmas import lemma_key
from wordspot.language.number_words import numerals
from wordspot.language.numbers import said_as
from wordspot.language.scripts import bare, typings
from wordspot.language.transliteration import filing_keys, is_transliterated
from wordspot.speech.recording import Entry
from wordspot.speech.spelling import key

TYPED = "="  # as it, or a word inside it, may be typed
LEMMA = "+"  # the dictionary form of a word inside it
LATIN_KEY = "~"  # see `transliteration`
SAID = "#"  # a number's words, with no spaces between

_MARKS = (TYPED, LEMMA, LATIN_KEY, SAID)


def aliases_of(word: str, language: str) -> list[str]:
    """Of a plain word. Most English words have none."""
    inner, lemma = inner_words(word, language), lemma_key(word, language)
    typed = typings(word).union(*map(typings, inner)) - {key(word)}
    lemmas = {lemma_key(it, language) for it in (*inner, *last_parts(word, language))}
    lemmas = lemmas.union(map(bare, [lemma, *lemmas]), map(key, last_parts(word, language))) - {lemma}
    latin = [filing_keys(it) for it in (word, lemma, *inner) if is_transliterated(it)]
    said = [] if numerals(language) else said_as(word, language)
    return sorted(
        {TYPED + it for it in typed}
        | {LEMMA + it for it in lemmas}
        | {LATIN_KEY + it for keys in latin for it in keys}
        | {SAID + "".join(map(bare, way)) for way in said}
    )


def said_runs(words: Sequence[str]) -> dict[str, tuple[int, int]]:
    """The alias of each run of words, should it be a number, with its start and stop."""
    spans = combinations(range(len(words) + 1), 2)
    return {SAID + "".join(map(bare, words[start:stop])): (start, stop) for start, stop in spans}


def sounds_of(entry: Entry) -> list[str]:
    """Its pronunciations, without its aliases."""
    return [text for text in entry.pronunciations if not text.startswith(_MARKS)]
