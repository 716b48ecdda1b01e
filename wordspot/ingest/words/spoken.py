"""Speech as one row of timed words, the form in which transcripts are merged, and back again."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from wordspot.ingest.words.tracks import Retold, tracks
from wordspot.language.scripts import characters
from wordspot.speech.spelling import key
from wordspot.speech.transcript import DEFAULT_CHANNEL, Cue, Speech, Token
from wordspot.speech.verbatim import JOINED, verbatim_words

MOST_GUESSED = 12  # words in a row; a passage keeps no longer strand
LETTERS_A_SIGN = 4  # a digit, or a character of a script without spaces, takes about as long to say


@dataclass(slots=True)
class Word:
    """A written word, or one character of a script without spaces."""

    text: str
    key: str
    start_s: float = 0.0
    end_s: float = 0.0
    confidence: float | None = None
    speaker: str | None = None
    channel: str = DEFAULT_CHANNEL

    @property
    def length(self) -> int:
        """In letters."""
        return sum(LETTERS_A_SIGN if it.isdigit() or it >= "\u2e80" else 1 for it in self.key) or 1


def cut(text: str, speaker: str | None = None) -> Iterator[Word]:
    """The words of a text, with no times yet."""
    for word in verbatim_words(text):
        *pieces, last = characters(word)
        for piece in (*(it + JOINED for it in pieces), last):
            yield Word(piece, key(piece.removesuffix(JOINED)), speaker=speaker)


def words_in(speech: Speech) -> list[Word]:
    """The best path of every channel, in spoken order."""
    heard, words = list(tracks(speech, len)), []
    for track in heard:
        for arc in track.words.arcs():
            pieces = list(cut(arc.label, arc.speaker))
            step_s = (arc.end_s - arc.start_s) / max(1, len(pieces))
            for place, word in enumerate(pieces):
                word.start_s, word.end_s = arc.start_s + place * step_s, arc.start_s + (place + 1) * step_s
                word.confidence, word.channel = arc.posterior, track.channel
            words += pieces
    return sorted(words, key=lambda word: word.start_s) if len(heard) > 1 else words


def retold(speech: Speech, words: Sequence[Word], guesses: Iterable[Sequence[Word]]) -> Speech:
    """The same speech with other words as its best path, and with more guesses."""
    channels = dict.fromkeys(word.channel for word in words)
    cues = [_cue([word for word in words if word.channel == channel]) for channel in channels]
    cues += [cue for cue in speech.cues if cue.alternative]
    return Retold((*cues, *alternatives(guesses)), speech.word_lattices, speech.phone_lattices)


def alternatives(guesses: Iterable[Sequence[Word]]) -> Iterator[Cue]:
    """Runs of words as second guesses at their stretches."""
    for run in guesses:
        for at in range(0, len(run), MOST_GUESSED):
            yield replace(_cue(run[at : at + MOST_GUESSED]), alternative=True)


def length_of(words: Iterable[Word]) -> int:
    """In letters."""
    return sum(word.length for word in words)


def _cue(words: Sequence[Word]) -> Cue:
    tokens = (Token(it.text, it.start_s, it.end_s, it.confidence, it.speaker) for it in words)
    return Cue(tuple(tokens), channel=words[0].channel)
