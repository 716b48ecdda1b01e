import random
import sqlite3
import tempfile
from contextlib import closing
from itertools import count
from pathlib import Path

import pytest
from typer.testing import CliRunner

from tests.released.killing import kill_upgrades
from tests.released.storing import answers, restore
from tests.released.test_stored_indexes import assert_whole
from tests.servers import call
from tests.transcripts import ctm, write
from wordspot import Archive
from wordspot.cli import app
from wordspot.store import migrations, open_store
from wordspot.store.interface import FORMAT_VERSION


def marks(location):
    """What an older wordspot reads to decide whether it may open an index."""
    if "://" in location:
        return {
            it["mappings"]["_meta"]["wordspot"]["format"] for it in call(f"{location}-*/_mapping").values()
        }
    with closing(sqlite3.connect(location)) as db:
        return set(db.execute("PRAGMA user_version").fetchone())


@pytest.fixture
def old_file(tmp_path):
    return restore("format-1", str(tmp_path / "old.db"))


def test_the_command_upgrades_once(location):
    restore("format-1", location)
    said = [CliRunner().invoke(app, ["upgrade", "--index", location]).output for _ in range(2)]
    assert ("Upgraded" in said[0], "already" in said[1], marks(location)) == (True, True, {FORMAT_VERSION})
    with Archive(location) as archive:
        assert_whole(archive, "format-1")


def test_reading_changes_no_byte(old_file, tmp_path):
    before = Path(old_file).read_bytes()
    with Archive(old_file) as archive, Archive(tmp_path / "copy.db") as copied:
        assert_whole(archive, "format-1")
        assert archive.detect(["barn"])["barn"] and archive.rank("barn") and archive.copy_to(copied)
    assert Path(old_file).read_bytes() == before


@pytest.mark.parametrize(
    "change",
    [
        lambda archive, folder: archive.ingest(write(folder, {"new.ctm": ctm("new", "a word")})),
        lambda archive, _: archive.remove("talk"),
        lambda archive, _: archive.add_name("Pest", spellings=["Budapest"]),
        lambda archive, _: archive.forget_name("Terezín"),
        lambda archive, _: archive.untune(),
        lambda archive, _: archive.check(repair=True),
        lambda archive, _: archive.detect(["barn"], save="list"),
        lambda archive, _: archive.set_page_url("http://localhost:8000"),
    ],
)
def test_the_first_change_upgrades_and_says_so(old_file, tmp_path, caplog, change):
    with Archive(old_file) as archive:
        change(archive, tmp_path / "more")
        assert (archive.info().format_version, archive.check()) == (FORMAT_VERSION, [])
    assert [it.getMessage().count("from index format 1") for it in caplog.records] == [1]


def test_an_upgrade_that_stops_leaves_whole_answers_and_carries_on(location, monkeypatch):
    restore("format-1", location)
    seen, calls = [], count(1)

    def step(contents):
        if next(calls) == 8:
            raise KeyboardInterrupt
        seen.append(contents.recording.id)
        return real(contents)

    real = migrations.STEPS[2]
    monkeypatch.setitem(migrations.STEPS, 2, step)
    monkeypatch.setattr(migrations, "PASSAGES_AT_ONCE", 30)
    with Archive(location) as archive:
        with pytest.raises(KeyboardInterrupt):
            archive.upgrade()
        assert (archive.info().format_version, marks(location)) == (1, {FORMAT_VERSION})
        assert_whole(archive, "format-1")
        assert archive.upgrade()
        assert set(seen) == {it.id for it in archive.recordings()} and seen.count(seen[0]) == 1
        assert (archive.info().format_version, archive.check()) == (FORMAT_VERSION, [])


def test_a_killed_upgrade_leaves_whole_answers_and_ends_as_a_clean_one(tmp_path):
    """`benchmarks/faults.py` does it at twenty moments on each store."""
    folders = (tempfile.mkdtemp(dir=tmp_path) for _ in count())
    outcomes = kill_upgrades(lambda: f"{next(folders)}/old.db", 2, random.Random(1))
    assert outcomes["kills"] == 2 and outcomes["searches"]


def test_every_step_leaves_its_own_result_alone(old_file):
    with Archive(old_file) as archive:
        archive.upgrade()
        once = answers(archive)
        with closing(open_store(old_file)) as store:
            for step in migrations.STEPS.values():
                store.rewrite(list(once["recordings"]), step)
        assert answers(archive) == once


def test_a_damaged_recording_does_not_stop_an_upgrade_and_is_still_reported(old_file):
    with closing(sqlite3.connect(old_file)) as db, db:
        db.execute(
            "DELETE FROM passages WHERE id = (SELECT first_passage FROM recordings WHERE id = 'praha')"
        )
    with Archive(old_file) as archive:
        assert archive.upgrade()
        assert {it.recording for it in archive.check()} - {None} == {"praha"}
