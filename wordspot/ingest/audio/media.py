"""Telling audio and video from other files, without a decoder."""

import re
from pathlib import Path

from wordspot.speech.opening import is_database, open_bytes

_AUDIO = "aac ac3 aif aifc aiff amr ape au bwf caf dss flac m4a m4b mka mp2 mp3 oga ogg opus ra sph spx w64"
_VIDEO = "3gp asf avi dv flv m2ts m4v mkv mov mp4 mpeg mpg mts mxf ogv rm vob webm wmv"
SUFFIXES = frozenset(f".{suffix}" for suffix in f"{_AUDIO} wav wave weba wma wv {_VIDEO}".split())

_MAGIC = re.compile(
    rb"(RIFF|RIFX|RF64|BW64)....(WAVE|AVI\x20) | FORM....AIF[FC] | OggS\x00 | fLaC[\x00\x80] | caff\x00"
    rb"| \.snd\x00 | NIST_1A\n | \#!AMR | FLV\x01 | ID3[\x02-\x04]\x00"
    rb"| \xff[\xe2\xe3\xf0-\xfd]"  # an MP3 or AAC frame; \xff\xfe would be UTF-16 text
    rb"| \x00...ftyp(?!hei|hev|mif1|msf1|avi[fs]|crx)"  # MP4 and QuickTime, but not their still pictures
    rb"| \x1a\x45\xdf\xa3 | \x30\x26\xb2\x75 | \x06\x0e\x2b\x34"  # Matroska, Windows Media, MXF
    rb"| \x00\x00\x01\xba | (?=.*\x00)(G.{187}){5}",  # MPEG program and transport streams
    re.DOTALL | re.VERBOSE,
)
_HEAD_BYTES = 1024


def is_media(path: Path) -> bool:
    """Whether a file is audio or video, by its suffix or else by its first bytes."""
    if path.name.startswith("._") or not path.is_file():  # macOS keeps a file's attributes in ._NAME
        return False
    if path.suffix.lower() in SUFFIXES:
        return not is_database(path)
    try:
        with open_bytes(path) as file:
            return _MAGIC.match(file.read(_HEAD_BYTES)) is not None
    except OSError:
        return False
