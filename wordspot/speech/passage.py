"""The unit that an index stores and fetches: about 15 s of one channel."""

from dataclasses import dataclass
from hashlib import blake2b
from itertools import compress

import numpy as np
from numpy.typing import NDArray

from wordspot.speech import postings as lattice_postings
from wordspot.speech.packing import PackedWord, Role, columns, phones_of, unpack
from wordspot.speech.spelling import key

NUMBER_BITS = 20  # a recording has at most 2**20 passages
MAX_PHRASE_WORDS = 6  # a phrase this long lies whole in the passage where it starts, thanks to the tail

NOT_OWN = int(Role.MARGIN | Role.GUESS)  # a plain number, since arithmetic on flags is slow

Place = tuple[str, int]  # a recording, and a passage's number in it


@dataclass(frozen=True, slots=True)
class Passage:
    """All that a store keeps of a passage. Its indexed terms follow from these bytes."""

    recording: str
    number: int  # from 0 within the recording: one channel after another, each in time order
    packed: bytes  # see `packing`
    postings: bytes = b""  # see `postings`; empty without lattices, and unless a search asks for them

    @property
    def place(self) -> Place:
        """What tells it from every other passage."""
        return self.recording, self.number

    def own_words(self) -> list[PackedWord]:
        """The best path, without the margins shared with its neighbours."""
        return [word for word in unpack(self.packed) if not word.role & NOT_OWN]

    def spellings(self) -> set[str]:
        """The keys that it is found by."""
        read = columns(self.packed)
        keys = set(map(key, filter(None, compress(read.texts, read.records["n_phones"].tolist()))))
        return keys | lattice_postings.spellings(self.postings) if self.postings else keys

    def grams(self) -> NDArray[np.uint32]:
        """The sorted, distinct terms that it is shortlisted by. Those under 2**24 are phone trigrams."""
        found = trigrams(phones_of(self.packed))
        if self.postings:
            found = np.concatenate([found, np.fromiter(lattice_postings.grams(self.postings), np.uint32)])
        found.sort()
        return np.concatenate([found[:1], found[1:][found[1:] != found[:-1]]])  # np.unique takes far longer


def trigram(first: int, second: int, third: int) -> int:
    """Three phone codes as one number."""
    return first << 16 | second << 8 | third


def trigrams(phones: bytes) -> NDArray[np.uint32]:
    """The `trigram` of every three adjacent phone codes."""
    codes = np.frombuffer(phones, np.uint8).astype(np.uint32)
    return (codes[:-2] << 16 | codes[1:-1] << 8 | codes[2:]).astype(np.uint32, copy=False)


def order(recording: str, number: int) -> int:
    """A passage's place in the one order that all stores share, under 2**63.

    It breaks ties and pages results, so that they depend neither on the store nor on the order of ingest.
    """
    digest = int.from_bytes(blake2b(recording.encode(), digest_size=8).digest(), "big")
    return digest >> (NUMBER_BITS + 1) << NUMBER_BITS | number
