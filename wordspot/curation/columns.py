"""A recording's description without some columns of the catalogue."""

import unicodedata
from collections.abc import Collection
from dataclasses import replace
from functools import lru_cache
from typing import Any

from wordspot.speech.cells import names_of
from wordspot.speech.recording import Recording

# Columns that ingest turns into fields, and what then stands in those.
FIELDS: dict[str, dict[str, Any]] = {
    "title": {"title": None},
    "date": {"date": None, "period": None},
    "media": {"media": None},
    "speakers": {"speakers": ()},  # those that a transcript names go too
}


@lru_cache(maxsize=1024)
def folded(name: str) -> str:
    """A column's name in any case, and with _ for a space."""
    return " ".join(unicodedata.normalize("NFC", name.casefold()).replace("_", " ").split())


def is_among(heading: str, columns: Collection[str]) -> bool:
    """Whether any of some `folded` names stands for a heading: "phone" does for "Phone 2" and "dc:phone"."""
    return any(folded(name) in columns for name in names_of(heading))


def without_columns(recording: Recording, columns: Collection[str]) -> Recording:
    """The recording, less the columns with these `folded` names."""
    blanks = {field: blank for name in FIELDS if name in columns for field, blank in FIELDS[name].items()}
    kept = {heading: cell for heading, cell in recording.metadata.items() if not is_among(heading, columns)}
    return replace(recording, metadata=kept, **blanks)
