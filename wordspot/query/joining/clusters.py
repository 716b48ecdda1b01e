"""Places where the phrases that were typed side by side fall close together."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from math import inf, prod

from wordspot.query.joining.finder import PhraseFinder
from wordspot.query.match import Batches, Match, Track, best_first, joined_match
from wordspot.query.syntax.parser import Phrase
from wordspot.speech.passage import Passage
from wordspot.store.interface import Numbered

CLUSTER_GAP_S = 10.0  # words this far apart are not close together (Psutka et al. 2011)
LEAST_PART_PROBABILITY = 0.1  # a weaker match by sound does not count as one of the words
MOST_REMEMBERED = 3000  # passages whose matches of a phrase are kept for the next anchor
APART = 0.8  # words close together are less surely what was meant than the phrase itself
INCOMPLETE = 0.45  # and a place that lacks one of them is at best a weak hit


class Clusters:
    """Places where some phrases fall close together.

    Each phrase in turn, the rarest first, is the anchor. A rare phrase is searched for once: by sound, if the
    recogniser never wrote it. A common one is sought only in the passages around the anchor's matches.
    """

    def __init__(self, finder: PhraseFinder, phrases: Sequence[Phrase], recordings: Sequence[str]) -> None:
        self._finder, self._recordings = finder, recordings
        finder.expect(phrases, recordings)
        counts = {it: finder.n_spelt(it, recordings) if finder.is_spelt(it) else 0 for it in phrases}
        self.phrases = sorted(phrases, key=lambda phrase: (not phrase.mandatory, counts[phrase]))
        self._common = {place for place, phrase in enumerate(self.phrases) if counts[phrase] == inf}
        self._of_rare: dict[int, list[Match]] = {}
        self._by_passage: list[dict[tuple[str, int], list[Match]]] = [{} for _ in phrases]

    def around(self, anchor: int, whole: bool) -> Batches:
        """The clusters that hold this phrase with those listed after it. Any with an earlier one came already."""
        later = range(anchor + 1, len(self.phrases))
        for batch in self._anchors(anchor):
            if anchors := _credible(batch):
                passages = self._neighbourhood(anchors, self._common.intersection(later))
                placed = [(anchor, match) for match in anchors]
                placed += [(place, match) for place in later for match in self._near(place, passages)]
                chosen = (_choose(cluster, anchor) for cluster in _cut(placed))
                yield best_first(
                    self._joined(parts) for parts in chosen if self._admits(parts, anchor, whole)
                )

    def _anchors(self, place: int) -> Batches:
        if place in self._common:
            return self._finder.find(self.phrases[place], self._recordings, by_sound=False, brief=True)
        return iter([self._rare(place)])

    def _near(self, place: int, passages: Sequence[Passage]) -> list[Match]:
        if place not in self._common:
            return self._rare(place)
        known = self._by_passage[place]
        if len(known) > MOST_REMEMBERED:
            known.clear()
        if unread := [it for it in passages if it.place not in known]:
            known.update((it.place, []) for it in unread)
            for match in self._finder.gather(
                self._finder.find(self.phrases[place], only=unread, by_sound=False)
            ):
                known[match.passage.place].append(match)
        return [match for it in passages for match in known[it.place]]

    def _rare(self, place: int) -> list[Match]:
        if place not in self._of_rare:
            phrase = self.phrases[place]
            by_sound = not self._finder.is_spelt(phrase)
            batches = self._finder.find(phrase, self._recordings, by_sound=by_sound, brief=True)
            self._of_rare[place] = _credible(next(batches, []) if by_sound else self._finder.gather(batches))
        return self._of_rare[place]

    def _neighbourhood(self, matches: Sequence[Match], sought: Collection[int]) -> list[Passage]:
        """The passages of some matches, and those beside them that may hold one of the sought phrases."""
        if not sought:
            return []
        own = {match.passage.place: match.passage for match in matches}
        near = {(name, number + step) for name, number in own for step in (-1, 0, 1) if number + step >= 0}
        keys = {key for place in sought for key in self._finder.openers(self.phrases[place])}
        request = Numbered(sorted(near - own.keys()), self._finder.method.needs_postings, keys)
        return [*own.values(), *self._finder.store.find([request])[0]]

    def _admits(self, parts: dict[int, Match], anchor: int, whole: bool) -> bool:
        needed = {place for place, phrase in enumerate(self.phrases) if whole or phrase.mandatory}
        return anchor in parts and needed <= parts.keys()

    def _joined(self, parts: dict[int, Match]) -> Match:
        scores = [part.probability for part in parts.values()]
        mean = sum(scores) / len(self.phrases)
        if not self._finder.method.calibrated:
            score = mean  # as published; their scores are no probabilities
        elif len(parts) == len(self.phrases):
            score = max(APART * prod(scores), INCOMPLETE * mean)
        else:
            score = mean if self.phrases[0].mandatory and len(parts) > 1 else INCOMPLETE * mean
        match = joined_match(list(parts.values()), score)
        match.leftover = 0 not in parts
        return match


def _credible(matches: Iterable[Match]) -> list[Match]:
    return [match for match in matches if match.kind == "word" or match.probability >= LEAST_PART_PROBABILITY]


def _cut(placed: Iterable[tuple[int, Match]]) -> Iterator[list[tuple[int, Match]]]:
    """Runs of matches on one channel with no long gap."""
    by_track: dict[Track, list[tuple[int, Match]]] = defaultdict(list)
    for place, match in placed:
        by_track[match.track].append((place, match))
    for track in by_track.values():
        cluster: list[tuple[int, Match]] = []
        end_s = 0.0
        for place, match in sorted(track, key=lambda pair: pair[1].start_s):
            if cluster and match.start_s - end_s >= CLUSTER_GAP_S:
                yield cluster
                cluster = []
            cluster.append((place, match))
            end_s = max(end_s, match.end_s)
        yield cluster


def _choose(cluster: Sequence[tuple[int, Match]], anchor: int) -> dict[int, Match]:
    """One match of each phrase: the anchor that lies nearest the others, and the others nearest to it."""
    by_place: dict[int, list[Match]] = defaultdict(list)
    for place, match in cluster:
        by_place[place].append(match)
    starts_s = {place: [match.start_s for match in matches] for place, matches in by_place.items()}

    def around(centre: Match) -> dict[int, Match]:
        parts = {anchor: centre}
        for place, matches in by_place.items():
            at = bisect_left(starts_s[place], centre.start_s)
            free = [
                it for it in matches[max(0, at - 1) : at + 2] if not any(map(it.overlaps, parts.values()))
            ]
            if place != anchor and free:
                parts[place] = min(free, key=lambda it: abs(it.start_s - centre.start_s))
        return parts

    def merit(parts: dict[int, Match]) -> tuple[int, float, float]:
        span_s = max(part.end_s for part in parts.values()) - min(part.start_s for part in parts.values())
        return len(parts), -round(span_s), parts[anchor].probability

    return max((around(centre) for centre in by_place.get(anchor, ())), key=merit, default={})
