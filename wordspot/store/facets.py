"""What a `Filter` means, for every store.

A store indexes each passage and recording under a few *facets*: short strings that stand for its
language, speakers, metadata and so on. A filter becomes conditions on those strings, so a store
needs to know only how to look up a string or a range of strings.
"""

import unicodedata
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from hashlib import blake2b
from string import digits

from wordspot.speech.cells import names_of, values_of
from wordspot.speech.recording import Recording
from wordspot.store.interface import Filter

MARK = "#"  # opens every facet, and no key of a word
LAST = "~"  # sorts after every character of a date
DATED = f"{MARK}from "  # then a prefix of ISO dates, such as "197" or "1984-03". Format 1 has these too
EARLIEST, LATEST = "1800", "2099"  # where an open range ends
_DAYS = [f"-{day:02}" for day in range(1, 32)]
# By the length of the prefix of a century, decade, year or month: what lengthens it to each of its parts.
_STEPS = {2: list(digits), 3: list(digits), 4: _DAYS[:12], 7: _DAYS}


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
    for heading, cell in recording.metadata.items():
        values = {cell, *values_of(cell, heading)}
        found.update(_folded("column", name, value) for name in names_of(heading) for value in values)
    if period := recording.period or recording.date:
        found.update(DATED + prefix for span in period.split(",") for prefix in _covering(span))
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
    if within.date_from or within.date_to:
        # A prefix overlaps the filter if it starts within it, or if the filter starts within the prefix.
        low, high = within.date_from or "", (within.date_to or "") + LAST
        around = frozenset(DATED + low[:length] for length in _STEPS if low and low[:length] <= high)
        needed.append(Between(DATED + low, DATED + high, around))
    return needed


def meets(held: Collection[str], needed: Iterable[Condition]) -> bool:
    """Whether facets meet every condition."""
    return all(
        any(condition.low <= facet <= condition.high or facet in condition.besides for facet in held)
        if isinstance(condition, Between)
        else not condition.isdisjoint(held)
        for condition in needed
    )


def _covering(span: str) -> Iterator[str]:
    """The fewest prefixes that stand for just the days of "1984-03", "1975/1980-06" or "../1950"."""
    first, _, last = span.partition("/")
    if not last:
        yield first
        return
    first, last = (
        min(EARLIEST, last) if first == ".." else first,
        max(LATEST, first) if last == ".." else last,
    )
    first, last = first + "-01-01"[len(first) - 4 :], last + "-12-31"[len(last) - 4 :]
    waiting = [f"{century:02}" for century in range(int(first[:2]), int(last[:2]) + 1)]
    while waiting:
        prefix = waiting.pop()
        start, end = prefix + "0000-01-01"[len(prefix) :], prefix + "9999-12-31"[len(prefix) :]
        if first <= start and end <= last:
            yield prefix
        elif start <= last and first <= end:
            waiting += [prefix + step for step in _STEPS[len(prefix)]]


def _exact(*parts: str) -> str:
    """A digest, since a column may hold any text at any length and an indexed term may not."""
    return MARK + blake2b(ascii(parts).encode(), digest_size=9).hexdigest()


@lru_cache(maxsize=1024)
def _folded(*parts: str) -> str:
    return _exact(*(unicodedata.normalize("NFC", part.strip().casefold()) for part in parts))
