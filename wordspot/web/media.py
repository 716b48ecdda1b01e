"""Serving a recording's local audio or video."""

import re
from pathlib import Path

from starlette.exceptions import HTTPException
from starlette.responses import FileResponse

from wordspot.speech.opening import open_bytes
from wordspot.speech.recording import Recording
from wordspot.web.links import is_remote

_HEAD_BYTES = 4096
# The containers that some browser plays, by their first bytes.
_TYPES = {
    rb"OggS\x00": "audio/ogg",
    rb"(RIFF|RF64|BW64)....WAVE": "audio/wav",
    rb"fLaC[\x00\x80]": "audio/flac",
    rb"ID3[\x02-\x04]\x00|\x00*\xff[\xe2\xe3\xf2-\xf5\xfa-\xfd]": "audio/mpeg",
    rb"\xff[\xf0\xf1\xf8\xf9]": "audio/aac",
    rb"FORM....AIF[FC]": "audio/aiff",
    rb"caff\x00": "audio/x-caf",
    rb"\x00...ftypM4[AB]": "audio/mp4",
    rb"\x00...ftyp(?!hei|hev|mif1|msf1|avi[fs]|crx)|\x00...(moov|mdat|wide)": "video/mp4",
    rb"\x1a\x45\xdf\xa3": "video/webm",
}


def media_response(recording: Recording) -> FileResponse:
    """The file, with range requests."""
    if recording.media is None or is_remote(recording.media):
        raise HTTPException(404, "This server holds no audio or video of this recording.")
    if found := media_type(recording.media):
        return FileResponse(recording.media, media_type=found)
    if _head(Path(recording.media)) is None:
        raise HTTPException(404, "The recording's audio or video is no longer where it was indexed.")
    raise HTTPException(415, "The recording's file is not audio or video that a browser plays.")


def media_type(path: str) -> str | None:
    """A catalogue can name any path, and a link can have any name, so the content alone says what is media."""
    head = _head(Path(path)) or b""
    return next((found for opening, found in _TYPES.items() if re.match(opening, head, re.DOTALL)), None)


def _head(path: Path) -> bytes | None:
    try:
        if not path.is_file():  # opening a pipe would wait for ever
            return None
        with open_bytes(path) as file:
            return file.read(_HEAD_BYTES)
    except OSError:
        return None
