"""Fitting a network's weights by gradient descent on the log loss."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from wordspot.query.methods.align.evidence import Column, Evidence
from wordspot.query.methods.align.network import Network, probabilities

STEPS = 3000
BATCH = 512
RATE = 0.01
HIDDEN_PULL = 10  # hidden weights are held this much more firmly than direct ones


def untrained(evidence: Evidence, right: NDArray[np.bool_], n_hidden: int) -> Network:
    """A network scaled to some evidence, which gives every candidate the same odds."""
    table, random = np.array(list(evidence.values())).T, np.random.default_rng(0)
    return Network(
        tuple(evidence),
        table.mean(axis=0),
        np.maximum(table.std(axis=0), 0.05),
        np.zeros(len(evidence)),
        random.normal(0, 0.15, (len(evidence), n_hidden)),
        np.zeros(n_hidden),
        random.normal(0, 0.1, n_hidden),
        float(np.log((right.sum() + 1) / ((~right).sum() + 1))),
    )


def trained(
    start: Network,
    evidence: Evidence,
    right: NDArray[np.bool_],
    weights: Column,
    pull: float,
    stay_near: bool,
) -> Network:
    """Adam, seeded. The weights are pulled towards nought, or with `stay_near` towards those of `start`."""
    z, weights, random = start.standardised(evidence), weights / weights.mean(), np.random.default_rng(0)
    values = [start.direct, start.hidden, start.hidden_bias, start.output, np.array([start.bias])]
    anchors = [value * stay_near for value in values]
    pulls = [pull, pull * HIDDEN_PULL, pull * stay_near, pull * HIDDEN_PULL, pull * stay_near]
    means, squares = [np.zeros_like(it) for it in values], [np.zeros_like(it) for it in values]
    for step in range(STEPS):
        rows = random.integers(0, len(z), BATCH)
        direct, hidden, hidden_bias, output, bias = values
        batch = z[rows]
        units = np.tanh(batch @ hidden + hidden_bias)
        errors = (probabilities(bias + batch @ direct + units @ output) - right[rows]) * weights[rows] / BATCH
        inner = np.outer(errors, output) * (1 - units**2)
        slopes = (
            batch.T @ errors,
            batch.T @ inner,
            inner.sum(axis=0),
            units.T @ errors,
            errors.sum(keepdims=True),
        )
        for at, slope in enumerate(slopes):
            slope = slope + pulls[at] * (values[at] - anchors[at])
            means[at] = 0.9 * means[at] + 0.1 * slope
            squares[at] = 0.99 * squares[at] + 0.01 * slope**2
            values[at] = values[at] - RATE * (1 - step / STEPS) * means[at] / (np.sqrt(squares[at]) + 1e-8)
    direct, hidden, hidden_bias, output, bias = values
    return replace(
        start, direct=direct, hidden=hidden, hidden_bias=hidden_bias, output=output, bias=float(bias[0])
    )
