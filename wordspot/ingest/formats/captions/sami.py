"""Microsoft's SAMI: loose HTML in which each SYNC has a paragraph for each language."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from wordspot.ingest.formats.captions.caption import Caption, bare, lines_of
from wordspot.ingest.formats.numeric import SECONDS_A_WORD, decimal
from wordspot.ingest.formats.reader import Source
from wordspot.speech.transcript import DEFAULT_CHANNEL

Track = dict[float, Caption]  # by start

_TAG = re.compile(r"<(sync|p|/body)\b([^<>]*)>", re.IGNORECASE)
_ATTRIBUTE = re.compile(r"""\b(\w+)\s*=\s*["']?([\w.-]+)""")
_COMMENT = re.compile(r"<!--(?:(?!<!--).)*?-->", re.DOTALL)
_LANGUAGE = re.compile(r"\.(\w+)\s*\{[^{}]*?\blang\s*:\s*([a-z]+)")


def captions(source: Source) -> Iterator[Caption]:
    """The language that was asked for leads, or else the first. Each other is a channel named by its code."""
    tracks = _tracks(source)
    unnamed = tracks.pop("", {})
    blanks = {start_s: it for start_s, it in unnamed.items() if not it.lines}
    first, *others = sorted(tracks, key=lambda code: code != source.options.language) or [""]
    yield from _ended(unnamed | tracks.get(first, {}), DEFAULT_CHANNEL)
    for code in others:
        yield from _ended(blanks | tracks[code], code)


def _tracks(source: Source) -> dict[str, Track]:
    """By the language that the styles give a paragraph's class."""
    languages = dict(_LANGUAGE.findall(source.head.lower()))
    text = _COMMENT.sub(lambda comment: "\n" * comment[0].count("\n"), source.text)
    tracks: dict[str, Track] = {}
    speakers: dict[str, str] = {}
    start_s = None
    tags = list(_TAG.finditer(text))
    for tag, stop in zip(tags, [*(it.start() for it in tags[1:]), len(text)], strict=False):
        name, given = tag[1].lower(), dict(_ATTRIBUTE.findall(tag[2].lower()))
        if name == "sync":
            if (start_ms := decimal(given.get("start", "").removesuffix("ms"))) is None:
                line = text.count("\n", 0, tag.start()) + 1
                raise source.error(line, "the SYNC has no start", "Write it as <SYNC Start=1500>.")
            start_s = start_ms / 1000
        said = text[tag.end() : stop]
        language, lines = languages.get(given.get("class", ""), ""), lines_of(re.sub("&nbsp;?", " ", said))
        if given.get("id") == "source":
            speakers[language] = bare(" ".join(lines)).rstrip(":")
        elif start_s is not None and name != "/body" and (name == "p" or said.strip()):
            track = tracks.setdefault(language, {})
            earlier = track[start_s].lines if start_s in track else ()
            track[start_s] = Caption(start_s, None, earlier + lines, speakers.get(language) or None)
    return tracks


def _ended(track: Track, channel: str) -> Iterator[Caption]:
    """A blank caption says where the one before ends. Any other may come long after."""
    for start_s, next_s in pairwise([*sorted(track), float("inf")]):
        if (caption := track[start_s]).lines:
            is_cleared = next_s in track and not track[next_s].lines
            said_s = start_s + SECONDS_A_WORD * (len(caption.text.split()) + 1)
            yield replace(caption, end_s=next_s if is_cleared else min(next_s, said_s), channel=channel)
