"""Two real nodes with passwords and TLS, reached with the least privileges that the manual lists.

OpenSearch's test distribution has no security, so on it only the faults are run.
"""

import json
import logging
import os
import re
import runpy
import shlex
import time
import traceback
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from functools import cache
from pathlib import Path

import pytest
from typer.testing import CliRunner

from tests.indexes import skipping_without_a_server
from tests.released.sources import write_sources
from tests.released.storing import restore
from tests.released.test_stored_indexes import assert_whole
from tests.servers import Server, engine_of
from tests.store.samples import WORDS, archive, fill, grams_of, holding, opened, picture, spoken
from wordspot import Archive
from wordspot.cli import app
from wordspot.speech.errors import StoreError
from wordspot.speech.hit import Hit
from wordspot.store import batch, open_store
from wordspot.store.elastic.address import parse_address
from wordspot.store.elastic.cluster import Cluster
from wordspot.store.elastic.indices import ROLES
from wordspot.store.interface import Shortlist

MANUAL = Path(__file__).parents[2] / "docs/elasticsearch.md"
SHORTLIST = Shortlist(dict.fromkeys(grams_of("".join(WORDS)), 1), 25)
SECURE = engine_of() == "elasticsearch"
with_security = pytest.mark.skipif(not SECURE, reason="OpenSearch's security is a plugin")


@pytest.fixture(scope="module")
def nodes():
    with skipping_without_a_server():
        first = Server(heap_mb=384, brief=True, secure=SECURE, clustered=True)
        second = Server(heap_mb=384, brief=True, secure=SECURE, beside=first)
    second.start()
    with first:
        try:
            first.call("/_cluster/health?wait_for_nodes=2&timeout=280s")
            yield first, second.wait()
        finally:
            second.close()


@cache
def api_key(node, role, archive, without):
    """A key for a role in the manual."""
    block = re.search(r"```json\n(.*?)```", MANUAL.read_text(), re.DOTALL)[1]
    descriptor = json.loads(block.replace('"calls-', f'"{archive}-'))[role]
    (granted,) = descriptor["indices"]
    granted["privileges"] = [it for it in granted["privileges"] if it != without]
    return node.call("/_security/api_key", "POST", {"name": role, "role_descriptors": {role: descriptor}})


def logging_in(patch, node):
    def with_key(role, archive="calls", without=None):
        if SECURE:
            patch.setenv("WORDSPOT_ES_API_KEY", api_key(node, role, archive, without)["encoded"])

    patch.setenv("WORDSPOT_ES_CA_CERTS", str(node.ca_certs or ""))
    return with_key


@pytest.fixture
def log_in(nodes, monkeypatch):
    monkeypatch.setenv("WORDSPOT_ES_RETRY_S", "0")
    return logging_in(monkeypatch, nodes[0])


@pytest.fixture(scope="module")
def calls(nodes):
    """An index with three shards and a replica, reached through both nodes."""
    location = f"{nodes[0].url},127.0.0.1:{nodes[1].port}/calls"
    with pytest.MonkeyPatch.context() as patch:
        for name in ("calls-bare", "calls"):  # no key can be made once the disk has been full
            logging_in(patch, nodes[0])("ingest", name)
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


@with_security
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
        with pytest.raises(StoreError, match="lacks the privilege write"):
            reader.remove("Tape 1/č")
    assert "lacks the privilege" in refusal(calls.replace("/calls", "/other"), write=True)


@with_security
def test_a_key_reaches_no_archive_whose_name_starts_the_same(calls, log_in):
    log_in("ingest", "calls-private")
    with opened(calls + "-private", write=True) as private:
        fill(private, [spoken("sealed", "anna")])
    for role in ("search", "ingest"):
        log_in(role)
        assert "lacks the privilege view_index_metadata on calls-private-" in refusal(calls + "-private")
        with pytest.raises(StoreError, match="lacks the privilege read"):
            Cluster.at(parse_address(calls + "-private", os.environ)).count("words", {"match_all": {}})


@with_security
@pytest.mark.parametrize("privilege", ["read", "view_index_metadata", "create_index", "write", "maintenance"])
def test_the_privilege_that_a_key_lacks_is_named(nodes, log_in, privilege):
    log_in("ingest", f"no-{privilege}", privilege)
    with (
        pytest.raises(StoreError, match=f"lacks the privilege {privilege}"),
        opened(f"{nodes[0].url}/no-{privilege}", write=True, replicas=0) as store,
    ):
        fill(store, [spoken("a", "anna")])
    nodes[0].call(
        "/" + ",".join(f"no-{privilege}-{it}" for it in ROLES) + "?ignore_unavailable=true", "DELETE"
    )


READING = """search 'Hirschfeld OR *feld -barn' --from 1990 --where collection=testimony;
    search Hirschfelt --by recording; transcript talk; cite talk --at 0:01; detect terms.txt --output found.csv;
    recordings; info; check; names; copy INDEX copy.db"""
CHANGING = """upgrade; relocate SOURCES tapes; ingest tapes;
    review Hirschfeld --recording talk --at 0:01 --wrong;
    correct talk --span 0-1 hello; restrict talk; decisions --export all.jsonl; decisions --import all.jsonl;
    detect terms.txt --save; tune true --terms terms.txt;
    names Pest --spelling Pešť; kibana --page-url http://localhost:8000;
    remove berlin; check --repair"""


@with_security
def test_every_command_works_on_format_1_with_its_key_or_names_the_privilege(
    nodes, log_in, tmp_path, monkeypatch
):
    def run(commands):
        lines = commands.replace("INDEX", location).replace("SOURCES", sources).split(";")
        return {
            line: CliRunner().invoke(app, shlex.split(line), env={"WORDSPOT_INDEX": location})
            for line in lines
        }

    def told(result):
        return result.output + str(result.exception)

    location = restore("format-1", f"{nodes[0].url}/old", nodes[0].call_url)
    monkeypatch.chdir(write_sources(tmp_path))
    log_in("search", "old")
    with Archive(location) as old:
        assert_whole(old, "format-1")
        sources = str(Path(old.recordings()[0].source).parent)
        assert (old.suggest("Lighth"), old.info().format_version) == (["lighthouse"], 1)
    assert {line: told(it) for line, it in run(READING).items() if it.exit_code} == {}
    refused = {line: told(it) for line, it in run(CHANGING).items() if "--export" not in line}
    assert {line: it for line, it in refused.items() if "lacks the privilege write" not in it} == {}
    log_in("ingest", "old")
    assert {line: told(it) for line, it in run(CHANGING).items() if it.exit_code} == {}
    assert nodes[0].call("/old-recordings/_count?q=columns.collection:Radio")["count"] == 1


@with_security
def test_the_accounts_of_the_compose_file(nodes, calls, log_in, monkeypatch):
    accounts = runpy.run_path(str(MANUAL.parents[1] / "docker/accounts.py"))
    for name in ("READER", "WRITER", "WORDSPOT", "KIBANA_SYSTEM"):
        monkeypatch.setenv(f"{name}_PASSWORD", f"of the {name}")
    for path, body in accounts["requests"]("calls").items():
        nodes[0].call(f"/_security/{path}", "PUT", body)
    with opened(calls.replace("://", "://reader:of the READER@")) as store:
        assert store.totals().n_recordings == 24
        with pytest.raises(StoreError, match="lacks the privilege write"):
            store.remove("Tape 1/č")


@with_security
def test_logins_and_certificates(nodes, calls, monkeypatch, tmp_path, caplog):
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
    refused("wants a login", API_KEY=f"{api_key(node, 'search', 'calls', None)['id']}:{wrong}")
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
        if not SECURE:  # OpenSearch has also stopped creating indices, until it next looks at its disks
            with cluster_settings(node, {"cluster.blocks.create_index": True}):
                assert "nearly full" in refusal(calls + "-new", write=True)
        node.call("/*/_settings?expand_wildcards=open", "PUT", {"index.blocks.read_only_allow_delete": None})
        overloaded = pytest.raises(StoreError, match="overloaded")
        with cluster_settings(node, {"indices.breaker.request.limit": "1b"}), overloaded:
            store.suggest("th", 5)
        assert seen(store) == on_one_machine


def test_a_killed_node_is_survived_with_a_replica_and_reported_without(nodes, calls, log_in, on_one_machine):
    """It comes last, as it leaves one node."""
    first, second = nodes
    with ExitStack() as stack:
        log_in("ingest", "calls-bare")
        bare = stack.enter_context(opened(f"{first.url}/calls-bare", write=True, shards=3, replicas=0))
        log_in("ingest")
        replicated = stack.enter_context(opened(calls))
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
