"""A recording's transcript as captions, as text to read, or as JSON."""

import json
import textwrap
from collections.abc import Callable, Iterator, Sequence
from dataclasses import asdict
from html import escape

from wordspot.exports.files import ExportFile, file_stem
from wordspot.speech.errors import ArgumentError
from wordspot.speech.hit import Word, as_text, clock
from wordspot.speech.recording import Recording

LINE_CHARS = 42  # a caption has two such lines
CAPTION_S, CAPTION_PAUSE_S = 7.0, 1.0
PARAGRAPH_S, PARAGRAPH_PAUSE_S = 60.0, 2.5

_SENTENCE_ENDS = tuple(".?!…。？！")


def transcript_file(recording: Recording, words: Sequence[Word], format_name: str) -> ExportFile:
    """In one of `TRANSCRIPT_FORMATS`."""
    if format_name not in TRANSCRIPT_FORMATS:
        raise ArgumentError(f'A transcript is {", ".join(TRANSCRIPT_FORMATS)}, and not "{format_name}".')
    suffix = "txt" if format_name == "text" else format_name
    return ExportFile(
        f"{file_stem(recording.id)}.{suffix}", list(TRANSCRIPT_FORMATS[format_name](recording, words))
    )


def _vtt(_: Recording, words: Sequence[Word]) -> Iterator[str]:
    yield "WEBVTT\n\n"
    for caption in _runs(words, _ends_caption):
        voice = f"<v {escape(caption[0].speaker, False)}>" if caption[0].speaker else ""
        yield f"{_times(caption, '.')}\n{voice}{escape(_wrapped(as_text(caption)), False)}\n\n"


def _srt(_: Recording, words: Sequence[Word]) -> Iterator[str]:
    speaker = None
    for number, caption in enumerate(_runs(words, _ends_caption), 1):
        voice = f"{caption[0].speaker}: " if caption[0].speaker not in (speaker, None) else ""
        speaker, text = caption[0].speaker, _wrapped(voice + as_text(caption))
        yield f"{number}\n{_times(caption, ',')}\n{text.replace('-->', '→')}\n\n"


def _text(_: Recording, words: Sequence[Word]) -> Iterator[str]:
    for place, paragraph in enumerate(_runs(words, _ends_paragraph)):
        voice = f"{paragraph[0].speaker}: " if paragraph[0].speaker else ""
        yield "\n" * bool(place) + f"[{clock(paragraph[0].start_s)}] {voice}{as_text(paragraph)}\n"


def _json(recording: Recording, words: Sequence[Word]) -> Iterator[str]:
    listed = [{name: it for name, it in asdict(word).items() if name != "matched"} for word in words]
    about = {"recording": recording.id, "title": recording.title, "language": recording.language}
    yield json.dumps(about | {"words": listed}, ensure_ascii=False) + "\n"


TRANSCRIPT_FORMATS = {"vtt": _vtt, "srt": _srt, "text": _text, "json": _json}


def _runs(words: Sequence[Word], ends: Callable[[Sequence[Word], Word], bool]) -> list[list[Word]]:
    """The words of one voice each, by time. `ends` says whether a run stops before a word."""
    runs: list[list[Word]] = []
    for word in words:
        last = runs[-1][-1] if runs else None
        if last and (last.channel, last.speaker) == (word.channel, word.speaker) and not ends(runs[-1], word):
            runs[-1].append(word)
        else:
            runs.append([word])
    return sorted(runs, key=lambda run: run[0].start_s)


def _ends_caption(run: Sequence[Word], word: Word) -> bool:
    n_chars = len(as_text([*run, word]))
    if run[-1].joined and run[-1].text.isascii():  # "U." and "S."
        return n_chars > 3 * LINE_CHARS
    return (
        n_chars > 2 * LINE_CHARS - 8  # lines are seldom full
        or word.end_s - run[0].start_s > CAPTION_S
        or word.start_s - run[-1].end_s > CAPTION_PAUSE_S
        or (run[-1].text.endswith(_SENTENCE_ENDS) and n_chars > LINE_CHARS / 2)
    )


def _ends_paragraph(run: Sequence[Word], word: Word) -> bool:
    longest_s = PARAGRAPH_S * (1 if run[-1].text.endswith(_SENTENCE_ENDS) else 2)
    return word.start_s - run[-1].end_s > PARAGRAPH_PAUSE_S or word.start_s - run[0].start_s > longest_s


def _wrapped(text: str) -> str:
    return textwrap.fill(text, LINE_CHARS, break_long_words=False, break_on_hyphens=False)


def _times(run: Sequence[Word], point: str) -> str:
    start_ms = round(run[0].start_s * 1000)
    end_ms = max(start_ms + 1, *(round(word.end_s * 1000) for word in run))
    return " --> ".join(f"{clock(it // 1000):0>8}{point}{it % 1000:03}" for it in (start_ms, end_ms))
