"""Which of the documents beside a recording is its transcript, and that text on the recording's clock."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from wordspot.ingest.formats import ReadOptions
from wordspot.ingest.formats.documents.untimed import is_document, sentences
from wordspot.ingest.sources.bundles import FilePart
from wordspot.ingest.sources.discovery import UNKNOWN
from wordspot.ingest.sources.gathering import NO_TIMES
from wordspot.ingest.words.comparing import MOST_TOKENS, respells
from wordspot.ingest.words.placing import Placed, placed
from wordspot.ingest.words.spoken import Word, cut, retold, words_in
from wordspot.speech.errors import InputError
from wordspot.speech.transcript import Speech, Transcript

LEAST_MATCHED = 0.25  # of the shorter of the text and the speech
AS_COMPLETE = 0.8  # of the words that the fullest document matches
MISMATCH = (
    "its words are not those of the recording, so it is not used. It may be a transcript of another one"
)
PLAIN_COPY = "a plain copy of a transcript with times"


@dataclass(slots=True)
class Typed:
    """What came of a recording's documents."""

    speech: Speech
    used: Path | None = None
    counts: dict[str, int] = field(default_factory=dict)
    left_out: dict[Path, str] = field(default_factory=dict)
    notes: list[tuple[Path, str]] = field(default_factory=list)


def with_typed(
    speech: Speech,
    documents: Sequence[FilePart],
    timed: Sequence[tuple[FilePart, Transcript]],
    options: ReadOptions,
) -> Typed:
    """The speech in the words of the best document, if any is a transcript of it."""
    result, heard = Typed(speech), None
    fitting: list[tuple[FilePart, Placed]] = []
    for part in documents:
        try:
            typed = _read(part.path, options)
        except InputError as error:
            result.left_out[part.path] = error.cause
            result.notes.append((part.path, f"not read, as {error.cause}"))
            continue
        if not typed or any(_copies(part, typed, *it) for it in timed):
            result.left_out[part.path] = (
                PLAIN_COPY if typed else UNKNOWN if is_document(part.path) else NO_TIMES
            )
            continue
        heard = words_in(speech) if heard is None else heard
        text = placed(typed, heard) if heard else None
        if text and text.n_matched > LEAST_MATCHED * min(text.n_typed, len(heard)):
            fitting.append((part, text))
        else:
            result.left_out[part.path] = "its words are not those of the recording"
            result.notes.append((part.path, MISMATCH))
    if fitting:
        fullest = max(text.n_matched for _, text in fitting)
        best, text = max((it for it in fitting if it[1].n_matched >= AS_COMPLETE * fullest), key=_rank)
        result.speech, result.used = retold(speech, text.words, text.guesses), best.path
        result.left_out |= {
            it.path: f"{best.path.name} is read in its place" for it, _ in fitting if it != best
        }
        result.counts = {
            "typed transcripts given times": 1,
            "typed words left out, as they were not heard": text.n_unsaid,
            "recognised words kept where nothing was typed": text.n_untyped,
        }
    return result


def _read(path: Path, options: ReadOptions) -> list[list[Word]]:
    found = sentences(path, options)
    if sum(text.count(" ") + 1 for _, text in found) > MOST_TOKENS:
        raise InputError(path, None, f"it has over {MOST_TOKENS:,} words", "Divide it by recording.")
    return [words for speaker, text in found if (words := list(cut(text, speaker)))]


def _copies(part: FilePart, typed: list[list[Word]], other: FilePart, transcript: Transcript) -> bool:
    """Whether a recogniser wrote both. Its plain text may keep a loop that was taken out of the other."""
    tokens = [token for cue in transcript.cues if not cue.alternative for token in cue.tokens]
    own, theirs = (
        [it.text for words in typed for it in words],
        [it.text for t in tokens for it in cut(t.text)],
    )
    speakers = {cue.speaker for cue in transcript.cues} | {token.speaker for token in tokens} | {None}
    if not {words[0].speaker for words in typed} <= speakers or 2 * len(theirs) < len(own):
        return False
    return own == theirs or not (part.is_later_than(other) or respells(own, theirs))


def _rank(fitting: tuple[FilePart, Placed]) -> tuple[bool, bool, bool, float]:
    """A PDF's text has lost its paragraphs."""
    part = fitting[0]
    return part.labels.corrected, not part.labels.lesser, part.path.suffix.lower() != ".pdf", part.saved_s
