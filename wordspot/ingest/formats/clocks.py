"""Transcripts that are stamped with the time of day, as a meeting's saved captions are, or with a timecode."""

import re
from dataclasses import replace

from wordspot.ingest.formats.numeric import clock
from wordspot.ingest.formats.reader import Source
from wordspot.speech.transcript import Cue, Token, Transcript

_HOUR_S, _DAY_S = 3600, 24 * 3600
_EARLIEST_S = 5 * _HOUR_S  # a transcript that begins sooner may be a later part of a long recording
_NAMED_START = re.compile(r"\d{4}-?\d\d-?\d\d[ _T-]([01]\d|2[0-3])[.:_-]?([0-5]\d)[.:_-]?([0-5]\d)(?!\d)")
_PROGRAMME_S = 10 * _HOUR_S
_LEADER_S = 120  # a tape may have captions this long before its programme


def programme_hour_s(first_s: float) -> float:
    """The whole hour at which a programme's timecode presumably starts, given its first caption."""
    return (first_s + _LEADER_S) // _HOUR_S * _HOUR_S


def from_the_start(source: Source, transcript: Transcript) -> Transcript:
    """Times of day counted from the start that the file's or its folder's name gives, or else from the first."""
    first = next((cue for cue in transcript.cues if cue.tokens), Cue((Token(""),)))
    first_s = first.start_s or first.tokens[0].start_s or 0.0
    named = _NAMED_START.search(f"{source.path.name} {source.path.parent.name}")
    named_s = int(named[1]) * _HOUR_S + int(named[2]) * 60 + int(named[3]) if named else 0
    if not first_s < _DAY_S or first_s < (source.options.media_s or 0):
        return transcript
    if named_s >= _HOUR_S and 0 <= first_s - named_s < _HOUR_S:
        start_s = float(named_s)
    elif first_s >= _EARLIEST_S:
        start_s = _PROGRAMME_S if 0 <= first_s - _PROGRAMME_S < 120 else first_s
    else:
        return transcript

    def since(time_s: float | None) -> float | None:
        return None if time_s is None else time_s - start_s + _DAY_S * (time_s < start_s - _DAY_S / 2)

    def moved(cue: Cue) -> Cue:
        tokens = tuple(replace(it, start_s=since(it.start_s), end_s=since(it.end_s)) for it in cue.tokens)
        return replace(cue, tokens=tokens, start_s=since(cue.start_s), end_s=since(cue.end_s))

    note = f"its times are the time of day or a programme's timecode, and were counted from {clock(start_s)}"
    return replace(transcript, cues=tuple(map(moved, transcript.cues)), notes=(*transcript.notes, note))
