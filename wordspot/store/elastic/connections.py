"""Plain HTTP to the nodes of a cluster.

No engine's client is used: each refuses the other engine, and cannot be installed beside another
version of itself.
"""

import logging
import random
import ssl
import time
from collections.abc import Callable, Mapping
from typing import Any
from urllib.parse import quote, urlencode

import certifi
import orjson
import urllib3

from wordspot.store.elastic import failures
from wordspot.store.elastic.address import Address

KEPT_PER_NODE = 10  # idle connections

Sign = Callable[[str, str, dict[str, str], bytes], dict[str, str]]  # method, URL, headers, body

_log = logging.getLogger(__name__)


class Connections:
    """Requests go to one node until it fails, and then to the next. Safe in several threads."""

    def __init__(self, address: Address) -> None:
        self._nodes = address.nodes
        self._at = random.SystemRandom().randrange(len(self._nodes))
        self._headers = {"Accept": "application/json", "User-Agent": "wordspot"} | address.authorization()
        self._sign = signer(address)
        trust = trusting(address.options.get("ca_certs")) if self._nodes[0].startswith("https") else None
        self._pools = [
            urllib3.connection_from_url(
                node, maxsize=KEPT_PER_NODE, **({"ssl_context": trust} if trust else {})
            )
            for node in self._nodes
        ]
        self._prefix = urllib3.util.parse_url(self._nodes[0]).path or ""

    def close(self) -> None:
        """Drop the idle connections."""
        for pool in self._pools:
            pool.close()

    def exchange(
        self,
        method: str,
        path: str,
        params: Mapping[str, Any],
        body: dict[str, Any] | bytes | None,
        timeout_s: float,
    ) -> dict[str, Any]:
        """The answer to one request, or a `RequestError`. Bytes are sent as lines of JSON."""
        at, started_s = self._at, time.monotonic()
        headers = self._headers
        if body is not None:
            kind = "x-ndjson" if isinstance(body, bytes) else "json"
            headers = headers | {"Content-Type": f"application/{kind}"}
        data = orjson.dumps(body, option=orjson.OPT_SERIALIZE_NUMPY) if isinstance(body, dict) else body
        if params:  # AWS signs a query in this spelling alone
            path += "?" + urlencode({name: _text(value) for name, value in params.items()}, quote_via=quote)
        if self._sign:
            headers = self._sign(method, self._nodes[at] + path, headers, data or b"")
        try:
            response = self._pools[at].urlopen(
                method, self._prefix + path, data, headers, retries=False, redirect=False, timeout=timeout_s
            )
        except urllib3.exceptions.HTTPError as error:
            self._leave(at)
            raise failures.from_exception(error) from None
        took_s = time.monotonic() - started_s
        _log.debug("%s %s%s: status %d in %.3f s", method, self._nodes[at], path, response.status, took_s)
        if response.status >= 429:
            self._leave(at)
        return _answer(response.status, response.data)

    def _leave(self, at: int) -> None:
        if self._at == at:
            self._at = (at + 1) % len(self._nodes)


def signer(address: Address) -> Sign | None:
    """What signs requests, if the address asks for that."""
    if region := address.options.get("aws_region"):
        from wordspot.store.elastic.aws import Signer

        return Signer(region).sign
    return None


def trusting(authority: str | None, public_too: bool = False) -> ssl.SSLContext:
    """Verify a server against the CA in a file; or, with none, against the machine's and the public ones."""
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    # Not VERIFY_X509_STRICT, the default of Python 3.13: the CA that Elasticsearch makes has no keyUsage.
    context.verify_flags |= ssl.VERIFY_X509_PARTIAL_CHAIN
    if authority:
        context.load_verify_locations(authority)
    if public_too or not authority:
        context.load_default_certs()
        context.load_verify_locations(certifi.where())
    return context


def _text(value: Any) -> str:
    return str(value).lower() if isinstance(value, bool) else str(value)


def _answer(status: int, data: bytes) -> dict[str, Any]:
    try:
        answer = orjson.loads(data)
    except orjson.JSONDecodeError:
        answer = None
    if not 200 <= status < 300:
        raise failures.from_response(status, answer if isinstance(answer, dict) else {})
    if not isinstance(answer, dict):
        raise failures.not_elasticsearch()
    return answer
