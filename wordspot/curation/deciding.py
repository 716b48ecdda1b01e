"""From what a person asks for to a decision. A slip is refused, lest something be thought hidden that is not."""

from collections.abc import Collection, Iterable, Sequence
from datetime import date
from typing import TypeVar

from wordspot.curation.columns import FIELDS, folded, is_among
from wordspot.curation.times import day_of, span_of, span_text
from wordspot.speech.decisions import Correction, Restriction, Span
from wordspot.speech.errors import ArgumentError, WordspotError
from wordspot.speech.hit import Word, as_text, clock
from wordspot.speech.recording import Recording
from wordspot.speech.spelling import written_words
from wordspot.store.interface import Store
from wordspot.store.records import storable

MAX_CORRECTION_WORDS = 500
NEAR_S = 1.0  # a hit's time is shown to the second
EXACT_S = 0.02

Thing = TypeVar("Thing")


def held(store: Store, recording: str) -> Recording:
    """The recording with an id, which must be there."""
    if found := next(store.recordings([recording]), None):
        return found
    raise WordspotError(f"The index has no recording {recording!r}. `wordspot recordings` lists the ids.")


def restriction(
    recording: str | None, span: str | Span | None, column: str | None, until: str | date | None = None
) -> Restriction:
    """One that is well formed."""
    if bool(recording) == bool(column and folded(column)) or (span is not None and not recording):
        raise ArgumentError("Name a recording, with or without a span; or else a column.")
    return Restriction(
        recording or None,
        None if span is None else span_of(span),
        None if recording else column,
        None if until is None else day_of(until),
    )


def require_target(store: Store, wanted: Restriction) -> None:
    """Refuse a restriction that would hide nothing."""
    if wanted.recording:
        recording = held(store, wanted.recording)
        if wanted.span and wanted.span[0] >= recording.duration_s and not recording.media:
            raise WordspotError(f"{recording.id!r} ends at {clock(recording.duration_s)}, before that span.")
    elif wanted.column and (name := folded(wanted.column)) not in FIELDS:
        headings = {heading for recording in store.recordings() for heading in recording.metadata}
        if not any(is_among(heading, [name]) for heading in headings):
            known = ", ".join([*FIELDS, *sorted(headings)])
            raise WordspotError(f'There is no column "{wanted.column}" to restrict. These are: {known}.')


def to_lift(made: Sequence[Restriction], named: Restriction) -> list[Restriction]:
    """The very restriction that is named; or, failing that, those that lie wholly within it."""
    if named.column:
        found = [it for it in made if it.column and folded(it.column) == folded(named.column)]
    else:
        ours, (start_s, end_s) = (
            [it for it in made if it.recording == named.recording],
            named.span or (0, 1e9),
        )
        inner = [it for it in ours if it.span and start_s <= it.span[0] and it.span[1] <= end_s]
        found = [it for it in ours if it.span == named.span] or inner
    if not found:
        raise WordspotError("There is no such restriction. `wordspot restrict` lists them.")
    return found


def checked_text(text: str) -> str:
    """A correction's words on one line."""
    text = " ".join("".join(it if it.isprintable() else " " for it in text).split())
    if len(text) > 20 * MAX_CORRECTION_WORDS or len(written_words(text)) > MAX_CORRECTION_WORDS:
        raise ArgumentError(f"A correction has at most {MAX_CORRECTION_WORDS} words. Make several.")
    if text and not (storable([text]) and written_words(text)):
        raise ArgumentError(f'"{text}" holds no word. To delete words, give an empty text.')
    return text


def correction(
    recording: Recording, words: Sequence[Word], span: Span, text: str, channel: str | None
) -> Correction:
    """Given the recording's words as they now stand."""
    from wordspot.curation.editing import is_replaced

    if not words or span[0] > recording.duration_s:
        raise WordspotError(f"The transcript of {recording.id!r} ends before {clock(span[0])}.")
    inside = [it for it in words if is_replaced(span, it.start_s, it.end_s)]
    channel = _channel(recording, {it.channel for it in inside}, channel)
    was = as_text([it for it in inside if it.channel == channel])
    if not was and not text:
        raise WordspotError(f"No word of {recording.id!r} has its middle in {span_text(span)}.")
    return Correction(recording.id, span, text, channel, was)


def nearest(placed: Iterable[tuple[Thing, Span, float]], at_s: float) -> Thing | None:
    """Of things with spans and scores: the one that starts at a time; else the best that has it; else the nearest."""

    def remoteness(entry: tuple[Thing, Span, float]) -> tuple[bool, float, float]:
        _, (start_s, end_s), score = entry
        apart_s = 0.0 if int(start_s) == at_s else max(0.0, start_s - at_s, at_s - end_s)
        return abs(start_s - at_s) > EXACT_S, apart_s, -score

    near = [entry for entry in placed if remoteness(entry)[1] <= NEAR_S]
    return min(near, key=remoteness)[0] if near else None


def _channel(recording: Recording, speaking: Collection[str], named: str | None) -> str:
    choices = [it for it in recording.channels if named is None or it.casefold() == named.casefold()]
    choices = [it for it in choices if it in speaking] or choices
    if len(choices) != 1:
        channels = ", ".join(recording.channels)
        raise WordspotError(f"Say which channel is meant, with --channel. {recording.id!r} has {channels}.")
    return choices[0]
