"""Changes to a recording that is already in the index."""

from collections.abc import Callable, Collection
from dataclasses import replace
from functools import partial
from typing import Any

from wordspot.speech.recording import Entry, Recording
from wordspot.store import records
from wordspot.store.elastic import documents, indices, ledger, vocabulary, writing
from wordspot.store.elastic.cluster import Cluster
from wordspot.store.elastic.ledger import Ledger
from wordspot.store.elastic.reading import current_passages
from wordspot.store.facets import recording_facets
from wordspot.store.interface import Change, Contents


def describe(
    cluster: Cluster, names: Collection[str], change: Callable[[Recording], Recording], page_url: Any
) -> set[str]:
    """Change recordings, and their passages and words if those repeat what changed. Returns those found."""
    in_place = set[str]()

    def step(state: Ledger) -> Ledger:
        in_place.discard(state.id)
        if not state.recording or not state.current:
            return state
        new = change(state.recording)
        if documents.link(new, page_url) != state.current.link or _repeated(new) != _repeated(
            state.recording
        ):
            return state
        in_place.add(state.id)
        return replace(state, recording=new)

    indices.require_all(cluster)
    ledger.advance(cluster, names, step)
    rest = set(names) - in_place
    return in_place | rewrite(cluster, rest, lambda it: it._replace(recording=change(it.recording)), page_url)


def rewrite(
    cluster: Cluster, names: Collection[str], change: Change, page_url: Any, only_whole: bool = False
) -> set[str]:
    """Write recordings anew from their own passages, as one batch. Returns those written.

    One that is damaged is an error, or with `only_whole` is passed over.
    """
    drafts, states, new_entries = [], {}, set[Entry]()
    for name in sorted(set(names)):
        state, passages = current_passages(cluster, name)
        if not state.recording or not state.current:
            continue
        if only_whole and records.checksum(passages) != state.current.checksum:
            continue
        records.require_whole(cluster.address.location, name, passages, state.current.checksum)
        entries = records.entries_of(state.recording, passages, partial(vocabulary.look_up, cluster))
        new = change(Contents(state.recording, passages, entries))
        drafts.append(writing.Draft.of(*new, documents.link(new.recording, page_url)))
        new_entries |= set(new.vocabulary) - set(entries)
        states[name] = state
    if not drafts:
        return set()
    overtaken = writing.publish(cluster, drafts, new_entries, over=states)
    return (states.keys() - overtaken) | rewrite(cluster, overtaken, change, page_url, only_whole)


def remove(cluster: Cluster, name: str) -> bool:
    """Delete a recording. False if there is none."""
    indices.require_all(cluster)
    existed = ledger.read(cluster, name).current is not None
    step = ledger.advance(cluster, [name], lambda s: s.remove(writing.now_s()) if s.current else s)
    writing.sweep(cluster, step)
    return existed


def _repeated(recording: Recording) -> object:
    return recording_facets(recording), recording.speakers
