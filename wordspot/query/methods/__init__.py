"""The matching methods, by name. Each is imported when first used."""

from importlib import import_module

from wordspot.query.terms.term import Method
from wordspot.speech.errors import QueryError

DEFAULT_METHOD = "align"
METHODS = (DEFAULT_METHOD, "trigram", "posterior", "tmi", "confusion")


def method_named(name: str) -> Method:
    """The `search` function of a method."""
    if name not in METHODS:
        raise QueryError(f'There is no method "{name}". Choose one of {", ".join(METHODS)}.')
    search: Method = import_module(
        f"{__name__}.{'align.search' if name == DEFAULT_METHOD else 'published.' + name}"
    ).search
    return search
