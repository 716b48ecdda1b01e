"""Options that several commands share."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Annotated

import typer

from wordspot.archive import Archive
from wordspot.query.methods import METHODS


def one_of(value: str | None, choices: tuple[str, ...], option: str | None = None) -> str | None:
    """Refuse, as wrong usage, a value that is not among the choices. Outside a callback, name the option."""
    if value is not None and value not in choices:
        raise typer.BadParameter(f'"{value}" is not one of {", ".join(choices)}.', param_hint=option)
    return value


@contextmanager
def opened(index: str, public: bool) -> Iterator[Archive]:
    """The archive as staff see it, or with `--public` as visitors do."""
    with Archive(index) as archive:
        yield archive.for_visitors() if public else archive


Public = Annotated[bool, typer.Option("--public", help="Leave out what is restricted, as for a visitor.")]
Index = Annotated[
    str,
    typer.Option(envvar="WORDSPOT_INDEX", metavar="LOCATION", help="A file, or http(s)://host:9200/NAME."),
]
Json = Annotated[bool, typer.Option("--json", help="Print JSON.")]
Method = Annotated[
    str,
    typer.Option(
        metavar="NAME",
        callback=lambda value: one_of(value, METHODS),
        autocompletion=lambda: METHODS,
        help=", ".join(METHODS) + ".",
    ),
]
Exact = Annotated[bool, typer.Option("--exact", help="Only the spelling typed.")]
Phonetic = Annotated[bool, typer.Option("--phonetic", help="By sound alone.")]
Shards = Annotated[int | None, typer.Option(min=1, metavar="N", help="Of a new Elasticsearch index.")]
Replicas = Annotated[int | None, typer.Option(min=0, metavar="N", help="Of a new Elasticsearch index.")]
