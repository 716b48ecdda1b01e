"""Requests for passages in the query language of Elasticsearch, and passages from its answers.

A cluster may forbid "expensive" queries: prefixes, wildcards, fuzzy terms and ranges of keywords. So none is
sent anywhere. The terms that one would match are listed first, and then asked for by name.
"""

from collections.abc import Callable, Collection, Sequence

from pybase64 import b64decode

from wordspot.speech.passage import NUMBER_BITS, Passage, order
from wordspot.store.elastic.cluster import MAX_WINDOW, Json, hits
from wordspot.store.facets import Between, conditions
from wordspot.store.interface import Containing, Filter, Numbered, Request, Shortlist
from wordspot.store.records import storable

MAX_TERMS = 65_536  # in one `terms` query
NUMBER_MASK = (1 << NUMBER_BITS) - 1

Dates = Callable[[], Collection[str]]  # gives the facets of all the dates in an index


def any_of(field: str, values: Collection[str]) -> Json:
    """Documents that have one of any number of values."""
    names = storable(values)
    if len(names) <= MAX_TERMS:
        return {"terms": {field: names}}
    return either([any_of(field, names[at : at + MAX_TERMS]) for at in range(0, len(names), MAX_TERMS)])


def either(queries: Sequence[Json]) -> Json:
    """Documents that match one of the queries."""
    return {"bool": {"should": queries, "minimum_should_match": 1}} if queries else {"match_none": {}}


def filters(within: Filter, dates: Dates) -> list[Json]:
    """The clauses that a passage or recording must match."""
    clauses = [
        any_of("facets", _between(condition, dates) if isinstance(condition, Between) else condition)
        for condition in conditions(within)
    ]
    if within.without:
        clauses.append({"bool": {"must_not": any_of("recording", within.without)}})
    return clauses


def _between(condition: Between, dates: Dates) -> set[str]:
    return {it for it in dates() if condition.low <= it <= condition.high} | condition.besides


def visible(search: Json, hidden: Collection[str]) -> Json:
    """The same search, less these versions."""
    if not hidden:
        return search
    query = {"must": search.get("query", {"match_all": {}}), "must_not": any_of("version", hidden)}
    return search | {"query": {"bool": query}}


def fetching(postings: bool) -> Json:
    """Doc values only: to load a stored field would decompress its whole block."""
    fields = ["recording", "packed", "postings"] if postings else ["recording", "packed"]
    return {"stored_fields": "_none_", "docvalue_fields": fields, "sort": ["order"]}


def searches(request: Request, dates: Dates) -> list[Json]:
    """The searches whose hits, one after another, answer a request."""
    narrowed = filters(request.within, dates)
    if isinstance(request, Numbered):
        return _numbered(request, narrowed)
    search = (
        _shortlist(request, narrowed) if isinstance(request, Shortlist) else _containing(request, narrowed)
    )
    return [fetching(request.postings) | search | {"size": request.limit}] if request.limit else []


def gram(number: int) -> Json:
    """Passages that hold a gram."""
    return {"term": {"grams": str(number)}}


def word(key: str) -> Json:
    """Passages that hold a key."""
    return {"term": {"keys": key}}


def phones(ids: Collection[str]) -> list[Json]:
    """The searches for some recordings' phones, which their first passages carry."""
    firsts = _numbered(Numbered([(name, 0) for name in ids]), [])
    return [search | {"docvalue_fields": ["recording", "phones"]} for search in firsts]


def phones_in(answers: Sequence[Json]) -> dict[str, bytes]:
    """By recording, the phones that those searches found."""
    found = (hit["fields"] for answer in answers for hit in hits(answer))
    return {it["recording"][0]: _decoded(it["phones"][0]) for it in found if "phones" in it}


def passages_in(answers: Sequence[Json], request: Request) -> list[Passage]:
    """The passages that a request's searches found."""
    found = [passage(hit) for answer in answers for hit in hits(answer)]
    if isinstance(request, Numbered):
        names = {recording for recording, _ in request.places}
        return [it for it in found if it.recording in names]
    return found


def passage(hit: Json) -> Passage:
    """A hit of a search that was `fetching`."""
    fields, sort = hit["fields"], hit["sort"]
    return Passage(
        fields["recording"][0],
        (sort[1] if isinstance(sort[0], float) else sort[0]) & NUMBER_MASK,  # a score may come first
        _decoded(fields["packed"][0]),
        _decoded(fields["postings"][0]) if "postings" in fields else b"",
    )


def _decoded(base64: str) -> bytes:
    """Some versions leave the padding off. Validating is what lets the decoder use vector instructions."""
    return b64decode(base64 + "=" * (-len(base64) % 4), validate=True)


def _shortlist(request: Shortlist, narrowed: list[Json]) -> Json:
    """Constant scores are exact in a float, and depend on no shard's statistics."""
    weighted = [(gram(number), weight) for number, weight in request.weights.items()]
    weighted += [(word(key), request.words[key]) for key in storable(request.words)]
    query = either([{"constant_score": {"filter": term, "boost": weight}} for term, weight in weighted])
    if narrowed:
        query = {"bool": {"must": query, "filter": narrowed}}
    return {"query": query, "sort": ["_score", "order"]}


def _containing(request: Containing, narrowed: list[Json]) -> Json:
    alternatives = [
        {"bool": {"filter": [any_of("keys", group) for group in groups]}}
        for groups in request.alternatives
        if groups
    ]
    later = [{"range": {"order": {"gt": request.after}}}] if request.after >= 0 else []
    return {"query": {"bool": {"filter": [either(alternatives), *narrowed, *later]}}}


def _numbered(request: Numbered, narrowed: list[Json]) -> list[Json]:
    """By order alone, which is far quicker. Two recordings may share theirs, so there is room for both."""
    names = set(storable(recording for recording, _ in request.places))
    orders = sorted({order(name, n) for name, n in request.places if name in names and 0 <= n <= NUMBER_MASK})
    parts = (orders[at : at + MAX_WINDOW // 2] for at in range(0, len(orders), MAX_WINDOW // 2))
    clauses = narrowed if request.holding is None else [*narrowed, any_of("keys", request.holding)]
    return [
        fetching(request.postings)
        | {"size": 2 * len(part), "query": {"bool": {"filter": [{"terms": {"order": part}}, *clauses]}}}
        for part in parts
    ]
