"""The fitted numbers of the `align` method: those that wordspot ships, or an index's own."""

import json
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

from wordspot.query.methods.align.costs import Confusions, Costs, costs_from
from wordspot.query.methods.align.network import Network
from wordspot.store.interface import Store

MODEL_SETTING = "model"
SHIPPED = Path(__file__).with_name("fitted.json")


@dataclass(frozen=True, slots=True, eq=False)
class Model:
    """Phone confusions by language, and three steps from evidence to a probability."""

    confusions: dict[str, Confusions]
    spelt: Network  # was a word that is spelt as the term really said?
    alone: Network  # a match by sound, on its own evidence
    together: Network  # the same, given the term's other candidates as `spelt` and `alone` rate them
    _costs: dict[str, Costs] = field(default_factory=dict)

    def costs(self, language: str) -> Costs:
        """A language with no counted confusions gets its costs from articulation alone."""
        if language not in self._costs:
            self._costs[language] = costs_from(self.confusions.get(language, Confusions()))
        return self._costs[language]

    def as_json(self) -> dict[str, Any]:
        """As the shipped file and an index's setting hold it."""
        return {
            "spelt": self.spelt.as_json(),
            "alone": self.alone.as_json(),
            "together": self.together.as_json(),
            "confusions": {
                language: counts.as_json() for language, counts in sorted(self.confusions.items())
            },
        }

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> "Model":
        """The inverse of `as_json`."""
        confusions = {
            language: Confusions.from_json(counts) for language, counts in data["confusions"].items()
        }
        spelt, alone, together = (Network.from_json(data[name]) for name in ("spelt", "alone", "together"))
        return cls(confusions, spelt, alone, together)


_last_tuned: list[tuple[Any, Model]] = []


def model_of(store: Store) -> Model:
    """The index's own model, if it was tuned."""
    data = store.setting(MODEL_SETTING)
    if data is None:
        return shipped_model()
    for known, model in _last_tuned:
        if known is data or known == data:
            return model
    model = Model.from_json(data)
    _last_tuned[:] = [(data, model)]
    return model


@cache
def shipped_model() -> Model:
    """The model that `python -m benchmarks.accuracy --refit` wrote."""
    return Model.from_json(json.loads(SHIPPED.read_bytes()))
