"""One recording's passages, with its corrections made and its restricted words taken out.

Passages keep their numbers, and one that is left with no word of its own is gone.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, groupby, pairwise, takewhile
from math import inf
from typing import Any, NamedTuple

import numpy as np

from wordspot.ingest.passages.cutting import LEAD_WORDS, MARGIN_GAP_S, TAIL_WORDS
from wordspot.language.commonness import commonness
from wordspot.language.pronouncing import Pronouncer
from wordspot.language.scripts import characters
from wordspot.speech.decisions import Correction, Span, overlap
from wordspot.speech.packing import (
    POSTERIOR_SCALE,
    Columns,
    PackedWord,
    Role,
    WordTable,
    columns,
    pack_passages,
    unpack,
)
from wordspot.speech.passage import NOT_OWN, Passage
from wordspot.speech.spelling import plain
from wordspot.speech.verbatim import JOINED, verbatim_words

POSTINGS_REACH_S = 1.0  # how far past a passage's words its postings may tell of the sound

_MARGIN, _GUESS, _PHONE, _FIRST = map(int, (Role.MARGIN, Role.GUESS, Role.PHONE, Role.FIRST))
_JOINED, _VERBATIM, _RATED = map(int, (Role.JOINED, Role.VERBATIM, Role.RATED))


class Edits(NamedTuple):
    """What is to change in one recording."""

    corrections: tuple[Correction, ...] = ()  # the latest last
    sealed: tuple[Span, ...] = ()


@dataclass(frozen=True, slots=True)
class Edited:
    """The difference that they make."""

    old: list[Passage]  # those that changed or went
    new: list[Passage]
    n_words: int  # gained
    lost_speakers: frozenset[str]  # who speak only in what was taken out
    fields: dict[str, Any]  # of the recording, that follow from the words that are left


class _Owned(NamedTuple):
    at: int  # its passage's place in the channel
    word: PackedWord


def edited(passages: Sequence[Passage], edits: Edits, pronounce: Pronouncer) -> Edited:
    """Given all of a recording's passages."""
    read = [(passage, columns(passage.packed)) for passage in passages]
    tracks = {channel: list(some) for channel, some in groupby(read, lambda pair: pair[1].channel)}
    # A correction's words are spread over its span, so any of them may belong to the restricted part.
    straddling = [it.span for it in edits.corrections if any(overlap(it.span, span) for span in edits.sealed)]
    changes: dict[int, Passage | None] = {}
    for channel, track in tracks.items():
        ours = tuple(it for it in edits.corrections if it.channel == channel or len(tracks) == 1)
        changes.update(_changes(track, Edits(ours, (*edits.sealed, *straddling)), pronounce))
    old = [it for it in passages if changes.get(it.number, it) != it]
    new = list(filter(None, (changes[it.number] for it in old)))
    n_words = sum(map(_n_own, new)) - sum(map(_n_own, old))
    if not edits.sealed:
        return Edited(old, new, n_words, frozenset(), {})
    left = [columns(it.packed) for it in filter(None, (changes.get(it.number, it) for it in passages))]
    lost = {name for _, it in read for name in it.speakers}.difference(*(it.speakers for it in left))
    fields = {"channels": tuple(dict.fromkeys(it.channel for it in left)), "confidence": _confidence(left)}
    return Edited(old, new, n_words, frozenset(lost), fields)


def words_of(text: str) -> list[str]:
    """A correction's words, cut as ingest cuts them. One that the next follows with no space ends in `JOINED`."""
    words = []
    for word in verbatim_words(text):
        *pieces, last = characters(word.removesuffix(JOINED))
        words += [*(piece + JOINED for piece in pieces), last + JOINED * word.endswith(JOINED)]
    return words


def is_replaced(span: Span, start_s: float, end_s: float) -> bool:
    """Whether a correction of a span replaces a word."""
    return span[0] <= (start_s + end_s) / 2 < span[1]


def _changes(
    track: Sequence[tuple[Passage, Columns]], edits: Edits, pronounce: Pronouncer
) -> Iterator[tuple[int, Passage | None]]:
    """By number, the passages of one channel that may have changed."""
    spans = [*(it.span for it in edits.corrections), *edits.sealed]
    extents = enumerate(_extents([read for _, read in track]))
    touched = {at for at, extent in extents if any(overlap(extent, span) for span in spans)}

    def within(reach: int) -> list[int]:
        near = {at + step for at in touched for step in range(-reach, reach + 1)}
        return sorted(near.intersection(range(len(track))))

    held = {at: unpack(track[at][0].packed) for at in within(2)}
    path = [_Owned(at, word) for at, words in held.items() for word in words if not word.role & NOT_OWN]
    for correction in edits.corrections:
        path = _corrected(path, correction, pronounce, min(touched))
    path = _unsealed(path, edits.sealed) if edits.sealed else path
    places = {at: [place for place, _ in some] for at, some in groupby(enumerate(path), lambda it: it[1].at)}
    words = [it.word for it in path]
    for at in within(1):  # the margins of a neighbour may take in other words
        passage, read = track[at]
        if at not in places:
            yield passage.number, None
            continue
        rows = [*_with_margins(words, places[at][0], places[at][-1] + 1), *_other_strands(held[at], spans)]
        postings = b"" if at in touched else passage.postings
        yield passage.number, replace(passage, packed=_packed(read.channel, rows), postings=postings)


def _extents(track: Sequence[Columns]) -> Iterator[Span]:
    """All the time of which each passage tells. That takes in the silence up to the next."""
    owns = ((it, (it.records["flags"] & NOT_OWN == 0).argmax()) for it in track[1:])
    borders_ms = [it.first_ms + it.tick_ms * int(it.records["start"][first]) for it, first in owns]
    for read, (start_ms, end_ms) in zip(track, pairwise([0, *borders_ms, inf]), strict=True):
        last_ms = max(end_ms, read.first_ms + read.tick_ms * int(read.records["end"].max()))
        yield min(start_ms, read.first_ms) / 1000 - POSTINGS_REACH_S, last_ms / 1000 + POSTINGS_REACH_S


def _corrected(path: list[_Owned], correction: Correction, pronounce: Pronouncer, first: int) -> list[_Owned]:
    """As many new words as old ones take their times. Otherwise they share the time by their length."""
    span, texts = correction.span, words_of(correction.text)
    places = [at for at, (_, word) in enumerate(path) if is_replaced(span, word.start_s, word.end_s)]
    start = places[0] if places else sum(word.start_s + word.end_s < 2 * span[0] for _, word in path)
    stop = places[-1] + 1 if places else start
    old = path[start:stop]
    if len(old) == len(texts):
        times_s = [(word.start_s, word.end_s) for _, word in old]
    else:
        start_s, end_s = (
            (max(span[0], old[0].word.start_s), min(span[1], old[-1].word.end_s)) if old else span
        )
        ends = list(accumulate(map(len, texts), initial=0))
        times_s = list(pairwise(round(start_s + (end_s - start_s) * it / (ends[-1] or 1), 3) for it in ends))
    # Each takes its passage and its speaker from the word whose place it takes, or else from the nearest.
    beside = sorted(path[max(0, start - 1) : start + 1], key=lambda it: abs(it.word.start_s - span[0]))
    models = old or beside[:1] or [_Owned(first, PackedWord("", 0, 0, 0, b""))]
    new = []
    for place, (text, (start_s, end_s)) in enumerate(zip(texts, times_s, strict=True)):
        (at, model), word = models[place * len(models) // len(texts)], plain(text)
        role = _VERBATIM | _RATED | _JOINED * text.endswith(JOINED)
        sound, zipf = pronounce(word)[0], commonness(word, pronounce.language)
        said = PackedWord(text.removesuffix(JOINED), start_s, end_s, 1.0, sound, zipf, model.speaker, role)
        new.append(_Owned(at, said))
    return [*path[:start], *new, *path[stop:]]


def _unsealed(path: list[_Owned], sealed: Sequence[Span]) -> list[_Owned]:
    kept: list[_Owned] = []
    for owned in path:
        if not _touches(owned.word, sealed):
            kept.append(owned)
        elif kept:
            kept[-1].word.role &= ~_JOINED
    return kept


def _with_margins(words: Sequence[PackedWord], start: int, stop: int) -> list[PackedWord]:
    def is_near(later: int) -> bool:
        return words[later].start_s - words[later - 1].end_s < MARGIN_GAP_S

    lead = list(takewhile(is_near, range(start, max(0, start - LEAD_WORDS), -1)))
    tail = takewhile(is_near, range(stop, min(len(words), stop + TAIL_WORDS)))
    rows = [
        *(replace(words[at - 1], phones=b"", role=words[at - 1].role | _MARGIN) for at in reversed(lead)),
        *words[start:stop],
        *(replace(words[at], role=words[at].role | _MARGIN) for at in tail),
    ]
    return _as_strand(rows)


def _other_strands(words: Sequence[PackedWord], spans: Sequence[Span]) -> Iterator[PackedWord]:
    """The guesses that lie clear of some spans. A run of guessed words goes whole, and a run of phones in part."""
    strands: list[list[PackedWord]] = []
    for word in words:
        if word.role & _FIRST or not strands:
            strands.append([])
        strands[-1].append(word)
    for strand in (it for it in strands if it[0].role & _GUESS):
        for touches, run in groupby(strand, lambda it: _touches(it, spans)):
            if not touches and (len(rows := list(run)) == len(strand) or strand[0].role & _PHONE):
                yield from _as_strand(rows)


def _as_strand(rows: Sequence[PackedWord]) -> list[PackedWord]:
    rest = (replace(it, role=it.role & ~_FIRST) if it.role & _FIRST else it for it in rows[1:])
    return [replace(rows[0], role=rows[0].role | _FIRST), *rest]


def _touches(word: PackedWord, spans: Sequence[Span]) -> bool:
    return any(overlap((word.start_s, word.end_s), span) for span in spans)


def _packed(channel: str, words: Sequence[PackedWord]) -> bytes:
    return next(pack_passages(channel, WordTable.of(words), [len(words)]))


def _n_own(passage: Passage) -> int:
    return int(np.count_nonzero(columns(passage.packed).records["flags"] & NOT_OWN == 0))


def _confidence(passages: Sequence[Columns]) -> float | None:
    rated = [it.records["posterior"][it.records["flags"] & (NOT_OWN | _RATED) == _RATED] for it in passages]
    posteriors = np.concatenate([[], *rated])
    return round(float(posteriors.mean()) / POSTERIOR_SCALE, 4) if len(posteriors) else None
