"""The tables of an index. docs/index-format.md explains them."""

import sqlite3

import numpy as np

from wordspot.store.interface import FORMAT_VERSION

APPLICATION_ID = int.from_bytes(b"WSPT", "big")

# `terms` says which passages hold a term, a row for each block of passage ids. A new recording thus
# rewrites the rows of one block, however large the index is.
BLOCK_BITS = 13
TERM_BITS = 33  # a row's id is block << TERM_BITS | term
FIRST_LABEL = 1 << 32  # a term below this is a gram; from here on it is a label's id plus this
OFFSET = np.dtype("<u2")  # a passage's place in its block

_TABLES = """
CREATE TABLE state (generation INTEGER NOT NULL);
INSERT INTO state VALUES (0);
CREATE TABLE recordings (
    id TEXT PRIMARY KEY, first_passage INTEGER NOT NULL, n_passages INTEGER NOT NULL,
    first_order INTEGER NOT NULL, language TEXT NOT NULL, n_words INTEGER NOT NULL,
    duration_ms INTEGER NOT NULL, lattice_merge TEXT, checksum INTEGER NOT NULL, record TEXT NOT NULL
);
CREATE INDEX recordings_by_place ON recordings (first_passage, n_passages, first_order, id);
CREATE INDEX recordings_by_language ON recordings (language, lattice_merge, n_passages, n_words, duration_ms);
CREATE TABLE passages (id INTEGER PRIMARY KEY, packed BLOB NOT NULL);
CREATE TABLE postings (id INTEGER PRIMARY KEY, postings BLOB NOT NULL);
CREATE TABLE terms (id INTEGER PRIMARY KEY, offsets BLOB NOT NULL);
CREATE TABLE labels (
    id INTEGER PRIMARY KEY, text TEXT NOT NULL, language TEXT NOT NULL, n_passages INTEGER NOT NULL,
    UNIQUE (text, language)
);
CREATE INDEX labels_unused ON labels (id) WHERE n_passages = 0;
CREATE TABLE vocabulary (
    key TEXT, language TEXT, word TEXT, lemma TEXT NOT NULL, pronunciations TEXT NOT NULL,
    PRIMARY KEY (key, language, word)
) WITHOUT ROWID;
CREATE INDEX vocabulary_by_lemma ON vocabulary (lemma);
CREATE TABLE sounds (pronunciation TEXT, key TEXT, language TEXT, PRIMARY KEY (pronunciation, key, language))
    WITHOUT ROWID;
CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT NOT NULL);
CREATE TABLE hits (list TEXT NOT NULL, term TEXT NOT NULL, recording TEXT NOT NULL, hit TEXT NOT NULL);
CREATE INDEX hits_by_list ON hits (list);
CREATE INDEX hits_by_recording ON hits (recording)
"""
_SINCE_FORMAT_2 = """
CREATE TABLE IF NOT EXISTS phones (recording TEXT PRIMARY KEY, checksum INTEGER NOT NULL, phones BLOB NOT NULL);
ALTER TABLE recordings ADD COLUMN described TEXT
"""


def create_tables(db: sqlite3.Connection) -> None:
    """Lay out an empty index, within the caller's transaction."""
    for statement in _TABLES.split(";"):
        db.execute(statement)
    db.execute(f"PRAGMA application_id = {APPLICATION_ID}")
    mark_format(db)


def has_format_2(db: sqlite3.Connection) -> bool:
    """Whether the index has the table and the column that format 1 lacks."""
    return bool(
        db.execute("SELECT 1 FROM pragma_table_info('recordings') WHERE name = 'described'").fetchall()
    )


def mark_format(db: sqlite3.Connection) -> None:
    """Bring the tables of any earlier format up to date, within the caller's transaction."""
    if not has_format_2(db):
        for statement in _SINCE_FORMAT_2.split(";"):
            db.execute(statement)
    db.execute(f"PRAGMA user_version = {FORMAT_VERSION}")
