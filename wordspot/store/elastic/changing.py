"""Changes to a recording that is already in the index."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from wordspot.speech.recording import Recording
from wordspot.store import records
from wordspot.store.elastic import documents, indices, ledger, vocabulary, writing
from wordspot.store.elastic.cluster import Cluster
from wordspot.store.elastic.ledger import Ledger
from wordspot.store.elastic.reading import current_passages
from wordspot.store.facets import recording_facets
from wordspot.store.interface import Change, Contents


def describe(cluster: Cluster, name: str, change: Callable[[Recording], Recording], page_url: Any) -> bool:
    """Change a recording, and its passages and words if they repeat what changed. False if there is none."""
    in_place = False

    def step(state: Ledger) -> Ledger:
        nonlocal in_place
        in_place = False
        if not state.recording or not state.current:
            return state
        new = change(state.recording)
        same_link = documents.link(new, page_url) == state.current.link
        in_place = same_link and _repeated(new) == _repeated(state.recording)
        return replace(state, recording=new) if in_place else state

    indices.require_all(cluster)
    ledger.advance(cluster, [name], step)
    return in_place or rewrite(
        cluster, name, lambda it: it._replace(recording=change(it.recording)), page_url
    )


def rewrite(cluster: Cluster, name: str, change: Change, page_url: Any) -> bool:
    """Write a recording anew from its own passages. False if there is none."""
    while True:
        state, passages = current_passages(cluster, name)
        if not state.recording or not state.current:
            return False
        records.require_whole(cluster.address.location, name, passages, state.current.checksum)
        entries = records.entries_of(
            state.recording, passages, lambda keys: vocabulary.look_up(cluster, keys)
        )
        new = change(Contents(state.recording, passages, entries))
        draft = writing.Draft.of(*new, documents.link(new.recording, page_url))
        if writing.publish(cluster, [draft], set(new.vocabulary) - set(entries), over=state):
            return True


def remove(cluster: Cluster, name: str) -> bool:
    """Delete a recording. False if there is none."""
    indices.require_all(cluster)
    existed = ledger.read(cluster, name).current is not None
    step = ledger.advance(cluster, [name], lambda s: s.remove(writing.now_s()) if s.current else s)
    writing.sweep(cluster, step)
    return existed


def _repeated(recording: Recording) -> object:
    return recording_facets(recording), recording.speakers
