"""Writing new descriptions to a store in batches, since a commit costs the same for one as for many."""

from collections.abc import Sequence

from wordspot.ingest.options import Progress
from wordspot.speech.recording import Recording
from wordspot.store.interface import Store
from wordspot.store.migrations import PASSAGES_AT_ONCE

LEAST_PASSAGES = 10  # what a recording counts for, however short


def save(store: Store, recordings: Sequence[Recording], progress: Progress) -> None:
    """Bring the descriptions of some recordings into the index."""
    if recordings:
        progress("describing", 0, len(recordings))
    n_saved = n_passages = 0
    for n_done, recording in enumerate(recordings, 1):
        n_passages += max(recording.n_passages, LEAST_PASSAGES)
        if n_passages >= PASSAGES_AT_ONCE or n_done == len(recordings):
            store.update(*recordings[n_saved:n_done])
            n_saved, n_passages = n_done, 0
            progress("describing", n_done, len(recordings))
