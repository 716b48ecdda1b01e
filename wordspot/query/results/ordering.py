"""The order in which matches are offered."""

from collections.abc import Iterator
from itertools import islice

from wordspot.query.joining.finder import PhraseFinder
from wordspot.query.match import Batches, Match, TakenSpans, best_first
from wordspot.speech.hit import WEAK_BELOW

LEAST_SHOWN = 0.05  # a weaker match by sound is not offered
MOST_HELD = 200  # weak matches wait for the likely ones of later batches, until there are this many
SAME_HIT = 0.5  # the share of the shorter that two matches have in common, if only one is offered


def budgeted(batches: Batches, most: int, notes: list[str]) -> Batches:
    yield from islice(batches, most)
    if next(batches, None) is not None:
        notes.append("The search stopped early, as its words are very common. Narrow it with a filter.")


def offered(finder: PhraseFinder, batches: Batches) -> Iterator[Match]:
    """Likely matches as they come, and weak ones after them. No place is offered twice."""
    floor = LEAST_SHOWN if finder.method.calibrated else 0.0
    taken = TakenSpans(SAME_HIT)

    def is_new(match: Match) -> bool:
        return taken.take(match.track, *(part.span for part in match.parts or (match,)))

    held: list[Match] = []
    for batch in batches:
        wanted = [match for match in batch if match.kind != "sound" or match.probability >= floor]
        likely = [match for match in wanted if match.probability >= WEAK_BELOW]
        held += wanted[len(likely) :]
        yield from filter(is_new, likely)
        only_weak_left = bool(batch) and all(match.leftover for match in batch)
        if not likely and (only_weak_left or len(held) >= MOST_HELD):
            yield from filter(is_new, best_first(held))
            held.clear()
    yield from filter(is_new, best_first(held))
