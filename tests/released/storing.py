"""Keeping a release's index on each store, with its answers, and laying it out again for a test.

Run this once for each format, with the release's own wordspot installed and an empty server:

    python -m tests.released.storing http://127.0.0.1:9200

Elasticsearch does not give back all that it is sent, so what is kept is what the release sent.
"""

import gzip
import json
import sys
import tempfile
from dataclasses import asdict
from pathlib import Path
from unittest.mock import patch

from tests.released.sources import SEARCHES, write_sources
from tests.servers import call
from wordspot import Archive

HERE = Path(__file__).parent


def restore(name, location, call=call):
    """Put a stored index, such as "format-1", at a location, by none of wordspot's code."""
    if "://" not in location:
        Path(location).write_bytes(gzip.decompress((HERE / f"{name}.sqlite.gz").read_bytes()))
        return location
    for role, index in _read(f"{name}.elasticsearch").items():
        call(f"{location}-{role}", "PUT", index["made"])
        lines = (it for id_, doc in index["documents"].items() for it in ({"index": {"_id": id_}}, doc))
        if body := "".join(json.dumps(it) + "\n" for it in lines).encode():
            assert not call(f"{location}-{role}/_bulk?refresh=true", "POST", body)["errors"]
    return location


def stored_answers(name):
    """What the release itself answered, as `answers` gives it."""
    return _read(f"{name}.answers")


def answers(archive):
    found = {
        "recordings": {it.id: asdict(it) for it in archive.recordings()},
        "transcripts": {it.id: list(map(asdict, archive.transcript(it.id))) for it in archive.recordings()},
        "names": list(map(asdict, archive.names())),
        "tuned": archive.info().tuned,
        "hits": [[it.as_json() for it in archive.search_all(query, **how)] for query, how in SEARCHES],
    }
    return json.loads(json.dumps(found))


def _read(name):
    return json.loads(gzip.decompress((HERE / f"{name}.json.gz").read_bytes()))


def _keep(name, content):
    (HERE / f"{name}.gz").write_bytes(gzip.compress(content, mtime=0))


def _fill(location, folder):
    with Archive(location) as archive:
        assert not archive.ingest(folder / "tapes", lexicon=folder / "lexicon.txt").errors
        archive.add_name("Terezín", spellings=["Theresienstadt"], pronunciations=["T EH R EH Z IY N"])
        assert archive.tune(folder / "true", terms=folder / "terms.txt").kept
        archive.detect(["Hirschfeld"], save="names")
        return f"format-{archive.info().format_version}", answers(archive)


def _noting(indices, send):
    def noted(cluster, method, path, body, params):
        role = path.split("/")[1].rpartition("-")[2]
        if method == "PUT":
            indices[role] = {"made": body, "documents": {}}
        lines = map(json.loads, body.splitlines() if path.endswith("/_bulk") else ())
        for line in lines:
            ((action, about),) = line.items()
            if action == "delete":
                indices[role]["documents"].pop(about["_id"], None)
            else:
                indices[role]["documents"][about["_id"]] = next(lines)
        return send(cluster, method, path, body, params)

    return noted


def main(url):
    from wordspot.store.elastic.cluster import Cluster

    indices = {}
    with tempfile.TemporaryDirectory(prefix="archive") as scratch:
        folder = write_sources(Path(scratch))
        name, found = _fill(folder / "index.db", folder)
        _keep(f"{name}.sqlite", (folder / "index.db").read_bytes())
        with patch.object(Cluster, "_send", _noting(indices, Cluster._send)):
            assert _fill(f"{url}/released", folder) == (name, found)
    _keep(f"{name}.elasticsearch.json", json.dumps(indices).encode())
    _keep(f"{name}.answers.json", json.dumps(found).encode())


if __name__ == "__main__":
    main(sys.argv[1])
