"""Ranking whole recordings, by the formula of Zhou, Yu, Chelba and Seide (2006).

Over every run of the query's words, a recording scores the logarithm of one plus the run's expected count in
its speech and its metadata, weighted steeply by the run's length. It must hold all the words.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from functools import lru_cache, partial
from itertools import chain, zip_longest
from math import log1p
from operator import attrgetter

from wordspot.query.joining import proximity
from wordspot.query.joining.fields import filter_of
from wordspot.query.joining.finder import PhraseFinder
from wordspot.query.joining.operators import Sieve, holding, narrowing
from wordspot.query.match import Match, TakenSpans
from wordspot.query.syntax.tree import AnyOf, Narrowed, Near, Node, Words, is_pattern, joined
from wordspot.speech.errors import QueryError
from wordspot.speech.hit import WEAK_BELOW
from wordspot.speech.passage import MAX_PHRASE_WORDS
from wordspot.speech.recording import Recording
from wordspot.speech.spelling import key
from wordspot.store.records import descriptions

LONGER_RUN_WEIGHT = 1000  # for each word of a run after its first
MIN_SOUND_PROBABILITY = 0.3  # weaker matches by sound are so many that their sum would measure only length
MAX_QUERY_WORDS = 12  # each run is a search of its own, and this many words have 57
N_SNIPPETS = 3

Run = tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Ranked:
    """A recording that holds every word of a query."""

    recording: Recording
    score: float
    matches: tuple[Match, ...]  # its best few: those of the longest runs first, and no place twice
    in_metadata: bool  # its title or other metadata holds a word of the query


@dataclass(slots=True)
class _Spoken:
    """What one recording's speech holds of a query."""

    counts: dict[Run, float] = field(default_factory=lambda: defaultdict(float))
    best: list[tuple[int, Match]] = field(default_factory=list)  # each with the length of its run

    def add(self, run: Run, match: Match) -> None:
        self.counts[run] += match.probability
        rivals = sorted([*self.best, (len(run), match)], key=lambda pair: (-pair[0], -pair[1].probability))
        self.best = []
        for length, rival in rivals:
            if len(self.best) < N_SNIPPETS and not any(rival.overlaps(kept) for _, kept in self.best):
                self.best.append((length, rival))


def _all(matches: list[Match]) -> list[Match]:
    return matches


def rank_query(finder: PhraseFinder, node: Node, sieve: Sieve = _all) -> dict[str, Ranked]:
    """The recordings that answer a query, by id. Under AND their scores add up, and under OR the best counts."""
    if isinstance(node, Narrowed):
        finder, own = narrowing(finder, node)
        removes = node.away or any(it.negated for it in node.fields)
        ranked = rank_query(finder, node.part, (lambda matches: own(sieve(matches))) if removes else sieve)
        # A minus before a filter also leaves out the recordings that are there only by their metadata.
        silent = [name for name, it in ranked.items() if not it.matches]
        refusing = [finder.narrowed(filter_of(finder.store, it)) for it in node.fields if it.negated]
        refused = {it.id for other in refusing for it in other.recordings(silent)}
        return {name: it for name, it in ranked.items() if name not in refused}
    if isinstance(node, Words | Near):
        return {it.recording.id: it for it in _rank_leaf(finder, node, sieve)}
    each = [rank_query(finder, part, sieve) for part in node.parts]
    if isinstance(node, AnyOf):
        return {
            it.recording.id: it
            for it in sorted(chain(*(it.values() for it in each)), key=attrgetter("score"))
        }
    # A minus around an AND takes hits away, but a part that has lost its hits was still said.
    said = each if sieve is _all or len(each) == 1 else [rank_query(finder, part) for part in node.parts]
    held = set().union(*each).intersection(*said)
    held -= holding(finder, node.lacking, held) if node.lacking else set()
    return {name: _added([ranked[name] for ranked in each if name in ranked]) for name in held}


def _rank_leaf(finder: PhraseFinder, node: Words | Near, sieve: Sieve) -> list[Ranked]:
    """A phrase in quotes counts as one word, and so do words joined by NEAR, which no metadata holds."""
    phrases = {" ".join(it.words): it for it in node.phrases}

    def find(run: Sequence[str]) -> list[Match]:
        batches = (
            proximity.near(finder, node)
            if isinstance(node, Near)
            else finder.find(joined(map(phrases.__getitem__, run)))
        )
        return [
            it for it in sieve(finder.gather(batches)) if finder.options.weak or it.probability >= WEAK_BELOW
        ]

    words = ["~"] if isinstance(node, Near) else [" ".join(it.words) for it in node.phrases]
    return rank_recordings(words, find, partial(_holding_all, finder))


def _holding_all(finder: PhraseFinder, said: Mapping[str, set[str]]) -> Iterable[Recording]:
    """Those that may hold each word: in their speech, as `said` gives them by word, or in their metadata."""
    held = [ids | finder.store.described_by(_sought((word,))[:1]) for word, ids in said.items()]
    return finder.recordings(set.intersection(*held)) if held else ()


def _added(parts: Sequence[Ranked]) -> Ranked:
    """The best match of each part comes first."""
    matches = filter(None, chain.from_iterable(zip_longest(*(it.matches for it in parts))))
    taken = TakenSpans(0.0)
    best = [it for it in matches if taken.take(it.track, it.span)][:N_SNIPPETS]
    return Ranked(
        parts[0].recording, sum(it.score for it in parts), tuple(best), any(it.in_metadata for it in parts)
    )


def rank_recordings(
    words: Sequence[str],
    find: Callable[[Sequence[str]], Iterable[Match]],
    recordings: Callable[[Mapping[str, set[str]]], Iterable[Recording]],
) -> list[Ranked]:
    """Those of `recordings` that hold all the words, best first. `find` gives the matches of a run of them.

    `recordings` is told, for each word, the ids of those in which it was said.
    A word is also held where it was found only within a longer run, as the parts of a misheard name are.
    """
    if len(words) > MAX_QUERY_WORDS:
        raise QueryError(f"Recordings are ranked by at most {MAX_QUERY_WORDS} words. Leave some out.")
    runs = Counter(
        tuple(words[first:after])
        for first in range(len(words))
        for after in range(first + 1, min(first + MAX_PHRASE_WORDS, len(words)) + 1)
        if after == first + 1 or _length(words[first:after]) <= MAX_PHRASE_WORDS
    )
    spoken: dict[str, _Spoken] = defaultdict(_Spoken)
    for run in runs:
        for match in find(run):
            if match.kind != "sound" or match.probability >= MIN_SOUND_PROBABILITY:
                spoken[match.passage.recording].add(run, match)
    said: dict[str, set[str]] = {word: set() for word in words}
    for name, its in spoken.items():
        for word in chain.from_iterable(its.counts):
            said[word].add(name)
    silent = _Spoken()
    ranked = (_ranked(recording, runs, spoken.get(recording.id, silent)) for recording in recordings(said))
    return sorted(filter(None, ranked), key=lambda found: (-found.score, found.recording.id))


def _ranked(recording: Recording, runs: Counter[Run], spoken: _Spoken) -> Ranked | None:
    fields = descriptions(recording)
    written = {run: sum(_occurrences(_sought(run), keys) for keys in fields) for run in runs}
    counts = {run: spoken.counts.get(run, 0.0) + written[run] for run in runs}
    held = {word for run in runs if counts[run] > 0 for word in run}
    if not held or held != set().union(*runs):
        return None
    score = sum(
        n * (1 + LONGER_RUN_WEIGHT * (_length(run) - 1)) * log1p(counts[run]) for run, n in runs.items()
    )
    return Ranked(recording, score, tuple(match for _, match in spoken.best), any(written.values()))


def _length(run: Sequence[str]) -> int:
    return len(" ".join(run).split())


@lru_cache(maxsize=256)
def _sought(run: Run) -> Run:
    return tuple(word if is_pattern(word) else key(word) for word in " ".join(run).split())


def _occurrences(run: Run, keys: Run) -> int:
    if any(map(is_pattern, run)):
        return sum(all(map(fnmatchcase, keys[at:], run)) for at in range(len(keys) - len(run) + 1))
    if not run or run[0] not in keys:
        return 0
    return sum(keys[at : at + len(run)] == run for at in range(len(keys)))
