"""The unit of times that are bare numbers. It is the one in which people could speak at that pace."""

from itertools import pairwise
from statistics import median

from wordspot.ingest.formats.reader import Source
from wordspot.ingest.formats.shapes.items import Item

NAMES = {
    1.0: "seconds",
    1e-2: "hundredths of a second",
    1e-3: "milliseconds",
    1e-6: "microseconds",
    1e-7: "ticks of 100 ns",
    1e-9: "nanoseconds",
}
_FASTEST_S, _SLOWEST_S = 0.1, 2.5  # a word, as the median of a file
_SLOWEST_WITH_PAUSES_S = 20.0
_LETTERS_A_WORD = 6  # with its space
_WINDOW_S = 30  # over silence, Whisper writes a word or two for each such stretch
_LEAST_FILLED = 0.2  # of the recording, for its length to show the unit


def unit_s(source: Source, items: list[Item], length_s: float | None, usual_s: float | None) -> float | None:
    """How many seconds 1 stands for, or None if every time shows its own unit.

    Where the pace settles nothing, the recording's length may, or else the unit that the format usually has.
    """
    amounts = [time[0] for item in items for time in (item.start, item.end) if time and not time[1]]
    if not amounts:
        return None
    last, lengths = median(sorted(amounts)[-3:]), _lengths(items)
    pace = median([amount * _LETTERS_A_WORD / (len(text) + 1) for amount, text in lengths] or [0])
    for unit in NAMES:
        if unit != 1e-2 and _FASTEST_S <= pace * unit <= _SLOWEST_S:  # hundredths are too near to tell
            return unit
    if pace / 1000 < _FASTEST_S and not all(amount.is_integer() for amount in amounts):
        return 1.0
    is_slow = pace * (usual_s or 1) < _SLOWEST_WITH_PAUSES_S or max(lengths, default=(0,))[0] == _WINDOW_S
    if usual_s and is_slow:
        return usual_s
    for unit in NAMES:
        if length_s and _LEAST_FILLED < last * unit / length_s < 1.1:
            return unit
    if pace and is_slow and not any(item.end or item.duration for item in items):
        return 1.0
    cause = (
        f"the unit of its times, which run up to {last:.12g}, is in doubt: seconds, milliseconds or another"
    )
    remedy = "Name it in the key or heading, as in start_ms or start_seconds, or put the recording beside it."
    raise source.error(None, cause, remedy)


def _lengths(items: list[Item]) -> list[tuple[float, str]]:
    """How long each text lasts, in the file's own unit."""
    timed = [item for item in items if item.start and item.text.strip()]
    lengths = []
    for item, following in pairwise([*timed, Item()]):
        end = item.end or following.start
        amount = item.duration[0] if item.duration else end[0] - item.start[0] if end and item.start else 0
        lengths.append((amount, item.text.strip()))
    return [(amount, text) for amount, text in lengths if amount > 0]
