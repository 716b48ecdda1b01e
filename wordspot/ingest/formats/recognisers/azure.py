"""Azure Speech's JSON: batch transcription, fast transcription, and the detailed results of its SDK."""

from collections.abc import Iterator
from typing import Any

from wordspot.ingest.formats.json_values import Json, at, either, first, label, number, objects, string
from wordspot.ingest.formats.numeric import time_s
from wordspot.ingest.formats.reader import Reader, Richness, Source
from wordspot.ingest.formats.recognisers.nbest import with_guesses
from wordspot.ingest.formats.running_text import words
from wordspot.speech.transcript import Cue, Token, Transcript

_TICKS_A_SECOND = 1e7
_PHRASE_LISTS = {"recognizedPhrases", "RecognizedPhrases", "combinedPhrases"}


def _is_azure(document: Any) -> bool:
    one = document if isinstance(document, dict) else first(document)
    return bool(_PHRASE_LISTS & set(one)) or "RecognitionStatus" in one or "NBest" in one


def _lowered(item: Json) -> Json:
    """The services differ in the case of their keys."""
    return {key.lower(): value for key, value in item.items()}


def _phrases(document: Any) -> list[Json]:
    if not isinstance(document, dict):
        return list(map(_lowered, objects(document)))
    top = _lowered(document)
    if not _PHRASE_LISTS & set(document):
        return [top]
    return list(map(_lowered, objects(top, "recognizedphrases") or objects(top, "phrases")))


def _guesses(phrase: Json) -> list[Json]:
    return list(map(_lowered, objects(phrase, "nbest"))) or [phrase]


def _words(guess: Json) -> list[Json]:
    return list(map(_lowered, objects(guess, "words") or objects(guess, "displaywords")))


def _recognise(source: Source) -> Richness | None:
    if not _is_azure(source.json):
        return None
    timed = [word for phrase in _phrases(source.json) for word in _words(_guesses(phrase)[0])]
    if any(word.get("confidence") for word in timed):
        return Richness.CONFIDENCES
    return Richness.WORD_TIMES if timed else Richness.CUES


def _read(source: Source) -> Iterator[Transcript]:
    document, phrases = source.json, _phrases(source.json)
    # A bare number is milliseconds in fast transcription's preview, and ticks everywhere else.
    per_second = 1000 if at(document, "combinedPhrases") is not None else _TICKS_A_SECOND
    whole = isinstance(document, dict) and bool(_PHRASE_LISTS & set(document))
    yield Transcript(
        "azure",
        tuple(cue for phrase in phrases for cue in _cues(phrase, per_second)),
        language=label(phrases[0].get("locale")) if phrases else None,
        duration_s=_seconds(_lowered(document), "duration", per_second) if whole else None,
    )


def _cues(phrase: Json, per_second: float) -> Iterator[Cue]:
    guesses = _guesses(phrase)
    best, *others = (tuple(_token(word, per_second) for word in _words(guess)) for guess in guesses)
    best = best or words(string(either(guesses[0], "display", "text", "displaytext", "lexical")))
    channel = string((number(phrase.get("channel")) or 0.0) + 1)  # Azure counts from 0
    speaker = label(either(phrase, "speaker", "speakerid") or guesses[0].get("speaker"))
    return with_guesses(Cue(best, *_span(phrase, per_second), channel, speaker), others)


def _token(word: Json, per_second: float) -> Token:
    text = string(either(word, "word", "text", "displaytext"))
    return Token(text, *_span(word, per_second), number(word.get("confidence")) or None)


def _span(item: Json, per_second: float) -> tuple[float | None, float | None]:
    start_s, duration_s = _seconds(item, "offset", per_second), _seconds(item, "duration", per_second)
    return start_s, None if start_s is None or duration_s is None else start_s + duration_s


def _seconds(item: Json, name: str, per_second: float) -> float | None:
    for key, units in (f"{name}inticks", _TICKS_A_SECOND), (f"{name}milliseconds", 1000), (name, per_second):
        if (found := number(item.get(key), units)) is not None:
            return found
    return time_s(string(item.get(name)))


READER = Reader("azure", _recognise, _read)
