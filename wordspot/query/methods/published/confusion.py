"""Confusion networks and phone strings, joined by time: Mamou, Ramabhadran and Siohan (2007).

Each word of a phrase is found in its own way: in the word confusion network if the index has it, and in the
best phone path if not.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from wordspot.query.match import Match
from wordspot.query.methods.contract import Scope
from wordspot.query.methods.published.passage_view import PassageView
from wordspot.query.methods.published.searching import Search
from wordspot.query.methods.published.spots import Spot, geometric_mean, in_sequence
from wordspot.query.terms.term import Term, TermWord
from wordspot.speech.postings import HEARD_GRAM, Items, Table

MAX_PHONE_GAP_MS = 200  # each phone of a word starts less than this after the end of the one before
GAP_PENALTY_A_SECOND = 5.0


def search(term: Term, scope: Scope) -> Iterator[list[Match]]:
    """Find a term whose words may be in the vocabulary, out of it, or some of each."""
    searching = Search("confusion", ("confusion",), scope)

    def is_spelt(word: TermWord) -> bool:
        return scope.by_spelling and (word.known or not scope.by_sound)

    def word_spots(word: TermWord, heard: PassageView) -> list[Spot]:
        if is_spelt(word):
            return heard.word_spots(word, heard.words.posteriors / np.maximum(heard.words.ranks, 1))
        path = heard.table(Table.PHONES)
        path = heard.path_phones if path is None else path
        return [spot for phones in word.pronunciations for spot in phone_spots(path, phones)]

    def spots(heard: PassageView) -> Iterator[Spot]:
        for reading in term.readings:
            yield from in_sequence((word_spots(word, heard) for word in reading), geometric_mean)

    spelt_parts = [tuple(filter(is_spelt, reading)) for reading in term.readings]
    shortlist = [] if all(spelt_parts) else searching.shortlist(term.pronunciations, HEARD_GRAM)
    spelt = replace(term, readings=tuple(filter(None, spelt_parts))) if any(spelt_parts) else None
    return searching.matches(shortlist, spelt, spots)


def phone_spots(path: Items, phones: bytes) -> list[Spot]:
    """Where all the phones come in order, with others perhaps between, scored by the mean of the gaps."""
    ways: dict[int, tuple[int, int]] = {}  # by the place of the latest phone: (summed gaps, start)
    for number, code in enumerate(phones):
        shorter, ways = ways, {}
        for place in np.flatnonzero(path.labels == code).tolist():
            start_ms = int(path.starts_ms[place])
            options = [(0, start_ms)] if number == 0 else []
            for before, (gaps_ms, first_ms) in shorter.items():
                gap_ms = max(start_ms - int(path.ends_ms[before]), 0)
                if before < place and gap_ms < MAX_PHONE_GAP_MS:
                    options.append((gaps_ms + gap_ms, first_ms))
            if options:
                ways[place] = min(options)
        if not ways:
            return []
    n_gaps = max(len(phones) - 1, 1)
    return [
        Spot(start_ms, int(path.ends_ms[last]), 1 - GAP_PENALTY_A_SECOND * gaps_ms / 1000 / n_gaps)
        for last, (gaps_ms, start_ms) in ways.items()
    ]
