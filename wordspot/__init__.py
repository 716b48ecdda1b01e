"""Search recorded speech, even for the names that the recogniser never wrote.

from wordspot import Archive

with Archive("tapes.db") as archive:
    archive.ingest("transcripts")
    for hit in archive.search("Hirschfeld"):
        print(hit.recording, hit.start_s, hit.heard)
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from wordspot.archive import Archive
from wordspot.curation.media import Playback
from wordspot.curation.tally import Tally
from wordspot.query.terms.names import Name
from wordspot.speech.decisions import Correction, Restriction, Verdict
from wordspot.speech.errors import (
    InputError,
    NoIndexError,
    QueryError,
    StaffOnlyError,
    StoreError,
    WordspotError,
)
from wordspot.speech.hit import Hit, RankedRecording, Ranking, Results, Word
from wordspot.speech.recording import Info, Recording
from wordspot.store.interface import Problem

if TYPE_CHECKING:
    from wordspot.ingest.options import IngestReport
    from wordspot.tuning.tune import TuneReport
    from wordspot.tuning.verdicts import VerdictReport

__version__ = "0.1.0"
__all__ = [
    "Archive",
    "Correction",
    "Hit",
    "Info",
    "IngestReport",
    "InputError",
    "Name",
    "NoIndexError",
    "Playback",
    "Problem",
    "QueryError",
    "RankedRecording",
    "Ranking",
    "Recording",
    "Restriction",
    "Results",
    "StaffOnlyError",
    "StoreError",
    "Tally",
    "TuneReport",
    "Verdict",
    "VerdictReport",
    "Word",
    "WordspotError",
]

_LAZY = {
    "IngestReport": "wordspot.ingest.options",
    "TuneReport": "wordspot.tuning.tune",
    "VerdictReport": "wordspot.tuning.verdicts",
}


def __getattr__(name: str) -> Any:
    """These are imported when first named, since a search must not import ingest."""
    if name not in _LAZY:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(_LAZY[name]), name)
