"""A stretch of a media file as a file of its own, which any browser or editor plays."""

import io
from collections.abc import Iterator, Sequence
from fractions import Fraction
from importlib.util import find_spec
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from wordspot.speech.decisions import Span
from wordspot.speech.errors import InputError, WordspotError
from wordspot.speech.opening import is_database

LEAD_S = 2.0  # kept on each side of a hit
MAX_CLIP_S = 600
CODECS = {".wav": "pcm_s16le", ".mp3": "libmp3lame", ".mp4": "aac"}
RATES = (8000, 16_000, 22_050, 24_000, 32_000, 44_100, 48_000)  # that all three take
MOST_LINES = 720  # of the picture
SILENCE_MARGIN_S = 0.2  # on each side of a silenced span, since a word may lie across its edge
WARM_UP_S = 1.0  # a decoder needs the packets before the first one that counts
JUMPS_S = (0.1, 3600)  # between time stamps: less is rounding, and more a clock that was reset
# In other containers, such as MP3, seeking guesses the time. A wrong guess would play what should be silent.
SEEKABLE = {"wav", "w64", "aiff", "caf", "flac", "ogg", "mov", "matroska", "mxf"}

_MS = Fraction(1, 1000)


class Form(NamedTuple):
    """A file's container and codecs, by FFmpeg's names."""

    container: str
    sound: str | None
    picture: str | None
    start_s: float


def require_decoder() -> None:
    """Refuse to go on without PyAV."""
    if not find_spec("av"):
        raise WordspotError(
            'Clips need the audio extra. In your clone of wordspot, run: pip install ".[audio]"'
        )


def form_of(path: Path) -> Form:
    """What a file's header says."""
    from wordspot.ingest.audio.decoding import opened
    from wordspot.ingest.audio.probing import header

    if is_database(path):
        raise InputError(
            path, None, "it is a SQLite database", "Name the recording's media in the catalogue."
        )
    with opened(path) as container:
        name, start_s = container.format.name.partition(",")[0], (container.start_time or 0) / 1e6
    said = header(path)
    return Form(name, said.sound, said.picture, start_s)


def clip(path: Path, span: Span, suffix: str, with_picture: bool, silenced: Sequence[Span] = ()) -> bytes:
    """Times count from the file's first frame. The clip ends early where the file does."""
    import av

    from wordspot.ingest.audio.decoding import opened

    with opened(path) as source:
        samples, rate = _sound(source, span)
    if not samples.size:
        raise WordspotError(f"The media has no sound at {span[0]:.1f} s.")
    for start_s, end_s in silenced:
        edges_s = (start_s - SILENCE_MARGIN_S - span[0], end_s + SILENCE_MARGIN_S - span[0])
        samples[:, slice(*(max(0, round(it * rate)) for it in edges_s))] = 0
    written, layout = io.BytesIO(), "stereo" if len(samples) == 2 else "mono"
    with av.open(written, "w", format=suffix[1:]) as target:
        sound: Any = target.add_stream(CODECS[suffix], rate)
        sound.layout = layout
        if with_picture:
            with opened(path) as source:
                _copy_picture(source, target, span)
        for at in range(0, samples.shape[1], rate):
            frame = av.AudioFrame.from_ndarray(samples[:, at : at + rate].copy(), "fltp", layout)
            frame.sample_rate, frame.pts, frame.time_base = rate, at, Fraction(1, rate)
            target.mux(sound.encode(frame))
        target.mux(sound.encode(None))
    return written.getvalue()


def _sound(source: Any, span: Span) -> tuple[NDArray[np.float32], int]:
    """(channels, samples), with silence where the file has a gap; and their rate."""
    from wordspot.ingest.audio.decoding import Converter

    stream = source.streams.audio[0]
    rate = next((it for it in RATES if it >= (stream.rate or 0)), RATES[-1])
    n_channels = 2 if stream.layout.nb_channels == 2 else 1
    samples = np.zeros((n_channels, round((span[1] - span[0]) * rate)), np.float32)
    converter, at = Converter(rate), None
    for time_s, frame in _frames(source, stream, span):
        due = round((time_s - span[0]) * rate)
        at = due if at is None or abs(due - at) > JUMPS_S[0] * rate else at
        for piece in converter.convert(frame):
            piece = piece if len(piece) == n_channels else piece.mean(axis=0, keepdims=True)
            room = samples[:, max(0, at) : max(0, at + piece.shape[1])]
            room[:] = piece[:, max(0, -at) :][:, : room.shape[1]]
            at += piece.shape[1]
    return np.nan_to_num(samples[:, : max(0, at or 0)], copy=False), rate


def _copy_picture(source: Any, target: Any, span: Span) -> None:
    stream = source.streams.video[0]
    height = min(stream.height, MOST_LINES)
    width = height * stream.width * (stream.sample_aspect_ratio or 1) / stream.height
    picture = target.add_stream("libx264", stream.average_rate or 25, {"preset": "veryfast"})
    picture.width, picture.height = (max(2, round(it / 2) * 2) for it in (width, height))
    picture.pix_fmt, picture.codec_context.time_base = "yuv420p", _MS
    last_ms = -1
    for time_s, frame in _frames(source, stream, span):
        if last_ms < (at_ms := round((time_s - span[0]) * 1000)) and time_s < span[1]:
            frame = frame.reformat(picture.width, picture.height, picture.pix_fmt)
            frame.pts, frame.time_base, frame.pict_type = at_ms, _MS, 0  # the encoder chooses
            target.mux(picture.encode(frame))
            last_ms = at_ms
    target.mux(picture.encode(None))


def _frames(source: Any, stream: Any, span: Span) -> Iterator[tuple[float, Any]]:
    """The frames in and around a span, each with its time. A damaged packet is passed over."""
    import av

    shift_s, from_s = -(source.start_time or 0) / 1e6, span[0] - WARM_UP_S
    if from_s > 0 and source.format.name.partition(",")[0] in SEEKABLE:
        try:
            source.seek(int((from_s - shift_s) / stream.time_base), stream=stream)
        except av.FFmpegError:  # past its end
            return
    waiting: list[Any] = []  # since the last key frame
    due_s = None
    for packet in source.demux(stream):
        time_s = due_s or 0.0 if packet.dts is None else float(packet.dts * stream.time_base) + shift_s
        if due_s is not None and not -JUMPS_S[0] < time_s - due_s < JUMPS_S[1]:
            shift_s, time_s = shift_s + due_s - time_s, due_s
        due_s = time_s + float((packet.duration or 0) * stream.time_base)
        if packet.is_keyframe and time_s <= from_s:
            waiting.clear()
        waiting.append(packet)
        if time_s > span[1] + WARM_UP_S:
            return
        while waiting and due_s > from_s:
            try:
                frames = waiting.pop(0).decode()
            except av.FFmpegError:
                continue
            yield from ((time_s if it.time is None else it.time + shift_s, it) for it in frames)
