"""Hybrid posterior lattices, searched in two stages: Yu, Chen, Lu and Seide (2005).

A term's spelling in the word lattice and its pronunciations in the phone lattice are alternatives, so their
phrase posteriors add. Stage 1 chooses the passages that are worth the exact search of stage 2.
"""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from wordspot.query.match import Match
from wordspot.query.methods.contract import Scope
from wordspot.query.methods.published.passage_view import PassageView
from wordspot.query.methods.published.phrases import Graph, spelt_spots
from wordspot.query.methods.published.searching import Search
from wordspot.query.methods.published.spots import Spot, added
from wordspot.query.terms.term import Term
from wordspot.speech.postings import COUNTED_GRAM, LONGEST_COUNTED_GRAM, Items, Table, onward_chances

STAGE_TWO_PASSAGES = 30  # a deep search reads all of its shortlist instead
BACK_OFF = 0.01  # what a phone's chance is multiplied by for each phone of its history that must be dropped


def search(term: Term, scope: Scope) -> Iterator[list[Match]]:
    """Find a term's phrase posteriors in the word and phone lattices."""
    searching = Search("posterior", ("none",), scope)
    shortlist = searching.shortlist(term.pronunciations, COUNTED_GRAM) if scope.by_sound else []
    if not scope.deep:
        grams = _grams(term.pronunciations)
        shortlist.sort(key=lambda heard: -_expected_count(term.pronunciations, grams, heard))
        del shortlist[STAGE_TWO_PASSAGES:]

    def spots(heard: PassageView) -> list[Spot]:
        spelt = _word_spots(term, heard) if scope.by_spelling and heard.spelt_readings(term) else []
        if not scope.by_sound:
            return added(spelt)
        lattice = heard.table(Table.PHONES)
        if lattice is None:  # the words' own pronunciations are no second witness, so they add nothing
            return added(spelt) + added(
                pronounced_spots(term.pronunciations, heard.path_phones, is_lattice=False)
            )
        return added(spelt + pronounced_spots(term.pronunciations, lattice, is_lattice=True))

    return searching.matches(shortlist, term if scope.by_spelling else None, spots)


def estimated_count(phones: bytes, counts: Mapping[int, float]) -> float:
    """How often a string is expected, by the chain rule over the expected counts of M-grams.

    `counts` has each M-gram as the number that its codes make, and under 0 the count of all phones.
    """

    def chance(gram: bytes) -> float:
        number = int.from_bytes(gram, "big")
        if number in counts:
            return counts[number] / counts.get(number >> 8, counts[number])
        return BACK_OFF * chance(gram[1:]) if len(gram) > 1 else 0.0

    estimate = counts[0]
    for end in range(1, len(phones) + 1):
        estimate *= chance(phones[max(0, end - LONGEST_COUNTED_GRAM) : end])
    return estimate


def _grams(pronunciations: Sequence[bytes]) -> list[int]:
    """The M-grams that the estimate may ask for."""
    return [
        int.from_bytes(phones[at : at + length], "big")
        for phones in pronunciations
        for at in range(len(phones))
        for length in range(1, LONGEST_COUNTED_GRAM + 1)
    ]


def _expected_count(pronunciations: Sequence[bytes], grams: Sequence[int], heard: PassageView) -> float:
    table = heard.table(Table.COUNTS)
    if not table:
        return sum(heard.packed.phones.count(phones) for phones in pronunciations)
    nearest = table.labels[:-1].searchsorted(grams)
    counts = dict(zip(table.labels[nearest].tolist(), table.posteriors[nearest].tolist(), strict=True))
    counts[0] = float(table.posteriors[: table.labels.searchsorted(1 << 8)].sum())
    return sum(estimated_count(phones, counts) for phones in pronunciations)


def _word_spots(term: Term, heard: PassageView) -> list[Spot]:
    return spelt_spots(term, heard, _graph(heard.words, is_lattice=heard.merge is not None))


def pronounced_spots(pronunciations: Sequence[bytes], arcs: Items, is_lattice: bool) -> list[Spot]:
    """Each run of phones that spells a pronunciation, with its posterior."""
    return [
        Spot(run.start_ms, run.end_ms, min(posterior, 1.0))
        for phones in pronunciations
        if _has_path(arcs, phones)
        for run, posterior in _graph(arcs, is_lattice).runs([(code,) for code in phones]).items()
    ]


def _graph(arcs: Items, is_lattice: bool) -> Graph:
    """On a transcript, a phrase has the product of its words' confidences."""
    return Graph(arcs, onward_chances(arcs) if is_lattice else arcs.posteriors)


def _has_path(arcs: Items, phones: bytes) -> bool:
    """Whether any path spells the phones. Few lattices have one, and this is far quicker than the sum."""
    if not len(arcs):
        return False
    first_node = arcs.sources.min()
    sources, targets, silent = arcs.sources - first_node, arcs.targets - first_node, arcs.labels == 0
    reached = np.ones(targets.max() + 1, bool)
    for code in phones:
        taken = reached[sources] & (arcs.labels == code)
        if not taken.any():
            return False
        reached = np.zeros(len(reached), bool)
        while taken.any():
            reached[targets[taken]] = True
            taken = silent & reached[sources] & ~reached[targets]
    return True
