"""How long searches take, beside Elasticsearch's fuzzy search of plain text."""

import gzip
import json
import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, closing
from functools import partial
from http.client import HTTPConnection
from random import Random
from statistics import median, quantiles
from urllib.parse import urlencode, urlsplit

from elasticsearch import Elasticsearch
from elasticsearch.helpers import bulk
from elasticsearch.serializer import OrjsonSerializer

from benchmarks.scale.serving import serving
from benchmarks.scale.work import LARGE, SMALL, Figures, Work, memory_mb, timed
from wordspot import Archive
from wordspot.store import open_store

PAGE = 20
WARMING_NAMES = 300  # the other names are timed, so that no timed name is in a cache
FUZZY_WARMING_ROUNDS = 5  # Java compiles its search code only after a thousand or so queries
COMMAND_ROUNDS = 21
COMMON_WORDS = ("the", "year", "people", "quarter", "think", "business", "growth", "good", "time")
RANKED_NAMES = 5
TERMS_A_TURN = 25
EXPORTED_WORD = "quarter"


def index_plain_text(work: Work, hours: int) -> Figures:
    """What a user would do instead: each passage's text in an index with the server's defaults."""
    index = _text_index(hours)

    def documents() -> Iterator[Figures]:
        with closing(open_store(work.location("sqlite", hours))) as store:
            for recording in list(store.recordings()):
                for passage in store.passages(recording.id):
                    words = passage.own_words()
                    text = " ".join(word.text for word in words)
                    yield {
                        "_index": index,
                        "recording": recording.id,
                        "start_s": words[0].start_s,
                        "text": text,
                    }

    with _client(work) as client:
        client.indices.delete(index=index, ignore_unavailable=True)
        fields = {"recording": {"type": "keyword"}, "start_s": {"type": "float"}, "text": {"type": "text"}}
        client.indices.create(
            index=index, mappings={"properties": fields}, settings={"number_of_replicas": 0}
        )
        n_passages, _ = bulk(client, documents(), chunk_size=5000)
        client.indices.refresh(index=index)
        client.indices.delete(index=f"{index}-merged", ignore_unavailable=True)
        client.indices.add_block(index=index, block="write")
        client.indices.clone(index=index, target=f"{index}-merged")
        client.indices.forcemerge(index=f"{index}-merged", max_num_segments=1)
    return {"passages": n_passages}


def names(work: Work, store: str, hours: int) -> Figures:
    """Each name as people type it: through `Archive`, through the earlier release's, and as a fuzzy query."""
    with ExitStack() as stack:
        client, ways = stack.enter_context(_client(work)), {}
        for release in work.releases() if hours == LARGE else [work]:
            call = stack.enter_context(release.session(release.location(store, hours)))
            ways[release.release] = lambda name, call=call: call("search", name, limit=PAGE)["wall_s"]
        if hours <= LARGE:
            ways["fuzzy"] = lambda name: timed(
                lambda: client.search(index=_text_index(hours), **_fuzzy(name))
            )
        figures = _side_by_side(work, ways)
        return figures | {"common": _spread_ms(list(map(ways["wordspot"], COMMON_WORDS)))}


def through_the_api(work: Work) -> Figures:
    """The same of `wordspot serve` on Elasticsearch, beside a force-merged text index. Both are bare HTTP."""
    with ExitStack() as stack:
        _, address = stack.enter_context(serving(work, work.location("elasticsearch", LARGE)))
        ours, theirs = (
            stack.enter_context(closing(HTTPConnection(it))) for it in (address, urlsplit(work.url).netloc)
        )

        def ask(connection: HTTPConnection, path: str, body: str | None = None) -> None:
            connection.request("GET", path, body, {"Content-Type": "application/json"})
            if "hits" not in (answer := json.load(connection.getresponse())):
                raise RuntimeError(f"{path} gave {answer}")

        merged = f"/{_text_index(LARGE)}-merged/_search"
        ways = {
            "wordspot": lambda name: timed(partial(ask, ours, "/api/search?" + urlencode({"q": name}))),
            "fuzzy": lambda name: timed(partial(ask, theirs, merged, json.dumps(_fuzzy(name)))),
        }
        return _side_by_side(work, ways)


def whole_command(work: Work, store: str, hours: int) -> Figures:
    """`wordspot search` from start to exit."""
    releases = work.releases() if hours == LARGE else [work]
    rounds = [
        {
            it.release: it.run(*it.wordspot, "search", name, "--index", it.location(store, hours))
            for it in releases
        }
        for name in _parted_terms(work)[1][: 1 + COMMAND_ROUNDS]
    ][1:]  # the first round compiles the modules
    return {
        release: {name: median(it[release][name] for it in rounds) for name in figures}
        for release, figures in rounds[0].items()
    }


def detect(work: Work, store: str) -> Figures:
    """The whole term list, in processes that have just started and take turns with its parts."""
    terms = work.terms()
    with ExitStack() as stack:
        calls = {
            it.release: stack.enter_context(it.session(it.location(store, LARGE))) for it in work.releases()
        }
        turns = [
            {
                release: call("detect", terms[at : at + TERMS_A_TURN])["wall_s"]
                for release, call in calls.items()
            }
            for at in range(0, len(terms), TERMS_A_TURN)
        ]
    return {release: {"wall_s": sum(it[release] for it in turns)} for release in calls}


def by_recording(work: Work) -> Figures:
    """Ranking the archive of many recordings by a few names: the first of a process, and then the others."""
    figures = {}
    for release in work.releases():
        with release.session(release.location("sqlite", "many")) as call:
            first_s, *others_s = (
                call("rank", name)["wall_s"] for name in _parted_terms(work)[1][: 1 + RANKED_NAMES]
            )
        figures[release.release] = {"first_s": first_s, "wall_s": median(others_s)}
    return figures


def hard_queries(work: Work, store: str) -> Figures:
    """The time of a page in a warm process, and the peak memory of the whole command."""
    with min(work.filler(SMALL).iterdir()).open(encoding="utf-8") as lines:
        words = [line.split()[4] for line in lines]
    queries = {"a common word": "the", "one letter": "a", "50 words": " ".join(words[100:150])}
    location, figures = work.location(store, LARGE), {}
    with Archive(location) as archive:
        archive.search(work.terms()[0])
        for kind, query in queries.items():
            figures[kind] = {
                "wall_s": timed(partial(archive.search, query, limit=PAGE)),
                "peak_mb": work.run(*work.wordspot, "search", query, "--index", location)["peak_mb"],
            }
    return {"queries": figures}


def export(work: Work, store: str) -> Figures:
    """Every hit of a frequent word, against a count of the lines that have it in the source files."""
    n_written = 0
    for path in (path for folder in work.sources(LARGE) for path in folder.iterdir()):
        text = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
        n_written += text.count(f" {EXPORTED_WORD} ".encode())
    with Archive(work.location(store, LARGE)) as archive:
        places = set[tuple[str, float]]()
        hits = archive.search_all(EXPORTED_WORD, exact=True)
        wall_s = timed(lambda: places.update((hit.recording, hit.start_s) for hit in hits))
    return {
        "written": n_written,
        "hits": len(places),
        "wall_s": wall_s,
        "peak_mb": memory_mb(os.getpid(), "VmHWM"),
    }


def _side_by_side(work: Work, ways: Mapping[str, Callable[[str], float]]) -> Figures:
    """Warm each way of searching, and then give each fresh name to one after another."""
    warming, fresh = _parted_terms(work)
    for name, search in reversed(ways.items()):  # ours last, since `serve` hangs up on an idle client
        list(map(search, warming * (FUZZY_WARMING_ROUNDS if name == "fuzzy" else 1)))
    rounds = [[search(name) for search in ways.values()] for name in fresh]
    return dict(zip(ways, map(_spread_ms, zip(*rounds, strict=True)), strict=True))


def _fuzzy(name: str) -> Figures:
    query = {"match": {"text": {"query": name, "fuzziness": "AUTO"}}}
    return {"query": query, "size": PAGE, "track_total_hits": False}


def _parted_terms(work: Work) -> tuple[list[str], list[str]]:
    terms = work.terms()
    Random(0).shuffle(terms)
    return terms[:WARMING_NAMES], terms[WARMING_NAMES:]


def _client(work: Work) -> Elasticsearch:
    return Elasticsearch(work.url, serializer=OrjsonSerializer(), request_timeout=600)


def _text_index(hours: int) -> str:
    return f"wordspot-scale-text-{hours}"


def _spread_ms(times_s: Sequence[float]) -> Figures:
    return {"median_ms": 1000 * median(times_s), "p95_ms": 1000 * quantiles(times_s, n=20)[-1]}
