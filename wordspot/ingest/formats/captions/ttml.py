"""Timed Text in any of its namespaces: TTML, DFXP, IMSC, EBU-TT, SMPTE-TT and iTT.

ttconv reads only the latest namespace, and does not keep who speaks.
"""

import html
import re
from collections.abc import Iterator
from dataclasses import replace
from xml.etree.ElementTree import Element

from wordspot.ingest.formats.captions import screens
from wordspot.ingest.formats.captions.caption import Caption, inline_time, lines_of
from wordspot.ingest.formats.clocks import programme_hour_s
from wordspot.ingest.formats.numeric import decimal, time_s
from wordspot.ingest.formats.reader import Reader, Richness, Source
from wordspot.ingest.formats.xml_values import text_of
from wordspot.speech.transcript import Transcript

_UNSPOKEN = ("metadata", "set", "animate", "image")


class _Document:
    """An element's times count from the start of its parent or, in a sequence, from the end of the last."""

    def __init__(self, source: Source) -> None:
        self._source, root = source, source.xml
        rate = decimal(root.get("frameRate", ""))
        ratio = re.fullmatch(r"([1-9][0-9]{0,5})[\s:]+([1-9][0-9]{0,5})", root.get("frameRateMultiplier", ""))
        speed = int(ratio[1]) / int(ratio[2]) if ratio else 1.0
        ticks = decimal(root.get("tickRate", "")) or (rate and rate * speed)
        self._per_second = {"f": (rate or 30.0) * speed, "t": ticks or 1.0}
        # Such a timecode counts frames, so at 23.976 or 29.97 it falls behind the clock.
        is_non_drop = root.get("timeBase") == "smpte" and root.get("dropMode", "nonDrop") == "nonDrop"
        self._clock_speed = speed if is_non_drop else 1.0
        first = next((it.get("begin", "") for it in root.iter("p")), "")
        self._opening_s = programme_hour_s(time_s(first) or 0.0)
        self._names = {it.get("id"): text_of(it.find("name")) for it in root.iter("agent")}

    def captions(self, parent: Element, from_s: float, until_s: float | None) -> Iterator[Caption]:
        for element in parent:
            start_s, end_s = self._span(element, from_s)
            if agent := element.get("agent", parent.get("agent")):
                element.set("agent", agent)
            if element.tag == "p":
                lines = lines_of(self._text(element, start_s, end_s))
                inner = [self._span(it, start_s) for it in element.iter("span") if "begin" in it.attrib]
                if inner and "begin" not in element.attrib:
                    start_s, end_s = inner[0][0], end_s or inner[-1][1]
                yield Caption(start_s, end_s or until_s, lines, self._speaker(element))
            elif element.tag in ("body", "div"):
                yield from self.captions(element, start_s, end_s or until_s)
            if parent.get("timeContainer") == "seq":
                from_s = end_s or start_s

    def _speaker(self, element: Element) -> str | None:
        agent = element.get("agent", "").removeprefix("#")
        return self._names.get(agent) or agent or None

    def _text(self, parent: Element, from_s: float, until_s: float | None) -> str:
        parts = [_escaped(parent.text)]
        for element in parent:
            if element.tag == "br":
                parts.append("\n")
            elif element.tag not in _UNSPOKEN and element.get("ruby") != "text":
                start_s, _ = self._span(element, from_s)
                if speaker := self._speaker(element):
                    parts.append(f"<v {_escaped(speaker)}>")
                if "begin" in element.attrib:  # some programs count from the recording's start instead
                    parts.append(inline_time(start_s - from_s if until_s and start_s > until_s else start_s))
                parts.append(f"<c>{self._text(element, start_s, until_s)}</c>")
            parts.append(_escaped(element.tail))
        return "".join(parts)

    def _span(self, element: Element, from_s: float) -> tuple[float, float | None]:
        begin_s, end_s, duration_s = (
            self._seconds(element.get(name, "")) for name in ("begin", "end", "dur")
        )
        start_s = from_s + (begin_s or 0.0)
        if end_s is not None:
            return start_s, from_s + end_s
        return start_s, None if duration_s is None else start_s + duration_s

    def _seconds(self, written: str) -> float | None:
        if not (text := written.strip()):
            return None
        if (count := decimal(text.rstrip("ft"))) is not None:
            return count / self._per_second.get(text[-1], 1.0)
        if (found := time_s(text, self._per_second["f"])) is None:
            raise self._source.error(
                None, f'the time "{text[:40]}" cannot be read', "Write it as 00:01:02.500."
            )
        return found + max(0.0, found - self._opening_s) * (1 / self._clock_speed - 1)


def _escaped(text: str | None) -> str:
    return html.escape(re.sub(r"\s+", " ", text or ""), quote=False)


def _recognise(source: Source) -> Richness | None:
    return Richness.CUES if source.xml_root == "tt" else None


def _read(source: Source) -> Iterator[Transcript]:
    captions = list(_Document(source).captions(source.xml, 0.0, None))
    if captions and not any(it.start_s or it.end_s for it in captions):
        raise source.no_times()
    yield replace(screens.transcript("ttml", captions), language=source.xml.get("lang"))


READER = Reader("ttml", _recognise, _read, (".ttml", ".dfxp", ".itt"))
