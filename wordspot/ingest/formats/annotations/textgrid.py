"""Praat's TextGrid, long or short. Both are the same numbers and strings; the long one names them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from wordspot.ingest.formats.annotations.tiers import holds_phones, holds_speech, holds_words, speaker_of
from wordspot.ingest.formats.nonspeech import spoken_label
from wordspot.ingest.formats.numeric import decimal
from wordspot.ingest.formats.reader import Reader, Richness, Source
from wordspot.ingest.formats.running_text import words
from wordspot.speech.transcript import Cue, Token, Transcript

PHONES_ONLY = "files with phones but no words, whose phones were read as words"

_HEADER = re.compile(r'File type\s*=\s*"ooTextFile[^"]*"\s*(?:Object class\s*=\s*)?"TextGrid"')
_VALUE = re.compile(r'"([^"]*(?:""[^"]*)*)"|!.*|\[[ \d]*\]|(?<![^\s=])([-+.]?\d[^\s"]*)')


@dataclass(frozen=True, slots=True)
class _Tier:
    name: str
    intervals: list[tuple[float, float, str]]  # those with a label


class _Values:
    """The numbers and strings of a file, in order."""

    def __init__(self, source: Source) -> None:
        self._source = source
        header = _HEADER.search(source.text)
        matches = _VALUE.finditer(source.text, header.end() if header else 0)
        self._found = (found for found in matches if found.lastindex)

    def _next(self, group: int, what: str) -> str:
        found = next(self._found, None)
        if found is None:
            raise self._source.error(
                None, "the TextGrid ends too soon", "It may be cut short: copy it again."
            )
        if found.lastindex != group or (group == 2 and decimal(found[2]) is None):
            line = self._source.text.count("\n", 0, found.start()) + 1
            raise self._source.error(line, f"{found[0][:40]!r} stands where {what} should")
        return found[group]

    def string(self) -> str:
        return " ".join(self._next(1, "a text in quotes").replace('""', '"').split())

    def number(self) -> float:
        return decimal(self._next(2, "a number")) or 0.0

    def count(self) -> range:
        return range(int(max(0, min(self.number(), len(self._source.text)))))


def _recognise(source: Source) -> Richness | None:
    if source.head_bytes.startswith(b"ooBinaryFile\x08TextGrid"):
        raise source.error(None, "this TextGrid is binary", 'In Praat, choose "Save as text file".')
    if not _HEADER.match(source.head):
        return None
    names = re.findall(r'"IntervalTier"\s*(?:name\s*=\s*)?"(.*)"', source.text)
    return Richness.WORD_TIMES if any(map(holds_words, names)) else Richness.CUES


def _read(source: Source) -> Iterator[Transcript]:
    """Tiers of words are read if there are any, since the other tiers say the same less exactly."""
    values = _Values(source)
    _, duration_s = values.number(), values.number()
    tiers = [tier for _ in values.count() if (tier := _tier(values)).intervals]
    repairs = {}
    if chosen := [tier for tier in tiers if holds_words(tier.name)]:
        cues = [_word_cue(tier, speaker_of(tier.name)) for tier in chosen]
    elif chosen := [tier for tier in tiers if holds_speech(tier.name)]:
        cues = [
            Cue(words(spoken_label(text)), start_s, end_s, speaker=speaker_of(tier.name))
            for tier in chosen
            for start_s, end_s, text in tier.intervals
        ]
        cues.sort(key=lambda cue: cue.start_s or 0.0)
    elif chosen := [tier for tier in tiers if holds_phones(tier.name)]:
        cues, repairs = [_word_cue(chosen[0], None)], {PHONES_ONLY: 1}
    else:
        raise source.error(None, "no interval tier holds speech", 'Name the tier to search "words".')
    yield Transcript("textgrid", tuple(cues), duration_s=duration_s, repairs=repairs)


def _tier(values: _Values) -> _Tier:
    kind, name, _, _ = values.string(), values.string(), values.number(), values.number()
    intervals = []
    for _point in values.count():
        if kind == "IntervalTier":
            intervals.append((values.number(), values.number(), values.string()))
        else:
            values.number(), values.string()
    return _Tier(name, [interval for interval in intervals if interval[2]])


def _word_cue(tier: _Tier, speaker: str | None) -> Cue:
    tokens = (Token(spoken_label(text), start_s, end_s) for start_s, end_s, text in tier.intervals)
    return Cue(tuple(tokens), speaker=speaker)


READER = Reader("textgrid", _recognise, _read, (".textgrid",))
