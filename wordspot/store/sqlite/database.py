"""The file: opening it, transactions, and what to say when it fails.

While it is written the file has a write-ahead log, so that searches go on. The last process to close
it folds the log back in, which leaves one plain file that can be read from a read-only folder.
"""

import os
import sqlite3
import time
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from threading import RLock
from typing import Any

from wordspot.speech.errors import StoreError
from wordspot.speech.opening import sqlite_uri
from wordspot.store.records import UNREADABLE, no_index, require_format
from wordspot.store.sqlite.schema import APPLICATION_ID, create_tables

WAIT_S = 300.0  # for another writer's transaction
MAX_VARIABLES = 900  # in one statement; older libraries allow 999

_REMEDIES = {
    "disk is full": "the disk is full. Free some space and run the command again; the index is intact",
    "disk I/O": "the disk failed a read or write, or is full. Check it and run the command again",
    "locked": "another process has kept it locked for too long. Try again when that has finished",
    "readonly": "it is read-only. Changing an index needs the right to write to the file and its folder",
    "unable to open": "it cannot be opened. Check the permissions of the file and its folder",
    "not a database": "it is not a wordspot index. Name another file with --index",
    "closed database": "it has been closed. Open it again",
}
_DAMAGED = "it is damaged ({}). Run `wordspot check`, or restore a copy"


class Database:
    """One connection for reading and one for writing, so that neither waits for the other."""

    def __init__(self, path: Path, create: bool) -> None:
        self.location = str(path)
        self._read_lock, self._write_lock = RLock(), RLock()
        self._writer: sqlite3.Connection | None = None
        with self._explained():
            self._path = path.expanduser().resolve()
            self._look(create)
            self._reader = self._open_reader(create)
            try:
                self._admit(create)
                self._reader.execute("PRAGMA cache_size = -16000")  # kB: keeps the trees' inner pages
            except BaseException:
                self._reader.close()
                raise

    @contextmanager
    def reading(self) -> Iterator[sqlite3.Connection]:
        """A view of the index at one moment."""
        with self._read_lock, self._explained(), _transaction(self._reader, "BEGIN"):
            yield self._reader

    @contextmanager
    def writing(self) -> Iterator[sqlite3.Connection]:
        """A change that happens wholly or not at all."""
        with self._write_lock, self._explained():
            self._writer = self._writer or self._open_writer()
            with _transaction(self._writer, "BEGIN IMMEDIATE"):
                yield self._writer
                self._writer.execute("UPDATE state SET generation = generation + 1")

    def size_bytes(self) -> int:
        """The size of the file once its log is folded in."""
        with self.reading() as db:
            return int(scalar(db, "PRAGMA page_count") * scalar(db, "PRAGMA page_size"))

    def close(self) -> None:
        """Let go of the file."""
        with self._write_lock, self._read_lock:
            if self._writer:
                self._writer.close()
            with suppress(sqlite3.Error):  # another process has it open, and will do this in its turn
                self._reader.execute("PRAGMA busy_timeout = 0")
                scalar(self._reader, "SELECT generation FROM state")
                self._reader.execute("PRAGMA journal_mode = DELETE")
            self._reader.close()

    def _look(self, create: bool) -> None:
        """Refuse somebody else's file before opening it in earnest, which could replay its journal."""
        if not self._path.exists():
            if not create:
                raise no_index(self.location)
            self._path.parent.mkdir(parents=True, exist_ok=True)
            return
        if not self._path.is_file():
            raise StoreError(f"{self.location} is not a file. Name one, as in --index wordspot.db.")
        if not self._path.stat().st_size:  # asked first: an immutable connection keeps the size that it met
            return
        with suppress(sqlite3.Error), closing(self._connect("mode=ro&immutable=1")) as db:
            if scalar(db, "PRAGMA application_id") != APPLICATION_ID:
                raise self._failure("not a database")

    def _open_reader(self, create: bool) -> sqlite3.Connection:
        db = self._connect("mode=rwc" if create else "mode=rw")
        try:
            scalar(db, "PRAGMA application_id")
        except sqlite3.Error:
            db.close()
            unfinished = any(Path(f"{self._path}-{log}").exists() for log in ("wal", "journal"))
            if unfinished or os.access(self._path.parent, os.W_OK):
                raise
            return self._connect("mode=ro&immutable=1")  # it expects a log, and none can be made here
        return db

    def _admit(self, create: bool) -> None:
        db = self._reader
        if not scalar(db, "PRAGMA page_count"):
            if not create:
                raise no_index(self.location)
            db.execute("PRAGMA page_size = 8192")
            with _transaction(db, "BEGIN IMMEDIATE"):
                if not scalar(db, "SELECT count(*) FROM sqlite_master"):  # else another process was first
                    create_tables(db)
        if scalar(db, "PRAGMA application_id") != APPLICATION_ID:
            raise self._failure("not a database")
        require_format(self.location, scalar(db, "PRAGMA user_version"))

    def _open_writer(self) -> sqlite3.Connection:
        db = self._connect("mode=rw")
        deadline_s = time.monotonic() + WAIT_S
        while True:
            try:
                db.execute("PRAGMA journal_mode = WAL")
                break
            except sqlite3.OperationalError as error:  # SQLite does not itself wait for this lock
                if "locked" not in str(error) or time.monotonic() > deadline_s:
                    db.close()
                    raise
                time.sleep(0.02)
        db.execute("PRAGMA cache_size = -32000")
        db.execute("PRAGMA journal_size_limit = 33554432")
        return db

    def _connect(self, options: str) -> sqlite3.Connection:
        uri = sqlite_uri(self._path, options)
        return sqlite3.connect(uri, timeout=WAIT_S, isolation_level=None, check_same_thread=False, uri=True)

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise StoreError(f"{self.location}: {error.strerror}. Check the path and its disk.") from error
        except (sqlite3.Error, *UNREADABLE) as error:
            raise self._failure(str(error)) from error

    def _failure(self, cause: str) -> StoreError:
        known = (remedy for sign, remedy in _REMEDIES.items() if sign in cause)
        return StoreError(f"{self.location}: {next(known, _DAMAGED.format(cause))}.")


@contextmanager
def _transaction(db: sqlite3.Connection, begin: str) -> Iterator[None]:
    db.execute(begin)
    try:
        yield
        db.commit()
    except BaseException:
        db.rollback()
        raise


def scalar(db: sqlite3.Connection, sql: str, *values: Any) -> Any:
    """The first column of the first row, or None."""
    rows = db.execute(sql, values).fetchall()
    return rows[0][0] if rows else None


def select_in(db: sqlite3.Connection, sql: str, values: Sequence[Any]) -> list[Any]:
    """The rows of a query whose `IN ({})` lists any number of values."""
    rows = []
    for at in range(0, len(values), MAX_VARIABLES):
        some = values[at : at + MAX_VARIABLES]
        rows += db.execute(sql.format(",".join("?" * len(some))), some).fetchall()
    return rows
