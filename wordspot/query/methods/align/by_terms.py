"""The shortlist of an archive past `SCAN_HOURS`: the store sums the weights of trigrams and of near words."""

from collections.abc import Collection, Sequence
from math import log1p, prod

from wordspot.query.methods.align.costs import Costs
from wordspot.query.methods.align.near_words import near_words
from wordspot.query.methods.requests import WEIGHT_SCALE
from wordspot.query.terms.term import Term
from wordspot.speech.passage import Place, trigram
from wordspot.store.interface import Filter, Shortlist, Store

LONGER = 2  # than a shortlist by phones, since these weights say less
MOST_PASSAGES = 5000
MOST_SAID = 200  # trigrams of the pronunciations themselves
OTHER_PRONUNCIATION = 0.15  # the chance of any but the likeliest
MOST_SUM = 1 << 15  # of the words' weights


class TermRanking:
    """The weights of one term."""

    def __init__(self, term: Term, store: Store, language: str | None, costs: Costs) -> None:
        chances = _chances(term.pronunciations, costs)
        counts, n_passages = store.frequencies(chances), store.totals().n_passages
        # A trigram's log odds: its chance of being heard for the term, against that of being there anyway.
        self._grams = {
            gram: max(1, round(WEIGHT_SCALE * log1p(chance * n_passages / counts[gram])))
            for gram, chance in chances.items()
            if counts[gram]
        }
        gains = near_words(term, store, language, costs)
        scale = min(WEIGHT_SCALE, MOST_SUM / max(1.0, sum(gains.values())))
        self._words = {key: max(1, round(scale * gain)) for key, gain in gains.items()}

    def best(self, limit: int, within: Filter, seen: Collection[Place] = ()) -> Shortlist:
        """Asks for the best passages, with room for those that were seen."""
        n_seen = sum(recording in within.recordings for recording, _ in seen)
        return Shortlist(self._grams, min(LONGER * limit + n_seen, MOST_PASSAGES), within, words=self._words)


def _chances(sounds: Sequence[bytes], costs: Costs) -> dict[int, float]:
    """The chance of hearing each trigram that was said."""
    kept = costs.chances.diagonal().tolist()
    said: dict[int, float] = {}
    for rank, sound in enumerate(sounds):
        share = OTHER_PRONUNCIATION if rank else 1.0
        for at in range(len(sound) - 2):
            three = sound[at : at + 3]
            said.setdefault(trigram(*three), share * prod(kept[phone] for phone in three))
    return dict(sorted(said.items(), key=lambda pair: -pair[1])[:MOST_SAID])
