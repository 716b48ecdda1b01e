"""Running text as captions and typed transcripts have it: words, with a speaker's name now and then."""

import re
from collections.abc import Sequence
from dataclasses import replace

from wordspot.ingest.formats.nonspeech import blank_asides
from wordspot.speech.transcript import Token

_LABEL = re.compile(
    r"\s{0,20}(?:(?:>>|[-–—])\s{0,3})?"
    r"(?:\[(?P<boxed>[^\W\d][^\]\n]{0,40})\]:|[\[(](?P<numbered>speaker[ _]\w{1,9})[\])]"
    r"|(?P<name>[^\W\d_][\w .'’#()/-]{0,50}?) ?:(?=\s|$))\s*",
    re.IGNORECASE,
)
_PARTICLES = frozenset(["van", "von", "de", "der", "den", "da", "di", "la", "le", "bin", "al", "z", "ze"])
MAX_NAME_WORDS = 5


def words(text: str) -> tuple[Token, ...]:
    """The text's words, untimed, without its sounds and notes."""
    return tuple(Token(word) for word in blank_asides(text).split())


def without_asides(tokens: Sequence[Token]) -> tuple[Token, ...]:
    """Timed words, less the sounds that are spread over several of them: `(upbeat`, `music)`."""
    text = " ".join([token.text for token in tokens])
    blanked = blank_asides(text)
    if blanked == text:
        return tuple(tokens)
    kept, at = [], 0
    for token in tokens:
        if left := blanked[at : at + len(token.text)].strip():
            kept.append(replace(token, text=left))
        at += len(token.text) + 1
    return tuple(kept)


def split_label(line: str) -> tuple[str | None, str]:
    """What stands before a colon at the start of a line, if it is short enough for a name, and the rest."""
    found = _LABEL.match(line)
    name = found and " ".join((found["boxed"] or found["numbered"] or found["name"]).split())
    if not found or not name or name.count(" ") >= MAX_NAME_WORDS:
        return None, line
    return name, line[found.end() :]


def looks_like_name(label: str) -> bool:
    """Whether a label is written as names are: `Q`, `MRS. NOVÁK`, `Jan van Dam`, `Speaker 2`."""
    parts = label.partition("(")[0].split()
    if label.lower().startswith(("speaker", "mluvčí")):
        return True
    return not label[0].islower() and all(not part[0].islower() or part in _PARTICLES for part in parts)
