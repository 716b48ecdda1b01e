"""Requests to the cluster: each is retried while that may help, and none returns part of an answer."""

import random
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, TypeVar

import orjson

from wordspot.speech.errors import StoreError
from wordspot.store.elastic import failures
from wordspot.store.elastic.address import Address
from wordspot.store.elastic.connections import Connections
from wordspot.store.elastic.failures import RequestError

Json = dict[str, Any]
T = TypeVar("T")

FIRST_PAUSE_S, LONGEST_PAUSE_S = 0.1, 5.0
PAGE = 1000
MAX_WINDOW = 10_000  # the most hits that a server returns at once
BULK_BYTES = 2_000_000

_OF_A_SEARCH = "error status timed_out _shards aggregations suggest hits.total"
_OF_A_HIT = "_id _source fields sort"
_SEARCH_FILTER = ",".join(
    [f"responses.{part}" for part in _OF_A_SEARCH.split()]
    + [f"responses.hits.hits.{part}" for part in _OF_A_HIT.split()]
)


@dataclass(frozen=True, slots=True)
class Cluster:
    """Connections, with how long to wait for them. Indices are named by their *role*, such as `"words"`."""

    address: Address
    connections: Connections
    timeout_s: float = 10.0
    retry_s: float = 0.0
    copy: str = ""  # keeps one reader to one replica of the small indices, so that time never runs back

    @classmethod
    def at(cls, address: Address) -> "Cluster":
        """A cluster that has not been asked anything yet."""
        return cls(address, Connections(address), copy=f"wordspot{random.SystemRandom().getrandbits(32)}")

    def waiting(self, timeout_s: float, retry_s: float) -> "Cluster":
        """The same connections with these limits, unless the user has set others."""
        chosen_s = self.address.retry_s
        retry_s = retry_s if chosen_s is None else chosen_s
        return replace(self, timeout_s=self.address.timeout_s or timeout_s, retry_s=retry_s)

    def index(self, *roles: str) -> str:
        """The names of the indices with these roles, as a URL lists them."""
        return ",".join(f"{self.address.name}-{role}" for role in roles)

    def error(self, cause: object) -> StoreError:
        """An error that says which index it is about."""
        return StoreError(f"{self.address.location}: {cause}.")

    def request(
        self, method: str, path: str, body: Json | None = None, allow: str = "", **params: Any
    ) -> Json:
        """One request. An error of a kind that `allow` lists gives an empty answer."""

        def attempt() -> Json:
            try:
                return self._send(method, path, body, params)
            except RequestError as failure:
                if failure.kind in allow.split():
                    return {}
                raise

        return self._retrying(attempt)

    def require_visible(self, role: str) -> None:
        """Ask for one index by name. In a list, one that the login may not see passes for absent."""

        def attempt() -> None:
            try:
                if not self._send("GET", f"/{self.index(role)}/_mapping", None, {}):
                    raise failures.not_elasticsearch()
            except RequestError as failure:
                if failure.kind != failures.MISSING:
                    raise

        self._retrying(attempt)

    def search(self, searches: Sequence[tuple[str, Json]]) -> list[Json]:
        """Run searches one after another, in one round trip. Each names its roles, with commas between."""
        lines = []
        for roles, search in searches:
            header: Json = {"allow_partial_search_results": False}
            if "pit" not in search:
                header["index"] = self.index(*roles.split(","))
            if roles.startswith(("recordings", "settings")):
                header["preference"] = self.copy
            lines += [line(header), line({"track_total_hits": False} | search)]
        params = {"filter_path": _SEARCH_FILTER, "max_concurrent_searches": 1}

        def attempt() -> list[Json]:
            return [
                _whole(each) for each in self._send("POST", "/_msearch", b"".join(lines), params)["responses"]
            ]

        return self._retrying(attempt)

    @contextmanager
    def point_in_time(self, role: str) -> Iterator[str]:
        """The id of a snapshot of an index. OpenSearch's request comes first: AWS calls the other a bad login."""
        start = partial(self.request, "POST", keep_alive="1m")
        if found := start(f"/{self.index(role)}/_search/point_in_time", allow=failures.NO_SUCH_REQUEST):
            point, path, body = found["pit_id"], "/_search/point_in_time", {"pit_id": [found["pit_id"]]}
        else:
            point = start(f"/{self.index(role)}/_pit")["id"]
            path, body = "/_pit", {"id": point}
        try:
            yield point
        finally:
            with suppress(StoreError):  # it expires by itself
                self.request("DELETE", path, body)

    def pages(self, role: str, search: Json, size: int = PAGE) -> Iterator[Json]:
        """Every hit of a search whose `sort` leaves no ties."""
        search = search | {"size": size}
        while True:
            page = hits(self.search([(role, search)])[0])
            yield from page
            if len(page) < size:
                return
            search["search_after"] = page[-1]["sort"]

    def groups(self, role: str, fields: Sequence[str], query: Json) -> dict[tuple[str, ...], int]:
        """How many of the documents that match have each combination of values."""
        composite: Json = {"size": MAX_WINDOW, "sources": [{f: {"terms": {"field": f}}} for f in fields]}
        counts: dict[tuple[str, ...], int] = {}
        while True:
            search = {"size": 0, "query": query, "aggs": {"all": {"composite": composite}}}
            found = self.search([(role, search)])[0]["aggregations"]["all"]
            counts |= {tuple(each["key"][f] for f in fields): each["doc_count"] for each in found["buckets"]}
            if len(found["buckets"]) < MAX_WINDOW:
                return counts
            composite["after"] = found["after_key"]

    def count(self, roles: str, query: Json) -> int:
        """How many documents match."""
        answer = self.search([(roles, {"size": 0, "track_total_hits": True, "query": query})])[0]
        return int(answer["hits"]["total"]["value"])

    def get(self, role: str, ids: Sequence[str]) -> list[Json]:
        """Documents as they are now, refreshed or not. One that is absent has no `_source`."""
        params = {"filter_path": "docs._id,docs._source,docs._seq_no,docs._primary_term,docs.error"}

        def attempt() -> list[Json]:
            docs: list[Json] = self._send("POST", f"/{self.index(role)}/_mget", {"ids": ids}, params)["docs"]
            for doc in docs:
                if "error" in doc:
                    raise failures.from_answer(500, doc["error"])
            return docs

        return self._retrying(attempt) if ids else []

    def bulk(self, role: str, body: bytes) -> bool:
        """Send actions that are safe to repeat. False if any met a newer version of its document."""
        params = {"filter_path": "errors,items.*.error", "timeout": "10s"}

        def attempt() -> bool:
            items = self._send("POST", f"/{self.index(role)}/_bulk", body, params).get("items", ())
            errors = [result["error"] for item in items for result in item.values()]
            for error in errors:
                if error["type"] != "version_conflict_engine_exception":
                    raise failures.from_answer(500, error)
            return not errors

        return self._retrying(attempt)

    def amend(self, role: str, ids: Iterable[str], change: Callable[[str, Json | None], Json | None]) -> None:
        """Change documents, losing no other writer's change. None stands for no document.

        `change` may be given its own result, after a retry, and must then return it as it is.
        """
        ids = list(ids)
        for at in range(0, len(ids), MAX_WINDOW):
            while True:
                docs = self.get(role, ids[at : at + MAX_WINDOW])
                actions = [_amendment(doc, change(doc["_id"], doc.get("_source"))) for doc in docs]
                if all([self.bulk(role, body) for body in bodies(actions)]):  # noqa: C419 (send them all)
                    break
        self.refresh(role)

    def purge(self, role: str, query: Json) -> None:
        """Delete what matches, by id: `_delete_by_query` is not in the core."""
        search = {"size": MAX_WINDOW, "_source": False, "sort": ["_doc"], "query": query}
        self.refresh(role)
        while found := hits(self.search([(role, search)])[0]):
            self.bulk(role, b"".join([line({"delete": {"_id": hit["_id"]}}) for hit in found]))
            self.refresh(role)

    def refresh(self, *roles: str) -> None:
        """Make all that was written visible to searches."""

        def attempt() -> None:
            shards = self._send("POST", f"/{self.index(*roles)}/_refresh", None, {})["_shards"]
            if shards["failed"]:
                raise failures.from_answer(503, shards.get("failures", [{}])[0].get("reason", {}))

        self._retrying(attempt)

    def _send(self, method: str, path: str, body: Json | bytes | None, params: Mapping[str, Any]) -> Json:
        return self.connections.exchange(method, path, params, body, self.timeout_s)

    def _retrying(self, attempt: Callable[[], T]) -> T:
        """Try each node at once, and then again after longer and longer pauses."""
        deadline_s, pause_s, n_untried = (
            time.monotonic() + self.retry_s,
            FIRST_PAUSE_S,
            len(self.address.nodes),
        )
        while True:
            try:
                return attempt()
            except RequestError as failure:
                n_untried -= 1
                if failure.may_pass and n_untried > 0:
                    continue
                if not failure.may_pass or time.monotonic() + pause_s > deadline_s:
                    raise self.error(failure) from None
            time.sleep(pause_s * random.uniform(0.75, 1))
            pause_s = min(pause_s * 2, LONGEST_PAUSE_S)


def line(value: Json) -> bytes:
    """One line of a bulk request or a multi-search."""
    return orjson.dumps(value, option=orjson.OPT_APPEND_NEWLINE | orjson.OPT_SERIALIZE_NUMPY)


def bodies(actions: Iterable[bytes]) -> Iterator[bytes]:
    """Join actions into bulk requests of a moderate size."""
    body = bytearray()
    for action in actions:
        body += action
        if len(body) >= BULK_BYTES:
            yield bytes(body)
            body.clear()
    if body:
        yield bytes(body)


def hits(answer: Json) -> list[Json]:
    """The hits of a search; `filter_path` leaves out an empty list."""
    found: list[Json] = answer.get("hits", {}).get("hits", [])
    return found


def _whole(answer: Json) -> Json:
    if "error" in answer:
        raise failures.from_answer(answer.get("status", 500), answer["error"])
    if answer["timed_out"]:
        raise RequestError("a search ran past the cluster's time limit. Narrow it, or raise the limit", True)
    if answer["_shards"]["failed"] or answer["_shards"]["successful"] < answer["_shards"]["total"]:
        raise failures.incomplete()
    return answer


def _amendment(doc: Json, new: Json | None) -> bytes:
    if new == doc.get("_source"):
        return b""
    if "_source" not in doc:
        return line({"create": {"_id": doc["_id"]}}) + line(new or {})
    guard = {"_id": doc["_id"], "if_seq_no": doc["_seq_no"], "if_primary_term": doc["_primary_term"]}
    return line({"delete": guard}) if new is None else line({"index": guard}) + line(new)
