"""From columns of evidence to a probability: a logistic regression, with a few hidden units where they help."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wordspot.query.methods.align.evidence import Column, Evidence

Matrix = NDArray[np.float64]


@dataclass(frozen=True, slots=True, eq=False)
class Network:
    """`log odds = bias + z·direct + tanh(z·hidden + hidden_bias)·output`, where z is the evidence standardised."""

    names: tuple[str, ...]
    mean: Column  # (columns,)
    scale: Column
    direct: Column
    hidden: Matrix  # (columns, units); no units for a plain regression
    hidden_bias: Column  # (units,)
    output: Column
    bias: float

    def standardised(self, evidence: Evidence) -> Matrix:
        """(candidates, columns)"""
        return (np.array([evidence[name] for name in self.names]).T - self.mean) / self.scale

    def log_odds(self, z: Matrix) -> Column:
        """Of each row."""
        return self.bias + z @ self.direct + np.tanh(z @ self.hidden + self.hidden_bias) @ self.output

    def parts(self, z: Matrix) -> dict[str, Column]:
        """Each row's log odds as a sum: those of a usual candidate, and what each subject adds to them.

        The hidden units' slope is taken along the straight line from the usual candidate to this one.
        """
        inner = z @ self.hidden
        moved = np.tanh(inner + self.hidden_bias) - np.tanh(self.hidden_bias)
        slopes = self.direct + (self.output * moved / np.where(inner == 0, 1, inner)) @ self.hidden.T
        parts = {"start": self.log_odds(np.zeros_like(z))}
        for name, column in zip(self.names, (z * slopes).T, strict=True):
            subject = name.partition(".")[0]
            parts[subject] = parts.get(subject, 0.0) + column
        return parts

    def as_json(self) -> dict[str, Any]:
        """A row of numbers for each column: mean, scale, direct weight, then one weight for each hidden unit."""
        table = np.column_stack([self.mean, self.scale, self.direct, self.hidden]).round(4).tolist()
        return {
            "bias": round(self.bias, 4),
            "hidden_bias": self.hidden_bias.round(4).tolist(),
            "output": self.output.round(4).tolist(),
            "columns": dict(zip(self.names, table, strict=True)),
        }

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> "Network":
        """The inverse of `as_json`."""
        table = np.array(list(data["columns"].values()))
        biases = (np.array(data["hidden_bias"]), np.array(data["output"]))
        return cls(
            tuple(data["columns"]), table[:, 0], table[:, 1], table[:, 2], table[:, 3:], *biases, data["bias"]
        )


def probabilities(log_odds: Column) -> Column:
    """The logistic function, kept short of certainty."""
    odds_against: Column = np.exp(-np.clip(log_odds, -30, 7))
    return 1 / (1 + odds_against)
