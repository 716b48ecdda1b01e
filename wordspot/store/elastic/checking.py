"""Verifying that the indices of a location agree with each other."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from wordspot.store import records
from wordspot.store.elastic import changing, documents, indices, ledger, queries, vocabulary, writing
from wordspot.store.elastic.cluster import Cluster
from wordspot.store.elastic.ledger import Ledger
from wordspot.store.elastic.queries import any_of
from wordspot.store.elastic.reading import current_passages
from wordspot.store.interface import Problem
from wordspot.store.phones import pack_phones


def check_indices(cluster: Cluster, repair: bool) -> list[Problem]:
    """Look for indices that have gone. A repair creates them empty, for `check_content` to fill."""
    lacking = indices.absent(cluster)
    for role in lacking if repair else ():
        indices.create(cluster, role)
    if repair:  # it comes before an upgrade, but writes documents as they are today
        indices.add_fields(cluster, marked=False)
    return [Problem(None, f"The index {cluster.index(role)} is missing.", repair) for role in lacking]


def check_content(
    cluster: Cluster, repair: bool, current: bool, page_url: Any, progress: Callable[[int, int], None] | None
) -> Iterator[Problem]:
    """Compare each recording with its passages, words and vocabulary, and look for what belongs to none."""
    path = f"/{cluster.index('words', 'passages', 'vocabulary', 'recordings')}/_refresh"
    cluster.request("POST", path, allow="security_exception")  # a login that may only search may check
    # A token is claimed before it is used, so one seen here and in no ledger afterwards has no owner.
    unowned = {
        token for role in indices.SHARDED for (token,) in cluster.groups(role, ["version"], {"match_all": {}})
    }
    n_ledgers = cluster.count("recordings", {"match_all": {}})
    ledgers = cluster.pages("recordings", {"sort": ["recording"], "_source": ["recording", "versions"]})
    for n_done, hit in enumerate(ledgers, 1):
        state = ledger.from_document(hit["_source"])
        unowned -= {each.token for each in (state.current, *state.hidden) if each}
        yield from _leftovers(cluster, state, repair)
        yield from _faults(cluster, state.id, repair, current, page_url)
        if progress:
            progress(n_done, max(n_done, n_ledgers))
    if n_documents := cluster.count("passages,words", any_of("version", unowned)):
        if repair:
            vocabulary.prune(cluster, unowned)
            for role in indices.SHARDED:
                cluster.purge(role, any_of("version", unowned))
        yield Problem(None, f"{n_documents} passages and words belong to no recording.", repair)


def _leftovers(cluster: Cluster, state: Ledger, repair: bool) -> Iterator[Problem]:
    if not state.hidden:
        return
    unfinished = any(each.claimed or not each.sweep_at_s for each in state.hidden)
    if unfinished or cluster.count("passages,words", any_of("version", [h.token for h in state.hidden])):
        if repair:
            states = ledger.advance(
                cluster, [state.id], lambda s: s.abandon(writing.now_s(), everything=True)
            )
            writing.sweep(cluster, states)
        yield Problem(state.id, "A write of it was interrupted, or is still running.", repair)


def _faults(cluster: Cluster, name: str, repair: bool, current: bool, page_url: Any) -> Iterator[Problem]:
    state, passages = current_passages(cluster, name)
    recording, version = state.recording, state.current
    if not recording or not version:
        return
    lost = stale = None
    if records.checksum(passages) != version.checksum:
        lost = records.PASSAGES_LOST
    else:
        keys = {key for passage in passages for key in passage.spellings()}
        entries = vocabulary.look_up(cluster, keys)
        if keys - {entry.key for entry in entries if entry.language == recording.language}:
            lost = records.WORDS_LOST
        elif cluster.count("words", {"term": {"version": version.token}}) != version.n_words:
            stale = f"Some of its rows in {cluster.index('words')} are missing."
        elif version.link != documents.link(recording, page_url):
            stale = "The links in its rows are out of date."
        elif current and passages and _phones(cluster, name, version.token) != pack_phones(passages):
            stale = records.PHONES_LOST
    if not (lost or stale) or ledger.read(cluster, name).current != version:  # it was replaced meanwhile
        return
    if lost:
        marked = replace(recording, revision="")
        if repair:
            ledger.advance(
                cluster, [name], lambda s: replace(s, recording=marked) if s.current == version else s
            )
        yield records.lost(name, lost, marked=repair or not recording.revision)
    elif stale:
        mended = repair and name in changing.rewrite(cluster, [name], lambda same: same, page_url)
        yield Problem(name, stale, mended)


def _phones(cluster: Cluster, name: str, token: str) -> bytes | None:
    (search,) = queries.phones([name])
    search["query"] = {"bool": {"filter": [search["query"], {"term": {"version": token}}]}}
    return queries.phones_in(cluster.search([("passages", search)])).get(name)
