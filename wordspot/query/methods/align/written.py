"""The places where the recogniser wrote a term, in one of its spellings."""

from collections.abc import Sequence
from functools import cache, partial

import numpy as np
from numpy.typing import NDArray

from wordspot.query.match import KINDS, TakenSpans, loosest
from wordspot.query.methods.align.candidates import SAME_CANDIDATE, Candidate, admitted, only_echoes, take
from wordspot.query.methods.align.evidence import Evidence
from wordspot.query.methods.align.passage_arrays import PassageArrays, Places
from wordspot.query.terms.term import Term, TermWord
from wordspot.speech.hit import MatchKind
from wordspot.speech.packing import Role, word_hash
from wordspot.speech.spelling import key

DISOWNED = 0.2  # a confidence


def spelt(term: Term, arrays: PassageArrays) -> list[Candidate]:
    """Where the words of a reading follow one another in a strand."""
    found = []
    for reading in term.readings:
        firsts = _runs(reading, arrays)
        lasts = firsts + len(reading) - 1
        places = (
            arrays.passage_of[firsts],
            firsts,
            lasts,
            arrays.seconds("start", firsts),
            arrays.seconds("end", lasts),
        )
        fit = cache(partial(_fit, reading))  # a word is written in few ways
        for passage, first, last, start_s, end_s in zip(*(column.tolist() for column in places), strict=True):
            if how := fit(*arrays.texts(first, last)):
                found.append(Candidate(passage, first, last, start_s, end_s, how[0], how[1], keys=how[2]))
    if term.is_choosy:
        found = [candidate for candidate in found if admitted(term, arrays, candidate)]
    if arrays.has_guesses or len(term.readings) > 1:
        posteriors = arrays.words["posterior"]
        found.sort(key=lambda it: (KINDS.index(it.kind), -int(posteriors[it.first : it.last + 1].min())))
        taken = TakenSpans(SAME_CANDIDATE)
        found = [candidate for candidate in found if take(taken, arrays, candidate)]
    return found


def plainly_written(evidence: Evidence) -> NDArray[np.bool_]:
    """Which spelt candidates a text search would show, and so are likely hits whatever the model says.

    That is all of the best path, but for words that the recogniser itself all but disowned. In a lattice a low
    posterior is no such sign: those words are still right a third of the time or more.
    """
    sure_enough = (evidence["confidence.least"] >= DISOWNED) | (evidence["lattice.has_guesses"] > 0)
    plain: NDArray[np.bool_] = sure_enough & (evidence["lattice.guess"] == 0)
    return plain


def _fit(reading: Sequence[TermWord], *texts: str) -> tuple[MatchKind, bool, tuple[str, ...]] | None:
    """If some words spell a reading: how they match, whether they are trusted for it, and their keys."""
    keys = tuple(map(key, texts))
    pairs = list(zip(reading, keys, strict=True))
    if not all(heard in word.spellings for word, heard in pairs):
        return None
    trusted = all(word.spellings[heard] != "homophone" or heard in word.vouched for word, heard in pairs)
    return loosest(word.spellings[heard] for word, heard in pairs), trusted, keys


def _runs(reading: Sequence[TermWord], arrays: PassageArrays) -> Places:
    """First words of runs whose hashes fit. Each starts within its passage's own span."""
    hashes = arrays.words["hash"]
    firsts = np.arange(0)
    for place, word in enumerate(reading):
        fits = np.zeros(1 << 16, np.bool_)
        fits[[word_hash(spelling) for spelling in word.spellings]] = True
        if place == 0:
            firsts = np.flatnonzero(fits.take(hashes[: max(0, len(hashes) - len(reading) + 1)]))
            firsts = firsts[~arrays.has(Role.MARGIN | Role.PHONE, firsts)]
        elif len(firsts):
            firsts = firsts[fits[hashes[firsts + place]] & ~arrays.opens[firsts + place]]
    return firsts[~only_echoes(arrays, firsts, firsts + len(reading) - 1)]
