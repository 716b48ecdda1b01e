"""whisper.cpp's JSON: times in milliseconds and, with `-ojf`, pieces of words."""

from collections.abc import Iterator
from dataclasses import replace

from wordspot.ingest.formats.captions import screens
from wordspot.ingest.formats.captions.caption import Caption, lines_of
from wordspot.ingest.formats.json_values import Json, at, label, number, objects, piece, string
from wordspot.ingest.formats.pieces import are_pieces, continues, trimmed, whole_words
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
    segments = objects(document, "transcription")
    if any(objects(segment, "tokens") for segment in segments):
        in_pieces = are_pieces([[_piece(segment).text for segment in segments]])
        found = Transcript("whisper.cpp", tuple(map(_cue, _joined(segments, in_pieces))))
    else:
        shown = (Caption(*_span(it), lines_of(_piece(it).text), label(it.get("speaker"))) for it in segments)
        found = screens.transcript("whisper.cpp", shown)
    yield replace(found, language=label(language))


def _span(item: Json) -> tuple[float | None, float | None]:
    return number(at(item, "offsets", "from"), 1000), number(at(item, "offsets", "to"), 1000)


def _joined(segments: list[Json], in_pieces: bool) -> list[Json]:
    """With a limit on their length, segments may end within a word."""
    joined: list[Json] = []
    for segment in segments:
        if in_pieces and joined and continues(joined[-1]["text"], _piece(segment).text):
            joined[-1]["text"] += _piece(segment).text
            joined[-1]["tokens"] += objects(segment, "tokens")
            joined[-1]["offsets"] = {
                "from": at(joined[-1], "offsets", "from"),
                "to": at(segment, "offsets", "to"),
            }
        else:
            joined.append(segment | {"text": _piece(segment).text, "tokens": objects(segment, "tokens")})
    return joined


def _cue(segment: Json) -> Cue:
    tokens = trimmed(whole_words(map(_piece, segment["tokens"])))
    text = string(segment["text"])
    if len(tokens) == len(text.split()):  # a piece may hold half a letter, but the segment's text is whole
        tokens = [replace(token, text=word) for token, word in zip(tokens, text.split(), strict=True)]
    speaker = label(segment.get("speaker"))
    return Cue(without_asides(tokens) if tokens else words(text), *_span(segment), speaker=speaker)


def _piece(item: Json) -> Token:
    text = piece(item.get("text"))
    return Token("" if text.startswith(("[_", "<|")) else text, *_span(item), number(item.get("p")))


READER = Reader("whisper.cpp", _recognise, _read)
