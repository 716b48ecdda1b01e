"""Captions that show the same words again: to highlight each in turn, or as their lines grow and scroll."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import accumulate, groupby, pairwise

from wordspot.ingest.formats.captions.caption import INLINE_TIME, MARKUP, VOICE, Caption, bare, inline_time

_TOUCHING_S = 0.05
_LEAST_SHARED_WORDS = 3  # fewer may be chance, unless they begin a line
_MOST_SHARED_WORDS = 100


def without_repeats(captions: list[Caption], rolling: bool) -> list[Caption]:
    """Captions that have each word once, at the time when it was first shown or was highlighted."""
    rolling = rolling or any(INLINE_TIME.search(line) for caption in captions for line in caption.lines)
    groups = (list(same) for _, same in groupby(captions, lambda caption: caption.text))
    return _without_rolling([once for group in groups for once in _highlighted_once(group)], rolling)


def _highlighted_once(same: list[Caption]) -> Iterator[Caption]:
    """Whatever its tags are, a highlight reaches to the last one that not all of these captions share."""
    tags = [_tags(caption) for caption in same] if len(same) > 1 else [set()]
    shared = set.intersection(*tags)
    reaches = [max((place for place, _ in own - shared), default=0) for own in tags]
    if len(set(reaches) - {0}) < 2:
        yield from same
        return
    first = reached = 0
    for place, reach in enumerate(reaches):
        if 0 < reach < reached:  # the line is said again
            yield _timed(same[first:place], reaches[first:place])
            first = place
        reached = reach or reached
    yield _timed(same[first:], reaches[first:])


def _tags(caption: Caption) -> set[tuple[int, str]]:
    """Each tag, with the number of visible characters before it."""
    text = INLINE_TIME.sub("", "".join(caption.lines))
    places = accumulate(len("".join(piece.split())) for piece in MARKUP.split(text))
    return set(zip(places, MARKUP.findall(text), strict=False))


def _timed(same: list[Caption], reaches: list[int]) -> Caption:
    """One caption, in which each word has the times of its highlights."""
    lit = [(reach, caption) for reach, caption in zip(reaches, same, strict=True) if reach]
    starts_s = {before: caption.start_s for (before, _), (_, caption) in reversed(list(pairwise(lit)))}
    ends_s = {reach: caption.end_s for reach, caption in lit}
    place = 0

    def with_times(word: re.Match[str]) -> str:
        nonlocal place
        start, place = place, place + len(word[0])
        return inline_time(starts_s.get(start)) + word[0] + inline_time(ends_s.get(place))

    lines = []
    for line in same[0].lines:
        voice = VOICE.search(line)
        lines.append((voice[0] if voice else "") + re.sub(r"\S+", with_times, bare(line)))
    return replace(same[0], end_s=same[-1].end_s, lines=tuple(lines))


def _without_rolling(captions: list[Caption], rolling: bool) -> list[Caption]:
    """Live captions and YouTube's begin with the words that ended the one before."""
    repeated = [0, *(_n_repeated(before, caption) for before, caption in pairwise(captions))]
    n_scrolled = sum(n and n < len(it.text.split()) for n, it in zip(repeated, captions, strict=False))
    if rolling or n_scrolled >= max(2, len(captions) / 4):
        return list(map(_less_words, captions, repeated))
    return captions


def _n_repeated(before: Caption, caption: Caption) -> int:
    apart = (caption.start_s or 0.0) - (before.end_s or 0.0) > _TOUCHING_S
    if (apart and len(caption.lines) < 2) or before.speaker != caption.speaker:
        return 0
    lines = [_keys(line) for line in before.lines]
    line_starts = set(accumulate(map(len, reversed(lines))))
    old = [word for line in lines for word in line]
    new: list[str] = []
    for line in caption.lines:
        if INLINE_TIME.search(line):  # a line with times of its own is new
            break
        new += _keys(line)
    lengths = range(min(len(old), len(new), _MOST_SHARED_WORDS), 0, -1)
    return next(
        (n for n in lengths if (n in line_starts or n >= _LEAST_SHARED_WORDS) and old[-n:] == new[:n]), 0
    )


def _keys(line: str) -> list[str]:
    return [word.strip(".,;:!?") for word in bare(line).lower().split()]


def _less_words(caption: Caption, n_words: int) -> Caption:
    lines = []
    for line in caption.lines:
        own = bare(line).split()
        if n_words <= 0:
            lines.append(line)
        elif n_words < len(own):
            lines.append(" ".join(own[n_words:]))
        n_words -= len(own)
    return replace(caption, lines=tuple(lines))
