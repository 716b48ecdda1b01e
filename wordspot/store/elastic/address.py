"""Where the cluster is and how to be let in, from a location and the environment.

No message here repeats a value, since a malformed one may hold a secret.
"""

import re
import ssl
from base64 import b64decode, b64encode
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from urllib3.util import parse_url

from wordspot.speech.errors import StoreError

PREFIX = "WORDSPOT_ES_"
MAX_SECRET_BYTES = 16_384

_HOST = re.compile(
    r"(?P<host>[\w-]{1,63}(?:\.[\w-]{1,63})*\.?|\[[\da-fA-F:.]+\])(?::(?P<port>\d{1,5}))?", re.A
)
_NAME = re.compile(r"[a-z0-9][a-z0-9_.-]{0,199}")
_FORM = "Write it as http://localhost:9200/NAME, https://host1:9200,host2:9200/NAME or cloud://NAME."


@dataclass(frozen=True, slots=True)
class Address:
    """A location, taken apart."""

    location: str  # without any password
    name: str  # what the names of its indices start with
    nodes: tuple[str, ...]  # URLs
    options: Mapping[str, Any] = field(repr=False)  # api_key, basic_auth or aws_region; and ca_certs
    timeout_s: float | None
    retry_s: float | None

    def authorization(self) -> dict[str, str]:
        """The header that holds the login, if there is one."""
        for option, scheme in (("api_key", "ApiKey"), ("basic_auth", "Basic")):
            if option in self.options:
                return {"Authorization": f"{scheme} {self.options[option]}"}
        return {}


def parse_address(location: str, environment: Mapping[str, str]) -> Address:
    """Read `http(s)://[user:password@]host:port[,host:port][/path]/NAME`, or `cloud://NAME`."""
    scheme, _, rest = location.strip().partition("://")
    scheme = scheme.lower()
    login, _, rest = rest.rpartition("@")
    nodes: tuple[str, ...]
    if scheme == "cloud":
        name = rest.rstrip("/")
        nodes, shown = (_cloud_node(environment),), f"cloud://{name}"
    elif scheme in ("http", "https"):
        hosts, *path = rest.rstrip("/").split("/")
        if not path:
            raise StoreError(f"The index's address does not end in its name. {_FORM}")
        name = path.pop()
        nodes, shown = _nodes(scheme, hosts, path), f"{scheme}://{rest.rstrip('/')}"
    else:
        raise StoreError(f"An index is a file or an Elasticsearch address. {_FORM}")
    if not _NAME.fullmatch(name):
        raise StoreError(
            "The name at the end of the index's address may have up to 200 lower-case letters, digits, "
            "dots, hyphens and underscores, and starts with a letter or digit."
        )
    options = _credentials(login, environment) | (_trust(environment) if scheme != "http" else {})
    return Address(
        shown, name, nodes, options, _seconds("TIMEOUT_S", environment), _seconds("RETRY_S", environment)
    )


def _nodes(scheme: str, hosts: str, path: list[str]) -> tuple[str, ...]:
    nodes = []
    for host in hosts.split(","):
        found = _HOST.fullmatch(host) if _parses(host) else None
        port = int(found["port"] or (443 if scheme == "https" else 80)) if found else 0
        if not found or not 0 < port < 65536 or not all(re.fullmatch(r"[\w.~%-]+", p, re.A) for p in path):
            raise StoreError(f"The index's address has a malformed host, port or path. {_FORM}")
        nodes.append("/".join([f"{scheme}://{found['host']}:{port}", *path]))
    return tuple(dict.fromkeys(nodes))


def _parses(host: str) -> bool:
    try:
        return bool(parse_url(f"//{host}").host)
    except ValueError:
        return False


def _cloud_node(environment: Mapping[str, str]) -> str:
    """A cloud id is a label, a colon, and `domain[:port]$cluster[:port]$kibana` in Base64."""
    encoded = _value("CLOUD_ID", environment).rpartition(":")[2]
    try:
        parts = b64decode(encoded + "==").decode("ascii")
    except ValueError:
        parts = ""
    found = re.match(r"([\w.-]+)(:\d+)?\$([\w-]+)(:\d+)?(\$|$)", parts)
    if not found:
        raise StoreError(f"cloud://NAME needs {PREFIX}CLOUD_ID, copied whole from the deployment's page.")
    return _nodes("https", f"{found[3]}.{found[1]}{found[4] or found[2] or ''}", [])[0]


def _credentials(login: str, environment: Mapping[str, str]) -> dict[str, Any]:
    api_key, user, password = (_value(name, environment) for name in ("API_KEY", "USER", "PASSWORD"))
    if login:
        user, _, given = (unquote(part) for part in login.partition(":"))
        api_key, password = "", given or password
    if region := environment.get(PREFIX + "AWS_REGION"):
        if api_key or user or password:
            raise StoreError(f"A signed request has no room for a login: drop that, or {PREFIX}AWS_REGION.")
        if not re.fullmatch(r"[a-z]+(-[a-z]+)+-\d+", region, re.A):
            raise StoreError(f"{PREFIX}AWS_REGION must be a region's code, such as eu-central-1.")
        return {"aws_region": region}
    if api_key and (user or password):
        raise StoreError(f"Set {PREFIX}API_KEY, or {PREFIX}USER and {PREFIX}PASSWORD, but not both.")
    if api_key:
        if not re.fullmatch(r"[\w+/=-]+(:[\w-]+)?", api_key, re.A):
            raise StoreError(f"{PREFIX}API_KEY is malformed. Give the key's `encoded` form, or id:key.")
        return {"api_key": _base64(api_key) if ":" in api_key else api_key}
    if bool(user) != bool(password):
        raise StoreError(f"A user needs a password: set both {PREFIX}USER and {PREFIX}PASSWORD.")
    return {"basic_auth": _base64(f"{user}:{password}")} if user else {}


def _base64(text: str) -> str:
    return b64encode(text.encode(errors="surrogateescape")).decode()


def _trust(environment: Mapping[str, str]) -> dict[str, Any]:
    if not (path := environment.get(PREFIX + "CA_CERTS")):
        return {}
    try:
        ssl.create_default_context(cafile=path)
    except OSError:
        raise StoreError(f"{PREFIX}CA_CERTS must name a readable file of PEM certificates.") from None
    return {"ca_certs": path}


def _seconds(name: str, environment: Mapping[str, str]) -> float | None:
    if not (text := environment.get(PREFIX + name)):
        return None
    if not re.fullmatch(r"\d{1,6}(\.\d+)?", text, re.A):
        raise StoreError(f"{PREFIX}{name} must be a number of seconds, such as 30.")
    return float(text)


def _value(name: str, environment: Mapping[str, str]) -> str:
    """A variable's value, or the content of the file that NAME_FILE names."""
    variable = PREFIX + name
    if not (path := environment.get(variable + "_FILE")):
        return environment.get(variable, "")
    if environment.get(variable):
        raise StoreError(f"Set {variable} or {variable}_FILE, but not both.")
    try:
        with Path(path).open("rb") as file:
            return file.read(MAX_SECRET_BYTES).decode("utf-8-sig", "surrogateescape").rstrip("\r\n")
    except OSError as error:
        raise StoreError(f"The file that {variable}_FILE names cannot be read: {error.strerror}.") from None
