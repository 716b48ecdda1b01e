"""Files that lie beside a recording and are not its speech."""

import os
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from wordspot.ingest import formats
from wordspot.ingest.formats.json_values import parse_json
from wordspot.ingest.sources.names import base_of, stem_of
from wordspot.speech.errors import InputError
from wordspot.speech.files import read_head, read_text

INFO_SUFFIX = ".info.json"  # what yt-dlp and youtube-dl know of a download

# A title may end in such a word too, so it counts only as the whole name or as a label.
_TRACK_NAME = re.compile(
    r"(^|[._-])(?P<kind>chapters|thumb(nail)?s|storyboard|sprites?)([._-][a-z]{2,3})?\.(vtt|srt|txt|json|xml)$"
    r"|(^|\.)(?P<one>chapter|descriptions?)(\.[a-z]{2,3})?\.(vtt|srt)$",
    re.IGNORECASE,
)
_TRACK_KIND = re.compile(r"WEBVTT.*\n(?:.+\n){0,9}?Kind: *(chapters|descriptions|metadata)\b", re.IGNORECASE)
_CHAT_NAME = re.compile(r"(^|saved_|recording_?(new)?)chat\.txt$|[._](live_|re)chat\.json$", re.IGNORECASE)
_CHAPTER_CUE = re.compile(r"^chapter[ _-]?\d+.*\n.*-->", re.IGNORECASE | re.MULTILINE)
_CHAT_LINE = re.compile(r"([\d-]{10} )?\d\d:\d\d:\d\d\s+From\s.{1,120}\sto\s.{1,120}:", re.IGNORECASE)
# Zoom's other layout could be a transcript's, so it counts only under a name that Zoom gives.
_TABBED_CHAT = re.compile(r"(GMT\d{8}-|.*[Cc]hat).*\n\d\d:\d\d:\d\d\t[^\t\n]{1,80}:\t")


def not_speech(path: Path) -> str | None:
    """Why a file that may well have times and words is no transcript; None for any other."""
    head = (read_head(path) or "").lstrip() if path.suffix.lower() in (".vtt", ".txt") else ""
    if _CHAT_NAME.search(path.name) or _CHAT_LINE.match(head) or _TABBED_CHAT.match(f"{path.name}\n{head}"):
        return "a typed chat, not speech"
    named, stated = _TRACK_NAME.search(path.name), _TRACK_KIND.match(head)
    kind = (named and (named["kind"] or named["one"])) or (stated and stated[1])
    if not kind and 1 < len(_CHAPTER_CUE.findall(head)) >= head.count("-->"):
        kind = "chapters"
    return f"a player's {kind.lower()} track, not speech" if kind else None


def info_beside(files: Iterable[Path]) -> Path | None:
    """The info.json of the download that these files are."""
    places = (it.parent / (name(it.name) + INFO_SUFFIX) for it in files for name in (stem_of, base_of))
    return next(filter(os.path.isfile, places), None)


def describing(source: Path) -> Path | None:
    """The file that may describe a recording of which only the source is known."""
    return source if source.suffix.lower() == ".xml" and os.path.isfile(source) else info_beside([source])


def describe(path: Path, options: formats.ReadOptions) -> dict[str, str]:
    """What an info.json or a transcript says of its recording, as a row of a catalogue."""
    if not path.name.endswith(INFO_SUFFIX):
        return formats.describe(path, options)
    info = parse_json(path, read_text(path))
    if not isinstance(info, dict):
        raise InputError(path, None, "it does not describe a download", "Download it again.")
    day = _first(info, "release_date", "upload_date")
    cells = {
        "title": _first(info, "title", "fulltitle"),
        "date": f"{day[:4]}-{day[4:6]}-{day[6:]}" if re.fullmatch(r"\d{8}", day) else day,
        "language": _first(info, "language"),
        "uploader": _first(info, "channel", "uploader"),
        "series": _first(info, "series", "playlist_title"),
        "web page": _first(info, "webpage_url"),
    }
    return {heading: cell for heading, cell in cells.items() if cell}


def _first(info: dict[str, Any], *keys: str) -> str:
    return next((str(info[key]) for key in keys if info.get(key) and isinstance(info[key], str | int)), "")
