"""Text with no spaces is indexed a character at a time, so that a word is found anywhere in a line."""

from itertools import pairwise

import numpy as np

from wordspot.ingest.words.timing import Words
from wordspot.language.scripts import characters, is_unspaced
from wordspot.speech.spelling import key
from wordspot.speech.verbatim import JOINED

LONGEST_TOKENS = 4  # characters on average: up to this, the gaps are between a recogniser's tokens


def by_character(words: Words) -> Words:
    """Each character gets an equal share of its word's time."""
    if not any(is_unspaced(key(text)) for text in set(words.texts) if not text.isascii()):
        return words
    pieces = [characters(text) for text in _without_false_spaces(words.texts)]
    counts = np.array(list(map(len, pieces)))
    owners = np.arange(len(pieces)).repeat(counts)
    places = np.arange(len(owners)) - (counts.cumsum() - counts)[owners]
    shares_s = ((words.ends_s - words.starts_s) / counts)[owners]
    starts_s = words.starts_s[owners] + places * shares_s
    return Words(
        [text for own in pieces for text in (*(it + JOINED for it in own[:-1]), own[-1])],
        starts_s,
        starts_s + shares_s,
        words.confidences[owners],
        [words.speakers[owner] for owner in owners.tolist()],
    )


def _without_false_spaces(texts: list[str]) -> list[str]:
    """A space in a caption is the writer's own, and stays."""
    unspaced = [text for text in texts if is_unspaced(key(text))]
    n_runs = sum(not text.endswith(JOINED) for text in unspaced)
    if sum(len(key(text)) for text in unspaced) > LONGEST_TOKENS * n_runs:
        return texts
    return [
        text.removesuffix(JOINED) + JOINED if is_unspaced(key(text)) and is_unspaced(key(following)) else text
        for text, following in pairwise([*texts, ""])
    ]
