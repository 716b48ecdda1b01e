"""Which of a recording's copies is played."""

from collections.abc import Sequence
from pathlib import Path

from wordspot.ingest import audio
from wordspot.ingest.sources.names import is_master

# What every current browser plays, the most compact first; then what only some do.
_EVERYWHERE = (".mp4", ".m4v", ".webm", ".mp3", ".m4a", ".m4b", ".aac", ".opus", ".ogg", ".oga", ".weba")
_LOSSLESS = (".flac", ".wav", ".wave", ".bwf")
_SOMEWHERE = (".mov", ".mkv", ".mka")
_SOUNDS = ("aac", "mp3", "opus", "vorbis", "flac", "pcm_u8", "pcm_s16le", "pcm_s24le", "pcm_f32le")
_PICTURES = (None, "h264", "vp8", "vp9", "av1")


def best_copy(paths: Sequence[Path]) -> Path:
    """One that a browser plays; then an access copy before a master, and video before sound alone."""
    if len(paths) == 1:
        return paths[0]
    shared = set(paths[0].parts).intersection(*(path.parts for path in paths))
    return min(paths, key=lambda path: _rank(path, "/".join(it for it in path.parts if it not in shared)))


def _rank(path: Path, name: str) -> tuple[int, ...]:
    suffixes, suffix = (*_EVERYWHERE, *_LOSSLESS, *_SOMEWHERE), path.suffix.lower()
    header = audio.header(path)
    opened = header != audio.Header()
    return (
        suffix not in suffixes or (opened and header.sound not in _SOUNDS),
        header.picture not in _PICTURES,
        not opened,
        suffix in _SOMEWHERE,
        is_master(name) or path.stem.lower().endswith("_pm"),  # a preservation master
        not header.picture,
        suffixes.index(suffix) if suffix in suffixes else 0,
    )
