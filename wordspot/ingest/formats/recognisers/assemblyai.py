"""AssemblyAI's JSON. It looks like Whisper's, but its times are milliseconds."""

from collections.abc import Iterator

from wordspot.ingest.formats.json_values import Json, at, label, number, objects, string
from wordspot.ingest.formats.reader import Reader, Richness, Source
from wordspot.speech.transcript import DEFAULT_CHANNEL, Cue, Token, Transcript

_OWN_KEYS = ("audio_url", "audio_duration", "acoustic_model")


def _words(document: Json) -> list[Json]:
    """Utterances, sentences and paragraphs repeat the words, and serve only where those are not listed."""
    groups = [group for key in ("utterances", "sentences", "paragraphs") for group in objects(document, key)]
    return objects(document, "words") or [word for group in groups for word in objects(group, "words")]


def _recognise(source: Source) -> Richness | None:
    document = source.json
    if not isinstance(document, dict):
        return None
    if "audio_url" in document and document.get("status") in ("error", "queued", "processing"):
        cause = f'the job has no transcript: its status is "{document["status"]}"'
        raise source.error(None, cause, "Fetch it when it has completed.")
    if not (words := _words(document)):
        return Richness.CONFIDENCES if "audio_url" in document and document.get("words") == [] else None
    # A trimmed file has only its words to go by: no recogniser that counts in seconds gives whole ones.
    times = [number(word.get(key)) or 0.0 for word in words for key in ("start", "end")]
    in_ms = all(time.is_integer() for time in times) and times[1] - times[0] >= 10
    known = any(key in document for key in _OWN_KEYS) or (in_ms and "segments" not in document)
    return Richness.CONFIDENCES if known and "text" in words[0] and "confidence" in words[0] else None


def _read(source: Source) -> Iterator[Transcript]:
    channels: dict[str, list[Token]] = {}
    for word in _words(source.json):
        start_s, end_s = number(word.get("start"), 1000), number(word.get("end"), 1000)
        confidence, speaker = number(word.get("confidence")), label(word.get("speaker"))
        token = Token(string(word.get("text")), start_s, end_s, confidence, speaker)
        channels.setdefault(label(word.get("channel")) or DEFAULT_CHANNEL, []).append(token)
    yield Transcript(
        "assemblyai",
        tuple(Cue(tuple(tokens), channel=channel) for channel, tokens in channels.items()),
        language=label(at(source.json, "language_code")),
        duration_s=number(at(source.json, "audio_duration")),
    )


READER = Reader("assemblyai", _recognise, _read)
