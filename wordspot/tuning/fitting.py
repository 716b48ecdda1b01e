"""From samples to a model, and from a model back to the samples' probabilities."""

from collections.abc import Collection, Sequence

import numpy as np

from wordspot.query.match import at_least_likely
from wordspot.query.methods.align.costs import Confusions
from wordspot.query.methods.align.evidence import Column, Evidence
from wordspot.query.methods.align.model import Model
from wordspot.query.methods.align.network import Network
from wordspot.query.methods.align.weighing import in_company, sound_probabilities
from wordspot.query.methods.align.written import plainly_written
from wordspot.tuning.samples import Sample
from wordspot.tuning.training import trained, untrained

SPELT_UNITS, SOUND_UNITS = 3, 8  # hidden ones
PULL = 0.6  # on each weight, in candidates' worth of loss
PULL_TO_START = 20.0  # when tuning, towards the shipped weights


def fit(
    samples: Sequence[Sample],
    recordings: Collection[str],
    confusions: dict[str, Confusions],
    start: Model | None = None,
) -> Model:
    """Fit on the candidates in some recordings. With `start`, move from its weights only as far as they demand."""
    starts = (start.spelt, start.alone, start.together) if start else (None, None, None)
    spelt = _fit(samples, [it.trusted.evidence for it in samples], True, recordings, starts[0], SPELT_UNITS)
    alone = _fit(samples, [it.sounds.evidence for it in samples], False, recordings, starts[1])
    company = [_in_company(sample, spelt, alone) for sample in samples]
    together = _fit(samples, company, False, recordings, starts[2], SOUND_UNITS)
    return Model(confusions, spelt, alone, together)


def predict(model: Model, sample: Sample) -> Column:
    """The probability of each of a sample's places."""
    spelt = [it.probability for it in sample.trusted.rated(model.spelt)]
    plain = plainly_written(sample.trusted.evidence).tolist() if spelt else []
    spelt = [at_least_likely(it) if is_plain else it for it, is_plain in zip(spelt, plain, strict=True)]
    if not sample.sounds.candidates:
        return np.array(spelt)
    return np.concatenate(
        [spelt, sound_probabilities(model, _in_company(sample, model.spelt, model.alone), sample.hours)]
    )


def held_out(samples: Sequence[Sample], folds: Sequence[tuple[Collection[str], Model]]) -> list[Column]:
    """Each place's probability by the model that goes with its recording, and was not fitted on it."""
    rated = [np.zeros(len(sample.places)) for sample in samples]
    for recordings, model in folds:
        for sample, probabilities in zip(samples, rated, strict=True):
            np.copyto(probabilities, predict(model, sample), where=sample.among(recordings))
    return rated


def _in_company(sample: Sample, spelt: Network, alone: Network) -> Evidence:
    own = sample.sounds.rated(alone)
    return in_company(sample.sounds, own, sample.trusted.rated(spelt) + own, sample.hours) if own else {}


def _fit(
    samples: Sequence[Sample],
    evidence: Sequence[Evidence],
    trusted: bool,
    recordings: Collection[str],
    start: Network | None,
    n_hidden: int = 0,
) -> Network:
    chosen, right, weights = [], [], []
    for sample, columns in zip(samples, evidence, strict=True):
        if columns:
            n_trusted = len(sample.trusted.candidates)
            part = slice(n_trusted) if trusted else slice(n_trusted, None)
            rows = sample.among(recordings)[part]
            chosen.append({name: column[rows] for name, column in columns.items()})
            right.append(sample.right[part][rows])
            # A term said a hundred times is not a hundred independent lessons.
            weights.append(np.full(rows.sum(), max(1, len(sample.occurrences)) ** -0.5))
    if start and not sum(map(len, right)):
        return start
    table = {name: np.concatenate([columns[name] for columns in chosen]) for name in chosen[0]}
    truth, weight = np.concatenate(right), np.concatenate(weights)
    pull = (PULL_TO_START if start else PULL) / weight.sum()
    return trained(
        start or untrained(table, truth, n_hidden), table, truth, weight, pull, stay_near=bool(start)
    )
