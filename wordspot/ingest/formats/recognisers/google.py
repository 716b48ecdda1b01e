"""Google Cloud Speech-to-Text's JSON, versions 1 and 2, with names in camel case or with underscores."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from wordspot.ingest.formats.json_values import Json, at, either, first, label, number, objects, string
from wordspot.ingest.formats.reader import Reader, Richness, Source
from wordspot.ingest.formats.running_text import words
from wordspot.ingest.formats.shapes.in_json import shape_in
from wordspot.speech.transcript import DEFAULT_CHANNEL, Cue, Token, Transcript


def _results(document: Any) -> list[Json]:
    """A long-running operation wraps the response, and version 2 may hold one inline for each file."""
    response = at(document, "response") or document
    files = at(response, "results")
    if isinstance(files, dict) and len(files) == 1:
        [file] = files.values()
        response = at(file, "inlineResult", "transcript") or at(file, "transcript")
    return objects(response, "results")


def _recognise(source: Source) -> Richness | None:
    guesses = [first(result, "alternatives") for result in _results(source.json)]
    if not any("transcript" in guess or "words" in guess for guess in guesses):
        return None
    timed = [word for guess in guesses for word in objects(guess, "words")]
    if any(word.get("confidence") for word in timed):
        return Richness.CONFIDENCES
    if timed:
        return Richness.WORD_TIMES
    return None if source.view(shape_in) else Richness.CUES  # Watson has this layout, and times of its own


def _read(source: Source) -> Iterator[Transcript]:
    results = _results(source.json)
    cues = []
    ended_s: dict[str, float] = {}
    for result in results:
        channel = label(either(result, "channelTag", "channel_tag") or None) or DEFAULT_CHANNEL
        best = first(result, "alternatives")
        end_s = _seconds(
            either(result, "resultEndTime", "result_end_time", "resultEndOffset", "result_end_offset")
        )
        if timed := tuple(map(_token, objects(best, "words"))):
            cues.append(Cue(timed, channel=channel))
        else:
            start_s = None if end_s is None else ended_s.get(channel, 0.0)
            cues.append(Cue(words(string(best.get("transcript"))), start_s, end_s, channel))
        if end_s is not None:
            ended_s[channel] = end_s
    language = next(
        filter(None, (label(either(each, "languageCode", "language_code")) for each in results)), None
    )
    yield Transcript("google", tuple(_with_speakers(cues)), language=language)


def _with_speakers(cues: list[Cue]) -> list[Cue]:
    """Version 1 names speakers only in a last result, which lists every word again."""
    speakers = {(token.start_s, token.text): token.speaker for token in cues[-1].tokens if token.speaker}
    earlier = {(token.start_s, token.text) for cue in cues[:-1] for token in cue.tokens}
    if not speakers or not earlier.issuperset(speakers):
        return cues
    return [
        replace(cue, tokens=tuple(replace(t, speaker=speakers.get((t.start_s, t.text))) for t in cue.tokens))
        for cue in cues[:-1]
    ]


def _seconds(value: Any) -> float | None:
    """A duration: `"1.300s"`, or whole seconds and nanoseconds, either of which is left out when zero."""
    if isinstance(value, dict):
        return (number(value.get("seconds")) or 0.0) + (number(value.get("nanos"), 1e9) or 0.0)
    return number(value.removesuffix("s") if isinstance(value, str) else value)


def _token(word: Json) -> Token:
    """Zero means "not set" for a confidence or a speaker, and a start of zero may be left out."""
    start_s = _seconds(either(word, "startTime", "start_time", "startOffset", "start_offset"))
    end_s = _seconds(either(word, "endTime", "end_time", "endOffset", "end_offset"))
    if start_s is None and end_s is not None:
        start_s = 0.0
    named = (word.get(key) for key in ("speakerLabel", "speaker_label", "speakerTag", "speaker_tag"))
    speaker = label(next(filter(None, named), None))
    return Token(string(word.get("word")), start_s, end_s, number(word.get("confidence")) or None, speaker)


READER = Reader("google", _recognise, _read)
