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
_FASTEST_S, _SLOWEST_S = 0.06, 2.5  # a word, as the median of a file
_SLOWEST_WITH_PAUSES_S = 20.0
_LEAST_FILLED = 0.2  # of the recording, for its length to show the unit


def unit_s(source: Source, items: list[Item], length_s: float | None, usual_s: float | None) -> float | None:
    """How many seconds 1 stands for, or None if every time shows its own unit.

    Where the pace settles nothing, the recording's length may, or else the unit that the format usually has.
    """
    amounts = [time[0] for item in items for time in (item.start, item.end) if time and not time[1]]
    if not amounts:
        return None
    last, pace = median(sorted(amounts)[-3:]), _pace(items)
    are_whole = all(amount.is_integer() for amount in amounts)
    units = [unit for unit in NAMES if pace and unit != 1e-2 and _FASTEST_S <= pace * unit <= _SLOWEST_S]
    if not units and not are_whole and (pace or 0) < _SLOWEST_WITH_PAUSES_S:
        units = [1.0]
    fitting = [unit for unit in NAMES if length_s and _LEAST_FILLED < last * unit / length_s < 1.1]
    if not units and not fitting and pace and pace < _SLOWEST_WITH_PAUSES_S and not _have_ends(items):
        units = [1.0]
    if units := units or ([usual_s] if usual_s else fitting):
        return min(units)
    cause = (
        f"the unit of its times, which run up to {last:.12g}, is in doubt: seconds, milliseconds or another"
    )
    remedy = "Name it in the key or heading, as in start_ms or start_seconds, or put the recording beside it."
    raise source.error(None, cause, remedy)


def _have_ends(items: list[Item]) -> bool:
    return any(item.end or item.duration for item in items)


def _pace(items: list[Item]) -> float | None:
    """The median time for a word, in the file's own unit."""
    paces = []
    timed = [item for item in items if item.start and item.text.strip()]
    for item, following in pairwise([*timed, Item()]):
        end = item.end or following.start
        amount = item.duration[0] if item.duration else end[0] - item.start[0] if end and item.start else 0
        if amount > 0:
            paces.append(amount / max(len(item.text.split()), len(item.text) / 12))
    return median(paces) if paces else None
