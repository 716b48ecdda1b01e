"""Running text as captions and typed transcripts have it: words, with a sound or a note now and then."""

import re
from collections.abc import Sequence
from dataclasses import replace

from wordspot.ingest.formats.nonspeech import blank_asides
from wordspot.speech.transcript import Token

# A word takes along the signs that stand apart from it, as in `« oui ! »` and `come —`.
_WORD = re.compile(r"(?:[«„“¿¡] )?\S+(?: [-–—.,;:!?…»”/]+(?!\S))*")


def words(text: str) -> tuple[Token, ...]:
    """The text's words as they are written, untimed, without its sounds and notes."""
    return tuple(map(Token, _WORD.findall(re.sub(r"\s+", " ", _closed_up(text)))))


def _closed_up(text: str) -> str:
    """A full stop that followed a note goes with the word before the note."""
    blanked = blank_asides(text)
    if blanked == text:
        return text
    return re.sub(r"(?<! ) {3,}(?=[.,;:!?])", "", blanked)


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
