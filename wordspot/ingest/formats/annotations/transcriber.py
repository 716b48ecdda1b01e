"""Transcriber's XML: turns, in which text follows the marks for a time, a speaker or a noise."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from wordspot.ingest.formats.numeric import decimal
from wordspot.ingest.formats.reader import Reader, Richness, Source
from wordspot.ingest.formats.running_text import words
from wordspot.speech.transcript import Cue, Transcript


def _recognise(source: Source) -> Richness | None:
    return Richness.CUES if source.xml_root == "Trans" else None


def _read(source: Source) -> Iterator[Transcript]:
    root = source.xml
    names = {each.get("id", ""): " ".join(each.get("name", "").split()) for each in root.iter("Speaker")}
    cues = tuple(cue for turn in root.iter("Turn") for cue in _cues(turn, names))
    yield Transcript("transcriber", cues, language=root.get("lang"))


def _cues(turn: Element, names: dict[str, str]) -> Iterator[Cue]:
    """A cue for each speaker between one time and the next. Speakers who overlap are numbered from 1."""
    speakers = {str(n): names.get(key) or key for n, key in enumerate(turn.get("speaker", "").split(), 1)}
    times_s = [decimal(turn.get("startTime", ""))]
    stretches = [{"1": [turn.text or ""]}]
    who = "1"
    for mark in turn:
        if mark.tag in ("Sync", "Background"):
            times_s.append(decimal(mark.get("time", "")))
            stretches.append({})
        elif mark.tag == "Who":
            who = mark.get("nb", "1")
        stretches[-1].setdefault(who, []).append(mark.tail or "")
    ends_s = [*times_s[1:], decimal(turn.get("endTime", ""))]
    for start_s, end_s, stretch in zip(times_s, ends_s, stretches, strict=True):
        for who, texts in stretch.items():
            if tokens := words(" ".join(texts)):
                yield Cue(tokens, start_s, end_s, speaker=speakers.get(who))


READER = Reader("transcriber", _recognise, _read, (".trs",))
