"""TalkBank's CHAT: an utterance a line, timed by bullets, perhaps with a `%wor` tier that times each word."""

import re
from collections.abc import Iterator
from dataclasses import replace

from wordspot.ingest.formats.reader import Reader, Richness, Source
from wordspot.ingest.formats.running_text import words
from wordspot.speech.transcript import Cue, Transcript

_SIGNATURE = re.compile(r"(?:@.*\n\s*)*?@(?:Begin|Participants:)\s")
_TIER = re.compile(r"^([*%@][^:\n]*):[ \t]*(.*(?:\n[ \t].*)*)", re.MULTILINE)
_BULLET = re.compile(r'[\x15•·](?:%\w+:"[^"\n]*"_)?(\d{1,12})_(\d{1,12})-?[\x15•·]')
# Codes in brackets, events and fragments, omitted and unclear words, linkers, pauses, and marks within a word.
_NOTATION = re.compile(
    r"\[[^\[\]]*\]|(?<![^\s<])(?:&[=+*{}]\S*|0\S*|(?:xxx|yyy|www)\b|\+\S*)|\([\d:.]+\)|&[-~]?|@[\w:$&+]+"
    r"|[()<>:^ˈˌ↑↓⌈⌉⌊⌋°∆∇≈≋‡„⇗↗→↘⇘]"
)


def _recognise(source: Source) -> Richness | None:
    if not _SIGNATURE.match(source.head):
        return None
    return Richness.WORD_TIMES if "\n%wor:" in source.head else Richness.CUES


def _read(source: Source) -> Iterator[Transcript]:
    tiers = _TIER.findall(source.text)
    headers = {name: text for name, text in tiers if name.startswith("@")}
    people = [entry.split() for entry in headers.get("@Participants", "").split(",")]
    names = {entry[0]: entry[1].replace("_", " ") for entry in people if len(entry) > 2}  # code, name, role
    utterances: list[list[Cue]] = []
    speaker = None
    for name, text in tiers:
        if name.startswith("*"):
            speaker = names.get(name[1:], name[1:])
            utterances.append(_stretches(text, speaker))
        elif name == "%wor" and utterances and _BULLET.search(text):
            utterances[-1] = [_as_one(_stretches(text, speaker))]
    language = re.match(r"\w+", headers.get("@Languages", ""))
    cues = tuple(cue for own in utterances for cue in own)
    yield Transcript("chat", cues, language=language[0] if language else None)


def _stretches(text: str, speaker: str | None) -> list[Cue]:
    """A bullet times the words since the one before."""
    parts = _BULLET.split(text)
    spans = [
        (int(start) / 1000, int(end) / 1000) for start, end in zip(parts[1::3], parts[2::3], strict=True)
    ]
    texts = (re.sub(r"\s+(?=[.,?!])", "", re.sub("[_+]", " ", _NOTATION.sub("", it))) for it in parts[::3])
    return [
        Cue(words(said), start_s, end_s, speaker=speaker)
        for said, (start_s, end_s) in zip(texts, [*spans, (None, None)], strict=True)
    ]


def _as_one(stretches: list[Cue]) -> Cue:
    """On a tier of words, a bullet times only the last word before it."""
    tokens = [
        replace(token, start_s=cue.start_s, end_s=cue.end_s) if token is cue.tokens[-1] else token
        for cue in stretches
        for token in cue.tokens
    ]
    return Cue(tuple(tokens), stretches[0].start_s, speaker=stretches[0].speaker)


READER = Reader("chat", _recognise, _read, (".cha",))
