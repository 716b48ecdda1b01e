"""Show that nothing is lost: kill `wordspot ingest` and `upgrade` at random, restart the server, fill the disk.

    python -m benchmarks.faults [--kills 50] [--upgrade-kills 20] [--only sqlite|elasticsearch] [--small-disk FOLDER]

It starts its own server on loopback, of WORDSPOT_TEST_ELASTICSEARCH_VERSION. `--small-disk` names an empty
file system of a few megabytes, such as a tmpfs, which it will fill. Any fault ends the run with a traceback.
"""

import argparse
import random
import secrets
import shutil
import tempfile
import time
from collections import Counter
from contextlib import suppress
from pathlib import Path

from tests.released.killing import kill_upgrades
from tests.servers import Server
from tests.store import kills
from tests.store.samples import opened

N_RECORDINGS, N_WORDS = 4, 200


class Trial:
    """Two editions of the same files, and what a clean ingest of each gives."""

    def __init__(self, scratch, server=None):
        self.scratch, self.server, self.folder = scratch, server, scratch / "tapes"
        self.versions, self.clean = [], []
        for edition in (0, 1):
            location = self.new_location()
            kills.write_edition(self.folder, edition, N_RECORDINGS, N_WORDS)
            kills.ingest(self.folder, location)
            self.versions.append(kills.versions(location))
            self.clean.append(kills.everything(location))

    def new_location(self):
        if self.server:
            return f"{self.server.url}/faults-{secrets.token_hex(4)}"
        return str(Path(tempfile.mkdtemp(dir=self.scratch), "wordspot.db"))

    def ingest(self, edition, location):
        kills.write_edition(self.folder, edition, N_RECORDINGS, N_WORDS)
        return kills.Command(self.folder, location)

    def rerun(self, edition, location):
        self.ingest(edition, location).finish()
        assert kills.everything(location) == self.clean[edition]

    def activity(self, location):
        """Something that changes with an ingest's first write, so that no kill is spent on its start-up."""
        if not self.server:
            return [path.name for path in Path(location).parent.iterdir()]
        path = f"/{location.rsplit('/', 1)[1]}-*/_stats/indexing"
        return self.server.call(path + "?filter_path=indices.*.primaries.indexing.index_total")

    def writing(self, edition, location):
        """An ingest that has just begun to write."""
        before = self.activity(location)
        command = self.ingest(edition, location)
        while command.running() and self.activity(location) == before:
            time.sleep(0.05 if self.server else 0.001)
        return command


def kill_at_random(trial, n_kills, chance):
    """Every fifth round begins a new index, and the others replace every recording."""
    location = trial.new_location()
    trial.rerun(0, location)
    command, began_s = trial.writing(1, location), time.monotonic()
    command.finish()
    window_s, outcomes, n_rounds = time.monotonic() - began_s, Counter(), 0
    while outcomes.total() < n_kills:
        edition, fresh = n_rounds % 2, n_rounds % 5 == 4
        location = trial.new_location() if fresh else location
        command = trial.writing(edition, location)
        moment_s = time.monotonic() + chance.uniform(0, window_s)
        if command.kill_when(lambda moment_s=moment_s: time.monotonic() >= moment_s):
            n_new = kills.n_new(
                location, {} if fresh else trial.versions[1 - edition], trial.versions[edition]
            )
            outcomes["none" if not n_new else "all" if n_new == N_RECORDINGS else "some"] += 1
        else:
            window_s *= 0.9
        trial.rerun(edition, location)
        n_rounds += 1
    return f"{n_kills} kills, by how many recordings were new afterwards: {dict(outcomes)}"


def kill_upgrading(trial, n_kills, chance):
    return f"upgrades killed while searches ran: {dict(kill_upgrades(trial.new_location, n_kills, chance))}"


def ingest_twice_at_once(trial):
    location = trial.new_location()
    for edition in (0, 1):
        for command in [trial.ingest(edition, location), kills.Command(trial.folder, location, 1)]:
            command.finish()
        assert kills.everything(location) == trial.clean[edition]
    return "two ingests of the same files at once, adding and then replacing, gave the clean index"


def restart_the_server(trial):
    location = trial.new_location()
    trial.rerun(0, location)
    command = trial.writing(1, location)
    trial.server.kill()
    assert command.running()
    trial.server.start().wait()
    command.finish()
    assert kills.everything(location) == trial.clean[1]
    return "an ingest outlasted SIGKILL and a restart of the server, and gave the clean index"


def fill_the_disk(trial, disk):
    """Leave a little more room each time, so that the disk runs out at one step after another."""
    location, ballast = str(disk / "index/wordspot.db"), disk / "ballast"
    trial.rerun(0, location)
    n_failures = 0
    for room in range(0, shutil.disk_usage(disk).free, 48_000):
        with suppress(OSError):
            ballast.write_bytes(bytes(max(shutil.disk_usage(disk).free - room, 0)))
        command = trial.ingest(1, location)
        status, output = command.result()
        ballast.unlink()
        kills.n_new(location, *trial.versions)
        if status == 0:
            break
        assert "full" in output and "Traceback" not in output, output
        with opened(location) as store:
            assert store.check(repair=False) == []
        n_failures += 1
    trial.rerun(1, location)
    assert n_failures, "the disk never ran out"
    shutil.rmtree(disk / "index")
    return f"{n_failures} ingests met a full disk and said so; the next gave the clean index"


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--kills", type=int, default=50)
    parser.add_argument("--upgrade-kills", type=int, default=20)
    parser.add_argument("--only", choices=["sqlite", "elasticsearch"])
    parser.add_argument("--small-disk", type=Path)
    options, chance = parser.parse_args(), random.Random(1)
    with tempfile.TemporaryDirectory() as scratch:
        if options.only != "elasticsearch":
            trial = Trial(Path(scratch))
            print("SQLite:", ingest_twice_at_once(trial), flush=True)
            if options.small_disk:
                print("SQLite:", fill_the_disk(trial, options.small_disk), flush=True)
            print("SQLite:", kill_at_random(trial, options.kills, chance), flush=True)
            print("SQLite:", kill_upgrading(trial, options.upgrade_kills, chance), flush=True)
        if options.only != "sqlite":
            with Server(heap_mb=1024, brief=True) as server:
                trial = Trial(Path(scratch), server)
                name = f"{server.engine}:"
                print(name, ingest_twice_at_once(trial), flush=True)
                print(name, restart_the_server(trial), flush=True)
                print(name, kill_at_random(trial, options.kills, chance), flush=True)
                if server.engine == "elasticsearch":  # format 1 was never written to OpenSearch
                    print(name, kill_upgrading(trial, options.upgrade_kills, chance), flush=True)


if __name__ == "__main__":
    main()
