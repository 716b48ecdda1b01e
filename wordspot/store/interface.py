"""What wordspot asks of a store. A store filters, shortlists and fetches; it never scores a hit."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Protocol

from wordspot.speech.hit import Hit
from wordspot.speech.passage import Passage
from wordspot.speech.recording import Entry, Recording

FORMAT_VERSION = 2  # every earlier one is searched as it is, and `migrations` brings it up to date
PAGE_URL = "page_url"  # the setting that says where `wordspot serve` can be reached
JOURNAL = "decisions/"  # opens the name of a setting that maps keys to entries, each with its time in "at"


@dataclass(frozen=True, slots=True)
class Filter:
    """Which passages a request may return. Names and metadata are compared without regard to case."""

    recordings: tuple[str, ...] = ()  # any of these; empty for all
    language: str | None = None
    channel: str | None = None
    speaker: str | None = None  # in the passage; or, where the passage names nobody, among its recording's
    date_from: str | None = None  # ISO 8601, inclusive: "1944" admits a recording of "1944-06"
    date_to: str | None = None
    metadata: tuple[tuple[str, str], ...] = ()  # (column, value), all of which must hold
    without: frozenset[str] = frozenset()  # none of these recordings


@dataclass(frozen=True, slots=True)
class Shortlist:
    """The passages with the highest sum of the weights of the terms that they hold, best first.

    Equal sums go by `passage.order`, so every store returns the same list.
    """

    weights: Mapping[int, int]  # gram → a positive weight; at most 512 grams
    limit: int  # at most 10,000
    within: Filter = Filter()
    postings: bool = False  # fetch `Passage.postings` too
    words: Mapping[str, int] = field(
        default_factory=dict
    )  # the same by key, 256 at most; all sum under 2**16


@dataclass(frozen=True, slots=True)
class Containing:
    """Passages that hold a spelling from each group of any one alternative, in `passage.order`."""

    alternatives: Sequence[Sequence[Collection[str]]]  # OR of AND of OR, over keys
    limit: int  # at most 10,000
    within: Filter = Filter()
    postings: bool = False
    after: int = -1  # only passages whose order is greater


@dataclass(frozen=True, slots=True)
class Numbered:
    """Passages by recording and number, in `passage.order`. Those that do not exist are left out."""

    places: Sequence[tuple[str, int]]
    postings: bool = False
    holding: Collection[str] | None = None  # only those with one of these keys
    within: Filter = Filter()


Request = Shortlist | Containing | Numbered


@dataclass(frozen=True, slots=True)
class Totals:
    """The size of an index."""

    n_recordings: int = 0
    n_passages: int = 0
    n_words: int = 0
    seconds: Mapping[str, float] = field(default_factory=dict)  # of recordings, by language
    merges: frozenset[str] = frozenset()  # those of the recordings that have lattices


@dataclass(frozen=True, slots=True)
class Problem:
    """A fault that `check` found."""

    recording: str | None
    description: str
    repaired: bool


class Edition(NamedTuple):
    """One state of a recording's passages."""

    token: str  # it changes when they do
    n_passages: int


class Contents(NamedTuple):
    """All that an index holds of one recording."""

    recording: Recording
    passages: Sequence[Passage]
    vocabulary: Sequence[Entry]


Change = Callable[[Contents], Contents]


class Store(Protocol):
    """An index. One object may be used from several threads, and several processes may share the index.

    A read sees each recording wholly old or wholly new, and sees every write that `flush` finished.
    """

    location: str  # fit to print: it holds no secret

    def __hash__(self) -> int:
        """By identity, so that what was read from a store can be cached under it."""

    def close(self) -> None:
        """Flush, and let go of files and connections."""

    def write(self, recording: Recording, passages: Sequence[Passage], vocabulary: Sequence[Entry]) -> None:
        """Add a recording, or replace the one with its id. It may wait in a bounded buffer until `flush`.

        `vocabulary` has an entry for each word of the passages. Pronunciations add to those already there.
        """

    def update(self, *recordings: Recording) -> None:
        """Change what describes recordings (title, dates, media, speakers, metadata, source), as one batch."""

    def rewrite(self, ids: Sequence[str], change: Change) -> None:
        """Index some recordings anew from what is stored of them, losing no other writer's change.

        Those that are absent or damaged are passed over. `change` may be called twice for one recording.
        The entries that it returns take the place of those in the vocabulary.
        """

    def marked_format(self) -> int:
        """The format that the index is marked with, by which a wordspot knows whether it can read it."""

    def mark_format(self) -> None:
        """Give the index the current format's tables or fields, and its mark. It is safe to repeat."""

    def flush(self) -> None:
        """Finish all writes and make them visible."""

    def remove(self, recording: str) -> bool:
        """Delete a recording, and the vocabulary that only it used. False if there was none."""

    def recordings(
        self, ids: Collection[str] | None = None, within: Filter | None = None
    ) -> Iterator[Recording]:
        """All recordings, or those of `ids` that exist, by id. Quick enough to call in every search."""

    def described_by(self, patterns: Collection[str]) -> set[str]:
        """The ids of the recordings with a key in their `descriptions` that fits a pattern, as in `spellings`.

        It may give others too: all, in format 1.
        """

    def editions(self, within: Filter) -> Mapping[str, Edition]:
        """By id, the recordings that have passages, less those of which none passes a filter.

        Quick enough to call in every search. While the index stands, it is as a rule the very same object;
        after any change, even to a setting, it is another.
        """

    def phones(self, ids: Collection[str]) -> dict[str, bytes]:
        """By id, `pack_phones` of those recordings for which it is kept. Format 1 keeps none."""

    def totals(self) -> Totals:
        """The size of the index. Quick enough to call in every search."""

    def size_bytes(self) -> int | None:
        """The space that the index takes, if the store will say."""

    def find(self, requests: Sequence[Request]) -> list[list[Passage]]:
        """Answer each request, in one round trip where that can be done."""

    def passages(self, recording: str) -> Iterator[Passage]:
        """Every passage of a recording by number, with its postings."""

    def frequencies(self, grams: Collection[int]) -> dict[int, int]:
        """How many passages hold each gram. Quick enough to call in every search."""

    def word_frequencies(self, keys: Collection[str]) -> dict[str, int]:
        """How many passages hold each key."""

    def pronunciations(self, language: str | None) -> list[tuple[str, str]]:
        """Each distinct pair of a key and a pronunciation in one language or in all, sorted."""

    def vocabulary(
        self, keys: Collection[str] = (), lemmas: Collection[str] = (), pronunciations: Collection[str] = ()
    ) -> list[Entry]:
        """The entries that have any of these keys, lemmas or pronunciations, by language and word."""

    def suggest(self, prefix: str, limit: int) -> list[str]:
        """Plain words whose key starts with `prefix`, those in most passages first."""

    def spellings(self, patterns: Collection[str], limit: int) -> list[str]:
        """The first keys, in order, that fit any pattern. In one, `*` is any letters and `?` is one."""

    def near_spellings(self, key: str, n_slips: int) -> list[str]:
        """The keys, in order, that are one slip from a key; or `n_slips`, at most 2, with its first letter.

        A slip is a letter wrong, lost or added, or two swapped. Only a key of four letters or more may have two.
        """

    def setting(self, name: str) -> Any:
        """A JSON value kept with the index, or None. Quick enough to call in every search."""

    def settings(self) -> dict[str, Any]:
        """All such values, by name."""

    def put_setting(self, name: str, value: Any) -> None:
        """Keep a JSON value with the index. None deletes it."""

    def amend_setting(self, name: str, change: Callable[[Any], Any]) -> None:
        """Change such a value, losing no other writer's change. `change` may be given its own result."""

    def save_hits(self, name: str, hits: Mapping[str, Sequence[Hit]]) -> None:
        """Keep a term list's hits, by term, in place of those saved under this name before."""

    def check(
        self, repair: bool, current: bool = True, progress: Callable[[int, int], None] | None = None
    ) -> list[Problem]:
        """Verify the index. With `repair`, mend what can be mended without the source files.

        Unless its format is `current`, its terms were derived by other rules, and are not compared.
        `progress` gets the recordings done and in all.
        """
