"""From the matches of single phrases to those of a whole query."""

from collections.abc import Sequence
from dataclasses import replace

from wordspot.query.joining.clusters import Clusters
from wordspot.query.joining.finder import PhraseFinder
from wordspot.query.match import Batches, Match, best_first, side_by_side
from wordspot.query.syntax.parser import Group, Query, joined
from wordspot.speech.passage import MAX_PHRASE_WORDS

MOST_CLUSTER_PHRASES = 8  # of more, the mandatory and the rarest are used
LEAST_PRESENCE = 0.3  # for AND, a match that is not spelt as the query must be this likely


def query_batches(finder: PhraseFinder, query: Query) -> Batches:
    """A query's matches, in the order in which they should be offered. A place may come twice."""
    return side_by_side(_all_of(finder, groups) for groups in query)


def _all_of(finder: PhraseFinder, groups: Sequence[Group]) -> Batches:
    """AND: the matches of each group, in the recordings that hold all the groups (Mamou et al. 2007)."""
    if len(groups) == 1:
        yield from _group(finder, groups[0], ())
        return
    found: list[list[Match]] = []
    presence: dict[str, float] = {}
    for group in sorted(groups, key=lambda group: finder.frequency(joined(group))):
        found.append(finder.gather(_group(finder, group, sorted(presence), whole=True)))
        held = (
            it
            for it in best_first(found[-1])
            if it.kind in ("word", "form") or it.probability >= LEAST_PRESENCE
        )
        best = {match.passage.recording: match.probability for match in reversed(list(held))}
        presence = {name: min(p, presence.get(name, 1.0)) for name, p in best.items()}
        if not presence:
            return
    yield best_first(
        replace(match, probability=min(match.probability, presence[match.passage.recording]))
        for matches in found
        for match in matches
        if match.passage.recording in presence
    )


def _group(finder: PhraseFinder, group: Group, recordings: Sequence[str], whole: bool = False) -> Batches:
    """The words as one phrase, then the places where they fall close together."""
    as_one = finder.find(joined(group), recordings)
    if 1 < len(group) <= MAX_PHRASE_WORDS:
        finder.expect(group, recordings)
    yield from as_one
    if len(group) == 1:
        return
    phrases = sorted(group, key=lambda phrase: (not phrase.mandatory, finder.frequency(phrase)))
    if len(phrases) > MOST_CLUSTER_PHRASES:
        finder.notes.append(
            f"Apart from the whole phrase, only its {MOST_CLUSTER_PHRASES} rarest words were sought."
        )
    clusters = Clusters(finder, phrases[:MOST_CLUSTER_PHRASES], recordings)
    for anchor in range(1 if whole or phrases[0].mandatory else len(clusters.phrases)):
        yield from clusters.around(anchor, whole)
