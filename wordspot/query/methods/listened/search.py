"""Rating the default method's matches by sound again, by what was heard, and adding those that it lacks.

A match by spelling keeps its probability, and so does every match in a recording that was not listened to.
"""

import json
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from math import log, sqrt
from pathlib import Path
from typing import Any

from wordspot.query.match import Batches, Match, best_first
from wordspot.query.methods.align.network import Network, probabilities
from wordspot.query.methods.align.search import LEAST_KEPT
from wordspot.query.methods.align.weighing import DILUTION
from wordspot.query.methods.contract import Scope
from wordspot.query.methods.listened.spots import Spot, Spotter, evidence, is_checked, spellings
from wordspot.query.methods.requests import rarity_weights
from wordspot.query.terms.term import Term
from wordspot.speech.hearing import letter_grams
from wordspot.store.interface import Filter, Numbered, Request, Shortlist

FITTED = Path(__file__).with_name("fitted.json")
FITTED_HOURS = 1.0  # in a larger archive, chance has more tries
GROWTH = 0.33  # a shortlist has this many passages for each in the root of the index's number
SHORTLIST = 5, 200  # the fewest and the most
DEEPER = 10  # times as many, in a deep search

Networks = dict[bool, Network]  # by whether the transcript has words at the place


def listened(term: Term, scope: Scope, batches: Batches) -> Batches:
    """The default method's batches, of which the first has all its matches by sound."""
    matches = next(batches, [])
    spots = spots_of(term, scope, matches)
    again = {id(match) for it in spots for match in it.replaces}
    hours = scope.totals.seconds.get(term.language, 0.0) / 3600
    new = (it for it in rated(spots, _fitted(), hours, scope.explain) if it.probability >= LEAST_KEPT)
    yield [*(it for it in matches if id(it) not in again), *new]
    yield from batches


def spots_of(term: Term, scope: Scope, matches: Sequence[Match]) -> list[Spot]:
    """What was heard at the matches by sound, and at other places that may be the term."""
    if not (readings := spellings(term)):
        return []
    checked = Numbered(sorted({it.passage.place for it in matches if is_checked(it)}), postings=True)
    requests: list[Request] = [checked]
    depth = DEEPER if scope.deep else 1
    if weights := rarity_weights(scope.store, set[int]().union(*map(letter_grams, readings))):
        limit = depth * min(max(SHORTLIST[0], round(GROWTH * sqrt(scope.totals.n_passages))), SHORTLIST[1])
        filters = dict.fromkeys([scope.within, Filter(language=scope.within.language)])
        requests += [Shortlist(weights, limit, within, postings=True) for within in filters]
    found = scope.store.find(requests)
    spotter = Spotter(term, readings, {it.place: it for batch in found[:2] for it in batch}.values())
    # Rivals are drawn from the whole index, so that a filter does not change a probability.
    everywhere = found[-1] if weights else []
    among = Spotter(term, readings, everywhere) if len(found) > 2 else spotter
    return spotter.spots(best_first(matches), among.cheapest_rates({it.place for it in everywhere}))


def rated(spots: Sequence[Spot], networks: Networks, hours: float, explain: bool = False) -> Iterator[Match]:
    """A match for each spot."""
    for is_transcribed, network in networks.items():
        if some := [it for it in spots if it.is_transcribed == is_transcribed]:
            z = network.standardised(evidence(some))
            size = -DILUTION * log(max(1.0, hours / FITTED_HOURS))
            parts = network.parts(z) if explain else {}
            for row, probability in enumerate(probabilities(network.log_odds(z) + size).tolist()):
                spot = some[row]
                match = replace(spot.match, probability=probability)
                if not is_transcribed:
                    match.heard = spot.text or spot.letters
                if explain:
                    own = {subject: float(part[row]) for subject, part in parts.items()}
                    match.explanation = _explanation(spot, own | {"archive_size": size})
                yield match


def _explanation(spot: Spot, parts: dict[str, float]) -> dict[str, Any]:
    """The default method's, whose log odds are now but one part of the whole."""
    explained = dict(spot.match.explanation or {})
    if "log_odds" in explained:
        explained["transcript_log_odds"] = explained.pop("log_odds")
    heard = {"sought": spot.letters, "heard": spot.text, "loss": round(spot.loss, 1)}
    return explained | {
        "listening": heard | {"edge_loss": spot.edge_loss},
        "log_odds": {subject: round(part, 2) for subject, part in parts.items() if abs(part) >= 0.005},
    }


@cache
def _fitted() -> Networks:
    fitted = json.loads(FITTED.read_text("utf-8"))
    return {True: Network.from_json(fitted["transcribed"]), False: Network.from_json(fitted["alone"])}
