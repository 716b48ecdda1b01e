"""The time, memory and space that ingest takes."""

import gzip
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from functools import partial
from pathlib import Path
from statistics import median

from benchmarks.scale.work import LARGE, SMALL, Figures, Work, fresh_folder, timed
from wordspot import Archive
from wordspot.store import open_store
from wordspot.store.elastic.address import parse_address
from wordspot.store.elastic.cluster import Cluster, bodies
from wordspot.store.elastic.writing import PARALLEL_REQUESTS, Draft
from wordspot.store.records import entries_of

ROUNDS = 3


def build(work: Work, store: str, hours: int | str) -> Figures:
    """Ingest an archive with one command, at its default settings."""
    location = work.emptied(store, hours)
    return _ingest(work, location, *work.sources(hours)) | _size(location)


def build_earlier(work: Work, store: str) -> Figures:
    """The large archive as the earlier release keeps it."""
    return {
        it.release: _ingest(it, it.emptied(store, LARGE), *it.sources(LARGE)) for it in work.releases()[1:]
    }


def against_bulk(work: Work) -> Figures:
    """An ingest into Elasticsearch, and the server's time for its bulk requests when they are ready."""
    requests = _prepared(work.location("sqlite", SMALL))
    location = work.emptied("elasticsearch", "bulk")
    open_store(location, write=True).close()
    cluster = Cluster.at(parse_address(location, {})).waiting(120, 0)

    def send() -> None:
        with ThreadPoolExecutor(PARALLEL_REQUESTS) as pool:
            for role, own in requests.items():
                list(pool.map(partial(cluster.bulk, role), own))
        cluster.refresh(*requests)

    server_s = timed(send)
    cluster.connections.close()
    location = work.emptied("elasticsearch", "bulk")
    ingest_s = _ingest(work, location, *work.sources(SMALL))["wall_s"]
    work.emptied("elasticsearch", "bulk")
    return {"server_s": server_s, "ingest_s": ingest_s}


def size_at_rest(work: Work) -> Figures:
    """The large index on Elasticsearch some minutes after its ingest, when the server has finished merging."""
    return _size(work.location("elasticsearch", LARGE))


def lattices(work: Work) -> Figures:
    """An ingest of word and phone lattices, and the least that reading them could take in Python."""
    folder = work.corpora / "librispeech/input"
    arguments = (folder / "words", "--phones", folder / "phones", "--segments", folder / "segments")

    def split_every_line() -> None:
        for path in folder.rglob("*.gz"):
            with gzip.open(path, "rt", encoding="utf-8") as lines:
                for line in lines:
                    line.split()

    rounds = [
        {"split_s": timed(split_every_line)} | _ingest(work, work.emptied("sqlite", "lattices"), *arguments)
        for _ in range(ROUNDS)
    ]
    return {name: median(figures[name] for figures in rounds) for name in rounds[0]}


def add_one(work: Work, store: str) -> Figures:
    """Adding a recording to an empty index and to the large one, in a process that has started up."""
    folder = fresh_folder(work.folder / "added")
    paths = [_renamed(path, folder) for path in sorted(work.filler(SMALL).iterdir())[1 : 1 + ROUNDS]]
    _adding_s(work.emptied(store, "empty"), folder)  # so that neither pays for pronouncing the words
    empty_s, large_s = [], []
    for path in paths:
        open_store(work.emptied(store, "empty"), write=True).close()
        empty_s.append(_adding_s(work.location(store, "empty"), path))
        large_s.append(_adding_s(work.location(store, LARGE), path))
    with Archive(work.location(store, LARGE)) as archive:
        archive.remove(*(path.stem for path in paths))
    work.emptied(store, "empty")
    return {"empty_s": median(empty_s), "large_s": median(large_s)}


def _ingest(work: Work, location: str, *arguments: object) -> Figures:
    return work.run(*work.wordspot, "ingest", *arguments, "--language", "en", "--index", location)


def _size(location: str) -> Figures:
    with Archive(location) as archive:
        info = archive.info()
    return {"hours": info.duration_s / 3600, "passages": info.n_passages, "bytes": info.size_bytes}


def _prepared(location: str) -> dict[str, list[bytes]]:
    """The bodies of the bulk requests for an index's passages and words."""
    with closing(open_store(location)) as store:
        drafts = []
        for recording in list(store.recordings()):
            passages = list(store.passages(recording.id))
            drafts.append(
                Draft.of(recording, passages, entries_of(recording, passages, store.vocabulary), None)
            )
    return {
        "passages": list(bodies(action for draft in drafts for action in draft.passages)),
        "words": list(bodies(action for draft in drafts for action in draft.words)),
    }


def _renamed(path: Path, folder: Path) -> Path:
    copy = folder / f"added-{path.name}"
    copy.write_bytes(path.read_bytes().replace(path.stem.encode(), copy.stem.encode()))
    return copy


def _adding_s(location: str, path: Path) -> float:
    def add() -> None:
        with Archive(location) as archive:
            report = archive.ingest(path, language="en")
        if report.errors or not report.added:
            raise RuntimeError(f"{path} was not added: {report.errors}")

    return timed(add)
