"""Mending what readers find, the same way for every format, and counting each repair."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

from wordspot.ingest.formats.loops import without_loops
from wordspot.ingest.formats.nonspeech import is_mark
from wordspot.ingest.formats.numeric import MAX_TIME_S
from wordspot.speech.spelling import plain_words, written_words
from wordspot.speech.transcript import Cue, Token, Transcript

NON_SPEECH = "non-speech marks skipped"
LISTED_TWICE = "words listed twice"
ON_TWO_CHANNELS = "words that a second channel only repeats"
LOOPED = "words in repetition loops skipped"
BAD_TIME = "impossible times mended"
BACKWARDS = "times that went backwards"
BAD_CONFIDENCE = "confidences outside 0 to 1 ignored"

MAX_JITTER_S = 1.0  # a longer step back is no rounding, but a new run of words
_LEAST_COPIED_WORDS = 5
_LEAST_COPIED_SHARE = 0.7
_PUNCTUATION = ".,;:!?…。、"
_DASHES = "-–—"
_ROUNDED_CONFIDENCE = 1.05  # sums of posteriors come out a little over one


def repaired(transcript: Transcript) -> Transcript:
    """A transcript whose cues hold only words, each once, with possible times whose starts never fall.

    The cues stay in the file's order, and may overlap.
    """
    if not transcript.cues:
        return transcript
    counts = Counter(transcript.repairs)
    cues = [_sound_cue(cue, counts) for cue in transcript.cues]
    cues = list(_listed_once(cues, counts))
    cues = _on_one_channel(cues, counts)
    n_tokens = sum(len(cue.tokens) for cue in cues)
    cues = without_loops(cues, across_pauses=transcript.format.startswith("whisper"))
    counts[LOOPED] += n_tokens - sum(len(cue.tokens) for cue in cues)
    runs = tuple(run for cue in cues if cue.tokens for run in _forward_runs(cue, counts))
    duration_s = transcript.duration_s
    if duration_s is not None and not 0 < duration_s <= MAX_TIME_S:
        duration_s = None
    return replace(transcript, cues=runs, duration_s=duration_s, repairs=dict(+counts))


def _sound_cue(cue: Cue, counts: Counter[str]) -> Cue:
    tokens: list[Token] = []
    for token in cue.tokens:
        if _is_word(token.text):
            start_s, end_s, confidence = token.start_s, token.end_s, token.confidence
            timed = start_s is not None and end_s is not None and 0 <= start_s <= end_s <= MAX_TIME_S
            rated = confidence is None or 0 <= confidence <= 1
            tokens.append(token if timed and rated else _sound_token(token, counts))
        elif is_mark(token.text):
            counts[NON_SPEECH] += 1
        elif tokens and token.text and not token.text.strip(_PUNCTUATION):
            tokens[-1] = replace(tokens[-1], text=tokens[-1].text.rstrip(_PUNCTUATION) + token.text)
        elif tokens and token.text and not token.text.strip(_DASHES):
            tokens[-1] = replace(tokens[-1], text=f"{tokens[-1].text} {token.text}")
    start_s, end_s = _possible_span(cue.start_s, cue.end_s, counts)
    return Cue(tuple(tokens), start_s, end_s, cue.channel, cue.speaker, cue.alternative)


@lru_cache(maxsize=1 << 14)
def _is_word(text: str) -> bool:
    return bool(written_words(text)) and not is_mark(text)


def _sound_token(token: Token, counts: Counter[str]) -> Token:
    confidence = token.confidence
    if confidence is not None and not 0 <= confidence <= 1:
        confidence = 1.0 if 1 < confidence <= _ROUNDED_CONFIDENCE else None
        counts[BAD_CONFIDENCE] += confidence is None
    start_s, end_s = _possible_span(token.start_s, token.end_s, counts)
    return Token(token.text, start_s, end_s, confidence, token.speaker)


def _possible_span(
    start_s: float | None, end_s: float | None, counts: Counter[str]
) -> tuple[float | None, float | None]:
    start, end = _possible_time(start_s), _possible_time(end_s)
    if start is not None and end is not None and end < start:
        end = None
    counts[BAD_TIME] += (start, end) != (start_s, end_s)
    return start, end


def _possible_time(time_s: float | None) -> float | None:
    """A time just before the start becomes 0. Any other impossible one is left to the neighbours."""
    return max(time_s, 0.0) if time_s is not None and -MAX_JITTER_S <= time_s <= MAX_TIME_S else None


def _listed_once(cues: list[Cue], counts: Counter[str]) -> Iterator[Cue]:
    """Drop a cue, or a timed word, that has come before with the same text and times on its channel."""
    seen_cues: set[Cue] = set()
    seen_words: dict[str, set[tuple[float | None, float | None, str]]] = {}
    n_cues = Counter(cue.channel for cue in cues if not cue.alternative)
    for cue in cues:
        if n_cues[cue.channel] == 1 and len({token.start_s for token in cue.tokens}) == len(cue.tokens):
            yield cue  # a channel's only cue, and no two words start together: nearly every CTM
            continue
        if cue.start_s is not None and cue.end_s is not None:
            if cue in seen_cues:
                counts[LISTED_TWICE] += len(cue.tokens)
                continue
            seen_cues.add(cue)
        seen = set() if cue.alternative else seen_words.setdefault(cue.channel, set())
        tokens = []
        for token in cue.tokens:
            word = token.start_s, token.end_s, token.text
            if token.start_s is None or word not in seen:
                seen.add(word)
                tokens.append(token)
        counts[LISTED_TWICE] += len(cue.tokens) - len(tokens)
        yield cue if len(tokens) == len(cue.tokens) else replace(cue, tokens=tuple(tokens))


def _on_one_channel(cues: list[Cue], counts: Counter[str]) -> list[Cue]:
    """Mono sound is often recognised as two channels. The second then keeps only the words that differ."""
    channels = list(dict.fromkeys(cue.channel for cue in cues))
    if len(channels) < 2:
        return cues
    kept, heard = list(cues), set[tuple[tuple[str, ...], int]]()
    for channel in sorted(channels):
        own = {
            n: _moments(cue) for n, cue in enumerate(cues) if cue.channel == channel and not cue.alternative
        }
        copied = [moment in heard for moments in own.values() for moment in moments]
        if sum(copied) >= max(_LEAST_COPIED_WORDS, _LEAST_COPIED_SHARE * len(copied)):
            counts[ON_TWO_CHANNELS] += sum(copied)
            marks = iter(copied)
            for n in own:
                kept[n] = replace(cues[n], tokens=tuple(it for it in cues[n].tokens if not next(marks)))
        heard.update(
            (word, at + step) for moments in own.values() for word, at in moments for step in (-1, 0, 1)
        )
    return kept


def _moments(cue: Cue) -> list[tuple[tuple[str, ...], int]]:
    """Each word, and the fifth of a second in which it or else its cue starts."""
    return [(plain_words(token.text), int(5 * (token.start_s or cue.start_s or 0.0))) for token in cue.tokens]


def _forward_runs(cue: Cue, counts: Counter[str]) -> list[Cue]:
    """Keep the spoken order where a word starts before the one ahead of it.

    After a small step back, the words ahead start as early, so that playback misses none of them.
    After a large one, the cue is cut in two.
    """
    starts = [token.start_s for token in cue.tokens if token.start_s is not None]
    if starts == sorted(starts):
        return [cue]
    runs: list[list[Token]] = [[]]
    next_s = MAX_TIME_S
    for token in reversed(cue.tokens):
        if token.start_s is not None:
            counts[BACKWARDS] += token.start_s > next_s
            if token.start_s > next_s + MAX_JITTER_S:
                runs.append([])
                next_s = token.start_s
            next_s = min(next_s, token.start_s)
            token = replace(token, start_s=next_s)
        runs[-1].append(token)
    if len(runs) > 1:
        cue = replace(cue, start_s=None, end_s=None)
    return [replace(cue, tokens=tuple(reversed(run))) for run in reversed(runs)]
