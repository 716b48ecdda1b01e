"""The places in some passages where a term may have been said: those spelt like it, and those that sound like it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray

from wordspot.query.match import TakenSpans
from wordspot.query.methods.align import aligner
from wordspot.query.methods.align.costs import UNIT, Costs
from wordspot.query.methods.align.passage_arrays import PassageArrays, Places
from wordspot.query.terms.term import Term
from wordspot.speech.hit import MatchKind
from wordspot.speech.packing import POSTERIOR_SCALE, Role
from wordspot.speech.spelling import key

LEAST_SHARE = 0.12  # of a perfect match's gain; a place with less is not looked at
OTHER_PRONUNCIATION = 1.0  # nats against any but the likeliest
GUESS_WEIGHT = 0.5  # of a guess's log posterior, when it competes with the best path for a place
SAME_CANDIDATE = 0.2  # the share of the shorter that makes two candidates one; the model was fitted with it
ENDS_A_CANDIDATE = 6  # alignments read for each candidate wanted, since most overlap a better one


@dataclass(slots=True)
class Candidate:
    """A run of words, by their places in `PassageArrays`."""

    passage: int
    first: int
    last: int
    start_s: float
    end_s: float
    kind: MatchKind
    trusted: bool  # it is the term by its spelling, so the only doubt is whether the recogniser was right
    pronunciation: int = 0
    gain: float = 0.0  # nats: the alignment's cost with its sign turned
    span: tuple[int, int] = (0, 0)  # (start, stop) in `PassageArrays.symbols`
    n_unheard: int = 0  # phones that the alignment left to a pause
    keys: tuple[str, ...] = ()  # of the words heard


class Sounding:
    """A term's pronunciations, aligned against all of some passages when first needed."""

    def __init__(self, term: Term, arrays: PassageArrays, costs: Costs) -> None:
        self.said = [sound[: aligner.MOST_PHONES] for sound in term.pronunciations]
        self.perfect = np.array([-costs.perfect(sound) / UNIT for sound in self.said])
        self._shelf, self._costs = arrays, costs

    @cached_property
    def cells(self) -> list[NDArray[np.int32]]:
        """For each pronunciation, as `aligner.sweep` gives them."""
        heard = _heard(self._shelf, self._costs)
        return [aligner.sweep(sound, heard, self._costs) for sound in self.said]


_heard = lru_cache(maxsize=1)(aligner.HeardSymbols.of)  # the terms of a list share their passages


def admitted(term: Term, arrays: PassageArrays, it: Candidate) -> bool:
    """Whether the words around a candidate let it be the term: "twenty twenty" is not 2020 before "one"."""
    if not term.is_choosy:
        return True
    texts, start = arrays.strand(it.first)
    return term.admits(texts, start, start + it.last + 1 - it.first, not it.trusted)


def sounding_alike(
    term: Term, sounding: Sounding, arrays: PassageArrays, known: Sequence[Candidate], most: int
) -> list[Candidate]:
    """The best alignments that overlap neither each other nor the candidates already known."""
    taken = TakenSpans(SAME_CANDIDATE)
    for candidate in known:
        take(taken, arrays, candidate)
    found: list[Candidate] = []
    for candidate in _best_alignments(sounding, arrays, (most + len(known)) * ENDS_A_CANDIDATE):
        if admitted(term, arrays, candidate) and take(taken, arrays, candidate):
            candidate.keys = tuple(map(key, arrays.texts(candidate.first, candidate.last)))
            found.append(candidate)
            if len(found) == most:
                break
    return found


def align_spelt(candidates: Sequence[Candidate], sounding: Sounding, arrays: PassageArrays) -> None:
    """Give candidates that were found by spelling the gain of the alignment that ends where they do."""
    for candidate in candidates:
        start, stop = int(arrays.phone_starts[candidate.first]), int(arrays.phone_stops[candidate.last])
        gains = [-int(aligner.cost(cells[stop - 1])) / UNIT for cells in sounding.cells]
        candidate.gain = max(gains)
        candidate.pronunciation, candidate.span = gains.index(candidate.gain), (start, stop)


def only_echoes(arrays: PassageArrays, firsts: Places, lasts: Places) -> NDArray[np.bool_]:
    """A run that merely repeats the best path."""
    if not arrays.has_guesses:
        return np.zeros(len(firsts), np.bool_)
    guesses = np.concatenate([[0], np.cumsum(~arrays.has(Role.ECHO))])
    repeats: NDArray[np.bool_] = guesses[lasts + 1] == guesses[firsts]
    return repeats


def _best_alignments(sounding: Sounding, arrays: PassageArrays, most: int) -> Iterator[Candidate]:
    parts = [
        _peaks(cells, perfect, most) for cells, perfect in zip(sounding.cells, sounding.perfect, strict=True)
    ]
    ends = np.concatenate(parts)
    cells = np.concatenate([cells[part] for cells, part in zip(sounding.cells, parts, strict=True)])
    pronunciations = np.repeat(np.arange(len(parts)), [len(part) for part in parts])
    starts = ends + 1 - aligner.length(cells)
    firsts, lasts = arrays.word_at(np.minimum(starts, ends)), arrays.word_at(ends)
    gains = -aligner.cost(cells) / UNIT
    merits = gains - OTHER_PRONUNCIATION * (pronunciations > 0)
    if arrays.has_guesses:
        guessed = arrays.has(Role.GUESS, firsts)
        least = arrays.least("posterior", firsts, lasts) / POSTERIOR_SCALE
        merits += GUESS_WEIGHT * guessed * np.log(least + 0.002)
    usable = ~arrays.has(Role.MARGIN | Role.PHONE, firsts) & ~only_echoes(arrays, firsts, lasts)
    best = np.flatnonzero(usable)[np.argsort(-merits[usable], kind="stable")]
    firsts, lasts = firsts[best], lasts[best]
    columns = (
        *(
            arrays.passage_of[firsts],
            firsts,
            lasts,
            arrays.seconds("start", firsts),
            arrays.seconds("end", lasts),
        ),
        *(pronunciations[best], gains[best], starts[best], ends[best] + 1, aligner.n_unheard(cells[best])),
    )
    for passage, first, last, start_s, end_s, said, gain, start, stop, n_unheard in zip(
        *(it.tolist() for it in columns), strict=True
    ):
        yield Candidate(
            passage, first, last, start_s, end_s, "sound", False, said, gain, (start, stop), n_unheard
        )


def _peaks(cells: NDArray[np.int32], perfect: float, most: int) -> Places:
    """Places where a good alignment ends, and no better one ends just before or after."""
    ends = np.flatnonzero(aligner.cost(cells) < -LEAST_SHARE * perfect * UNIT)
    ends = ends[(cells[ends] <= cells[ends - 1]) & (cells[ends] < cells.take(ends + 1, mode="wrap"))]
    if len(ends) > most:
        ends = ends[cells[ends] <= np.partition(cells[ends], most)[most]]
    return ends


def take(taken: TakenSpans, arrays: PassageArrays, it: Candidate) -> bool:
    """Note a candidate's stretch, unless another already stands for it."""
    track = arrays.passages[it.passage].recording, arrays.channel(it.passage)
    return taken.take(track, (it.start_s, it.end_s))
