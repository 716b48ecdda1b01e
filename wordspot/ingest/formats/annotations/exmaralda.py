"""EXMARaLDA's basic transcription: tiers of events between the points of one timeline."""

from collections.abc import Iterator
from dataclasses import replace
from xml.etree.ElementTree import Element

from wordspot.ingest.formats.annotations.timeline import filled, spoken_words
from wordspot.ingest.formats.numeric import decimal
from wordspot.ingest.formats.reader import Reader, Richness, Source
from wordspot.ingest.formats.xml_values import text_of
from wordspot.speech.transcript import Cue, Transcript


def _recognise(source: Source) -> Richness | None:
    return Richness.CUES if source.xml_root == "basic-transcription" else None


def _read(source: Source) -> Iterator[Transcript]:
    """Only tiers of type `t` hold speech. The others describe or annotate it."""
    root = source.xml
    times_s = filled({point.get("id", ""): decimal(point.get("time", "")) for point in root.iter("tli")})
    names = {it.get("id"): text_of(it.find("abbreviation")) for it in root.iter("speaker")}
    cues = [
        replace(cue, speaker=names.get(tier.get("speaker")) or tier.get("speaker"))
        for tier in root.iter("tier")
        if tier.get("type") == "t"
        for cue in _cues(tier, times_s)
    ]
    yield Transcript("exmaralda", tuple(sorted(cues, key=lambda cue: cue.start_s or 0.0)))


def _cues(tier: Element, times_s: dict[str, float]) -> Iterator[Cue]:
    """Where events end with a space, one that does not was cut within a word by another speaker's start."""
    events = [(it.text or "", it.get("start", ""), it.get("end", "")) for it in tier.iter("event")]
    spaced = 2 * sum(text.endswith(" ") for text, _, _ in events) >= len(events)
    whole: list[tuple[str, str, str]] = []
    for text, start, end in events:
        if spaced and whole and whole[-1][2] == start and whole[-1][0][-1:].isalpha() and text[:1].islower():
            before, start, _ = whole.pop()
            text = before + text
        whole.append((text, start, end))
    return (Cue(spoken_words(text), times_s.get(start), times_s.get(end)) for text, start, end in whole)


READER = Reader("exmaralda", _recognise, _read, (".exb",))
