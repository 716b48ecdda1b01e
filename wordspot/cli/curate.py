"""Commands by which staff decide what is shown. Each lists its decisions if given nothing to decide."""

import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

import typer

from wordspot.archive import DEFAULT_LOCATION, Archive
from wordspot.cli.options import Index, Json, Method, Phonetic
from wordspot.cli.output import counted, print_json, progress_bars, safe, table, warn
from wordspot.cli.warnings import warn_of_media, warn_of_orphans
from wordspot.curation import exchange
from wordspot.curation.times import span_text
from wordspot.query.methods import DEFAULT_METHOD
from wordspot.speech.decisions import Correction, Decision, Restriction
from wordspot.speech.hit import clock

Span = Annotated[str | None, typer.Option(metavar="START-END", help="As 59-62 or 0:59-1:02.")]
Channel = Annotated[str | None, typer.Option(metavar="C", help="Where several speak at once.")]


def restrict(
    recording: Annotated[str | None, typer.Argument(metavar="[ID]", help="Leave it out to list.")] = None,
    index: Index = DEFAULT_LOCATION,
    span: Span = None,
    column: Annotated[str | None, typer.Option(metavar="NAME", help="A column of the catalogue.")] = None,
    until: Annotated[
        str | None, typer.Option(metavar="DATE", help="The day it opens, as 2040-01-31.")
    ] = None,
    lift: Annotated[bool, typer.Option("--lift", help="Undo the restriction.")] = False,
    as_json: Json = False,
) -> None:
    """Hide a recording, a span of one, or a column from visitors. Staff still see it.

    Example: wordspot restrict codebreakers --span 0:20-0:31 --until 2040-01-01
    """
    named = recording is not None or column is not None
    if not named and (span is not None or until is not None or lift):
        raise typer.BadParameter("Name a recording or a --column; or give nothing, to list.")
    with progress_bars() as progress, Archive(index, progress=progress) as archive:
        if not named:
            _show(archive.restrictions(), as_json, if_none="Nothing is restricted.")
        elif lift:
            lifted = archive.lift(recording, span=span, column=column)
            _show(lifted, as_json, "Lifted")
            if left := [it for it in archive.restrictions() if recording and it.recording == recording]:
                warn(f"It still has {counted(len(left), 'restriction')}. `wordspot restrict` lists them.")
        else:
            _show([archive.restrict(recording, span=span, column=column, until=until)], as_json, "Restricted")
            if recording and (held := archive.recording(recording)) and "://" in (held.media or ""):
                warn("Its media is on another server. Visitors get no link to it, but it is still there.")


def review(
    query: Annotated[list[str] | None, typer.Argument(metavar="[QUERY]", help="As it was searched.")] = None,
    index: Index = DEFAULT_LOCATION,
    recording: Annotated[str | None, typer.Option(metavar="ID", help="The hit's recording.")] = None,
    at: Annotated[str | None, typer.Option(metavar="SECONDS", help="Its time, as 71.2 or 0:01:11.")] = None,
    right: Annotated[bool, typer.Option("--right", help="It gets probability 1.")] = False,
    wrong: Annotated[bool, typer.Option("--wrong", help="It is no longer shown for this query.")] = False,
    undo: Annotated[bool, typer.Option("--undo", help="Take the verdict back.")] = False,
    channel: Channel = None,
    method: Method = DEFAULT_METHOD,
    phonetic: Phonetic = False,
    as_json: Json = False,
) -> None:
    """Say whether a hit is right or wrong. Without a time, list the verdicts.

    Example: wordspot review Shackleton --recording archive-meeting --at 0:19 --right
    """
    text, n_choices = " ".join(query or ()), right + wrong + undo
    if (at is not None or n_choices) and not (text and recording and at is not None and n_choices == 1):
        raise typer.BadParameter("Give a query, --recording, --at, and one of --right, --wrong and --undo.")
    with progress_bars() as progress, Archive(index, progress=progress) as archive:
        if recording is None or at is None:
            listed = [it for it in archive.verdicts(text or None) if recording in (None, it.recording)]
            _show(listed, as_json, if_none="There are no verdicts.")
        else:
            verdict = archive.review(
                text,
                recording,
                at,
                None if undo else right,
                channel=channel,
                method=method,
                phonetic=phonetic,
            )
            _show([verdict], as_json, "Undone" if undo else "Judged")


def correct(
    recording: Annotated[str | None, typer.Argument(metavar="[ID]", help="The recording.")] = None,
    text: Annotated[
        list[str] | None, typer.Argument(metavar="[TEXT]", help='What was said. "" deletes the words.')
    ] = None,
    index: Index = DEFAULT_LOCATION,
    span: Span = None,
    undo: Annotated[bool, typer.Option("--undo", help="Take back the latest correction there.")] = False,
    channel: Channel = None,
    as_json: Json = False,
) -> None:
    """Replace the words in a span of a transcript. No file is changed. Without a span, list the corrections.

    Example: wordspot correct archive-meeting --span 19.1-19.8 Shackleton
    """
    if (span is not None or text or undo) and not (recording and span is not None and bool(text) != undo):
        raise typer.BadParameter("Give a recording, --span, and either the words or --undo.")
    with progress_bars() as progress, Archive(index, progress=progress) as archive:
        if recording is None or span is None:
            _show(archive.corrections(recording), as_json, if_none="There are no corrections.")
        elif text:
            _show([archive.correct(recording, span, " ".join(text), channel=channel)], as_json, "Corrected")
        else:
            _show(archive.uncorrect(recording, span, channel=channel), as_json, "Undone")


def decisions(
    index: Index = DEFAULT_LOCATION,
    export: Annotated[Path | None, typer.Option(metavar="FILE", help="Default: standard output.")] = None,
    source: Annotated[
        Path | None, typer.Option("--import", metavar="FILE", help="Add those of a file.")
    ] = None,
) -> None:
    """Export or import all restrictions, corrections and verdicts, as a plain file.

    Example: wordspot decisions --export decisions.jsonl
    """
    if export and source:
        raise typer.BadParameter("--export and --import exclude each other.")
    with progress_bars() as progress, Archive(index, progress=progress) as archive:
        if source:
            print(f"Imported {counted(archive.import_decisions(source), 'decision')}.")
            warn_of_orphans(archive)
        elif export:
            print(f"Exported {counted(archive.export_decisions(export), 'decision')}.")
        else:
            made: list[Decision] = [*archive.restrictions(), *archive.corrections(), *archive.verdicts()]
            sys.stdout.writelines(exchange.lines(made))


def relocate(
    old: Annotated[str, typer.Argument(help="The folder or web address that the files were under.")],
    new: Annotated[str, typer.Argument(help="Where they are now.")],
    index: Index = DEFAULT_LOCATION,
) -> None:
    """Follow files that moved from one folder to another. It moves nothing itself.

    Example: wordspot relocate wordspot-demo https://media.example.org/tapes
    """
    with progress_bars() as progress, Archive(index, progress=progress) as archive:
        moved = archive.relocate(old, new)
        print(f"Relocated {counted(len(moved), 'recording')}.")
        warn_of_media(archive, moved)


def _show(made: Sequence[Decision], as_json: bool, done: str = "", if_none: str = "") -> None:
    if as_json:
        print_json([it.as_json() for it in made])
    elif not made:
        warn(if_none)
    else:
        for line in table([list(map(safe, _cells(it))) for it in made]):
            print(f"{done}: {line}" if done else line)


def _cells(it: Decision) -> tuple[str, ...]:
    if isinstance(it, Restriction):
        part = span_text(it.span) if it.span else "whole" if it.recording else "column"
        term = f"until {it.until}" + ("" if it.in_force else ", so open now") if it.until else "for good"
        return it.recording or it.column or "", part, term
    if isinstance(it, Correction):
        return it.recording, span_text(it.span), f"[{it.was}] to [{it.text}]"
    return it.query, it.recording, clock(it.span[0]), "right" if it.right else "wrong", f"[{it.heard}]"
