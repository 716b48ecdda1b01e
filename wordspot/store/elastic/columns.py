"""The catalogue's columns as fields of their own, `columns.HEADING`, for charts. wordspot reads none of them.

The server adds no field by itself, since one too many would cost a recording its place in the index.
"""

import logging
import re
from collections.abc import Iterable, Mapping

from wordspot.speech.cells import values_of
from wordspot.speech.recording import Recording
from wordspot.store.elastic.cluster import Cluster, Json

MAX_COLUMNS = 300  # of two fields at most, where an index may have 1,000 by default
MAX_HEADING_CHARS = 200

_NUMBER = re.compile(r"-?\d{1,15}(\.\d+)?", re.A)
_log = logging.getLogger(__name__)


def field_name(heading: str) -> str:
    """The server reads a dot as nesting, and takes no NUL."""
    return heading[:MAX_HEADING_CHARS].replace(".", "_").replace("\0", "").strip() or "_"


def values(recordings: Iterable[Recording]) -> dict[str, list[str]]:
    """By field, the values that the recordings' cells list."""
    found: dict[str, list[str]] = {}
    for recording in recordings:
        for heading, cell in recording.metadata.items():
            found.setdefault(field_name(heading.casefold()), []).extend(values_of(cell, heading))
    return found


def declare(cluster: Cluster, recordings: Iterable[Recording]) -> None:
    """Give new columns their fields while there is room. It must come before the recordings are written."""
    if not (listed := {name: found for name, found in values(recordings).items() if found}):
        return
    (index,) = cluster.request("GET", f"/{cluster.index('recordings')}/_mapping").values()
    present = index["mappings"]["properties"].get("columns", {}).get("properties", {})
    new = {name: _field(found) for name, found in listed.items() if name not in present}
    names = list(new)[: max(0, MAX_COLUMNS - len(present))]
    n_added = _add(cluster, {name: new[name] for name in names})
    if n_added < len(new):
        _log.warning(
            "%s has no field to chart for %d of the catalogue's columns, such as %r: it has no room, "
            "or this login may not change its mapping. wordspot's own filters still use them.",
            cluster.index("recordings"),
            len(new) - n_added,
            list(new)[-1],
        )


def _field(listed: list[str]) -> Json:
    field: Json = {"type": "keyword", "ignore_above": 1024}
    if 2 * sum(bool(_NUMBER.fullmatch(value)) for value in listed) > len(listed):
        field["fields"] = {"number": {"type": "double", "ignore_malformed": True}}
    return field


def _add(cluster: Cluster, fields: Mapping[str, Json]) -> int:
    """Add as many of the first fields as the server takes, and say how many."""
    names, n_added, n_at_once = list(fields), 0, len(fields)
    while n_at_once and (some := names[n_added : n_added + n_at_once]):
        body = {"properties": {"columns": {"dynamic": False, "properties": {it: fields[it] for it in some}}}}
        path = f"/{cluster.index('recordings')}/_mapping"
        if cluster.request("PUT", path, body, allow="illegal_argument_exception security_exception"):
            n_added += len(some)
        else:
            n_at_once //= 2
    return n_added
