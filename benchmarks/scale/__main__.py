"""Measure recall, speed and size at 100, 1,000 and 10,000 hours, and print Markdown tables.

    python -m benchmarks.scale CORPORA --work DIR [--elasticsearch URL] [--earlier PYTHON] [--only STAGE ...]

Finished stages are not run again, unless --only names them. A server that the benchmark starts
itself keeps nothing from one run to the next, so name your own to work in steps. It needs Linux, and 15 GB of disk.
"""

import argparse
import json
import multiprocessing
import os
import sys
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack
from fnmatch import fnmatch
from functools import partial
from itertools import product
from pathlib import Path

from benchmarks.scale import filler, ingesting, multiplying, planting, report, searching, serving
from benchmarks.scale.work import HARD, HUGE, LARGE, SIZES, STORES, Figures, Work
from tests.servers import Server

Stage = Callable[[Work], Figures]


def stages() -> dict[str, Stage]:
    """Every stage by name, each after those that it needs."""

    def on_each_index(name: str, stage: Callable[..., Figures], *on_sqlite: int) -> dict[str, Stage]:
        indexes = [*product(STORES, SIZES), *product(["sqlite"], on_sqlite)]
        return {f"{name}-{s}-{h}": partial(stage, store=s, hours=h) for s, h in indexes}

    def on_each_store(name: str, stage: Callable[..., Figures]) -> dict[str, Stage]:
        return {f"{name}-{store}": partial(stage, store=store) for store in STORES}

    return {
        "filler": filler.make_filler,
        "filler-hard": partial(filler.make_filler, hard=True),
        **on_each_index("build", ingesting.build),
        "build-hard": partial(ingesting.build, store="sqlite", hours=HARD),
        **on_each_store("build-earlier", ingesting.build_earlier),
        f"build-sqlite-{HUGE}": multiplying.multiply,
        "build-many": multiplying.many_recordings,
        **{f"text-{hours}": partial(searching.index_plain_text, hours=hours) for hours in SIZES},
        **on_each_index("search", searching.names, HUGE),
        "api": searching.through_the_api,
        **on_each_index("command", searching.whole_command, HUGE),
        **on_each_store("detect", searching.detect),
        "by-recording": searching.by_recording,
        **on_each_store("bounds", searching.hard_queries),
        **on_each_store("export", searching.export),
        "wanted": planting.find_wanted,
        **{f"loss-{name}": partial(planting.loss, archive=name) for name in (LARGE, HARD, HUGE)},
        "calibration": planting.calibration,
        **on_each_index("serve", serving.peak_memory, HUGE),
        **on_each_store("soak", serving.soak),
        "lattices": ingesting.lattices,
        "bulk": ingesting.against_bulk,
        "rest": ingesting.size_at_rest,
        **on_each_store("add", ingesting.add_one),
    }


def run_stage(name: str, stage: Stage, work: Work) -> None:
    """Run it in a new process, so that it finds no cache filled, and record its figures."""
    print(f"Running {name}", file=sys.stderr)
    load = os.getloadavg()[0]
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        figures = pool.submit(stage, work).result()
    figures["load"] = max(load, os.getloadavg()[0])
    (work.folder / "figures" / f"{name}.json").write_text(json.dumps(figures, indent=1))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("corpora", type=Path, help="the folder of the four earnings corpora and librispeech")
    parser.add_argument(
        "--work", type=Path, required=True, help="where transcripts, indexes and figures are kept"
    )
    parser.add_argument(
        "--elasticsearch", metavar="URL", help="a server with no password; by default one is started"
    )
    parser.add_argument("--earlier", metavar="PYTHON", help="one with an earlier release, to compare with")
    parser.add_argument("--soak-minutes", type=int, default=60, metavar="N")
    parser.add_argument(
        "--only", nargs="*", metavar="STAGE", help="names or patterns of:\n" + "\n".join(stages())
    )
    arguments = parser.parse_args()
    recorded = arguments.work / "figures"
    recorded.mkdir(parents=True, exist_ok=True)
    if arguments.only is not None:
        wanted = [name for pattern in arguments.only for name in stages() if fnmatch(name, pattern)]
    else:
        wanted = [name for name in stages() if not (recorded / f"{name}.json").exists()]
    with ExitStack() as stack:
        url = arguments.elasticsearch or (
            stack.enter_context(Server(heap_mb=2048, locked_down=False)).url if wanted else ""
        )
        folders = arguments.corpora.resolve(), arguments.work.resolve()
        earlier = arguments.earlier and os.path.abspath(arguments.earlier)
        work = Work(*folders, url.rstrip("/"), arguments.soak_minutes, earlier)
        for name in wanted:
            run_stage(name, stages()[name], work)
    print(report.markdown({path.stem: json.loads(path.read_text()) for path in recorded.glob("*.json")}))


if __name__ == "__main__":
    main()
