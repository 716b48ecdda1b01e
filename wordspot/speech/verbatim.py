"""Words exactly as a transcript has them, so that a snippet can be put together again character for character.

They are cut where `spelling.written_words` cuts, but nothing is normalised or dropped.
"""

from functools import lru_cache
from itertools import accumulate, pairwise

from wordspot.speech.spelling import normalised, written_words

JOINED = "\u2060"  # ends a word that the next one follows with no space, as in "U." and "S."
INNER_SPACE = "\u00a0"  # sets off punctuation that stood alone, and is kept with the word beside it
MOST_MARKS = 20  # characters of such punctuation, on each side of a word


@lru_cache(maxsize=1 << 14)
def verbatim_words(text: str) -> tuple[str, ...]:
    """One for each of `written_words(text)`."""
    words: list[str] = []
    marks: list[str] = []
    for chunk in text.replace(JOINED, "").split():
        if pieces := _pieces(chunk):
            words += with_marks(words, marks, [piece + JOINED for piece in pieces[:-1]] + pieces[-1:])
            marks = []
        else:
            marks.append(chunk)
    with_marks(words, marks, [])
    if words and text.endswith(JOINED):  # a reader knows that the next token follows with no space
        words[-1] += JOINED
    return tuple(words)


def with_marks(earlier: list[str], marks: list[str], later: list[str]) -> list[str]:
    """`later`, once the punctuation before it has gone to the last of `earlier`, or else to its own first."""
    if text := INNER_SPACE.join(marks).replace(JOINED, "")[:MOST_MARKS].rstrip():
        if earlier:
            earlier[-1] = (
                earlier[-1][:-1] + text if earlier[-1].endswith(JOINED) else earlier[-1] + INNER_SPACE + text
            )
        elif later:
            return [text + INNER_SPACE + later[0], *later[1:]]
    return later


def shown(word: str) -> str:
    """A stored word as a person reads it."""
    return word.replace(INNER_SPACE, " ")


def _pieces(chunk: str) -> list[str]:
    """The normalised pieces stand in where a cut falls inside a character, as in "½"."""
    written = list(written_words(chunk))
    if len(written) < 2:
        return [chunk] * len(written)
    if chunk.isascii():
        return written
    places = {end: at for at, end in enumerate(accumulate(len(normalised(it)) for it in chunk), 1)}
    cuts = [places.get(end, 0) for end in accumulate(map(len, written))]
    pieces = [chunk[start:stop] for start, stop in pairwise([0, *cuts])]
    return pieces if list(map(normalised, pieces)) == written else written
