"""The bytes of what a passage keeps of its lattices, for the published methods, and of an acoustic model.

Layout: a header, the name of the merging, then five parts that are each deflated alone, so that a method
reads only its own. The first is the words' text with spaces between. The others are tables of `Items`,
stored a column at a time and a byte of that column at a time, which is what lets them deflate well.
Any bytes after them are a packed `Hearing`. A passage with only that has no merging and no table.
"""

import struct
import zlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import IntEnum
from itertools import accumulate, pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wordspot.speech.hearing import Hearing, letter_grams
from wordspot.speech.spelling import key

HEADER = struct.Struct("<ddB5I")  # own start and end in seconds, then the bytes of the name and each part
TABLE_HEADER = struct.Struct("<Iqq")  # items, and the first one's start and source; the rest are steps on
COLUMN_HEADER = struct.Struct("<qqB")  # its least value, the unit of its values above that, and their bytes
LEVELS_A_NAT = 1024  # a posterior is stored as its logarithm
COARSE_LEVELS = 32  # merged items keep every 32nd level, so their posteriors are right to 1.6%
LEAST_POSTERIOR = 1e-12

# Added to a trigram to make a term of the index. Trigrams of the words' pronunciations have nothing added.
HEARD_GRAM = 1 << 24  # it has a posting, or lies on the best phone path
COUNTED_GRAM = 2 << 24  # it has an expected count

ARC_TOLERANCE_MS = 250  # Δ: the `arc` merging moves a boundary this far, so its phrases join within it
LONGEST_COUNTED_GRAM = 3  # M: `Table.COUNTS` has the strings of up to this many phones

Integers = NDArray[np.int64]


class Table(IntEnum):
    """The tables of a passage's postings, and what their items' labels are."""

    WORDS = 1  # places in the vocabulary
    PHONES = 2  # phone codes: a whole phone lattice, or its best path
    TRIGRAMS = 3  # three phone codes as one number
    COUNTS = 4  # one to three phone codes as one number, in order; `posteriors` are expected counts


@dataclass(frozen=True, slots=True, eq=False)
class Items:
    """Timed labels, as arrays with one entry an item. Label 0 is silence."""

    labels: Integers
    starts_ms: Integers
    ends_ms: Integers
    posteriors: NDArray[np.float64]
    sources: Integers  # with `targets`: nodes of a lattice or positions in a path; 0 where only times count
    targets: Integers
    ranks: Integers  # from 1 in a confusion network's slot; else 0

    @classmethod
    def timed(cls, labels: Any, starts_ms: Any, ends_ms: Any, posteriors: Any) -> "Items":
        """Items that only their times join, from arrays or lists."""
        labels, starts_ms, ends_ms = (np.asarray(column, np.int64) for column in (labels, starts_ms, ends_ms))
        zeros = np.zeros(len(labels), np.int64)
        return cls(labels, starts_ms, ends_ms, np.asarray(posteriors, np.float64), zeros, zeros, zeros)

    @classmethod
    def joined(cls, parts: Sequence["Items"]) -> "Items":
        """The items of all the parts, in their order."""
        return cls(*map(np.concatenate, zip(*(part._columns() for part in [NO_ITEMS, *parts]), strict=True)))

    def __len__(self) -> int:
        return len(self.labels)

    def __getitem__(self, which: slice | NDArray[Any]) -> "Items":
        return Items(*(column[which] for column in self._columns()))

    def by_time(self) -> "Items":
        """The same items, by start and then by end."""
        return self[np.lexsort((self.ends_ms, self.starts_ms))]

    def _columns(self) -> list[NDArray[Any]]:
        return [getattr(self, name) for name in self.__slots__]


NO_ITEMS = Items.timed([], [], [], [])


def onward_chances(arcs: Items) -> NDArray[np.float64]:
    """Each arc's posterior over that of the node that it leaves: the chance of taking it from there."""
    _, nodes = np.unique(arcs.sources, return_inverse=True)
    return arcs.posteriors / np.maximum(np.bincount(nodes, arcs.posteriors)[nodes], np.finfo(float).tiny)


@dataclass(frozen=True, slots=True)
class Postings:
    """A passage's postings. Their items reach a little before its own span, and on through its tail."""

    merge: str
    own_start_s: float
    own_end_s: float
    parts: tuple[bytes, ...]
    hearing: bytes  # empty unless its recording was listened to

    def vocabulary(self) -> list[str]:
        """The plain word of each label of `Table.WORDS`. The first is empty."""
        return zlib.decompress(self.parts[0]).decode().split(" ")

    def has(self, table: Table) -> bool:
        """Whether its lattices and its merging gave it that table, even an empty one."""
        return bool(self.parts[table])

    def items(self, table: Table) -> Items:
        """The items of a table, in the order packed."""
        return _unpack_items(self.parts[table]) if self.has(table) else NO_ITEMS


def pack(
    merge: str, own_span_s: tuple[float, float], vocabulary: Sequence[str], tables: Mapping[Table, Items]
) -> bytes:
    """The bytes of one passage's postings."""
    parts = [zlib.compress(" ".join(vocabulary).encode())]
    for table in Table:
        exact = merge == "none" and table in (Table.WORDS, Table.PHONES)
        parts.append(_pack_items(tables[table], 1 if exact else COARSE_LEVELS) if table in tables else b"")
    return b"".join([HEADER.pack(*own_span_s, len(merge), *map(len, parts)), merge.encode(), *parts])


def read(postings: bytes) -> Postings:
    """Part the bytes, and inflate nothing yet."""
    own_start_s, own_end_s, *sizes = HEADER.unpack_from(postings)
    merge, *parts = (postings[start:end] for start, end in pairwise(accumulate(sizes, initial=HEADER.size)))
    return Postings(
        merge.decode(), own_start_s, own_end_s, tuple(parts), postings[HEADER.size + sum(sizes) :]
    )


def with_hearing(postings: bytes, own_span_s: tuple[float, float], hearing: Hearing) -> bytes:
    """A passage's postings, which may be none, with this hearing in place of any other."""
    return (without_hearing(postings) or pack("", own_span_s, [""], {})) + hearing.packed()


def without_hearing(postings: bytes) -> bytes:
    """Only what its lattices gave it."""
    held = read(postings) if postings else None
    return postings[: len(postings) - len(held.hearing)] if held and held.merge else b""


def spellings(postings: bytes) -> set[str]:
    """The keys of the words in the postings."""
    return {key(word) for word in read(postings).vocabulary()[1:]}


def grams(postings: bytes) -> set[int]:
    """The further terms that the postings are shortlisted by, each from 2**24 up to 2**32."""
    held = read(postings)
    heard, counted = held.items(Table.TRIGRAMS).labels, held.items(Table.COUNTS).labels
    if held.merge == "confusion":
        path = held.items(Table.PHONES).labels
        heard = path[:-2] << 16 | path[1:-1] << 8 | path[2:]
    found = {*(heard + HEARD_GRAM).tolist(), *(counted[counted >= 1 << 16] + COUNTED_GRAM).tolist()}
    return found | letter_grams(Hearing.unpacked([held.hearing])[0].letters()) if held.hearing else found


def _pack_items(items: Items, level_step: int) -> bytes:
    levels = -np.log(np.maximum(items.posteriors, LEAST_POSTERIOR)) * LEVELS_A_NAT
    columns = (
        items.labels,
        np.diff(items.starts_ms, prepend=items.starts_ms[:1]),
        items.ends_ms - items.starts_ms,
        np.rint(levels / level_step).astype(np.int64) * level_step,
        np.diff(items.sources, prepend=items.sources[:1]),
        items.targets - items.sources,
        items.ranks,
    )
    header = TABLE_HEADER.pack(len(items), items.starts_ms[:1].sum(), items.sources[:1].sum())
    return zlib.compress(b"".join([header, *map(_pack_column, columns)]))


def _pack_column(values: Integers) -> bytes:
    least = int(values.min()) if len(values) else 0
    unit = int(np.gcd.reduce(values - least)) or 1  # times are mostly whole frames
    steps = ((values - least) // unit).astype("<u8")
    width = (int(steps.max(initial=0)).bit_length() + 7) // 8
    return COLUMN_HEADER.pack(least, unit, width) + steps.view(np.uint8).reshape(-1, 8).T[:width].tobytes()


def _unpack_items(part: bytes) -> Items:
    inflated = zlib.decompress(part)
    n_items, first_ms, first_source = TABLE_HEADER.unpack_from(inflated)
    columns, at = [], TABLE_HEADER.size
    while at < len(inflated):
        least, unit, width = COLUMN_HEADER.unpack_from(inflated, at)
        at += COLUMN_HEADER.size
        columns.append(np.full(n_items, least, np.int64))
        for byte in range(width):
            columns[-1] += np.frombuffer(inflated, np.uint8, n_items, at).astype(np.int64) * (
                unit << 8 * byte
            )
            at += n_items
    labels, steps_ms, durations_ms, levels, source_steps, reaches, ranks = columns
    starts_ms, sources = steps_ms.cumsum() + first_ms, source_steps.cumsum() + first_source
    posteriors = np.exp(levels / -LEVELS_A_NAT)
    return Items(labels, starts_ms, starts_ms + durations_ms, posteriors, sources, sources + reaches, ranks)
