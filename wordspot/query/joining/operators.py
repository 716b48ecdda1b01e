"""Running a query's tree: from the matches of single phrases to those of the whole."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, partial
from itertools import chain

from wordspot.query.joining import proximity
from wordspot.query.joining.clusters import Clusters
from wordspot.query.joining.fields import filter_of
from wordspot.query.joining.finder import PhraseFinder
from wordspot.query.joining.operand import operands
from wordspot.query.joining.remembered import remembered
from wordspot.query.match import Batches, Match, best_first, loosest, side_by_side
from wordspot.query.snippets import keys_of
from wordspot.query.syntax.tree import AllOf, AnyOf, Narrowed, Near, Node, Phrase, Words, joined, sought
from wordspot.speech.hit import WEAK_BELOW
from wordspot.speech.passage import MAX_PHRASE_WORDS
from wordspot.store.interface import Filter

LEAST_PRESENCE = 0.3  # for AND, a match that is not spelt as the query must be this likely
BATCHES_A_QUESTION = 3  # for NOT; after so many, the recordings already known to hold the other are left out

Sieve = Callable[[list[Match]], list[Match]]


@dataclass(frozen=True, slots=True)
class Found:
    """A query's matches, read as they are asked for. A place may come twice."""

    matches: Batches
    # Places with only the commoner of some words typed side by side. They are many, and the least likely of all.
    leftovers: Batches = field(default_factory=lambda: iter(()))

    def sifted(self, sieve: Sieve) -> "Found":
        """Those that pass."""
        return Found(map(sieve, self.matches), map(sieve, self.leftovers))


def run(finder: PhraseFinder, node: Node, whole: bool = False) -> Found:
    """With `whole`, a place must have all of the words typed side by side."""
    if isinstance(node, Words):
        return _words(finder, node.phrases, whole)
    if isinstance(node, Near):
        return Found(proximity.near(finder, node))
    if isinstance(node, AnyOf):
        each = [run(finder, part, whole) for part in node.parts]
        return Found(side_by_side(it.matches for it in each), side_by_side(it.leftovers for it in each))
    if isinstance(node, Narrowed):
        finder, sieve = narrowing(finder, node)
        return run(finder, node.part, whole).sifted(sieve)
    found = run(finder, node.parts[0], whole) if len(node.parts) == 1 else Found(_all_of(finder, node))
    return found.sifted(partial(_lacking, finder, node.lacking, {})) if node.lacking else found


def narrowing(finder: PhraseFinder, node: Narrowed) -> tuple[PhraseFinder, Sieve]:
    """A finder with a node's filters, and what leaves out the matches that its minuses name."""
    refused = [filter_of(finder.store, it) for it in node.fields if it.negated]
    for wanted in (filter_of(finder.store, it) for it in node.fields if not it.negated):
        finder = finder.narrowed(wanted)
    unwanted = cache(lambda: operands(finder.for_any_speaker(), node.away, thorough=True))

    def sieve(matches: list[Match]) -> list[Match]:
        for within in refused:
            passing = set(map(id, finder.narrowed(within).admitted(matches)))
            matches = [match for match in matches if id(match) not in passing]
        return proximity.apart(finder, matches, unwanted()) if node.away else matches

    return finder, sieve


def holding(finder: PhraseFinder, nodes: Sequence[Node], recordings: Collection[str]) -> set[str]:
    """Those of some recordings that have a likely match of any of some queries."""
    found: set[str] = set()
    while undecided := sorted(set(recordings) - found):
        n_found, among = len(found), finder.narrowed(Filter(recordings=tuple(undecided)))
        for n_batches, batch in enumerate(run(among, AnyOf(tuple(nodes)), whole=True).matches, 1):
            found.update(match.passage.recording for match in batch if match.probability >= WEAK_BELOW)
            if n_batches >= BATCHES_A_QUESTION and len(found) > n_found:
                break
        else:
            break
    return found


def _lacking(
    finder: PhraseFinder, nodes: Sequence[Node], holds: dict[str, bool], matches: list[Match]
) -> list[Match]:
    """NOT. `holds` keeps what is known of each recording for the next batch."""
    unknown = {match.passage.recording for match in matches} - holds.keys()
    holds |= dict.fromkeys(unknown, False) | dict.fromkeys(holding(finder, nodes, unknown), True)
    return [match for match in matches if not holds[match.passage.recording]]


def _all_of(finder: PhraseFinder, node: AllOf) -> Batches:
    """AND: the matches of each part, in the recordings that hold all the parts (Mamou et al. 2007)."""
    found: list[Match] = []
    presence: dict[str, float] = {}
    for part in sorted(node.parts, key=lambda it: min(map(finder.frequency, sought(it)))):
        matches = finder.gather(run(finder, part, whole=True).matches)
        held = [
            it
            for it in best_first(matches)
            if it.kind in ("word", "form") or it.probability >= LEAST_PRESENCE
        ]
        best = {match.passage.recording: match.probability for match in reversed(held)}
        presence = {name: min(p, presence.get(name, 1.0)) for name, p in best.items()}
        if not presence:
            return
        found += matches
        finder = finder.narrowed(Filter(recordings=tuple(sorted(presence))))
    yield [
        replace(match, probability=min(match.probability, presence[match.passage.recording]))
        for match in found
        if match.passage.recording in presence
    ]


def _words(finder: PhraseFinder, phrases: Sequence[Phrase], whole: bool) -> Found:
    """The words as one phrase, then nearly that phrase, then the places where they fall close together."""
    sentence = joined(phrases)
    if len(phrases) == 1:
        return Found(finder.find(sentence))
    clusters = cache(lambda: Clusters(finder, phrases))
    mandatory = any(phrase.mandatory for phrase in phrases)

    def matches() -> Batches:
        if len(phrases) <= MAX_PHRASE_WORDS:
            finder.expect(phrases)
        for batch in finder.find(sentence):
            yield [_by_its_words(finder, sentence, match) for match in batch]
        if finder.method.calibrated and finder.options.forms and not mandatory:
            yield from remembered(finder, sentence)
        yield from clusters().around(0, whole)

    def leftovers() -> Batches:
        for anchor in () if whole or mandatory else range(1, len(clusters())):
            yield from clusters().around(anchor, whole)

    # The published methods' scores have no floor under which the leftovers could be put.
    return Found(matches(), leftovers()) if finder.method.calibrated else Found(chain(matches(), leftovers()))


def _by_its_words(finder: PhraseFinder, sentence: Phrase, match: Match) -> Match:
    """A match by sound that holds every word typed, as "crossed the river" does "crossed river", is one by word."""
    if match.kind == "sound" and finder.options.by_spelling and match.probability >= LEAST_PRESENCE:
        for term in finder.terms(sentence) if len(sentence.words) <= MAX_PHRASE_WORDS else ():
            heard, kinds = keys_of(match), []
            for word in term.words:
                if (spelling := next((it for it in word.spellings if it in heard), None)) is not None:
                    heard.remove(spelling)
                    kinds.append(word.spellings[spelling])
            if len(kinds) == len(term.words):
                return replace(match, kind=loosest(kinds))
    return match
