"""What a matching method is given, and what it gives back."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from wordspot.query.match import Batches
from wordspot.query.methods.prefetch import Prefetcher
from wordspot.query.terms.term import Term
from wordspot.speech.passage import Passage
from wordspot.store.interface import Filter, Store, Totals


@dataclass(frozen=True, slots=True)
class Scope:
    """Where and how hard to search."""

    store: Store
    fetcher: Prefetcher  # of that store
    totals: Totals  # as the search began
    within: Filter = field(default_factory=Filter)  # a store filters passages; the engine then filters hits
    by_spelling: bool = True  # False for --phonetic
    by_sound: bool = True  # False for --exact
    deep: bool = False  # read a longer shortlist
    explain: bool = False
    brief: bool = False  # read less at first, since few matches will be wanted
    only: Sequence[Passage] | None = None  # look for spellings in these passages, and ask the store for none
    notes: list[str] = field(default_factory=list)  # append whatever the user should be told


# A method yields batches of matches, each bounded in size, until every match by spelling is
# out. No place comes twice: a match belongs to the passage in which it starts.
Search = Callable[[Term, Scope], Batches]
