"""Kaldi's `segments` file, which places each utterance in a recording."""

from dataclasses import dataclass
from pathlib import Path

from wordspot.ingest.formats.numeric import MAX_TIME_S, decimal
from wordspot.speech.errors import InputError
from wordspot.speech.files import numbered_lines, read_head

_LAYOUT = "Write each line as: utterance recording start end, with the times in seconds."


@dataclass(frozen=True, slots=True)
class Segment:
    """Where one utterance lies."""

    recording: str
    start_s: float
    end_s: float | None  # None where Kaldi writes -1: the end of the recording
    channel: str | None = None


def read_segments(path: Path, encoding: str | None = None) -> dict[str, Segment]:
    """Each utterance's place, by its id."""
    segments: dict[str, Segment] = {}
    for number, line in numbered_lines(path, encoding=encoding):
        fields = line.split()
        if not fields or fields[0].startswith(("#", ";;")):
            continue
        segment = _segment(fields)
        if segment is None:
            cause = f'"{line.strip()[:80]}" is not a segment that ends after it starts'
            raise InputError(path, number, cause, _LAYOUT)
        if segments.setdefault(fields[0], segment) != segment:
            raise InputError(path, number, f'the utterance "{fields[0]}" has two places', "Remove one.")
    if not segments:
        raise InputError(path, None, "it lists no segments", _LAYOUT)
    return segments


def is_segments(path: Path) -> bool:
    """Whether a file begins as a `segments` file does."""
    try:
        head = read_head(path) if path.is_file() else None
    except InputError:
        return False
    lines = [line for line in (head or "").split("\n")[:40] if not line.startswith(("#", ";;"))]
    rows = [fields for line in lines if (fields := line.split())]
    if not rows or not all(map(_segment, rows)):
        return False
    # With a channel column, only its distinct first fields and short last ones tell it from a CTM.
    short = all(len(channel) == 1 for row in rows for channel in row[4:])
    return "segments" in path.name.lower() or (short and len({row[0] for row in rows}) == len(rows))


def _segment(fields: list[str]) -> Segment | None:
    if len(fields) not in (4, 5):
        return None
    start_s, end_s = decimal(fields[2]), decimal(fields[3])
    if start_s is None or end_s is None or not 0 <= start_s <= MAX_TIME_S:
        return None
    if end_s != -1 and not start_s <= end_s <= MAX_TIME_S:
        return None
    return Segment(fields[1], start_s, None if end_s == -1 else end_s, fields[4] if fields[4:] else None)
