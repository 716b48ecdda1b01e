"""Moving an index from one store to another, without the files that it was made from."""

from collections.abc import Callable
from functools import partial
from typing import Any

from wordspot.store import migrations
from wordspot.store.interface import JOURNAL, Contents, Store
from wordspot.store.records import entries_of


def copy_index(source: Store, target: Store, progress: Callable[[int, int], None] | None = None) -> int:
    """Copy the settings, recordings and vocabulary, and return the number of recordings written.

    Recordings that the target already has unchanged are skipped, so a copy that was interrupted goes on
    where it stopped. The target keeps any others of its own. `progress` gets the recordings done and in all.
    """
    version = migrations.format_of(source)
    for name, value in source.settings().items():  # first, since a store may write links from them
        if name != migrations.NOTE and target.setting(name) != value:
            if name.startswith(JOURNAL):
                target.amend_setting(name, partial(_merged, value))
            else:
                target.put_setting(name, value)
    names = [recording.id for recording in source.recordings()]
    n_written = 0
    for n_done, name in enumerate(names, 1):
        n_written += _copy_recording(source, target, name, version)
        if progress:
            progress(n_done, len(names))
    target.flush()
    return n_written


def _merged(theirs: dict[str, Any], ours: dict[str, Any] | None) -> dict[str, Any]:
    """Of two entries under one key, the later."""
    return dict(sorted([*(ours or {}).items(), *theirs.items()], key=lambda pair: pair[1]["at"]))


def _copy_recording(source: Store, target: Store, name: str, version: int) -> bool:
    recording = next(source.recordings([name]), None)
    if recording and recording.revision and recording == next(target.recordings([name]), None):
        return False
    while recording:
        passages = list(source.passages(name))
        entries = entries_of(recording, passages, source.vocabulary)
        before, recording = recording, next(source.recordings([name]), None)
        if recording == before:  # else an ingest replaced it while we read
            target.write(*migrations.brought_forward(version, Contents(before, passages, entries)))
            return True
    return False
