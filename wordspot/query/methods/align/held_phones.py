"""Every phone of an index, which a process keeps in memory and brings up to date before each search."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from threading import Lock
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from wordspot.kernel import Bytes, Lanes, Scanner
from wordspot.query.methods.align.scanning import sound_table
from wordspot.speech.passage import Passage, Place, order
from wordspot.store.interface import Edition, Filter, Numbered, Store
from wordspot.store.phones import pack_phones, unpack_phones
from wordspot.store.records import UNREADABLE

BLOCK_PASSAGES = 8192  # are read and laid out together, and again when one of their recordings changes

_MIXER = np.uint64(0x9E3779B97F4A7C15)

Rows = NDArray[np.intp]
Editions = Mapping[str, Edition]
Phones = tuple[NDArray[np.uint32], Bytes]  # as `unpack_phones` gives them


class _Block:
    """The phones of some recordings."""

    def __init__(self, store: Store, editions: Editions) -> None:
        self.editions = editions
        lengths, symbols = zip(*_read(store, editions), strict=True)
        self.counts = np.array(list(map(len, lengths)))  # of each recording's passages
        self.first_orders = np.array([order(name, 0) for name in editions])
        self.lanes = Lanes(np.concatenate(symbols), np.concatenate(lengths, dtype=np.intp), sound_table())


class HeldPhones:
    """The passages of one state of an index, in a row. It never changes, so threads may share it."""

    def __init__(self, editions: Editions, blocks: Sequence[_Block]) -> None:
        self.editions, self.blocks = editions, blocks
        self.scanner = Scanner([block.lanes for block in blocks])
        self._names = [name for block in blocks for name in block.editions]
        self._owners = {name: owner for owner, name in enumerate(self._names)}
        self._counts = np.concatenate([np.zeros(0, np.intp), *(block.counts for block in blocks)])
        self._firsts = np.cumsum(self._counts) - self._counts
        self._first_orders = np.concatenate([np.zeros(0, np.int64), *(it.first_orders for it in blocks)])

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
        orders: NDArray[np.uint64] = (self._first_orders[owners] + numbers).astype(np.uint64)
        return orders * _MIXER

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
        return HeldPhones(editions, [*kept, *(_Block(store, part) for part in _parts(wanted))])


_held: WeakKeyDictionary[Store, dict[str, HeldPhones]] = WeakKeyDictionary()
_lock = Lock()


def held_phones(store: Store, language: str) -> HeldPhones:
    """Those of a language's recordings, with every write that has finished."""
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


def _read(store: Store, editions: Editions) -> list[Phones]:
    """Each recording's phones: as they are kept, or else from its passages. Damaged ones give none."""
    found = {}
    for name, packed in store.phones(editions).items():
        with suppress(ValueError):
            found[name] = unpack_phones(packed)
    lacking: dict[str, list[Passage]] = {name: [] for name in editions if name not in found}
    if places := [(name, number) for name in lacking for number in range(editions[name].n_passages)]:
        for passage in store.find([Numbered(places)])[0]:
            lacking[passage.recording].append(passage)
    for name, passages in lacking.items():
        try:
            found[name] = unpack_phones(pack_phones(passages))
        except UNREADABLE:
            found[name] = unpack_phones(pack_phones([]))
    return [found[name] for name in editions]
