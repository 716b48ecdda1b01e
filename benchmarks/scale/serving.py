"""`wordspot serve` under many clients at once, on this machine's loopback address."""

import subprocess
import time
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import closing, contextmanager
from http.client import HTTPConnection, HTTPException
from itertools import islice
from random import Random
from statistics import median
from urllib.parse import urlencode, urlsplit

from benchmarks.scale.work import LARGE, SMALL, Figures, Work, memory_mb

CLIENTS = 20
BRIEF_REQUESTS = 20


def peak_memory(work: Work, store: str, hours: int) -> Figures:
    """The same few requests at each size."""
    return _load(work, work.location(store, hours), BRIEF_REQUESTS)


def soak(work: Work, store: str) -> Figures:
    """Some minutes in which every client asks again as soon as it has its answer."""
    return _load(work, work.location(store, LARGE), None)


def _load(work: Work, location: str, requests_each: int | None) -> Figures:
    terms, soak_s = work.terms(), 60 * work.soak_minutes
    paths = sorted(work.filler(SMALL).iterdir())
    words = sorted({line.split()[4] for path in paths for line in path.read_text("utf-8").splitlines()})
    recordings = [path.stem for path in paths]
    with serving(work, location) as (pid, address), ThreadPoolExecutor(CLIENTS) as pool:
        began_s = time.monotonic()
        visits = [
            islice(_requests(Random(n), terms, words, recordings), requests_each) for n in range(CLIENTS)
        ]
        clients = [pool.submit(_client, address, visit, began_s + soak_s) for visit in visits]
        by_minute: dict[int, list[float]] = {}
        while wait(clients, timeout=1).not_done:
            minute = min(time.monotonic() - began_s, soak_s - 1) // 60
            by_minute.setdefault(int(minute), []).append(memory_mb(pid, "VmRSS"))
        answers = sum((client.result() for client in clients), Counter[str]())
        return {
            "wall_s": time.monotonic() - began_s,
            "requests": answers.total(),
            "errors": {answer: count for answer, count in answers.items() if answer != "200"},
            "mb_by_minute": [median(samples) for samples in by_minute.values()],
            "peak_mb": memory_mb(pid, "VmHWM"),
        }


@contextmanager
def serving(work: Work, location: str) -> Iterator[tuple[int, str]]:
    """The server's process id and address."""
    with work.start(
        [*work.wordspot, "serve", "--index", location, "--port", 0], stdout=subprocess.PIPE
    ) as server:
        try:
            greeting = server.stdout.readline().decode() if server.stdout else ""
            if " at http" not in greeting:
                raise RuntimeError(f"`wordspot serve` did not start on {location}")
            yield server.pid, urlsplit(greeting.split()[-1]).netloc
        finally:
            server.terminate()


def _requests(random: Random, terms: list[str], words: list[str], recordings: list[str]) -> Iterator[str]:
    """Mostly searches, half of them for words that few have asked for, so that the caches keep filling."""
    while True:
        for _ in range(4):
            yield "/api/search?" + urlencode({"q": random.choice(terms)})
            yield "/api/search?" + urlencode({"q": random.choice(words)})
        yield "/api/suggest?" + urlencode({"q": random.choice(terms)[:3]})
        yield "/api/transcript?" + urlencode({"recording": random.choice(recordings)})


def _client(address: str, requests: Iterator[str], until_s: float) -> Counter[str]:
    """How often it got each status, or each kind of failure."""
    answers = Counter[str]()
    with closing(HTTPConnection(address, timeout=60)) as connection:
        for path in requests:
            if time.monotonic() > until_s:
                break
            try:
                connection.request("GET", path)
                response = connection.getresponse()
                response.read()
                answers[str(response.status)] += 1
            except (OSError, HTTPException) as error:
                answers[type(error).__name__] += 1
                connection.close()
    return answers
