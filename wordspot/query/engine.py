"""Running a query: the order of its hits, pages, and what the user is told."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

from wordspot.query.joining.finder import PhraseFinder
from wordspot.query.joining.operators import query_batches
from wordspot.query.match import Match, best_first
from wordspot.query.results.hits import hits_of
from wordspot.query.results.ordering import budgeted, offered
from wordspot.query.results.ranking import Ranked, rank_recordings
from wordspot.query.syntax.parser import MAX_QUERY_WORDS, Phrase, joined, parse
from wordspot.speech.hit import Hit, RankedRecording, Results
from wordspot.store.interface import Filter

BATCHES_A_PAGE = 60  # a page gives up after so many batches, and one more for each hit before its end


def page(finder: PhraseFinder, query: str, limit: int, offset: int) -> Results:
    """One page of a query's hits."""
    batches = query_batches(finder, parse(query))
    within_budget = budgeted(batches, BATCHES_A_PAGE + offset + limit, finder.notes)
    matches = list(islice(offered(finder, within_budget), offset, offset + limit + 1))
    hits = tuple(hits_of(finder.store, matches[:limit]))
    if not hits and not offset:
        finder.notes += _why_nothing(finder)
    elif not offset and hits[0].weak:
        finder.notes.append("No likely match. These are weak ones, more often wrong than right.")
    return Results(query, hits, len(matches) > limit, tuple(dict.fromkeys(finder.notes)))


def every_hit(finder: PhraseFinder, query: str) -> Iterator[Hit]:
    """All of a query's hits, in the order of its pages."""
    return hits_of(finder.store, offered(finder, query_batches(finder, parse(query))))


def term_hits(finder: PhraseFinder, term: str) -> list[Hit]:
    """The hits of a text as one phrase, best first, down to the very weak. Their snippets have no `words`."""
    phrase = Phrase.of(term).part(0, MAX_QUERY_WORDS)
    matches = best_first(match for batch in finder.find(phrase) for match in batch) if phrase.words else []
    return [replace(hit, words=()) for hit in hits_of(finder.store, matches)]


def ranked_recordings(finder: PhraseFinder, query: str, limit: int, offset: int) -> list[RankedRecording]:
    """One page of the recordings that are about a query. Of OR's alternatives, the best counts."""
    best: dict[str, Ranked] = {}
    for groups in parse(query):
        for ranked in _ranked(finder, joined(tuple(phrase for group in groups for phrase in group))):
            if ranked.score >= best.get(ranked.recording.id, ranked).score:
                best[ranked.recording.id] = ranked
    ordered = sorted(best.values(), key=lambda it: (-it.score, it.recording.id))[offset : offset + limit]
    return [
        RankedRecording(
            it.recording,
            round(it.score, 4),
            tuple(hits_of(finder.store, it.matches)),
            it.in_metadata,
        )
        for it in ordered
    ]


def _ranked(finder: PhraseFinder, phrase: Phrase) -> list[Ranked]:
    exact = {phrase.words[place] for place in phrase.exact}

    def find(run: Sequence[str]) -> list[Match]:
        places = frozenset(place for place, word in enumerate(run) if word in exact)
        return finder.gather(finder.find(Phrase(tuple(run), places)))

    return rank_recordings(phrase.words, find, finder.store.recordings(within=finder.options.within))


def _why_nothing(finder: PhraseFinder) -> list[str]:
    """A mistyped filter must not pass for a word that was never said."""
    notes = []
    within = finder.options.within
    if not finder.store.totals().n_recordings:
        notes.append("The index holds no recordings yet.")
    elif within != Filter() and next(finder.store.recordings(within=within), None) is None:
        notes.append("No recording passes the filters.")
    return notes
