"""A typed document as sentences with their speakers, for when its times come from elsewhere."""

import re
from pathlib import Path

from wordspot.ingest.formats.documents.dialogue import parse_lines, speakers_of
from wordspot.ingest.formats.documents.paragraphs import paragraphs
from wordspot.ingest.formats.reader import ReadOptions, Source
from wordspot.ingest.formats.running_text import words

_SUFFIXES = (".txt", ".text", ".md", ".markdown", ".docx", ".odt", ".rtf", ".pdf", ".html", ".htm")
_FEW_WORDS = 3
# A full stop counts only after three letters, unlike an initial's. Round brackets may hold an editor's words.
_BREAK = re.compile(
    r"(?<=[^\W\d_][a-zß-ž\u0370-\u1fff]{2}[.?!]) | (?=\()|(?<=\)) |(?<=\)[.,]) |(?<=[。？！])"
)


def is_document(path: Path) -> bool:
    """By its name, since prose has no signature."""
    return path.suffix.lower() in _SUFFIXES


def sentences(path: Path, options: ReadOptions) -> list[tuple[str | None, str]]:
    """Without stamps, sounds and notes in square brackets. Each line ends one, as it may be a heading."""
    lines = parse_lines(paragraphs(Source(path, options)))
    speakers = speakers_of(lines)
    found: list[tuple[str | None, str]] = []
    speaker, was_cut = None, False
    for line in lines:
        pieces = [piece for piece in line.pieces if isinstance(piece, str)]
        if line.label in speakers and (speakers.total() > 1 or line.written.isupper()):
            speaker = line.label
        else:
            pieces.insert(0, line.written)
        text = " ".join(token.text for token in words(" ".join(pieces)))
        own = [sentence for sentence in _BREAK.split(text) if sentence]
        if own and found and not line.label and _runs_on(found[-1][1], own[0], was_cut):
            own[0] = f"{found.pop()[1]} {own[0]}"
        found += [(speaker, sentence) for sentence in own]
        was_cut = len(own) > 1
    return found


def _runs_on(end: str, start: str, was_cut: bool) -> bool:
    """Whether the end of a line leaves too few words of a sentence on one side for them to be placed alone."""
    opens = was_cut and len(end.split()) <= _FEW_WORDS
    return end[-1] not in ".?!)" and (opens or (start[-1] in ".?!" and len(start.split()) <= _FEW_WORDS))
