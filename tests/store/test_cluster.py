"""Two real nodes with passwords and TLS, reached with the least privileges that the manual lists."""

import json
import logging
import os
import re
import time
import traceback
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import pytest

from tests.indexes import skipping_without_a_server
from tests.servers import Server
from tests.store.samples import WORDS, archive, fill, grams_of, holding, opened, picture, spoken
from wordspot.speech.errors import StoreError
from wordspot.speech.hit import Hit
from wordspot.store import batch, open_store
from wordspot.store.elastic.address import parse_address
from wordspot.store.interface import Shortlist

MANUAL = Path(__file__).parents[2] / "docs/elasticsearch.md"
SHORTLIST = Shortlist(dict.fromkeys(grams_of("".join(WORDS)), 1), 25)


@pytest.fixture(scope="module")
def nodes():
    with skipping_without_a_server():
        first = Server(heap_mb=384, brief=True, secure=True, clustered=True)
        second = Server(heap_mb=384, brief=True, secure=True, beside=first)
    second.start()
    with first:
        try:
            first.call("/_cluster/health?wait_for_nodes=2&timeout=280s")
            yield first, second.wait()
        finally:
            second.close()


@pytest.fixture(scope="module")
def keys(nodes):
    """An API key for each role in the manual."""
    roles = json.loads(re.search(r"```json\n(.*?)```", MANUAL.read_text(), re.DOTALL)[1])
    return {
        name: nodes[0].call("/_security/api_key", "POST", {"name": name, "role_descriptors": {name: role}})
        for name, role in roles.items()
    }


@pytest.fixture
def log_in(nodes, keys, monkeypatch):
    def with_key(role):
        monkeypatch.setenv("WORDSPOT_ES_API_KEY", keys[role]["encoded"])

    monkeypatch.setenv("WORDSPOT_ES_CA_CERTS", str(nodes[0].ca_certs))
    monkeypatch.setenv("WORDSPOT_ES_RETRY_S", "0")
    return with_key


@pytest.fixture(scope="module")
def calls(nodes, keys):
    """An index with three shards and a replica, reached through both nodes."""
    location = f"{nodes[0].url},127.0.0.1:{nodes[1].port}/calls"
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("WORDSPOT_ES_CA_CERTS", str(nodes[0].ca_certs))
        patch.setenv("WORDSPOT_ES_API_KEY", keys["ingest"]["encoded"])
        patch.setattr(batch, "MAX_RECORDINGS", 10)  # only an ingest of several batches ends with a flush
        with opened(location, write=True, shards=3, replicas=1) as store:
            fill(store, archive())
    return location


@pytest.fixture(scope="module")
def on_one_machine(make_location):
    with opened(make_location("sqlite"), write=True) as store:
        fill(store, archive())
        return seen(store)


def seen(store):
    return picture(store), store.find([SHORTLIST])


def refusal(location, **options):
    """All that a failure could print."""
    with pytest.raises(StoreError) as caught:
        open_store(location, **options)
    return "".join(traceback.format_exception(caught.value))


@contextmanager
def cluster_settings(node, settings):
    node.call("/_cluster/settings", "PUT", {"persistent": settings})
    try:
        yield
    finally:
        node.call("/_cluster/settings", "PUT", {"persistent": dict.fromkeys(settings)})


def test_the_ingest_key_makes_every_change_and_the_search_key_none(calls, log_in, on_one_machine):
    recording, passages, entries = spoken("extra", "bygone")
    log_in("search")
    with opened(calls) as reader:
        log_in("ingest")
        with opened(calls, write=True) as writer:
            fill(writer, [(recording, passages, entries)])
            assert holding(reader, "bygone") == passages
            writer.update(replace(recording, date="1944"))
            assert holding(reader, "bygone") == passages  # which takes a snapshot, as the index has changed
            writer.save_hits("names", {"a": [Hit("extra", "1", None, 0, 1, 0.5, "word", "bygone", "", "")]})
            writer.put_setting("absent", None)
            assert (writer.remove("extra"), writer.check(repair=True)) == (True, [])
        assert (seen(reader), reader.check(repair=False), reader.size_bytes()) == (on_one_machine, [], None)
        with pytest.raises(StoreError, match="lacks the privilege"):
            reader.remove("Tape 1/č")
    assert "lacks the privilege" in refusal(calls.replace("/calls", "/other"), write=True)


def test_logins_and_certificates(nodes, calls, keys, monkeypatch, tmp_path, caplog):
    caplog.set_level(logging.DEBUG)
    node, told = nodes[0], []

    def refused(message, location=calls, **variables):
        with monkeypatch.context() as patch:
            for name, value in variables.items():
                patch.setenv(f"WORDSPOT_ES_{name}", value)
            told.append(refusal(location))
        assert message in told[-1].splitlines()[-1]

    wrong = "not-the-" + "password"
    refused("WORDSPOT_ES_CA_CERTS", USER="admin", PASSWORD=node.password)
    monkeypatch.setenv("WORDSPOT_ES_CA_CERTS", str(node.ca_certs))
    refused("another host", f"https://localhost:{node.port}/calls")
    refused("may want https://", f"http://127.0.0.1:{node.port}/calls")
    refused("wants a login")
    refused("wants a login", USER="admin", PASSWORD=wrong)
    refused("wants a login", calls.replace("://", f"://admin:{wrong}@"))
    refused("wants a login", API_KEY=f"{keys['search']['id']}:{wrong}")
    refused("There is no index", f"{node.url}/absent", USER="admin", PASSWORD=node.password)
    (tmp_path / "password").write_text(node.password + "\n")
    monkeypatch.setenv("WORDSPOT_ES_USER", "admin")
    monkeypatch.setenv("WORDSPOT_ES_PASSWORD_FILE", str(tmp_path / "password"))
    with opened(calls) as store:
        assert (store.totals().n_recordings, store.size_bytes() > 0) == (24, True)
    assert "_msearch" in caplog.text
    secrets = [wrong, node.password, parse_address(calls, os.environ).options["basic_auth"]]
    assert not [secret for secret in secrets if secret in "".join(told) + caplog.text]


def test_a_full_disk_and_an_overloaded_server(nodes, calls, log_in, on_one_machine):
    node, disk = nodes[0], "cluster.routing.allocation.disk."
    no_room = {f"{disk}watermark.{level}": "8000pb" for level in ("low", "high", "flood_stage")}
    log_in("ingest")
    with opened(calls) as store:
        with cluster_settings(node, no_room | {disk + "threshold_enabled": True}):
            deadline_s = time.monotonic() + 120
            while (
                not node.call("/calls-recordings/_settings/index.blocks.*") and time.monotonic() < deadline_s
            ):
                time.sleep(0.2)
            with pytest.raises(StoreError, match="disk is full"):
                fill(store, [spoken("extra", "bygone")])
        node.call("/*/_settings?expand_wildcards=open", "PUT", {"index.blocks.read_only_allow_delete": None})
        overloaded = pytest.raises(StoreError, match="overloaded")
        with cluster_settings(node, {"indices.breaker.request.limit": "1b"}), overloaded:
            store.suggest("th", 5)
        assert seen(store) == on_one_machine


def test_a_killed_node_is_survived_with_a_replica_and_reported_without(nodes, calls, log_in, on_one_machine):
    """It comes last, as it leaves one node."""
    first, second = nodes
    log_in("ingest")
    with (
        opened(f"{first.url}/calls-bare", write=True, shards=3, replicas=0) as bare,
        opened(calls) as replicated,
    ):
        fill(bare, archive())
        first.call("/_cluster/health/calls-*?wait_for_status=green&timeout=200s")
        expected = bare.find([SHORTLIST])
        assert expected == on_one_machine[1]
        second.kill()
        with pytest.raises(StoreError, match="incomplete"):
            bare.find([SHORTLIST])
        assert [replicated.find([SHORTLIST]) for _ in range(4)] == [expected] * 4
        first.call("/_cluster/health?wait_for_nodes=1&timeout=200s")
        assert seen(replicated) == on_one_machine
        with pytest.raises(StoreError, match="incomplete"):
            bare.find([SHORTLIST])
