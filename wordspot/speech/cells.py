"""What the headings and cells of a catalogue stand for, beyond their text. Filters and ingest both ask."""

import re
from functools import lru_cache

MOST_VALUES = 200  # of one cell

_BETWEEN_VALUES = re.compile(r"[;|\n]|\^\^")
_LISTED_WITH_COMMAS = ("tags", "keywords")
# "dc:title", "Dublin Core:Title", "dcterms.title[en]", "Subject 2", "Date (YYYY-MM-DD)", "Title@cs"
_SCHEMA = re.compile(r"[^:]*:(?=.*\w)|(dc|dcterms|mods|pbcore|local|field)[._ -]", re.IGNORECASE)
_REMARK = re.compile(r"\[[^\[\]]*\]|\([^()]*\)|[@^].*|[ ._-]?(?<!\d)\d{1,2}$")


@lru_cache(maxsize=1024)
def bare_heading(heading: str) -> str:
    """A heading without its schema, language, remark or number."""
    schema = _SCHEMA.match(heading)
    return _REMARK.sub("", heading[schema.end() :] if schema else heading).strip() or heading


def names_of(heading: str) -> set[str]:
    """The names by which a filter may ask for a column."""
    return {heading, bare_heading(heading)}


def values_of(cell: str, heading: str = "") -> list[str]:
    """The distinct values that a cell lists. A comma mostly lies within one, as in "Brno, Moravia"."""
    values = _BETWEEN_VALUES.split(cell)
    if len(values) == 1 and bare_heading(heading).casefold() in _LISTED_WITH_COMMAS:
        values = cell.split(",")
    return list(dict.fromkeys(filter(None, map(str.strip, values))))[:MOST_VALUES]
