"""whisper.cpp's JSON: times in milliseconds and, with `-ojf`, pieces of words."""

from collections.abc import Iterator
from dataclasses import replace
from statistics import fmean

from wordspot.ingest.formats.json_values import Json, at, label, number, objects, string
from wordspot.ingest.formats.reader import Reader, Richness, Source
from wordspot.ingest.formats.running_text import without_asides, words
from wordspot.speech.transcript import Cue, Token, Transcript


def _recognise(source: Source) -> Richness | None:
    segments = objects(source.json, "transcription")
    if not any("offsets" in segment for segment in segments) and at(source.json, "systeminfo") is None:
        return None
    return Richness.CONFIDENCES if any(objects(each, "tokens") for each in segments) else Richness.CUES


def _read(source: Source) -> Iterator[Transcript]:
    document = source.json
    language = "en" if at(document, "params", "translate") is True else at(document, "result", "language")
    cues = tuple(map(_cue, objects(document, "transcription")))
    yield Transcript("whisper.cpp", cues, language=label(language))


def _span(item: Json) -> tuple[float | None, float | None]:
    return number(at(item, "offsets", "from"), 1000), number(at(item, "offsets", "to"), 1000)


def _cue(segment: Json) -> Cue:
    text = string(segment.get("text"))
    tokens = [_word(pieces) for pieces in _pieces_by_word(segment)]
    if len(tokens) == len(text.split()):  # a piece may hold half a letter, but the segment's text is whole
        tokens = [replace(token, text=word) for token, word in zip(tokens, text.split(), strict=True)]
    speaker = label(segment.get("speaker"))
    return Cue(without_asides(tokens) if tokens else words(text), *_span(segment), speaker=speaker)


def _pieces_by_word(segment: Json) -> list[list[Json]]:
    """A piece that begins with a space begins a word."""
    grouped: list[list[Json]] = []
    for piece in objects(segment, "tokens"):
        text = piece.get("text")
        if not isinstance(text, str) or text.startswith(("[_", "<|")):
            continue
        if not grouped or text.startswith(" "):
            grouped.append([])
        grouped[-1].append(piece)
    return grouped


def _word(pieces: list[Json]) -> Token:
    """Punctuation has times and a probability too, which say nothing of the word."""
    spoken = [piece for piece in pieces if piece["text"].strip(" .,;:!?\"'-")] or pieces
    ratings = [p for piece in spoken if (p := number(piece.get("p"))) is not None and 0 <= p <= 1]
    text = "".join(string(piece["text"]) for piece in pieces)
    return Token(text, _span(spoken[0])[0], _span(spoken[-1])[1], fmean(ratings) if ratings else None)


READER = Reader("whisper.cpp", _recognise, _read)
