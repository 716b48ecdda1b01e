"""The bytes of a passage's words and phones.

A passage is a row of *strands*, each a run of words that follow one another. The first strand is
the best path: a few words of lead-in, the passage's own words, then a tail that overlaps the next
passage. Any further strands are the recogniser's other guesses.

Layout: a header, a `WORD` record a word, a byte a phone, then UTF-8 lines. The lines are the
channel, the speakers with tabs between, and the words' text with spaces between.
"""

import struct
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import IntFlag
from functools import lru_cache
from itertools import accumulate, pairwise
from zlib import crc32

import numpy as np
from numpy.typing import NDArray

from wordspot.speech.spelling import key

HEADER = struct.Struct("<IHHH")  # first time in ms, ms a tick, words, phones
WORD = np.dtype(
    [
        ("hash", "<u2"),  # of the word's key, to find a spelling without decoding any text
        ("start", "<u2"),  # ticks
        ("end", "<u2"),
        ("posterior", "u1"),  # 255ths
        ("commonness", "u1"),  # 25ths of a Zipf frequency
        ("n_phones", "u1"),
        ("flags", "u1"),
        ("speaker", "u1"),  # 0 for none, else a place in the speakers, from 1
    ]
)
POSTERIOR_SCALE = 255
COMMONNESS_SCALE = 25


class Role(IntFlag):
    """What a word is to its passage."""

    OWN = 0  # on the best path, and it starts within the passage
    MARGIN = 1  # it belongs to a neighbouring passage
    GUESS = 2  # in a strand other than the best path
    ECHO = 4  # a best-path word, repeated in such a strand to join it up
    PHONE = 8  # no word, but one phone of the phone lattice
    FIRST = 16  # it opens a strand
    RATED = 32  # the recogniser gave it a confidence
    JOINED = 64  # the next word follows it with no space
    VERBATIM = 128  # it is as the transcript has it; format 1 normalised it, and kept no `JOINED`


@dataclass(slots=True)
class PackedWord:
    """A word with all that a passage keeps of it."""

    text: str  # one written word, with no white space; empty for a phone
    start_s: float
    end_s: float
    posterior: float
    phones: bytes  # phone codes; none in a lead-in
    commonness: float = 0.0  # Zipf frequency
    speaker: str | None = None
    role: int = 0


def word_hash(word_key: str) -> int:
    """Sixteen bits of a key. Equal hashes only make a match likely: compare the text too."""
    return crc32(word_key.encode()) & 0xFFFF


@dataclass(frozen=True, slots=True, eq=False)
class WordTable:
    """The fields of `PackedWord` as columns, for the words of one passage after another."""

    texts: list[str]
    starts_s: NDArray[np.float64]
    ends_s: NDArray[np.float64]
    posteriors: NDArray[np.float64]
    phones: list[bytes]
    commonness: NDArray[np.float64]
    speakers: list[str | None]
    roles: NDArray[np.uint8]

    @classmethod
    def of(cls, words: Sequence[PackedWord]) -> "WordTable":
        """From rows."""
        return cls(
            [it.text for it in words],
            np.array([it.start_s for it in words]),
            np.array([it.end_s for it in words]),
            np.array([it.posterior for it in words]),
            [it.phones for it in words],
            np.array([it.commonness for it in words]),
            [it.speaker for it in words],
            np.array([it.role for it in words], np.uint8),
        )


def pack_passages(channel: str, words: WordTable, lengths: Sequence[int]) -> Iterator[bytes]:
    """The bytes of each passage, given how many words it has: at least one."""
    bounds = list(accumulate(lengths, initial=0))
    firsts_ms = np.rint(np.minimum.reduceat(words.starts_s, bounds[:-1]) * 1000)
    spans_ms = np.maximum.reduceat(words.ends_s, bounds[:-1]) * 1000 + 1 - firsts_ms
    ticks_ms = np.maximum(1, np.ceil(spans_ms / 0xFFFF))
    records = _records(words, np.repeat(firsts_ms, lengths), np.repeat(ticks_ms, lengths))
    for (start, stop), first_ms, tick_ms in zip(pairwise(bounds), firsts_ms, ticks_ms, strict=True):
        speakers = [name for name in dict.fromkeys(words.speakers[start:stop]) if name][:255]
        if speakers:
            places: dict[str | None, int] = {name: place for place, name in enumerate(speakers, 1)}
            records["speaker"][start:stop] = [places.get(name, 0) for name in words.speakers[start:stop]]
        phones = b"".join(words.phones[start:stop])
        lines = "\n".join([channel, "\t".join(speakers), " ".join(words.texts[start:stop])])
        header = HEADER.pack(int(first_ms), int(tick_ms), stop - start, len(phones))
        yield header + records[start:stop].tobytes() + phones + lines.encode()


def _records(
    words: WordTable, firsts_ms: NDArray[np.float64], ticks_ms: NDArray[np.float64]
) -> NDArray[np.void]:
    records = np.zeros(len(words.texts), WORD)
    records["hash"] = list(map(_text_hash, words.texts))
    records["start"] = np.rint((words.starts_s * 1000 - firsts_ms) / ticks_ms)
    records["end"] = np.rint((words.ends_s * 1000 - firsts_ms) / ticks_ms)
    records["posterior"] = np.rint(words.posteriors * POSTERIOR_SCALE)
    records["commonness"] = np.rint(words.commonness * COMMONNESS_SCALE)
    records["n_phones"] = list(map(len, words.phones))
    records["flags"] = words.roles
    return records


@lru_cache(maxsize=1 << 13)
def _text_hash(text: str) -> int:
    return word_hash(key(text))


@dataclass(frozen=True, slots=True, eq=False)
class Columns:
    """A passage's bytes, read without making an object for each word."""

    channel: str
    speakers: tuple[str, ...]
    texts: list[str]  # (words,)
    records: NDArray[np.void]  # (words,) of WORD
    phones: bytes
    first_ms: int
    tick_ms: int

    def seconds(self, field: str) -> NDArray[np.float64]:
        """Each word's `"start"` or `"end"`, from the start of the recording."""
        ticks: NDArray[np.float64] = self.records[field].astype(np.float64)
        return (ticks * self.tick_ms + self.first_ms) / 1000


def columns(packed: bytes) -> Columns:
    """Read a passage's bytes as arrays."""
    first_ms, tick_ms, n_words, n_phones = HEADER.unpack_from(packed)
    phones_at = HEADER.size + n_words * WORD.itemsize
    channel, speakers, texts = packed[phones_at + n_phones :].decode().split("\n")
    return Columns(
        channel,
        tuple(speakers.split("\t")) if speakers else (),
        texts.split(" "),
        np.frombuffer(packed, WORD, n_words, HEADER.size),
        packed[phones_at : phones_at + n_phones],
        first_ms,
        tick_ms,
    )


def phones_of(packed: bytes) -> bytes:
    """The phones of all its strands, without decoding any text."""
    _, _, n_words, n_phones = HEADER.unpack_from(packed)
    phones_at = HEADER.size + n_words * WORD.itemsize
    return packed[phones_at : phones_at + n_phones]


def without_speakers(packed: bytes) -> bytes:
    """The same passage, had its transcript named nobody."""
    read = columns(packed)
    records = read.records.copy()
    records["speaker"] = 0
    lines = "\n".join([read.channel, "", " ".join(read.texts)])
    return packed[: HEADER.size] + records.tobytes() + read.phones + lines.encode()


def unpack(packed: bytes) -> list[PackedWord]:
    """Every word of every strand, in the order packed."""
    read = columns(packed)
    speakers = (None, *read.speakers)
    words, at = [], 0
    for text, record in zip(read.texts, read.records.tolist(), strict=True):
        _, start, end, posterior, commonness, n_phones, role, speaker = record
        words.append(
            PackedWord(
                text,
                (read.first_ms + start * read.tick_ms) / 1000,
                (read.first_ms + end * read.tick_ms) / 1000,
                posterior / POSTERIOR_SCALE,
                read.phones[at : at + n_phones],
                commonness / COMMONNESS_SCALE,
                speakers[speaker],
                role,
            )
        )
        at += n_phones
    return words
