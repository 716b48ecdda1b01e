"""The words of a match and those around it, and who spoke them."""

import re
from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from wordspot.query.match import Match
from wordspot.speech.hit import MatchKind, Word
from wordspot.speech.packing import POSTERIOR_SCALE, Columns, Role, columns
from wordspot.speech.passage import Passage, Place
from wordspot.speech.spelling import key
from wordspot.speech.verbatim import shown
from wordspot.store.interface import Numbered, Store

LONGEST_SILENCE_S = 10.0  # words with a longer one between them are not near each other

_MARGIN, _GUESS, _RATED = int(Role.MARGIN), int(Role.GUESS), int(Role.RATED)
_JOINED, _VERBATIM = int(Role.JOINED), int(Role.VERBATIM)
# Two words that most likely had no space between them, where format 1 did not keep that.
_LIKELY_JOINED = re.compile(
    r"\w[-/] |\w -[^\W\d]|\d: \d\d|\b[^\W\d]\. [^\W\d]\.|[\u3040-\u9fff][。、，]? [\u3040-\u9fff]"
)


class Stretch:
    """The best path of consecutive passages of one channel, with each word once."""

    def __init__(self, passages: Sequence[Passage]) -> None:
        self.passages = passages
        self._rows: list[tuple[Columns, int]] = []
        self._firsts: dict[int, int] = {}  # by a passage's number, the row of its first word
        for passage in passages:
            read = columns(passage.packed)
            flags = [it for it in read.records["flags"].tolist() if not it & _GUESS]
            own = [place for place, it in enumerate(flags) if not it & _MARGIN] or [0]
            start, stop = own[0] if self._rows else 0, len(flags) if passage is passages[-1] else own[-1] + 1
            self._firsts[passage.number] = len(self._rows) - start
            self._rows += [(read, place) for place in range(start, stop)]

    def __len__(self) -> int:
        return len(self._rows)

    @cached_property
    def texts(self) -> list[str]:
        """Its words as written."""
        return [read.texts[place] for read, place in self._rows]

    def is_unbroken(self, start: int, stop: int) -> bool:
        """Whether some of its words have no long silence between them."""
        return all(b.start_s - a.end_s < LONGEST_SILENCE_S for a, b in pairwise(self.words(start, stop)))

    def match(self, start: int, stop: int, probability: float, kind: MatchKind) -> Match:
        """Some of its words as a match, which belongs to the passage where it starts."""
        (read, place), words = self._rows[start], self.words(start, stop)
        passage = next(it for it in self.passages if self._firsts[it.number] == start - place)
        span = words[0].start_s, words[-1].end_s
        return Match(passage, read.channel, *span, probability, kind, words=(place, place + stop - start))

    def places(self, match: Match) -> tuple[int, int]:
        """(start, stop): the words that a match spans, or takes the place of."""
        spans = [self._places(part) for part in match.parts or (match,)]
        return min(start for start, _ in spans), max(stop for _, stop in spans)

    def snippet(self, match: Match, n_context: int) -> list[Word]:
        """A match's words, marked, and so many on each side. A lattice's guess takes its place among them."""
        parts = sorted(((*self._places(it), it) for it in match.parts or (match,)), key=lambda it: it[:2])
        at = max(0, parts[0][0] - n_context)
        words: list[Word] = []
        for start, stop, part in parts:
            words += self.words(at, start)
            if part.heard and not part.words:
                (near,) = self.words(min(start, len(self) - 1), min(start + 1, len(self)))
                words.append(Word(shown(part.heard), *part.span, near.channel, near.speaker, None, True))
            else:
                words += self.words(max(at, start), stop, matched=True)
            at = max(at, stop)
        return words + self.words(at, at + n_context)

    def words(self, start: int, stop: int, matched: bool = False) -> list[Word]:
        """Some of its words."""
        return [_word(read, place, matched) for read, place in self._rows[start:stop]]

    def _places(self, part: Match) -> tuple[int, int]:
        start, stop = matched_places(part)
        first = self._firsts[part.passage.number]
        return first + start, first + stop


def stretches(
    store: Store, matches: Sequence[Match], n_context: int, postings: bool = False
) -> list[Stretch]:
    """For each match, the speech that holds it and so many words on each side, or all that there are."""
    known: dict[Place, Passage | None] = {
        part.passage.place: part.passage for match in matches for part in match.parts or (match,)
    }
    found: dict[int, Stretch] = {}
    reach = 0
    while waiting := {at: _near(it, reach) for at, it in enumerate(matches) if at not in found}:
        if unread := {place for places in waiting.values() for place in places} - known.keys():
            known |= dict.fromkeys(unread) | {
                it.place: it for it in store.find([Numbered(sorted(unread), postings)])[0]
            }
        for at, places in waiting.items():
            match = matches[at]
            held = [it for it in map(known.get, places) if it and columns(it.packed).channel == match.channel]
            stretch = Stretch(held)
            start, stop = stretch.places(match)
            if (start >= n_context or held[0].place != places[0]) and (
                len(stretch) - stop >= n_context or held[-1].place != places[-1]
            ):
                found[at] = stretch
        reach = 2 * reach + 1
    return [found[at] for at in range(len(matches))]


def keys_of(match: Match) -> list[str]:
    """The keys of a match's words."""
    texts = []
    for part in match.parts or (match,):
        guessed = part.heard.split() if part.heard and not part.words else None
        texts += guessed or columns(part.passage.packed).texts[slice(*matched_places(part))]
    return list(map(key, texts))


def speakers_of(match: Match) -> set[str]:
    """Those whom the transcript names as speaking a match's words: "" for one unnamed among the named."""
    found = set()
    for part in match.parts or (match,):
        read, (start, stop) = columns(part.passage.packed), matched_places(part)
        places = read.records["speaker"][min(start, len(read.texts) - 1) : max(stop, start + 1)].tolist()
        found |= {read.speakers[place - 1] if place else "" for place in places if read.speakers}
    return found


def n_words_between(passage: Passage, from_s: float, to_s: float) -> int:
    """How many words of a passage's best path have their middle within a stretch."""
    middles_s = _middles_s(passage)
    return int(((from_s < middles_s) & (middles_s < to_s)).sum())


def transcript_words(passage: Passage) -> list[Word]:
    """A passage's own words."""
    read = columns(passage.packed)
    own = np.flatnonzero(read.records["flags"] & (_MARGIN | _GUESS) == 0)
    return [_word(read, place, False) for place in own.tolist()]


def matched_places(match: Match) -> tuple[int, int]:
    """(start, stop) in its passage's best path: the words that a match is, or takes the place of."""
    if match.words:
        return match.words
    middles_s = _middles_s(match.passage)
    start, stop = int((middles_s < match.start_s).sum()), int((middles_s <= match.end_s).sum())
    if start == stop and not match.heard:  # too short to hold a word's middle: take the nearest
        start = int(abs(middles_s - match.start_s).argmin())
        stop = start + 1
    return start, stop


def _near(match: Match, reach: int) -> list[Place]:
    numbers = [part.passage.number for part in match.parts or (match,)]
    return [(match.passage.recording, it) for it in range(min(numbers) - reach, max(numbers) + reach + 1)]


def _middles_s(passage: Passage) -> NDArray[np.float64]:
    read = columns(passage.packed)
    n_best = np.count_nonzero(read.records["flags"] & _GUESS == 0)
    return (read.seconds("start") + read.seconds("end"))[:n_best] / 2


def _word(read: Columns, place: int, matched: bool) -> Word:
    _, start, end, posterior, _, _, role, speaker = read.records.item(place)
    joined = (
        role & _JOINED if role & _VERBATIM else _LIKELY_JOINED.search(" ".join(read.texts[place : place + 2]))
    )
    return Word(
        shown(read.texts[place]),
        (read.first_ms + start * read.tick_ms) / 1000,
        (read.first_ms + end * read.tick_ms) / 1000,
        read.channel,
        read.speakers[speaker - 1] if speaker else None,
        round(posterior / POSTERIOR_SCALE, 2) if role & _RATED else None,
        matched,
        bool(joined),
    )
