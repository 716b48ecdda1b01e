"""Vosk's JSON: one result, a list of them, or one after another as its examples print them."""

from collections.abc import Iterator
from typing import Any

from wordspot.ingest.formats.json_values import Json, first, number, objects, string
from wordspot.ingest.formats.reader import Reader, Richness, Source
from wordspot.ingest.formats.recognisers.nbest import with_guesses
from wordspot.speech.transcript import Cue, Token, Transcript


def _results(document: Any) -> list[Json]:
    return [document] if isinstance(document, dict) else objects(document)


def _words(result: Json) -> list[Json]:
    """Programs that wrap Vosk often rename `result` to `words`, or keep only the words."""
    if "conf" in result:
        return [result]
    return objects(result, "result") or (objects(result, "words") if "conf" in first(result, "words") else [])


def _guesses(result: Json) -> list[list[Json]]:
    return [_words(guess) for guess in objects(result, "alternatives") or [result]]


def _recognise(source: Source) -> Richness | None:
    for result in _results(source.json):
        for word in _guesses(result)[0]:
            if "word" in word and "start" in word:
                return Richness.CONFIDENCES if "conf" in word else Richness.WORD_TIMES
    return None


def _read(source: Source) -> Iterator[Transcript]:
    cues: list[Cue] = []
    for result in _results(source.json):
        best, *others = (tuple(map(_token, words)) for words in _guesses(result))
        cues += with_guesses(Cue(best), others)
    yield Transcript("vosk", tuple(cues))


def _token(word: Json) -> Token:
    start_s, end_s = number(word.get("start")), number(word.get("end"))
    return Token(string(word.get("word")), start_s, end_s, number(word.get("conf")))


READER = Reader("vosk", _recognise, _read)
