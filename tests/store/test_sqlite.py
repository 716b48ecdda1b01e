"""What only a file can suffer."""

import os
import resource
import signal
import sqlite3
import tempfile
from contextlib import closing
from multiprocessing import get_context
from pathlib import Path

import pytest

from tests.store.samples import archive, fill, holding, opened, picture, spoken
from wordspot.speech.errors import NoIndexError, StoreError
from wordspot.speech.hit import Hit
from wordspot.store import open_store

NOBODY = 65534


@pytest.fixture
def path(tmp_path):
    with opened(tmp_path / "what? #1.db", write=True) as store:
        fill(store, archive())
    return tmp_path / "what? #1.db"


def sql(path, statement):
    with closing(sqlite3.connect(path, isolation_level=None)) as db:
        return db.execute(statement).fetchall()


def in_a_child(function, *arguments):
    with get_context("spawn").Pool(1) as pool:
        return pool.apply(function, arguments)


def test_at_rest_it_is_one_file_whoever_closes_last(path):
    with opened(path) as reader:
        with opened(path) as writer:
            fill(writer, [spoken("new", "bygone")])
            assert len(holding(reader, "bygone")) == 1
        assert len(holding(reader, "bygone")) == 1
    assert list(path.parent.iterdir()) == [path]
    assert sql(path, "PRAGMA journal_mode") == [("delete",)]


def test_looking_for_an_index_leaves_nothing_behind(tmp_path):
    with pytest.raises(NoIndexError):
        open_store(tmp_path / "folder" / "a.db")
    assert not list(tmp_path.iterdir())
    with pytest.raises(StoreError, match="not a file"):
        open_store(tmp_path, write=True)


@pytest.mark.parametrize(
    "location", ["localhost:9200/calls", "a:s3cret@es:9200/x", Path("http://a:s3cret@es/x")]
)
def test_a_mistyped_address_does_not_become_a_file(location, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(StoreError, match="looks like a server") as refusal:
        open_store(location, write=True)
    assert ("s3cret" in str(refusal.value), list(tmp_path.iterdir())) == (False, [])


@pytest.mark.parametrize("kind", ["text", "short", "database", "logged", "newer"])
def test_a_file_that_is_not_ours_is_refused_and_untouched(path, kind):
    if kind == "newer":
        sql(path, "PRAGMA user_version = 99")
    elif kind in ("text", "short"):
        path.write_text("tape 1 0.5 0.2 hello\n" * 100 if kind == "text" else "x")
    else:
        path.unlink()
        sql(path, f"PRAGMA journal_mode = {'wal' if kind == 'logged' else 'delete'}")
        sql(path, "CREATE TABLE recordings (id)")
    before = path.read_bytes()
    for write in (False, True):
        with pytest.raises(
            StoreError, match="Upgrade wordspot" if kind == "newer" else "not a wordspot index"
        ):
            open_store(path, write=write)
    assert (path.read_bytes(), list(path.parent.iterdir())) == (before, [path])


@pytest.mark.parametrize("write", [False, True])
def test_an_index_that_another_makes_meanwhile_is_ours(tmp_path, monkeypatch, write):
    path, connect = tmp_path / "new.db", sqlite3.connect
    path.touch()

    def overtaken(*arguments, **options):
        db = connect(*arguments, **options)
        monkeypatch.undo()
        open_store(path, write=True).close()
        return db

    monkeypatch.setattr(sqlite3, "connect", overtaken)
    with opened(path, write=write) as store:
        assert list(store.recordings()) == []


def search_without_rights(path):
    import wordspot.store.sqlite.store  # noqa: F401 (the checkout may be closed to nobody)

    new = spoken("new", "bygone")
    new[1][0].grams()
    if not os.geteuid():
        os.setuid(NOBODY)
    with opened(path) as store:
        n_found = len(holding(store, "anna"))
        with pytest.raises(StoreError) as refusal:
            fill(store, [new])
    return n_found, str(refusal.value)


@pytest.mark.parametrize(("journal", "folder_mode"), [("delete", 0o555), ("wal", 0o555), ("delete", 0o777)])
def test_a_read_only_index_is_searchable(path, journal, folder_mode):
    sql(path, f"PRAGMA journal_mode = {journal}")
    with tempfile.TemporaryDirectory() as folder, opened(path) as store:
        copy = Path(folder, "a.db")
        copy.write_bytes(path.read_bytes())
        copy.chmod(0o444)
        copy.parent.chmod(folder_mode)
        n_found, refusal = in_a_child(search_without_rights, copy)
        assert n_found == len(holding(store, "anna")) > 0
        assert "read-only" in refusal
        assert os.listdir(folder) == ["a.db"]


def write_with_little_room(path):
    signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    resource.setrlimit(resource.RLIMIT_FSIZE, (path.stat().st_size,) * 2)
    with pytest.raises(StoreError) as refusal, opened(path, write=True) as store:
        fill(store, [spoken("Tape 5/č", *["bygone anna felt"] * 9000)])
    return str(refusal.value)


def test_a_write_that_finds_no_room_changes_nothing(path):
    with opened(path) as store:
        before = picture(store)
    assert "full" in in_a_child(write_with_little_room, path)
    with opened(path) as store:
        assert (picture(store), store.check(repair=False)) == (before, [])


@pytest.mark.parametrize(
    "damage",
    [
        "DELETE FROM terms WHERE id = (SELECT min(id) FROM terms)",
        "UPDATE terms SET offsets = x'0100' WHERE id = (SELECT min(id) FROM terms)",
        "UPDATE terms SET offsets = x'ff' WHERE id = (SELECT min(id) FROM terms)",
        "UPDATE labels SET n_passages = 1 WHERE text = 'anna'",
        "DELETE FROM labels WHERE text = 'anna'",
        "DELETE FROM sounds",
        "DELETE FROM phones WHERE rowid = (SELECT min(rowid) FROM phones)",
        "UPDATE phones SET phones = x'01' WHERE rowid = (SELECT min(rowid) FROM phones)",
        "INSERT INTO passages VALUES (9999, x'00')",
        "INSERT INTO postings VALUES (9999, x'00')",
    ],
)
def test_repair_rebuilds_what_follows_from_the_passages(path, damage):
    with opened(path) as store:
        before = picture(store), store.vocabulary(pronunciations=["a n n a"])
        sql(path, damage)
        assert [problem.repaired for problem in store.check(repair=False)] == [False]
        assert [problem.repaired for problem in store.check(repair=True)] == [True]
        assert store.check(repair=False) == []
        assert (picture(store), store.vocabulary(pronunciations=["a n n a"])) == before


@pytest.mark.parametrize(
    "damage",
    [
        "DELETE FROM passages WHERE id = (SELECT max(id) FROM passages)",
        "UPDATE passages SET packed = x'00' WHERE id = (SELECT max(id) FROM passages)",
        "DELETE FROM vocabulary WHERE word = 'bygone'",
    ],
)
def test_what_only_the_source_can_mend_is_marked_for_the_next_ingest(path, damage):
    with opened(path) as store:
        fill(store, [spoken("last", "anna", "bygone")])
        before = picture(store)
        sql(path, damage)
        problems = [problem for problem in store.check(repair=True) if not problem.repaired]
        assert [problem.recording for problem in problems] == ["last"]
        assert next(store.recordings(["last"])).revision == ""
        fill(store, [spoken("last", "anna", "bygone")])
        assert (picture(store), store.check(repair=False)) == (before, [])


def test_a_file_cut_short_is_called_damaged(path):
    os.truncate(path, path.stat().st_size // 2)
    with pytest.raises(StoreError, match="damaged"), opened(path) as store:
        picture(store)


def test_saved_hits_replace_their_list_and_go_with_their_recording(path):
    hits = [Hit(name, "1", None, 1.0, 2.0, 0.5, "word", "anna", "", "") for name in ("Tape 1/č", "Tape 2/č")]
    with opened(path) as store:
        store.save_hits("names", {"old": hits})
        store.save_hits("names", {"anna": hits})
        store.remove("Tape 1/č")
    assert sql(path, "SELECT list, term, recording FROM hits") == [("names", "anna", "Tape 2/č")]
