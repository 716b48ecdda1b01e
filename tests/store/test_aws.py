"""Signed requests, through a stand-in for AWS on loopback that checks each one and passes it to a real server."""

import hmac
import json
import re
import sys
from hashlib import sha256
from http.client import HTTPConnection
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread
from urllib.parse import parse_qsl, quote, urlsplit

import pytest

from tests.store.samples import fill, holding, opened, spoken
from wordspot.speech.errors import StoreError
from wordspot.store import open_store

KEY, SECRET, TOKEN, REGION = "AKIDOFTHETEST", "the/secret+of-the-test", "a-session-token", "eu-central-1"
SIGNED = re.compile(rf"AWS4-HMAC-SHA256 Credential={KEY}/(\S+), SignedHeaders=(\S+), Signature=(\w+)")


def refusal(method, target, headers, body):
    """What AWS would say against a request, by the specification of Signature Version 4."""
    if not (found := SIGNED.fullmatch(headers.get("Authorization", ""))):
        return {"Message": "User: anonymous is not authorized to perform: es:ESHttpGet"}
    path, _, query = target.partition("?")
    pairs = sorted((quote(name, safe=""), quote(value, safe="")) for name, value in parse_qsl(query))
    names = found[2].split(";")
    lines = [method, quote(path), "&".join(map("=".join, pairs)), *(f"{it}:{headers[it]}" for it in names)]
    request = "\n".join([*lines, "", found[2], sha256(body).hexdigest()])
    scope, digest = [headers["X-Amz-Date"][:8], REGION, "es", "aws4_request"], f"AWS4{SECRET}".encode()
    text = f"AWS4-HMAC-SHA256\n{headers['X-Amz-Date']}\n{'/'.join(scope)}\n{sha256(request.encode()).hexdigest()}"
    for part in (*scope, text):
        digest = hmac.digest(digest, part.encode(), "sha256")
    if digest.hex() != found[3] or not {"host", "x-amz-security-token"} <= set(names):
        return {
            "message": f"The request signature we calculated does not match. It should have been\n{request}"
        }
    return None


@pytest.fixture
def domain(make_location, monkeypatch, tmp_path):
    behind = urlsplit(make_location("elasticsearch"))

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
            if refused := refusal(self.command, self.path, self.headers, body):
                status, answer = 403, json.dumps(refused).encode()
            else:
                onward = HTTPConnection(behind.netloc)
                onward.request(self.command, self.path, body, {"Content-Type": "application/json"})
                response = onward.getresponse()
                status, answer = response.status, response.read()
                onward.close()
            self.send_response(status)
            self.end_headers()
            self.wfile.write(answer)

        do_POST = do_PUT = do_DELETE = do_GET

    for name in (
        "PROFILE",
        "WEB_IDENTITY_TOKEN_FILE",
        "CONTAINER_CREDENTIALS_RELATIVE_URI",
        "CONTAINER_CREDENTIALS_FULL_URI",
    ):
        monkeypatch.delenv(f"AWS_{name}", raising=False)
    given = {"ACCESS_KEY_ID": KEY, "SECRET_ACCESS_KEY": SECRET, "SESSION_TOKEN": TOKEN}
    nowhere = dict.fromkeys(["CONFIG_FILE", "SHARED_CREDENTIALS_FILE"], str(tmp_path / "none"))
    for name, value in (given | nowhere | {"EC2_METADATA_DISABLED": "true"}).items():
        monkeypatch.setenv(f"AWS_{name}", value)
    monkeypatch.setenv("WORDSPOT_ES_AWS_REGION", REGION)
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        Thread(target=server.serve_forever, args=[0.01]).start()
        yield f"http://127.0.0.1:{server.server_port}{behind.path}"
        server.shutdown()


def test_every_request_is_signed(domain):
    old, new = spoken("č/1", "anna banana", metadata={"Place": "Plzeň"}), spoken("č/1", "anna válka")
    with opened(domain, write=True) as writer, opened(domain) as reader:
        for each in (old, new):
            fill(writer, [each])
            assert holding(reader, "anna") == each[1]
        assert (writer.remove("č/1"), writer.check(repair=False)) == (True, [])


@pytest.mark.parametrize(
    ("name", "value", "message"),
    [
        ("WORDSPOT_ES_AWS_REGION", "", "AWS wants signed requests"),
        ("WORDSPOT_ES_AWS_REGION", "us-east-1", "does not match.*WORDSPOT_ES_AWS_REGION"),
        ("WORDSPOT_ES_AWS_REGION", "Frankfurt", "a region's code"),
        ("AWS_SECRET_ACCESS_KEY", "another", "does not match.*credentials"),
        ("AWS_ACCESS_KEY_ID", "", "no AWS credentials"),
        ("AWS_PROFILE", "absent", "no AWS credentials.*absent"),
        ("WORDSPOT_ES_API_KEY", "abc", "no room for a login"),
    ],
)
def test_each_mistake_is_named_and_no_secret_is(domain, monkeypatch, name, value, message):
    monkeypatch.setenv(name, value)
    with pytest.raises(StoreError, match=message) as caught:
        open_store(domain)
    assert TOKEN not in str(caught.value) and SECRET not in str(caught.value)


def test_the_extra_is_named(domain, monkeypatch):
    monkeypatch.setitem(sys.modules, "botocore.session", None)
    with pytest.raises(StoreError, match=r"\.\[aws\]"):
        open_store(domain)
