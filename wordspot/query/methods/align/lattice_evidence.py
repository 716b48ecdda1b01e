"""What the best path, the other guesses and the phone lattice each say about a candidate's moment."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from wordspot.query.methods.align import aligner
from wordspot.query.methods.align.candidates import Candidate, Sounding
from wordspot.query.methods.align.costs import UNIT
from wordspot.query.methods.align.evidence import Column, Evidence
from wordspot.query.methods.align.passage_arrays import PassageArrays, Places
from wordspot.speech.packing import POSTERIOR_SCALE, Role

NEAR_S = 0.15  # an alignment in another strand that ends this near is of the same speech
NO_GAIN = -10.0

_COLUMNS = ("has_guesses", "best_path_loss", "guesses_gain", "support", "has_phones", "phones_gain")


def lattice_evidence(arrays: PassageArrays, sounding: Sounding, candidates: Sequence[Candidate]) -> Evidence:
    """All noughts for a candidate whose passage has only a best path."""
    if not arrays.has_guesses:
        return {f"lattice.{name}": np.zeros(len(candidates)) for name in _COLUMNS}
    gains = np.array([it.gain for it in candidates])
    passages = np.array([it.passage for it in candidates])
    words = np.flatnonzero(np.isin(arrays.passage_of, passages) & (arrays.words["n_phones"] > 0))
    word_gains = _best_ending_in(words, arrays, sounding)
    when = arrays.passage_of[words] * 1e7 + arrays.seconds(
        "end", words
    )  # one axis, with the passages far apart
    own_when = passages * 1e7 + np.array([it.end_s for it in candidates])

    def near(
        layer: NDArray[np.bool_], values: Column, how: np.ufunc = np.maximum, empty: float = NO_GAIN
    ) -> Column:
        order = np.flatnonzero(layer)[np.argsort(when[layer], kind="stable")]
        bounds = np.searchsorted(when[order], own_when[:, None] + [-NEAR_S - 5e-4, NEAR_S + 5e-4])
        reduced = how.reduceat(np.append(values[order], empty), bounds.ravel())[::2]
        return np.where(bounds[:, 1] > bounds[:, 0], reduced, empty)

    guess, phone, echo = (arrays.has(role, words) for role in (Role.GUESS, Role.PHONE, Role.ECHO))
    has_guesses, has_phones = (
        np.isin(passages, arrays.passage_of[words[layer]]) for layer in (guess & ~phone, phone)
    )
    odds = (arrays.words["posterior"][words] / POSTERIOR_SCALE + 0.002) * np.exp(0.5 * word_gains)
    columns = (
        has_guesses * 1.0,
        has_guesses * np.clip(gains - near(~guess, word_gains), 0, 12),
        has_guesses * np.clip(near(guess & ~phone, word_gains) - gains, -8, 3),
        has_guesses * np.clip(np.log(near(~phone & ~echo, odds, np.add, 0.0) + 1e-9) - 0.5 * gains, -6, 1),
        has_phones * 1.0,
        has_phones * np.clip(near(phone, word_gains), NO_GAIN, 15),
    )
    return {
        f"lattice.{name}": np.asarray(column, np.float64)
        for name, column in zip(_COLUMNS, columns, strict=True)
    }


def _best_ending_in(words: Places, arrays: PassageArrays, sounding: Sounding) -> Column:
    """The gain of the best alignment that ends inside each word."""
    n_phones = arrays.words["n_phones"][words].astype(np.intp)
    offsets = np.cumsum(n_phones) - n_phones
    places = np.arange(n_phones.sum()) + np.repeat(arrays.phone_starts[words] - offsets, n_phones)
    cells = np.minimum.reduce([cells[places] for cells in sounding.cells])
    gains: Column = np.maximum(-aligner.cost(np.minimum.reduceat(cells, offsets)) / UNIT, NO_GAIN)
    return gains
