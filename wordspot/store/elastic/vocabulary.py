"""The words of an index: adding, finding, and dropping those that no passage holds any more."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import asdict

from wordspot.speech.recording import Entry
from wordspot.speech.spelling import MAX_WORD_CHARS
from wordspot.store.elastic import listing
from wordspot.store.elastic.cluster import MAX_WINDOW, Cluster, Json
from wordspot.store.elastic.ledger import document_id
from wordspot.store.elastic.queries import any_of, either, visible
from wordspot.store.records import joined, within_slips

SAMPLE = 2_000  # passages read in one step of looking for the uses of words
SUGGESTION_SAMPLE = 100_000  # passages a shard
FEW_COMPLETIONS = 500

_EVERY_NEAR_KEY = {
    "field": "key",
    "suggest_mode": "always",
    "min_word_length": 1,
    "accuracy": 0,
    "max_term_freq": 1_000_000,
    "size": 2000,
}


def look_up(
    cluster: Cluster,
    keys: Collection[str] = (),
    lemmas: Collection[str] = (),
    pronunciations: Collection[str] = (),
) -> list[Entry]:
    """The entries that have any of these, by language and word."""
    wanted = {"key": keys, "lemma": lemmas, "pronunciations": pronunciations}
    clauses = [any_of(field, values) for field, values in wanted.items() if values]
    search = {"query": either(clauses), "sort": ["language", "word"]}
    return [_entry(hit["_source"]) for hit in cluster.pages("vocabulary", search)] if clauses else []


def pronunciations(cluster: Cluster, language: str | None) -> list[tuple[str, str]]:
    """See `Store.pronunciations`."""
    query = {"term": {"language": language}} if language else {"match_all": {}}
    search = {"query": query, "sort": ["language", "word"]}
    entries = (hit["_source"] for hit in cluster.pages("vocabulary", search, MAX_WINDOW))
    return sorted({(entry["key"], sound) for entry in entries for sound in entry["pronunciations"]})


def completions(cluster: Cluster, prefix: str, limit: int) -> Json:
    """A search of the passages for the commonest keys with a prefix. `counts` reads its answer."""
    size, fits = min(limit, MAX_WINDOW), listing.literal(prefix) + ".*"
    keys = listing.terms(cluster, "passages", "keys", [fits], FEW_COMPLETIONS)
    return {
        "size": 0,
        "terminate_after": SUGGESTION_SAMPLE,
        # Where there are many, any sample of the passages holds the commonest.
        "query": any_of("keys", keys) if len(keys) < FEW_COMPLETIONS else {"match_all": {}},
        "aggs": {
            "keys": {"terms": {"field": "keys", "include": fits, "size": size, "shard_size": size + 1000}}
        },
    }


def spellings(cluster: Cluster, patterns: Collection[str], limit: int) -> list[str]:
    """See `Store.spellings`."""
    size = limit
    while True:
        listed = listing.terms(cluster, "passages", "keys", map(listing.fitting, patterns), size)
        held = _held(cluster, listed)
        if len(held) >= limit or len(listed) < size:
            return held[:limit]
        size *= 2


def near_spellings(cluster: Cluster, key: str, n_slips: int) -> list[str]:
    """See `Store.near_spellings`. The server's spelling checker is quicker than a fuzzy query, and always allowed."""
    if len(key) > MAX_WORD_CHARS:
        return []
    ways = {"any": {"max_edits": 1, "prefix_length": 0}}
    if n_slips > 1:
        ways["far"] = {"max_edits": n_slips, "prefix_length": 1}
    suggest = {name: {"text": key, "term": _EVERY_NEAR_KEY | way} for name, way in ways.items()}
    (answer,) = cluster.search([("vocabulary", {"size": 0, "suggest": suggest})])
    near = [it["text"] for (entry,) in answer.get("suggest", {}).values() for it in entry["options"]]
    return _held(cluster, within_slips(key, [key, *near], n_slips))


def _held(cluster: Cluster, keys: Collection[str]) -> list[str]:
    return sorted({entry.key for entry in look_up(cluster, keys)})


def counts(answer: Json) -> Counter[str]:
    """The number of passages for each key."""
    return Counter({each["key"]: each["doc_count"] for each in answer["aggregations"]["keys"]["buckets"]})


def add(cluster: Cluster, entries: Iterable[Entry], anew: bool = False) -> None:
    """Add words, and pronunciations to the words that are there: with `anew`, in place of theirs.

    Their passages must be visible first.
    """
    by_id = _by_id(entries)

    def change(doc_id: str, source: Json | None) -> Json | None:
        old = _entry(source) if source else None
        new = joined(None if anew else old, by_id[doc_id])
        return source if new == old else asdict(new)

    cluster.amend("vocabulary", by_id, change)


def prune(cluster: Cluster, doomed: Collection[str]) -> None:
    """Drop the words that only these versions use. It comes before their deletion, so it can be redone."""
    cluster.refresh("passages", "vocabulary")
    keys = defaultdict(set)
    for language, key in cluster.groups("passages", ["language", "keys"], any_of("version", doomed)):
        keys[language].add(key)
    for language, held in keys.items():
        unused = _unused(cluster, language, held, doomed)
        if entries := [entry for entry in look_up(cluster, unused) if entry.language == language]:
            cluster.amend("vocabulary", _by_id(entries), lambda _id, _source: None)
            # Another writer may just have found one of them present, and so not written it.
            unused = _unused(cluster, language, unused, doomed)
            add(cluster, [entry for entry in entries if entry.key not in unused])


def _unused(cluster: Cluster, language: str, keys: Collection[str], doomed: Collection[str]) -> set[str]:
    """Each step strikes off the keys of a few passages, so a common word costs no more than a rare one."""
    ordered, unused = sorted(keys), set()
    for at in range(0, len(ordered), MAX_WINDOW):
        left = set(ordered[at : at + MAX_WINDOW])
        while left:
            search = {
                "size": 0,
                "terminate_after": SAMPLE,
                "query": {"bool": {"filter": [any_of("keys", left), {"term": {"language": language}}]}},
                "aggs": {"keys": {"terms": {"field": "keys", "include": list(left), "size": len(left)}}},
            }
            if not (used := counts(cluster.search([("passages", visible(search, doomed))])[0])):
                break
            left -= used.keys()
        unused |= left
    return unused


def _by_id(entries: Iterable[Entry]) -> Mapping[str, Entry]:
    return {document_id(entry.language, entry.word): entry for entry in entries}


def _entry(source: Json) -> Entry:
    fields: Json = source | {"pronunciations": tuple(source["pronunciations"])}
    return Entry(**fields)
