"""Places where the phrases that were typed side by side fall close together."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Sequence
from math import prod
from operator import attrgetter

from wordspot.query.joining.finder import PhraseFinder
from wordspot.query.joining.operand import neighbourhood, operands
from wordspot.query.match import Batches, Match, Track, at_least_likely, joined_match
from wordspot.query.syntax.tree import Phrase
from wordspot.speech.hit import WEAK_BELOW

CLUSTER_GAP_S = 10.0  # words this far apart are not close together (Psutka et al. 2011)
MOST_PHRASES = 8  # of more, the mandatory and the rarest are used
APART = 0.8  # words close together are less surely what was meant than the phrase itself
INCOMPLETE = 0.45  # and a place that lacks one of them is at best a weak hit

_START = attrgetter("start_s")


class Clusters:
    """Each phrase in turn, the rarest first, is the anchor around whose matches the later ones are sought."""

    def __init__(self, finder: PhraseFinder, phrases: Sequence[Phrase]) -> None:
        self._finder = finder
        if len(phrases) > MOST_PHRASES:
            finder.remarks.note(
                f"Apart from the whole phrase, only its {MOST_PHRASES} rarest words were sought."
            )
            phrases = sorted(phrases, key=lambda it: (not it.mandatory, finder.frequency(it)))[:MOST_PHRASES]
        self._operands = operands(finder, phrases, thorough=False)
        if len({it.n_spelt for it in self._operands}) < len(phrases):  # to ask costs a round trip a phrase
            self._operands.sort(
                key=lambda it: (not it.phrase.mandatory, it.n_spelt, finder.frequency(it.phrase))
            )

    def __len__(self) -> int:
        return len(self._operands)

    def around(self, anchor: int, whole: bool) -> Batches:
        """Each match of a phrase, with those of the later phrases that lie close to it."""
        later = self._operands[anchor + 1 :]
        needed = {anchor} | {place for place, it in enumerate(self._operands) if whole or it.phrase.mandatory}
        for anchors in self._operands[anchor].everywhere():
            passages = neighbourhood(self._finder, anchors, later, reach=1) if anchors else []
            others = [_by_track(it.within(passages)) for it in later] if anchors else []
            chosen = (_choose(match, anchor, [it[match.track] for it in others]) for match in anchors)
            yield [self._joined(list(parts.values())) for parts in chosen if needed <= parts.keys()]

    def _joined(self, parts: Sequence[Match]) -> Match:
        scores = [part.probability for part in parts]
        mean = sum(scores) / len(self)
        if not self._finder.method.calibrated:
            score = mean  # as published; their scores are no probabilities
        elif len(parts) == len(self):
            score = max(APART * prod(scores), INCOMPLETE * mean)
            apart_s = max(part.start_s for part in parts) - min(part.end_s for part in parts)
            if min(scores) >= WEAK_BELOW and apart_s < CLUSTER_GAP_S:  # a text search would show it
                score = at_least_likely(score)
        else:
            score = mean if self._operands[0].phrase.mandatory and len(parts) > 1 else INCOMPLETE * mean
        return joined_match(parts, score)


def _by_track(matches: Iterable[Match]) -> dict[Track, list[Match]]:
    tracks = defaultdict(list)
    for match in sorted(matches, key=_START):
        tracks[match.track].append(match)
    return tracks


def _choose(centre: Match, anchor: int, others: Sequence[Sequence[Match]]) -> dict[int, Match]:
    """The anchor's match and the nearest of each other phrase, by their places, as far as no long gap parts them."""
    nearest = {anchor: centre}
    for place, matches in enumerate(others, anchor + 1):
        at = bisect_left(matches, centre.start_s, key=_START)
        free = [it for it in matches[max(0, at - 2) : at + 2] if not any(map(it.overlaps, nearest.values()))]
        if free:
            nearest[place] = min(free, key=lambda it: abs(it.start_s - centre.start_s))
    start_s, end_s = centre.span
    parts = {}
    for place, match in sorted(nearest.items(), key=lambda it: abs(it[1].start_s - centre.start_s)):
        if match.start_s - end_s < CLUSTER_GAP_S and start_s - match.end_s < CLUSTER_GAP_S:
            parts[place], start_s, end_s = match, min(start_s, match.start_s), max(end_s, match.end_s)
    return parts
