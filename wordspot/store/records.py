"""The rules for recordings and vocabulary that hold in every store."""

import struct
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any
from zlib import crc32

import orjson
from rapidfuzz import process
from rapidfuzz.distance import OSA

from wordspot.speech.errors import NoIndexError, StoreError
from wordspot.speech.packing import columns
from wordspot.speech.passage import Passage
from wordspot.speech.recording import Entry, Recording
from wordspot.speech.spelling import key, written_words
from wordspot.store.facets import facets
from wordspot.store.interface import FORMAT_VERSION, Problem, Totals

FILTERS_KEPT = 8  # for so many, a store remembers which recordings pass
UNREADABLE = (ValueError, IndexError, struct.error)  # what decoding damaged bytes raises
PASSAGES_LOST = "Some of its passages are missing or damaged"
PHONES_LOST = "The copy of its phones that searches read is missing or damaged."
WORDS_LOST = "Some of its words are missing from the vocabulary"


class DamagedError(StoreError):
    """A recording's passages are not those that were written."""


def to_json(value: Any) -> str:
    """A record or a setting as it is stored."""
    try:
        return orjson.dumps(value, option=orjson.OPT_SERIALIZE_NUMPY).decode()
    except TypeError as error:
        raise StoreError(f"{ascii(value)[:200]} cannot be stored: {error}.") from error


def recording_from(stored: str) -> Recording:
    """The recording that `to_json` wrote."""
    fields = orjson.loads(stored)
    return Recording(**fields | {name: tuple(fields[name]) for name in ("speakers", "channels")})


def storable(names: Iterable[str]) -> list[str]:
    """The distinct names, sorted, less any that are not Unicode text and so are in no index."""
    return sorted({name for name in names if name.encode(errors="ignore").decode() == name})


def redescribed(stored: Recording, new: Recording) -> Recording:
    """`stored`, with those fields of `new` that may change while the passages stay."""
    fields = ("title", "date", "period", "media", "speakers", "metadata", "source")
    return replace(stored, **{name: getattr(new, name) for name in fields})


def descriptions(recording: Recording) -> list[tuple[str, ...]]:
    """The keys of the words of its title, of each speaker, and of each other column."""
    texts = (recording.title or "", *recording.speakers, *recording.metadata.values())
    return [_keys(text) for text in texts]


@lru_cache(maxsize=1024)
def _keys(text: str) -> tuple[str, ...]:
    return tuple(map(key, written_words(text)))


def describing_keys(recording: Recording) -> list[str]:
    """The distinct keys of its `descriptions`."""
    return sorted(set().union(*descriptions(recording)))


def joined(old: Entry | None, new: Entry) -> Entry:
    """The newer entry of a word, with the pronunciations of both."""
    if old is None or old == new:
        return new
    return replace(new, pronunciations=tuple(dict.fromkeys(old.pronunciations + new.pronunciations)))


def entries_of(
    recording: Recording, passages: Iterable[Passage], look_up: Callable[[set[str]], list[Entry]]
) -> list[Entry]:
    """The vocabulary of a stored recording, given a way to find entries by key."""
    keys = {it for passage in passages for it in passage.spellings()}
    return [entry for entry in look_up(keys) if entry.language == recording.language]


def passage_facets(recording: Recording, passages: Iterable[Passage]) -> list[frozenset[str]]:
    """The facets of each passage. One that names no speaker takes those of its recording."""
    voices = [(read.channel, read.speakers) for read in (columns(passage.packed) for passage in passages)]
    known = {
        (channel, speakers): frozenset(facets(recording, [channel], speakers or recording.speakers))
        for channel, speakers in set(voices)
    }
    return [known[voice] for voice in voices]


def checksum(passages: Iterable[Passage]) -> int:
    """What `check` compares a recording's passages with."""
    total = 0
    for passage in passages:
        total = crc32(passage.postings, crc32(passage.packed, total))
    return total


def totals_of(groups: Sequence[tuple[str, int, int, int, int]], merges: Iterable[str]) -> Totals:
    """Add up rows of language, recordings, passages, words and milliseconds."""
    return Totals(
        n_recordings=sum(group[1] for group in groups),
        n_passages=sum(group[2] for group in groups),
        n_words=sum(group[3] for group in groups),
        seconds={group[0]: group[4] / 1000 for group in sorted(groups)},
        merges=frozenset(merges),
    )


def commonest(entries: Iterable[Entry], n_passages: Counter[str], limit: int) -> list[str]:
    """Distinct words, those whose key is in most passages first."""
    ranked = sorted({(-n_passages[entry.key], entry.key, entry.word) for entry in entries})
    return [word for _, _, word in ranked[:limit]]


def within_slips(typed: str, keys: Iterable[str], n_slips: int) -> list[str]:
    """Those of some keys that `Store.near_spellings` gives."""
    near = process.extract(typed, list(keys), scorer=OSA.distance, score_cutoff=n_slips, limit=None)
    return sorted({other for other, slips, _ in near if slips <= 1 or other[:1] == typed[:1]})


def require_format(location: str, version: object) -> int:
    """Refuse an index in any format but ours and the earlier ones."""
    if isinstance(version, int) and 1 <= version <= FORMAT_VERSION:
        return version
    newer = isinstance(version, int) and version > FORMAT_VERSION
    remedy = "Upgrade wordspot" if newer else "Ingest the recordings into a new index"
    raise StoreError(
        f"{location} has index format {version}, and this wordspot reads up to {FORMAT_VERSION}. {remedy}."
    )


def no_index(location: str) -> NoIndexError:
    """The error for a location that holds nothing yet."""
    return NoIndexError(
        f"There is no index at {location}. Make one with `wordspot ingest`, or name another with --index."
    )


def no_recording(location: str, recording: str) -> StoreError:
    """The error for changing a recording that is not there."""
    return StoreError(f"{location} has no recording {recording!r}. `wordspot recordings` lists them.")


def lost(recording: str, what: str, marked: bool) -> Problem:
    """A fault that only the source files can mend. A `marked` recording is read again by the next ingest."""
    remedy = "Ingest it again" if marked else "Run `wordspot check --repair`, then ingest it again"
    return Problem(recording, f"{what}. {remedy}, or remove it.", repaired=False)


def require_whole(location: str, recording: str, passages: Iterable[Passage], expected: int) -> None:
    """Refuse to write damaged passages anew, which would give them a checksum that hides the damage."""
    if checksum(passages) != expected:
        raise DamagedError(
            f"{location}: the recording {recording!r} is damaged. Run `wordspot check --repair`."
        )
