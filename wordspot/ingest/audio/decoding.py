"""The sound of an audio or video file, decoded by PyAV a few seconds at a time."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import av
import numpy as np
from av.container import InputContainer

from wordspot.ingest.audio.recogniser import SAMPLE_RATE, Piece, Plan, Samples
from wordspot.speech.errors import InputError
from wordspot.speech.opening import is_database

BLOCK_SAMPLES = 1 << 17  # about 8 s
MAX_HOURS = 100
SHORTEST_GAP_S = 0.1  # time stamps are rounded, so a smaller jump is no gap
LONGEST_GAP_S = 3600  # a larger jump is a clock that was reset

# Before version 19, PyAV refuses a file whose tags are not UTF-8 unless told otherwise; 19 has no such option.
_ANY_TAGS: dict[str, Any] = {"metadata_errors": "ignore"} if int(av.__version__.split(".")[0]) < 19 else {}
_REMEDY = "Check that it plays, or convert it to WAV or FLAC."


def stated_duration_s(path: Path) -> float:
    """The length that a file's header gives, or 0 where it gives none."""
    with _with_sound(path) as container:
        duration_s = max(0, container.duration or 0) / av.time_base
    _check_length(path, duration_s)
    return duration_s


def blocks(path: Path) -> Iterator[Samples]:
    """The sound as (2, BLOCK_SAMPLES) arrays, the last one shorter, on the timeline that a player shows.

    The rows are left and right. They are equal for mono, and for more than two channels, which are mixed.
    """
    held: list[Samples] = []
    n_held = n_samples = 0
    with _with_sound(path) as container:
        for samples in _timeline(container):
            held.append(np.broadcast_to(samples, (2, samples.shape[1])))
            n_held += samples.shape[1]
            n_samples += samples.shape[1]
            while n_held >= BLOCK_SAMPLES:
                _check_length(path, n_samples / SAMPLE_RATE)
                joined = np.concatenate(held, axis=1)
                yield _in_range(joined[:, :BLOCK_SAMPLES])
                held, n_held = [joined[:, BLOCK_SAMPLES:]], n_held - BLOCK_SAMPLES
    if not n_samples:
        raise InputError(path, None, "none of its sound can be decoded", _REMEDY)
    if n_held:
        yield _in_range(np.concatenate(held, axis=1))


def cut(path: Path, plan: Plan, pieces: Iterable[Piece]) -> Iterator[tuple[Piece, Samples]]:
    """The samples of some of a plan's pieces. It decodes from the start, since seeking is not exact."""
    stream = blocks(path)
    held, held_from = np.zeros((2, 0), np.float32), 0
    for piece in pieces:
        start, end = round(piece.start_s * SAMPLE_RATE), round(piece.end_s * SAMPLE_RATE)
        while held_from + held.shape[1] < end and (block := next(stream, None)) is not None:
            n_passed = min(start - held_from, held.shape[1])
            held, held_from = np.concatenate([held[:, n_passed:], block], axis=1), held_from + n_passed
        left, right = plan.mixes[piece.channel]
        samples = np.zeros(end - start, np.float32)
        for span_s in piece.spans_s:
            first, last = (round(time_s * SAMPLE_RATE) for time_s in span_s)
            stereo = held[:, first - held_from : last - held_from]
            samples[first - start :][: stereo.shape[1]] = left * stereo[0] + right * stereo[1]
        yield piece, samples


@contextmanager
def opened(path: Path) -> Iterator[InputContainer]:
    """Local files only: FFmpeg would take a name for a URL, and fetch what a playlist lists."""
    if is_database(path) or (path.is_file() and not path.stat().st_size):  # see `speech.opening`
        raise InputError(
            path, None, "it cannot be read as audio or video (it is empty, or a database)", _REMEDY
        )
    try:
        options = {"protocol_whitelist": "file"}
        with av.open(f"file:{path}", container_options=options, **_ANY_TAGS) as container:
            yield container
    except (av.FFmpegError, ValueError) as error:
        reason = str(getattr(error, "strerror", None) or error).lower().rstrip(".")
        raise InputError(path, None, f"it cannot be read as audio or video ({reason})", _REMEDY) from error


@contextmanager
def _with_sound(path: Path) -> Iterator[InputContainer]:
    with opened(path) as container:
        if not container.streams.audio:
            raise InputError(path, None, "it has no sound track", "Leave it out, or give it a transcript.")
        yield container


class Converter:
    """Frames of any kind as (1 or 2, samples) arrays at one rate. More than two channels are mixed into one.

    FFmpeg's own mix drops the channel that it takes for a subwoofer's, and refuses layouts that it does not know.
    """

    def __init__(self, rate: int, frame_size: int | None = None) -> None:
        self._rate, self._frame_size = rate, frame_size
        self._resampler: av.AudioResampler | None = None
        self._kind: tuple[str, str, int] | None = None

    def convert(self, frame: av.AudioFrame) -> Iterator[Samples]:
        """What is ready once this frame is taken in."""
        kind = (frame.format.name, frame.layout.name, frame.sample_rate)
        if self._resampler is None or kind != self._kind:  # as in files that were joined end to end
            yield from self.flush()
            self._kind = kind
            self._resampler = av.AudioResampler("flt", frame.layout, self._rate, self._frame_size)
        frame.pts = None
        yield from map(_mixed, self._resampler.resample(frame))

    def flush(self) -> Iterator[Samples]:
        """What is still held."""
        resampler, self._resampler = self._resampler, None
        yield from map(_mixed, resampler.resample(None) if resampler else ())


def _mixed(frame: av.AudioFrame) -> Samples:
    """The mix keeps the channels' power, unless they are so alike that it would overflow."""
    channels = np.asarray(frame.to_ndarray(), np.float32).reshape(frame.samples, -1).T
    if len(channels) <= 2:
        return channels
    mix: Samples = _in_range(channels).sum(axis=0, keepdims=True) / len(channels) ** 0.5
    return mix / float(np.abs(mix).max(initial=1))


def _timeline(container: InputContainer) -> Iterator[Samples]:
    """Resampled frames, with silence where the sound starts late or drops out."""
    due_s = (container.start_time or 0) / av.time_base
    converter = Converter(SAMPLE_RATE, frame_size=SAMPLE_RATE // 10)
    for frame in _frames(container):
        gap_s = 0.0 if frame.time is None else frame.time - due_s
        if SHORTEST_GAP_S < gap_s < LONGEST_GAP_S:
            yield from converter.flush()
            yield from _silence(round(gap_s * SAMPLE_RATE))
        due_s += (gap_s if abs(gap_s) > SHORTEST_GAP_S else 0) + frame.samples / frame.sample_rate
        yield from converter.convert(frame)
    yield from converter.flush()


def _frames(container: InputContainer) -> Iterator[av.AudioFrame]:
    """The first sound track's frames. A damaged packet is passed over, as a player would."""
    for packet in container.demux(container.streams.audio[0]):
        try:
            frames = packet.decode()
        except av.FFmpegError:
            continue
        yield from (frame for frame in frames if isinstance(frame, av.AudioFrame) and frame.sample_rate)


def _silence(n_samples: int) -> Iterator[Samples]:
    for done in range(0, n_samples, BLOCK_SAMPLES):
        yield np.zeros((2, min(BLOCK_SAMPLES, n_samples - done)), np.float32)


def _in_range(samples: Samples) -> Samples:
    """Floating-point files can hold any number."""
    return np.nan_to_num(samples).clip(-1, 1)


def _check_length(path: Path, duration_s: float) -> None:
    if duration_s > MAX_HOURS * 3600:
        raise InputError(path, None, f"it is over {MAX_HOURS} hours long", "Cut it into shorter files.")
