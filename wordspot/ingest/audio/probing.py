"""What a media file's header says, and the subtitles inside it. Without PyAV nothing is known."""

import re
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from wordspot.speech.errors import InputError

_TEXT_CODECS = ("subrip", "srt", "text", "webvtt", "mov_text", "ass", "ssa")
_FORCED, _COVER_PICTURE = 0x40, 0x400  # FFmpeg's dispositions
_LAST_CAPTION_S = 3.0  # for one that gives no length


@dataclass(frozen=True, slots=True)
class Header:
    """Each field is empty where the file does not say."""

    duration_s: float | None = None
    timecode_s: float | None = None  # at its first frame
    sound: str | None = None  # the codec
    picture: str | None = None
    language: str | None = None  # of the sound
    subtitles: tuple[tuple[int, str | None], ...] = ()  # the number and language of each whole track of text
    n_channels: int | None = None  # of the sound


def header(path: Path) -> Header:
    """A file that cannot be opened says nothing."""
    if not find_spec("av") or not path.is_file():
        return Header()
    from wordspot.ingest.audio.decoding import opened

    try:
        with opened(path) as container:
            streams = container.streams
            pictures = [it for it in streams.video if not _is(it, _COVER_PICTURE)]
            texts = [it for it in streams.subtitles if _codec(it) in _TEXT_CODECS and not _is(it, _FORCED)]
            tags = [container.metadata, *(it.metadata for it in streams)]
            return Header(
                max(0, container.duration or 0) / 1e6 or None,
                next(filter(None, (_timecode_s(it.get("timecode", "")) for it in tags)), None),
                next(map(_codec, streams.audio), None),
                next(map(_codec, pictures), None),
                next((it.language for it in streams.audio), None),
                tuple((it.index, it.language) for it in texts),
                next((it.channels for it in streams.audio if it.codec_context), None),
            )
    except InputError:
        return Header()


def subtitles(path: Path, track: int) -> str:
    """A track of subtitles, as SubRip."""
    from wordspot.ingest.audio.decoding import opened

    captions = []
    with opened(path) as container:
        stream, opening_s = container.streams[track], max(0, container.start_time or 0) / 1e6
        for packet in container.demux(stream):
            if packet.pts is not None and (text := _text(bytes(packet), _codec(stream))):
                tick_s = float(stream.time_base or 0)
                start_s = max(0.0, packet.pts * tick_s - opening_s)
                end_s = start_s + ((packet.duration or 0) * tick_s or _LAST_CAPTION_S)
                captions.append(f"{_stamp(start_s)} --> {_stamp(end_s)}\n{text}\n\n")
    return "".join(f"{number}\n{caption}" for number, caption in enumerate(captions, 1))


def _codec(stream: Any) -> str | None:
    return stream.codec_context.codec.canonical_name if stream.codec_context else None


def _is(stream: Any, disposition: int) -> bool:
    return bool(stream.disposition.value & disposition)


def _timecode_s(text: str) -> float | None:
    found = re.match(r"(\d\d):(\d\d):(\d\d)", text)
    return 3600 * int(found[1]) + 60 * int(found[2]) + int(found[3]) if found else None


def _text(packet: bytes, codec: str | None) -> str:
    if codec == "mov_text":  # a length, the text, and then its styles
        packet = packet[2 : 2 + int.from_bytes(packet[:2], "big")]
    text = packet.decode("utf-16" if packet.startswith(b"\xfe\xff") else "utf-8", "replace")
    if codec in ("ass", "ssa"):  # eight fields stand before the text
        text = re.sub(r"\\[Nn]", "\n", text.split(",", 8)[-1]).replace("\\h", " ")
    return "\n".join(text.replace("\0", "").splitlines()).strip()


def _stamp(time_s: float) -> str:
    minutes, ms = divmod(round(time_s * 1000), 60_000)
    return f"{minutes // 60:02}:{minutes % 60:02}:{ms // 1000:02},{ms % 1000:03}"
