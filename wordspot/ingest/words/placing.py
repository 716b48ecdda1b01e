"""Giving typed text the times of a recogniser's words. docs/combining.md has the rules."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise
from math import inf

import numpy as np
from numpy.typing import NDArray
from rapidfuzz.distance.Indel import normalized_similarity

from wordspot.ingest.words.aligning import twins
from wordspot.ingest.words.spoken import Word, length_of

SECONDS_A_LETTER = 0.075
HEARD_SHARE, HEARD_WORDS = 0.3, 6  # a sentence with so many letters or words matched is no chance
RESEMBLING = 0.5  # unrelated sentences share about 0.4 of their letters
FEW_LETTERS = 15  # too few to tell by their likeness
FEW_WORDS = 3  # so many may be a typist's tidying, whether added or left out
MOST_COMPARED = 100  # words between two that were matched
PAUSE_S = 1.0  # a sentence's misheard edge does not lie beyond a longer one
REPLACED, UNTYPED = 0.1, 0.7  # how far a recogniser's word is believed if another was typed, or none


@dataclass(frozen=True, slots=True)
class Placed:
    """A typed text on the recording's clock."""

    words: list[Word]  # in spoken order, with the recogniser's where a stretch was not typed
    guesses: list[list[Word]]  # the recogniser's other words
    n_matched: int  # typed words that the recogniser has too
    n_typed: int
    n_unsaid: int
    n_untyped: int


def placed(sentences: Sequence[Sequence[Word]], heard: Sequence[Word]) -> Placed:
    """Words that both have are anchors. The others share the time between them, if they were said at all."""
    return _Placing(sentences, heard).result()


class _Placing:
    def __init__(self, sentences: Sequence[Sequence[Word]], heard: Sequence[Word]) -> None:
        self._typed, self._heard = [word for it in sentences for word in it], heard
        self._sentence_of = [number for number, it in enumerate(sentences) for _ in it]
        found = twins([it.key for it in self._typed], [it.key for it in heard])
        sure = set()
        for number, places in groupby(found, self._sentence_of.__getitem__):
            same = [self._typed[at] for at in places]
            if len(same) >= HEARD_WORDS or length_of(same) >= HEARD_SHARE * length_of(sentences[number]):
                sure.add(number)
        self._twins = {at: twin for at, twin in found.items() if self._sentence_of[at] in sure}
        self._anchors = [-1, *sorted(self._twins.values()), len(heard)]
        self._taken = set(self._anchors)
        self._timed: list[tuple[float, Word]] = []  # each with its place among the heard words
        self._guesses: list[list[Word]] = []

    def result(self) -> Placed:
        edges = [(-1, -1), *self._twins.items(), (len(self._typed), len(self._heard))]
        for (first, left), (last, right) in pairwise(edges):
            if last > first + 1:
                self._fill(first, last, left, right)
        for at, twin in self._twins.items():
            self._put(self._typed[at], twin, self._heard[twin].start_s, self._heard[twin].end_s)
        n_said = len(self._timed)
        for taken, run in groupby(range(len(self._heard)), self._taken.__contains__):
            if taken:
                continue
            if len(places := list(run)) > FEW_WORDS:
                self._timed += [(place, self._heard[place]) for place in places]
            else:
                self._guess(places, UNTYPED)
        words = [word for _, word in sorted(self._timed, key=lambda it: it[0])]
        n_typed = len(self._typed)
        return Placed(words, self._guesses, len(self._twins), n_typed, n_typed - n_said, len(words) - n_said)

    def _fill(self, first: int, last: int, left: int, right: int) -> None:
        """The typed words between two anchors, whose twins are `left` and `right`."""
        runs = groupby(range(first + 1, last), self._sentence_of.__getitem__)
        middle = {number: [self._typed[at] for at in run] for number, run in runs}
        opening, closing = (self._sentence_of[at] if at in self._twins else -1 for at in (first, last))
        tail, head = middle.pop(opening, []), middle.pop(closing, [])
        after = range(left + 1, self._anchors[bisect_right(self._anchors, left)])
        before = range(self._anchors[bisect_left(self._anchors, right) - 1] + 1, right)
        share = 1.0
        if after.stop == right:  # nothing else lies between the twins
            under = [self._heard[place] for place in after]
            start_s, end_s = self._bounds_s(left, right)
            said = _said(tail, list(middle.values()), head, under, end_s - start_s)
            whole = [*tail, *said, *head]
            if said or (tail and opening == closing and length_of(under) <= length_of(whole) + FEW_LETTERS):
                self._lay(whole, after, left + 0.5, start_s, end_s)
                return
            share = min(1.0, length_of(under) / max(1, length_of(whole)))
        if tail:
            start_s, end_s = self._bounds_s(left, after.stop)
            end_s = min(end_s, start_s + _seconds(tail))
            self._lay(tail, self._under(after, left, share * length_of(tail)), left + 0.25, start_s, end_s)
        if head:
            start_s, end_s = self._bounds_s(before.start - 1, right)
            start_s = max(0.0, start_s, end_s - _seconds(head))
            places = self._under(before[::-1], right, length_of(head))[::-1]
            self._lay(head, places, right - 0.25, start_s, end_s)

    def _bounds_s(self, left: int, right: int) -> tuple[float, float]:
        start_s = self._heard[left].end_s if left >= 0 else -inf
        end_s = self._heard[right].start_s if right < len(self._heard) else inf
        return min(start_s, end_s), end_s

    def _under(self, places: range, anchor: int, length: float) -> list[int]:
        """The heard words next to an anchor that are about so long together."""
        found: list[int] = []
        nearer = self._heard[anchor]
        for place in places:
            word = self._heard[place]
            pause_s = max(word.start_s - nearer.end_s, nearer.start_s - word.end_s)
            if place in self._taken or pause_s > PAUSE_S or word.length > 2 * length + 2 * (not found):
                break
            found.append(place)
            length, nearer = length - word.length, word
        return found

    def _lay(self, words: list[Word], places: Sequence[int], at: float, start_s: float, end_s: float) -> None:
        """Spread words over those heard in their place, or between two times if too little was heard."""
        under = [self._heard[place] for place in places]
        if under and (2 * length_of(under) >= length_of(words) or end_s - start_s == inf):
            spans_s = [(it.start_s, it.end_s) for it in under]
            lengths = [it.length for it in under]
        elif len(words) <= FEW_WORDS or 3 * (end_s - start_s) >= _seconds(words):
            spans_s, lengths = [(start_s, end_s)], [1]
        else:
            return
        for word, span_s in zip(words, _shared_out(words, lengths, spans_s), strict=True):
            self._put(word, at, *span_s)
        self._taken.update(places)
        if "".join(it.key for it in words) != "".join(it.key for it in under):
            self._guess(places, max(REPLACED, UNTYPED * (1 - length_of(words) / max(1, length_of(under)))))

    def _put(self, word: Word, at: float, start_s: float, end_s: float) -> None:
        near = self._heard[min(max(0, round(at)), len(self._heard) - 1)]
        speaker = word.speaker or near.speaker
        start_s = max(start_s, end_s - 2 * _seconds([word]) - 0.1)  # Whisper counts the pause before a word
        self._timed.append((at, Word(word.text, word.key, start_s, end_s, None, speaker, near.channel)))

    def _guess(self, places: Sequence[int], belief: float) -> None:
        words = (self._heard[place] for place in places)
        self._guesses.append([replace(it, confidence=belief * (it.confidence or 1.0)) for it in words])


def _said(
    tail: list[Word], sentences: list[list[Word]], head: list[Word], under: list[Word], room_s: float
) -> list[Word]:
    """Of sentences with no anchor, those that resemble what was heard there, or else that fill a silence."""
    heard = "".join(it.key for it in under)

    def likeness(words: list[Word]) -> float:
        return normalized_similarity("".join(it.key for it in (*tail, *words, *head)), heard)

    said: list[Word] = []
    for sentence in sentences if under and sum(map(len, sentences)) <= MOST_COMPARED else ():
        said += sentence if likeness(said + sentence) > likeness(said) else []
    if said and likeness(said) >= RESEMBLING:
        return said
    prose = [word for it in sentences if it[-1].text.rstrip("\"'”’»")[-1:] in ".?!…。？！" for word in it]
    needed_s = _seconds([*tail, *prose, *head])
    unheard = length_of(under) <= max(FEW_LETTERS, length_of(prose) / 2) + length_of([*tail, *head])
    return prose if unheard and 0.8 * needed_s <= room_s <= 2 * needed_s + 3 * PAUSE_S else []


def _seconds(words: Sequence[Word]) -> float:
    return SECONDS_A_LETTER * length_of(words)


def _shared_out(
    words: Sequence[Word], lengths: Sequence[int], spans_s: Sequence[tuple[float, float]]
) -> list[list[float]]:
    """The start and end of each word, where together they fill some spans that hold so many letters each."""

    def edges(own: Sequence[int], inset: float) -> NDArray[np.float64]:
        bounds = np.cumsum([0, *own]) / sum(own)
        return np.stack([bounds[:-1] + inset, bounds[1:] - inset], axis=1)

    times_s = np.interp(
        edges([it.length for it in words], 2e-9), edges(lengths, 1e-9).ravel(), np.ravel(spans_s)
    )
    return [[round(it, 3) for it in span_s] for span_s in times_s.tolist()]
