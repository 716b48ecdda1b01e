"""What the published methods do alike: fetch the passages worth reading, and make matches of their spots."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass

from wordspot.query.match import Match, TakenSpans
from wordspot.query.methods.contract import Scope
from wordspot.query.methods.published.passage_view import PassageView
from wordspot.query.methods.published.spots import SAME_SPOT, Spot
from wordspot.query.methods.requests import rarity_weights, spelt_passages
from wordspot.query.terms.term import Term
from wordspot.speech.errors import QueryError
from wordspot.speech.passage import trigrams
from wordspot.store.interface import Shortlist

SHORTLIST_PASSAGES = 200
DEEP_SHORTLIST_PASSAGES = 1000


@dataclass(frozen=True, slots=True)
class Search:
    """One search by a published method."""

    method: str
    merges: Sequence[str] | None  # those that serve it, the one to recommend first; None for all
    scope: Scope

    def __post_init__(self) -> None:
        if self.merges is None:
            return
        held = self.scope.totals.merges
        others = sorted(held.difference(self.merges))
        if not others:
            return
        need = f"The {self.method} method needs lattices ingested with --merge {' or '.join(self.merges)}"
        if len(others) == len(held):
            remedy = f"Ingest them again with --merge {self.merges[0]}, or use another method."
            raise QueryError(f"{need}, and this index has only --merge {' and '.join(others)}. {remedy}")
        self.note(f"{need}. In recordings with --merge {' or '.join(others)} it read only the best path.")

    def note(self, text: str) -> None:
        """Tell the user something, once."""
        self.scope.remarks.note(text)

    def shortlist(self, pronunciations: Iterable[bytes], lattice_gram: int) -> list[PassageView]:
        """The passages that share the rarest trigrams with a term, in their words or their phone lattices."""
        wanted = {gram for phones in pronunciations for gram in trigrams(phones).tolist()}
        if not wanted:
            self.note(f"The {self.method} method needs three phones or more to find a word by its sound.")
        grams = [gram + offset for gram in wanted for offset in (0, lattice_gram)]
        weights = rarity_weights(self.scope.store, grams) if grams else {}
        if not weights:
            return []
        limit = DEEP_SHORTLIST_PASSAGES if self.scope.deep else SHORTLIST_PASSAGES
        (passages,) = self.scope.store.find([Shortlist(weights, limit, self.scope.within, postings=True)])
        self.scope.remarks.incomplete |= len(passages) == limit
        return [PassageView(passage, self.merges) for passage in passages]

    def matches(
        self,
        shortlist: Sequence[PassageView],
        spelt: Term | None,
        spots: Callable[[PassageView], Iterable[Spot]],
    ) -> Iterator[list[Match]]:
        """Batches of the matches in a shortlist, and in every passage that has the words of `spelt`."""
        listed = {heard.passage.place for heard in shortlist}
        waiting = list(shortlist)
        for passages in spelt_passages(spelt, self.scope, postings=True) if spelt else ():
            waiting += [
                PassageView(passage, self.merges) for passage in passages if passage.place not in listed
            ]
            yield self._best_first(waiting, spots)
            waiting = []
        if waiting:
            yield self._best_first(waiting, spots)

    def _best_first(
        self, batch: Iterable[PassageView], spots: Callable[[PassageView], Iterable[Spot]]
    ) -> list[Match]:
        """One match a place, even where the passage after a border has found the rest of it."""
        found = [(spot, heard) for heard in batch for spot in spots(heard) if heard.owns(spot)]
        found.sort(key=lambda pair: (pair[0].precedence(), pair[1].passage.place))
        taken = TakenSpans(SAME_SPOT)
        matches = [
            self._match(spot, heard)
            for spot, heard in found
            if taken.take((heard.passage.recording, heard.packed.channel), (spot.start_ms, spot.end_ms))
        ]
        return sorted(matches, key=lambda match: -match.probability)

    def _match(self, spot: Spot, heard: PassageView) -> Match:
        places = heard.path_places(spot) if spot.words else None
        explanation = {"method": self.method, "merge": heard.merge, "score": spot.score}
        return Match(
            heard.passage,
            heard.packed.channel,
            spot.start_ms / 1000,
            spot.end_ms / 1000,
            spot.score,
            spot.kind,
            heard=" ".join(spot.words) if spot.words and not places else None,
            explanation=explanation if self.scope.explain else None,
            words=places,
        )
