"""Decisions as a plain file: JSON, a decision a line, in the order in which they were made."""

import json
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import MISSING, asdict, fields, replace
from pathlib import Path
from typing import Any

from wordspot.curation import deciding
from wordspot.curation.times import span_of
from wordspot.speech.decisions import Correction, Decision, Restriction, Verdict
from wordspot.speech.errors import ArgumentError, InputError
from wordspot.speech.files import read_text
from wordspot.store.records import storable

_KINDS: Mapping[str, type[Decision]] = {it.kind: it for it in (Restriction, Correction, Verdict)}


def lines(decisions: Iterable[Decision]) -> Iterator[str]:
    """Each with its line ending."""
    for decision in decisions:
        filled = {name: value for name, value in asdict(decision).items() if value is not None}
        yield json.dumps({"kind": decision.kind} | filled, ensure_ascii=False) + "\n"


def read_decisions(path: Path) -> list[Decision]:
    """All of a file's, or none if a line is wrong."""
    found = []
    for number, line in enumerate(read_text(path).split("\n"), 1):
        try:
            found += [_decision(json.loads(line))] if line.strip() else []
        except (ValueError, RecursionError) as error:
            cause = (
                str(error).rstrip(".") if isinstance(error, ArgumentError) else "the line is not whole JSON"
            )
            remedy = "Nothing was imported. Write each line as `wordspot decisions` does."
            raise InputError(path, number, cause, remedy) from None
    return found


def _decision(given: Any) -> Decision:
    if not isinstance(given, dict) or not (kind := _KINDS.get(str(given.pop("kind", "")))):
        raise ArgumentError(f'its "kind" is not one of {", ".join(_KINDS)}')
    given = {name: value for name, value in given.items() if value is not None}
    if unknown := given.keys() - {it.name for it in fields(kind)}:
        raise ArgumentError(f'a {kind.kind} has no "{min(unknown)}"')
    if lacking := {it.name for it in fields(kind) if it.default is MISSING} - given.keys():
        raise ArgumentError(f'a {kind.kind} needs "{min(lacking)}"')
    for name, value in given.items():
        if not _is_fit(name, value):
            raise ArgumentError(f'its "{name}" cannot be {ascii(value)[:60]}')
    decision = kind(**given)
    if isinstance(decision, Restriction):
        return deciding.restriction(decision.recording, decision.span, decision.column, decision.until)
    if isinstance(decision, Correction):
        decision = replace(decision, text=deciding.checked_text(decision.text))
    return replace(decision, span=span_of(decision.span, may_be_empty=isinstance(decision, Verdict)))


def _is_fit(name: str, value: Any) -> bool:
    if name == "span" and isinstance(value, list):
        return all(type(it) in (int, float, str) for it in value)
    return isinstance(value, bool) if name == "right" else isinstance(value, str) and bool(storable([value]))
