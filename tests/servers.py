"""Real Elasticsearch and OpenSearch servers on loopback, without Docker, for tests and benchmarks.

    with Server(heap_mb=2048) as server:
        open_store(f"{server.url}/calls", write=True)

The server is its maker's own test distribution, which Maven fetches once. It has the core, and Elasticsearch's
has the security module too. It needs Java 17 or later, and OpenSearch 3 needs 21.
"""

import atexit
import base64
import hashlib
import json
import os
import pwd
import secrets
import shutil
import signal
import socket
import ssl
import subprocess
import tempfile
import time
import urllib.request
import zipfile
from contextlib import suppress
from pathlib import Path
from urllib.error import HTTPError

VERSION = os.environ.get("WORDSPOT_TEST_ELASTICSEARCH_VERSION", "8.19.21")
OPENSEARCH = "opensearch-2.19.6"  # as a version
LOCKED_DOWN = {"search.allow_expensive_queries": False, "action.auto_create_index": "+.*,-*"}
CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "wordspot-tests"
START_TIMEOUT_S = 600


class UnavailableError(Exception):
    """This machine cannot run a server. The message says why."""


def java_home():
    if home := os.environ.get("ES_JAVA_HOME") or os.environ.get("JAVA_HOME"):
        return Path(home)
    if java := shutil.which("java"):
        return Path(java).resolve().parents[1]
    raise UnavailableError("Elasticsearch needs Java 17 or later, and there is no `java`")


def engine_of(version=VERSION):
    return "opensearch" if version.startswith("opensearch-") else "elasticsearch"


def distribution(engine, version):
    """The server's zip file."""
    archive = CACHE / f"{engine}-{version}.zip"
    if archive.exists():
        return archive
    if not shutil.which("mvn"):
        raise UnavailableError("Maven fetches Elasticsearch, and there is no `mvn`")
    CACHE.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=CACHE) as folder:
        artifact = f"org.{engine}.distribution.integ-test-zip:{engine}:{version}:zip"
        options = [f"-Dartifact={artifact}", f"-DoutputDirectory={folder}"]
        command = ["mvn", "--batch-mode", "--quiet", "dependency:copy", *options]
        fetched = subprocess.run(command, cwd=folder, capture_output=True, text=True)
        if fetched.returncode:
            raise UnavailableError(f"Maven could not fetch {engine} {version}: {fetched.stdout[:500]}")
        Path(folder, archive.name).rename(archive)
    return archive


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def call(url, method="GET", body=None, headers=None, context=None):
    """One JSON request that goes through none of wordspot's code."""
    data = body if body is None or isinstance(body, bytes) else json.dumps(body).encode()
    headers = {"Content-Type": "application/json", **(headers or {})}
    opener = urllib.request.build_opener(
        urllib.request.ProxyHandler({}), urllib.request.HTTPSHandler(context=context)
    )
    try:
        with opener.open(urllib.request.Request(url, data, headers, method=method), timeout=300) as response:
            return json.load(response)
    except HTTPError as error:
        error.msg = error.read().decode()  # the server's reason, in place of the status's name
        raise


def make_authority(folder):
    """A private CA (`ca.pem`), and a certificate from it for 127.0.0.1 (`node.pem`, `node.key`)."""
    if not shutil.which("openssl"):
        raise UnavailableError("the TLS tests make their certificates with `openssl`, and there is none")
    new = "openssl req -x509 -newkey rsa:2048 -nodes -days 2"
    for options in (
        "-subj /CN=wordspot-test-ca -keyout ca.key -out ca.pem",  # no keyUsage, like the one that Elasticsearch makes
        "-subj /CN=node -keyout node.key -out node.pem -CA ca.pem -CAkey ca.key"
        " -addext subjectAltName=IP:127.0.0.1 -addext basicConstraints=CA:FALSE",
    ):
        subprocess.run(f"{new} {options}".split(), cwd=folder, check=True, capture_output=True)


def allow_api_keys(home, version):
    """Build and install the plugin that `EmailAnalysis.java` explains."""
    compiler = java_home() / "bin/javac"
    if not compiler.exists():
        raise UnavailableError(f"the tests of API keys need a JDK, and there is no {compiler}")
    plugin, source = home / "plugins/email-analysis", Path(__file__).with_name("EmailAnalysis.java")
    plugin.mkdir(parents=True)
    with tempfile.TemporaryDirectory() as classes, zipfile.ZipFile(plugin / "plugin.jar", "w") as jar:
        subprocess.run([compiler, "-proc:none", "-cp", home / "lib/*", "-d", classes, source], check=True)
        for compiled in Path(classes).iterdir():
            jar.write(compiled, compiled.name)
    (plugin / "plugin-descriptor.properties").write_text(
        f"name={plugin.name}\ndescription=for tests\nversion=1\nclassname={source.stem}\n"
        f"java.version=17\nelasticsearch.version={version}\n"
    )


class Server:
    """One node, in a temporary folder of its own.

    One that is `locked_down` refuses expensive queries, and makes no index by itself.
    `secure` turns on passwords and TLS. `brief` tunes Java to start soon rather than to run fast.
    A node made with `beside=other` joins the cluster of `other`, which must have `clustered=True`.
    """

    def __init__(
        self,
        *,
        version=VERSION,
        heap_mb=512,
        port=None,
        locked_down=True,
        secure=False,
        brief=False,
        clustered=False,
        beside=None,
    ):
        self.engine, version = engine_of(version), version.removeprefix("opensearch-")
        archive = distribution(self.engine, version)
        self.port, self.transport_port = port or free_port(), free_port()
        self.url = f"{'https' if secure else 'http'}://127.0.0.1:{self.port}"
        self.name = f"node-{self.port}"
        self.password = self.ca_certs = self.process = None
        self._folder = Path(tempfile.mkdtemp(prefix="wordspot-elasticsearch-"))
        atexit.register(self.close)
        with zipfile.ZipFile(archive) as files:
            files.extractall(self._folder)
        self.home = self._folder / f"{self.engine}-{version}"
        (self._folder / "tmp").mkdir()
        java = [f"-Xms{heap_mb}m", f"-Xmx{heap_mb}m"]
        java += ["-XX:TieredStopAtLevel=1", "-XX:-UseG1GC", "-XX:+UseSerialGC", "-XX:-AlwaysPreTouch"] * brief
        own = {"JAVA_HOME": java_home(), "TMPDIR": self._folder / "tmp", "JAVA_OPTS": " ".join(java)}
        prefix = "ES" if self.engine == "elasticsearch" else "OPENSEARCH"
        self._environment = {f"{prefix}_{it}": str(own[it]) for it in own} | {"PATH": os.environ["PATH"]}
        settings = (
            self._settings() | self._discovery(clustered, beside) | (LOCKED_DOWN if locked_down else {})
        )
        if secure:
            settings |= self._security(beside)
            allow_api_keys(self.home, version)
        (self.home / f"config/{self.engine}.yml").write_text(json.dumps(settings))
        self._account = self._hand_over()

    def __enter__(self):
        return self.start().wait()

    def __exit__(self, *_):
        self.close()

    def start(self):
        """Launch it, with whatever data it had. `wait` waits for it."""
        with open(self._folder / "output.log", "ab") as log:
            self.process = subprocess.Popen(
                [self.home / "bin" / self.engine],
                cwd=self.home,
                env=self._environment,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                start_new_session=True,
                **self._account,
            )
        return self

    def wait(self):
        deadline_s = time.monotonic() + START_TIMEOUT_S
        while self.process.poll() is None and time.monotonic() < deadline_s:
            with suppress(OSError):
                self.call("/_cluster/health?wait_for_status=yellow&timeout=5s")
                return self
            time.sleep(0.2)
        raise RuntimeError(
            f"{self.engine} did not start:\n{(self._folder / 'output.log').read_text()[-3000:]}"
        )

    def kill(self):
        """End it as a crash would, and keep its data."""
        if self.process:
            with suppress(ProcessLookupError):
                os.killpg(self.process.pid, signal.SIGKILL)
            self.process.wait()
            self.process = None

    def close(self):
        self.kill()
        shutil.rmtree(self._folder, ignore_errors=True)

    def call(self, path, method="GET", body=None):
        """A request as the administrator."""
        return self.call_url(self.url + path, method, body)

    def call_url(self, url, method="GET", body=None):
        if not self.password:
            return call(url, method, body)
        headers = {"Authorization": "Basic " + base64.b64encode(f"admin:{self.password}".encode()).decode()}
        return call(url, method, body, headers, ssl.create_default_context(cafile=self.ca_certs))

    def _settings(self):
        return {
            "node.name": self.name,
            "network.host": "127.0.0.1",
            "http.port": self.port,
            "transport.port": self.transport_port,
            **({"xpack.security.enabled": False} if self.engine == "elasticsearch" else {}),
            "cluster.routing.allocation.disk.threshold_enabled": False,
        }

    def _discovery(self, clustered, beside):
        if beside:  # it holds data only, so the cluster outlives it
            return {"discovery.seed_hosts": [f"127.0.0.1:{beside.transport_port}"], "node.roles": ["data"]}
        if clustered:
            return {"discovery.seed_hosts": [], "cluster.initial_master_nodes": [self.name]}
        return {"discovery.type": "single-node"}

    def _security(self, beside):
        config = self.home / "config"
        self.password, self.ca_certs = beside.password if beside else secrets.token_hex(12), config / "ca.pem"
        if beside:
            for name in ("ca.pem", "node.pem", "node.key"):
                shutil.copy(beside.home / "config" / name, config)
        else:
            make_authority(config)
        salt = secrets.token_bytes(32)
        digest = hashlib.pbkdf2_hmac("sha512", self.password.encode(), salt, 10_000, 32)
        hashed = "$".join(base64.b64encode(part).decode() for part in (salt, digest))
        (config / "users").write_text(f"admin:{{PBKDF2}}10000${hashed}\n")
        (config / "users_roles").write_text("superuser:admin\n")
        return {
            "xpack.security.enabled": True,
            "xpack.security.http.ssl.enabled": True,
            "xpack.security.http.ssl.certificate": "node.pem",
            "xpack.security.http.ssl.key": "node.key",
        }

    def _hand_over(self):
        """Elasticsearch refuses to run as root, so root gives it to `nobody`."""
        for script in (self.home / "bin").iterdir():
            script.chmod(0o755)
        if os.geteuid():
            return {}
        nobody = pwd.getpwnam("nobody")
        for path in (self._folder, *self._folder.rglob("*")):
            os.chown(path, nobody.pw_uid, nobody.pw_gid)
        return {"user": nobody.pw_uid, "group": nobody.pw_gid, "extra_groups": []}
