"""An export as one download: its only file, or else a zip of its files."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain
from pathlib import PurePosixPath
from urllib.parse import quote

from anyascii import anyascii

from wordspot.archive import Archive
from wordspot.exports import export
from wordspot.exports.files import ExportOptions, file_stem, only_file, zipped
from wordspot.web.links import Links
from wordspot.web.parameters import Export

_TYPES = {".csv": "text/csv; charset=utf-8", ".zip": "application/zip"}


@dataclass(frozen=True, slots=True)
class Download:
    """A file that is made while it is sent."""

    name: str
    pieces: Iterator[bytes]

    @property
    def headers(self) -> dict[str, str]:
        """Those that make a browser save it."""
        suffix = PurePosixPath(self.name).suffix
        plain = file_stem(anyascii(self.name.removesuffix(suffix))) + suffix
        return {
            "Content-Type": _TYPES.get(suffix, "text/plain; charset=utf-8"),
            "Content-Disposition": f"attachment; filename=\"{plain}\"; filename*=UTF-8''{quote(self.name)}",
        }


def start_download(archive: Archive, asked: Export, links: Links) -> Download:
    """Begin an export. Its first piece is made here, while a failure can still get its own status."""
    hits = archive.search_all(asked.q, **asked.arguments())
    options = ExportOptions(asked.q, asked.frame_rate, asked.semicolons, links.moment)
    only, files = only_file(export(hits, asked.format, options))
    name, pieces = (only.name, only.pieces()) if only else (f"{file_stem(asked.q)}.zip", zipped(files))
    return Download(name, chain([next(pieces)], pieces))
