"""The words of a match and those around it, and who spoke them."""

import numpy as np
from numpy.typing import NDArray

from wordspot.query.match import Match
from wordspot.speech.hit import Word
from wordspot.speech.packing import POSTERIOR_SCALE, Role, columns
from wordspot.speech.passage import Passage

CONTEXT_WORDS = 8

_GUESS, _RATED = int(Role.GUESS), int(Role.RATED)


def snippet(match: Match) -> list[Word]:
    """The best path around a match, with the matched words marked. A lattice's guess takes its place in it."""
    if len(match.parts) < 2:
        return _around(match.parts[0] if match.parts else match, CONTEXT_WORDS)
    by_place: dict[tuple[float, str], Word] = {}
    for part in match.parts:
        for word in _around(part, None):
            place = (round(word.start_s, 1), word.text)
            if word.matched or place not in by_place:
                by_place[place] = word
    words = sorted(by_place.values(), key=lambda word: word.start_s)
    marked = [place for place, word in enumerate(words) if word.matched]
    return words[max(0, marked[0] - CONTEXT_WORDS) : marked[-1] + 1 + CONTEXT_WORDS]


def speakers_of(match: Match) -> set[str]:
    """Those whom the transcript names as speaking a match's words."""
    words = (word for part in match.parts or (match,) for word in _around(part, 1))
    return {word.speaker for word in words if word.matched and word.speaker}


def n_words_between(passage: Passage, from_s: float, to_s: float) -> int:
    """How many words of a passage's best path have their middle within a stretch."""
    middles_s = _middles_s(passage)
    return int(((from_s < middles_s) & (middles_s < to_s)).sum())


def transcript_words(passage: Passage) -> list[Word]:
    """A passage's own words."""
    channel = columns(passage.packed).channel
    return [
        Word(
            it.text,
            it.start_s,
            it.end_s,
            channel,
            it.speaker,
            round(it.posterior, 2) if it.role & _RATED else None,
        )
        for it in passage.own_words()
    ]


def _n_best(passage: Passage) -> int:
    """The words of the best path, which come before all guesses."""
    return int(np.count_nonzero(columns(passage.packed).records["flags"] & _GUESS == 0))


def _middles_s(passage: Passage) -> NDArray[np.float64]:
    read = columns(passage.packed)
    return (read.seconds("start") + read.seconds("end"))[: _n_best(passage)] / 2


def _matched_places(match: Match) -> tuple[int, int]:
    """(start, stop) in the best path: the words that a match is, or takes the place of."""
    if match.words:
        return match.words
    middles_s = _middles_s(match.passage)
    start, stop = int((middles_s < match.start_s).sum()), int((middles_s <= match.end_s).sum())
    if start == stop and not match.heard:  # too short to hold a word's middle: take the nearest
        start = int(abs(middles_s - match.start_s).argmin())
        stop = start + 1
    return start, stop


def _around(match: Match, n_context: int | None) -> list[Word]:
    """A match's words, with so many on each side, or with all that its passage has."""
    read, n_best = columns(match.passage.packed), _n_best(match.passage)
    start, stop = _matched_places(match)
    reach = n_best if n_context is None else n_context
    lead, tail = max(0, start - reach), min(n_best, stop + reach)
    speakers = (None, *read.speakers)
    words = [
        Word(
            read.texts[place],
            (read.first_ms + start_tick * read.tick_ms) / 1000,
            (read.first_ms + end_tick * read.tick_ms) / 1000,
            read.channel,
            speakers[speaker],
            round(posterior / POSTERIOR_SCALE, 2) if role & _RATED else None,
            start <= place < stop,
        )
        for place, (_, start_tick, end_tick, posterior, _, _, role, speaker) in enumerate(
            read.records[lead:tail].tolist(), lead
        )
    ]
    if match.heard and not match.words:
        speaker = words[min(start - lead, len(words) - 1)].speaker
        guess = Word(match.heard, match.start_s, match.end_s, read.channel, speaker, None, True)
        words[start - lead : stop - lead] = [guess]
    return words
