"""The values that the page offers in its filters."""

import re
import threading
import time
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable

from wordspot.archive import Archive
from wordspot.speech.cells import values_of
from wordspot.speech.recording import Recording
from wordspot.web.schemas import Catalogue, Choices

MOST_VALUES = 300
MOST_COLUMNS = 30
MAX_VALUE_CHARS = 120  # a longer cell is a description, which nobody picks from a list
KEPT_FOR = 100  # times as long as it took to make, so that making it takes a hundredth of the server's time


class CatalogueCache:
    """Reading every recording takes seconds in a large archive, so the result is kept for a while."""

    def __init__(self, archive: Archive) -> None:
        self._archive = archive
        self._lock = threading.Lock()
        self._kept: tuple[Hashable, Catalogue] | None = None  # with the restrictions that it was made under
        self._expires_s = 0.0

    def get(self) -> Catalogue:
        """The catalogue. While one thread renews it, the others get the old one, unless restrictions changed."""
        kept, as_of = self._kept, self._archive.restricted_as_of()
        if kept and kept[0] == as_of and self._lock.locked():
            return kept[1]
        with self._lock:
            started_s, as_of = time.monotonic(), self._archive.restricted_as_of()
            if self._kept is None or self._kept[0] != as_of or started_s >= self._expires_s:
                made = catalogue(self._archive.recordings(), self._archive.info().format_version == 1)
                self._kept = as_of, made
                self._expires_s = started_s + KEPT_FOR * (time.monotonic() - started_s)
            return self._kept[1]


def catalogue(recordings: Iterable[Recording], whole_cells: bool = False) -> Catalogue:
    """Sum up recordings. An index of format 1 can filter only by `whole_cells`."""
    speakers, channels, languages = Counter[str](), Counter[str](), Counter[str]()
    columns: dict[str, Counter[str]] = defaultdict(Counter)
    dates, duration_s = set[str](), 0.0
    for recording in recordings:
        duration_s += recording.duration_s
        speakers.update(recording.speakers)
        channels.update(recording.channels)
        languages[recording.language] += 1
        dates.update(re.findall(r"\d[\d-]+", recording.period or recording.date or ""))
        for column, cell in recording.metadata.items():
            values = [cell] if whole_cells else values_of(cell, column)
            # `where` splits at the first "="
            if values and max(map(len, values)) <= MAX_VALUE_CHARS and "=" not in column:
                columns[column].update(values)
    fullest = sorted(columns, key=lambda column: -columns[column].total())[:MOST_COLUMNS]
    return Catalogue(
        n_recordings=languages.total(),
        duration_s=round(duration_s, 3),
        first_date=min(dates, default=None),
        last_date=max(dates, default=None),
        speakers=_choices(speakers),
        channels=_choices(channels),
        languages=_choices(languages),
        columns={column: _choices(columns[column]) for column in fullest},
    )


def _choices(counts: Counter[str]) -> Choices:
    values = sorted(value for value, _ in counts.most_common(MOST_VALUES))
    return Choices(values=values, complete=len(counts) <= MOST_VALUES)
