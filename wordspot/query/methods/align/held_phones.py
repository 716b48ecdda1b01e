"""Every phone of an index, which a process keeps in memory and brings up to date before each search."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from threading import Lock
from weakref import WeakKeyDictionary
from zlib import crc32

import numpy as np
from numpy.typing import NDArray

from wordspot.kernel import Lanes, Scanner
from wordspot.query.methods.align.scanning import sound_table
from wordspot.speech.passage import NUMBER_BITS, Passage, Place
from wordspot.store.interface import Edition, Filter, Numbered, Store
from wordspot.store.phones import Phones, pack_phones, unpack_phones
from wordspot.store.records import UNREADABLE

BLOCK_PASSAGES = 8192  # are read and laid out together, and again when one of their recordings changes
READERS = 3  # threads, so that one block is laid out while the store sends another

_MIXER = np.uint64(0x9E3779B97F4A7C15)

Rows = NDArray[np.intp]
Editions = Mapping[str, Edition]


class _Block:
    """The phones of some recordings."""

    def __init__(self, store: Store, editions: Editions) -> None:
        self.editions = editions
        self.counts, lengths, symbols = _read(store, editions)
        self.hashes = np.array([crc32(name.encode()) for name in editions], np.uint64)
        self.lanes = Lanes(symbols, lengths, sound_table())


class HeldPhones:
    """The passages of one state of an index, in a row. It never changes, so threads may share it."""

    def __init__(self, editions: Editions, blocks: Sequence[_Block]) -> None:
        self.editions, self.blocks = editions, blocks
        self.scanner = Scanner([block.lanes for block in blocks])
        self._names = [name for block in blocks for name in block.editions]
        self._owners = {name: owner for owner, name in enumerate(self._names)}
        self._counts = np.concatenate([np.zeros(0, np.intp), *(block.counts for block in blocks)])
        self._firsts = np.cumsum(self._counts) - self._counts
        self._hashes = np.concatenate([np.zeros(0, np.uint64), *(block.hashes for block in blocks)])

    def rows(self, recordings: Iterable[str]) -> Rows:
        """Where the passages of some recordings are."""
        owners = np.fromiter({self._owners[name] for name in recordings if name in self._owners}, np.intp)
        counts = self._counts[owners]
        rows: Rows = np.repeat(self._firsts[owners] - (np.cumsum(counts) - counts), counts)
        return rows + np.arange(len(rows))

    def rows_at(self, places: Iterable[Place]) -> Rows:
        """Where some passages are. Any that a later write added are left out."""
        known = [(self._owners[name], number) for name, number in places if name in self._owners]
        owners, numbers = np.array(known, np.intp).reshape(-1, 2).T
        rows: Rows = (self._firsts[owners] + numbers)[numbers < self._counts[owners]]
        return rows

    def places(self, rows: Rows) -> list[Place]:
        """The inverse of `rows_at`."""
        owners, numbers = self._located(rows)
        return list(zip([self._names[it] for it in owners.tolist()], numbers.tolist(), strict=True))

    def lots(self, rows: Rows) -> NDArray[np.uint64]:
        """Numbers to break ties by: the same in every store, and favouring no recording."""
        owners, numbers = self._located(rows)
        distinct: NDArray[np.uint64] = self._hashes[owners] << np.uint64(NUMBER_BITS) | numbers.astype(
            np.uint64
        )
        return distinct * _MIXER

    def _located(self, rows: Rows) -> tuple[Rows, Rows]:
        owners = np.searchsorted(self._firsts, rows, "right") - 1
        return owners, rows - self._firsts[owners]

    def following(self, store: Store, editions: Editions) -> "HeldPhones":
        """The same for a later state. Only the blocks that changed are read."""
        kept = [block for block in self.blocks if block.editions.items() <= editions.items()]
        if sum(len(block.editions) for block in kept) < len(editions):  # small blocks take in what is new
            kept = [block for block in kept if block.counts.sum() >= BLOCK_PASSAGES // 2]
        held = {name for block in kept for name in block.editions}
        wanted = {name: edition for name, edition in editions.items() if name not in held}
        with ThreadPoolExecutor(READERS) as pool:
            return HeldPhones(editions, [*kept, *pool.map(partial(_Block, store), _parts(wanted))])


_held: WeakKeyDictionary[Store, dict[str | None, HeldPhones]] = WeakKeyDictionary()
_lock = Lock()


def held_phones(store: Store, language: str | None) -> HeldPhones:
    """Those of a language's recordings, or of all, with every write that has finished."""
    within = Filter(language=language)
    held = _held.get(store, {}).get(language)
    if held is None or held.editions is not store.editions(within):
        with _lock:  # searches that come meanwhile wait, and do not each read a copy
            by_language, editions = _held.setdefault(store, {}), store.editions(within)
            held = by_language.get(language) or HeldPhones({}, [])
            if held.editions is not editions:
                held = by_language[language] = held.following(store, editions)
    return held


def _parts(editions: Editions) -> Iterator[Editions]:
    part, n_passages = {}, 0
    for name, edition in editions.items():
        part[name] = edition
        n_passages += edition.n_passages
        if n_passages >= BLOCK_PASSAGES:
            yield part
            part, n_passages = {}, 0
    if part:
        yield part


def _read(store: Store, editions: Editions) -> Phones:
    """As they are kept; or, where they are not or are damaged, from the passages."""
    kept = store.phones(editions)
    with suppress(ValueError):
        return unpack_phones(_completed(store, editions, kept))
    return unpack_phones(_completed(store, editions, {}))


def _completed(store: Store, editions: Editions, packed: dict[str, bytes]) -> list[bytes]:
    lacking: dict[str, list[Passage]] = {name: [] for name in editions if name not in packed}
    if places := [(name, number) for name in lacking for number in range(editions[name].n_passages)]:
        for passage in store.find([Numbered(places)])[0]:
            lacking[passage.recording].append(passage)
    for name, passages in lacking.items():
        try:
            packed[name] = pack_phones(passages)
        except UNREADABLE:  # `check` names it; the other recordings can still be searched
            packed[name] = pack_phones([])
    return [packed[name] for name in editions]
