"""The `Store` on a cluster."""

import os
import time
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from threading import RLock
from typing import Any

import orjson

from wordspot.speech.hit import Hit
from wordspot.speech.passage import Passage
from wordspot.speech.recording import Entry, Recording
from wordspot.speech.spelling import MAX_WORD_CHARS
from wordspot.store import records
from wordspot.store.batch import Batch
from wordspot.store.elastic import (
    changing,
    checking,
    columns,
    documents,
    indices,
    ledger,
    queries,
    vocabulary,
    writing,
)
from wordspot.store.elastic.address import parse_address
from wordspot.store.elastic.cluster import Cluster, Json
from wordspot.store.elastic.reading import LEASE_S, Reader
from wordspot.store.elastic.writing import Draft
from wordspot.store.interface import (
    FORMAT_VERSION,
    PAGE_URL,
    Change,
    Edition,
    Filter,
    Problem,
    Request,
    Totals,
)

# Seconds to wait for an answer, and to go on retrying. A wrong address should be told at once, and a
# person waits for a search; but an ingest should outlast a restart of the server.
OPENING_S = (20, 1)
READING_S = (60, 5)
WRITING_S = (120, 120)


class ElasticStore:
    """An index as six Elasticsearch indices. `Store` documents the methods."""

    def __init__(self, location: str, create: bool, shards: int | None, replicas: int | None) -> None:
        indices.require_layout(shards, replicas)
        cluster = Cluster.at(parse_address(location, os.environ))
        self.location = cluster.address.location
        self._cluster, self._patient = cluster.waiting(*READING_S), cluster.waiting(*WRITING_S)
        try:
            lacking = indices.absent(cluster.waiting(*OPENING_S), sure_of=["recordings"])
            if "recordings" in lacking:
                if not create:
                    raise records.no_index(self.location)
                indices.create_all(self._patient, lacking, shards, replicas)
        except BaseException:
            cluster.connections.close()
            raise
        self._reader = Reader(self._cluster)
        self._lock = RLock()  # over all that follows
        self._batch = Batch()
        self._drafts: list[Draft] = []
        self._page_url: Any = None
        self._sender = ThreadPoolExecutor(1)
        self._sending: Future[set[str]] | None = None
        self._unswept = create
        self._n_unsettled = 0  # batches
        self._changed_s = -LEASE_S

    def close(self) -> None:
        try:
            self.flush()
        finally:
            self._sender.shutdown()
            self._cluster.connections.close()

    def write(self, recording: Recording, passages: Sequence[Passage], vocabulary: Sequence[Entry]) -> None:
        with self._lock:
            if self._batch.due_before(recording.id):
                self._dispatch()
            if not self._drafts:
                self._page_url = self._stored_page_url()
            recording = self._batch.add(recording, passages, vocabulary)
            link = documents.link(recording, self._page_url)
            self._drafts.append(Draft.of(recording, passages, vocabulary, link))
            if self._batch.due():
                self._dispatch()

    def flush(self) -> None:
        with self._lock:
            self._drain()
            if self._unswept:
                self._unswept = False
                writing.sweep_leftovers(self._patient)
            n_batches, self._n_unsettled = self._n_unsettled, 0
            if n_batches > 1:
                writing.settle(self._patient)
            time.sleep(max(0.0, self._changed_s + LEASE_S - time.monotonic()))

    def update(self, *recordings: Recording) -> None:
        new = {recording.id: records.recording_from(records.to_json(recording)) for recording in recordings}
        with self._changing() as cluster:
            page_url = self._stored_page_url()
            columns.declare(cluster, new.values())
            found = changing.describe(cluster, new, lambda it: records.redescribed(it, new[it.id]), page_url)
            if absent := new.keys() - found:
                raise records.no_recording(self.location, min(absent))

    def rewrite(self, ids: Sequence[str], change: Change) -> None:
        with self._changing() as cluster:
            changing.rewrite(cluster, ids, change, self._stored_page_url(), only_whole=True)

    def marked_format(self) -> int:
        return min(indices.formats(self._cluster).values(), default=FORMAT_VERSION)

    def mark_format(self) -> None:
        with self._changing() as cluster:
            indices.add_fields(cluster, marked=True)

    def remove(self, recording: str) -> bool:
        with self._changing() as cluster:
            return changing.remove(cluster, recording)

    def recordings(
        self, ids: Collection[str] | None = None, within: Filter | None = None
    ) -> Iterator[Recording]:
        return self._reader.recordings(ids, within)

    def described_by(self, patterns: Collection[str]) -> set[str]:
        return self._reader.described_by(patterns)

    def editions(self, within: Filter) -> Mapping[str, Edition]:
        return self._reader.editions(within)

    def phones(self, ids: Collection[str]) -> dict[str, bytes]:
        return queries.phones_in(self._reader.search_passages(lambda _: queries.phones(ids)))

    def totals(self) -> Totals:
        return self._reader.view().totals

    def size_bytes(self) -> int | None:
        path = f"/{self._cluster.index(*indices.ROLES)}/_stats/store"
        stats = self._cluster.request("GET", path, allow="security_exception")
        size: int | None = stats.get("_all", {}).get("primaries", {}).get("store", {}).get("size_in_bytes")
        return size

    def find(self, requests: Sequence[Request]) -> list[list[Passage]]:
        return self._reader.find(requests)

    def passages(self, recording: str) -> Iterator[Passage]:
        return iter(self._reader.passages(recording))

    def frequencies(self, grams: Collection[int]) -> dict[int, int]:
        return self._reader.frequencies(grams, queries.gram)

    def word_frequencies(self, keys: Collection[str]) -> dict[str, int]:
        return dict.fromkeys(keys, 0) | self._reader.frequencies(records.storable(keys), queries.word)

    def pronunciations(self, language: str | None) -> list[tuple[str, str]]:
        return vocabulary.pronunciations(self._cluster, language)

    def vocabulary(
        self, keys: Collection[str] = (), lemmas: Collection[str] = (), pronunciations: Collection[str] = ()
    ) -> list[Entry]:
        return vocabulary.look_up(self._cluster, keys, lemmas, pronunciations)

    def suggest(self, prefix: str, limit: int) -> list[str]:
        if limit <= 0 or len(prefix) > 4 * MAX_WORD_CHARS or not records.storable([prefix]):
            return []
        search = vocabulary.completions(self._cluster, prefix, limit)
        (answer,) = self._reader.search_passages(lambda _: [search])
        n_passages = vocabulary.counts(answer)
        return records.commonest(self.vocabulary(n_passages), n_passages, limit)

    def spellings(self, patterns: Collection[str], limit: int) -> list[str]:
        return vocabulary.spellings(self._cluster, records.storable(patterns), limit)

    def near_spellings(self, key: str, n_slips: int) -> list[str]:
        return vocabulary.near_spellings(self._cluster, key, n_slips) if records.storable([key]) else []

    def setting(self, name: str) -> Any:
        return orjson.loads(self._reader.view().settings.get(name, "null"))

    def settings(self) -> dict[str, Any]:
        return {name: orjson.loads(value) for name, value in self._reader.view().settings.items()}

    def put_setting(self, name: str, value: Any) -> None:
        self.amend_setting(name, lambda _: value)
        if name == PAGE_URL:
            with self._changing() as cluster:
                for recording in self.recordings():
                    if recording.media and documents.link(recording, None) is None:  # a local file
                        changing.describe(cluster, [recording.id], lambda same: same, value)

    def amend_setting(self, name: str, change: Callable[[Any], Any]) -> None:
        stamp = ledger.stamp()

        def amended(_: str, old: Json | None) -> Json | None:
            value = change(orjson.loads(old["value"]) if old else None)
            return None if value is None else {"name": name, "value": records.to_json(value), "stamp": stamp}

        with self._changing() as cluster:
            indices.require_all(cluster)
            cluster.amend("settings", [ledger.document_id(name)], amended)

    def save_hits(self, name: str, hits: Mapping[str, Sequence[Hit]]) -> None:
        with self._changing() as cluster:
            indices.require_all(cluster)
            page_url, run = self._stored_page_url(), writing.new_token()
            recordings = self.recordings({hit.recording for found in hits.values() for hit in found})
            links = {recording.id: documents.link(recording, page_url) for recording in recordings}
            writing.send(cluster, "hits", documents.hit_actions(name, run, hits, links))
            older = {"filter": {"term": {"list": name}}, "must_not": {"term": {"run": run}}}
            cluster.purge("hits", {"bool": older})

    def check(
        self, repair: bool, current: bool = True, progress: Callable[[int, int], None] | None = None
    ) -> list[Problem]:
        with self._changing() as patient:
            cluster = patient if repair else self._cluster
            problems = checking.check_indices(cluster, repair)
            if repair or not problems:
                problems += checking.check_content(
                    cluster, repair, current, self._stored_page_url(), progress
                )
            return problems

    def _stored_page_url(self) -> Any:
        (doc,) = self._patient.get("settings", [ledger.document_id(PAGE_URL)])
        return orjson.loads(doc["_source"]["value"]) if "_source" in doc else None

    def _dispatch(self) -> None:
        """Send the batch in the background once the last has gone, while the next is built."""
        batch, drafts = self._batch, self._drafts
        self._batch, self._drafts = Batch(), []
        if sending := self._sending:
            chores = self._unswept, self._n_unsettled + 1
            self._sending, self._unswept, self._n_unsettled = None, False, 0  # none after a failure
            sending.result()
            self._unswept, self._n_unsettled = chores
            self._changed_s = time.monotonic()
        if drafts:
            self._sending = self._sender.submit(
                writing.publish, self._patient, drafts, batch.vocabulary.values()
            )

    def _drain(self) -> None:
        while self._drafts or self._sending:
            self._dispatch()

    @contextmanager
    def _changing(self) -> Iterator[Cluster]:
        """A change that comes after all earlier writes, and that every reader sees when it ends."""
        with self._lock:
            self._drain()
            yield self._patient
            time.sleep(LEASE_S)
