"""Which words each passage holds, in what order, and in what role."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from math import inf

import numpy as np
from numpy.typing import NDArray

from wordspot.ingest.passages.cutting import Cut
from wordspot.ingest.words.strands import Strand
from wordspot.ingest.words.timing import Words
from wordspot.ingest.words.tracks import Track
from wordspot.language import phones
from wordspot.speech.lattice import Arc
from wordspot.speech.packing import Role

MOST_STRANDS = 60  # a passage keeps its likeliest
MOST_STRAND_WORDS = 12
MOST_LATTICE_PHONES = 1000  # in a passage

_OWN, _MARGIN, _GUESS, _FIRST = int(Role.OWN), int(Role.MARGIN), int(Role.GUESS), int(Role.FIRST)
_ECHO, _PHONE = int(Role.GUESS | Role.ECHO), int(Role.GUESS | Role.PHONE)

Span = tuple[float, float, float]  # a passage's own start, its own end and the end of its tail, in seconds


@dataclass(frozen=True, slots=True, eq=False)
class Layout:
    """The rows of one passage after another. A word in a margin has a row in both its passages."""

    words: Words  # the best path, then the strands' words, then the phone lattices' best path
    first_phone: int  # in `words`
    rows: NDArray[np.intp]  # (rows,) places in `words`
    roles: NDArray[np.uint8]  # (rows,)
    lead_ins: list[int]  # the rows that are kept only for snippets
    lengths: list[int]  # rows in each passage


def spans_of(words: Words, places: Sequence[Cut]) -> list[Span]:
    """The times of each passage. Their own spans cover all time once."""
    borders_s = [0.0, *words.starts_s[[cut.start for cut in places[1:]]].tolist(), inf]
    tails_s = words.ends_s[[cut.tail - 1 for cut in places]].tolist()
    return list(zip(borders_s[:-1], borders_s[1:], map(max, borders_s[1:], tails_s), strict=True))


def lay_out(track: Track, places: Sequence[Cut], spans: Sequence[Span]) -> Layout:
    """Each passage has its stretch of the best path, its likeliest strands, and the phones heard in it."""
    strands = _likeliest_strands(track.strands, spans)
    guesses = [arc for own in strands for it in own for arc in (*it.before, *it.guesses, *it.after)]
    next_guess, first_phone = len(track.words), len(track.words) + len(guesses)
    phone_starts_s = [arc.start_s for arc in track.phones]
    rows: list[int] = []
    roles: list[int] = []
    lead_ins: list[int] = []
    bounds = [0]
    for cut, span, own in zip(places, spans, strands, strict=True):
        lead_ins += range(len(rows), len(rows) + cut.start - cut.lead)
        rows += range(cut.lead, cut.tail)
        roles += _strand_roles(cut.start - cut.lead, cut.stop - cut.start, cut.tail - cut.stop, _OWN, _MARGIN)
        guess_roles = [
            role
            for it in own
            for role in _strand_roles(len(it.before), len(it.guesses), len(it.after), _GUESS, _ECHO)
        ]
        rows += range(next_guess, next_guess + len(guess_roles))
        roles += guess_roles
        next_guess += len(guess_roles)
        heard, phone_roles = _phone_strand(track.phones, phone_starts_s, span)
        rows += [first_phone + place for place in heard]
        roles += phone_roles
        bounds.append(len(rows))
    words = track.words.followed_by(guesses + track.phones)
    lengths = np.diff(bounds).tolist()
    return Layout(words, first_phone, np.array(rows, np.intp), np.array(roles, np.uint8), lead_ins, lengths)


def _strand_roles(n_before: int, n_inner: int, n_after: int, inner: int, outer: int) -> list[int]:
    roles = [outer] * n_before + [inner] * n_inner + [outer] * n_after
    roles[0] |= _FIRST
    return roles


def _likeliest_strands(strands: Sequence[Strand], spans: Sequence[Span]) -> list[list[Strand]]:
    """For each passage, those that start in it."""
    in_order = sorted(strands, key=lambda strand: strand.guesses[0].start_s)
    starts_s = [strand.guesses[0].start_s for strand in in_order]
    kept = []
    for start_s, end_s, _ in spans:
        own = in_order[bisect_left(starts_s, start_s) : bisect_left(starts_s, end_s)]
        own.sort(key=lambda strand: -max(arc.posterior or 0 for arc in strand.guesses))
        kept.append(
            [Strand(it.before, it.guesses[:MOST_STRAND_WORDS], it.after) for it in own[:MOST_STRANDS]]
        )
    return kept


def _phone_strand(arcs: Sequence[Arc], starts_s: Sequence[float], span: Span) -> tuple[list[int], list[int]]:
    """The places in `arcs` of a passage's phones, and their roles."""
    start_s, end_s, tail_s = span
    within = range(bisect_left(starts_s, start_s), bisect_left(starts_s, tail_s))[:MOST_LATTICE_PHONES]
    places = [place for place in within if phones.encode([arcs[place].label])]
    roles = [_PHONE | (_MARGIN if starts_s[place] >= end_s else 0) for place in places]
    if roles:
        roles[0] |= _FIRST
    return places, roles
