"""What each way that a cluster can fail means to a user, and whether waiting may mend it."""

import re
from typing import Any

from urllib3 import exceptions

MISSING, NO_SUCH_REQUEST = "index_not_found_exception", "no_handler"

_BUSY = ("rejected_execution", "circuit_breaking")
_UNAVAILABLE = (
    "no_shard_available",
    "unavailable_shards",
    "node_not_connected",
    "node_disconnected",
    "node_closed",
    "connect_transport",
    "illegal_index_shard_state",
    "shard_not_found",
    "search_context_missing",
    "master_not_discovered",
    "SERVICE_UNAVAILABLE",
    "missing shards",
)
_PRIVILEGES = {  # by how the names of the actions that need them start
    "data/read": "read",
    "data/write": "write",
    "admin/mappings/get": "view_index_metadata",
    "admin/mapping/": "write or manage",
    "admin/create": "create_index",
    "admin/refresh": "maintenance",
    "admin/flush": "maintenance",
    "monitor": "monitor",
}


class RequestError(Exception):
    """A request failed. It becomes a `StoreError` at once, or after some retries if it may pass."""

    def __init__(self, message: str, may_pass: bool = False, kind: str = "") -> None:
        super().__init__(message)
        self.may_pass, self.kind = may_pass, kind


def not_elasticsearch() -> RequestError:
    """Something answered, but no Elasticsearch would answer so."""
    return RequestError("the server there is not Elasticsearch or OpenSearch. Check the address and the port")


def incomplete() -> RequestError:
    """Some shards gave no answer."""
    return RequestError(
        "some of its shards are unavailable, so any answer would be incomplete. "
        "Bring back the node that holds them; a replica would have stood in for it",
        may_pass=True,
    )


def from_exception(error: Exception) -> RequestError:
    """Explain why no answer came."""
    cause = repr(error)
    if isinstance(error, exceptions.TimeoutError) and not isinstance(error, exceptions.NewConnectionError):
        return RequestError(
            "the cluster did not answer in time. Check the address and the cluster's load, "
            "or raise WORDSPOT_ES_TIMEOUT_S",
            may_pass=True,
        )
    if isinstance(error, exceptions.SSLError):
        return _from_tls(cause)
    if "resolve" in cause or "not known" in cause:
        return RequestError("the host's name is not known. Check its spelling", may_pass=True)
    if isinstance(error, exceptions.ProtocolError):
        return RequestError(
            "the server closed the connection. It may be restarting, or may want https://", may_pass=True
        )
    return RequestError("nothing answers there. Check the address, and that the cluster is running", True)


def _from_tls(cause: str) -> RequestError:
    if "mismatch" in cause or "doesn't match" in cause:
        return RequestError("the server's certificate is for another host. Use a name that it lists")
    if "CERTIFICATE_VERIFY_FAILED" in cause:
        return RequestError(
            "the server's certificate is not trusted, or has expired. "
            "Name the certificate of its CA in WORDSPOT_ES_CA_CERTS"
        )
    return RequestError("the TLS connection failed. If the server has no TLS, use http://", may_pass=True)


def from_response(status: int, body: dict[str, Any]) -> RequestError:
    """Explain a response that is no success. AWS answers for a cluster before the cluster sees anything."""
    of_aws = str(body.get("Message") or body.get("message") or "")
    if status != 403 or not of_aws:
        return from_answer(status, body.get("error"))
    if "anonymous" in of_aws:
        return RequestError("AWS wants signed requests. Set WORDSPOT_ES_AWS_REGION to the domain's region")
    if action := re.search(r"\bes:ESHttp\w+", of_aws):
        return RequestError(f"the domain's access policy does not allow these AWS credentials {action[0]}")
    first_sentence = re.split(r"\.\s|\n", of_aws)[0][:200].rstrip(".")  # the rest may quote a session's token
    return RequestError(
        f"the request was turned away ({first_sentence}). "
        "On AWS, check the credentials, WORDSPOT_ES_AWS_REGION and this machine's clock"
    )


def from_answer(status: int, error: Any) -> RequestError:
    """Explain an error in a response, or in one item of a response."""
    told = str(error)
    if status == 401:
        return RequestError(
            "the cluster wants a login, and got none or a wrong one. "
            "Check WORDSPOT_ES_API_KEY, or WORDSPOT_ES_USER and WORDSPOT_ES_PASSWORD"
        )
    if "flood-stage" in told or "TOO_MANY_REQUESTS/12" in told or "No space left" in told:
        return RequestError(
            "the cluster's disk is full, so it takes no writes. Free some space and run the command again"
        )
    if "create-index blocked" in told:
        return RequestError("the cluster takes no new index, as a rule because its disks are nearly full")
    if status == 429 or any(sign in told for sign in _BUSY):
        return RequestError("the cluster is overloaded and turns requests away. Try again later", True)
    if any(sign in told for sign in _UNAVAILABLE) or (status == 503 and isinstance(error, dict)):
        return incomplete()
    if status in (502, 503, 504):
        return RequestError(f"a gateway cannot reach the cluster (status {status}). Try again later", True)
    if status == 413:
        return RequestError("a request was too large for the server or its proxy. Allow requests of 20 MB")
    if isinstance(error, str) and error.startswith("no handler found"):
        return RequestError(
            "the cluster lacks a request that wordspot needs. Upgrade it", kind=NO_SUCH_REQUEST
        )
    if not isinstance(error, dict):
        return not_elasticsearch()
    return _refusal(error)


def _refusal(error: dict[str, Any]) -> RequestError:
    kind, reason = str(error.get("type")), str(error.get("reason"))
    if kind == "security_exception":
        return RequestError(_lacking(reason), kind=kind)
    if kind == MISSING:
        return missing(str(error.get("index")))
    if kind in ("cluster_block_exception", "index_closed_exception"):
        return RequestError(f"an administrator has closed or blocked one of its indices ({reason[:200]})")
    causes = error.get("root_cause") or [error]
    return RequestError(f"the cluster refused a request: {str(causes[0].get('reason'))[:300]}", kind=kind)


def _lacking(reason: str) -> str:
    """The reason itself is not repeated, as it names the API key."""
    found = re.search(r"(action|permissions for) \[((?:indices|cluster):[\w/]+)", reason)
    if not found:
        return "this login lacks the privilege for that"
    if found[1] != "action":  # OpenSearch grants the actions themselves
        return f"this login lacks the privilege {found[2]}"
    named = (privilege for start, privilege in _PRIVILEGES.items() if found[2].startswith(f"indices:{start}"))
    indices = re.search(r" on indices \[([\w.,-]+)\]", reason)
    where = f" on {indices[1]}" if indices else ""
    return f"this login lacks the privilege {next(named, 'for ' + found[2])}{where}"


def missing(index: str) -> RequestError:
    """One of the indices has gone."""
    return RequestError(
        f"the index {index} is missing. Restore it, or run `wordspot check --repair`", kind=MISSING
    )
