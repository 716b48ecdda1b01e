"""Pronunciation lexicons: CMUdict, Kaldi's `lexicon.txt` and `lexiconp.txt`, and HTK dictionaries."""

import re
from itertools import dropwhile
from pathlib import Path

from wordspot.ingest.formats.nonspeech import spoken_label
from wordspot.speech.errors import InputError
from wordspot.speech.files import numbered_lines

_LAYOUT = "Write each line as a word and then its phones, with spaces between: BIN B IH N."
_COMMENT = re.compile(r"^\s*(?:;;;|#(?:#|\s|$)).*|\s#(?:\s.*)?$")
_PROBABILITY = re.compile(r"1|\d*[.,]\d+(?:e-?\d+)?|\de-\d+")  # not 2 or 9, which are phones in SAMPA
_OUTPUT_SYMBOL = re.compile(r"^\s*\[[^\]]*\](?=\s+\S)")  # HTK's second column


def read_lexicon(
    path: Path, language: str | None = None, encoding: str | None = None
) -> dict[str, list[tuple[str, ...]]]:
    """Each word as written, with its pronunciations in the file's own phone symbols, less silences."""
    lexicon: dict[str, list[tuple[str, ...]]] = {}
    for number, line in numbered_lines(path, language, encoding):
        entry = _COMMENT.sub("", line).strip()
        if not entry:
            continue
        written, symbols = _split(entry)
        if not symbols:
            raise InputError(path, number, f'"{written[:80]}" has no pronunciation', _LAYOUT)
        word, phones = spoken_label(written), tuple(filter(_is_phone, symbols))
        if word and phones and phones not in lexicon.setdefault(word, []):
            lexicon[word].append(phones)
    if not lexicon:
        raise InputError(path, None, "it holds no pronunciations", _LAYOUT)
    return lexicon


def _split(entry: str) -> tuple[str, list[str]]:
    """The word, and what follows its output symbol and probabilities."""
    word = entry.split()[0]
    symbols = _OUTPUT_SYMBOL.sub("", entry[len(word) :]).split()
    symbols = list(dropwhile(_PROBABILITY.fullmatch, symbols))
    return word.removeprefix("\\"), symbols


def _is_phone(symbol: str) -> bool:
    return symbol.lower() not in ("sp", "sil", "spn", "nsn") and not re.fullmatch(r"#\d+|<.+>", symbol)
