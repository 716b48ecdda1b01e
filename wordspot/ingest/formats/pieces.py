"""Words that a recogniser wrote in pieces, with a space or a sign where each word begins."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import pairwise
from statistics import fmean

from wordspot.speech.spelling import MAX_WORD_CHARS, written_words
from wordspot.speech.transcript import Token
from wordspot.speech.verbatim import JOINED

# Of the joints within sentences. A long word has several pieces; a phrase is seldom cut within a word.
_LEAST_SPACED, _LEAST_SPACED_PHRASES = 0.1, 0.5
_MAX_GAP_S = 1.0
_SPACE_SIGNS = str.maketrans("▁Ġ", "  ")  # SentencePiece's and GPT-2's
_UNSPACED_SCRIPT = re.compile("[\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff\u3040-\u9fff]")


def spaced(text: str) -> str:
    """A piece with a plain space for a tokeniser's sign of one."""
    return text if text.isascii() else text.translate(_SPACE_SIGNS)


def are_pieces(runs: Iterable[Sequence[str]]) -> bool:
    """Whether texts carry their own spaces, so that two with none between them are one word."""
    joints = [joint for run in runs for joint in pairwise(filter(None, run)) if joint[0][-1] not in ".?!"]
    n_spaced = sum(before[-1].isspace() or after[0].isspace() for before, after in joints)
    are_phrases = any(" " in after.strip() for _, after in joints[:100])
    return n_spaced > (_LEAST_SPACED_PHRASES if are_phrases else _LEAST_SPACED) * len(joints)


def continues(before: str, after: str, gap_s: float = 0.0) -> bool:
    """Whether a piece follows the one before with no space between."""
    joint = before[-1:] + after[:1]
    return len(joint.strip()) == 2 and gap_s <= _MAX_GAP_S and not (joint[0] in "?!" and joint[1].isupper())


def whole_words(pieces: Iterable[Token], are_apart: Callable[[str, str], bool] | None = None) -> list[Token]:
    """The words that pieces make. Those that `are_apart` keep their own times, though no space parts them."""
    runs: list[list[Token]] = []
    for piece in (piece for piece in pieces if piece.text):
        last = runs[-1][-1] if runs else Token("")
        gap_s = piece.start_s - last.end_s if piece.start_s and last.end_s else 0.0
        if not continues(last.text, piece.text, gap_s):
            runs.append([])
        elif are_apart and are_apart("".join(it.text for it in runs[-1][-MAX_WORD_CHARS:]), piece.text):
            runs[-1][-1] = replace(last, text=last.text + JOINED)
            runs.append([])
        runs[-1].append(piece)
    return list(map(_word, runs))


def are_two_words(before: str, after: str) -> bool:
    """Whether a word ends between two texts, as in `well-known` or in a script with no spaces."""
    n_before, n_after = len(written_words(before)), len(written_words(after))
    is_border = len(written_words(before + after)) == n_before + n_after or _UNSPACED_SCRIPT.match(after)
    return bool(n_before and n_after and is_border)


def trimmed(tokens: Iterable[Token]) -> list[Token]:
    """The tokens that have text, without the spaces around it."""
    return [
        token
        if text == token.text
        else Token(text, token.start_s, token.end_s, token.confidence, token.speaker)
        for token in tokens
        if (text := " ".join(token.text.split()))
    ]


def _word(pieces: list[Token]) -> Token:
    """Punctuation has times and a probability too, which say nothing of the word."""
    if len(pieces) == 1:
        return pieces[0]
    spoken = [piece for piece in pieces if any(map(str.isalnum, piece.text))] or pieces
    ratings = [p for piece in spoken if (p := piece.confidence) is not None and 0 <= p <= 1]
    text, confidence = "".join(piece.text for piece in pieces), fmean(ratings) if ratings else None
    return Token(text, spoken[0].start_s, spoken[-1].end_s, confidence, spoken[0].speaker)
