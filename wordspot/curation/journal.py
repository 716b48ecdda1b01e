"""Keeping decisions in an index's settings.

A setting maps keys to entries. An entry has its time and its decision, or None where that was undone, so that a
copy can merge two indexes. Verdicts are spread over several settings, as a search needs only those on its query.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import asdict
from functools import partial
from itertools import count
from time import time_ns
from typing import Any, TypeVar
from zlib import crc32

from wordspot.curation.columns import folded
from wordspot.speech.decisions import Correction, Decision, Restriction, Verdict
from wordspot.store.interface import JOURNAL, Store
from wordspot.store.records import to_json

RESTRICTIONS, CORRECTIONS = f"{JOURNAL}restrictions", f"{JOURNAL}corrections"
N_VERDICT_SETTINGS = 64

Kind = TypeVar("Kind", Restriction, Correction, Verdict)


def restrictions(store: Store) -> list[Restriction]:
    """In the order in which they were made, as with the other kinds."""
    return _read(Restriction, store.setting(RESTRICTIONS))


def corrections(store: Store) -> list[Correction]:
    """Of all recordings."""
    return _read(Correction, store.setting(CORRECTIONS))


def verdicts_on(store: Store, query: str) -> list[Verdict]:
    """Those on one query."""
    return [it for it in _read(Verdict, store.setting(_verdicts_setting(query))) if it.query == query]


def verdicts(store: Store) -> list[Verdict]:
    """All of them."""
    held = (it for name, it in store.settings().items() if name.startswith(f"{JOURNAL}verdicts/"))
    return _read(Verdict, {key: entry for entries in held for key, entry in entries.items()})


def record(store: Store, made: Iterable[Decision] = (), undone: Iterable[Decision] = ()) -> None:
    """Keep some decisions and drop others. Each setting changes at once, and no other writer's entry is lost."""
    changes: dict[str, dict[str, Any]] = defaultdict(dict)
    times_us = count(time_ns() // 1000)
    for decision, holds in [*((it, False) for it in undone), *((it, True) for it in made)]:
        setting, key = _place(decision)
        changes[setting][to_json(key)] = {
            "at": next(times_us),
            "decision": asdict(decision) if holds else None,
        }
    for setting, entries in changes.items():
        store.amend_setting(setting, partial(_with, entries))


def _with(entries: dict[str, Any], held: dict[str, Any] | None) -> dict[str, Any]:
    return (held or {}) | entries


def _place(it: Decision) -> tuple[str, tuple[Any, ...]]:
    """A decision's setting and key. It takes the place of an earlier one with the same."""
    if isinstance(it, Restriction):
        return RESTRICTIONS, (it.recording, it.span, it.column and folded(it.column))
    if isinstance(it, Correction):
        return CORRECTIONS, (it.recording, it.channel, it.span, it.text)
    return _verdicts_setting(it.query), (it.query, it.recording, it.channel, it.span)


def _verdicts_setting(query: str) -> str:
    return f"{JOURNAL}verdicts/{crc32(query.encode(errors='replace')) % N_VERDICT_SETTINGS:02}"


def _read(kind: type[Kind], entries: Mapping[str, Any] | None) -> list[Kind]:
    held = (entry["decision"] for entry in sorted((entries or {}).values(), key=lambda it: it["at"]))
    return [kind(**fields | {"span": fields["span"] and tuple(fields["span"])}) for fields in held if fields]
