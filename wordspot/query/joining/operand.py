"""A phrase that is wanted, or not wanted, near other matches."""

from collections.abc import Collection, Iterable, Sequence
from functools import cached_property
from math import inf

from wordspot.query.joining.finder import PhraseFinder
from wordspot.query.match import Batches, Match
from wordspot.query.syntax.tree import Phrase
from wordspot.speech.passage import Passage, Place
from wordspot.store.interface import Numbered

LEAST_PROBABILITY = 0.1  # a weaker match by sound does not count as the phrase
MOST_REMEMBERED = 3000  # passages whose matches are kept for the next question


class Operand:
    """A rare phrase is searched for once. A common one is sought only in the passages that are asked about.

    Unless it is `thorough`, it is sought by sound only if the recogniser never wrote it.
    """

    def __init__(self, finder: PhraseFinder, phrase: Phrase, thorough: bool) -> None:
        self.phrase, self._finder, self._thorough = phrase, finder, thorough
        is_spelt = finder.is_spelt(phrase)
        self.n_spelt = finder.n_spelt(phrase) if is_spelt else 0
        self.is_common = self.n_spelt == inf
        self._by_sound = thorough or not is_spelt
        self._by_passage: dict[Place, list[Match]] = {}

    def everywhere(self) -> Batches:
        """All its credible matches."""
        return map(_credible, self._find()) if self.is_common else iter([self._known])

    def within(self, passages: Sequence[Passage]) -> list[Match]:
        """Its credible matches in some passages, and perhaps others too."""
        if not self.is_common:
            return self._known
        known = self._by_passage
        if len(known) > MOST_REMEMBERED:
            known.clear()
        if unread := list({it.place: it for it in passages if it.place not in known}.values()):
            known.update((it.place, []) for it in unread)
            for match in self._finder.gather(self._finder.find(self.phrase, only=unread, by_sound=False)):
                known[match.passage.place].append(match)
        return self._known + _credible(
            it for place in {it.place: 0 for it in passages} for it in known[place]
        )

    @cached_property
    def _known(self) -> list[Match]:
        """All the matches of a rare phrase; and of a common one, those that no spelling leads to."""
        if not self.is_common:
            return _credible(self._finder.gather(self._find()))
        return (
            [it for it in _credible(next(self._find(), [])) if it.kind == "sound"] if self._thorough else []
        )

    def _find(self) -> Batches:
        return self._finder.find(self.phrase, by_sound=self._by_sound, brief=not self._thorough)


def operands(finder: PhraseFinder, phrases: Sequence[Phrase], thorough: bool) -> list[Operand]:
    """Each phrase, counted in one round trip: the mandatory first, and then the rarest."""
    finder.expect(phrases)
    counted = [Operand(finder, phrase, thorough) for phrase in phrases]
    return sorted(counted, key=lambda it: (not it.phrase.mandatory, it.n_spelt))


def neighbourhood(
    finder: PhraseFinder, matches: Iterable[Match], sought: Collection[Operand], reach: int
) -> list[Passage]:
    """The passages of some matches, and those within `reach` of them that may hold a common one of the sought."""
    keys = {key for it in sought if it.is_common for key in finder.openers(it.phrase)}
    if not keys:
        return []
    own = {part.passage.place: part.passage for match in matches for part in match.parts or (match,)}
    near = {(name, number + step) for name, number in own for step in range(-reach, reach + 1)}
    request = Numbered(sorted(near - own.keys()), finder.method.needs_postings, keys)
    return [*own.values(), *finder.store.find([request])[0]]


def _credible(matches: Iterable[Match]) -> list[Match]:
    return [match for match in matches if match.kind == "word" or match.probability >= LEAST_PROBABILITY]
