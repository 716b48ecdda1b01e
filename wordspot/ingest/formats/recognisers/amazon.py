"""Amazon Transcribe's JSON. Words are listed for the whole recording, and again for each channel."""

from collections.abc import Iterator

from wordspot.ingest.formats.json_values import Json, at, first, label, number, objects, string
from wordspot.ingest.formats.reader import Reader, Richness, Source
from wordspot.ingest.formats.recognisers.nbest import with_guesses
from wordspot.speech.transcript import DEFAULT_CHANNEL, Cue, Token, Transcript


def _recognise(source: Source) -> Richness | None:
    if isinstance(at(source.json, "results", "items"), list) and objects(
        source.json, "results", "transcripts"
    ):
        return Richness.CONFIDENCES
    return None


def _read(source: Source) -> Iterator[Transcript]:
    results = source.json["results"]
    speakers = {
        number(item.get("start_time")): label(item.get("speaker_label") or turn.get("speaker_label"))
        for turn in objects(results, "speaker_labels", "segments")
        for item in objects(turn, "items")
    }
    cues: list[Cue] = []
    for channel in objects(results, "channel_labels", "channels") or [results]:
        items = objects(channel, "items")
        best = tuple(_token(item, first(item, "alternatives"), speakers) for item in items)
        others = ([_token(i, guess, speakers)] for i in items for guess in objects(i, "alternatives")[1:])
        cues += with_guesses(
            Cue(best, channel=label(channel.get("channel_label")) or DEFAULT_CHANNEL), others
        )
    language = results.get("language_code") or first(results, "language_codes").get("language_code")
    yield Transcript("amazon", tuple(cues), language=label(language))


def _token(item: Json, guess: Json, speakers: dict[float | None, str | None]) -> Token:
    start_s = number(item.get("start_time"))
    speaker = label(item.get("speaker_label")) or speakers.get(start_s)
    confidence = number(guess.get("confidence"))
    return Token(string(guess.get("content")), start_s, number(item.get("end_time")), confidence, speaker)


READER = Reader("amazon", _recognise, _read)
