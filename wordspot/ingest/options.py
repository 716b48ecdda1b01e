"""What an ingest is asked to do, and what it reports."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from wordspot.ingest.audio import RecognitionOptions
from wordspot.ingest.formats import ReadOptions
from wordspot.speech.errors import WordspotError
from wordspot.speech.recording import DEFAULT_MERGE

# The stage, how much is done and how much there is: seconds while "recognising", recordings while "indexing".
Progress = Callable[[str, float, float], None]


@dataclass(frozen=True, slots=True)
class IngestOptions:
    """See `Archive.ingest`."""

    reading: ReadOptions
    recognition: RecognitionOptions
    transcripts: Path  # where a recogniser's output is kept
    language: str | None = None
    metadata: Path | None = None
    phones: Path | None = None
    segments: Path | None = None
    lexicon: Path | None = None
    merge: str = DEFAULT_MERGE
    items_per_word: float | None = None
    replace: bool = False
    workers: int = 1


@dataclass(slots=True)
class IngestReport:
    """What an ingest did. The recordings that it lists are in the index, whatever else failed."""

    added: list[str] = field(default_factory=list)
    replaced: list[str] = field(default_factory=list)
    unchanged: list[str] = field(default_factory=list)
    duration_s: float = 0.0  # of those added and replaced
    repairs: Counter[str] = field(default_factory=Counter)  # what was skipped or mended, and how often
    notes: list[str] = field(default_factory=list)
    errors: list[WordspotError] = field(default_factory=list)

    def tidy(self) -> None:
        """Say each thing once, and count nothing that did not happen."""
        self.repairs = +self.repairs
        self.notes = list(dict.fromkeys(self.notes))
        self.errors = list({str(error): error for error in self.errors}.values())
