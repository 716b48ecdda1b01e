"""Remembering which media file a folder of transcripts was made from."""

import os
from dataclasses import dataclass
from hashlib import sha256
from pathlib import Path
from urllib.parse import quote, unquote_to_bytes

from wordspot.speech.opening import open_bytes


@dataclass(frozen=True, slots=True)
class MediaFingerprint:
    """A media file as it was when it was recognised."""

    places: list[str]  # its path from the folder, then in full; percent-encoded, as a name need not be text
    size: int
    modified_ns: int
    sha256: str

    @classmethod
    def of(cls, media: Path, folder: Path) -> "MediaFingerprint":
        status, media, folder = media.stat(), Path(os.path.abspath(media)), Path(os.path.abspath(folder))
        relative = os.path.relpath(media, folder) if media.anchor == folder.anchor else media
        places = [quote(os.fsencode(place)) for place in (relative, media)]
        return cls(places, status.st_size, status.st_mtime_ns, file_hash(media))

    def matches(self, media: Path) -> bool:
        """A copy has a new date, so then the content decides."""
        status = media.stat()
        if status.st_size != self.size:
            return False
        return status.st_mtime_ns == self.modified_ns or file_hash(media) == self.sha256

    def find(self, folder: Path) -> Path:
        """Where the file is now, if it was moved along with the folder; or else where it was."""
        near, far = (Path(os.path.abspath(folder / os.fsdecode(unquote_to_bytes(p)))) for p in self.places)
        return near if os.path.isfile(near) else far


def file_hash(path: Path) -> str:
    digest = sha256()
    with open_bytes(path) as file:
        while chunk := file.read(1 << 20):
            digest.update(chunk)
    return digest.hexdigest()
