"""Several recognisers' words for one recording as one best path, with the others' words as guesses."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np

from wordspot.ingest.words.aligning import twins
from wordspot.ingest.words.spoken import Word

SAME_TIME_S = 1.5
AGREEING = 1 / 3  # of the shorter one's words
FEW_AGREEING = 0.1  # will do in long ones, where chance gives under 0.01
OPENING_WORDS = 50  # but so many more must agree, as two recordings may open with one formula
WEAKNESS = 3  # a second opinion counts as this power of the share that agrees: a poor one agrees seldom
OVERRULED = 0.25  # of what another recogniser's word would count
FEW_WORDS = 3  # more, before the first begins or after it ends, are shown


def agreeing(first: Sequence[Word], second: Sequence[Word]) -> dict[int, int]:
    """The place in `second` of each word that both have at one time. Empty unless they are of one speech."""
    same = {
        at: twin
        for at, twin in twins([it.key for it in first], [it.key for it in second]).items()
        if first[at].key == second[twin].key and abs(first[at].start_s - second[twin].start_s) <= SAME_TIME_S
    }
    n_words = min(len(first), len(second))
    return same if len(same) > min(AGREEING * n_words, OPENING_WORDS + FEW_AGREEING * n_words) else {}


def voted(first: Sequence[Word], second: Sequence[Word]) -> tuple[list[Word], list[list[Word]]] | None:
    """The first's words, surer where the second agrees, and the second's others. None if they differ in time."""
    if not (same := agreeing(first, second)):
        return None
    weight = (len(same) / min(len(first), len(second))) ** WEAKNESS / 2
    second = _on_clock_of(first, second, same)
    start_s, end_s = second[0].start_s, second[-1].end_s
    words = []
    for at, word in enumerate(first):
        confidence = _confidence(word)
        if at in same:
            confidence += (1 - confidence) * _confidence(second[same[at]])
        elif start_s <= word.start_s <= end_s:
            confidence *= 1 - weight
        words.append(replace(word, confidence=confidence))
    guesses, agreed = [], {twin: first[at] for at, twin in same.items()}
    for agrees, run in groupby(range(len(second)), agreed.__contains__):
        if agrees:
            continue
        places = list(run)
        channel = agreed.get(places[0] - 1, agreed.get(places[-1] + 1, first[0])).channel
        own = [replace(second[place], channel=channel) for place in places]
        if len(own) > FEW_WORDS and (own[0].start_s >= first[-1].end_s or own[-1].end_s <= first[0].start_s):
            words += own
        else:
            guesses.append([replace(it, confidence=weight * _confidence(it)) for it in own])
    return sorted(words, key=lambda word: word.start_s), guesses


def overruled(corrected: Sequence[Word], heard: Sequence[Word]) -> list[list[Word]]:
    """The recogniser's words that a person changed or left out, as weak guesses."""
    _, guesses = voted(corrected, heard) or ([], [])
    return [[replace(it, confidence=OVERRULED * _confidence(it)) for it in run] for run in guesses]


def _on_clock_of(first: Sequence[Word], second: Sequence[Word], same: Mapping[int, int]) -> list[Word]:
    """So that a guess lies at the words that it disputes, and is restricted or corrected with them."""
    own_s, theirs_s = (np.array([it.start_s + it.end_s for it in words]) / 2 for words in (first, second))
    stated_s, shown_s = np.array(sorted((theirs_s[twin], own_s[at]) for at, twin in same.items())).T
    shifts_s = np.interp(theirs_s, stated_s, shown_s - stated_s).round(3).tolist()
    return [
        replace(it, start_s=max(0.0, it.start_s + by_s), end_s=max(0.0, it.end_s + by_s))
        for it, by_s in zip(second, shifts_s, strict=True)
    ]


def _confidence(word: Word) -> float:
    return 1.0 if word.confidence is None else word.confidence
