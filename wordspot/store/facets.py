"""What a `Filter` means, for every store.

A store indexes each passage and recording under a few *facets*: short strings that stand for its
language, speakers, metadata and so on. A filter becomes conditions on those strings, so a store
needs to know only how to look up a string or a range of strings.
"""

import unicodedata
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from functools import lru_cache
from hashlib import blake2b

from wordspot.speech.recording import Recording
from wordspot.store.interface import Filter

MARK = "#"  # opens every facet, and no key of a word
LAST = "~"  # sorts after every character of a date


@dataclass(frozen=True, slots=True)
class Between:
    """The facets from `low` to `high`, inclusive, and a few besides."""

    low: str
    high: str
    besides: frozenset[str] = frozenset()


Condition = frozenset[str] | Between  # met by having any one of these facets


def facets(recording: Recording, channels: Iterable[str], speakers: Iterable[str]) -> set[str]:
    """The facets of the part of a recording that has these channels and speakers."""
    found = {_exact("recording", recording.id), _folded("language", recording.language)}
    found.update(_folded("channel", channel) for channel in channels)
    found.update(_folded("speaker", speaker) for speaker in speakers)
    found.update(_folded("column", column, value) for column, value in recording.metadata.items())
    if recording.date:  # a year or a month is a span, and passes any filter that overlaps it
        found.update([f"{MARK}from {recording.date}", f"{MARK}until {recording.date}{LAST}"])
    return found


def recording_facets(recording: Recording) -> set[str]:
    """The facets of a recording as a whole."""
    return facets(recording, recording.channels, recording.speakers)


def conditions(within: Filter) -> list[Condition]:
    """All that the facets of a passage or recording must meet."""
    needed: list[Condition] = []
    if within.recordings:
        needed.append(frozenset(_exact("recording", name) for name in within.recordings))
    named = {"language": within.language, "channel": within.channel, "speaker": within.speaker}
    needed += [frozenset([_folded(kind, name)]) for kind, name in named.items() if name is not None]
    needed += [frozenset([_folded("column", column, value)]) for column, value in within.metadata]
    if within.date_from:
        needed.append(Between(f"{MARK}until {within.date_from}", f"{MARK}until {LAST}"))
    if within.date_to:
        needed.append(Between(f"{MARK}from ", f"{MARK}from {within.date_to}{LAST}"))
    return needed


def meets(held: Collection[str], needed: Iterable[Condition]) -> bool:
    """Whether facets meet every condition."""
    return all(
        any(condition.low <= facet <= condition.high for facet in held)
        if isinstance(condition, Between)
        else not condition.isdisjoint(held)
        for condition in needed
    )


def _exact(*parts: str) -> str:
    """A digest, since a column may hold any text at any length and an indexed term may not."""
    return MARK + blake2b(ascii(parts).encode(), digest_size=9).hexdigest()


@lru_cache(maxsize=1024)
def _folded(*parts: str) -> str:
    return _exact(*(unicodedata.normalize("NFC", part.strip().casefold()) for part in parts))
