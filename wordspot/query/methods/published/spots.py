"""Places in one passage where a term may be, and the ways in which the published methods combine them."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from math import prod

from wordspot.query.match import loosest, same_place
from wordspot.speech.hit import MatchKind

SAME_SPOT = 0.5 - 1e-9  # spots that have half of the shorter in common, or more, are one
MAX_PAUSE_MS = 500  # between the words of a phrase


@dataclass(frozen=True, slots=True)
class Spot:
    """A scored stretch of time."""

    start_ms: int
    end_ms: int
    score: float
    kind: MatchKind = "sound"
    words: tuple[str, ...] = ()  # those that matched, where all matched by spelling

    def coincides(self, other: "Spot") -> bool:
        """Whether either holds the middle of the other, as neighbours that overlap a little do not."""
        return same_place((self.start_ms, self.end_ms), (other.start_ms, other.end_ms), SAME_SPOT)

    def precedence(self) -> tuple[bool, float, int, int]:
        """Sorts first the spot that should stand for its place: one found by spelling, and then the best."""
        return self.kind == "sound", -self.score, self.start_ms, self.end_ms


def geometric_mean(scores: Sequence[float]) -> float:
    """Unlike the standard library's, it takes a score of 0."""
    return float(prod(scores) ** (1 / len(scores)))


def added(spots: Iterable[Spot]) -> list[Spot]:
    """One spot a place, with the summed posterior of all that coincide with it."""
    places: list[Spot] = []
    for spot in sorted(spots, key=Spot.precedence):
        for number, place in enumerate(places):
            if place.coincides(spot):
                places[number] = replace(place, score=min(place.score + spot.score, 1.0))
                break
        else:
            places.append(spot)
    return places


def in_sequence(words: Iterable[Sequence[Spot]], mean: Callable[[Sequence[float]], float]) -> list[Spot]:
    """Phrases made of a spot of each word in turn, scored by a mean. Of those that end alike, the best."""

    def score(chain: Sequence[Spot]) -> float:
        return mean([spot.score for spot in chain])

    chains: list[tuple[Spot, ...]] = [()]
    for spots in words:
        ways = (
            [(*chain, spot) for chain in chains if not chain or _follows(spot, chain[-1])] for spot in spots
        )
        chains = [max(longer, key=score) for longer in ways if longer]
        if not chains:
            return []
    return [_phrase(chain, score(chain)) for chain in chains]


def _follows(spot: Spot, before: Spot) -> bool:
    """Words from different paths may overlap a little, so it is enough to start after the other's middle."""
    in_time = (before.start_ms + before.end_ms) / 2 <= spot.start_ms < before.end_ms + MAX_PAUSE_MS
    return in_time and (spot.start_ms, spot.end_ms) != (before.start_ms, before.end_ms)


def _phrase(chain: Sequence[Spot], score: float) -> Spot:
    kind = loosest(spot.kind for spot in chain)
    words = () if kind == "sound" else tuple(word for spot in chain for word in spot.words)
    return Spot(chain[0].start_ms, chain[-1].end_ms, score, kind, words)
