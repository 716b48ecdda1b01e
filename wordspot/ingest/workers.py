"""Running jobs on several cores, with a bounded number of results waiting."""

import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Iterator, Sequence
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool

from wordspot.ingest.jobs import Job, Outcome, Shared, run_job
from wordspot.speech.errors import WordspotError

WORTH_A_POOL_BYTES = 1_000_000  # less input is done before the workers would have started
MOST_RECORDINGS_A_RESULT = 16  # a worker hands a job back whole, so a longer one is streamed here instead

_shared: list[Shared] = []  # in a worker


def run_jobs(jobs: Sequence[Job], shared: Shared) -> Iterator[Outcome]:
    """The outcome of every bundle."""
    pooled = [job for job in jobs if len(job) <= MOST_RECORDINGS_A_RESULT]
    paths = {part.path for job in pooled for bundle in job for part in bundle.parts}
    n_bytes = sum(path.stat().st_size for path in paths if path.exists())
    n_workers = min(shared.options.workers, len(pooled)) if n_bytes >= WORTH_A_POOL_BYTES else 1
    if n_workers > 1:
        yield from _in_pool(pooled, shared, n_workers)
    for job in jobs:
        if n_workers <= 1 or len(job) > MOST_RECORDINGS_A_RESULT:
            yield from run_job(job, shared)


def _in_pool(jobs: Sequence[Job], shared: Shared, n_workers: int) -> Iterator[Outcome]:
    pool = ProcessPoolExecutor(n_workers, multiprocessing.get_context("spawn"), _start, (shared,))
    waiting: deque[Future[list[Outcome]]] = deque()
    try:
        for job in jobs:
            waiting.append(pool.submit(_work, job))
            if len(waiting) > 2 * n_workers:
                yield from waiting.popleft().result()
        while waiting:
            yield from waiting.popleft().result()
    except BrokenProcessPool as error:
        raise WordspotError(
            "A worker process died, perhaps for lack of memory. Run the command again with --workers 1."
        ) from error
    finally:
        pool.shutdown(cancel_futures=True)


def _start(shared: Shared) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides what Ctrl-C does
    threading.Thread(target=_end_with_parent, daemon=True).start()
    _shared.append(shared)


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _work(job: Job) -> list[Outcome]:
    return list(run_job(job, _shared[0]))
