"""`wordspot ingest`."""

import math
import os
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal, cast

import typer

from wordspot.archive import DEFAULT_LOCATION, Archive
from wordspot.cli.options import Index, Replicas, Shards, one_of
from wordspot.cli.output import BOLD, counted, progress_bars, safe, styled, warn
from wordspot.cli.warnings import warn_of_media, warn_of_orphans
from wordspot.speech.recording import DEFAULT_MERGE

if TYPE_CHECKING:
    from wordspot.ingest.options import IngestReport, Planned

MOST_FILES_SHOWN = 20  # of one recording, which may have a lattice for each utterance
MOST_WORKERS = 8  # unless asked for: one process writes, and more would only wait for it


def _a_number(value: float | None) -> float | None:
    """A range lets "nan" through."""
    if value is not None and math.isnan(value):
        raise typer.BadParameter("It must be a number.")
    return value


def _an_encoding(name: str | None) -> str | None:
    try:
        "a".encode(name or "utf-8")
    except (LookupError, ValueError) as error:
        raise typer.BadParameter(f'"{name}" is unknown. Name one such as windows-1250.') from error
    return name


def ingest(
    paths: Annotated[
        list[Path] | None, typer.Argument(metavar="PATH...", help="Transcripts, recordings, folders.")
    ] = None,
    index: Index = DEFAULT_LOCATION,
    language: Annotated[
        str | None, typer.Option(metavar="CODE", help="The language of files that name none.")
    ] = None,
    metadata: Annotated[
        Path | None, typer.Option(metavar="CSV", help="Titles, dates, speakers, media: CSV or xlsx.")
    ] = None,
    phones: Annotated[Path | None, typer.Option(metavar="PATH", help="Phone lattices.")] = None,
    segments: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Kaldi's file of utterance times.")
    ] = None,
    lexicon: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Your pronunciations: CMUdict, Kaldi, HTK.")
    ] = None,
    merge: Annotated[
        str, typer.Option(metavar="NAME", help="How lattices are stored for the other methods.")
    ] = DEFAULT_MERGE,
    items_per_word: Annotated[
        float | None,
        typer.Option(min=1, callback=_a_number, help="The budget of the 2006 mergings. Default: 5."),
    ] = None,
    replace: Annotated[bool, typer.Option("--replace", help="Let a different file take over an id.")] = False,
    encoding: Annotated[
        str | None, typer.Option(metavar="NAME", callback=_an_encoding, help="Of files that are not Unicode.")
    ] = None,
    symbols: Annotated[Path | None, typer.Option(metavar="FILE", help="Kaldi's words.txt.")] = None,
    frame_shift: Annotated[
        float | None, typer.Option(min=1e-4, max=1, callback=_a_number, help="Of Kaldi lattices, in seconds.")
    ] = None,
    acoustic_scale: Annotated[
        float | None,
        typer.Option(min=0, max=1000, callback=_a_number, help="Of a lattice's acoustic scores."),
    ] = None,
    lm_scale: Annotated[
        float | None,
        typer.Option(min=1e-3, max=1000, callback=_a_number, help="Of its language model's scores."),
    ] = None,
    node_times: Annotated[
        str | None,
        typer.Option(
            callback=lambda value: one_of(value, ("start", "end")), help="An SLF node's time: start or end."
        ),
    ] = None,
    recogniser: Annotated[str | None, typer.Option(metavar="NAME", help="whisper or pocketsphinx.")] = None,
    model: Annotated[
        str | None, typer.Option(metavar="NAME", help="A Whisper model's name or folder.")
    ] = None,
    listen: Annotated[
        bool,
        typer.Option("--listen", help="Also hear the media, to find names that no transcript has."),
    ] = False,
    acoustic_model: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="The CTC model that listens: a Hugging Face name or a folder."),
    ] = None,
    transcripts: Annotated[
        Path | None,
        typer.Option(metavar="FOLDER", help="Where to keep what is recognised. Default: beside the index."),
    ] = None,
    workers: Annotated[
        int | None, typer.Option(min=1, help="Processes that read files. Default: one a core.")
    ] = None,
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Show which files make which recording, and change nothing.")
    ] = False,
    regroup: Annotated[
        bool,
        typer.Option("--regroup", help="Merge indexed recordings whose files are one, and reread old ones."),
    ] = False,
    align: Annotated[
        bool,
        typer.Option("--align", help="Time each word of typed transcripts with stamps, by recognising."),
    ] = False,
    shards: Shards = None,
    replicas: Replicas = None,
) -> None:
    """Add transcripts, lattices and recordings. What is unchanged is skipped, and what has changed is replaced.

    Example: wordspot ingest tapes --language en --metadata tapes/metadata.csv
    """
    from wordspot.ingest.audio import RECOGNISERS
    from wordspot.ingest.merging.postings import MERGES

    if not paths and not (metadata or lexicon or listen or acoustic_model):
        raise typer.BadParameter("Name a file or a folder.", param_hint="PATH")
    one_of(merge, MERGES, "--merge")
    one_of(recogniser, RECOGNISERS, "--recogniser")
    with Archive(index, shards=shards, replicas=replicas) as archive, progress_bars() as progress:
        report = archive.ingest(
            *paths or (),
            language=language,
            metadata=metadata,
            phones=phones,
            segments=segments,
            lexicon=lexicon,
            merge=merge,
            items_per_word=items_per_word,
            replace=replace,
            encoding=encoding,
            symbols=symbols,
            frame_shift_s=frame_shift,
            acoustic_scale=acoustic_scale,
            lm_scale=lm_scale,
            node_times=cast(Literal["start", "end"] | None, node_times),
            recogniser=recogniser,
            model=model,
            transcripts=transcripts,
            workers=workers or min(os.cpu_count() or 1, MOST_WORKERS),
            progress=progress,
            dry_run=dry_run,
            regroup=regroup,
            align=align,
            listen=listen,
            acoustic_model=acoustic_model,
        )
        if not dry_run and (report.added or report.replaced or report.removed or not report.errors):
            warn_of_media(archive, None if metadata else [*report.added, *report.replaced])
            warn_of_orphans(archive)
    if dry_run:
        _show_plan(report)
    _summarise(report, bool(paths), dry_run, language or "en")
    if report.errors:
        raise typer.Exit(1)


def _show_plan(report: "IngestReport") -> None:
    for planned in report.planned:
        print(f"{styled(planned.id, BOLD)}: {planned.action}")
        for what, value in _facts(planned):
            print(f"  {what:<11} {safe(_short(value))}")
    if report.left_out:
        print("Left out:")
    for path, reason in sorted(report.left_out.items()):
        print(f"  {safe(_short(str(path)))}: {safe(reason)}")


def _facts(planned: "Planned") -> list[tuple[str, str]]:
    files = [f"{file} ({use})" for file, use in planned.transcripts.items()]
    if len(files) > MOST_FILES_SHOWN:
        files[MOST_FILES_SHOWN:] = [f"and {len(files) - MOST_FILES_SHOWN:,} more"]
    return [
        *(("transcript", file) for file in files),
        ("language", planned.language or "as the recogniser finds"),
        ("media", planned.media or "none"),
        ("catalogue", planned.row or "no row"),
    ]


def _short(path: str) -> str:
    return path.removeprefix(os.path.join(os.getcwd(), ""))


def _summarise(report: "IngestReport", had_paths: bool, dry_run: bool, language: str) -> None:
    """The languages are counted unless all are the `language` that was to be expected."""
    for error in report.errors:
        warn(str(error))
    for note in report.notes:
        warn(note)
    n_added, n_replaced, n_unchanged = map(len, (report.added, report.replaced, report.unchanged))
    if dry_run:
        n_unheard = sum(it.action == "recognise" for it in report.planned)
        print(
            f"Nothing was changed. An ingest would add {counted(n_added, 'recording')}, replace {n_replaced:,}, "
            f"recognise {n_unheard:,} and skip {n_unchanged:,}."
        )
    elif had_paths:
        print(
            f"Indexed {counted(n_added + n_replaced, 'recording')}, {report.duration_s / 3600:.2f} hours: "
            f"{n_added:,} added, {n_replaced:,} replaced. {n_unchanged:,} unchanged and skipped."
        )
    else:
        print("Updated the index.")
    if report.languages.keys() - {language}:
        print(f"  languages: {', '.join(f'{code} {n:,}' for code, n in report.languages.most_common())}")
    if report.removed:
        print(f"  removed by --regroup: {safe(', '.join(report.removed))}")
    for what, count in report.repairs.most_common():
        print(f"  {safe(what)}: {count:,}")
    if report.errors:
        print(f"  errors: {len(report.errors):,}")
