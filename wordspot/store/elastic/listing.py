"""Listing the terms of a field that fit a regular expression. No document is read."""

from collections.abc import Iterable

from wordspot.store.elastic.cluster import Cluster

MAX_REGEX_CHARS = 1000  # a server takes no longer one


def terms(cluster: Cluster, role: str, field: str, regexes: Iterable[str], size: int) -> list[str]:
    """The first terms that fit any regex. Those of deleted documents stay until their segment is merged."""
    listing = {"field": field, "size": size, "min_doc_count": 0, "order": {"_key": "asc"}}
    searches = [
        (
            role,
            {"size": 0, "query": {"match_none": {}}, "aggs": {"all": {"terms": listing | {"include": it}}}},
        )
        for it in _joined(regexes)
    ]
    answers = cluster.search(searches) if searches else []
    return sorted({it["key"] for answer in answers for it in answer["aggregations"]["all"]["buckets"]})[:size]


def literal(text: str) -> str:
    """The regex for just this text."""
    return "".join(letter if letter.isalnum() else "\\" + letter for letter in text)


def fitting(pattern: str) -> str:
    """The regex for a pattern in which `*` is any letters and `?` is one."""
    return "".join({"*": ".*", "?": "."}.get(it) or literal(it) for it in pattern)


def _joined(regexes: Iterable[str]) -> list[str]:
    joined: list[str] = []
    for regex in filter(None, regexes):
        if joined and len(joined[-1]) + len(regex) < MAX_REGEX_CHARS:
            joined[-1] += f"|{regex}"
        else:
            joined.append(regex)
    return joined
