"""Phrases over time-merged items: Zhou, Yu, Chelba and Seide (2006).

A phrase is a run of items whose boundaries meet, and its posterior is their product. Only words are indexed.
"""

from collections.abc import Iterator
from dataclasses import replace

from wordspot.query.match import Match
from wordspot.query.methods.contract import Scope
from wordspot.query.methods.published.passage_view import PassageView
from wordspot.query.methods.published.phrases import Graph, spelt_spots
from wordspot.query.methods.published.searching import Search
from wordspot.query.methods.published.spots import added
from wordspot.query.terms.term import Term
from wordspot.speech.errors import QueryError
from wordspot.speech.postings import ARC_TOLERANCE_MS

MERGES = ("node", "base", "arc", "timequant", "pspl")


def search(term: Term, scope: Scope) -> Iterator[list[Match]]:
    """Find a term by its spelling in the merged word lattices."""
    if not scope.by_spelling:
        raise QueryError("The tmi method indexes only words. To search by sound, use another method.")
    searching = Search("tmi", MERGES, scope)
    return searching.matches([], term, lambda heard: added(spelt_spots(term, heard, _graph(heard))))


def _graph(heard: PassageView) -> Graph:
    items = heard.words
    if heard.merge in (None, "pspl"):  # the boundaries are positions in a path
        return Graph(items, items.posteriors)
    by_time = replace(items, sources=items.starts_ms, targets=items.ends_ms)
    return Graph(by_time, items.posteriors, ARC_TOLERANCE_MS if heard.merge == "arc" else 0)
