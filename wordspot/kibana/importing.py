"""Importing saved objects into a running Kibana, or OpenSearch Dashboards.

Kibana's users are the cluster's, so the login is the index's own. It goes to the one address that was
given: no redirect is followed, no proxy is used, and no message repeats it.
"""

import json
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import quote

import urllib3

from wordspot.kibana.objects import SavedObject, ndjson
from wordspot.speech.errors import WordspotError
from wordspot.store.elastic.address import Address
from wordspot.store.elastic.connections import signer, trusting

TIMEOUT_S = 60
MAX_ANSWER_BYTES = 1_000_000
MAX_CAUSE_CHARS = 600

_NOT_KIBANA = (
    "the server there does not answer as Kibana does. Check the port, and the base path if it has one"
)
_CAUSES = {
    401: "Kibana wants a login, and got none or a wrong one. "
    "Check WORDSPOT_ES_API_KEY, or WORDSPOT_ES_USER and WORDSPOT_ES_PASSWORD",
    403: "this login may not save objects in that space. "
    "It needs the privilege All for data views, Discover, the Visualize Library and dashboards",
    404: _NOT_KIBANA,
    405: _NOT_KIBANA,
    422: "this Kibana is too old for the objects. They need 8.9 or later",
    **dict.fromkeys((502, 503, 504), "Kibana is not ready yet. Try again in a minute"),
}


@dataclass(frozen=True, slots=True)
class Kibana:
    """A running Kibana, at `url` with its base path, that shows the index at `index`."""

    url: str
    index: Address = field(repr=False)
    is_dashboards: bool = False

    def import_objects(self, objects: Sequence[SavedObject], space: str | None = None) -> str:
        """Import the objects over any with the same ids. Returns the dashboard's address."""
        tenant = _tenant(space) if self.is_dashboards else None
        prefix = "" if self.is_dashboards else self._space_prefix(space)
        status, answer = self._request(
            "POST",
            f"{prefix}/api/saved_objects/_import?overwrite=true",
            {"file": ("wordspot.ndjson", ndjson(objects), "application/ndjson")},
            tenant,
        )
        if status != 200:
            raise self._error(_refusal(status, answer))
        if "success" not in answer:
            raise self._error(_NOT_KIBANA)
        if answer["success"] is not True or answer.get("successCount") != len(objects):
            raise self._error(_shortfall(answer, len(objects)))
        page = "dashboards" + (f"?security_tenant={quote(tenant)}" if tenant else "")
        return f"{self.url}{prefix}/app/{page}#/view/{quote(_dashboard_id(objects, answer), safe='')}"

    def _space_prefix(self, space: str | None) -> str:
        """What paths in a space start with. The space is looked up, lest objects go where nobody can look."""
        if space is None or space == "default":
            return ""
        if not re.fullmatch(r"[a-z0-9_-]+", space):
            raise WordspotError("Give the space's id, which follows /s/ in its address, and not its name.")
        if self._request("GET", f"/api/spaces/space/{space}")[0] == 404:
            raise self._error(f'there is no space "{space}". Check the address, or create the space first')
        return f"/s/{space}"

    def _request(
        self, method: str, path: str, form: Any = None, tenant: str | None = None
    ) -> tuple[int, dict[str, Any]]:
        """The status, and the answer if that is a JSON object."""
        headers = {"osd-xsrf" if self.is_dashboards else "kbn-xsrf": "true", "Accept": "application/json"}
        headers |= self.index.authorization() | ({"securitytenant": tenant} if tenant else {})
        body = None
        if form:
            body, headers["Content-Type"] = urllib3.encode_multipart_formdata(form)
        if sign := signer(self.index):
            headers = sign(method, self.url + path, headers, body or b"")
        trust = trusting(self.index.options.get("ca_certs"), public_too=True)
        timeout_s = self.index.timeout_s or TIMEOUT_S
        try:
            with urllib3.PoolManager(ssl_context=trust, timeout=timeout_s, retries=False) as pool:
                response = pool.request(
                    method,
                    self.url + path,
                    body=body,
                    headers=headers,
                    redirect=False,
                    preload_content=False,
                )
                with response:
                    return response.status, _json_object(response.read(MAX_ANSWER_BYTES))
        except urllib3.exceptions.HTTPError as error:
            raise self._error(_lost(error)) from None

    def _error(self, cause: str) -> WordspotError:
        for login in self.index.authorization().values():  # a gateway may quote the request
            cause = cause.replace(login.split()[-1], "(the login)")
        if self.is_dashboards:
            cause = cause.replace("Kibana", "OpenSearch Dashboards").replace("that space", "that tenant")
        return WordspotError(f"{self.url}: {cause[:MAX_CAUSE_CHARS]}.")


def _tenant(name: str | None) -> str | None:
    if name is not None and not re.fullmatch(r"[\w.-]+( [\w.-]+)*", name, re.A):
        raise WordspotError(
            "A tenant's name may have letters, digits, spaces, dots, hyphens and underscores."
        )
    return name


def _json_object(body: bytes) -> dict[str, Any]:
    try:
        answer = json.loads(body)
    except (ValueError, RecursionError):
        return {}
    return answer if isinstance(answer, dict) else {}


def _lost(error: Exception) -> str:
    if "CERTIFICATE_VERIFY_FAILED" in str(error) or "match" in str(error):
        return "its certificate is not trusted, or is for another host. Name its CA's certificate in SSL_CERT_FILE"
    if isinstance(error, urllib3.exceptions.SSLError):
        return "the TLS connection failed. If Kibana has no TLS, use http://"
    if isinstance(error, urllib3.exceptions.ReadTimeoutError):
        return "Kibana did not answer in time. Try again, or raise WORDSPOT_ES_TIMEOUT_S"
    if isinstance(error, urllib3.exceptions.ProtocolError):
        return "the server broke off the connection. It may be restarting, or may want https://"
    return "nothing answers there. Check the address, and that Kibana is running"


def _refusal(status: int, answer: dict[str, Any]) -> str:
    if 300 <= status < 400:
        return (
            "it redirects, and the login is not sent on. Give Kibana's own address, or write the "
            "objects with --output and import them in the browser"
        )
    if status in _CAUSES:
        return _CAUSES[status]
    return (
        f"Kibana refused the import with status {status}: {answer['message']}"
        if "message" in answer
        else _NOT_KIBANA
    )


def _shortfall(answer: dict[str, Any], n_objects: int) -> str:
    """Why an import failed that was answered with status 200."""
    faults = [
        f"{entry.get('id')} ({fault.get('message') or fault.get('type')})"
        for entry in _entries(answer, "errors")
        if isinstance(fault := entry.get("error"), dict)
    ]
    refused = f". It refused {', '.join(faults)}" if faults else ""
    return (
        f"the import failed: Kibana accepted {answer.get('successCount', 0)} of {n_objects} objects{refused}"
    )


def _dashboard_id(objects: Sequence[SavedObject], answer: dict[str, Any]) -> str:
    """Kibana gives an object a new id where another space already has its own."""
    own = next(each["id"] for each in objects if each["type"] == "dashboard")
    imported = (entry for entry in _entries(answer, "successResults") if entry.get("type") == "dashboard")
    return str(next(imported, {}).get("destinationId", own))


def _entries(answer: dict[str, Any], key: str) -> list[dict[str, Any]]:
    listed = answer.get(key)
    return [entry for entry in listed if isinstance(entry, dict)] if isinstance(listed, list) else []
