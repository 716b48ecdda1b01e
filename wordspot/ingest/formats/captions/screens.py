"""From what a screen shows to what was said. Every format of captions comes through here."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import replace

from wordspot.ingest.formats.captions.caption import INLINE_TIME, Caption
from wordspot.ingest.formats.captions.repeats import without_repeats
from wordspot.ingest.formats.captions.turns import Turn, turns, with_name_lines
from wordspot.ingest.formats.numeric import SECONDS_A_WORD, clock_s
from wordspot.ingest.formats.pieces import are_pieces, continues
from wordspot.ingest.formats.repairs import LISTED_TWICE
from wordspot.ingest.formats.running_text import without_asides, words
from wordspot.speech.transcript import Cue, Token, Transcript

__all__ = ["Caption", "transcript"]

_OF_RECOGNISERS = ("srt", "webvtt", "whisper", "whisper.cpp", "json")  # elsewhere a first space is layout
_FASTEST_S = 0.2  # a word
_SLOWEST_S = 2.0
_LONGEST_LINGER_S = 60.0


def transcript(kind: str, shown: Iterable[Caption], rolling: bool = False) -> Transcript:
    """Each word once, with its speaker. `rolling` says that lines may scroll in any part of the file."""
    whole = _with_whole_words(list(shown)) if kind in _OF_RECOGNISERS else list(shown)
    whole = with_name_lines(whole)
    captions = without_repeats(whole, rolling)
    n_repeats = 0 if captions == whole else _count_words(whole) - _count_words(captions)
    cues = list(map(_cue, captions, turns(captions)))
    return Transcript(kind, tuple(_ended(cues)), repairs={LISTED_TWICE: n_repeats} if n_repeats else {})


def _count_words(captions: list[Caption]) -> int:
    return sum(len(caption.text.split()) for caption in captions)


def _with_whole_words(captions: list[Caption]) -> list[Caption]:
    """whisper.cpp may end a caption within a word. The next one then lacks the space that the others have."""
    if any(len(it.lines) > 1 for it in captions) or not are_pieces(
        [["".join(it.lines).rstrip() for it in captions]]
    ):
        return captions
    whole: list[Caption] = []
    for caption in (caption for caption in captions if caption.lines):
        before, [line] = whole[-1] if whole else None, caption.lines
        if before and continues(before.lines[0], line, (caption.start_s or 0) - (before.end_s or 0)):
            piece, _, rest = line.partition(" ")
            end_s = before.end_s if rest else caption.end_s
            whole[-1] = replace(before, end_s=end_s, lines=(before.lines[0] + piece,))
            whole += [replace(caption, lines=(f" {rest}",))] if rest else []
        else:
            whole.append(caption)
    return whole


def _cue(caption: Caption, own: list[Turn]) -> Cue:
    speakers = {speaker for speaker, _ in own}
    tokens = [
        replace(token, speaker=speaker) if len(speakers) > 1 else token
        for speaker, text in own
        for token in _tokens(text)
    ]
    speaker = speakers.pop() if len(speakers) == 1 else None
    return Cue(tuple(tokens), caption.start_s, caption.end_s, caption.channel, speaker)


def _tokens(text: str) -> tuple[Token, ...]:
    """An inline time ends the word before it and starts the next. One inside a word is passed over."""
    pieces = INLINE_TIME.split(text)
    if len(pieces) == 1:
        return words(text)
    tokens = [Token(word) for word in pieces[0].split()]
    before = pieces[0]
    for stamp, piece in zip(pieces[1::2], pieces[2::2], strict=True):
        own = [Token(word) for word in piece.split()]
        if continues(before, piece):
            tokens[-1] = replace(tokens[-1], text=tokens[-1].text + own.pop(0).text)
        else:
            if tokens and tokens[-1].end_s is None:
                tokens[-1] = replace(tokens[-1], end_s=clock_s(stamp))
            own[:1] = [replace(token, start_s=clock_s(stamp)) for token in own[:1]]
        tokens += own
        before = piece or before
    return without_asides(tokens)


def _ended(cues: list[Cue]) -> Iterator[Cue]:
    """A caption may stay up after its words are said. They end before the same speaker's next ones begin."""
    starts_s: dict[tuple[str, str | None], list[float]] = {}
    for cue in sorted(cues, key=lambda cue: cue.start_s or 0.0):
        if cue.tokens and cue.start_s is not None:
            starts_s.setdefault((cue.channel, cue.speaker), []).append(cue.start_s)
    for cue in cues:
        if cue.tokens and cue.start_s is not None and (end_s := cue.end_s) is not None:
            timed = [(n, token.start_s) for n, token in enumerate(cue.tokens) if token.start_s is not None]
            place, from_s = timed[-1] if timed else (0, cue.start_s)
            n_words, own = len(cue.tokens) - place, starts_s[cue.channel, cue.speaker]
            if end_s - from_s > _LONGEST_LINGER_S + _SLOWEST_S * n_words:
                end_s = from_s + SECONDS_A_WORD * n_words
            if (following := bisect_right(own, cue.start_s)) < len(own):
                end_s = min(end_s, max(own[following], from_s + _FASTEST_S * n_words))
            cue = cue if end_s == cue.end_s else replace(cue, end_s=end_s)
        yield cue
