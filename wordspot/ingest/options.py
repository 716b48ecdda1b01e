"""What an ingest is asked to do, and what it reports."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from wordspot.ingest.audio import RecognitionOptions
from wordspot.ingest.formats import ReadOptions
from wordspot.speech.errors import WordspotError
from wordspot.speech.recording import DEFAULT_MERGE

# The stage, how much is done and how much there is: seconds of sound, or else recordings.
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
    dry_run: bool = False
    regroup: bool = False
    align: bool = False
    listen: bool = False
    acoustic_model: str | None = None


@dataclass(frozen=True, slots=True)
class Planned:
    """What a dry run found out about one recording."""

    id: str
    action: Literal["add", "replace", "keep", "recognise"]
    language: str | None  # None where the recogniser is to detect it
    transcripts: dict[str, str]  # each file, or track of a video, and what it is read as
    media: str | None  # the file or address that is played
    row: str | None  # the catalogue's file and line, or the file that describes the recording


@dataclass(slots=True)
class IngestReport:
    """What an ingest did. The recordings that it lists are in the index, whatever else failed.

    After a dry run it tells what the ingest would do, but has no `duration_s`.
    """

    added: list[str] = field(default_factory=list)
    replaced: list[str] = field(default_factory=list)
    unchanged: list[str] = field(default_factory=list)
    duration_s: float = 0.0  # of those added and replaced
    repairs: Counter[str] = field(default_factory=Counter)  # what was skipped or mended, and how often
    notes: list[str] = field(default_factory=list)
    errors: list[WordspotError] = field(default_factory=list)
    languages: Counter[str] = field(default_factory=Counter)  # how many were added or replaced in each
    left_out: dict[Path, str] = field(default_factory=dict)  # files that were not used, each with the reason
    to_regroup: list[str] = field(default_factory=list)  # recordings that `regroup` would change
    removed: list[str] = field(default_factory=list)  # by `regroup`
    planned: list[Planned] = field(default_factory=list)  # only in a dry run

    def tidy(self) -> None:
        """Say each thing once, and count nothing that did not happen."""
        self.repairs = +self.repairs
        self.planned.sort(key=lambda it: it.id)
        self.notes = list(dict.fromkeys(self.notes))
        self.errors = list({str(error): error for error in self.errors}.values())


def listed(names: Sequence[str], most: int = 5) -> str:
    """The first few names, for a note."""
    return ", ".join(names[:most]) + (f" and {len(names) - most:,} more" if len(names) > most else "")
