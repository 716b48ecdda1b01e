"""From cues to timed words. A word with no time gets one from its neighbours, by its length in phones."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import chain
from math import isnan, nan

import numpy as np
from numpy.typing import NDArray

from wordspot.speech.lattice import Arc
from wordspot.speech.transcript import Cue
from wordspot.speech.verbatim import verbatim_words, with_marks

SECONDS_A_PHONE = 0.08  # the pace assumed before the first time that a file gives, and after the last
_BETWEEN_WORDS = 1e-6  # phones; it keeps a word's end apart from the next one's start when interpolating

PhoneCount = Callable[[str], int]


@dataclass(frozen=True, slots=True, eq=False)
class Words:
    """Timed words as columns, since an object for each would be most of the cost of an ingest."""

    texts: list[str]
    starts_s: NDArray[np.float64]
    ends_s: NDArray[np.float64]
    confidences: NDArray[np.float64]  # NaN where the recogniser gave none
    speakers: list[str | None]

    def __len__(self) -> int:
        return len(self.texts)

    def followed_by(self, arcs: Sequence[Arc]) -> "Words":
        """These words, and then those."""
        return Words(
            self.texts + [arc.label for arc in arcs],
            np.append(self.starts_s, [arc.start_s for arc in arcs]),
            np.append(self.ends_s, [arc.end_s for arc in arcs]),
            np.append(self.confidences, _numbers([arc.posterior for arc in arcs])),
            self.speakers + [arc.speaker for arc in arcs],
        )

    def arcs(self, start: int = 0, stop: int | None = None) -> tuple[Arc, ...]:
        """A slice of the words, as an object each."""
        part = slice(start, stop)
        confidences = [None if isnan(value) else value for value in self.confidences[part].tolist()]
        times_s = self.starts_s[part].tolist(), self.ends_s[part].tolist()
        return tuple(map(Arc, self.texts[part], *times_s, confidences, self.speakers[part]))


def timed_words(cues: Sequence[Cue], n_phones: PhoneCount) -> Words:
    """One channel's written words, in the order of its cues."""
    tokens = [token for cue in cues for token in cue.tokens]
    pieces = [verbatim_words(token.text) for token in tokens]
    texts = list(chain.from_iterable(pieces)) if all(pieces) else _with_punctuation(cues)
    n_pieces = np.fromiter(map(len, pieces), np.intp, len(pieces))
    token_bounds = np.append(0, np.cumsum(n_pieces))
    cue_bounds = token_bounds[np.cumsum([0, *(len(cue.tokens) for cue in cues)])]
    times_s = np.full((len(texts), 2), nan)
    _bound(times_s, token_bounds, [token.start_s for token in tokens], [token.end_s for token in tokens])
    _bound(times_s, cue_bounds, [cue.start_s for cue in cues], [cue.end_s for cue in cues])
    speakers = np.array([token.speaker or cue.speaker for cue in cues for token in cue.tokens], object)
    return Words(
        texts,
        *_filled(times_s.ravel(), map(n_phones, texts)),
        np.repeat(_numbers([token.confidence for token in tokens]), n_pieces),
        np.repeat(speakers, n_pieces).tolist(),
    )


def split_arcs(arcs: Iterable[Arc], n_phones: PhoneCount) -> list[Arc]:
    """Arcs of one written word each: a lattice's "well-known" becomes two."""
    split = []
    for arc in arcs:
        pieces = verbatim_words(arc.label)
        if pieces == (arc.label,):
            split.append(arc)
        elif pieces:
            times_s = np.array([arc.start_s, *[nan] * (2 * len(pieces) - 2), arc.end_s])
            starts_s, ends_s = _filled(times_s, map(n_phones, pieces))
            split += map(Arc, pieces, starts_s.tolist(), ends_s.tolist(), [arc.posterior] * len(pieces))
    return split


def _with_punctuation(cues: Sequence[Cue]) -> list[str]:
    """The words, where some tokens are only punctuation: a dash goes with a word of its own cue."""
    texts: list[str] = []
    for cue in cues:
        own: list[str] = []
        marks: list[str] = []
        for token in cue.tokens:
            if words := verbatim_words(token.text):
                own += with_marks(own, marks, list(words))
                marks = []
            else:
                marks += token.text.split()
        with_marks(own, marks, [])
        texts += own
    return texts


def _numbers(values: Sequence[float | None]) -> NDArray[np.float64]:
    return np.array(values, np.float64)  # None becomes NaN


def _bound(
    times_s: NDArray[np.float64],
    bounds: NDArray[np.intp],
    starts_s: Sequence[float | None],
    ends_s: Sequence[float | None],
) -> None:
    """Give each run of words between two bounds its start and end, where its outer words have none."""
    worded = bounds[:-1] < bounds[1:]
    for side, (places, given_s) in enumerate([(bounds[:-1], starts_s), (bounds[1:] - 1, ends_s)]):
        own_s = times_s[places[worded], side]
        times_s[places[worded], side] = np.where(np.isnan(own_s), _numbers(given_s)[worded], own_s)


def _filled(
    times_s: NDArray[np.float64], lengths: Iterable[int]
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Starts and ends, from each word's start and then its end, of which any may be NaN."""
    missing = np.isnan(times_s)
    if missing.any():
        steps = np.full(len(times_s), _BETWEEN_WORDS)
        steps[1::2] = list(lengths)
        places = np.cumsum(steps)
        at, known_s = (places[:1], np.zeros(1)) if missing.all() else (places[~missing], times_s[~missing])
        opening_s = max(0.0, known_s[0] - at[0] * SECONDS_A_PHONE)
        closing_s = known_s[-1] + (places[-1] + 1 - at[-1]) * SECONDS_A_PHONE
        times_s[missing] = np.interp(
            places[missing], np.r_[0, at, places[-1] + 1], np.r_[opening_s, known_s, closing_s]
        )
    return times_s[::2], np.maximum(times_s[::2], times_s[1::2])
