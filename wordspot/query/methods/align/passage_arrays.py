"""Many passages as a few long arrays, so that each step of a search is one numpy call."""

import re
from bisect import bisect_right
from collections.abc import Sequence
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from wordspot.speech.packing import HEADER, POSTERIOR_SCALE, WORD, Role
from wordspot.speech.passage import Passage

LONGEST_PAUSE_S = 3.0  # no match runs across a longer one

# A heard symbol is a phone and its source: what is mistaken for what depends on how sure the recogniser was.
SOURCES = ("sure word", "unsure word", "other guess", "phone lattice")
SURE, UNSURE, GUESSED, LATTICE_PHONE = range(len(SOURCES))
SURE_FROM = 0.9
CODES_A_SOURCE = 64
BREAK = 0  # the symbol between strands

_WITHOUT_SOURCE = bytes(symbol % CODES_A_SOURCE for symbol in range(256))

# A full stop counts only after three letters, unlike an initial's. With the mark first, the search is quick.
_PUNCTUATION = re.compile(rb"[,?!.] (?:(?<!\. )|(?<=\w\w\w\. ))")

Places = NDArray[np.intp]


def runs(firsts: Places, lasts: Places) -> Places:
    """(runs, longest): the words of each run, with its last one repeated to fill the row."""
    steps = np.arange((lasts - firsts).max(initial=0) + 1)
    return np.minimum(firsts[:, None] + steps, lasts[:, None])


class PassageArrays:
    """The words of some passages in one row, and their phones in another."""

    def __init__(self, passages: Sequence[Passage]) -> None:
        self.passages = passages
        headers, records, self._phones, self._text_at = [], [], [], []
        for passage in passages:
            packed = passage.packed
            headers.append(header := HEADER.unpack_from(packed))
            phones_at = HEADER.size + header[2] * WORD.itemsize
            records.append(packed[HEADER.size : phones_at])
            self._phones.append(packed[phones_at : phones_at + header[3]])
            self._text_at.append(phones_at + header[3])
        self._first_ms, self._tick_ms, n_words, _ = np.array(headers, np.int64).reshape(-1, 4).T
        self.words = np.frombuffer(b"".join(records), WORD)
        self.flags: NDArray[np.uint8] = self.words["flags"].copy()
        self.first_word: Places = np.cumsum(n_words) - n_words  # (passages,)
        self.passage_of: Places = np.repeat(np.arange(len(passages)), n_words)  # (words,)

    def has(self, role: Role, words: Places | slice = slice(None)) -> NDArray[np.bool_]:
        """Which of some words have any of these roles."""
        return (self.flags[words] & int(role)).astype(np.bool_)

    def seconds(self, field: str, words: Places) -> NDArray[np.float64]:
        """The `"start"` or `"end"` of some words."""
        passages = self.passage_of[words]
        ms: NDArray[np.int64] = self.words[field][words] * self._tick_ms[passages] + self._first_ms[passages]
        return ms / 1000

    def least(self, field: str, firsts: Places, lasts: Places) -> NDArray[np.float64]:
        """The lowest value of a field over each run of words."""
        lowest: NDArray[np.float64] = self.words[field][runs(firsts, lasts)].min(axis=1).astype(np.float64)
        return lowest

    def channel(self, passage: int) -> str:
        """The channel of a passage, by its place among these."""
        packed, start = self.passages[passage].packed, self._text_at[passage]
        return packed[start : packed.index(b"\n", start)].decode()

    def texts(self, first: int, last: int) -> list[str]:
        """The text of the words from `first` to `last`."""
        text, starts = self._text
        return text[starts.item(first) : starts.item(last + 1) - 1].decode().split(" ")

    def strand(self, word: int) -> tuple[list[str], int]:
        """The text of the strand that holds a word, and that word's place in it."""
        after = bisect_right(self._strand_starts, word)
        start, stop = self._strand_starts[after - 1 : after + 1]
        return self.texts(start, stop - 1), word - start

    def is_prose(self, passage: int) -> bool:
        """Whether a passage has punctuation. A recogniser that writes prose is unsure of that too."""
        text = self.passages[passage].packed[self._text_at[passage] :]
        return len(text.translate(None, b",?!.")) < len(text) and _PUNCTUATION.search(text) is not None

    @cached_property
    def has_guesses(self) -> bool:
        """Whether any passage holds more than its best path."""
        return bool(self.has(Role.GUESS).any())

    @cached_property
    def pauses_ms(self) -> NDArray[np.int32]:
        """(words,): the silence after each word, which is none at the end of a strand."""
        pauses = np.zeros(len(self.words), np.int32)
        np.subtract(self.words["start"][1:], self.words["end"][:-1], out=pauses[:-1], dtype=np.int32)
        if self._tick_ms.max(initial=1) > 1:
            pauses *= self._tick_ms.astype(np.int32)[self.passage_of]
        pauses[:-1] *= ~self.has(Role.FIRST)[1:]
        return pauses

    @cached_property
    def opens(self) -> NDArray[np.bool_]:
        """(words,): whether a word does not follow on from the one before it."""
        opens = self.has(Role.FIRST)
        opens[1:] |= self.pauses_ms[:-1] > LONGEST_PAUSE_S * 1000
        return opens

    @cached_property
    def phone_stops(self) -> Places:
        """(words,): the place in `symbols` after each word's last phone."""
        return np.cumsum(self._widths)

    @cached_property
    def phone_starts(self) -> Places:
        """(words,): the place in `symbols` of each word's first phone."""
        starts: Places = self.phone_stops - self.words["n_phones"]
        return starts

    @cached_property
    def symbols(self) -> NDArray[np.uint8]:
        """Every word's phones with their source, and a `BREAK` before each word that `opens`."""
        sources = (self.words["posterior"] < SURE_FROM * POSTERIOR_SCALE).view(np.uint8)
        if self.has_guesses:
            sources[self.has(Role.GUESS) & ~self.has(Role.ECHO)] = GUESSED
            sources[self.has(Role.PHONE)] = LATTICE_PHONE
        symbols = np.repeat(sources * np.uint8(CODES_A_SOURCE), self._widths)
        breaks = self.phone_starts[self.opens] - 1
        spoken = np.ones(len(symbols), np.bool_)
        spoken[breaks] = False
        symbols[spoken] += np.frombuffer(b"".join(self._phones), np.uint8)
        symbols[breaks] = BREAK
        return symbols

    def phones(self, start: int, stop: int) -> bytes:
        """The phone codes of a stretch of `symbols`."""
        return self.symbols[start:stop].tobytes().translate(_WITHOUT_SOURCE)

    def word_at(self, places: Places) -> Places:
        """The words that hold these places in `symbols`."""
        return np.searchsorted(self.phone_stops, places, side="right")

    @cached_property
    def _widths(self) -> Places:
        widths: Places = self.words["n_phones"].astype(np.intp) + self.opens
        return widths

    @cached_property
    def _strand_starts(self) -> list[int]:
        return sorted(
            {*np.flatnonzero(self.has(Role.FIRST)).tolist(), *self.first_word.tolist(), len(self.words)}
        )

    @cached_property
    def _text(self) -> tuple[bytes, Places]:
        """All the words, with a space on each side; and where each starts, and one more would."""
        text = b" ".join([b"", *(it.packed[it.packed.rindex(b"\n") + 1 :] for it in self.passages), b""])
        return text, np.flatnonzero(np.frombuffer(text, np.uint8) == ord(" ")) + 1
