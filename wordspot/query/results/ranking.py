"""Ranking whole recordings, by the formula of Zhou, Yu, Chelba and Seide (2006).

Over every run of the query's words, a recording scores the logarithm of one plus the run's expected count in
its speech and its metadata, weighted steeply by the run's length. It must hold all the words.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from math import log1p

from wordspot.query.match import Match
from wordspot.speech.errors import QueryError
from wordspot.speech.passage import MAX_PHRASE_WORDS
from wordspot.speech.recording import Recording
from wordspot.speech.spelling import key, written_words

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


def rank_recordings(
    words: Sequence[str], find: Callable[[Sequence[str]], Iterable[Match]], recordings: Iterable[Recording]
) -> list[Ranked]:
    """Those of `recordings` that hold all the words, best first. `find` gives the matches of a run of them.

    A word is also held where it was found only within a longer run, as the parts of a misheard name are.
    """
    if len(words) > MAX_QUERY_WORDS:
        raise QueryError(f"Recordings are ranked by at most {MAX_QUERY_WORDS} words. Leave some out.")
    runs = Counter(
        tuple(words[first:after])
        for first in range(len(words))
        for after in range(first + 1, min(first + MAX_PHRASE_WORDS, len(words)) + 1)
    )
    spoken: dict[str, _Spoken] = defaultdict(_Spoken)
    for run in runs:
        for match in find(run):
            if match.kind != "sound" or match.probability >= MIN_SOUND_PROBABILITY:
                spoken[match.passage.recording].add(run, match)
    ranked = (_ranked(recording, runs, spoken.get(recording.id, _Spoken())) for recording in recordings)
    return sorted(filter(None, ranked), key=lambda found: (-found.score, found.recording.id))


def _ranked(recording: Recording, runs: Counter[Run], spoken: _Spoken) -> Ranked | None:
    fields = [
        _keys(text) for text in (recording.title or "", *recording.speakers, *recording.metadata.values())
    ]
    written = {run: sum(_occurrences(_keys(" ".join(run)), keys) for keys in fields) for run in runs}
    counts = {run: spoken.counts.get(run, 0.0) + written[run] for run in runs}
    held = {word for run in runs if counts[run] > 0 for word in run}
    if not held or held != set().union(*runs):
        return None
    score = sum(n * (1 + LONGER_RUN_WEIGHT * (len(run) - 1)) * log1p(counts[run]) for run, n in runs.items())
    return Ranked(recording, score, tuple(match for _, match in spoken.best), any(written.values()))


def _keys(text: str) -> Run:
    return tuple(map(key, written_words(text)))


def _occurrences(run: Run, keys: Run) -> int:
    if not run or run[0] not in keys:
        return 0
    return sum(keys[at : at + len(run)] == run for at in range(len(keys)))
