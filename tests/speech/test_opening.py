"""To open and close a SQLite file drops the process's locks on it, and then another process can undo its writes."""

import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import PurePosixPath, PureWindowsPath

import pytest

from tests.transcripts import ctm, write
from wordspot import Archive, InputError
from wordspot.speech import opening
from wordspot.speech.opening import is_database, open_bytes, sqlite_uri

TRY_TO_WRITE = "import sqlite3, sys; sqlite3.connect(sys.argv[1], timeout=0).execute('BEGIN IMMEDIATE')"


def is_locked(path):
    return b"locked" in subprocess.run([sys.executable, "-c", TRY_TO_WRITE, path], capture_output=True).stderr


def test_an_index_in_the_folder_loses_nothing_to_another_process(tmp_path):
    index = tmp_path / "wordspot.db"
    with Archive(index) as archive:
        for number in range(4):
            write(tmp_path, {f"tape{number}.ctm": ctm(f"tape{number}", "the lighthouse")})
            assert archive.ingest(tmp_path).errors == []
            command = [sys.executable, "-m", "wordspot", "recordings", "--index", index]
            listed = subprocess.run(command, check=True, capture_output=True).stdout
            assert len(listed.splitlines()) == number + 1
    with Archive(index) as archive:
        assert (len(archive.recordings()), archive.check()) == (4, [])


@pytest.mark.parametrize("name", ["app.db", "app", "tape.txt", "tape.mp3", "catalogue.xlsx"])
@pytest.mark.parametrize("state", ["empty", "delete", "wal"])
def test_a_programs_own_database_keeps_its_locks(tmp_path, name, state):
    folder = write(tmp_path / "tapes", {"tape.ctm": ctm("tape", "the lighthouse")})
    with (
        closing(sqlite3.connect(folder / name, isolation_level=None)) as db,
        Archive(tmp_path / "i.db") as archive,
    ):
        if state != "empty":
            db.execute(f"PRAGMA journal_mode = {state}")
            db.execute("CREATE TABLE notes (text)")
        db.execute("BEGIN IMMEDIATE")
        (folder / "link").symlink_to(folder / name)
        assert archive.ingest(folder).added == ["tape"]
        archive.ingest(folder / "tape.ctm", folder / name)
        for option in ("metadata", "lexicon", "segments") if state != "empty" else ():
            with pytest.raises(InputError, match="SQLite database"):
                archive.ingest(folder, **{option: folder / name})
        assert is_locked(folder / name)


def test_a_database_that_is_filled_meanwhile_keeps_its_locks(tmp_path, monkeypatch):
    path = tmp_path / "app.db"
    with closing(sqlite3.connect(path, isolation_level=None)) as db:

        def overtaken(file):
            answer = is_database(file)
            db.execute("CREATE TABLE notes (text)")
            db.execute("BEGIN IMMEDIATE")
            return answer

        monkeypatch.setattr(opening, "is_database", overtaken)
        open_bytes(path).close()
        assert is_locked(path)


def test_a_file_of_a_databases_size_is_read(tmp_path):
    write(tmp_path, {"tape-wal": "a" * 4096})
    with open_bytes(tmp_path / "tape-wal") as file:
        assert file.read() == b"a" * 4096


@pytest.mark.parametrize(
    ("path", "uri"),
    [
        (PureWindowsPath(r"C:\Tapes 1\a.db"), "file:///C:/Tapes%201/a.db?mode=ro"),
        (PureWindowsPath(r"\\nas\archive\a.db"), "file:////nas/archive/a.db?mode=ro"),
        (PurePosixPath("/tapes/50%?#.db"), "file:///tapes/50%25%3F%23.db?mode=ro"),
    ],
)
def test_a_uri_names_no_host(path, uri):
    assert sqlite_uri(path, "mode=ro") == uri


@pytest.mark.skipif(sys.platform != "linux", reason="takes //tmp for /tmp")
def test_sqlite_takes_the_uri_of_a_network_share(tmp_path):
    share = PureWindowsPath(f"/{tmp_path}/řeč.db")
    assert share.drive.startswith("\\\\")
    with closing(sqlite3.connect(sqlite_uri(share, "mode=rwc"), uri=True)) as db:
        db.execute("CREATE TABLE a (b)")
    assert (tmp_path / "řeč.db").stat().st_size
