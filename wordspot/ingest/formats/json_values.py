"""Parsing JSON, and taking values from it without trusting their types."""

import json
import re
from pathlib import Path
from typing import Any

from wordspot.ingest.formats.numeric import decimal
from wordspot.speech.errors import InputError

Json = dict[str, Any]

_DECODER = json.JSONDecoder(strict=False, parse_int=float)
_SPACE = re.compile(r"\s*")


def parse_json(path: Path, text: str) -> Any:
    """One value, or a list where several follow one another, as Vosk prints them. Numbers are floats."""
    values, at = [], len(text) - len(text.lstrip())
    try:
        while at < len(text):
            value, at = _DECODER.raw_decode(text, at)
            values.append(value)
            at = space.end() if (space := _SPACE.match(text, at)) else at
    except json.JSONDecodeError as error:
        cause = f"the JSON is damaged or cut short at column {error.colno} ({error.msg.removesuffix(' at')})"
        raise InputError(path, error.lineno, cause, "Mend it there, or export it again.") from error
    except RecursionError as error:
        cause = "the JSON is nested hundreds of levels deep"
        raise InputError(path, None, cause, "Check that this is the right file.") from error
    return values[0] if len(values) == 1 else values


def at(value: Any, *keys: str) -> Any:
    """The value down a path of keys, or None."""
    for key in keys:
        value = value.get(key) if isinstance(value, dict) else None
    return value


def objects(value: Any, *keys: str) -> list[Json]:
    """The objects of the list down a path of keys."""
    found = at(value, *keys)
    return [item for item in found if isinstance(item, dict)] if isinstance(found, list) else []


def first(value: Any, *keys: str) -> Json:
    """The first of those objects, or an empty one."""
    return next(iter(objects(value, *keys)), {})


def either(value: Json, *keys: str) -> Any:
    """The value of whichever key is set, where dialects name one thing differently."""
    for key in keys:
        if value.get(key) is not None:
            return value[key]
    return None


def number(value: Any, per_unit: float = 1) -> float | None:
    """A number, even one in quotes, divided by `per_unit`."""
    found = decimal(value) if isinstance(value, str) else value
    return found / per_unit if isinstance(found, float) else None


def string(value: Any) -> str:
    """Text with single spaces and no half of a surrogate pair. A number is written out."""
    if isinstance(value, float):
        return f"{value:.15g}"
    return " ".join(value.encode(errors="ignore").decode().split()) if isinstance(value, str) else ""


def piece(value: Any) -> str:
    """As `string`, but with its own spaces, which may say where words begin."""
    if isinstance(value, str):
        return value if value.isascii() else value.encode(errors="ignore").decode()
    return string(value)


def label(value: Any) -> str | None:
    """The name of a speaker or a language, if there is one."""
    return string(value) or None
