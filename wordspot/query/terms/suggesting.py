""" "Did you mean": a word of the index that a slip of the fingers would turn into the one typed."""

import re
from collections.abc import Collection, Iterable

from rapidfuzz import process
from rapidfuzz.distance import OSA

from wordspot.language.commonness import commonness
from wordspot.query.syntax.tree import Phrase
from wordspot.speech.recording import Entry
from wordspot.speech.spelling import key, plain
from wordspot.store.interface import Store

SHORTEST = 4  # letters; a shorter word is one slip from too many others
TWO_SLIPS_FROM = 7
ORDINARY = 3.5  # Zipf; a word this common was meant, whether or not anyone said it
COMMONER_BY = 1.0  # Zipf; it takes ten times the frequency to overrule what was typed
MOST_WORDS = 8  # of a query

_WORD = re.compile(r"[\w'’*?]+")


def suggestion(
    store: Store, query: str, phrases: Iterable[Phrase], heard: Collection[str] | None
) -> str | None:
    """The query as it was probably meant. If it has likely hits, only the keys `heard` there are considered."""
    typed = [word for phrase in phrases for word in phrase.words if word.isalpha() and len(word) >= SHORTEST]
    if heard is not None:
        typed = [word for word in typed if key(word) not in heard and _near(word, heard)]
    written = {entry.key for entry in store.vocabulary(set(map(key, typed)))} if typed else set()
    meant = {}
    for word in [word for word in typed if key(word) not in written][:MOST_WORDS]:
        near = _near(word, store.near_spellings(key(word), _most_slips(word)) if heard is None else heard)
        rivals = [it for it in store.vocabulary(near) if _outranks(it, word, heard is None)] if near else []
        if rivals:
            meant[word] = min(rivals, key=lambda it: (near[it.key], -commonness(it.word, it.language))).word
    respelt = _WORD.sub(lambda found: _respelt(found.group(), meant), query)
    return respelt if respelt != query else None


def _most_slips(word: str) -> int:
    return 1 + (len(word) >= TWO_SLIPS_FROM)


def _near(word: str, keys: Collection[str]) -> dict[str, float]:
    """Keys with their number of slips: a letter wrong, lost or added, or two swapped."""
    found = process.extract(
        key(word), list(keys), scorer=OSA.distance, score_cutoff=_most_slips(word), limit=None
    )
    return {text: n_slips for text, n_slips, _ in found}


def _outranks(entry: Entry, word: str, found_nothing: bool) -> bool:
    own = commonness(word, entry.language)
    return own < ORDINARY and (
        commonness(entry.word, entry.language) >= own + COMMONER_BY or (found_nothing and not own)
    )


def _respelt(text: str, meant: dict[str, str]) -> str:
    bare = text.rstrip("?")
    if not bare.isalpha() or plain(bare) not in meant:
        return text
    word = meant[plain(bare)]
    return (word.upper() if bare.isupper() else word.capitalize() if bare.istitle() else word) + text[
        len(bare) :
    ]
