"""Whisper's JSON: OpenAI's layout, which faster-whisper, WhisperX, whisper-timestamped and the APIs vary."""

from bisect import bisect_right
from collections.abc import Iterator
from itertools import accumulate
from typing import Any

from wordspot.ingest.formats.json_values import Json, at, either, first, label, number, objects, piece, string
from wordspot.ingest.formats.pieces import are_pieces, are_two_words, trimmed, whole_words
from wordspot.ingest.formats.reader import Reader, Richness, Source
from wordspot.ingest.formats.running_text import without_asides, words
from wordspot.ingest.formats.shapes.in_json import read_as, shape_in
from wordspot.ingest.formats.shapes.items import name_of
from wordspot.speech.transcript import DEFAULT_CHANNEL, Cue, Token, Transcript

_CONFIDENCE = ("probability", "score", "confidence")
_API_KEYS = {"text", "language", "task", "duration", "usage", "segments", "words", "x_groq"}
_LONGEST_WORD_S = 5


def _segments(document: Any) -> list[Json]:
    """Segments may be the whole file. Transformers calls them chunks."""
    found = objects(document) or objects(document, "segments") or objects(document, "chunks")
    return found if any("text" in each or "words" in each for each in found) else []


def _loose_words(document: Any) -> list[Json]:
    """The hosted APIs list words beside the segments, not within them."""
    found = objects(document, "words") or objects(document, "word_segments")
    return found if "word" in first(found) and not objects(document, "paragraphs") else []


def _timed_words(document: Any) -> list[Json]:
    """The words, if they are timed in seconds as Whisper's own are."""
    found = [word for segment in _segments(document) for word in objects(segment, "words")]
    found = found or _loose_words(document)
    spans = [_span(word) for word in found[:200] if either(word, "word", "text")]
    lengths = sorted(end - start for start, end in spans if start is not None and end is not None)
    return found if lengths and lengths[len(lengths) // 2] < _LONGEST_WORD_S else []


def _recognise(source: Source) -> Richness | None:
    document = source.json
    if timed := _timed_words(document):
        rated = any(either(word, *_CONFIDENCE) is not None for word in timed)
        return Richness.CONFIDENCES if rated else Richness.WORD_TIMES
    if first(_segments(document)).keys() & {"start", "timestamp"} and (shape := source.view(shape_in)):
        return shape.richness
    if isinstance(at(document, "text"), str):
        if at(document, "segments") == [] and not string(document["text"]):  # a silent recording
            return Richness.CUES
        if document.keys() <= _API_KEYS and not source.view(shape_in):
            raise source.no_times("Ask the recogniser for time stamps (response_format=verbose_json)")
    return None


def _read(source: Source) -> Iterator[Transcript]:
    """Timed words, the bulk of most archives, are read here three times as fast as by their shape."""
    document = source.json
    if not _timed_words(document):
        yield from read_as(source, "whisper", usual_s=1.0)
        return
    segments, loose = _segments(document), _loose_words(document)
    if loose and not any(objects(segment, "words") for segment in segments):
        segments = _with_words(segments, loose)
    runs = [[_token(word) for word in objects(segment, "words")] for segment in segments]
    if are_pieces([token.text for token in run] for run in runs):
        runs = [whole_words(run, are_two_words) for run in runs]
    yield Transcript(
        "whisper",
        tuple(map(_cue, segments, runs)),
        language="en" if at(document, "task") == "translate" else label(at(document, "language")),
        duration_s=number(at(document, "duration")),
    )


def _with_words(segments: list[Json], loose: list[Json]) -> list[Json]:
    """Give each word to the segment in which it starts, for the sake of that segment's speaker."""
    filled: list[Json] = [{"speaker": each.get("speaker"), "words": []} for each in segments or [{}]]
    starts_s = list(accumulate((_span(segment)[0] or 0.0 for segment in segments), max))
    place = 0
    for word in loose:
        place = max(place, bisect_right(starts_s, number(word.get("start")) or 0.0) - 1)
        filled[place]["words"].append(word)
    return filled


def _span(item: Json) -> tuple[float | None, float | None]:
    return number(item.get("start")), number(item.get("end"))


def _cue(segment: Json, timed: list[Token]) -> Cue:
    tokens = without_asides(trimmed(timed)) if timed else words(string(segment.get("text")))
    channel = label(segment.get("channel")) or DEFAULT_CHANNEL
    return Cue(tokens, *_span(segment), channel, name_of(segment.get("speaker")))


def _token(word: Json) -> Token:
    text, speaker = piece(either(word, "word", "text")), label(either(word, "speaker", "speaker_id"))
    return Token(text, *_span(word), number(either(word, *_CONFIDENCE)), speaker)


READER = Reader("whisper", _recognise, _read)
