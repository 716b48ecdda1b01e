"""The places that are rated by what was heard, and their evidence."""

from bisect import bisect_right
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from rapidfuzz.distance.Levenshtein import normalized_similarity

from wordspot.query.match import Match, TakenSpans, same_place
from wordspot.query.methods.align.evidence import Evidence
from wordspot.query.methods.listened.spelling_out import Frames
from wordspot.query.snippets import matched_places, n_words_between
from wordspot.query.terms.term import Term
from wordspot.speech import postings
from wordspot.speech.hearing import LEVELS_A_NAT, TAIL_S, letters_of
from wordspot.speech.packing import columns
from wordspot.speech.passage import Passage, Place
from wordspot.speech.spelling import key

FEWEST_LETTERS, MOST_LETTERS = 4, 100  # a shorter word is spelt inside too many others
MOST_READINGS = 3
GOOD, POOR = 1.25, 3.0  # losses a letter, in nats: every good path is rated, and no poor one is sought
MOST_PATHS = 4  # unless more are good
WORTH_CHECKING = 0.02  # a match this likely is rated again, however poor its path
LEAST_BEFORE = 0.002  # a lower probability by the transcript, or none, counts as this
SAME_WORDS = 0.5  # a match that shares this much with a path keeps its own times
BEFORE_S, AFTER_S = 0.06, 0.1  # a word reaches about so far beyond the frames of its letters

Rates = dict[str, float]  # the least loss a letter in each recording


@dataclass(frozen=True, slots=True)
class Spot:
    """A term's cheapest path at one place."""

    match: Match  # the default method's, or a new one with the probability of any that it overlaps
    replaces: Sequence[Match]  # of the default method's
    letters: str
    loss: float  # nats
    rival_loss: float  # of as many letters on the cheapest path in any other recording, if that is less
    edge_loss: float  # of a space before the path and another after it
    text: str  # the model's own words there
    agreement: float  # of those with the transcript's, from 0 to 1
    is_transcribed: bool


def spellings(term: Term) -> list[str]:
    """The letters of a term's readings. A model writes no digit, so a reading with one has none."""
    texts = (" ".join(word.word for word in reading) for reading in term.readings)
    spelt = dict.fromkeys(
        letters_of(text) for text in texts if not any(c.isdigit() or c in "&%" for c in text)
    )
    return [letters for letters in spelt if FEWEST_LETTERS <= len(letters) <= MOST_LETTERS][:MOST_READINGS]


def is_checked(match: Match) -> bool:
    """Whether its passage must be read, even if it is not shortlisted by what was heard."""
    return match.kind == "sound" and match.probability >= WORTH_CHECKING


class Spotter:
    """Spells a term out in those of some passages that have a hearing."""

    def __init__(self, term: Term, readings: Sequence[str], passages: Iterable[Passage]) -> None:
        self._term, self._readings = term, readings
        read = ((it, postings.read(it.postings)) for it in passages if it.postings)
        heard = [(passage, held) for passage, held in read if held.hearing]
        self._passages, self._held = [it for it, _ in heard], [it for _, it in heard]
        self._frames = Frames([it.hearing for it in self._held])
        self._bounds = [*self._frames.firsts.tolist(), len(self._frames)]
        self._rows = {passage.place: row for row, passage in enumerate(self._passages)}
        losses, starts = map(np.array, zip(*map(self._frames.paths, readings), strict=True))
        rates = losses / np.array([[len(it) * LEVELS_A_NAT] for it in readings])
        self._reading, self._rates = rates.argmin(axis=0), rates.min(axis=0)  # by a path's last frame
        self._starts = np.take_along_axis(starts, self._reading[None], 0)[0]

    def cheapest_rates(self, places: Collection[Place]) -> Rates:
        """Among some of the passages."""
        rates: Rates = {}
        for passage, (start, stop) in zip(self._passages, pairwise(self._bounds), strict=True):
            if passage.place in places:
                rate = rates.get(passage.recording, POOR)
                rates[passage.recording] = float(self._rates[start:stop].min(initial=rate))
        return rates

    def spots(self, matches: Sequence[Match], rivals: Rates) -> list[Spot]:
        """The cheapest paths, and what was heard at any other match by sound. The matches come best first."""
        recordings = {it.recording for it in self._passages}
        waiting = [it for it in matches if it.passage.recording in recordings]
        found = []
        for new, end in self._cheapest():
            met = [it for it in waiting if new.overlaps(it)]
            if not all(map(self._is_in_doubt, met)) or not (met or self._is_open(new)):
                continue
            if met and same_place(new.span, met[0].span, SAME_WORDS):
                match = met[0]
            else:
                match = replace(new, probability=met[0].probability) if met else new
            found.append(self._spot(match, met, end, rivals))
            waiting = [it for it in waiting if not new.overlaps(it)] if met else waiting
        for match in waiting:
            if is_checked(match) and self._is_in_doubt(match) and (last := self._end_near(match)) is not None:
                found.append(self._spot(match, [match], last, rivals))
        return found

    def _cheapest(self) -> Iterator[tuple[Match, int]]:
        """Paths that do not overlap, as matches with no probability yet, each with its last frame."""
        rates, around = self._rates, np.concatenate([[np.inf], self._rates, [np.inf]])
        ends = np.flatnonzero((rates <= POOR) & (rates < around[:-2]) & (rates <= around[2:]))
        ends = ends[rates[ends].argsort(kind="stable")]
        taken, times_s, n_given = TakenSpans(0.0), self._frames.times_s, 0
        for end in ends.tolist():
            if n_given >= MOST_PATHS and rates[end] > GOOD:
                return
            row = bisect_right(self._bounds, end) - 1
            span = max(0.0, float(times_s[self._starts[end]]) - BEFORE_S), float(times_s[end]) + AFTER_S
            if self._held[row].own_start_s <= span[0] < self._held[row].own_end_s:
                passage = self._passages[row]
                match = Match(passage, columns(passage.packed).channel, *span, 0.0, "sound")
                if taken.take(match.track, span):
                    n_given += 1
                    yield match, end

    def _is_in_doubt(self, match: Match) -> bool:
        """Whether it is by sound, and does not run on past the hearing that its passage keeps."""
        row = self._rows.get(match.passage.place)
        return match.kind == "sound" and (row is None or match.end_s <= self._held[row].own_end_s + TAIL_S)

    def _is_open(self, match: Match) -> bool:
        """Whether the words at a place may be the term, and do not spell it: a later batch has those that do."""
        texts, (start, stop) = columns(match.passage.packed).texts, matched_places(match)
        keys = set(map(key, texts[max(0, start - 1) : stop + 1]))
        is_spelt = any(
            all(not keys.isdisjoint(it.spellings) for it in words) for words in self._term.readings
        )
        return not is_spelt and self._term.admits(texts, start, stop, True)

    def _end_near(self, match: Match) -> int | None:
        if (row := self._rows.get(match.passage.place)) is None:
            return None
        first, last = self._bounds[row : row + 2]
        near_s = (match.start_s + match.end_s) / 2, match.end_s + AFTER_S
        start, stop = (first + self._frames.times_s[first:last].searchsorted(near_s)).tolist()
        return int(start + self._rates[start:stop].argmin()) if start < stop else None

    def _spot(self, match: Match, replaces: Sequence[Match], end: int, rivals: Rates) -> Spot:
        frames, letters, start = self._frames, self._readings[self._reading[end]], int(self._starts[end])
        rate, text = float(self._rates[end]), frames.hearing.text(*frames.whole_words(start, end + 1))
        elsewhere = (it for recording, it in rivals.items() if recording != match.passage.recording)
        is_transcribed = bool(replaces or n_words_between(match.passage, match.start_s, match.end_s))
        written = columns(match.passage.packed).texts[slice(*matched_places(match))] if is_transcribed else []
        return Spot(
            match,
            replaces,
            letters,
            rate * len(letters),
            min([rate, *elsewhere]) * len(letters),
            (frames.edge_loss(start, -1, letters[0]) + frames.edge_loss(end, 1, letters[-1])) / LEVELS_A_NAT,
            text,
            normalized_similarity(letters_of(" ".join(written)), letters_of(text)),
            is_transcribed,
        )


def evidence(spots: Sequence[Spot]) -> Evidence:
    """The columns that the regressions weigh. The part of a name before the dot is what `--explain` calls it."""
    before = np.array([it.match.probability for it in spots]).clip(LEAST_BEFORE, 0.999)
    return {
        "transcript.log_odds": np.log(before / (1 - before)),
        "transcript.agreement": np.array([it.agreement for it in spots]),
        "length.letters": np.log([len(it.letters) for it in spots]),
        "loss.a_letter": np.array([it.loss / len(it.letters) for it in spots]),
        "rivals.root": np.sqrt([it.loss - it.rival_loss for it in spots]),
        "edges.loss": np.array([it.edge_loss for it in spots]),
    }
