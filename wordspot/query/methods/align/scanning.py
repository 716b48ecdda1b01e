"""A term as the kernel takes it, to align it with a great many phones at once.

The alignment is `aligner`'s, made coarse so that a cost fits a byte and is looked up in one step: rare phones
count as their nearest common one, every word as unsure, and the term's pronunciations as one with alternatives.
"""

from collections.abc import Sequence
from functools import cache, lru_cache

import numpy as np
from numpy.typing import NDArray
from rapidfuzz.distance.Levenshtein import editops

from wordspot.kernel import MOST_ROWS, ROW, SOUNDS, WORST, Bytes
from wordspot.language.distances import distances
from wordspot.language.phones import CODES, PHONES
from wordspot.query.methods.align.aligner import MOST_PHONES
from wordspot.query.methods.align.candidates import OTHER_PRONUNCIATION
from wordspot.query.methods.align.costs import NEVER, UNIT, Costs, unheard_costs
from wordspot.query.methods.align.passage_arrays import CODES_A_SOURCE, UNSURE
from wordspot.store.phones import GAP_SHIFT, Gap

# Sound 0 stands before a run of words. Each of these is one of the other `SOUNDS`.
COMMON_PHONES = "i ɪ ɛ æ ɑ ɔ u ə ɚ eɪ aɪ oʊ p b t d k ɡ dʒ f v s z ʃ h m n l ɹ j w"
EDGE = 2.5  # nats, for starting or ending inside a word; more than `aligner`'s, as the rating adds to that
USUAL_PAUSES_MS = {Gap.SHORT_PAUSE: 300, Gap.LONG_PAUSE: 700}

Nats = NDArray[np.float64]


class Probe:
    """A term's losses: how far each way of hearing it falls short of the best, in steps that fit a byte.

    A loss of `WORST` is no better than chance.
    """

    def __init__(self, pronunciations: Sequence[bytes], costs: Costs, in_part: bool = False) -> None:
        """With `in_part`, any of its phones may be left to a pause for nothing."""
        changes, drops = _merged([sound[:MOST_PHONES] for sound in pronunciations], costs)
        best = np.maximum(-changes.min(axis=1, keepdims=True), 0)
        self.perfect = max(float(best.sum()), 1.0)  # the gain of the best hearing, in nats
        self.step = self.perfect / WORST
        gaps = np.full(ROW["gap"].shape, np.inf)
        in_pause = unheard_costs(np.array(list(USUAL_PAUSES_MS.values()))) / UNIT
        gaps[list(USUAL_PAUSES_MS)] = 0 if in_part else in_pause
        self.rows = np.zeros(1 + len(drops), ROW)
        self.rows["heard"][0] = self._steps(_by_sound(costs)[1])
        self.rows["gap"][0, Gap.NONE] = self._steps(np.array(EDGE))
        self.rows["heard"][1:] = self._steps(changes + best)
        self.rows["gap"][1:] = self._steps(np.minimum(drops[:, None], gaps) + best)

    def _steps(self, nats: Nats) -> Bytes:
        return np.rint(nats / self.step).clip(0, WORST).astype(np.uint8)


@cache
def sound_table() -> Bytes:
    """The kernel's symbol for each of a store's."""
    gaps, codes = np.divmod(np.arange(256), 1 << GAP_SHIFT)
    table: Bytes = (gaps * SOUNDS + _sounds().take(codes, mode="clip")).astype(np.uint8)
    return table


@cache
def _sounds() -> NDArray[np.intp]:
    """By phone code."""
    kept = [0, *(CODES[phone] for phone in COMMON_PHONES.split())]
    nearest: NDArray[np.intp] = distances()[:, kept].argmin(axis=1)
    return nearest


@lru_cache(maxsize=16)
def _by_sound(costs: Costs) -> tuple[Nats, Nats]:
    """The costs of hearing each sound: (phones, sounds) for a phone said, and (sounds,) for none."""
    symbols = UNSURE * CODES_A_SOURCE + np.arange(len(PHONES))
    shares = (_sounds()[:, None] == np.arange(SOUNDS)) * costs.background[:, None]
    odds = np.exp(-np.vstack([costs.change[:, symbols], costs.extra[symbols]]) / UNIT)
    nats = np.minimum(-np.log(odds @ (shares / shares.sum(axis=0))), NEVER / UNIT)
    return nats[:-1], nats[-1]


def _merged(pronunciations: Sequence[bytes], costs: Costs) -> tuple[Nats, Nats]:
    """The costs of hearing each sound for each phone of the first, or none, given what the others have there."""
    first, heard = pronunciations[0], _by_sound(costs)[0]
    changes, drops = heard[list(first)], costs.drop[list(first)] / UNIT
    added = set()
    for other in pronunciations[1:]:
        for edit in editops(first, other):
            if edit.tag == "insert":
                added.add((edit.src_pos, edit.dest_pos, other[edit.dest_pos]))
            elif edit.tag == "delete":
                drops[edit.src_pos] = min(drops[edit.src_pos], OTHER_PRONUNCIATION)
            else:
                instead = heard[other[edit.dest_pos]] + OTHER_PRONUNCIATION
                changes[edit.src_pos] = np.minimum(changes[edit.src_pos], instead)
    inserts = sorted(added)[: MOST_ROWS - 1 - len(first)]
    places, phones = [place for place, _, _ in inserts], [phone for _, _, phone in inserts]
    return np.insert(changes, places, heard[phones] + OTHER_PRONUNCIATION, 0), np.insert(drops, places, 0)
