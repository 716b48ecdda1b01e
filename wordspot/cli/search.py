"""`wordspot search` and `wordspot detect`."""

import re
from collections.abc import Iterable
from contextlib import ExitStack, redirect_stdout
from itertools import chain, islice
from pathlib import Path
from typing import Annotated, Any, cast

import typer
from typer.core import TyperCommand

from wordspot.archive import DEFAULT_LOCATION, Archive
from wordspot.cli.export import write_clips, write_export
from wordspot.cli.hits import print_ranking, print_results
from wordspot.cli.options import Exact, Index, Json, Method, Phonetic, Public, one_of, opened
from wordspot.cli.output import counted, print_json, progress_bars, warn
from wordspot.exports import FORMATS, export, why_empty
from wordspot.exports.edl import FRAME_RATES
from wordspot.exports.files import ExportOptions
from wordspot.query.methods import DEFAULT_METHOD
from wordspot.query.options import MAX_CONTEXT, SORTS, SearchArguments, Sort
from wordspot.query.syntax.parser import SYNTAX
from wordspot.speech.hit import Ranking, Results

DEFAULT_LIMIT = 20
EXPORTS = (*FORMATS, "clips")


class SearchCommand(TyperCommand):
    """Takes `-policy` for a word of the query, and not for the options -p, -o and so on."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        valued = {name for it in self.params if not getattr(it, "is_flag", True) for name in it.opts}
        spaced = [
            f" {word}" if re.match(r"-(?!-|h$)", word) and before not in valued else word
            for before, word in zip(["", *args], args, strict=False)
        ]
        return super().parse_args(ctx, spaced)


def search(
    query: Annotated[list[str], typer.Argument(metavar="QUERY", help=SYNTAX)],
    index: Index = DEFAULT_LOCATION,
    as_json: Json = False,
    format_name: Annotated[
        str,
        typer.Option(
            "--format",
            metavar="NAME",
            callback=lambda value: one_of(value, ("text", "json", *EXPORTS)),
            autocompletion=lambda: ("text", "json", *EXPORTS),
            help=f"text, json, or an export: {', '.join(EXPORTS)}.",
        ),
    ] = "text",
    output: Annotated[
        Path | None, typer.Option(metavar="PATH", help="Write to this file, or an export to this folder.")
    ] = None,
    frame_rate: Annotated[
        str,
        typer.Option(
            metavar="RATE", callback=lambda value: one_of(value, tuple(FRAME_RATES)), help="Of an EDL."
        ),
    ] = "25",
    semicolons: Annotated[
        bool, typer.Option("--semicolons", help="CSV for an Excel that writes decimals with a comma.")
    ] = False,
    limit: Annotated[
        int | None,
        typer.Option(min=1, max=10**9, help=f"Hits to list. Default: {DEFAULT_LIMIT}, or all in an export."),
    ] = None,
    offset: Annotated[int, typer.Option(min=0, max=10**9, help="Hits to skip first.")] = 0,
    every: Annotated[bool, typer.Option("--all", help="List every hit.")] = False,
    weak: Annotated[bool, typer.Option(help="Include the weak hits.")] = True,
    by: Annotated[
        str,
        typer.Option(
            callback=lambda value: one_of(value, ("hit", "recording")),
            autocompletion=lambda: ("hit", "recording"),
            help="Rank by hit or by recording.",
        ),
    ] = "hit",
    sort: Annotated[
        str,
        typer.Option(
            metavar="ORDER",
            callback=lambda value: one_of(value, SORTS),
            autocompletion=lambda: SORTS,
            help="probability; time, by recording and start; or date, the oldest first.",
        ),
    ] = "probability",
    context: Annotated[
        int | None,
        typer.Option(
            min=0, max=MAX_CONTEXT, metavar="N", help="Words on each side of a hit. Default: up to 8."
        ),
    ] = None,
    method: Method = DEFAULT_METHOD,
    exact: Exact = False,
    phonetic: Phonetic = False,
    forms: Annotated[bool, typer.Option(help="Find other forms of the words.")] = True,
    sounds: Annotated[bool, typer.Option(help="Find what sounds alike.")] = True,
    deep: Annotated[bool, typer.Option("--deep", help="Look and count further, in a large archive.")] = False,
    explain: Annotated[bool, typer.Option("--explain", help="Show why each hit matched.")] = False,
    recording: Annotated[
        list[str] | None, typer.Option(metavar="ID", help="Only here. May be repeated.")
    ] = None,
    speaker: Annotated[str | None, typer.Option(metavar="NAME", help="Only this speaker.")] = None,
    channel: Annotated[str | None, typer.Option(metavar="C", help="Only this channel.")] = None,
    language: Annotated[str | None, typer.Option(metavar="CODE", help="Only this language.")] = None,
    date_from: Annotated[
        str | None, typer.Option("--from", metavar="DATE", help="As 1968 or 1968-08-21.")
    ] = None,
    date_to: Annotated[str | None, typer.Option("--to", metavar="DATE", help="Inclusive.")] = None,
    where: Annotated[
        list[str] | None,
        typer.Option(metavar="COLUMN=VALUE", help="A column of the metadata. May be repeated."),
    ] = None,
    public: Public = False,
) -> None:
    """List the moments at which something was said, best first.

    Example: wordspot search Shackleton --where collection=Broadcasts
    """
    if exact and phonetic:
        raise typer.BadParameter("--exact and --phonetic exclude each other.")
    if as_json and format_name not in ("text", "json"):
        raise typer.BadParameter("--json and --format exclude each other.")
    if by == "recording" and format_name in EXPORTS:
        raise typer.BadParameter("An export lists hits. Drop --by recording, or use --format json.")
    if format_name == "clips" and output is None:
        raise typer.BadParameter("Name a folder for the clips with --output.")
    text = " ".join(word.removeprefix(" ") if word.startswith(" -") else word for word in query)
    options = SearchArguments(
        method=method,
        exact=exact,
        phonetic=phonetic,
        forms=forms,
        sounds=sounds,
        deep=deep,
        explain=explain,
        sort=cast(Sort, sort),
        weak=weak,
        context=context,
        recording=recording,
        speaker=speaker,
        channel=channel,
        language=language,
        date_from=date_from,
        date_to=date_to,
        where=_columns(where or ()),
    )
    found: Results | Ranking
    with opened(index, public) as archive:
        if format_name in EXPORTS:
            hits = archive.search_all(text, **options)
            chosen = islice(hits, offset, None if every or limit is None else offset + limit)
            first = list(islice(chosen, 1))
            if not first:
                warn(why_empty(archive.search(text, limit=1, **options | {"weak": True})))
            if output and format_name == "clips":
                write_clips(archive, chain(first, chosen), output)
            else:
                written = export(
                    chain(first, chosen), format_name, ExportOptions(text, frame_rate, semicolons)
                )
                write_export(written, output)
            return
        limit = 10**9 if every else limit or DEFAULT_LIMIT
        if by == "recording":
            found = archive.rank(text, limit=limit, offset=offset, **options)
        else:
            found = archive.search(text, limit=limit, offset=offset, **options)
    with ExitStack() as stack:
        if output:
            stack.enter_context(redirect_stdout(stack.enter_context(output.open("w", encoding="utf-8"))))
        if as_json or format_name == "json":
            print_json(found.as_json())
        elif isinstance(found, Results):
            print_results(found, whole=context is not None)
        else:
            print_ranking(found, whole=context is not None)


def detect(
    terms: Annotated[Path, typer.Argument(help="A NIST kwlist, or a text file of one term a line.")],
    output: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE",
            help="A NIST kwslist; a row a hit, if .csv; an index to browse, if .html.",
        ),
    ] = None,
    index: Index = DEFAULT_LOCATION,
    method: Method = DEFAULT_METHOD,
    exact: Exact = False,
    phonetic: Phonetic = False,
    deep: Annotated[bool, typer.Option(help="Look further by sound, in a large archive.")] = True,
    save: Annotated[bool, typer.Option("--save", help="Keep the hits in the index, for Kibana.")] = False,
    public: Public = False,
) -> None:
    """Search each term of a list as a phrase in that very form, and decide on each hit.

    Example: wordspot detect names.txt --output found.kwslist.xml
    """
    if output is None and not save:
        raise typer.BadParameter("Give --output, --save or both.")
    with progress_bars() as progress, Archive(index, progress=progress) as archive:
        hits = (archive.for_visitors() if public else archive).detect(
            terms,
            output=output,
            save=terms.name if save else None,
            method=method,
            exact=exact,
            phonetic=phonetic,
            deep=deep,
        )
    n_likely = sum(not hit.weak for found in hits.values() for hit in found)
    warn(f"Searched for {counted(len(hits), 'term')}, and found {counted(n_likely, 'likely hit')}.")


def _columns(conditions: Iterable[str]) -> dict[str, str]:
    columns = {}
    for condition in conditions:
        column, equals, value = condition.partition("=")
        if not equals:
            raise typer.BadParameter(f'Write "{condition}" as COLUMN=VALUE.', param_hint="--where")
        columns[column.strip()] = value.strip()
    return columns
