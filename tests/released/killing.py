"""SIGKILL in the middle of an upgrade from format 1, while searches run."""

import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from itertools import cycle

from typer.testing import CliRunner

from tests.released.sources import SEARCHES
from tests.released.storing import answers, restore, stored_answers
from tests.released.test_stored_indexes import assert_found_again
from tests.store import kills
from tests.store.samples import opened
from wordspot import Archive
from wordspot.cli import app
from wordspot.store import migrations


def kill_upgrades(new_location, n_kills, chance):
    """Counts the kills, by how far the upgrade had come, and the searches that ran beside it."""
    searches = list(zip(SEARCHES, stored_answers("format-1")["hits"], strict=True))
    location = restore("format-1", new_location())
    CliRunner().invoke(app, ["upgrade", "--index", location])  # this also loads what the forked upgrades need
    clean, asked, outcomes = _state(location), cycle(searches), Counter()

    def run(kill_after_s):
        location = restore("format-1", new_location())
        command, began_s = kills.Upgrade(location), time.monotonic()  # forked while the index is not open
        with ThreadPoolExecutor(1) as pool, Archive(location) as archive:
            killed = pool.submit(command.kill_when, lambda: time.monotonic() - began_s > kill_after_s)
            while not killed.done():
                _search(archive, *next(asked))
                outcomes["searches"] += 1
            took_s = time.monotonic() - began_s
            for search, old in searches:
                _search(archive, search, old)
        if killed.result():
            outcomes["kills"] += 1
            outcomes[_stage(location)] += 1
        kills.Upgrade(location).finish()
        assert _state(location) == clean
        return took_s

    window_s = run(900)
    while outcomes["kills"] < n_kills:
        run(chance.uniform(0, window_s))
    return outcomes


def _search(archive, search, old):
    query, how = search
    assert_found_again(search, old, [it.as_json() for it in archive.search_all(query, **how)])


def _stage(location):
    with opened(location) as store:
        if note := store.setting(migrations.NOTE):
            return "midway" if note["after"] else "begun"
        return f"in format {store.marked_format()}"


def _state(location):
    with Archive(location) as archive:
        found = answers(archive), archive.info().format_version
    return found, kills.everything(location)
