"""An export as one download: its only file, or else a zip of its files."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, islice
from pathlib import PurePosixPath
from urllib.parse import quote

from anyascii import anyascii
from starlette.responses import Response

from wordspot.archive import Archive
from wordspot.exports import export, why_empty
from wordspot.exports.files import ExportFile, ExportOptions, file_stem, one_line, only_file, zipped
from wordspot.web.links import Links
from wordspot.web.parameters import Export
from wordspot.web.policy import NOTE_HEADER

_TYPES = {
    ".csv": "text/csv; charset=utf-8",
    ".zip": "application/zip",
    ".vtt": "text/vtt; charset=utf-8",
    ".json": "application/json",
    ".wav": "audio/wav",
    ".mp3": "audio/mpeg",
    ".mp4": "video/mp4",
}


@dataclass(frozen=True, slots=True)
class Download:
    """A file that is made while it is sent."""

    name: str
    pieces: Iterator[bytes]
    note: str | None = None  # why it is empty

    @property
    def headers(self) -> dict[str, str]:
        """Those that make a browser save it."""
        suffix = PurePosixPath(self.name).suffix
        plain = file_stem(anyascii(self.name.removesuffix(suffix))) + suffix
        return ({NOTE_HEADER: one_line(anyascii(self.note))} if self.note else {}) | {
            "Content-Type": _TYPES.get(suffix, "text/plain; charset=utf-8"),
            "Content-Disposition": f"attachment; filename=\"{plain}\"; filename*=UTF-8''{quote(self.name)}",
        }


def start_download(archive: Archive, asked: Export, links: Links) -> Download:
    """Begin an export. Its first piece is made here, while a failure can still get its own status."""
    hits = archive.search_all(asked.q, **asked.arguments())
    first = list(islice(hits, 1))
    with_weak = asked.model_copy(update={"weak": True}).arguments()
    note = None if first else why_empty(archive.search(asked.q, limit=1, **with_weak))
    options = ExportOptions(asked.q, asked.frame_rate, asked.semicolons, links.moment)
    only, files = only_file(export(chain(first, hits), asked.format, options))
    name, pieces = (only.name, only.pieces()) if only else (f"{file_stem(asked.q)}.zip", zipped(files))
    return Download(name, chain([next(pieces)], pieces), note)


def whole(file: ExportFile) -> Response:
    """A file that is small enough to be made before it is sent."""
    download = Download(file.name, file.pieces())
    return Response(b"".join(download.pieces), headers=download.headers)
