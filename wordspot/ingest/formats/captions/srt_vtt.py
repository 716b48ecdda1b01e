"""SubRip (SRT) and WebVTT captions. Real files of each borrow the other's habits, so they share a reader."""

import html
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

from wordspot.ingest.formats.numeric import CLOCK, clock_s
from wordspot.ingest.formats.reader import Reader, Richness, Source
from wordspot.ingest.formats.repairs import LISTED_TWICE
from wordspot.ingest.formats.running_text import looks_like_name, split_label, without_asides, words
from wordspot.speech.spelling import plain_words
from wordspot.speech.transcript import Cue, Token, Transcript

_TIME = rf"-?{CLOCK}(?::\d{{3}})?"
_TIMING = re.compile(rf"^[^\S\n]*({_TIME})[^\S\n]*[-–—]+ ?>[^\S\n]*({_TIME})(?!\S)", re.MULTILINE)
_BROKEN_TIMING = re.compile(r"\s*-?\d\S*:\S+\s*-->|\s*\d+:\d\d:\d\d[,.]\d*\s*-*$")
_INLINE_TIME = re.compile(rf"<({CLOCK})>")
_VOICE = re.compile(r"<v(?:\.[^\s<>]*)?\s([^<>]*)>")
_MARKUP = re.compile(r"<rt>[^<]*</rt>|</?[A-Za-z][^<>]*>|\{\\[^{}]*\}")
_UNDERLINED = re.compile(r"<u>([^<]*)</u>")
_OTHER_BLOCK = re.compile(r"\n\s?\n(?:NOTE|STYLE|REGION)(?!\S)")
_LANGUAGE = re.compile(r"^Language: *([\w-]+)", re.MULTILINE)
_TOUCHING_S = 0.05


@dataclass(frozen=True, slots=True)
class _Caption:
    start_s: float
    end_s: float
    lines: tuple[str, ...]  # with their markup


def _recognise_webvtt(source: Source) -> Richness | None:
    if not source.head.startswith("WEBVTT"):
        return None
    return Richness.WORD_TIMES if _INLINE_TIME.search(source.head) else Richness.CUES


def _recognise_srt(source: Source) -> Richness | None:
    timing = _TIMING.search(source.head)
    if timing is None:  # a manual may quote a caption, but only far into its text
        return None
    named = source.suffix in (".srt", ".vtt")
    return Richness.CUES if named or len(source.head[: timing.start()].split()) <= 1 else None


def _read(source: Source) -> Iterator[Transcript]:
    is_webvtt = source.head.startswith("WEBVTT")
    shown = list(_captions(source, is_webvtt))
    if not shown and "\n\n" in _OTHER_BLOCK.split(source.text)[0].strip():  # text under the header
        raise source.no_times()
    captions = _without_rolling(_without_highlighting(shown))
    n_repeats = _count_words(shown) - _count_words(captions)
    language = _LANGUAGE.search(source.head.partition("-->")[0])
    yield Transcript(
        "webvtt" if is_webvtt else "srt",
        tuple(_cues(captions)),
        language=language[1] if language else None,
        repairs={LISTED_TWICE: n_repeats} if n_repeats else {},
    )


def _captions(source: Source, is_webvtt: bool) -> Iterator[_Caption]:
    """A caption runs from its timing to the next one, since blank lines are often missing or doubled."""
    lines = source.text.split("\n")
    timings = []
    for place, line in enumerate(lines):
        if timing := _TIMING.match(line):
            timings.append((place, _seconds(timing[1]), _seconds(timing[2])))
        elif _BROKEN_TIMING.match(line[:100]):
            remedy = "Write it as 00:01:02,500 --> 00:01:04,000."
            raise source.error(place + 1, f'the timing "{line.strip()[:60]}" cannot be read', remedy)
    numbered = bool(timings) and "".join(lines[: timings[0][0]]).rstrip()[-1:].isdigit()
    for (place, start_s, end_s), (following, _, _) in pairwise([*timings, (len(lines), 0, 0)]):
        body = lines[place + 1 : following]
        if following < len(lines):
            body = _without_next_id(body, is_webvtt, numbered)
        text = "\n".join(["", *body])
        text = _OTHER_BLOCK.split(text)[0] if is_webvtt else text
        yield _Caption(start_s, end_s, tuple(line for line in text.split("\n") if _bare(line)))


def _seconds(text: str) -> float:
    clock = re.sub(r"(?<=:\d\d):(?=\d{3}$)", ".", text.removeprefix("-"))
    return (clock_s(clock) or 0.0) * (-1 if text.startswith("-") else 1)


def _without_next_id(body: list[str], is_webvtt: bool, numbered: bool) -> list[str]:
    if is_webvtt and len(body) > 1 and not (body[-2].strip() if len(body) > 2 else body[-2]):
        return body[:-1]
    text, _, last = "\n".join(body).rstrip().rpartition("\n")
    is_number = numbered and last.strip().isdigit() and (bool(text) or bool(body[-1].strip()))
    return text.split("\n") if is_number else body


def _bare(line: str) -> str:
    return " ".join(_MARKUP.sub("", _INLINE_TIME.sub("", line)).split())


def _count_words(captions: list[_Caption]) -> int:
    return sum(len(_bare(line).split()) for caption in captions for line in caption.lines)


def _without_highlighting(captions: list[_Caption]) -> list[_Caption]:
    """Whisper can show a caption once for each of its words, with that word underlined."""
    texts = [" ".join(caption.lines) for caption in captions]
    again = sum("<u>" in text and _bare(text) == _bare(before) for before, text in pairwise(texts))
    if 3 * again <= len(captions):
        return captions
    lines = (tuple(_UNDERLINED.findall(text)) for text in texts)
    return [replace(caption, lines=own) for caption, own in zip(captions, lines, strict=True)]


def _without_rolling(captions: list[_Caption]) -> list[_Caption]:
    """YouTube and live captions scroll: each begins with the lines that ended the one before."""
    repeated = [0, *(_n_repeated_lines(before, caption) for before, caption in pairwise(captions))]
    scrolled = sum(0 < n < len(caption.lines) for n, caption in zip(repeated, captions, strict=False))
    has_word_times = any(_INLINE_TIME.search(line) for caption in captions for line in caption.lines)
    if not has_word_times and 4 * scrolled < len(captions):
        return captions
    return [replace(caption, lines=caption.lines[n:]) for n, caption in zip(repeated, captions, strict=False)]


def _n_repeated_lines(before: _Caption, caption: _Caption) -> int:
    if caption.start_s - before.end_s > _TOUCHING_S and len(caption.lines) < 2:
        return 0
    old = [plain_words(_bare(line)) for line in before.lines[-4:]]
    new = [None if _INLINE_TIME.search(line) else plain_words(_bare(line)) for line in caption.lines[:4]]
    return next((n for n in range(min(len(old), len(new)), 0, -1) if old[-n:] == new[:n]), 0)


def _speaker_names(captions: list[_Caption]) -> set[str]:
    """Which of the labels before a colon are speakers, and not the start of a sentence."""
    labels = [[split_label(html.unescape(_bare(line)))[0] for line in each.lines] for each in captions]
    opening = Counter(own[0] for own in labels if own and own[0])
    if sum(opening.values()) >= max(
        3, 0.9 * len(captions)
    ):  # as Zoom writes, whatever people call themselves
        return set(opening)
    names = {name for name in opening if looks_like_name(name)}
    if sum(opening[name] for name in names) < 2 and not any(labels[0][:1] if labels else ()):
        names = set()
    every = {name for own in labels for name in own if name}
    return names | {name for name in every if name.isupper() or name.lower().startswith("speaker")}


def _cues(captions: list[_Caption]) -> Iterator[Cue]:
    """A name before a colon holds until the next one. A voice tag holds only within its caption."""
    names = _speaker_names(captions)
    named: str | None = None
    for caption in captions:
        turns: list[tuple[str | None, list[str]]] = [(named, [])]
        for line in caption.lines:
            for place, piece in enumerate(_VOICE.split(line)):
                if place % 2:
                    turns.append((" ".join(html.unescape(piece).split()) or None, []))
                    continue
                text = html.unescape(_MARKUP.sub("", piece))
                name, rest = split_label(text)
                if name in names:
                    named, text = name, rest
                    turns.append((name, []))
                turns[-1][1].append(text)
        yield _cue(
            caption, [(speaker, "\n".join(texts)) for speaker, texts in turns if "".join(texts).strip()]
        )


def _cue(caption: _Caption, turns: list[tuple[str | None, str]]) -> Cue:
    speakers = {speaker for speaker, _ in turns}
    tokens = [
        replace(token, speaker=speaker) if len(speakers) > 1 else token
        for speaker, text in turns
        for token in _tokens(text)
    ]
    speaker = speakers.pop() if len(speakers) == 1 else None
    return Cue(tuple(tokens), caption.start_s, caption.end_s, speaker=speaker)


def _tokens(text: str) -> tuple[Token, ...]:
    """An inline time ends the word before it and starts the next. One inside a word is passed over."""
    pieces = _INLINE_TIME.split(text)
    if len(pieces) == 1:
        return words(text)
    tokens = [Token(word) for word in pieces[0].split()]
    for before, stamp, piece in zip(pieces[::2], pieces[1::2], pieces[2::2], strict=False):
        own = [Token(word) for word in piece.split()]
        if tokens and before[-1:].strip() and piece[:1].strip():
            tokens[-1] = replace(tokens[-1], text=tokens[-1].text + own.pop(0).text)
        else:
            if tokens and tokens[-1].end_s is None:
                tokens[-1] = replace(tokens[-1], end_s=clock_s(stamp))
            own[:1] = [replace(token, start_s=clock_s(stamp)) for token in own[:1]]
        tokens += own
    return without_asides(tokens)


WEBVTT = Reader("webvtt", _recognise_webvtt, _read, (".vtt",))
SRT = Reader("srt", _recognise_srt, _read, (".srt",))
