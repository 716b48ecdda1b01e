"""Checking a transcript's times against the length of its recording."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

from wordspot.speech.hit import clock
from wordspot.speech.transcript import Cue, Token, Transcript

HOUR_S = 3600
BROADCAST_START_S = 10 * HOUR_S
EARLIEST_S, LATEST_S = -180, 600  # where a programme's first caption may lie, from the start of its timecode
_SLACK_SHARE, _SLACK_S = 0.02, 5.0  # a header's length may be an estimate

Timed = TypeVar("Timed", Cue, Token)


def fitted(
    transcript: Transcript, media_s: float | None, timecode_s: float | None, typed: bool
) -> Transcript:
    """A transcript whose times count from the media's start, or with a note that they cannot.

    `timecode_s` is that of the media's first frame. Only `typed` times, a captioner's or a typist's, are
    doubted where there is no media.
    """
    starts_s = sorted(_starts_s(transcript))
    if not starts_s or (fits(starts_s[-1], media_s) if media_s else not typed):
        return transcript
    # A caption at 00:00:00 may name the programme, before the timecode jumps.
    first_s = starts_s[0] or next(filter(None, starts_s), 0.0)
    hour_s = (first_s - EARLIEST_S) // HOUR_S * HOUR_S
    for zero_s in filter(None, (timecode_s, hour_s) if transcript.cues else ()):
        if not EARLIEST_S <= first_s - zero_s <= LATEST_S:
            continue
        if fits(starts_s[-1] - zero_s, media_s) if media_s else zero_s == BROADCAST_START_S:
            note = f"its times were taken for timecode, and count from {clock(zero_s)}"
            return _noted(replace(transcript, cues=shifted(transcript.cues, -zero_s), duration_s=None), note)
        if not media_s:
            note = f"its times start near {clock(zero_s)}. If that is timecode, put its media beside it"
            return _noted(transcript, note)
    if not media_s:
        return transcript
    note = (
        f"its times run to {clock(starts_s[-1])}, but its media ends at {clock(media_s)}, so some hits will not "
        "play. Check that the two belong together, and the unit of its times"
    )
    return _noted(transcript, note)


def fits(time_s: float, media_s: float) -> bool:
    """Whether a time can lie within media of a length."""
    return time_s <= media_s * (1 + _SLACK_SHARE) + _SLACK_S


def shifted(cues: Sequence[Cue], offset_s: float) -> tuple[Cue, ...]:
    """The same cues so much later, but none before the start."""
    return tuple(
        replace(_later(cue, offset_s), tokens=tuple(_later(token, offset_s) for token in cue.tokens))
        for cue in cues
    )


def _later(timed: Timed, offset_s: float) -> Timed:
    start_s, end_s = (None if it is None else max(0.0, it + offset_s) for it in (timed.start_s, timed.end_s))
    return replace(timed, start_s=start_s, end_s=end_s)


def _starts_s(transcript: Transcript) -> list[float]:
    """Of each cue and its outer words, and the end of each lattice."""
    outer = [token for cue in transcript.cues for token in (*cue.tokens[:1], *cue.tokens[-1:])]
    ends = [cue.start_s for cue in transcript.cues] + [token.start_s for token in outer]
    return [it for it in ends if it is not None] + [float(it.times_s.max()) for it in transcript.lattices]


def _noted(transcript: Transcript, note: str) -> Transcript:
    return replace(transcript, notes=(*transcript.notes, note))
