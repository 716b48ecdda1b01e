"""Where an export's files go."""

import sys
from collections.abc import Iterable, Iterator
from itertools import takewhile
from pathlib import Path

from wordspot.archive import Archive
from wordspot.cli.output import counted, safe, warn
from wordspot.cli.streams import reader_left
from wordspot.exports.clips import LEAD_S, require_decoder
from wordspot.exports.files import ExportFile, only_file
from wordspot.speech.errors import WordspotError
from wordspot.speech.hit import Hit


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


def write_clips(archive: Archive, hits: Iterable[Hit], folder: Path) -> None:
    """A file a hit, numbered in their order. One that cannot be cut stops no other."""
    require_decoder()
    folder.mkdir(parents=True, exist_ok=True)
    n_files, failures = 0, list[str]()
    for number, hit in enumerate(hits, 1):
        try:
            clip = archive.clip(hit.recording, hit.start_s - LEAD_S, hit.end_s + LEAD_S)
        except WordspotError as error:
            failures.append(safe(str(error)))
        else:
            clip.save(folder / f"{number:03}_{clip.name}")
            n_files += 1
    warn(f"Wrote {counted(n_files, 'clip')} in {folder}.")
    if failures:
        raise WordspotError(
            "\n".join([f"{counted(len(failures), 'hit')} gave none.", *dict.fromkeys(failures)])
        )
