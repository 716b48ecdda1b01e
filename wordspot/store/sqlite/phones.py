"""Keeping each recording's phones. A row names the checksum of the passages that it was made from."""

import sqlite3
from collections.abc import Sequence

from wordspot.store.sqlite.database import select_in
from wordspot.store.sqlite.schema import has_format_2


def read(db: sqlite3.Connection, ids: Sequence[str]) -> dict[str, bytes]:
    """By id, those that are of the recording as it is now."""
    sql = (
        "SELECT id, CAST(phones AS BLOB) FROM recordings JOIN phones"
        " ON recording = id AND phones.checksum = recordings.checksum WHERE id IN ({})"
    )
    return dict(select_in(db, sql, ids)) if has_format_2(db) else {}


def put(db: sqlite3.Connection, recording: str, phones: bytes) -> None:
    """Keep those of a recording that is in the index."""
    sql = "INSERT OR REPLACE INTO phones SELECT id, checksum, ? FROM recordings WHERE id = ?"
    db.execute(sql, (phones, recording))
