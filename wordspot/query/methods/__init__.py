"""The matching methods, by name. Each is imported when first used."""

from dataclasses import dataclass
from importlib import import_module

from wordspot.query.match import Batches
from wordspot.query.methods.contract import Scope, Search
from wordspot.query.terms.term import Term
from wordspot.speech import hearing
from wordspot.speech.errors import QueryError


@dataclass(frozen=True, slots=True)
class Method:
    """A way to find one term, and what the rest of a search must know about it."""

    module: str  # under this package; it has a function `search`
    calibrated: bool = False  # its scores are the probability that the term was said
    needs_postings: bool = True

    def search(self, term: Term, scope: Scope) -> Batches:
        """The term's matches."""
        search: Search = import_module(f"{__name__}.{self.module}").search
        if self.calibrated and scope.by_sound and scope.only is None and scope.store.setting(hearing.SETTING):
            from wordspot.query.methods.listened.search import listened

            return listened(term, scope, search(term, scope))
        return search(term, scope)


_METHODS = {
    "align": Method("align.search", calibrated=True, needs_postings=False),
    "trigram": Method("published.trigram"),
    "posterior": Method("published.posterior"),
    "tmi": Method("published.tmi"),
    "confusion": Method("published.confusion"),
}
DEFAULT_METHOD = "align"
METHODS = tuple(_METHODS)


def method_named(name: str) -> Method:
    """The method of that name, or a refusal that lists them."""
    if name not in _METHODS:
        raise QueryError(f'There is no method "{name}". Choose one of {", ".join(METHODS)}.')
    return _METHODS[name]
