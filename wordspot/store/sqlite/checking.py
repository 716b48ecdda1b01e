"""Verifying an index against its own passages, and rebuilding what follows from them."""

import sqlite3
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from wordspot.speech.recording import Recording
from wordspot.store.facets import MARK
from wordspot.store.interface import Problem
from wordspot.store.phones import pack_phones
from wordspot.store.records import (
    PASSAGES_LOST,
    PHONES_LOST,
    WORDS_LOST,
    checksum,
    lost,
    recording_from,
    to_json,
)
from wordspot.store.sqlite import phones, terms, vocabulary
from wordspot.store.sqlite.database import scalar
from wordspot.store.sqlite.finding import Finder
from wordspot.store.sqlite.schema import BLOCK_BITS, FIRST_LABEL, OFFSET, TERM_BITS, has_format_2
from wordspot.store.sqlite.terms import Held, Label, Pairs

_STRAY = """FROM {0} WHERE id >= coalesce((SELECT first_passage + n_passages FROM recordings
    WHERE first_passage <= {0}.id ORDER BY first_passage DESC LIMIT 1), 0)"""
_MIXER = np.uint64(0x9E3779B97F4A7C15)


def check(
    db: sqlite3.Connection, repair: bool, current: bool, progress: Callable[[int, int], None] | None
) -> list[Problem]:
    """The faults of the index. With `repair`, the caller's transaction must be one that writes."""
    if (verdict := scalar(db, "PRAGMA integrity_check(1)")) != "ok":
        fault = " ".join(verdict.split())
        return [Problem(None, f"The file is damaged ({fault}). Restore a copy, or ingest anew.", False)]
    problems = list(_strays(db, repair))
    words = set(db.execute("SELECT key, language FROM vocabulary"))
    survey = _Survey(db)
    for recording, first, held in _recordings(db, progress):
        if held is None:
            fault = PASSAGES_LOST
            survey.excuse(first, recording.n_passages)
        else:
            survey.add(first, held)
            if current and phones.read(db, [recording.id]).get(recording.id) != held.phones:
                problems.append(Problem(recording.id, PHONES_LOST, repair))
            if all(label in words or label[0].startswith(MARK) for label in held.counts()):
                continue
            fault = WORDS_LOST
        if repair:
            stale = to_json(replace(recording, revision=""))
            db.execute("UPDATE recordings SET record = ? WHERE id = ?", (stale, recording.id))
        problems.append(lost(recording.id, fault, marked=repair or not recording.revision))
    if current and not survey.agrees():
        problems.append(Problem(None, "The search terms do not agree with the passages.", repair))
    if not vocabulary.sounds_agree(db, repair):
        problems.append(Problem(None, "The pronunciations do not agree with the vocabulary.", repair))
    if repair and problems:
        _reindex(db, progress)
    return problems


def _strays(db: sqlite3.Connection, repair: bool) -> Iterator[Problem]:
    for table in ("passages", "postings"):
        if n_rows := scalar(db, "SELECT count(*) " + _STRAY.format(table)):
            if repair:
                db.execute("DELETE " + _STRAY.format(table))
            yield Problem(None, f"{n_rows} rows of {table} belong to no recording.", repair)


def _recordings(
    db: sqlite3.Connection, progress: Callable[[int, int], None] | None
) -> Iterator[tuple[Recording, int, Held | None]]:
    """Each recording, the id of its first passage, and its terms unless it is damaged."""
    finder = Finder(db)
    rows = db.execute("SELECT id, first_passage, checksum FROM recordings ORDER BY first_passage").fetchall()
    for n_done, (name, first, expected) in enumerate(rows, 1):
        recording = recording_from(scalar(db, "SELECT record FROM recordings WHERE id = ?", name))
        passages = finder.passages(name)
        yield recording, first, Held.of(recording, passages) if checksum(passages) == expected else None
        if progress:
            progress(n_done, len(rows))


def _reindex(db: sqlite3.Connection, progress: Callable[[int, int], None] | None) -> None:
    """Index every sound recording anew. A damaged one is left out, so that no search trips on it."""
    db.execute("DELETE FROM terms")
    db.execute("UPDATE labels SET n_passages = 0")
    for recording, first, held in _recordings(db, progress):
        if has_format_2(db):
            phones.put(db, recording.id, held.phones if held else pack_phones([]))
        if held and held.texts:
            terms.add(db, [(first, held)])
    terms.prune(db)


class _Survey:
    """Compares the stored terms with those of the passages, by a digest so that memory stays small."""

    def __init__(self, db: sqlite3.Connection) -> None:
        self._db = db
        rows = db.execute("SELECT text, language, id FROM labels")
        self._label_ids: dict[Label, int] = defaultdict(int, {(row[0], row[1]): row[2] for row in rows})
        self._digest = 0
        self._excused: list[int] = []

    def add(self, first: int, held: Held) -> None:
        if held.texts:
            self._digest += _digest(held.pairs(first, self._label_ids))

    def excuse(self, first: int, n_passages: int) -> None:
        self._excused += range(first, first + n_passages)

    def agrees(self) -> bool:
        if scalar(self._db, f"SELECT 1 FROM terms WHERE length(offsets) % {OFFSET.itemsize} LIMIT 1"):
            return False
        digest, n_passages = 0, Counter[int]()
        for (block,) in self._db.execute(f"SELECT DISTINCT id >> {TERM_BITS} FROM terms").fetchall():
            pairs = terms.stored_pairs(self._db, block)
            ids = block << BLOCK_BITS | pairs & terms.OFFSET_MASK
            digest += _digest(pairs[~np.isin(ids, self._excused)])
            labels = (pairs >> BLOCK_BITS & terms.TERM_MASK) - FIRST_LABEL
            n_passages.update(labels[labels >= 0].tolist())
        counts = dict(self._db.execute("SELECT id, n_passages FROM labels"))
        return (digest - self._digest) % 2**64 == 0 and counts == n_passages


def _digest(pairs: Pairs) -> int:
    """A hash of a set, which is the sum of the hashes of its parts."""
    mixed = pairs.astype(np.uint64) * _MIXER
    return int(((mixed ^ mixed >> np.uint64(29)) * _MIXER).sum())
