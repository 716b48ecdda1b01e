"""What every recogniser is given, and what it gives back."""

from collections.abc import Iterable
from concurrent.futures import Future
from dataclasses import dataclass, field
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

SAMPLE_RATE = 16_000
Samples = NDArray[np.float32]  # from -1 to 1, at SAMPLE_RATE


@dataclass(frozen=True, slots=True)
class Piece:
    """Speech on one channel that is recognised in one go."""

    number: int  # from 0 within the recording, in order of start
    channel: str
    spans_s: tuple[tuple[float, float], ...]  # whatever lies between them is muted

    @property
    def start_s(self) -> float:
        return self.spans_s[0][0]

    @property
    def end_s(self) -> float:
        return self.spans_s[-1][1]


@dataclass(frozen=True, slots=True)
class Plan:
    """Which parts of a recording are to be recognised."""

    duration_s: float
    skipped_s: float  # in which no channel has speech
    mixes: dict[str, tuple[float, float]]  # each channel's weights for the left and the right
    pieces: tuple[Piece, ...]


@dataclass(frozen=True, slots=True)
class PieceOutput:
    """What a recogniser made of one piece."""

    files: dict[str, bytes] = field(default_factory=dict)  # by their paths within the output folder
    notes: list[Any] = field(default_factory=list)  # JSON values, kept for `Recogniser.closing_files`


class Recogniser(Protocol):
    """A loaded model and its workers."""

    n_workers: int
    longest_piece_s: float
    joins_spans: bool  # a short piece costs it as much as a long one

    def language(self, asked: str | None, openings: Iterable[Samples]) -> str:
        """The language asked for, if the model knows it; or else that of a recording's first pieces."""

    def start(self, name: str, piece: Piece, samples: Samples, language: str) -> "Future[PieceOutput]":
        """Hand a piece of the recording `name` to a worker."""

    def closing_files(self, notes: list[Any], language: str, duration_s: float) -> dict[str, bytes]:
        """The files that can be written only when the notes on all pieces are in."""

    def close(self) -> None:
        """Drop the work that is left."""
