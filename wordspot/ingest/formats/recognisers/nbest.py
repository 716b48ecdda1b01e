"""A service's second-best transcripts, cut down to where they differ from its best."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from wordspot.speech.spelling import plain_words
from wordspot.speech.transcript import Cue, Token


def with_guesses(best: Cue, others: Iterable[Sequence[Token]]) -> Iterator[Cue]:
    """The best cue, then an alternative for each run of timed words that no better guess has."""
    yield best
    seen = set(map(_place, best.tokens))
    for tokens in others:
        for is_new, run in groupby(tokens, lambda t: t.start_s is not None and _place(t) not in seen):
            if is_new:
                yield replace(best, tokens=tuple(run), start_s=None, end_s=None, alternative=True)
        seen.update(map(_place, tokens))


def _place(token: Token) -> tuple[tuple[str, ...], float]:
    return plain_words(token.text), round(token.start_s or 0.0, 1)
