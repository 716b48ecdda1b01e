"""Transcripts that people type, as plain text or in Word: `NAME:` turns, and a time stamp now and then."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from wordspot.ingest.formats.documents.stamps import Line, Stamp, parse_line, rising
from wordspot.ingest.formats.documents.word_document import document_text
from wordspot.ingest.formats.reader import Reader, Richness, Source
from wordspot.ingest.formats.running_text import looks_like_name, words
from wordspot.speech.transcript import Cue, Token, Transcript

OUT_OF_ORDER = "time stamps out of order ignored"

# Prose has no signature, so here alone the name counts: a log or a table has times and colons too.
_SUFFIXES = ("", ".txt", ".text", ".md", ".sbv", ".lrc")
_STRAY_NAME = re.compile(r"(?:read.?me|licen[cs]e|copying|change.?log|notice|todo)\b", re.IGNORECASE)
_TRANSCRIPT_NAME = re.compile(r"transcript|interview|p[řr]epis|rozhovor", re.IGNORECASE)
_LOG_LEVEL = re.compile(r"\b(?:INFO|DEBUG|WARN|WARNING|ERROR|LOG)\b")
_FRONT_MATTER = re.compile(
    r"(?:\w+ )?(?:date|time|duration|length|title|place|location|project|collection|tape|file|recording"
    r"|recorded|transcri\w+|notes?|summary|abstract|subject|keywords|speakers|language|copyright|status"
    r"|datum|délka|místo|název|přepis|poznámka|čas)(?: (?:of|by) .*)?",
    re.IGNORECASE,
)


def _lines(source: Source, whole: bool = True) -> list[Line]:
    text = ""
    if source.suffix == ".docx" or (not source.suffix and source.head_bytes.startswith(b"PK\3\4")):
        text = document_text(source.path) or ""
    elif source.suffix in _SUFFIXES and not source.head.startswith(("<?", "<!", "<html")):
        text = source.text if whole else source.head
    lines = [line for line in text.split("\n") if line.strip()]
    if 2 * sum(bool(_LOG_LEVEL.search(line)) for line in lines) > len(lines):
        return []
    return [_without_front_stamps(parse_line(line)) for line in lines]


def _without_front_stamps(line: Line) -> Line:
    """`Duration: 01:12:00` is no time stamp."""
    if line.label and _FRONT_MATTER.fullmatch(line.label):
        texts = tuple(piece for piece in line.pieces if isinstance(piece, str))
        if sum(len(text.split()) for text in texts) <= 1:
            return Line(line.label, texts)
    return line


def _stamps(lines: list[Line]) -> list[Stamp]:
    return [piece for line in lines for piece in line.pieces if isinstance(piece, Stamp)]


def _speakers(lines: list[Line]) -> Counter[str]:
    """The labels that are speakers, and not the start of a sentence, with their numbers of turns."""
    labels = Counter(line.label for line in lines if line.label and not _FRONT_MATTER.fullmatch(line.label))
    sure = {line.label for line in lines if line.pieces and isinstance(line.pieces[0], Stamp)}
    return Counter(
        {
            label: n_turns
            for label, n_turns in labels.items()
            if looks_like_name(label)
            and (n_turns > 1 or label.isupper() or label in sure or len(labels) <= 3)
        }
    )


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
        return Richness.TYPED
    is_named_so = _TRANSCRIPT_NAME.search(source.path.name) and len(initials) > 2 * len(lines)
    if not is_named_so and not _is_dialogue(lines):
        return None
    if not _is_stamped(_lines(source)):
        raise source.no_times("Type a time such as [00:12:30] every minute or so")
    return Richness.TYPED


def _is_stamped(lines: list[Line]) -> bool:
    stamps = _stamps(lines)
    opens_with_stamp = any(isinstance(piece, Stamp) for line in lines[:1] for piece in line.pieces[:1])
    n_certain = sum(stamp.certain for stamp in stamps)
    return n_certain > 1 or opens_with_stamp or (bool(stamps) and _speakers(lines).total() > 1)


def _is_dialogue(lines: list[Line]) -> bool:
    speakers = _speakers(lines)
    take_turns = 1 < len(speakers) < speakers.total()
    return take_turns or sum(label.isupper() for label in speakers.elements()) > max(1, len(lines) / 2)


def _read(source: Source) -> Iterator[Transcript]:
    lines = _lines(source)
    speakers = _speakers(lines)
    lines = lines[_first_spoken(lines, speakers) :]
    kept = rising(_stamps(lines))
    repairs = {OUT_OF_ORDER: kept.count(False)} if not all(kept) else {}
    yield Transcript("typed", tuple(_cues(lines, speakers, iter(kept))), repairs=repairs)


def _first_spoken(lines: list[Line], speakers: Counter[str]) -> int:
    """Where the title and front matter end: at the first stamp, or at the first turn if that is earlier."""
    stamped = next((place for place, line in enumerate(lines) if _stamps([line])), 0)
    if any(stamp.start_s == 0 for stamp in _stamps(lines[stamped : stamped + 1])):
        alone = stamped and lines[stamped - 1].label in speakers and not lines[stamped - 1].pieces
        return stamped - bool(alone)
    sure = {label for label, n_turns in speakers.items() if n_turns > 1 or label.isupper()} or set(speakers)
    fields = [n + 1 for n, line in enumerate(lines[:stamped]) if _FRONT_MATTER.fullmatch(line.label or "")]
    turns = (place for place, line in enumerate(lines[:stamped]) if line.label in sure)
    return next(turns, stamped if speakers else max(fields, default=0))


def _cues(lines: list[Line], speakers: Counter[str], kept: Iterator[bool]) -> Iterator[Cue]:
    """One cue from each stamp to the next, whatever turns it has, so that its words share the time evenly."""
    stamp, speaker = Stamp(0.0, None, True), None
    tokens: list[Token] = []
    for line in lines:
        label = line.label or ""
        if label in speakers:
            speaker, label = label, ""
        for piece in line.pieces or [""]:
            if isinstance(piece, str):
                tokens += [replace(token, speaker=speaker) for token in words(f"{label} {piece}")]
                label = ""
            elif next(kept):
                if tokens:
                    yield Cue(tuple(tokens), stamp.start_s, stamp.end_s or piece.start_s)
                stamp, tokens = piece, []
    if tokens:
        yield Cue(tuple(tokens), stamp.start_s, stamp.end_s)


READER = Reader("typed", _recognise, _read)
