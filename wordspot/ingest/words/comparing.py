"""Two transcripts of one recording, word against word."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from math import inf

from rapidfuzz.distance import LCSseq, Levenshtein

from wordspot.ingest.words.aligning import twins
from wordspot.language.scripts import characters
from wordspot.speech.spelling import plain_words
from wordspot.speech.transcript import Cue, Token, Transcript

MOST_TOKENS = 200_000  # some 20 hours; comparing takes time by the square of the length


def words_of(transcript: Transcript) -> list[str]:
    """Without case or punctuation, but with diacritics, which a person may have corrected.

    A script without spaces gives characters, since each file cuts it differently.
    """
    return [
        it for token in _tokens(transcript) for word in plain_words(token.text) for it in characters(word)
    ]


def n_shared(one: list[str], other: list[str]) -> int:
    """How many words both have in the same order."""
    return len(one) if one == other else LCSseq.similarity(one, other)


def respells(new: list[str], old: list[str]) -> bool:
    """Whether other words stand in the place of some. A heading more or less is no respelling."""
    changes = (it for it in Levenshtein.opcodes(old, new) if it.tag == "replace")
    return "".join(new) != "".join(old) and next(changes, None) is not None


def with_times_of(transcript: Transcript, timed: Transcript) -> Transcript:
    """Each untimed word takes its time from the same word of `timed`, if that lies within its own cue."""
    own, theirs = list(_tokens(transcript)), list(_tokens(timed))
    texts = [[" ".join(plain_words(token.text)) for token in tokens] for tokens in (own, theirs)]
    twin_of = {id(own[at]): theirs[twin] for at, twin in twins(*texts).items()}
    return replace(transcript, cues=tuple(_timed(cue, twin_of) for cue in transcript.cues))


def _timed(cue: Cue, twin_of: dict[int, Token]) -> Cue:
    if cue.start_s is None or any(token.start_s is not None for token in cue.tokens):
        return cue
    tokens, latest_s = [], cue.start_s
    for token in cue.tokens:
        twin = twin_of.get(id(token))
        if twin and twin.start_s is not None and latest_s <= twin.start_s < (cue.end_s or inf):
            latest_s = twin.start_s
            token = replace(token, start_s=twin.start_s, end_s=twin.end_s)
        tokens.append(token)
    return replace(cue, tokens=tuple(tokens))


def _tokens(transcript: Transcript) -> Iterator[Token]:
    """In spoken order, since a file may list one channel after another where its captions do not."""
    tokens = [token for cue in transcript.cues if not cue.alternative for token in cue.tokens]
    if len({cue.channel for cue in transcript.cues}) > 1 and all(it.start_s is not None for it in tokens):
        tokens.sort(key=lambda token: token.start_s or 0.0)
    return islice(tokens, MOST_TOKENS)
