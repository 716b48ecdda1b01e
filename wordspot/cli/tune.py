"""Commands that teach an index about its own speech."""

from pathlib import Path
from typing import Annotated

import typer

from wordspot.archive import DEFAULT_LOCATION, Archive
from wordspot.cli.options import Index
from wordspot.cli.output import counted, progress_bars, safe, table


def tune(
    reference: Annotated[
        Path | None,
        typer.Argument(
            help="True transcripts of indexed recordings: RTTM, or a file or folder that ingest reads. "
            "Leave it out to learn from the verdicts of `wordspot review`."
        ),
    ] = None,
    index: Index = DEFAULT_LOCATION,
    terms: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Terms to fit on. Default: rare words.")
    ] = None,
    reset: Annotated[
        bool, typer.Option("--reset", help="Go back to the numbers that wordspot ships with.")
    ] = False,
) -> None:
    """Fit phone confusions and probabilities to your recogniser, and keep them with the index.

    Example: wordspot tune corrected-transcripts
    """
    if (reset and reference) or (terms and not reference):
        raise typer.BadParameter("Give true transcripts, with or without --terms; or --reset; or nothing.")
    with progress_bars() as progress, Archive(index, progress=progress) as archive:
        if reset:
            archive.untune()
            print("The index uses the numbers that wordspot ships with.")
            return
        kept = _on_transcripts(archive, reference, terms) if reference else _on_verdicts(archive)
    print("The result is kept with the index." if kept else "That is no better, so the index is unchanged.")


def _on_transcripts(archive: Archive, reference: Path, terms: Path | None) -> bool:
    report = archive.tune(reference, terms=terms)
    print(
        f"Fitted on {counted(report.n_recordings, 'recording')}, {counted(report.n_terms, 'term')} and "
        f"{counted(report.n_occurrences, 'occurrence')}.\n"
        f"MTWV on recordings left out of the fit: {report.mtwv_before:.3f} before, {report.mtwv_after:.3f} after."
    )
    return report.kept


def _on_verdicts(archive: Archive) -> bool:
    report = archive.tune_on_verdicts()
    print(
        f"Fitted on {counted(report.n_verdicts, 'verdict')} for {counted(report.n_queries, 'term')}.\n"
        f"On verdicts left out of the fit, it agreed with {report.n_agreed_before:,} before, and "
        f"{report.n_agreed_after:,} after.\n"
        f"Their log loss: {report.loss_before:.3f} before, {report.loss_after:.3f} after."
    )
    return report.kept


def names(
    name: Annotated[str | None, typer.Argument(help="Leave it out to list what was added.")] = None,
    index: Index = DEFAULT_LOCATION,
    spelling: Annotated[
        list[str] | None, typer.Option(metavar="TEXT", help="Another spelling. May be repeated.")
    ] = None,
    pronunciation: Annotated[
        list[str] | None, typer.Option(metavar="PHONES", help="ARPAbet or IPA. May be repeated.")
    ] = None,
    forget: Annotated[bool, typer.Option("--forget", help="Drop what was added for the name.")] = False,
) -> None:
    """Add other spellings or a pronunciation for a name. They apply at once.

    Example: wordspot names Terezín --spelling Theresienstadt --pronunciation "T EH R EH Z IY N"
    """
    if bool(name) != bool(spelling or pronunciation or forget):
        raise typer.BadParameter(
            "Give a name with --spelling, --pronunciation or --forget; or nothing, to list."
        )
    with progress_bars() as progress, Archive(index, progress=progress) as archive:
        if name and forget:
            archive.forget_name(name)
        elif name:
            archive.add_name(name, spellings=spelling or (), pronunciations=pronunciation or ())
        listed = archive.names()
    rows = [
        (it.name, "; ".join(it.spellings), "; ".join(f"/{said}/" for said in it.pronunciations))
        for it in listed
    ]
    for line in table([[safe(cell) for cell in row] for row in rows]):
        print(line)
