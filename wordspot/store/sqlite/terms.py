"""Keeping the inverted index: which passages hold each gram and label.

A *label* is the key of a word or a facet, in one language.
"""

import sqlite3
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, pairwise

import numpy as np
from numpy.typing import NDArray

from wordspot.speech.passage import Passage
from wordspot.speech.recording import Recording
from wordspot.store.phones import pack_phones
from wordspot.store.records import passage_facets
from wordspot.store.sqlite import vocabulary
from wordspot.store.sqlite.database import select_in
from wordspot.store.sqlite.schema import BLOCK_BITS, FIRST_LABEL, OFFSET, TERM_BITS

OFFSET_MASK = (1 << BLOCK_BITS) - 1
TERM_MASK = (1 << TERM_BITS) - 1

Label = tuple[str, str]  # its text and language
Pairs = NDArray[np.int64]  # each is the id of a row of `terms` << BLOCK_BITS | a passage's offset


@dataclass(frozen=True, slots=True, eq=False)
class Held:
    """The terms of each passage of a recording, and its phones."""

    language: str
    grams: list[NDArray[np.uint32]]
    texts: list[set[str]]
    phones: bytes

    @classmethod
    def of(cls, recording: Recording, passages: Sequence[Passage]) -> "Held":
        """Work them out from the passages' bytes."""
        facets = passage_facets(recording, passages)
        texts = [passage.spellings() | held for passage, held in zip(passages, facets, strict=True)]
        return cls(
            recording.language, [passage.grams() for passage in passages], texts, pack_phones(passages)
        )

    def counts(self) -> dict[Label, int]:
        """How many of the passages hold each label."""
        return {(text, self.language): n for text, n in Counter(chain.from_iterable(self.texts)).items()}

    def pairs(self, first_passage: int, label_ids: Mapping[Label, int]) -> Pairs:
        """Every pair of a term and a passage that holds it."""
        labels = [FIRST_LABEL + label_ids[text, self.language] for texts in self.texts for text in texts]
        terms = np.concatenate([*self.grams, np.array(labels, np.int64)])
        ids = np.arange(first_passage, first_passage + len(self.texts), dtype=np.int64)
        ids = np.repeat(np.tile(ids, 2), [*map(len, self.grams), *map(len, self.texts)])
        pairs: Pairs = (ids >> BLOCK_BITS << TERM_BITS | terms) << BLOCK_BITS | ids & OFFSET_MASK
        return pairs


def add(db: sqlite3.Connection, placed: Sequence[tuple[int, Held]]) -> None:
    """Index recordings, each given with the id of its first passage."""
    counts: Counter[Label] = Counter()
    for _, held in placed:
        counts.update(held.counts())
    if not counts:
        return
    db.executemany(
        "INSERT INTO labels (text, language, n_passages) VALUES (?, ?, ?)"
        " ON CONFLICT (text, language) DO UPDATE SET n_passages = n_passages + excluded.n_passages",
        [(*label, n) for label, n in sorted(counts.items())],
    )
    ids = label_ids(db, sorted({text for text, _ in counts}))
    db.executemany(
        "INSERT INTO terms VALUES (?, ?)"
        " ON CONFLICT (id) DO UPDATE SET offsets = CAST(offsets || excluded.offsets AS BLOB)",
        _rows(np.concatenate([held.pairs(first, ids) for first, held in placed])),
    )


def remove(db: sqlite3.Connection, spans: Sequence[range]) -> None:
    """Take passages out by id. It reads none of their bytes, so it works on damaged ones too."""
    ids = np.fromiter(chain.from_iterable(spans), np.int64)
    for block in np.unique(ids >> BLOCK_BITS).tolist():
        doomed = np.zeros(OFFSET_MASK + 1, bool)
        doomed[ids[ids >> BLOCK_BITS == block] & OFFSET_MASK] = True
        pairs = stored_pairs(db, block)
        gone = doomed[pairs & OFFSET_MASK]
        rows, n_gone = np.unique(pairs[gone] >> BLOCK_BITS, return_counts=True)
        kept = dict(_rows(pairs[~gone & np.isin(pairs >> BLOCK_BITS, rows)]))
        db.executemany("UPDATE terms SET offsets = ?2 WHERE id = ?1", kept.items())
        db.executemany("DELETE FROM terms WHERE id = ?", [(row,) for row in rows.tolist() if row not in kept])
        labels = zip(n_gone.tolist(), ((rows & TERM_MASK) - FIRST_LABEL).tolist(), strict=True)
        db.executemany(
            "UPDATE labels SET n_passages = n_passages - ? WHERE id = ?",
            [(n, label) for n, label in labels if label >= 0],
        )


def prune(db: sqlite3.Connection) -> None:
    """Drop the labels that no passage holds any more, and their words."""
    vocabulary.drop(db, set(db.execute("SELECT text, language FROM labels WHERE n_passages = 0")))
    db.execute("DELETE FROM labels WHERE n_passages = 0")


def label_ids(db: sqlite3.Connection, texts: Sequence[str]) -> dict[Label, int]:
    """The ids of the labels with these texts, in every language."""
    rows = select_in(db, "SELECT text, language, id FROM labels WHERE text IN ({})", texts)
    return {(text, language): label for text, language, label in rows}


def stored_pairs(db: sqlite3.Connection, block: int) -> Pairs:
    """All that `terms` says of one block."""
    rows = db.execute(
        "SELECT id, offsets FROM terms WHERE id BETWEEN ? AND ?",
        (block << TERM_BITS, block << TERM_BITS | TERM_MASK),
    ).fetchall()
    row_ids, offsets = spread(rows)
    return row_ids << BLOCK_BITS | offsets


def spread(rows: Sequence[tuple[int, bytes]]) -> tuple[NDArray[np.int64], NDArray[np.uint16]]:
    """Rows of `terms` as two arrays of one length: the row of each offset, and the offset."""
    row_ids = np.array([row for row, _ in rows], np.int64)
    lengths = np.array([len(offsets) for _, offsets in rows], np.intp) // OFFSET.itemsize
    return np.repeat(row_ids, lengths), np.frombuffer(b"".join([offsets for _, offsets in rows]), OFFSET)


def _rows(pairs: Pairs) -> Iterator[tuple[int, bytes]]:
    pairs = np.sort(pairs)
    starts = np.flatnonzero(np.diff(pairs >> BLOCK_BITS, prepend=-1))
    offsets = (pairs & OFFSET_MASK).astype(OFFSET).tobytes()
    cuts = pairwise([*(starts * OFFSET.itemsize).tolist(), len(offsets)])
    for row, (start, end) in zip((pairs[starts] >> BLOCK_BITS).tolist(), cuts, strict=True):
        yield row, offsets[start:end]
