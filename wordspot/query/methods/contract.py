"""What a matching method is given, and what it gives back."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from wordspot.query.match import Batches
from wordspot.query.methods.prefetch import Prefetcher
from wordspot.query.terms.term import Term
from wordspot.speech.passage import Passage
from wordspot.store.interface import Filter, Store, Totals


@dataclass(slots=True)
class Remarks:
    """What the user should be told of one search."""

    notes: list[str] = field(default_factory=list)
    incomplete: bool = False  # a limit or a shortlist may have left out likely hits

    def note(self, text: str, incomplete: bool = False) -> None:
        """Say something, once."""
        self.incomplete |= incomplete
        if text not in self.notes:
            self.notes.append(text)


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
    remarks: Remarks = field(default_factory=Remarks)


# A method yields batches of matches, each bounded in size, until every match by spelling is
# out. No place comes twice: a match belongs to the passage in which it starts.
Search = Callable[[Term, Scope], Batches]
