"""Filters that were typed in the query: `speaker:Narrator`, `collection:"Radio talks"`."""

from dataclasses import fields, replace
from typing import Any

from wordspot.query.options import search_options
from wordspot.query.syntax.tree import Field
from wordspot.speech.cells import names_of
from wordspot.speech.spelling import key, written_words
from wordspot.store.interface import Filter, Store

_ARGUMENTS = {
    **{name: (name,) for name in ("recording", "speaker", "channel", "language")},
    "from": ("date_from",),
    "to": ("date_to",),
    "date": ("date_from", "date_to"),
    "title": (),
}


def is_field(store: Store, name: str) -> bool:
    """Whether a name before a colon is a filter or a column of the catalogue."""
    return name.casefold() in _ARGUMENTS or _column(store, name) is not None


def filter_of(store: Store, field: Field) -> Filter | None:
    """What a field admits, or None if that is nothing. A title need only hold the words."""
    name = field.name.casefold()
    if name == "title":
        ids = tuple(it.id for it in store.recordings() if _keys(field.value) in _keys(it.title or ""))
        return Filter(recordings=ids) if ids else None
    by_column = {"where": {_column(store, name) or name: field.value}} if name not in _ARGUMENTS else None
    arguments: Any = by_column or dict.fromkeys(_ARGUMENTS[name], field.value)
    return search_options(arguments).within


def both(one: Filter, other: Filter) -> Filter | None:
    """What two filters both admit, or None if that is nothing."""
    merged: dict[str, Any] = {
        it.name: getattr(one, it.name) or getattr(other, it.name) for it in fields(Filter)
    }
    for name in ("language", "channel", "speaker"):
        if getattr(other, name) and getattr(other, name).casefold() != merged[name].casefold():
            return None
    if one.recordings and other.recordings:
        merged["recordings"] = tuple(sorted(set(one.recordings).intersection(other.recordings)))
        if not merged["recordings"]:
            return None
    return replace(
        Filter(**merged),
        date_from=max(one.date_from or "", other.date_from or "") or None,
        date_to=min(filter(None, (one.date_to, other.date_to)), key=lambda date: date + "~", default=None),
        metadata=one.metadata + other.metadata,
    )


def _column(store: Store, name: str) -> str | None:
    """The heading that a name stands for, in any case, and with _ for a space."""
    wanted = name.casefold().replace("_", " ")
    headings = (heading for recording in store.recordings() for heading in recording.metadata)
    names = (it for heading in headings for it in names_of(heading))
    return next((it for it in names if it.strip().casefold().replace("_", " ") == wanted), None)


def _keys(text: str) -> str:
    return f" {' '.join(map(key, written_words(text)))} "
