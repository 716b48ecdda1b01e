"""Transcripts that people type, in any kind of document: `NAME:` turns, and a time stamp now and then."""

import re
from collections import Counter
from collections.abc import Iterator

from wordspot.ingest.formats.clocks import from_the_start
from wordspot.ingest.formats.documents.dialogue import FRONT_MATTER, parse_lines, speakers_of, transcript
from wordspot.ingest.formats.documents.paragraphs import paragraphs
from wordspot.ingest.formats.documents.stamps import Line, Stamp, stamps_in
from wordspot.ingest.formats.reader import Reader, Richness, Source
from wordspot.speech.errors import InputError
from wordspot.speech.files import LimitError
from wordspot.speech.transcript import Transcript

_STRAY_NAME = re.compile(r"(?:read.?me|licen[cs]e|copying|change.?log|notice|todo)\b", re.IGNORECASE)
_TRANSCRIPT_NAME = re.compile(r"transcript|interview|p[řr]epis|rozhovor", re.IGNORECASE)
_LOG_LEVEL = re.compile(r"\b(?:INFO|DEBUG|WARN|WARNING|ERROR|LOG)\b")
_LATEST_FIRST_STAMP_S = 300  # of a page that names no speakers; an agenda's 9:30 is later


def _lines(source: Source, whole: bool = True) -> list[Line]:
    try:
        texts = paragraphs(source, whole)
    except (
        InputError
    ) as error:  # most of a folder's PDFs are forms and scans, whose damage is not our concern
        if whole or source.suffix != ".pdf" or isinstance(error, LimitError) or _is_named_so(source):
            raise
        return []
    return [] if 2 * sum(bool(_LOG_LEVEL.search(text)) for text in texts) > len(texts) else parse_lines(texts)


def _is_named_so(source: Source) -> bool:
    return _TRANSCRIPT_NAME.search(source.path.name) is not None


def _recognise(source: Source) -> Richness | None:
    """The start of a file shows whether it is a transcript, but its first stamp may come much later."""
    if _STRAY_NAME.match(source.path.name):
        return None
    lines = _lines(source, whole=False)
    texts = [piece for line in lines for piece in line.pieces if isinstance(piece, str)]
    initials = [word[0] for text in texts for word in text.split()]
    if 2 * sum(map(str.isalpha, initials)) <= len(initials):
        return None
    if _is_stamped(lines):
        is_page = source.suffix in (".pdf", ".html", ".htm") and not _is_named_so(source)
        is_agenda = (
            is_page and stamps_in(lines)[0].start_s > _LATEST_FIRST_STAMP_S and not _is_dialogue(lines)
        )
        return None if is_agenda else Richness.TYPED
    is_named_so = _is_named_so(source) and len(initials) > 2 * len(lines)
    if not is_named_so and not _is_dialogue(lines):
        return None
    if not _is_stamped(_lines(source)):
        raise source.no_times("Type a time such as [00:12:30] every minute or so")
    return Richness.TYPED


def _is_stamped(lines: list[Line]) -> bool:
    stamps = stamps_in(lines)
    opens_with_stamp = any(isinstance(piece, Stamp) for line in lines[:1] for piece in line.pieces[:1])
    n_certain = sum(stamp.certain for stamp in stamps)
    return n_certain > 1 or opens_with_stamp or (bool(stamps) and speakers_of(lines).total() > 1)


def _is_dialogue(lines: list[Line]) -> bool:
    speakers = speakers_of(lines)
    take_turns = 1 < len(speakers) < speakers.total()
    return take_turns or sum(label.isupper() for label in speakers.elements()) > max(1, len(lines) / 2)


def _read(source: Source) -> Iterator[Transcript]:
    lines = _lines(source)
    speakers = speakers_of(lines)
    yield from_the_start(source, transcript("typed", lines[_first_spoken(lines, speakers) :], speakers))


def _first_spoken(lines: list[Line], speakers: Counter[str]) -> int:
    """Where the title and front matter end: at the first stamp, or at the first turn if that is earlier."""
    stamped = next((place for place, line in enumerate(lines) if stamps_in([line])), 0)
    stamped -= bool(stamped and lines[stamped - 1].label in speakers and not lines[stamped - 1].pieces)
    if any(stamp.start_s == 0 for stamp in stamps_in(lines[stamped:])[:1]):
        return stamped
    sure = {label for label, n_turns in speakers.items() if n_turns > 1 or label.isupper()} or set(speakers)
    fields = [n + 1 for n, line in enumerate(lines[:stamped]) if FRONT_MATTER.fullmatch(line.label or "")]
    turns = (place for place, line in enumerate(lines[:stamped]) if line.label in sure)
    are_captions = all(stamp.end_s for stamp in stamps_in(lines))
    return next(turns, stamped if speakers or are_captions else max(fields, default=0))


READER = Reader("typed", _recognise, _read)
