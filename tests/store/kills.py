"""Killing the real `wordspot ingest` or `upgrade`, for quick tests and for `benchmarks/faults.py`."""

import random
import signal
import sqlite3
import sys
import tempfile
import time
from contextlib import closing
from multiprocessing import get_context
from pathlib import Path
from unittest.mock import patch

from tests.servers import call
from tests.store.samples import opened, picture
from wordspot import Archive
from wordspot.cli import main
from wordspot.speech.errors import NoIndexError
from wordspot.store import batch, migrations

NOUNS = "river garden window letter market winter doctor candle forest bridge".split()  # noqa: SIM905
EDITION_WORDS = ["apple", "orange", "lemon"]  # each is in one edition only
TABLES = ("recordings", "passages", "postings", "labels", "vocabulary", "sounds")
ROLES = ("recordings", "passages", "words", "vocabulary")


def write_edition(folder, edition, n_recordings, n_words):
    """CTM files. Each edition has other words in them, and another number of words."""
    folder.mkdir(exist_ok=True)
    for number in range(n_recordings):
        chance = random.Random(f"{edition} {number}")
        words = chance.choices([*NOUNS, EDITION_WORDS[edition]], k=n_words + 40 * edition)
        lines = [f"tape{number} 1 {at * 0.4:.1f} 0.3 {word} 0.9\n" for at, word in enumerate(words)]
        (folder / f"tape{number}.ctm").write_text("".join(lines))


def ingest(folder, location):
    """An ingest in this process, which also loads what the forked ones need."""
    with Archive(location) as archive:
        assert not archive.ingest(folder, language="en", workers=1).errors


class Command:
    """`wordspot ingest` in a process of its own, with batches so small that a few recordings need several.

    It is forked, so that a hundred runs do not each import and load everything anew.
    """

    def __init__(self, folder, location, batch_size=2):
        self._start(
            ["ingest", str(folder), "--index", location, "--language", "en", "--workers", "1"], batch_size
        )

    def _start(self, arguments, batch_size):
        self._output = tempfile.TemporaryFile("w+")  # noqa: SIM115
        self._process = get_context("fork").Process(target=self._run, args=(arguments, batch_size))
        self._process.start()

    def running(self):
        return self._process.is_alive()

    def result(self):
        """The exit status, and all that it printed."""
        self._process.join(900)
        with self._output as output:
            output.seek(0)
            return self._process.exitcode, output.read()

    def finish(self):
        status, output = self.result()
        assert status == 0, output

    def kill_when(self, condition):
        """Send SIGKILL as soon as the condition holds. False if the command had succeeded by then."""
        while self.running() and not condition():
            time.sleep(0.002)
        self._process.kill()
        status, output = self.result()
        assert status in (0, -signal.SIGKILL), output
        return status != 0

    def _run(self, arguments, batch_size):
        batch.MAX_RECORDINGS = batch_size
        sys.argv, sys.stdout, sys.stderr = ["wordspot", *arguments], self._output, self._output
        main()


class Upgrade(Command):
    """`wordspot upgrade`, a few recordings at a time."""

    def __init__(self, location):
        with patch.object(migrations, "PASSAGES_AT_ONCE", 30):
            self._start(["upgrade", "--index", location], batch.MAX_RECORDINGS)


def versions(location):
    """Each recording, with the passages that a search finds of it."""
    try:
        with opened(location) as store:
            seen = picture(store)
            # A dead writer's last commit may come into view between two of the picture's reads.
            while seen["recordings"] != list(store.recordings()):
                seen = picture(store)
    except NoIndexError:
        return {}
    found = {}
    for passage in seen["found"]:
        found.setdefault(passage.recording, []).append(passage)
    assert found.keys() == {recording.id for recording in seen["recordings"]}
    return {recording.id: (recording, found[recording.id]) for recording in seen["recordings"]}


def n_new(location, old, new):
    """How many recordings are wholly new, given that every other is wholly old."""
    now = versions(location)
    for name in now | old | new:
        assert now.get(name) in (old.get(name), new.get(name)), (name, now.get(name))
    return sum(now.get(name) == new[name] for name in new)


def everything(location):
    """What an index shows, and how many rows it holds whether it shows them or not."""
    with opened(location) as store:
        assert store.check(repair=False) == []
        shown = picture(store), store.vocabulary(EDITION_WORDS)
    if "://" in location:
        return shown, [call(f"{location}-{role}/_count")["count"] for role in ROLES]
    assert list(Path(location).parent.iterdir()) == [Path(location)]
    with closing(sqlite3.connect(location)) as db:
        return shown, [db.execute(f"SELECT count(*) FROM {table}").fetchone() for table in TABLES]
