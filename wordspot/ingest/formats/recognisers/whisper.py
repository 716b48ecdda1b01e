"""Whisper's JSON: OpenAI's layout, which faster-whisper, WhisperX, whisper-timestamped and the APIs vary."""

from bisect import bisect_right
from collections.abc import Iterator
from itertools import accumulate
from typing import Any

from wordspot.ingest.formats.json_values import Json, at, either, label, number, objects, string
from wordspot.ingest.formats.reader import Reader, Richness, Source
from wordspot.ingest.formats.running_text import without_asides, words
from wordspot.speech.transcript import DEFAULT_CHANNEL, Cue, Token, Transcript

_CONFIDENCE = ("probability", "score", "confidence")


def _segments(document: Any) -> list[Json]:
    """Segments may be the whole file. Transformers calls them chunks."""
    found = objects(document) or objects(document, "segments") or objects(document, "chunks")
    is_speech = any(either(each, "text", "words", "word", "body") is not None for each in found)
    return found if is_speech else []


def _loose_words(document: Any) -> list[Json]:
    """The hosted APIs list words beside the segments, not within them."""
    found = objects(document, "words") or objects(document, "word_segments")
    return found if any("start" in word and either(word, "word", "text") for word in found) else []


def _recognise(source: Source) -> Richness | None:
    document = source.json
    segments = _segments(document)
    timed = [word for segment in segments for word in objects(segment, "words")] or _loose_words(document)
    if any("start" in word for word in timed):
        rated = any(either(word, *_CONFIDENCE) is not None for word in timed)
        return Richness.CONFIDENCES if rated else Richness.WORD_TIMES
    if any(_span(segment) != (None, None) for segment in segments):
        return Richness.CUES
    if isinstance(at(document, "text"), str):
        if at(document, "segments") == [] and not string(document["text"]):  # a silent recording
            return Richness.CUES
        if set(document) <= {"text", "language", "task", "duration", "usage", "segments", "words", "x_groq"}:
            raise source.no_times("Ask the recogniser for time stamps (response_format=verbose_json)")
    return None


def _read(source: Source) -> Iterator[Transcript]:
    document = source.json
    segments, loose = _segments(document), _loose_words(document)
    if loose and not any(objects(segment, "words") for segment in segments):
        segments = _with_words(segments, loose)
    yield Transcript(
        "whisper",
        tuple(map(_cue, segments)),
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
    pair = item.get("timestamp")
    if isinstance(pair, list) and len(pair) == 2:
        return number(pair[0]), number(pair[1])
    return number(either(item, "start", "startTime")), number(either(item, "end", "endTime"))


def _cue(segment: Json) -> Cue:
    timed = [_token(word) for word in objects(segment, "words")]
    tokens = without_asides(timed) if timed else words(string(either(segment, "text", "word", "body")))
    channel = label(segment.get("channel")) or DEFAULT_CHANNEL
    return Cue(tokens, *_span(segment), channel, label(segment.get("speaker")))


def _token(word: Json) -> Token:
    text, speaker = string(either(word, "word", "text")), label(either(word, "speaker", "speaker_id"))
    return Token(text, *_span(word), number(either(word, *_CONFIDENCE)), speaker)


READER = Reader("whisper", _recognise, _read)
