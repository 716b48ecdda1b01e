"""What a reader finds in a file. All times are seconds from the start of the recording."""

from dataclasses import dataclass, field

from wordspot.speech.lattice import Lattice

DEFAULT_CHANNEL = "1"


@dataclass(slots=True, unsafe_hash=True)  # never changed, but a frozen one takes five times as long to make
class Token:
    """Text as the file has it, with case and punctuation: usually one word, but it may be several.

    A token without times gets them from its neighbours and its cue.
    """

    text: str
    start_s: float | None = None
    end_s: float | None = None
    confidence: float | None = None  # 0 to 1; None where the file gives none
    speaker: str | None = None


@dataclass(frozen=True, slots=True)
class Cue:
    """Tokens in spoken order: a caption, a turn, a segment, or all the words of one channel.

    A missing `start_s` or `end_s` comes from the tokens, or else from the neighbouring cues.
    """

    tokens: tuple[Token, ...]
    start_s: float | None = None
    end_s: float | None = None
    channel: str = DEFAULT_CHANNEL
    speaker: str | None = None  # for tokens that name none
    alternative: bool = False  # a second guess at a stretch that another cue covers


@dataclass(frozen=True, slots=True)
class Transcript:
    """What one file says about one recording. A file may hold several."""

    format: str
    cues: tuple[Cue, ...] = ()
    lattices: tuple[Lattice, ...] = ()
    recording: str | None = None  # only where the file names it
    language: str | None = None  # as the file spells it: "cs", "en-US" or "English"
    duration_s: float | None = None
    repairs: dict[str, int] = field(default_factory=dict)  # what was skipped or mended, and how often
    notes: tuple[str, ...] = ()  # what the reader assumed, for the user to check


@dataclass(frozen=True, slots=True)
class Speech:
    """Everything recognised in one recording, with its lattices placed in time."""

    cues: tuple[Cue, ...] = ()
    word_lattices: tuple[Lattice, ...] = ()
    phone_lattices: tuple[Lattice, ...] = ()
