"""Bringing an index of an earlier format up to date, from its own passages. Each step is a module here.

An upgrade first notes in a setting where it started and how far it has come. It then marks the index with the
new format, so that an older wordspot refuses it, and rewrites the recordings in order of their ids. Each is
replaced whole, so searches go on, and an upgrade that was killed carries on from the note.
"""

from collections.abc import Callable
from functools import partial

from wordspot.store.interface import FORMAT_VERSION, Change, Contents, Store
from wordspot.store.migrations import format_2
from wordspot.store.migrations.versions import note_versions

# By the format that each leads to. A step may be given its own result, and must then change nothing.
STEPS: dict[int, Change] = {2: format_2.migrated}
NOTE = "upgrade"  # the setting
PASSAGES_AT_ONCE = 4000  # about twenty hours


def format_of(store: Store) -> int:
    """The earliest format that any of an index's recordings may be in."""
    marked, note = store.marked_format(), store.setting(NOTE)
    return min(marked, note["from"]) if note else marked


def brought_forward(version: int, contents: Contents) -> Contents:
    """A recording of some format, as the current one keeps it."""
    for later in range(version + 1, FORMAT_VERSION + 1):
        contents = STEPS[later](contents)
    return contents


def upgrade(store: Store, progress: Callable[[int, int], None] | None = None) -> None:
    """Migrate an index to the current format. `progress` gets the recordings done and in all."""
    version = format_of(store)
    if version == FORMAT_VERSION:
        return
    note = {"from": version, "to": FORMAT_VERSION, "after": ""}
    earlier = store.setting(NOTE)
    # Until all of it is marked, an older wordspot may have written to it since.
    if earlier and earlier["to"] == FORMAT_VERSION == store.marked_format():
        note = earlier
    store.put_setting(NOTE, note)
    store.mark_format()
    sizes = [(recording.id, recording.n_passages) for recording in store.recordings()]
    waiting, n_passages = [], 0
    for n_done, (name, size) in enumerate(sizes, 1):
        if name > str(note["after"]):
            waiting.append(name)
            n_passages += max(size, 10)
        if n_passages >= PASSAGES_AT_ONCE or n_done == len(sizes):
            store.rewrite(waiting, partial(brought_forward, version))
            store.put_setting(NOTE, note | {"after": name})
            waiting, n_passages = [], 0
            if progress:
                progress(n_done, len(sizes))
    note_versions(store)
    store.put_setting(NOTE, None)
    store.flush()
