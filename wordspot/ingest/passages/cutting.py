"""Where a channel's words are cut into passages."""

from collections.abc import Sequence
from dataclasses import dataclass

from wordspot.ingest.words.timing import Words

SHORTEST_S, LONGEST_S = 13.0, 19.0  # the cut falls in the longest pause between these
MOST_WORDS = 100
LEAD_WORDS = 5  # kept from the passage before, for snippets
TAIL_WORDS = 8  # kept from the passage after, for snippets and for phrases that cross the cut
MARGIN_GAP_S = 10.0  # a margin does not reach across a longer silence


@dataclass(frozen=True, slots=True)
class Cut:
    """A passage's places in the words: lead-in from `lead`, its own from `start`, tail from `stop` to `tail`."""

    lead: int
    start: int
    stop: int
    tail: int


def cuts(words: Words) -> list[Cut]:
    """Passages whose own words cover `words` once."""
    starts_s = words.starts_s.tolist()
    pauses = [0.0, *(words.starts_s[1:] - words.ends_s[:-1]).tolist()]
    found, start = [], 0
    while start < len(words):
        stop = _stop(starts_s, pauses, start)
        lead, tail = start, stop
        while lead > max(0, start - LEAD_WORDS) and pauses[lead] < MARGIN_GAP_S:
            lead -= 1
        while tail < min(len(pauses), stop + TAIL_WORDS) and pauses[tail] < MARGIN_GAP_S:
            tail += 1
        found.append(Cut(lead, start, stop, tail))
        start = stop
    return found


def _stop(starts_s: Sequence[float], pauses: Sequence[float], start: int) -> int:
    best, last = None, min(len(starts_s), start + MOST_WORDS)
    for place in range(start + 1, last):
        elapsed_s = abs(starts_s[place] - starts_s[start])
        if elapsed_s >= SHORTEST_S and (best is None or pauses[place] > pauses[best]):
            best = place
        if best is not None and elapsed_s >= LONGEST_S:
            return best
    return last
