"""Which words of one text are which of another, though either may lack stretches or have them elsewhere."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise, product

from rapidfuzz.distance.Indel import normalized_similarity

MOST_PLACES = 8  # a pair of words that is commoner says little of where we are
# A chain gains 1 for each equal word.
JUMP = 3.0  # to go on anywhere else
SKIP, DRIFT = 0.05, 0.15  # for each word passed in both texts, and in only one
LONGEST_STEP = 30  # words
ALIKE = 0.7  # of their letters, for two words next to a chain
_NEAR = sorted(product(range(1, 5), repeat=2), key=lambda step: (sum(step), max(step)))


@dataclass(frozen=True, slots=True, eq=False)
class _Link:
    own: int
    other: int
    score: float
    before: "_Link | None" = None
    jumps: bool = False


def twins(own: Sequence[str], other: Sequence[str]) -> dict[int, int]:
    """The place in `other` of each word of `own` that has one. Time and memory grow as the texts' length."""
    found: dict[int, int] = {}
    taken: set[int] = set()
    for stretch in sorted(_stretches(own, other), key=len, reverse=True):
        free = {at: twin for at, twin in stretch.items() if twin not in taken}
        if 2 * len(free) > len(stretch):  # or else it quotes what a longer stretch has
            found |= free
            taken.update(free.values())
    for way, edge in (1, (-1, -1)), (-1, (len(own), len(other))):
        for at, twin in [*found.items(), edge]:
            while True:
                ahead = _free(range(at + way, len(own) if way > 0 else -1, way), found)
                theirs = _free(range(twin + way, len(other) if way > 0 else -1, way), taken)
                steps = (
                    (ahead[i - 1], theirs[j - 1]) for i, j in _NEAR if i <= len(ahead) and j <= len(theirs)
                )
                alike = (it for it in steps if normalized_similarity(own[it[0]], other[it[1]]) >= ALIKE)
                if not ahead or not (step := next(alike, None)):
                    break
                at, twin = step
                found[at] = twin
                taken.add(twin)
    return dict(sorted(found.items()))


def _free(places: range, taken: dict[int, int] | set[int]) -> range:
    """The first few, up to one that is taken."""
    near = places[: _NEAR[-1][0]]
    return near[: next((n for n, place in enumerate(near) if place in taken), len(near))]


def _stretches(own: Sequence[str], other: Sequence[str]) -> list[dict[int, int]]:
    """The best chain through the pairs of words that both have, cut where it jumps."""
    places = defaultdict(list)
    for place, pair in enumerate(pairwise(other)):
        places[pair].append(place)
    seeds = [it if len(it := places.get(pair, [])) <= MOST_PLACES else [] for pair in pairwise(own)]
    best = _Link(-1, -1, 0.0)
    live = [best]
    for at, (opening, closing) in enumerate(zip([*seeds, []], [[], *seeds], strict=True)):
        live = [it for it in live if it.score > best.score - JUMP and at - it.own <= LONGEST_STEP]
        new = [_linked(at, twin, live, best) for twin in sorted({*opening, *(it + 1 for it in closing)})]
        live += new
        best = max([best, *new], key=lambda link: link.score)
    stretches: list[dict[int, int]] = [{}]
    while best.before:
        stretches[-1][best.own] = best.other
        if best.jumps:
            stretches.append({})
        best = best.before
    return stretches


def _linked(at: int, twin: int, live: Sequence[_Link], best: _Link) -> _Link:
    score, before, jumps = best.score - JUMP, best, True
    for link in live:
        if link.other < twin:
            here, there = at - link.own - 1, twin - link.other - 1
            if (stepped := link.score - SKIP * min(here, there) - DRIFT * abs(here - there)) > score:
                score, before, jumps = stepped, link, False
    return _Link(at, twin, score + 1, before, jumps)
