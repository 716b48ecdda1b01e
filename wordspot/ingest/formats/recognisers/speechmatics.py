"""Speechmatics' JSON, versions 1 and 2."""

from bisect import bisect_right
from collections.abc import Iterator

from wordspot.ingest.formats.json_values import Json, at, first, label, number, objects, string
from wordspot.ingest.formats.reader import Reader, Richness, Source
from wordspot.ingest.formats.recognisers.nbest import with_guesses
from wordspot.speech.transcript import DEFAULT_CHANNEL, Cue, Token, Transcript

_NO_SPEAKER = "UU"


def _is_version_1(document: Json) -> bool:
    """Trint's words have the same keys, but count milliseconds."""
    word = first(document, "words")
    return "name" in word and "time" in word and ("job" in document or isinstance(word["time"], str))


def _recognise(source: Source) -> Richness | None:
    document = source.json
    is_version_2 = {"type", "start_time"} <= set(first(document, "results"))
    is_silent = at(document, "results") == [] and at(document, "metadata", "transcription_config") is not None
    return Richness.CONFIDENCES if _is_version_1(document) or is_version_2 or is_silent else None


def _read(source: Source) -> Iterator[Transcript]:
    document = source.json
    cues = _version_1(document) if _is_version_1(document) else _version_2(document)
    heard = first(first(document, "results"), "alternatives").get("language")
    asked = at(document, "metadata", "transcription_config", "language") or at(document, "job", "lang")
    duration_s = number(at(document, "job", "duration"))
    yield Transcript("speechmatics", tuple(cues), language=label(heard or asked), duration_s=duration_s)


def _speaker(value: object) -> str | None:
    return None if value == _NO_SPEAKER else label(value)


def _version_1(document: Json) -> Iterator[Cue]:
    turns = sorted(objects(document, "speakers"), key=lambda turn: number(turn.get("time")) or 0.0)
    starts_s = [number(turn.get("time")) or 0.0 for turn in turns]
    tokens = []
    for word in objects(document, "words"):
        start_s, duration_s = number(word.get("time")), number(word.get("duration"))
        end_s = None if start_s is None or duration_s is None else start_s + duration_s
        turn = bisect_right(starts_s, start_s or 0.0)
        speaker = _speaker(turns[turn - 1].get("name")) if turn else None
        tokens.append(
            Token(string(word.get("name")), start_s, end_s, number(word.get("confidence")), speaker)
        )
    yield Cue(tuple(tokens))


def _version_2(document: Json) -> Iterator[Cue]:
    """An entity, such as a sum of money, is read as it was spoken: only that form has each word's time."""
    channels: dict[str, list[Json]] = {}
    for result in objects(document, "results"):
        own = channels.setdefault(label(result.get("channel")) or DEFAULT_CHANNEL, [])
        own += objects(result, "spoken_form") or [result]
    for channel, results in channels.items():
        best = tuple(_token(result, first(result, "alternatives")) for result in results)
        others = ([_token(each, guess)] for each in results for guess in objects(each, "alternatives")[1:])
        yield from with_guesses(Cue(best, channel=channel), others)


def _token(result: Json, guess: Json) -> Token:
    start_s, end_s = number(result.get("start_time")), number(result.get("end_time"))
    confidence, speaker = number(guess.get("confidence")), _speaker(guess.get("speaker"))
    return Token(string(guess.get("content")), start_s, end_s, confidence, speaker)


READER = Reader("speechmatics", _recognise, _read)
