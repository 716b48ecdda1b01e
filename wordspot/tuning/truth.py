"""A user's true transcripts, and terms to try on them."""

import random
import tempfile
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain, pairwise
from pathlib import Path

import numpy as np

from wordspot.evaluate.nist import read_rttm
from wordspot.evaluate.reference import Reference, ReferenceWord
from wordspot.ingest.audio import RecognitionOptions
from wordspot.ingest.formats import ReadOptions
from wordspot.ingest.options import IngestOptions
from wordspot.ingest.run import ingest
from wordspot.ingest.words.aligning import twins
from wordspot.language.commonness import commonness
from wordspot.query.snippets import transcript_words
from wordspot.speech.hit import Word
from wordspot.speech.spelling import key, plain
from wordspot.store import open_store
from wordspot.store.interface import Store

RAREST_TERM = 3.8  # Zipf; a term holds a word rarer than this
SHORTEST_WORD = 5
N_WORDS, N_PHRASES, N_A_BAND = 400, 150, 20
COMMON = 4.5  # Zipf
_SIZES = {"short": 4, "middle": 6, "long": 999}  # the most letters
MOST_TIMES = 600  # that a common term is said
ABSENT_SHARE = 0.15  # terms that were never said keep the probabilities honest


def read_truth(path: Path, store: Store, language: str) -> Reference:
    """An RTTM file as it is. Any other transcripts take their times from the recogniser's words."""
    if ".rttm" in path.name.lower():
        return read_rttm(path, language)
    with tempfile.TemporaryDirectory() as scratch:
        true = open_store(Path(scratch) / "true.db", write=True)
        try:
            options = IngestOptions(
                ReadOptions(language=language), RecognitionOptions(), Path(scratch), language
            )
            if errors := ingest([path], options, lambda _: true, lambda *_: None).errors:
                raise errors[0]
            ids = [recording.id for recording in store.recordings({it.id for it in true.recordings()})]
            return Reference(
                word for name in ids for word in _retimed(name, _words(true, name), _words(store, name))
            )
        finally:
            true.close()


def choose_terms(reference: Reference, recordings: Sequence[str], language: str) -> list[str]:
    """Words and pairs of words, mostly uncommon, that were said, and some words that were not."""
    said = _said(reference, recordings)
    vocabulary = {word for words in said for word in words}
    rare = {it for it in vocabulary if len(it) >= SHORTEST_WORD and commonness(it, language) < RAREST_TERM}
    pairs = {f"{one} {other}" for words in said for one, other in pairwise(words) if rare & {one, other}}
    chosen = _some(rare, N_WORDS) + _some(pairs, N_PHRASES)
    chosen += chain(*everyday_words(reference, recordings, language).values())
    return list(dict.fromkeys(chosen)) + _some(
        _uncommon_words(language) - vocabulary, round(ABSENT_SHARE * len(chosen))
    )


def everyday_words(
    reference: Reference, recordings: Sequence[str], language: str, n_a_band: int = N_A_BAND
) -> dict[str, list[str]]:
    """Words that were said, by band: short, middle or long, and rare or common. People search for these too."""
    counts = Counter(word for words in _said(reference, recordings) for word in words if word.isalpha())
    bands: dict[str, list[str]] = {f"{size}, {kind}": [] for size in _SIZES for kind in ("rare", "common")}
    for word in _some({word for word, count in counts.items() if count <= MOST_TIMES}, len(counts)):
        size = next(size for size, longest in _SIZES.items() if len(word) <= longest)
        bands[f"{size}, {'common' if commonness(word, language) >= COMMON else 'rare'}"].append(word)
    return {band: words[:n_a_band] for band, words in bands.items()}


def _said(reference: Reference, recordings: Sequence[str]) -> list[list[str]]:
    channels = sorted(reference.words.items())
    return [[plain(word.text) for word in words] for (name, _), words in channels if name in recordings]


def _some(texts: set[str], most: int) -> list[str]:
    return random.Random(0).sample(sorted(texts), min(most, len(texts)))


def _uncommon_words(language: str) -> set[str]:
    import wordfreq

    listed = wordfreq.top_n_list(language, 60_000) if language in wordfreq.available_languages() else []
    return {word for word in listed[len(listed) // 3 :] if word.isalpha() and len(word) >= SHORTEST_WORD}


def _words(store: Store, recording: str) -> list[Word]:
    return [word for passage in store.passages(recording) for word in transcript_words(passage)]


def _retimed(recording: str, true: Sequence[Word], heard: Sequence[Word]) -> Iterator[ReferenceWord]:
    """Captions and typed transcripts are often seconds out. Words that both have show by how much."""
    channels = {word.channel for word in heard}
    for channel in sorted(channels):
        ours = [word for word in true if word.channel == channel or len(channels) == 1]
        theirs = [word for word in heard if word.channel == channel]
        found = twins([key(it.text) for it in ours], [key(it.text) for it in theirs])
        pairs = [(ours[at], theirs[twin]) for at, twin in found.items()]
        anchors = sorted(
            anchor
            for one, other in pairs
            for anchor in ((one.start_s + 1e-4, other.start_s), (one.end_s, other.end_s))
        )
        if anchors:
            stated_s, heard_s = np.array(anchors).T
            times_s = np.array([(word.start_s + 1e-4, word.end_s) for word in ours])
            times_s += np.interp(times_s, stated_s, heard_s - stated_s)
            for word, (start_s, end_s) in zip(ours, times_s.tolist(), strict=True):
                yield ReferenceWord(recording, channel, start_s, max(start_s, end_s), plain(word.text))
