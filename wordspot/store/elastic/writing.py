"""Writing and deleting versions, in the order that `ledger` explains."""

import secrets
import time
from collections.abc import Collection, Iterable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import chain, islice

from wordspot.speech.passage import Passage
from wordspot.speech.recording import Entry, Recording
from wordspot.store.elastic import columns, documents, indices, ledger, vocabulary
from wordspot.store.elastic.cluster import PAGE, Cluster, bodies
from wordspot.store.elastic.ledger import Ledger, Version
from wordspot.store.elastic.queries import any_of
from wordspot.store.records import checksum

PARALLEL_REQUESTS = 2


@dataclass(frozen=True, slots=True)
class Draft:
    """A version that is ready to be sent."""

    recording: Recording
    version: Version
    passages: list[bytes]  # bulk actions
    words: list[bytes]

    @classmethod
    def of(
        cls, recording: Recording, passages: Sequence[Passage], entries: Sequence[Entry], link: str | None
    ) -> "Draft":
        """Build a recording's documents under a new token."""
        token = new_token()
        of_passages, of_words = documents.actions(recording, passages, entries, token, link)
        return cls(recording, Version(token, len(of_words), checksum(passages), link), of_passages, of_words)


def new_token() -> str:
    """A name that no other write has."""
    return secrets.token_urlsafe(9)


def now_s() -> int:
    """The Unix time. It only decides when leftovers go, so clocks need agree to no better than hours."""
    return int(time.time())


def publish(
    cluster: Cluster,
    drafts: Sequence[Draft],
    entries: Collection[Entry],
    over: Mapping[str, Ledger] | None = None,
) -> set[str]:
    """Make versions current. With `over`, leave out and return the recordings whose state is no longer that.

    That is a rewriting, whose entries take the place of those stored.
    """
    by_id = {draft.recording.id: draft for draft in drafts}
    indices.require_all(cluster)
    columns.declare(cluster, [draft.recording for draft in drafts])
    claimed = ledger.advance(cluster, by_id, lambda s: s.claim(by_id[s.id].version.token, now_s()))
    overtaken = {
        s.id
        for s in claimed
        if over and (s.current, s.recording) != (over[s.id].current, over[s.id].recording)
    }
    if overtaken:
        ledger.advance(cluster, overtaken, lambda s: s.give_up(by_id[s.id].version.token))
        claimed = [state for state in claimed if state.id not in overtaken]
        by_id = {state.id: by_id[state.id] for state in claimed}
        drafts = list(by_id.values())
    if not drafts:
        return overtaken
    send(cluster, "passages", chain.from_iterable(draft.passages for draft in drafts))
    send(cluster, "words", chain.from_iterable(draft.words for draft in drafts))
    cluster.refresh("passages", "words")
    vocabulary.add(cluster, entries, anew=over is not None)
    committed = ledger.advance(
        cluster, by_id, lambda s: s.commit(by_id[s.id].recording, by_id[s.id].version, now_s())
    )
    sweep(cluster, committed)
    # To lose to another writer is as good as to have finished just before it. To lose to nobody is not.
    for before, after in zip(claimed, committed, strict=True):
        if after.current == before.current:
            raise cluster.error(
                f"the writing of {after.id!r} was cancelled, probably by `wordspot check --repair`. "
                "Run the command again"
            )
    return overtaken


def send(cluster: Cluster, role: str, actions: Iterable[bytes]) -> None:
    """Send bulk actions, a few requests at a time."""
    requests = bodies(actions)
    with ThreadPoolExecutor(PARALLEL_REQUESTS) as pool:
        while some := list(islice(requests, 4 * PARALLEL_REQUESTS)):
            list(pool.map(lambda body: cluster.bulk(role, body), some))


def settle(cluster: Cluster) -> None:
    """Have the server free the disk of segments that it has merged. Its readers and last commit hold them."""
    cluster.refresh(*indices.SHARDED)
    cluster.request("POST", f"/{cluster.index(*indices.SHARDED)}/_flush")


def sweep(cluster: Cluster, states: Sequence[Ledger]) -> None:
    """Delete the versions that are due. Searches must already see these states."""
    swept_s = now_s()
    owners = [state for state in states if state.due(swept_s)]
    if not owners:
        return
    due = {hidden for state in owners for hidden in state.due(swept_s)}
    tokens = [hidden.token for hidden in due]
    vocabulary.prune(cluster, tokens)
    cluster.purge("passages", any_of("version", tokens))
    cluster.purge("words", any_of("version", tokens))
    if removed := [state.id for state in owners if state.current is None]:
        cluster.purge("hits", any_of("recording", removed))
    ledger.advance(cluster, [state.id for state in owners], lambda state: state.swept(due, swept_s))


def sweep_leftovers(cluster: Cluster) -> None:
    """Finish the deletions of writers that died."""
    search = {"query": {"range": {"sweep_at_s": {"lte": now_s()}}}, "sort": ["recording"], "_source": False}
    names = (hit["sort"][0] for hit in cluster.pages("recordings", search))
    while some := list(islice(names, PAGE)):
        indices.require_all(cluster)
        sweep(cluster, ledger.advance(cluster, some, lambda state: state.abandon(now_s())))
