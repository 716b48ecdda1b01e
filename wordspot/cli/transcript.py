"""`wordspot transcript` and `wordspot cite`."""

from pathlib import Path
from typing import Annotated

import typer

from wordspot.archive import DEFAULT_LOCATION
from wordspot.cli.export import write_export
from wordspot.cli.options import Index, Public, one_of, opened
from wordspot.cli.output import safe
from wordspot.exports.transcripts import TRANSCRIPT_FORMATS

Id = Annotated[str, typer.Argument(metavar="ID", help="As `wordspot recordings` lists it.")]


def transcript(
    recording: Id,
    index: Index = DEFAULT_LOCATION,
    format_name: Annotated[
        str,
        typer.Option(
            "--format",
            metavar="NAME",
            callback=lambda value: one_of(value, tuple(TRANSCRIPT_FORMATS)),
            autocompletion=lambda: tuple(TRANSCRIPT_FORMATS),
            help=", ".join(TRANSCRIPT_FORMATS) + ".",
        ),
    ] = "text",
    output: Annotated[Path | None, typer.Option(metavar="PATH", help="Write to this file or folder.")] = None,
    public: Public = False,
) -> None:
    """Print a recording's transcript, with its corrections.

    Example: wordspot transcript codebreakers --format vtt --output codebreakers.vtt
    """
    with opened(index, public) as archive:
        write_export(iter([archive.transcript_file(recording, format_name)]), output)


def cite(
    recording: Id,
    at: Annotated[str, typer.Option(metavar="SECONDS", help="The moment, as 71.2 or 0:01:11.")] = "0",
    index: Index = DEFAULT_LOCATION,
    public: Public = False,
) -> None:
    """Print a citation of a moment in a recording.

    Example: wordspot cite polar-voyages --at 0:19
    """
    with opened(index, public) as archive:
        print(safe(archive.cite(recording, at)))
