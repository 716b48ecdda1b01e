"""JSON, or JSON Lines, that has timed words or cues anywhere within it."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from wordspot.ingest.formats.json_values import at, either, label, number, objects
from wordspot.ingest.formats.reader import Reader, Source
from wordspot.ingest.formats.shapes.items import items_in, name_of
from wordspot.ingest.formats.shapes.speech import Shape, shape_of, shaped_reader, transcripts
from wordspot.speech.transcript import Transcript


def shape_in(source: Source) -> Shape | None:
    """The speech in a file, with its speakers' names where a table gives them."""
    shape = shape_of(list(items_in(source.json)))
    speakers = _nearest(source.json, "speakers")
    if shape and isinstance(speakers, dict):
        shape.names = {key: name_of(it) for key, it in speakers.items()}
    elif shape:
        shape.names = {
            label(either(it, "id", "spkid", "speaker_id")): name_of(it) for it in objects(speakers)
        }
    return shape


def _nearest(document: Any, *keys: str) -> Any:
    """The value of one of these keys, at the top or in an object not far down."""
    level = [document] if isinstance(document, dict) else []
    for _ in range(3):
        if found := next(filter(None, (either(it, *keys) for it in level)), None):
            return found
        level = [inner for it in level for inner in it.values() if isinstance(inner, dict)]
    return None


def read_as(source: Source, kind: str, usual_s: float | None = None) -> Iterator[Transcript]:
    """The transcripts, with the language and the length that the file states. A silent file gives an empty one."""
    document, shape = source.json, source.view(shape_in)
    named = _nearest(document, "language", "language_code", "languageCode", "lang", "languages")
    language = label(named[0] if isinstance(named, list) else named)
    language = "en" if at(document, "task") == "translate" else language
    length_s = number(_nearest(document, "audio_duration") or (at(document, "duration") if usual_s else None))
    empty = Transcript(kind, duration_s=length_s)
    for found in transcripts(source, kind, shape, length_s, usual_s) if shape else [empty]:
        yield replace(found, language=language)


READER: Reader = replace(shaped_reader("json", shape_in), read=lambda source: read_as(source, "json"))
