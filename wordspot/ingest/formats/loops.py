"""Repetition loops: a recogniser such as Whisper gets stuck, and writes one phrase over and over."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from string import punctuation

import numpy as np
from numpy.typing import NDArray

from wordspot.speech.transcript import Cue

MAX_PHRASE_WORDS = 40
MIN_REPEATS = 4
MIN_LOOP_WORDS = 10  # people do say "no, no, no, no, no"
MAX_PAUSE_S = 2.0


def without_loops(cues: list[Cue], across_pauses: bool) -> list[Cue]:
    """The cues with only the first round of each loop. A pause ends a loop, unless `across_pauses`."""
    channels: dict[str, list[int]] = {}
    for place, cue in enumerate(cues):
        if not cue.alternative:
            channels.setdefault(cue.channel, []).append(place)
    kept = list(cues)
    for places in channels.values():
        looped = _looped([cues[place] for place in places], across_pauses)
        if not looped.any():
            continue
        marks = iter(looped.tolist())
        for place in places:
            tokens = tuple(token for token in cues[place].tokens if not next(marks))
            kept[place] = replace(cues[place], tokens=tokens)
    return kept


def _looped(cues: list[Cue], across_pauses: bool) -> NDArray[np.bool_]:
    """For each token of one channel, whether it repeats an earlier round of a loop."""
    texts = [token.text for cue in cues for token in cue.tokens]
    numbers: dict[str, int] = {}
    by_text = {text: numbers.setdefault(text.lower().strip(punctuation), len(numbers)) for text in set(texts)}
    words = np.fromiter(map(by_text.__getitem__, texts), np.int32, len(texts))
    looped = np.zeros(len(words), bool)
    loops = list(_loops(words))
    pauses = _pauses(cues) if loops and not across_pauses else np.zeros(len(words), bool)
    for first, end, period in loops:
        cuts = [first, *(first + 1 + np.flatnonzero(pauses[first + 1 : end])).tolist(), end]
        for start, stop in pairwise(cuts):
            if stop - start >= _shortest_loop(period):
                looped[start + period : start + (stop - start) // period * period] = True
    return looped


def _shortest_loop(period: int) -> int:
    return max(MIN_REPEATS * period, MIN_LOOP_WORDS)


def _loops(words: NDArray[np.int32]) -> Iterator[tuple[int, int, int]]:
    """The start, end and period of each long enough stretch in which the words recur with that period."""
    for period in range(1, min(MAX_PHRASE_WORDS, len(words) // MIN_REPEATS) + 1):
        recurs = (words[period:] == words[:-period]).tobytes() + b"\0"
        enough = b"\1" * (_shortest_loop(period) - period)
        end = 0
        while (first := recurs.find(enough, end)) >= 0:
            end = recurs.find(b"\0", first)
            yield first, end + period, period


def _pauses(cues: list[Cue]) -> NDArray[np.bool_]:
    """For each token, whether a pause comes before it, or nothing says when its cue ends."""
    pauses = []
    ended_s: float | None = None
    for cue in cues:
        for place, token in enumerate(cue.tokens):
            start_s = cue.start_s if token.start_s is None and place == 0 else token.start_s
            pauses.append(start_s is not None and (ended_s is None or start_s - ended_s > MAX_PAUSE_S))
            ended_s = cue.end_s if token.end_s is None else token.end_s
    return np.array(pauses, bool)
