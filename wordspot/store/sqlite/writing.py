"""Putting recordings in and taking them out, within the caller's transaction."""

import sqlite3
from collections.abc import Collection, Mapping, Sequence

from wordspot.speech.passage import Passage, order
from wordspot.speech.recording import Entry, Recording
from wordspot.store.records import checksum, describing_keys, to_json
from wordspot.store.sqlite import phones, terms, vocabulary
from wordspot.store.sqlite.database import scalar, select_in
from wordspot.store.sqlite.terms import Held

Prepared = tuple[Recording, Sequence[Passage], Held]


def put(db: sqlite3.Connection, recordings: Sequence[Prepared], entries: Collection[Entry]) -> None:
    """Add recordings, in place of any with their ids."""
    last = "SELECT first_passage + n_passages FROM recordings ORDER BY first_passage DESC LIMIT 1"
    end = max(scalar(db, last) or 0, 0)
    vacated = take_out(db, [recording.id for recording, _, _ in recordings])
    placed = []
    for recording, passages, held in recordings:
        place = vacated.get(recording.id, range(0))
        if not passages:
            first = -1
        elif len(passages) <= len(place):  # searches work on arrays as long as the highest id
            first = place.start
        else:
            first, end = end, end + len(passages)
        _insert(db, recording, passages, first)
        phones.put(db, recording.id, held.phones)
        placed.append((first, held))
    terms.add(db, [(first, held) for first, held in placed if held.texts])
    terms.prune(db)
    vocabulary.add(db, entries)


def take_out(db: sqlite3.Connection, ids: Sequence[str]) -> Mapping[str, range]:
    """Delete those of the recordings that exist, and return the ids that their passages had."""
    rows = select_in(db, "SELECT id, first_passage, n_passages FROM recordings WHERE id IN ({})", ids)
    spans = {name: range(first, first + n_passages) for name, first, n_passages in rows}
    terms.remove(db, list(spans.values()))
    for name, span in spans.items():
        db.execute("DELETE FROM recordings WHERE id = ?", (name,))
        db.execute("DELETE FROM phones WHERE recording = ?", (name,))
        for table in ("passages", "postings"):
            db.execute(f"DELETE FROM {table} WHERE id >= ? AND id < ?", (span.start, span.stop))
    return spans


def redescribe(db: sqlite3.Connection, recording: Recording) -> None:
    """Change a recording whose facets stay as they are."""
    sql = "UPDATE recordings SET record = ?, described = ? WHERE id = ?"
    db.execute(sql, (to_json(recording), _described(recording), recording.id))


def _described(recording: Recording) -> str:
    return " ".join(["", *describing_keys(recording), ""])


def _insert(db: sqlite3.Connection, recording: Recording, passages: Sequence[Passage], first: int) -> None:
    db.execute(
        "INSERT INTO recordings VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
        (
            recording.id,
            first,
            len(passages),
            order(recording.id, 0),
            recording.language,
            recording.n_words,
            round(recording.duration_s * 1000),
            recording.merge if recording.has_lattices else None,
            checksum(passages),
            to_json(recording),
            _described(recording),
        ),
    )
    db.executemany("INSERT INTO passages VALUES (?, ?)", [(first + p.number, p.packed) for p in passages])
    db.executemany(
        "INSERT INTO postings VALUES (?, ?)", [(first + p.number, p.postings) for p in passages if p.postings]
    )
