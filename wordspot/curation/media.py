"""Whether a recording's media can be played, and following files that moved."""

import os
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, replace
from importlib.util import find_spec
from pathlib import Path
from typing import Any, Literal

from wordspot.speech.decisions import Span
from wordspot.speech.errors import InputError
from wordspot.speech.recording import Recording

# By FFmpeg's names, what Chrome, Firefox and Safari between them play.
CONTAINERS = {"wav", "flac", "mp3", "aac", "ogg", "mov", "matroska"}
SOUNDS = {
    "aac",
    "mp3",
    "flac",
    "opus",
    "vorbis",
    "pcm_u8",
    "pcm_s16le",
    "pcm_s24le",
    "pcm_s32le",
    "pcm_f32le",
}
SOUNDS |= {"pcm_alaw", "pcm_mulaw"}
PICTURES = {"h264", "hevc", "vp8", "vp9", "av1"}
LATE_S = 0.25  # an encoder's own delay is shorter
WAIT_S = 10  # for a media server

Fault = Literal["none", "missing", "codec", "restricted"]


@dataclass(frozen=True, slots=True)
class Playback:
    """What stands between a browser and a recording's media."""

    fault: Fault | None = None  # None if the file can be played as it is
    reason: str = ""  # a sentence, which names no path
    can_clip: bool = False
    has_picture: bool = False
    start_s: float = 0.0  # the time stamp of the file's first frame
    silenced: tuple[Span, ...] = ()

    def as_json(self) -> dict[str, Any]:
        """Its fields."""
        return asdict(self)


def playback(media: str | None, silenced: Sequence[Span] | None) -> Playback:
    """`silenced` is None where all of the media is withheld. Nothing is asked of another server."""
    if silenced is None:
        return Playback("restricted", "Its media is restricted.")
    if not media:
        return Playback("none", "It has no audio or video.")
    found = Playback() if "://" in media else _probed(Path(media))
    if silenced:
        reason = "Part of it is restricted, so its media is withheld."
        return Playback("restricted", reason, found.can_clip, silenced=tuple(silenced))
    return found


def server_fault(url: str) -> str | None:
    """Ask a server for a file's first byte, and say why a browser could not play it from the middle."""
    from http.client import HTTPException
    from urllib.parse import quote
    from urllib.request import Request, urlopen

    try:
        request = Request(quote(url, safe="%/:=&?~#+!$,;'@()*[]"), headers={"Range": "bytes=0-0"})
        with urlopen(request, timeout=WAIT_S) as answer:
            is_page = answer.headers.get_content_type() == "text/html"  # with a player of its own
            ranges = answer.status == 206 or is_page
    except (OSError, ValueError, HTTPException) as error:
        return f"Its media cannot be fetched ({getattr(error, 'reason', error)})."
    return None if ranges else "Its media's server takes no range requests, so a browser cannot go to a hit."


def relocated(recording: Recording, old: str, new: str) -> Recording:
    """The recording with its media and its source under another folder, or its media under another address."""
    media = recording.media and _moved(recording.media, old, new)
    source = recording.source if "://" in new else _moved(recording.source, old, new)
    return replace(recording, media=media, source=source)


def spellings_of(place: str) -> Iterator[str]:
    """The ways in which an index may hold a folder or an address, with no slash at the end."""
    if "://" not in place:
        yield os.path.abspath(os.path.expanduser(place)).rstrip(os.sep)
        yield os.path.realpath(os.path.expanduser(place)).rstrip(os.sep)
    yield place.rstrip("/\\")  # it may be another system's


def _moved(path: str, old: str, new: str) -> str:
    rest = path.removeprefix(old)
    if not path.startswith(old) or rest[:1] not in ("", "/", "\\"):
        return path
    if ("://" in old) != ("://" in new):
        from urllib.parse import quote, unquote

        rest = quote(rest.replace("\\", "/")) if "://" in new else unquote(rest)
    return new + (rest.replace(rest[:1], "/" if "://" in new else os.sep) if rest else "")


def _probed(path: Path) -> Playback:
    if not os.path.isfile(path):
        return Playback("missing", "Its media is no longer where it was indexed.")
    if not find_spec("av"):
        return Playback()
    from wordspot.exports.clips import form_of

    try:
        form = form_of(path)
    except InputError:
        return Playback("codec", "Its media cannot be read as audio or video.")
    found = Playback(None, "", bool(form.sound), bool(form.picture), form.start_s * (form.start_s > LATE_S))
    parts = ((form.container, CONTAINERS), (form.sound, SOUNDS), (form.picture, PICTURES))
    if unplayed := dict.fromkeys(name for name, played in parts if name and name not in played):
        return replace(
            found, fault="codec", reason=f"Browsers cannot play its media ({', '.join(unplayed)})."
        )
    return found
