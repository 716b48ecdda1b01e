"""Create the Elasticsearch accounts that compose.yaml uses. Running it again only brings them up to date."""

import json
import os
import re
import sys

import urllib3

from wordspot.store.elastic.indices import ROLES

READING = ["read", "view_index_metadata"]
WRITING = [*READING, "create_index", "write", "maintenance", "monitor"]
BROWSING = {"application": "kibana-.kibana", "privileges": ["read"], "resources": ["*"]}

USERS = {  # the variable that holds each one's password, and its roles
    "reader": ("READER_PASSWORD", ["wordspot_read"]),
    "writer": ("WRITER_PASSWORD", ["wordspot_write", "kibana_admin"]),
    "visitor": ("WORDSPOT_PASSWORD", ["wordspot_read", "wordspot_browse"]),
}


def requests(name: str) -> dict[str, dict[str, object]]:
    """What to put under `/_security/`. The roles reach the demo and the archive `name`, and no other index."""
    indices = sorted({f"{archive}-{role}" for archive in ("demo", name) for role in ROLES})
    users = {
        f"user/{user}": {"password": os.environ[variable], "roles": roles}
        for user, (variable, roles) in USERS.items()
    }
    return {
        "role/wordspot_read": {"indices": [{"names": indices, "privileges": READING}]},
        "role/wordspot_write": {"indices": [{"names": indices, "privileges": WRITING}]},
        "role/wordspot_browse": {"applications": [BROWSING]},
        **users,
        "user/kibana_system/_password": {"password": os.environ["KIBANA_SYSTEM_PASSWORD"]},
    }


def main() -> None:
    name = os.environ["INDEX_NAME"]
    if not re.fullmatch(r"[a-z0-9][a-z0-9_.-]*", name):
        sys.exit("INDEX_NAME may have lower-case letters, digits, dots, hyphens and underscores.")
    headers = urllib3.make_headers(basic_auth=f"elastic:{os.environ['ELASTIC_PASSWORD']}")
    pool = urllib3.PoolManager(headers=headers | {"Content-Type": "application/json"}, timeout=120)
    for path, body in requests(name).items():
        url = f"{os.environ['ELASTICSEARCH_URL']}/_security/{path}"
        try:
            response = pool.request("PUT", url, body=json.dumps(body))
        except urllib3.exceptions.HTTPError as error:
            sys.exit(f"The accounts could not be created: {error}")
        if response.status != 200:
            sys.exit(f"The accounts could not be created: {response.data.decode(errors='replace')[:500]}")
    print(f"These accounts are ready: kibana_system, {', '.join(USERS)}.")


if __name__ == "__main__":
    main()
