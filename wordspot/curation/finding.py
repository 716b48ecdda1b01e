"""Answering requests for passages as a store would, had it been given the edited ones."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

from wordspot.curation.overlay import Overlay
from wordspot.speech.passage import Passage, Place, order
from wordspot.store.facets import conditions, meets
from wordspot.store.interface import Containing, Filter, Numbered, Request, Shortlist
from wordspot.store.records import passage_facets

MOST_PASSAGES = 10_000  # that a store gives for one request
SPARE_PASSAGES = 30  # are asked for at once, to stand in for any that were edited


def find(overlay: Overlay, requests: Sequence[Request]) -> list[list[Passage]]:
    """As `Store.find`, for requests whose filters were narrowed."""
    if not overlay.old:
        return overlay.store.find(requests)
    asked = list(map(_widened, requests))
    answers = zip(requests, asked, overlay.store.find(asked), strict=True)
    return [_merged(overlay, it, _unedited(overlay, it, wider, found)) for it, wider, found in answers]


def _widened(request: Request) -> Request:
    """A shortlist's sums are worked out again, and for that its passages need their postings."""
    if isinstance(request, Numbered):
        return request
    limit = min(request.limit + SPARE_PASSAGES, MOST_PASSAGES)
    return replace(request, limit=limit, postings=request.postings or isinstance(request, Shortlist))


def _unedited(overlay: Overlay, request: Request, asked: Request, found: list[Passage]) -> list[Passage]:
    """Those of an answer that are shown as they are, and more if too few are."""
    while True:
        kept = [it for it in found if it.place not in overlay.old]
        if isinstance(asked, Numbered) or isinstance(request, Numbered):
            return kept
        if len(kept) >= request.limit or len(found) < asked.limit or asked.limit == MOST_PASSAGES:
            return kept
        asked = replace(asked, limit=min(2 * asked.limit, MOST_PASSAGES))
        (found,) = overlay.store.find([asked])


def _merged(overlay: Overlay, request: Request, stored: list[Passage]) -> list[Passage]:
    passages = stored + _passing(overlay, _fitting(overlay, request), request.within)
    if len(passages) > len(stored):
        sums = {it.place: _sum(it, request) for it in passages} if isinstance(request, Shortlist) else {}
        passages.sort(key=lambda it: (-sums.get(it.place, 0), order(*it.place)))
    chosen = passages if isinstance(request, Numbered) else passages[: request.limit]
    return [replace(it, postings=b"") if it.postings and not request.postings else it for it in chosen]


def _fitting(overlay: Overlay, request: Request) -> Collection[Place]:
    """The edited passages that a request asks for, but for its filter and its limit."""

    def holding(keys: Iterable[str]) -> set[Place]:
        return set[Place]().union(*(overlay.keys.holders.get(it, ()) for it in keys))

    if isinstance(request, Numbered):
        places = overlay.new.keys() & request.places
        return places if request.holding is None else places & holding(request.holding)
    if isinstance(request, Containing):
        each = (set.intersection(*map(holding, groups)) for groups in request.alternatives if groups)
        return [place for place in set[Place]().union(*each) if order(*place) > request.after]
    return holding(request.words).union(*(overlay.grams.holders.get(it, ()) for it in request.weights))


def _passing(overlay: Overlay, places: Iterable[Place], within: Filter) -> list[Passage]:
    passages = [overlay.new[place] for place in places if place[0] not in within.without]
    if not (needed := conditions(within)):
        return passages
    return [it for it in passages if meets(passage_facets(overlay.shown[it.recording], [it])[0], needed)]


def _sum(passage: Passage, request: Shortlist) -> int:
    grams = request.weights.keys() & passage.grams().tolist()
    keys = request.words.keys() & passage.spellings() if request.words else ()
    return sum(request.weights[it] for it in grams) + sum(request.words[it] for it in keys)
