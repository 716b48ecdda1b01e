"""What it costs to have said one phone and heard another.

A cost is a log-likelihood ratio with its sign turned: `−log P(heard | said) / P(heard)`. A phone heard right
has a negative cost, the more so the rarer it is, and an alignment's total says how unlikely it is by chance.
The probabilities start from articulatory distances, which serve any language. Counted confusions refine them.
"""

from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wordspot.language.distances import distances
from wordspot.language.phones import CODES, PHONES
from wordspot.query.methods.align.passage_arrays import BREAK, CODES_A_SOURCE, SOURCES

UNIT = 32  # costs are whole numbers of 1/32 nat
NEVER = 100 * UNIT
NOTHING = "-"  # in counts: said for an insertion, heard for a deletion

# Before any counting: how often a phone of a misheard word is kept, dropped, or followed by an extra one.
PRIOR_KEPT = {"sure word": 0.64, "unsure word": 0.58, "other guess": 0.6, "phone lattice": 0.5}
PRIOR_DROPPED = 0.1
PRIOR_EXTRA = 0.05
SHARPNESS = 3.5  # a substitution's probability falls by this many nats a unit of distance
PRIOR_WEIGHT = 60.0  # the prior counts as this many observations of each phone
USUAL_FREQUENCY = 1 / 30  # of a phone, where none were counted
EDGE = 1.5  # nats, for starting or ending inside a word
SHORTEST_PAUSE_MS = 200
UNHEARD_NAT_MS = 400  # a phone said in a pause of this length costs one nat, and less in a longer one


@dataclass(slots=True)
class Confusions:
    """What was counted for one language."""

    pairs: dict[str, Counter[str]] = field(
        default_factory=lambda: defaultdict(Counter)
    )  # source → "said heard"
    phones: Counter[str] = field(default_factory=Counter)  # in all speech

    def add(self, other: "Confusions") -> None:
        """Add another's counts to these."""
        self.phones.update(other.phones)
        for source, pairs in other.pairs.items():
            self.pairs[source].update(pairs)

    def as_json(self) -> dict[str, Any]:
        """The counts, in a fixed order."""
        pairs = {source: dict(sorted(counts.items())) for source, counts in sorted(self.pairs.items())}
        return {"phones": dict(sorted(self.phones.items())), "pairs": pairs}

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> "Confusions":
        """The inverse of `as_json`."""
        pairs = {source: Counter(counts) for source, counts in data["pairs"].items()}
        return cls(defaultdict(Counter, pairs), Counter(data["phones"]))


@dataclass(frozen=True, slots=True, eq=False)
class Costs:
    """Tables by the code of the phone said, and by the symbol heard."""

    change: NDArray[np.int32]  # (phones, 256)
    extra: NDArray[np.int32]  # (256,)
    drop: NDArray[np.int32]  # (phones,)
    chances: NDArray[np.float64]  # (phones, phones): of each phone being heard in a word, or none (0)
    background: NDArray[np.float64]  # (phones,): how often each is heard at all
    edge: int = round(EDGE * UNIT)

    def perfect(self, said: bytes) -> int:
        """The cost of hearing every phone right, and being sure of it."""
        codes = np.frombuffer(said, np.uint8)
        return int(self.change[codes, codes].sum())


def unheard_costs(pauses_ms: NDArray[np.int32]) -> NDArray[np.int32]:
    """The cost of a phone said in each pause. Some recognisers write nothing for a word that they lack."""
    return (UNIT * UNHEARD_NAT_MS // np.minimum(pauses_ms, 1000)).astype(np.int32)


def costs_from(counted: Confusions) -> Costs:
    """The tables for one language, of which nothing need have been counted."""
    n = len(PHONES)
    background = np.full(n, USUAL_FREQUENCY)
    if counted.phones:
        background = (
            np.array([counted.phones[phone] / counted.phones.total() for phone in PHONES]) * 0.9
            + 0.1 * USUAL_FREQUENCY
        )
    tables = [_table(counted.pairs.get(source, {})) for source in SOURCES]
    change, extra = np.full((n, 256), NEVER, np.int32), np.full(256, NEVER, np.int32)
    for place, (source, table) in enumerate(zip(SOURCES, tables, strict=True)):
        prior = _prior(PRIOR_KEPT[source], background)
        others = sum(tables[:-1]) - table if place < len(SOURCES) - 1 else np.zeros_like(table)
        chances = _smoothed(table, _smoothed(others, prior))
        n_said = table[1:].sum()
        extras = (table[0] + 30 * PRIOR_WEIGHT * PRIOR_EXTRA * background) / (n_said + 30 * PRIOR_WEIGHT)
        symbols = slice(place * CODES_A_SOURCE + 1, place * CODES_A_SOURCE + n)
        change[:, symbols] = _whole(np.log(background / chances))[:, 1:]
        extra[symbols] = _whole(np.log(background / extras))[1:]
    in_words = _smoothed(sum(tables[1:-1], tables[0]), _prior(PRIOR_KEPT[SOURCES[1]], background))
    extra[BREAK] = NEVER
    return Costs(change, np.maximum(extra, UNIT // 2), _whole(-np.log(in_words[:, 0])), in_words, background)


def _table(counts: Mapping[str, int]) -> NDArray[np.float64]:
    table = np.zeros((len(PHONES), len(PHONES)))
    for pair, count in counts.items():
        said, heard = pair.split()
        table[CODES.get(said, 0), CODES.get(heard, 0)] = count
    return table


def _prior(kept: float, background: NDArray[np.float64]) -> NDArray[np.float64]:
    """(said, heard): the chance of each outcome, with that of being dropped in column 0."""
    chances = np.exp(-SHARPNESS * distances()) * np.sqrt(background)
    np.fill_diagonal(chances, 0)
    chances[:, 0] = 0
    chances *= (1 - kept - PRIOR_DROPPED) / chances.sum(axis=1, keepdims=True)
    np.fill_diagonal(chances, kept)
    chances[:, 0] = PRIOR_DROPPED
    return chances


def _smoothed(table: NDArray[np.float64], prior: NDArray[np.float64]) -> NDArray[np.float64]:
    totals: NDArray[np.float64] = table.sum(axis=1, keepdims=True)
    return (table + PRIOR_WEIGHT * prior) / (totals + PRIOR_WEIGHT)


def _whole(nats: NDArray[np.float64]) -> NDArray[np.int32]:
    return np.rint(nats * UNIT).astype(np.int32)
