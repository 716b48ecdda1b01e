"""A search's likely hits by year and by a column of the catalogue."""

from collections import Counter
from dataclasses import asdict, dataclass
from itertools import islice
from typing import Any

from wordspot.curation.columns import folded, is_among
from wordspot.query import engine
from wordspot.query.joining.finder import PhraseFinder
from wordspot.speech.cells import values_of

MOST_HITS = 10_000


@dataclass(frozen=True, slots=True)
class Tally:
    """Numbers of hits. Those in recordings with no date, or no value, are under ""."""

    by_year: dict[str, int]  # the oldest first; a recording with a period counts in its first year
    by_value: dict[str, int]  # the most first; one with several values counts under each
    column: str | None  # the heading that was meant, if a recording with a hit has it
    is_exact: bool

    def as_json(self) -> dict[str, Any]:
        """Its fields."""
        return asdict(self)


def tally(finder: PhraseFinder, query: str, column: str) -> Tally:
    """Of the first `MOST_HITS` that a finder gives."""
    counts = Counter(hit.recording for hit in islice(engine.every_hit(finder, query), MOST_HITS))
    years, values, found = Counter[str](), Counter[str](), None
    for recording in finder.store.recordings(counts):
        heading = next((it for it in recording.metadata if is_among(it, [folded(column)])), None)
        listed = values_of(recording.metadata[heading], heading) if heading else []
        years[(recording.date or "")[:4]] += counts[recording.id]
        values.update(dict.fromkeys(listed or [""], counts[recording.id]))
        found = found or heading
    is_exact = counts.total() < MOST_HITS and not finder.remarks.incomplete
    return Tally(dict(sorted(years.items())), dict(values.most_common()), found, is_exact)
