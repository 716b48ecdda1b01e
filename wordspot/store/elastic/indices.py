"""Creating the indices of a location, and knowing them for our own."""

from collections.abc import Collection
from importlib.resources import files

import orjson

from wordspot.speech.errors import StoreError
from wordspot.store.elastic import failures
from wordspot.store.elastic.cluster import Cluster, Json
from wordspot.store.interface import FORMAT_VERSION
from wordspot.store.records import require_format

ROLES = ("words", "passages", "vocabulary", "hits", "settings", "recordings")  # in the order of creation
SHARDED = ("words", "passages")
MAX_SHARDS = 1024

_EXISTS = "resource_already_exists_exception"


def absent(cluster: Cluster, sure_of: Collection[str] = ROLES) -> list[str]:
    """The roles that have no index. For those that it must be `sure_of`, one that is only forbidden is an error."""
    present = formats(cluster)
    lacking = [role for role in ROLES if role not in present]
    for role in lacking:
        if role in sure_of:
            cluster.require_visible(role)
    return lacking


def formats(cluster: Cluster) -> dict[str, int]:
    """The format of each role's index. Refuses one that is somebody else's, or in a later format."""
    return {role: _format(cluster, mapping) for role, mapping in _mappings(cluster).items()}


def on_opensearch(cluster: Cluster) -> bool:
    """By what `create` had to do, since asking the server for its name takes another privilege."""
    return bool(_mappings(cluster)["recordings"]["properties"]["metadata"].get("type") != "flattened")


def add_fields(cluster: Cluster, marked: bool) -> None:
    """Give each index of an earlier format today's fields, and perhaps its mark. A mapping can only gain fields.

    What it leaves out of `_source` cannot change either, so such an index keeps `phones` there as well.
    """
    for role, present in _mappings(cluster).items():
        if _format(cluster, present) < FORMAT_VERSION:
            today = _definition(role)["mappings"]
            new = {name: it for name, it in today["properties"].items() if name not in present["properties"]}
            mark = {"_meta": today["_meta"]} if marked else {}
            cluster.request("PUT", f"/{cluster.index(role)}/_mapping", {"properties": new} | mark)


def require_all(cluster: Cluster) -> None:
    """Call before a write, which would otherwise make the server invent an index that has gone."""
    for role in absent(cluster):
        raise cluster.error(failures.missing(cluster.index(role)))


def require_layout(shards: int | None, replicas: int | None) -> None:
    """Refuse numbers of shards and replicas that no cluster takes."""
    if not 1 <= (1 if shards is None else shards) <= MAX_SHARDS or (replicas or 0) < 0:
        raise StoreError(f"An index has 1 to {MAX_SHARDS} shards, and 0 or more replicas.")


def create_all(cluster: Cluster, lacking: list[str], shards: int | None, replicas: int | None) -> None:
    """Create a location's indices, or finish creating them: `recordings` comes last."""
    remains = ",".join(role for role in SHARDED if role not in lacking)
    if remains and cluster.count(remains, {"match_all": {}}) and "recordings" in absent(cluster):
        raise cluster.error(
            f"the index {cluster.index('recordings')} is missing, and the others are of no use without it. "
            "Restore it, or delete them too"
        )
    for role in lacking:
        create(cluster, role, shards, replicas)


def create(cluster: Cluster, role: str, shards: int | None = None, replicas: int | None = None) -> None:
    """Create one index, unless another process just has."""
    body = _definition(role)
    body["settings"]["number_of_shards"] = shards if shards and role in SHARDED else 1
    if replicas is None:  # one replica where there is a node for it, and a green cluster where there is not
        body["settings"]["auto_expand_replicas"] = "0-1"
    else:
        body["settings"]["number_of_replicas"] = replicas
    path, properties = f"/{cluster.index(role)}", body["mappings"]["properties"]
    if "metadata" in properties:
        if cluster.request("PUT", path, body, allow=f"mapper_parsing_exception {_EXISTS}"):
            return
        properties["metadata"] = {"type": "object", "enabled": False}  # OpenSearch has no `flattened`
    cluster.request("PUT", path, body, allow=_EXISTS)


def _mappings(cluster: Cluster) -> dict[str, Json]:
    path = f"/{cluster.index(*ROLES)}/_mapping"
    present = {}
    for index, found in cluster.request("GET", path, ignore_unavailable=True).items():
        if not isinstance(found, dict) or not isinstance(found.get("mappings"), dict):
            raise cluster.error(failures.not_elasticsearch())
        mark = found["mappings"].get("_meta", {}).get("wordspot")
        if not isinstance(mark, dict):
            raise cluster.error(
                f"wordspot did not create the index {index}, and will not touch it. Choose another name"
            )
        present[str(mark.get("role"))] = found["mappings"]
    return present


def _format(cluster: Cluster, mapping: Json) -> int:
    return require_format(cluster.address.location, mapping["_meta"]["wordspot"].get("format"))


def _definition(role: str) -> Json:
    body: Json = orjson.loads(files("wordspot").joinpath("es_mappings").joinpath(f"{role}.json").read_bytes())
    body["mappings"]["_meta"] = {"wordspot": {"format": FORMAT_VERSION, "role": role}}
    return body
