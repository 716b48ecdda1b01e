"""NEAR, which counts the words between matches; and the minus, which counts the seconds."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence

from wordspot.query.joining.clusters import CLUSTER_GAP_S
from wordspot.query.joining.finder import PhraseFinder
from wordspot.query.joining.operand import Operand, neighbourhood, operands
from wordspot.query.match import Batches, Match, Track, joined_match
from wordspot.query.snippets import Stretch, stretches
from wordspot.query.syntax.tree import Near
from wordspot.speech.hit import WEAK_BELOW
from wordspot.speech.passage import Place

Placed = tuple[int, int, Match]  # start and stop in a stretch's words


def near(finder: PhraseFinder, node: Near) -> Batches:
    """Each match of the rarest phrase, with the closest match of each other one. It is as likely as the least."""
    anchor, *others = operands(finder, node.phrases, thorough=True)
    reach = node.most_between + sum(len(phrase.words) + 2 for phrase in node.phrases)
    for batch in anchor.everywhere():
        around = stretches(finder.store, batch, reach, finder.method.needs_postings)
        passages = [passage for stretch in around for passage in stretch.passages]
        by_passage = [_by_passage(other.within(passages)) for other in others]
        found = []
        for match, stretch in zip(batch, around, strict=True):
            rivals = [sorted(_placed(stretch, it), key=lambda it: it[:2]) for it in by_passage]
            likely = [[it for it in some if it[2].probability >= WEAK_BELOW] for some in rivals]
            centre = (*stretch.places(match), match)
            if parts := _closest(stretch, centre, likely, node) or _closest(stretch, centre, rivals, node):
                found.append(joined_match(parts, min(part.probability for part in parts)))
        yield found


def apart(finder: PhraseFinder, matches: list[Match], unwanted: Sequence[Operand]) -> list[Match]:
    """The matches that have no likely match of an unwanted phrase within ten seconds, on their own channel."""
    passages = neighbourhood(finder, matches, unwanted, reach=2) if matches else []
    spans: dict[Track, list[tuple[float, float]]] = defaultdict(list)
    for operand in unwanted if matches else ():
        for match in operand.within(passages):
            if match.probability >= WEAK_BELOW:
                spans[match.track].append(match.span[::-1])
    for track in spans.values():
        track.sort()

    def is_apart(match: Match) -> bool:
        track = spans[match.track]
        at = bisect_left(track, (match.start_s - CLUSTER_GAP_S,))  # by their ends
        return all(start_s - match.end_s > CLUSTER_GAP_S for _, start_s in track[at : at + 2 * len(unwanted)])

    return list(filter(is_apart, matches))


def _by_passage(matches: Sequence[Match]) -> dict[Place, list[Match]]:
    grouped = defaultdict(list)
    for match in matches:
        grouped[match.passage.place].append(match)
    return grouped


def _placed(stretch: Stretch, by_passage: dict[Place, list[Match]]) -> Iterator[Placed]:
    held = {passage.place for passage in stretch.passages}
    for match in (match for place in held for match in by_passage.get(place, ())):
        if all(part.passage.place in held for part in match.parts):
            yield *stretch.places(match), match


def _closest(stretch: Stretch, centre: Placed, rivals: Sequence[Sequence[Placed]], node: Near) -> list[Match]:
    """From each place where the run of words may start, it takes the first free match of each phrase."""
    runs = []
    for first in {centre[0]} | {it[0] for some in rivals for it in some if it[0] < centre[0]}:
        chosen = [centre]
        for some in rivals:
            free = (
                it for it in some if it[0] >= first and all(it[1] <= a or b <= it[0] for a, b, _ in chosen)
            )
            chosen += filter(None, [next(free, None)])
        start, stop = min(it[0] for it in chosen), max(it[1] for it in chosen)
        n_between = stop - start - sum(b - a for a, b, _ in chosen)
        if len(chosen) > len(rivals) and n_between <= node.most_between and stretch.is_unbroken(start, stop):
            runs.append((n_between, start, [match for _, _, match in chosen]))
    return min(runs, key=lambda it: it[:2])[2] if runs else []
