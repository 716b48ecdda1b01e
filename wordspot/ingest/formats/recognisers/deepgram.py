"""Deepgram's JSON for a whole recording. Its utterances and paragraphs only repeat the channels' words."""

from collections.abc import Iterator

from wordspot.ingest.formats.json_values import Json, at, either, first, label, number, objects, string
from wordspot.ingest.formats.reader import Reader, Richness, Source
from wordspot.ingest.formats.recognisers.nbest import with_guesses
from wordspot.speech.transcript import Cue, Token, Transcript


def _recognise(source: Source) -> Richness | None:
    return Richness.CONFIDENCES if "alternatives" in first(source.json, "results", "channels") else None


def _read(source: Source) -> Iterator[Transcript]:
    channels = objects(source.json, "results", "channels")
    cues: list[Cue] = []
    for place, channel in enumerate(channels, 1):
        guesses = [tuple(map(_token, objects(each, "words"))) for each in objects(channel, "alternatives")]
        if guesses and guesses[0]:
            cues += with_guesses(Cue(guesses[0], channel=str(place)), guesses[1:])
        elif string(first(channel, "alternatives").get("transcript")):
            raise source.no_times()
    language = label(channels[0].get("detected_language"))
    duration_s = number(at(source.json, "metadata", "duration"))
    yield Transcript("deepgram", tuple(cues), language=language, duration_s=duration_s)


def _token(word: Json) -> Token:
    text = string(either(word, "punctuated_word", "word"))
    start_s, end_s = number(word.get("start")), number(word.get("end"))
    return Token(text, start_s, end_s, number(word.get("confidence")), label(word.get("speaker")))


READER = Reader("deepgram", _recognise, _read)
