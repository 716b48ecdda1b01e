"""Running a query: the order of its hits, pages, and what the user is told."""

from bisect import bisect_left, insort
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice

from wordspot.query.joining.finder import Batches, PhraseFinder, best_first
from wordspot.query.joining.operators import query_batches
from wordspot.query.methods import DEFAULT_METHOD
from wordspot.query.results.ranking import Ranked, rank_recordings
from wordspot.query.snippets import make_hit
from wordspot.query.syntax.parser import MAX_QUERY_WORDS, Phrase, joined, parse
from wordspot.query.terms.term import Match
from wordspot.speech.hit import WEAK_BELOW, Hit, RankedRecording, Results
from wordspot.speech.spelling import plain_words
from wordspot.store.interface import Filter, Store

LEAST_SHOWN = 0.05  # a weaker match by sound is not offered
MOST_HELD = 200  # weak matches wait for the likely ones of later batches, until there are this many
BATCHES_A_PAGE = 60  # a page gives up after so many batches, and one more for each hit before its end
HITS_A_LOOKUP = 200


def page(finder: PhraseFinder, query: str, limit: int, offset: int) -> Results:
    """One page of a query's hits."""
    batches = query_batches(finder, parse(query))
    within_budget = _budgeted(batches, BATCHES_A_PAGE + offset + limit, finder.notes)
    matches = list(islice(_offered(finder, within_budget), offset, offset + limit + 1))
    hits = tuple(_hits(finder.store, matches[:limit]))
    if not hits and not offset:
        finder.notes += _why_nothing(finder)
    elif not offset and hits[0].weak:
        finder.notes.append("No likely match. These are weak ones, more often wrong than right.")
    return Results(query, hits, len(matches) > limit, tuple(dict.fromkeys(finder.notes)))


def every_hit(finder: PhraseFinder, query: str) -> Iterator[Hit]:
    """All of a query's hits, in the order of its pages."""
    return _hits(finder.store, _offered(finder, query_batches(finder, parse(query))))


def term_hits(finder: PhraseFinder, term: str) -> list[Hit]:
    """The hits of a text as one phrase, best first, down to the very weak. Their snippets have no `words`."""
    words = plain_words(term)[:MAX_QUERY_WORDS]
    matches = best_first(match for batch in finder.find(Phrase(words)) for match in batch) if words else []
    return [replace(hit, words=()) for hit in _hits(finder.store, matches)]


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
            tuple(make_hit(m, it.recording) for m in it.matches),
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


def _budgeted(batches: Batches, most: int, notes: list[str]) -> Batches:
    yield from islice(batches, most)
    if next(batches, None) is not None:
        notes.append("The search stopped early, as its words are very common. Narrow it with a filter.")


def _offered(finder: PhraseFinder, batches: Batches) -> Iterator[Match]:
    """Likely matches as they come, and weak ones after them. No place is offered twice."""
    floor = LEAST_SHOWN if finder.options.method == DEFAULT_METHOD else 0.0
    places = _Places()
    held: list[Match] = []
    for batch in batches:
        wanted = [match for match in batch if match.kind != "sound" or match.probability >= floor]
        likely = [match for match in wanted if match.probability >= WEAK_BELOW]
        held += wanted[len(likely) :]
        yield from filter(places.take, likely)
        only_weak_left = bool(batch) and all(match.leftover for match in batch)
        if not likely and (only_weak_left or len(held) >= MOST_HELD):
            yield from filter(places.take, best_first(held))
            held.clear()
    yield from filter(places.take, best_first(held))


def _hits(store: Store, matches: Iterable[Match]) -> Iterator[Hit]:
    remaining = iter(matches)
    while some := list(islice(remaining, HITS_A_LOOKUP)):
        recordings = {it.id: it for it in store.recordings({match.passage.recording for match in some})}
        for match in some:
            if recording := recordings.get(match.passage.recording):  # else it was removed just now
                yield make_hit(match, recording)


class _Places:
    """The stretches already offered."""

    def __init__(self) -> None:
        self._taken: dict[tuple[str, str], list[tuple[float, float]]] = defaultdict(list)

    def take(self, match: Match) -> bool:
        """Note a match's words, unless one of them is most of the way inside a stretch already noted."""
        taken = self._taken[match.passage.recording, match.channel]
        spans = [(part.start_s, part.end_s) for part in match.parts or (match,)]
        for start_s, end_s in spans:
            at = bisect_left(taken, (start_s, end_s))
            for other_start_s, other_end_s in taken[max(0, at - 1) : at + 1]:
                shared_s = min(end_s, other_end_s) - max(start_s, other_start_s)
                shorter_s = min(end_s - start_s, other_end_s - other_start_s)
                if shared_s > shorter_s / 2 or (start_s, end_s) == (other_start_s, other_end_s):
                    return False
        for span in spans:
            insort(taken, span)
        return True
