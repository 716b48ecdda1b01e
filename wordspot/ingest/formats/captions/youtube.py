"""YouTube's own captions: json3, and srv1 to srv3 in XML. A word's time counts from its caption's."""

import html
from collections.abc import Iterable, Iterator

from wordspot.ingest.formats.captions import screens
from wordspot.ingest.formats.captions.caption import Caption, inline_time, lines_of
from wordspot.ingest.formats.json_values import first, number, objects, piece
from wordspot.ingest.formats.reader import Reader, Richness, Source
from wordspot.speech.transcript import Transcript


def _recognise(source: Source) -> Richness | None:
    is_srv1 = source.xml_root == "transcript" and "<text start=" in source.head
    if not is_srv1 and source.xml_root != "timedtext" and "tStartMs" not in first(source.json, "events"):
        return None
    return Richness.WORD_TIMES if "tOffsetMs" in source.head or "<s t=" in source.head else Richness.CUES


def _read(source: Source) -> Iterator[Transcript]:
    captions = _from_xml(source) if source.xml_root else _from_json(source)
    yield screens.transcript("youtube", (caption for caption in captions if caption.lines))


def _from_json(source: Source) -> Iterator[Caption]:
    for event in objects(source.json, "events"):
        pieces = [
            (number(it.get("tOffsetMs"), 1000), html.escape(piece(it.get("utf8")), quote=False))
            for it in objects(event, "segs")
        ]
        yield _caption(number(event.get("tStartMs"), 1000), number(event.get("dDurationMs"), 1000), pieces)


def _from_xml(source: Source) -> Iterator[Caption]:
    for it in source.xml.iter():
        if it.tag in ("p", "text"):
            pieces: list[tuple[float | None, str]] = [(None, it.text or "")]
            for part in it:
                text = "\n" if part.tag == "br" else part.text or ""
                pieces += [(number(part.get("t"), 1000), text), (None, part.tail or "")]
            if "start" in it.attrib:
                yield _caption(number(it.get("start")), number(it.get("dur")), pieces)
            else:
                yield _caption(number(it.get("t"), 1000), number(it.get("d"), 1000), pieces)


def _caption(
    start_s: float | None, duration_s: float | None, pieces: Iterable[tuple[float | None, str]]
) -> Caption:
    from_s = start_s or 0.0
    text = "".join(inline_time(from_s + at_s) + own if at_s and own.strip() else own for at_s, own in pieces)
    return Caption(start_s, None if duration_s is None else from_s + duration_s, lines_of(text))


READER = Reader("youtube", _recognise, _read, (".json3", ".srv1", ".srv2", ".srv3"))
