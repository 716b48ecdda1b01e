"""Opening a file that a user's folder or catalogue names. A SQLite database is never opened.

On POSIX, to close any handle on a file drops all the locks that the process holds on it. Another process
would then take the database for idle and fold its log away, and whatever was written after that is lost.
"""

import io
import os
from contextlib import closing
from os import PathLike
from pathlib import Path, PurePath
from urllib.parse import quote

_PAGE_BYTES = 512  # the size of every database is a multiple of this
_COMPANIONS = ("-wal", "-shm", "-journal")


class DatabaseFileError(OSError):
    """The file is SQLite's."""


def open_bytes(path: str | PathLike[str]) -> io.BufferedReader:
    """As `open(path, "rb")`, but for a database."""
    # A database starts empty, and locked. This is asked first, as it may be filled at any moment.
    empty = os.path.isfile(path) and not os.path.getsize(path)
    if is_database(path):
        raise DatabaseFileError(0, "it is a SQLite database", os.fspath(path))
    if empty:
        return open(os.devnull, "rb")
    return open(path, "rb")


def is_database(path: str | PathLike[str]) -> bool:
    """Whether a file, under any name, is a SQLite database or one of the logs beside it."""
    if not os.path.isfile(path):
        return False
    real = os.path.realpath(path)
    if real.endswith(_COMPANIONS) and os.path.isfile(real.rpartition("-")[0]):
        return True
    size = os.path.getsize(real)
    return size > 0 and size % _PAGE_BYTES == 0 and _sqlite_reads(real)


def sqlite_uri(path: PurePath, options: str) -> str:
    """Of an absolute path. SQLite refuses a URI that names a host, so a network share's stays in the path."""
    slashed = quote(os.fsencode(path.as_posix()), safe="/:")
    return f"file:///{slashed.removeprefix('/')}?{options}"


def _sqlite_reads(path: str) -> bool:
    """SQLite itself may look, since it keeps a handle open for as long as the process has locks on the file."""
    import sqlite3

    try:
        with closing(sqlite3.connect(sqlite_uri(Path(path), "mode=ro&immutable=1"), uri=True)) as db:
            db.execute("PRAGMA schema_version")
    except sqlite3.Error as error:  # one that is being written may look malformed
        return "malformed" in str(error)
    return True
