"""Fixtures that give a test a fresh index, in either store."""

import os
import secrets
from contextlib import contextmanager

import pytest

from tests.servers import OPENSEARCH, VERSION, Server, UnavailableError, call, engine_of


@contextmanager
def skipping_without_a_server():
    """A machine that cannot run Elasticsearch skips those tests. Under CI that is a failure."""
    try:
        yield
    except UnavailableError as error:
        if os.environ.get("CI", "").lower() == "true":
            pytest.fail(f"CI must run the Elasticsearch tests, but {error}", pytrace=False)
        pytest.skip(str(error))


@pytest.fixture(scope="session")
def elasticsearch_url():
    """The server named by WORDSPOT_TEST_ELASTICSEARCH, which must need no password; or else our own."""
    if url := os.environ.get("WORDSPOT_TEST_ELASTICSEARCH"):
        yield url.rstrip("/")
        return
    with skipping_without_a_server():
        server = Server(heap_mb=768, brief=True)
    with server:
        yield server.url


@pytest.fixture(scope="session")
def opensearch():
    """The URL of an OpenSearch of our own."""
    with skipping_without_a_server():
        server = Server(version=VERSION if engine_of() == "opensearch" else OPENSEARCH, brief=True)
    with server:
        yield server.url


@pytest.fixture(scope="session")
def make_location(request, tmp_path_factory):
    """`make_location("sqlite")` or `make_location("elasticsearch")` is a place that holds no index yet."""
    made = []

    def make(kind):
        if kind == "sqlite":
            return str(tmp_path_factory.mktemp("index") / "wordspot.db")
        made.append(f"{request.getfixturevalue('elasticsearch_url')}/test-{secrets.token_hex(6)}")
        return made[-1]

    yield make
    if os.environ.get("WORDSPOT_TEST_ELASTICSEARCH"):  # our own server goes away whole
        for location in made:
            drop(location)


@pytest.fixture(params=["sqlite", "elasticsearch"])
def location(request, make_location):
    """A place that holds no index yet, once for each store."""
    made = make_location(request.param)
    yield made
    if request.param == "elasticsearch":  # a node takes 1,000 shards at most
        drop(made)


def engine_at(location):
    node, *_ = call(location.rsplit("/", 1)[0] + "/_nodes/os")["nodes"].values()
    return "opensearch" if int(node["version"].split(".")[0]) < 7 else "elasticsearch"


def drop(location):
    """Delete the Elasticsearch indices of a test's location."""
    url, name = location.rsplit("/", 1)
    if indices := call(f"{url}/{name}-*/_alias"):
        call(f"{url}/{','.join(indices)}", "DELETE")
