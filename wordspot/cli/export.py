"""Where `search --format` puts its files."""

import sys
from collections.abc import Iterator
from itertools import takewhile
from pathlib import Path

from wordspot.cli.output import counted, warn
from wordspot.cli.streams import reader_left
from wordspot.exports.files import ExportFile, only_file
from wordspot.speech.errors import WordspotError


def write_export(files: Iterator[ExportFile], output: Path | None) -> None:
    """One file goes to standard output or to a file. Any number go in a folder: a path with no suffix."""
    only, files = only_file(files)
    if output and (output.is_dir() or not output.suffix):
        output.mkdir(parents=True, exist_ok=True)
        n_files = 0
        for file in files:
            file.save(output / file.name)
            n_files += 1
        warn(f"Wrote {counted(n_files, 'file')} in {output}.")
    elif only is None:
        raise WordspotError(
            "These hits need several files: Audacity takes one for each recording, and an EDL holds 999 cuts. "
            "Name a folder with --output, or narrow the search with --recording or --limit."
        )
    elif output:
        only.save(output)
    else:
        sys.stdout.buffer.writelines(takewhile(lambda _: not reader_left(), only.pieces()))
