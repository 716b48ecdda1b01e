"""NIST's CTM: a word a line, as `recording channel start duration word [confidence [type speaker]]`."""

import re
from collections.abc import Iterator
from functools import lru_cache
from operator import attrgetter

from wordspot.ingest.formats.numeric import decimal
from wordspot.ingest.formats.reader import Reader, Richness, Source
from wordspot.ingest.formats.segments import is_segments
from wordspot.speech.files import numbered_blocks
from wordspot.speech.transcript import Cue, Token, Transcript

_LAYOUT = "Write each line as: recording channel start duration word, and then any confidence."
_COMMENTS = (";;", "#")
_FIRST_FIELD = re.compile(r"\n[^\S\n]*(\S+)")
_TAGS = re.compile(r"(?<!\\);.*")
_ALTERNATION = ("<ALT_BEGIN>", "<ALT>", "<ALT_END>")
_NO_VALUE = ("na", "<na>", "null", "none", "-", "*")


class _Channel:
    """The words of one channel so far. Of alternatives, the first stays among them."""

    def __init__(self) -> None:
        self.words: list[Token] = []
        self.alternatives: list[list[Token]] = []
        self.current = self.words

    def turn(self, marker: str) -> None:
        self.current = self.words
        if marker == "<ALT>":
            self.current = []
            self.alternatives.append(self.current)

    def cues(self, name: str) -> Iterator[Cue]:
        yield Cue(tuple(sorted(self.words, key=attrgetter("start_s"))), channel=name)
        for tokens in self.alternatives:
            yield Cue(tuple(tokens), channel=name, alternative=True)


def _recognise(source: Source) -> Richness | None:
    lines = [line for line in source.head.split("\n") if not line.lstrip().startswith(_COMMENTS)]
    rows = [fields for line in lines[:40] if (fields := line.split())]
    words = [row for row in rows if len(row) >= 5 and None not in (decimal(row[2]), decimal(row[3]))]
    if source.suffix == ".ctm":
        plausible = bool(words) or (bool(source.head) and not rows)
    else:  # NIST's RTTM and STM, and tables of numbers, have a number in the fifth place
        spelt = [row for row in words if len(row) <= 8 and decimal(row[4]) is None and row[4] != "<NA>"]
        plausible = 2 * len(spelt) > len(rows) and not is_segments(source.path)
    if not plausible:
        return None
    return Richness.CONFIDENCES if any(len(row) > 5 for row in words) else Richness.WORD_TIMES


def _blocks(source: Source) -> Iterator[tuple[int, str]]:
    return numbered_blocks(source.path, source.options.language, source.options.encoding)


def _last_blocks(source: Source) -> dict[str, int]:
    """For each recording, the first line of the last block that has a word of it."""
    last: dict[str, int] = {}
    for first_line, block in _blocks(source):
        last.update(dict.fromkeys(_FIRST_FIELD.findall("\n" + block), first_line))
    return {name: line for name, line in last.items() if not name.startswith(_COMMENTS)}


def _read(source: Source) -> Iterator[Transcript]:
    """A first pass finds where each recording ends, so that only unfinished ones are held in memory."""
    last_blocks = _last_blocks(source)
    if not last_blocks:
        raise source.error(None, "it has only comments", _LAYOUT)
    unfinished: dict[str, dict[str, _Channel]] = {}
    for first_line, block in _blocks(source):
        _read_block(source, first_line, block, unfinished)
        for name in [name for name in unfinished if last_blocks.get(name) == first_line]:
            cues = [cue for label, channel in unfinished.pop(name).items() for cue in channel.cues(label)]
            yield Transcript("ctm", tuple(cues), recording=name)


def _read_block(source: Source, first_line: int, block: str, found: dict[str, dict[str, _Channel]]) -> None:
    name = label = None
    channel = _Channel()
    for number, line in enumerate(block.split("\n"), first_line):
        fields = line.split()
        if not fields or (fields[0] != name and fields[0].startswith(_COMMENTS)):
            continue
        if len(fields) < 5:
            raise source.error(number, f"the line has only {len(fields)} of a CTM's 5 fields", _LAYOUT)
        if fields[0] != name or fields[1] != label:
            name, label = fields[:2]
            channel = found.setdefault(name, {}).setdefault(label, _Channel())
        word = _word(fields[4])
        if word in _ALTERNATION:
            channel.turn(word)
            continue
        try:
            start_s = float(fields[2])
            end_s = start_s + float(fields[3])
            confidence = float(fields[5]) if len(fields) > 5 else None
        except ValueError:
            if word == "@":  # the empty alternative
                continue
            start_s, end_s, confidence = _unusual_numbers(source, number, fields)
        if len(fields) < 7 or fields[6].startswith(_COMMENTS):
            channel.current.append(Token(word, start_s, end_s, confidence))
        elif fields[6].lower() != "non-lex":
            channel.current.append(Token(word, start_s, end_s, confidence, _speaker(fields)))


def _unusual_numbers(source: Source, line: int, fields: list[str]) -> tuple[float, float, float | None]:
    start_s, duration_s = decimal(fields[2]), decimal(fields[3])
    if start_s is None or duration_s is None:
        what, text = ("start", fields[2]) if start_s is None else ("duration", fields[3])
        raise source.error(line, f'the {what} "{text[:40]}" is not a number', _LAYOUT)
    rating = fields[5] if len(fields) > 5 else "NA"
    confidence = decimal(rating)
    if confidence is None and rating.lower() not in _NO_VALUE and not rating.startswith(_COMMENTS):
        raise source.error(line, f'the confidence "{rating[:40]}" is not a number', _LAYOUT)
    return start_s, start_s + duration_s, confidence


@lru_cache(maxsize=1 << 14)
def _word(field: str) -> str:
    """The word without its tags, the number of its pronunciation, or the brackets that make it optional."""
    word = re.sub(r"(?<=.)\(\d+\)$", "", _TAGS.sub("", field).replace("\\;", ";"))
    if word.upper() in _ALTERNATION:
        return word.upper()
    return word[1:-1] if word.startswith("(") and word.endswith(")") else word


def _speaker(fields: list[str]) -> str | None:
    name = fields[7] if len(fields) > 7 and ";;" not in fields[5:8] else "null"
    return None if name.lower() in _NO_VALUE or name.lower().startswith("unknow") else name


READER = Reader("ctm", _recognise, _read, (".ctm",), _last_blocks, streams=True)
