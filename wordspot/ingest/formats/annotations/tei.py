"""TEI's transcriptions of speech (ISO 24624): utterances, tied to a timeline by their ends and by anchors."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from wordspot.ingest.formats.annotations.timeline import filled, spoken_words
from wordspot.ingest.formats.numeric import decimal, time_s
from wordspot.ingest.formats.reader import Reader, Richness, Source
from wordspot.ingest.formats.xml_values import text_of
from wordspot.speech.transcript import Cue, Transcript

_UNITS_S = {"ms": 0.001, "min": 60.0, "h": 3600.0}
_UNSPOKEN = ("incident", "vocal", "kinesic", "pause", "desc", "note", "gap", "spanGrp", "speaker", "stage")


def _recognise(source: Source) -> Richness | None:
    """Most TEI is editions of written texts, which have no utterances."""
    is_speech = source.xml_root in ("TEI", "TEI.2") and source.xml.find(".//u") is not None
    return Richness.CUES if is_speech else None


def _read(source: Source) -> Iterator[Transcript]:
    root = source.xml
    times_s = _timeline(root)
    names = {it.get("id"): text_of(it.find("persName")) or it.get("n") for it in root.iter("person")}
    cues = []
    for block in root.iter("annotationBlock"):
        for utterance in block.findall("u"):
            utterance.attrib = block.attrib | utterance.attrib
    for utterance in root.iter("u"):
        who = utterance.get("who", "").removeprefix("#")
        text, start_s = "", None
        for part in [*_parts(utterance, times_s), None]:
            if isinstance(part, str):
                text += part
            elif part is None or not text[-1:].isalpha():  # a time within a word is passed over
                if tokens := spoken_words(text):
                    cues.append(Cue(tokens, start_s, part, speaker=names.get(who) or who or None))
                text, start_s = "", part
    yield Transcript("tei", tuple(cues), language=root.get("lang"))


def _timeline(root: Element) -> dict[str, float]:
    """The origin is the recording's start, even where it is given as a time of day."""
    points: dict[str, float | None] = {}
    for timeline in root.iter("timeline"):
        origin_s = None
        for when in timeline.iter("when"):
            interval, absolute = (
                decimal(when.get("interval", "")),
                when.get("absolute", "").rpartition("T")[2],
            )
            at_s = time_s(absolute.rstrip("Z")) if ":" in absolute else decimal(absolute)
            if origin_s is None:
                is_origin = timeline.get("origin", "").removeprefix("#") == when.get("id")
                origin_s, at_s = (at_s or 0.0) * is_origin, at_s or 0.0
            if interval is not None:
                unit_s = _UNITS_S.get(when.get("unit") or timeline.get("unit", "s"), 1.0)
                at_s = (
                    origin_s
                    + (points.get(when.get("since", "").removeprefix("#")) or 0.0)
                    + interval * unit_s
                )
            points[when.get("id", "")] = None if at_s is None else at_s - origin_s
    return filled(points)


def _parts(element: Element, times_s: dict[str, float]) -> Iterator[str | float]:
    """An element's text, with the times that fall within it and at its ends."""

    def times(*names: str) -> list[float]:
        points = (element.get(name, "").removeprefix("#") for name in names)
        return [times_s[point] for point in points if point in times_s][:1]

    apart = " " if element.tag in ("u", "w", "seg", "lb") else ""
    yield apart
    yield from times("start", "synch")
    yield element.text or ""
    for child in element[:1] if element.tag == "choice" else element:
        yield from " " if child.tag in _UNSPOKEN else _parts(child, times_s)
        yield child.tail or ""
    yield apart
    yield from times("end")


READER = Reader("tei", _recognise, _read)
