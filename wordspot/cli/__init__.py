"""The `wordspot` command. Each subcommand parses, calls `Archive` and prints."""

import atexit
import gc
import sys
from typing import Annotated

import typer

import wordspot
from wordspot.cli import curate, demo, ingest, kibana, manage, score, search, serve, transcript, tune
from wordspot.cli.output import warn
from wordspot.cli.streams import prepared, reader_left
from wordspot.speech.errors import WordspotError

app = typer.Typer(
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)

for command in (
    demo.demo,
    ingest.ingest,
    search.search,
    serve.serve,
    curate.review,
    curate.correct,
    curate.restrict,
    curate.decisions,
    transcript.transcript,
    transcript.cite,
    search.detect,
    score.score,
    tune.tune,
    tune.names,
    manage.recordings,
    manage.remove,
    manage.info,
    manage.check,
    curate.relocate,
    manage.copy,
    manage.upgrade,
    kibana.kibana,
):
    app.command(
        cls=search.SearchCommand if command is search.search else None,
        short_help=(command.__doc__ or "").partition("\n")[0],
    )(command)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"wordspot {wordspot.__version__}")
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    """Search recorded speech, even for the names that the recogniser never wrote. Try: wordspot demo"""


def _skip_the_last_collection() -> None:
    """Python would spend a tenth of a search collecting what it is about to drop."""
    if "triton" not in sys.modules:  # PyTorch brings it, and it would report leaks
        gc.freeze()


def main() -> None:
    """Run the command line. A refusal is a message and the status 1, never a traceback."""
    sys.stdout, sys.stderr = prepared(sys.stdout), prepared(sys.stderr)
    atexit.register(_skip_the_last_collection)
    try:
        try:
            app(prog_name="wordspot")
        finally:
            sys.stdout.flush()
    except (SystemExit, WordspotError) as error:
        if isinstance(error.__context__, BrokenPipeError) and reader_left():  # --output /dev/stdout
            return
        if isinstance(error, SystemExit):
            raise
        warn(str(error))
        sys.exit(1)
    except OSError as error:
        warn(f"{error.filename or 'wordspot'}: {error.strerror or error}.")
        sys.exit(1)
