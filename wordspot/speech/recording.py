"""What an index knows about a recording, and about a word."""

from dataclasses import dataclass, field
from typing import Any

DEFAULT_MERGE = "peak"


@dataclass(frozen=True, slots=True)
class Recording:
    """One recording in an archive."""

    id: str
    duration_s: float
    language: str
    title: str | None = None
    date: str | None = None  # ISO 8601, to the year, month or day; the first, where it has a period
    media: str | None = None  # an http(s) URL, or the absolute path of a local file
    speakers: tuple[str, ...] = ()  # those named in its transcript or its metadata
    channels: tuple[str, ...] = ()
    metadata: dict[str, str] = field(default_factory=dict)  # every other column, by its heading
    n_words: int = 0
    confidence: float | None = None  # the mean over its words, where the recogniser gave any
    merge: str = DEFAULT_MERGE  # how its lattices became postings
    has_lattices: bool = False
    source: str = ""  # the file or folder that it was read from
    revision: str = ""  # a hash of all that its passages were made from
    n_passages: int = 0
    period: str | None = None  # where one date cannot say when: "1970/1979", "../1950", "1984-11-12,1985-02"
    acoustic_model: str | None = None  # the one whose hearing its passages hold

    def as_json(self) -> dict[str, Any]:
        """The recording as `recordings --json` prints it."""
        return {
            "recording": self.id,
            "duration_s": self.duration_s,
            "language": self.language,
            "title": self.title,
            "date": self.date,
            "period": self.period,
            "media": self.media,
            "speakers": list(self.speakers),
            "channels": list(self.channels),
            "metadata": self.metadata,
            "n_words": self.n_words,
            "confidence": self.confidence,
        }


@dataclass(frozen=True, slots=True)
class Entry:
    """One word of an index's vocabulary. Its language and word identify it."""

    language: str
    word: str  # plain: lower case, with diacritics
    key: str
    lemma: str  # the key of its dictionary form
    pronunciations: tuple[str, ...]  # each is IPA phones with spaces between


@dataclass(frozen=True, slots=True)
class Info:
    """What an index holds."""

    location: str
    format_version: int
    n_recordings: int
    duration_s: float
    n_words: int
    n_passages: int
    languages: dict[str, float]  # seconds of each
    merges: tuple[str, ...]  # those of its recordings that have lattices
    size_bytes: int | None  # None where the store will not say
    tuned: bool
    shortlist: str = "phones"  # what chooses the passages of a search by sound: every phone, or the "index"
    vectors: str = "none"  # the instructions that align phones here: "AVX2", "AVX-512" or "NEON"
