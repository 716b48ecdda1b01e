"""Running a query: its pages, its counts, and what the user is told."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import chain, islice

from wordspot.query.joining.fields import is_field
from wordspot.query.joining.finder import PhraseFinder
from wordspot.query.joining.operators import narrowing
from wordspot.query.match import best_first
from wordspot.query.results.hits import hits_of
from wordspot.query.results.ordering import Answer, in_order
from wordspot.query.results.ranking import rank_query
from wordspot.query.snippets import keys_of
from wordspot.query.syntax.parser import MAX_QUERY_WORDS, parse
from wordspot.query.syntax.tree import AllOf, AnyOf, Narrowed, Node, Phrase, sought
from wordspot.query.terms.suggesting import suggestion
from wordspot.speech.hit import WEAK_BELOW, Counts, Hit, RankedRecording, Ranking, Results
from wordspot.store.interface import Filter

PATIENT_FROM = 100_000  # hits; a page that reaches so far is as good as a request for them all
HEARD_FOR_A_SUGGESTION = 5  # the best matches, in whose words the one that was meant is sought


def page(finder: PhraseFinder, query: str, limit: int, offset: int) -> Results:
    """One page of a query's hits."""
    node = _parsed(finder, query)
    answer = Answer(finder, node)
    matches = list(islice(answer.matches(patient=offset + limit > PATIENT_FROM), offset + limit + 1))
    hits = tuple(hits_of(finder.store, matches[offset : offset + limit], finder.options.context))
    if not matches:
        _say_why_nothing(finder, node)
    elif not offset and not answer.counts.total:
        finder.remarks.note("No likely match. These are weak ones, more often wrong than right.")
    counts = answer.counts
    if len(seen := [it.passage.recording for it in matches if it.probability >= WEAK_BELOW]) > counts.total:
        reached_the_end = len(seen) <= offset + limit and not finder.remarks.incomplete
        counts = Counts(len(seen), max(counts.total_recordings, len(set(seen))), reached_the_end)
    meant = _suggestion(finder, query, node, answer)
    return Results(query, hits, len(matches) > offset + limit, tuple(finder.remarks.notes), *counts, meant)


def every_hit(finder: PhraseFinder, query: str) -> Iterator[Hit]:
    """All of a query's hits, in the order of its pages."""
    matches = Answer(finder, _parsed(finder, query)).matches(patient=True)
    return hits_of(finder.store, matches, finder.options.context)


def term_hits(finder: PhraseFinder, term: str) -> list[Hit]:
    """The hits of a text as one phrase, best first, down to the very weak. Their snippets have no `words`."""
    phrase = Phrase.of(term).part(0, MAX_QUERY_WORDS)
    matches = best_first(chain.from_iterable(finder.find(phrase))) if phrase.words else []
    wanted = [it for it in matches if finder.options.weak or it.probability >= WEAK_BELOW]
    return [replace(hit, words=()) for hit in hits_of(finder.store, wanted, finder.options.context)]


def ranked_recordings(finder: PhraseFinder, query: str, limit: int, offset: int) -> Ranking:
    """One page of the recordings that are about a query, with the counts of its hits."""
    node = _parsed(finder, query)
    ranked = rank_query(finder, node)
    ordered = sorted(ranked.values(), key=lambda it: (-it.score, it.recording.id))
    if finder.options.sort != "probability":
        ordered = [ranked[it.id] for it in in_order((it.recording for it in ordered), finder.options.sort)]
    if not ordered:
        _say_why_nothing(finder, node)
    hits = partial(hits_of, finder.store, context=finder.options.context)
    listed = [
        RankedRecording(it.recording, round(it.score, 4), tuple(hits(it.matches)), it.in_metadata)
        for it in ordered[offset : offset + limit]
    ]
    answer = Answer(finder, node)
    meant = None if any(it.in_metadata for it in ordered) else _suggestion(finder, query, node, answer)
    return Ranking(
        listed, query, len(ordered) > offset + limit, tuple(finder.remarks.notes), answer.counts, meant
    )


def _parsed(finder: PhraseFinder, query: str) -> Node:
    return parse(query, partial(is_field, finder.store))


def _suggestion(finder: PhraseFinder, query: str, node: Node, answer: Answer) -> str | None:
    best = [it for it in answer.best[:HEARD_FOR_A_SUGGESTION] if it.probability >= WEAK_BELOW]
    heard = {key for match in best for key in keys_of(match)} if best and not _has_parts(node) else None
    return suggestion(finder.store, query, sought(node), heard)


def _has_parts(node: Node) -> bool:
    """Then the hits of one say nothing of a slip in another."""
    return _has_parts(node.part) if isinstance(node, Narrowed) else isinstance(node, AnyOf | AllOf)


def _say_why_nothing(finder: PhraseFinder, node: Node) -> None:
    """A mistyped filter must not pass for a word that was never said."""
    finder = narrowing(finder, node)[0] if isinstance(node, Narrowed) else finder
    if not finder.totals.n_recordings:
        finder.remarks.note("The index holds no recordings yet.")
    elif finder.filter != Filter() and next(finder.recordings(), None) is None:
        finder.remarks.note("No recording passes the filters.")
