"""A passage as the published methods read it. A transcript is a lattice with one path."""

from collections.abc import Collection
from functools import cached_property
from math import inf

import numpy as np
from numpy.typing import NDArray

from wordspot.query.methods.published.spots import Spot, added
from wordspot.query.terms.term import Term, TermWord
from wordspot.speech import postings
from wordspot.speech.packing import POSTERIOR_SCALE, Role, columns
from wordspot.speech.passage import Passage
from wordspot.speech.postings import Integers, Items, Table
from wordspot.speech.spelling import key, plain

MOST_MOVED_MS = 250  # no merging moves a boundary further

_MARGIN, _OFF_PATH = int(Role.MARGIN), int(Role.GUESS | Role.PHONE)


class PassageView:
    """What the recogniser heard in a passage. Postings of a merging that is not in `merges` are ignored."""

    def __init__(self, passage: Passage, merges: Collection[str] | None) -> None:
        self.passage = passage
        self.packed = columns(passage.packed)
        held = postings.read(passage.postings) if passage.postings else None
        self._postings = held if held and held.merge and (merges is None or held.merge in merges) else None

    def table(self, table: Table) -> Items | None:
        """A table of the postings, if they have it."""
        return self._postings.items(table) if self._postings and self._postings.has(table) else None

    @property
    def merge(self) -> str | None:
        """The merging that made `words`. None where they are the best path."""
        return self._postings.merge if self._postings and self._postings.has(Table.WORDS) else None

    @cached_property
    def words(self) -> Items:
        """The word items of the postings, or else the best path."""
        held = self.table(Table.WORDS)
        return self._path_words if held is None else held

    @cached_property
    def vocabulary(self) -> list[str]:
        """The word of each label of `words`."""
        if self._postings and self.merge:
            return self._postings.vocabulary()
        return ["", *map(plain, self.packed.texts)]

    def labels(self, word: TermWord) -> list[int]:
        """The labels of `words` that are a spelling of a term's word."""
        if word.spellings.keys().isdisjoint(self._keys):
            return []
        return [label for label, held in enumerate(self._keys, 1) if held in word.spellings]

    def spelt_readings(self, term: Term) -> list[tuple[TermWord, ...]]:
        """The readings of a term that have all their words somewhere in the passage."""
        return [reading for reading in term.readings if all(map(self.labels, reading))]

    @cached_property
    def _keys(self) -> list[str]:
        return list(map(key, self.vocabulary[1:]))

    def word_spots(self, word: TermWord, scores: NDArray[np.float64]) -> list[Spot]:
        """Where a word is spelt, given a score for each item of `words`."""
        items, spots = self.words, []
        for label in self.labels(word):
            text = self.vocabulary[label]
            for item in np.flatnonzero(items.labels == label).tolist():
                times_ms = int(items.starts_ms[item]), int(items.ends_ms[item])
                spots.append(Spot(*times_ms, float(scores[item]), word.spellings[key(text)], (text,)))
        return added(spots)

    @cached_property
    def path_phones(self) -> Items:
        """The pronunciation of the best path. A word's phones share its time and its posterior evenly."""
        words = self._path_words
        n_phones = self.packed.records["n_phones"][: len(words)].astype(np.int64)
        word = np.arange(len(words)).repeat(n_phones)
        steps, parts = np.arange(len(word)) - (n_phones.cumsum() - n_phones)[word], n_phones[word]
        starts_ms, durations_ms = words.starts_ms[word], (words.ends_ms - words.starts_ms)[word]
        return _one_path(
            np.frombuffer(self.packed.phones, np.uint8, len(word)).astype(np.int64),
            starts_ms + durations_ms * steps // parts,
            starts_ms + durations_ms * (steps + 1) // parts,
            words.posteriors[word] ** (1 / parts),
        )

    def path_places(self, spot: Spot) -> tuple[int, int] | None:
        """Which words of the best path a spot spells, if it has them. Merging may have moved their times."""
        path, texts, n_words = self._path_words, self.packed.texts, len(spot.words)
        runs = [
            (abs(path.starts_ms[at] - spot.start_ms), at)
            for at in np.flatnonzero(abs(path.starts_ms - spot.start_ms) <= MOST_MOVED_MS).tolist()
            if 0 < n_words <= len(path) - at and tuple(map(plain, texts[at : at + n_words])) == spot.words
        ]
        return (min(runs)[1], min(runs)[1] + n_words) if runs else None

    def owns(self, spot: Spot) -> bool:
        """Whether a spot starts in this passage, and so in no other."""
        start_s, end_s = self._own_span_s
        return start_s <= spot.start_ms / 1000 < end_s

    @cached_property
    def _own_span_s(self) -> tuple[float, float]:
        if self._postings:
            return self._postings.own_start_s, self._postings.own_end_s
        starts_ms = self._path_words.starts_ms
        own = np.flatnonzero(self.packed.records["flags"][: len(starts_ms)] & _MARGIN == 0)
        if not len(own):
            return inf, inf
        tail_ms = starts_ms[own[-1] + 1] if own[-1] + 1 < len(starts_ms) else inf
        return starts_ms[own].min() / 1000, max(tail_ms, starts_ms[own].max() + 1) / 1000

    @cached_property
    def _path_words(self) -> Items:
        records = self.packed.records[self.packed.records["flags"] & _OFF_PATH == 0]
        starts_ms, ends_ms = (
            records[edge].astype(np.int64) * self.packed.tick_ms + self.packed.first_ms
            for edge in ("start", "end")
        )
        return _one_path(
            np.arange(1, len(records) + 1), starts_ms, ends_ms, records["posterior"] / POSTERIOR_SCALE
        )


def _one_path(
    labels: Integers, starts_ms: Integers, ends_ms: Integers, posteriors: NDArray[np.float64]
) -> Items:
    nodes = np.arange(len(labels) + 1)
    return Items(labels, starts_ms, ends_ms, posteriors, nodes[:-1], nodes[1:], np.zeros_like(labels))
