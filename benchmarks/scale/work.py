"""Where the benchmark keeps things, and how it measures a process."""

import json
import os
import shutil
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from tests.servers import call
from wordspot.evaluate.term_lists import read_terms

SMALL, LARGE = SIZES = (100, 1000)  # hours
HUGE = 10_000  # hours, made by copying rows
HARD = "hard"  # the large archive, with the filler that is full of near misses
STORES = ("sqlite", "elasticsearch")

Figures = dict[str, Any]


@dataclass(frozen=True)
class Work:
    """The corpora, the folder and the server of one benchmark."""

    corpora: Path
    folder: Path
    url: str
    soak_minutes: int
    earlier: str | None = None  # a Python that has an earlier release, to compare with
    python: str = sys.executable

    def releases(self) -> list["Work"]:
        """This one, and then the earlier one with indexes of its own."""
        return [self, replace(self, python=self.earlier)] if self.earlier else [self]

    @property
    def release(self) -> str:
        """What figures and indexes are named by."""
        return "earlier" if self.python == self.earlier else "wordspot"

    @property
    def wordspot(self) -> tuple[str, ...]:
        """The command."""
        return self.python, "-m", "wordspot"

    @property
    def planted(self) -> Path:
        """The corpus that lies unchanged among the filler."""
        return self.corpora / "earnings-strong"

    def terms(self) -> list[str]:
        """The planted corpus's names."""
        return [keyword.text for keyword in read_terms(self.planted / "terms.kwlist.xml").keywords]

    def calls(self) -> list[str]:
        """The planted corpus's recordings."""
        return sorted(path.name.partition(".")[0] for path in (self.planted / "input").iterdir())

    def filler(self, hours: int | str) -> Path:
        """The recordings that bring the archive from the size before up to this one."""
        return self.folder / "filler" / str(hours)

    def sources(self, hours: int | str) -> list[Path]:
        """What an archive of this size, or the hard one, is ingested from."""
        sizes = [hours] if isinstance(hours, str) else [size for size in SIZES if size <= hours]
        return [self.planted / "input", *map(self.filler, sizes)]

    def location(self, store: str, name: int | str) -> str:
        """An index of the benchmark's own."""
        name = f"{self.release}-scale-{name}"
        return str(self.folder / f"{name}.db") if store == "sqlite" else f"{self.url}/{name}"

    def emptied(self, store: str, name: int | str) -> str:
        """The same location, without what an earlier run left there."""
        if store == "sqlite":
            for path in self.folder.glob(f"{Path(self.location(store, name)).name}*"):
                path.unlink()
        elif indices := call(f"{self.location(store, name)}-*/_alias"):
            call(f"{self.url}/{','.join(indices)}", "DELETE")
        return self.location(store, name)

    def start(
        self, command: Sequence[object], variables: dict[str, str] | None = None, **streams: Any
    ) -> "subprocess.Popen[bytes]":
        """Start Python with its compiled modules cached, as they are in an installation by pip."""
        environment = os.environ | {"PYTHONPYCACHEPREFIX": str(self.folder / "bytecode")} | (variables or {})
        environment.pop("PYTHONDONTWRITEBYTECODE", None)
        # Away from the checkout, or an earlier release's Python would import this one.
        return subprocess.Popen([str(part) for part in command], env=environment, cwd=self.folder, **streams)

    @contextmanager
    def session(self, location: str, **variables: str) -> Iterator[Callable[..., Figures]]:
        """A process with an index open. `call("search", "Warsaw", limit=20)` gives the call's `wall_s`."""
        command = self.python, Path(__file__).with_name("session.py"), location
        with self.start(command, variables, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:

            def call(method: str, argument: object, **options: object) -> Figures:
                process.stdin.write(json.dumps([method, argument, options]).encode() + b"\n")
                process.stdin.flush()
                return json.loads(process.stdout.readline())

            yield call

    def run(self, *command: object) -> Figures:
        """Seconds by the clock, CPU seconds with its workers, and the peak memory of its largest process."""
        began_s = time.perf_counter()
        with (self.folder / "last-command.log").open("w+") as log:
            process = self.start(command, stdout=subprocess.DEVNULL, stderr=log)
            _, status, usage = os.wait4(process.pid, 0)
            wall_s = time.perf_counter() - began_s
            process.returncode = os.waitstatus_to_exitcode(status)
            if process.returncode:
                log.seek(0)
                raise RuntimeError(f"{process.args!r} failed:\n{log.read()[-2000:]}")
        return {
            "wall_s": wall_s,
            "cpu_s": usage.ru_utime + usage.ru_stime,
            "peak_mb": usage.ru_maxrss * 1024 / 1e6,
        }


def fresh_folder(path: Path) -> Path:
    """An empty folder."""
    shutil.rmtree(path, ignore_errors=True)
    path.mkdir(parents=True)
    return path


def timed(action: Callable[[], object]) -> float:
    """The seconds that it takes by the clock."""
    began_s = time.perf_counter()
    action()
    return time.perf_counter() - began_s


def memory_mb(pid: int, field: str) -> float:
    """A running process's resident memory now (`VmRSS`), or at its peak (`VmHWM`)."""
    status = dict(line.split(":", 1) for line in Path(f"/proc/{pid}/status").read_text().splitlines())
    return int(status[field].split()[0]) * 1024 / 1e6
