"""Answering requests for passages, with arrays that have an element for each passage id."""

import sqlite3
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress

import numpy as np
from cachetools import LRUCache
from numpy.typing import NDArray

from wordspot.speech.passage import Passage
from wordspot.store.facets import Between, conditions
from wordspot.store.interface import Containing, Edition, Filter, Numbered, Request, Shortlist
from wordspot.store.records import FILTERS_KEPT, storable
from wordspot.store.sqlite.database import select_in
from wordspot.store.sqlite.schema import BLOCK_BITS, FIRST_LABEL, TERM_BITS
from wordspot.store.sqlite.terms import label_ids, spread

Ids = NDArray[np.int64]
Holders = NDArray[np.int32]
Mask = NDArray[np.bool_]

CACHE_BYTES = 24_000_000  # of the terms read lately: names share their common trigrams, the long ones to read
ENTRY_BYTES = 400  # what Python adds to each


class Finder:
    """Searches one generation of the index. Call it within a transaction that sees that generation."""

    def __init__(self, db: sqlite3.Connection) -> None:
        self._db = db
        rows = db.execute(
            "SELECT first_passage, n_passages, first_order, id, checksum FROM recordings WHERE n_passages"
            " ORDER BY first_passage"
        ).fetchall()
        self._names = [row[3] for row in rows]
        self._spans = {name: range(first, first + n) for first, n, _, name, _ in rows}
        self._checksums = [row[4] for row in rows]
        self._editions = LRUCache[Filter, dict[str, Edition]](FILTERS_KEPT)
        self._firsts, counts, orders = np.array([row[:3] for row in rows], np.int64).reshape(-1, 3).T
        self._n_ids = int((self._firsts + counts).max(initial=0))
        self._orders = np.arange(self._n_ids)  # of each id; one that no passage has is never asked for
        if rows:
            self._orders[self._firsts[0] :] += np.repeat(
                orders - self._firsts, np.diff(self._firsts, append=self._n_ids)
            )
        self._cache = LRUCache[int, Holders](CACHE_BYTES, lambda ids: ids.nbytes + ENTRY_BYTES)

    def find(self, request: Request) -> list[Passage]:
        """The passages that a request asks for."""
        if isinstance(request, Shortlist):
            ids = self._shortlist(request)
        elif isinstance(request, Containing):
            ids = self._containing(request)
        else:
            ids = self._numbered(request)
        return self._fetch(ids, request.postings)

    def passages(self, recording: str) -> list[Passage]:
        """Every passage of a recording, with its postings."""
        span = self._spans.get(recording, range(0))
        return self._fetch(np.arange(span.start, span.stop, dtype=np.int64), postings=True)

    def editions(self, within: Filter) -> Mapping[str, Edition]:
        """The recordings of which a passage passes a filter."""
        if within not in self._editions:
            owners: Iterable[int] = range(len(self._names))
            if (allowed := self._allowed(within)) is not None and self._names:
                owners = np.flatnonzero(np.logical_or.reduceat(allowed, self._firsts)).tolist()
            named = ((self._names[owner], self._checksums[owner]) for owner in owners)
            self._editions[within] = {name: Edition(str(it), len(self._spans[name])) for name, it in named}
        return self._editions[within]

    def frequencies(self, grams: Collection[int]) -> dict[int, int]:
        """How many passages hold each gram."""
        return {gram: len(self._holders(gram)) for gram in grams}

    def _shortlist(self, request: Shortlist) -> Ids:
        sums = np.zeros(self._n_ids, np.uint16)
        for gram, weight in request.weights.items():
            np.add.at(sums, self._holders(gram), np.uint16(weight))
        for (key, _), label in label_ids(self._db, storable(request.words)).items():
            np.add.at(sums, self._holders(FIRST_LABEL + label), np.uint16(request.words[key]))
        if (allowed := self._allowed(request.within)) is not None:
            sums *= allowed
        # The least sum that gets in. To count a few times is quicker than to sort.
        least = 1 + bisect_left(
            range(2, int(sums.max(initial=0)) + 1),
            True,
            key=lambda total: int(np.count_nonzero(sums >= total)) < request.limit,
        )
        above = np.flatnonzero(sums > least)
        above = above[np.lexsort((self._orders[above], ~sums[above]))]
        tied = self._in_order(np.flatnonzero(sums == least), -1, request.limit - len(above))
        return np.concatenate([above, tied])

    def _containing(self, request: Containing) -> Ids:
        found = np.zeros(self._n_ids, bool)
        texts = {text for groups in request.alternatives for group in groups for text in group}
        labels = defaultdict(list)
        for (text, _), label in label_ids(self._db, storable(texts)).items():
            labels[text].append(label)
        for groups in request.alternatives:
            held = [[label for text in group for label in labels[text]] for group in groups]
            if held and all(held):
                found |= np.logical_and.reduce([self._with_any(group) for group in held])
        if found.any() and (allowed := self._allowed(request.within)) is not None:
            found &= allowed
        return self._in_order(np.flatnonzero(found), request.after, request.limit)

    def _numbered(self, request: Numbered) -> Ids:
        spans = ((self._spans.get(recording, range(0)), number) for recording, number in request.places)
        ids = np.fromiter({span[number] for span, number in spans if 0 <= number < len(span)}, np.int64)
        if request.holding is not None:
            ids = ids[self._labelled(request.holding)[ids]]
        if (allowed := self._allowed(request.within)) is not None:
            ids = ids[allowed[ids]]
        return self._in_order(ids, -1, len(ids))

    def _in_order(self, ids: Ids, after: int, limit: int) -> Ids:
        orders = self._orders[ids]
        chosen = np.flatnonzero(orders > after)
        if len(chosen) > limit:
            chosen = chosen[np.argpartition(orders[chosen], limit)[:limit]]
        return ids[chosen[np.argsort(orders[chosen])]]

    def _owners(self, ids: Ids) -> NDArray[np.intp]:
        return np.searchsorted(self._firsts, ids, "right") - 1

    def _allowed(self, within: Filter) -> Mask | None:
        allowed = None
        if within.without:
            allowed = np.ones(self._n_ids, bool)
            for span in filter(None, map(self._spans.get, within.without)):
                allowed[span.start : span.stop] = False
        for condition in conditions(within):
            if isinstance(condition, Between):
                sql = "SELECT id FROM labels WHERE text BETWEEN ? AND ?"
                rows = self._db.execute(sql, (condition.low, condition.high))
                met = self._with_any(label for (label,) in rows) | self._labelled(condition.besides)
            else:
                met = self._labelled(condition)
            allowed = met if allowed is None else allowed & met
        return allowed

    def _labelled(self, texts: Collection[str]) -> Mask:
        return self._with_any(label_ids(self._db, storable(texts)).values())

    def _with_any(self, labels: Iterable[int]) -> Mask:
        mask = np.zeros(self._n_ids, bool)
        for label in labels:
            mask[self._holders(FIRST_LABEL + label)] = True
        return mask

    def _holders(self, term: int) -> Holders:
        """The ids of the passages that hold a term."""
        if (ids := self._cache.get(term)) is None:
            wanted = range(term, (self._n_ids >> BLOCK_BITS) + 1 << TERM_BITS, 1 << TERM_BITS)
            rows = select_in(self._db, "SELECT id, offsets FROM terms WHERE id IN ({})", wanted)
            starts, offsets = spread([(row >> TERM_BITS << BLOCK_BITS, offsets) for row, offsets in rows])
            ids = (starts + offsets).astype(np.int32)
            with suppress(ValueError):  # it is larger than the whole cache
                self._cache[term] = ids
        return ids

    def _fetch(self, ids: Ids, postings: bool) -> list[Passage]:
        wanted = ids.tolist()
        packed = dict(select_in(self._db, "SELECT id, packed FROM passages WHERE id IN ({})", wanted))
        sql = "SELECT id, postings FROM postings WHERE id IN ({})"
        extras: Mapping[int, bytes] = dict(select_in(self._db, sql, wanted)) if postings else {}
        owners = self._owners(ids)
        places = zip(wanted, owners.tolist(), (ids - self._firsts[owners]).tolist(), strict=True)
        return [
            Passage(self._names[owner], number, packed[passage], extras.get(passage, b""))
            for passage, owner, number in places
            if passage in packed
        ]
