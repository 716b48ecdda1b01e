"""Reading a consistent index in few round trips.

Every change to a recording or setting gives its document a new random `stamp`. A *probe* asks for the
sum of the stamps, which the server answers from its request cache. While that sum stands, all that
was read before still holds.
"""

import time
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import islice
from typing import Any, TypeVar

from wordspot.speech.passage import Passage
from wordspot.speech.recording import Recording
from wordspot.store import records
from wordspot.store.elastic import ledger, listing, queries
from wordspot.store.elastic.cluster import MAX_WINDOW, PAGE, Cluster, Json, hits
from wordspot.store.elastic.ledger import Ledger
from wordspot.store.elastic.queries import Dates
from wordspot.store.facets import DATED
from wordspot.store.interface import Edition, Filter, Request, Totals

# A reader trusts a probe for this long, and a writer waits as long before it says that it has finished.
# So one search needs one probe, and still sees every finished write.
LEASE_S = 0.05
MAX_ATTEMPTS = 200
MAX_CACHED_RECORDINGS = 5_000
MAX_CACHED_GRAMS = 200_000
GRAMS_AT_ONCE = 512

Term = TypeVar("Term", int, str)  # a gram, or a key

_STAMP = {"stamp": {"sum": {"field": "stamp"}}}
_PROBE = ("recordings,settings", {"size": 0, "aggs": _STAMP})
_SUMMED = ("n_passages", "n_words", "duration_ms")
_SUMMARY = {
    "languages": {
        "terms": {"field": "language", "size": 1000},
        "aggs": {name: {"sum": {"field": name}} for name in _SUMMED},
    },
    "merges": {"terms": {"field": "lattice_merge", "size": 100}},
    "hidden": {"terms": {"field": "hidden", "size": 60_000}},
}
_EXISTS = {"exists": {"field": "version"}}
_FORMAT_1 = {"bool": {"must_not": {"exists": {"field": "described"}}}}


@dataclass(slots=True)
class View:
    """What is known of the index for as long as its stamps stand."""

    stamp: float
    hidden: list[str]  # tokens of versions
    totals: Totals
    settings: dict[str, str]  # as JSON
    probed_s: float
    recordings: dict[str, Recording | None] = field(default_factory=dict)
    frequencies: dict[int | str, int] = field(default_factory=dict)  # of grams and keys
    editions: dict[Filter, dict[str, Edition]] = field(default_factory=dict)
    dates: set[str] | None = None  # facets


class Reader:
    """Safe in several threads without a lock: a cache is only added to, or replaced whole."""

    def __init__(self, cluster: Cluster) -> None:
        self._cluster = cluster
        self._view: View | None = None

    def view(self) -> View:
        """The index as it is, but for writes that have not finished."""
        view, now_s = self._view, time.monotonic()
        if view and now_s - view.probed_s < LEASE_S:
            return view
        if view and _stamp(self._cluster.search([_PROBE])[0]) == view.stamp:
            view.probed_s = now_s
            return view
        return self._load()

    def search_passages(self, searches: Callable[[Dates], Sequence[Json]]) -> list[Json]:
        """Search the versions that were current at one moment. The searches are made for that moment's dates."""
        view, now_s = self._view or self._load(), time.monotonic()
        if not (asked := self._visible(searches, view)):
            return []
        *answers, probe = self._cluster.search([*(("passages", search) for search in asked), _PROBE])
        if _stamp(probe) == view.stamp:
            view.probed_s = now_s
            return answers
        return self._search_snapshot(searches)

    def find(self, requests: Sequence[Request]) -> list[list[Passage]]:
        """See `Store.find`."""
        plans: list[list[Json]] = []

        def searches(dates: Dates) -> list[Json]:
            plans[:] = [queries.searches(request, dates) for request in requests]
            return [search for plan in plans for search in plan]

        answers = iter(self.search_passages(searches))
        return [
            queries.passages_in(list(islice(answers, len(plan))), request)
            for plan, request in zip(plans, requests, strict=True)
        ]

    def passages(self, recording: str) -> list[Passage]:
        """A recording's passages, which are never newer than what `recordings` says next."""
        state, passages = current_passages(self._cluster, recording, ledger.read_visible)
        if view := self._view:
            view.probed_s -= LEASE_S  # the cached recording may be older than these passages
        if state.current:
            location = self._cluster.address.location
            records.require_whole(location, recording, passages, state.current.checksum)
        return passages

    def described_by(self, patterns: Collection[str]) -> set[str]:
        """See `Store.described_by`."""
        keys = records.storable(patterns)
        wild = [listing.fitting(it) for it in keys if "*" in it or "?" in it]
        listed = listing.terms(self._cluster, "recordings", "described", wild, MAX_WINDOW)
        fits = queries.either([_FORMAT_1, queries.any_of("described", [*keys, *listed])])
        clauses = [_EXISTS, fits] if len(listed) < MAX_WINDOW else [_EXISTS]
        return {name for (name,) in self._columns(["recording"], clauses)}

    def editions(self, within: Filter) -> Mapping[str, Edition]:
        """See `Store.editions`."""
        view = self.view()
        if (found := view.editions.get(within)) is None:
            clauses = [
                {"range": {"n_passages": {"gt": 0}}},
                *queries.filters(within, partial(self._dates, view)),
            ]
            rows = self._columns(["recording", "version", "n_passages"], clauses)
            found = {name: Edition(token, n_passages) for name, token, n_passages in rows}
        # The filter that was used longest ago makes room.
        others = [pair for pair in list(view.editions.items()) if pair[0] != within]
        view.editions = dict([*others, (within, found)][-records.FILTERS_KEPT :])
        return found

    def frequencies(self, grams: Collection[Term], holding: Callable[[Term], Json]) -> dict[Term, int]:
        """How many passages match the query for each gram or key."""
        view = self.view()
        if len(view.frequencies) > MAX_CACHED_GRAMS:
            view.frequencies = {}
        known = view.frequencies
        wanted = [gram for gram in set(grams) if gram not in known]
        parts = [wanted[at : at + GRAMS_AT_ONCE] for at in range(0, len(wanted), GRAMS_AT_ONCE)]
        counting = [{"n": {"filters": {"filters": list(map(holding, part))}}} for part in parts]
        answers = self.search_passages(lambda _: [{"size": 0, "aggs": aggs} for aggs in counting])
        counts = [
            bucket["doc_count"] for answer in answers for bucket in answer["aggregations"]["n"]["buckets"]
        ]
        known.update(zip(wanted, counts, strict=True))
        return {gram: known[gram] for gram in grams}

    def recordings(self, ids: Collection[str] | None, within: Filter | None) -> Iterator[Recording]:
        """See `Store.recordings`."""
        clauses = queries.filters(within or Filter(), lambda: self._dates(self.view()))
        if ids is None:
            return self._listed(clauses)
        names = records.storable(ids)
        if clauses or len(names) > PAGE:
            return self._listed([*clauses, queries.any_of("recording", names)])
        view = self.view()
        if len(view.recordings) > MAX_CACHED_RECORDINGS:
            view.recordings = {}
        known = view.recordings
        if wanted := [name for name in names if name not in known]:
            found = {each.id: each for each in self._listed([queries.any_of("recording", wanted)])}
            known.update({name: found.get(name) for name in wanted})
        return (recording for name in names if (recording := known[name]))

    def _dates(self, view: View) -> set[str]:
        if view.dates is None:
            dates = {it for (it,) in self._cluster.groups("recordings", ["dated"], _EXISTS)}
            search = {"query": _FORMAT_1, "sort": ["recording"], "_source": ["date"]}
            older = (hit.get("_source", {}) for hit in self._cluster.pages("recordings", search, MAX_WINDOW))
            view.dates = dates | {DATED + it["date"] for it in older if it.get("date")}
        return view.dates

    def _columns(self, fields: list[str], clauses: list[Json]) -> Iterator[list[Any]]:
        """Some fields of recordings, without loading their documents."""
        search = {"query": {"bool": {"filter": clauses}}, "stored_fields": "_none_", "sort": fields}
        return (hit["sort"] for hit in self._cluster.pages("recordings", search, MAX_WINDOW))

    def _listed(self, clauses: list[Json]) -> Iterator[Recording]:
        search = {"query": {"bool": {"filter": [_EXISTS, *clauses]}}, "sort": ["recording"]}
        for hit in self._cluster.pages("recordings", search | {"_source": ["record"]}):
            yield records.recording_from(hit["_source"]["record"])

    def _load(self) -> View:
        now_s = time.monotonic()
        summary, settings = self._cluster.search(
            [
                ("recordings", {"size": 0, "aggs": _STAMP | _SUMMARY}),
                ("settings", {"size": MAX_WINDOW, "aggs": _STAMP, "sort": ["name"]}),
            ]
        )
        found = summary["aggregations"]
        groups: list[Any] = [
            (each["key"], each["doc_count"], *(round(each[name]["value"]) for name in _SUMMED))
            for each in found["languages"]["buckets"]
        ]
        view = self._view = View(
            _stamp(summary) + _stamp(settings),
            [each["key"] for each in found["hidden"]["buckets"]],
            records.totals_of(groups, [each["key"] for each in found["merges"]["buckets"]]),
            {hit["_source"]["name"]: hit["_source"]["value"] for hit in hits(settings)},
            now_s,
        )
        return view

    def _visible(self, searches: Callable[[Dates], Sequence[Json]], view: View) -> list[Json]:
        return [queries.visible(search, view.hidden) for search in searches(partial(self._dates, view))]

    def _search_snapshot(self, searches: Callable[[Dates], Sequence[Json]]) -> list[Json]:
        """Among busy writers a long search may never end under one stamp; taking a snapshot does."""
        cluster = self._cluster
        for _ in range(MAX_ATTEMPTS):
            view = self._load()
            asked = self._visible(searches, view)
            with cluster.point_in_time("passages") as point:
                if _stamp(cluster.search([_PROBE])[0]) == view.stamp:
                    return cluster.search([("passages", search | {"pit": {"id": point}}) for search in asked])
        raise cluster.error("it changes too fast to be searched. Try again when fewer ingests are running")


def current_passages(
    cluster: Cluster, recording: str, read: Callable[[Cluster, str], Ledger] = ledger.read
) -> tuple[Ledger, list[Passage]]:
    """A recording's state, and all that there is of the version which that state calls current."""
    state = read(cluster, recording)
    while state.current:
        search = queries.fetching(postings=True) | {"query": {"term": {"version": state.current.token}}}
        passages = [queries.passage(hit) for hit in cluster.pages("passages", search)]
        before, state = state, read(cluster, recording)
        if state.current == before.current:
            return state, passages
    return state, []


def _stamp(answer: Json) -> float:
    return float(answer["aggregations"]["stamp"]["value"])
