"""OHMS, the Oral History Metadata Synchronizer: an interview's description, with a transcript or an index."""

import html
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from xml.etree.ElementTree import Element

from wordspot.ingest.formats.captions import srt_vtt
from wordspot.ingest.formats.documents.dialogue import parse_lines, speakers_of, transcript
from wordspot.ingest.formats.documents.stamps import Line, Stamp, stamps_in
from wordspot.ingest.formats.labels import label_of
from wordspot.ingest.formats.numeric import SECONDS_A_WORD, decimal, time_s
from wordspot.ingest.formats.reader import Reader, Richness, Source
from wordspot.ingest.formats.running_text import words
from wordspot.ingest.formats.xml_values import text_of
from wordspot.speech.transcript import Cue, Transcript

INDEX_ONLY = (
    "it has no timed transcript, so the words of its index were read, each at the start of its segment"
)
TRANSLATION = "its translation was not read"

# A catalogue's headings, and the elements that may fill each, the best first.
_HEADINGS = {
    "title": ("title",),
    "speakers": ("interviewee",),
    "interviewer": ("interviewer",),
    "media": ("media_url", "file_name"),
    "language": ("language",),
    "collection": ("collection_name",),
    "series": ("series_name",),
    "repository": ("repository",),
    "accession": ("accession",),
    "subject": ("subject",),
    "keywords": ("keyword",),
    "description": ("description",),
    "rights": ("rights",),
    "usage": ("usage",),
}
_FOOTNOTES = re.compile(r"\[\[footnote\]\][^\[]*\[\[/footnote\]\]|\[\[footnotes\]\](?s:.*)")
_TAG = re.compile(r"</?(?:i|b|u|em|strong|p|br|span|a)\b[^<>]*>")
_INDEXED = ("title", "synopsis", "keywords", "subjects")
_INDEXED_S = 2.0  # the time that an indexer's words are given, since nobody said them


def _recognise(source: Source) -> Richness | None:
    if source.xml_root != "ROOT" or (record := source.xml.find("record")) is None:
        return None
    if text_of(record.find("vtt_transcript")):
        return Richness.CUES
    return Richness.TYPED if any(it.tag in ("sync", "index", "transcript") for it in record) else None


def _record(source: Source) -> Element:
    record, *others = source.xml.findall("record")
    if others:
        raise source.error(
            None, "it holds several OHMS records", "Export each interview as a file of its own."
        )
    return record


def _describe(source: Source) -> dict[str, str]:
    record = _record(source)
    cells = {}
    for heading, tags in _HEADINGS.items():
        values = (
            "; ".join(filter(None, (_plain(text_of(it)) for it in record.findall(tag)))) for tag in tags
        )
        cells[heading] = next(filter(None, values), "")
    dates = [it.get("value", "").strip() or text_of(it) for it in record.findall("date")]
    dates.append(text_of(record.find("date_nonpreferred_format")))
    cells["date"] = next((date for date in dates if re.search("[1-9]", date)), "")
    return {heading: cell for heading, cell in cells.items() if cell}


def _plain(text: str) -> str:
    return html.unescape(_TAG.sub(lambda tag: " " if re.match(r"</?(?:p|br)\b", tag[0]) else "", text))


def _read(source: Source) -> Iterator[Transcript]:
    record = _record(source)
    captions = record.findtext("vtt_transcript", "")
    found = srt_vtt.parse(source, captions) if "-->" in captions else _typed(record) or _index(record)
    if not found.cues:
        raise source.no_times("Synchronise its transcript in OHMS and export it again")
    is_translated = any(text_of(record.find(tag)) for tag in ("transcript_alt", "vtt_transcript_alt"))
    notes = (*found.notes, *[TRANSLATION] * is_translated)
    yield replace(found, format="ohms", duration_s=time_s(text_of(record.find("duration"))), notes=notes)


def _typed(record: Element) -> Transcript | None:
    """The transcript, placed by its sync points or else by stamps that were typed into it."""
    texts = [_plain(line) for line in _FOOTNOTES.sub("", record.findtext("transcript", "")).split("\n")]
    points = _sync_points(text_of(record.find("sync")))
    if points:
        lines = [_line(text, points.get(number, [])) for number, text in enumerate(texts, 1)]
    else:
        lines = parse_lines(filter(str.strip, texts))
    return transcript("ohms", lines, speakers_of(lines)) if stamps_in(lines) else None


def _sync_points(sync: str) -> dict[int, list[tuple[int, float]]]:
    """`1:|13(3)|19(14)` has a point a minute: the first minute ends at line 13, word 3."""
    interval, _, places = sync.partition(":")
    points = defaultdict(list)
    for count, place in enumerate(places.removeprefix("|").split("|"), 1):
        if found := re.fullmatch(r"\s*(\d{1,9})(?:\((\d{1,9})\))?\s*", place):
            points[int(found[1])].append((int(found[2] or 0), count * 60 * (decimal(interval) or 1)))
    return points


def _line(text: str, points: list[tuple[int, float]]) -> Line:
    label = label_of(text)
    label = None if label and label.bracketed else label
    said, n_label_words = (label.rest.split(), len(label.written.split())) if label else (text.split(), 0)
    pieces: list[Stamp | str] = []
    done = 0
    for n_words, at_s in points:
        cut = max(done, n_words - n_label_words)
        while cut < len(said) and (before := " ".join(said[:cut])).count("[") > before.count("]"):
            cut += 1  # a note in brackets stays whole
        pieces += [" ".join(said[done:cut]), Stamp(at_s, None, True)]
        done = cut
    return Line(
        label.name if label else None, (*pieces, " ".join(said[done:])), label.written if label else ""
    )


def _index(record: Element) -> Transcript:
    """Each segment's opening words, and then what the indexer wrote of it."""
    cues = []
    for point in record.iter("point"):
        written = text_of(point.find("time"))
        if (start_s := time_s(written) if ":" in written else decimal(written)) is None:
            continue
        texts = [_plain(line) for line in point.findtext("partial_transcript", "").split("\n")]
        lines = [_line(text, []) for text in texts]
        for cue in transcript("ohms", lines, speakers_of(lines)).cues:
            cues.append(Cue(cue.tokens, start_s, start_s + SECONDS_A_WORD * len(cue.tokens)))
        for tag in _INDEXED:
            if tokens := words(_plain(text_of(point.find(tag))).replace(";", "; ")):
                cues.append(Cue(tokens, start_s, start_s + _INDEXED_S))
    return Transcript("ohms", tuple(cues), notes=(INDEX_ONLY,))


READER = Reader("ohms", _recognise, _read, describe=_describe)
