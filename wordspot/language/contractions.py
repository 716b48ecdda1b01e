"""Words that are written apart or run together: *do not* and *don't*."""

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import cache

from wordspot.language.number_words import Words
from wordspot.language.rewriting import Rewriting, Typed

_REGULAR = "are could did do does had has have is must need should was were would"
_NEGATED = {verb: f"{verb}n't" for verb in _REGULAR.split()} | {
    "can": "can't",
    "shall": "shan't",
    "will": "won't",
}
_SINGULAR = "he she it that there here what who where how"
_CLIPPED = {  # a verb, what is left of it, and the words that this leans on
    "am": ("'m", "i"),
    "are": ("'re", "you we they"),
    "is": ("'s", _SINGULAR),
    "has": ("'s", _SINGULAR),
    "have": ("'ve", "i you we they who could might must should would"),
    "will": ("'ll", f"i you we they {_SINGULAR}"),
    "would": ("'d", f"i you we they {_SINGULAR}"),
    "had": ("'d", "i you we they he she"),
}
_OTHERS = {
    "en": ("can not|can't|cannot", "let us|let's", "going to|gonna", "want to|wanna", "got to|gotta"),
    "cs": ("že jsi|žes", "ty jsi|tys", "co jsi|cos", "kde jsi|kdes", "to jsi|tos"),
}
_ENDING = re.compile(r"'(?:d|ll|m|re|t|ve)$")


def is_contraction(word: str) -> bool:
    """Whether an English word is two. *John's* may be, but counts as a form of *John*."""
    return "'" in word and bool(_ENDING.search(word) or (word,) in _equivalents("en"))


def contraction(typed: Typed, at: int) -> Rewriting | None:
    """*it is not* as *it's not* and *it isn't*, and each of those as the others."""
    for n_words in range(min(3, len(typed.words) - at), 0, -1):
        if others := _equivalents(typed.language).get(typed.words[at : at + n_words]):
            return Rewriting(n_words, others, step=0.2)
    return None


@cache
def _equivalents(language: str) -> dict[Words, list[Words]]:
    table: dict[Words, list[Words]] = defaultdict(list)
    for group in (*_OTHERS.get(language, ()), *(_english() if language == "en" else ())):
        ways = [tuple(way.split()) for way in group.split("|")]
        for way in ways:
            table[way] += ways
    return dict(table)


def _english() -> Iterator[str]:
    for verb, negated in _NEGATED.items():
        yield f"{verb} not|{negated}"
    for verb, (ending, hosts) in _CLIPPED.items():
        for host in hosts.split():
            yield f"{host} {verb}|{host}{ending}"
            if verb in _NEGATED:
                yield f"{host} {verb} not|{host}{ending} not|{host} {_NEGATED[verb]}"
