"""Hours of varied CTM that do not hold the planted corpus's names.

Each recording is a copy of a real transcript, in which many words are swapped for others of like
frequency. Pairs of words that are common in the transcripts stay, so the skeleton is natural speech.
The usual filler also lacks all that was heard where a name was said. The hard one varies those words like any
others, so it is full of near misses.
"""

import gzip
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, cycle, pairwise
from math import log10
from pathlib import Path
from random import Random

from benchmarks.scale.work import HARD, LARGE, SIZES, Figures, Work, fresh_folder
from wordspot.evaluate.nist import read_rttm
from wordspot.evaluate.places import Occurrence
from wordspot.language.commonness import commonness
from wordspot.speech.spelling import plain_words

RARE_BELOW = 4.0  # Zipf frequency: ten in a million words
COMMON_PAIR = 15  # occurrences in the transcripts, which hold each call three times
SWAPPED = (1.0, 1.0, 0.9, 0.8, 0.6, 0.3, 0.1)  # the share of the other words, by whole Zipf frequency
NEAR_A_NAME_S = 0.1


@dataclass(frozen=True)
class Line:
    """One word of a real transcript."""

    start_s: float
    duration_s: float
    word: str
    confidence: str  # as written; empty in a reference


def cannot_hold(term: str) -> bool:
    """Whether the filler is kept free of a term: any but a single common word."""
    words = plain_words(term)
    return len(words) > 1 or commonness(words[0], "en") < RARE_BELOW


class Swapper:
    """Varies transcripts, and keeps the terms out of them."""

    def __init__(self, terms: Sequence[str], transcripts: Iterable[Sequence[Line]]) -> None:
        import wordfreq

        rare = {word for term in terms for word in plain_words(term) if cannot_hold(word)}
        self._banned = {word + ending for word in rare for ending in ("", "s", "'s")}
        self._phrases: dict[str, list[list[str]]] = defaultdict(list)  # by their last word
        for words in map(plain_words, terms):
            if len(words) > 1:
                self._phrases[words[-1]].append(list(words))
        pairs = Counter(pair for lines in transcripts for pair in pairwise(line.word for line in lines))
        self._common_pairs = {pair for pair, count in pairs.items() if count >= COMMON_PAIR}
        bands: dict[int, dict[str, float]] = defaultdict(dict)
        for word, frequency in wordfreq.get_frequency_dict("en").items():
            if word.isascii() and word.isalpha() and word not in self._banned:
                bands[_band(log10(frequency) + 9)][word] = frequency
        self._bands = {band: (list(of), list(accumulate(of.values()))) for band, of in bands.items()}
        self._random = Random(0)

    def chances(self, lines: Sequence[Line], names: Sequence[Occurrence]) -> list[float]:
        """Each word's chance of being swapped. Where a name was said it is 1, or its mishearing would stay."""
        words = [line.word for line in lines]
        paired = [False, *(pair in self._common_pairs for pair in pairwise(words)), False]
        chances = [
            0.0 if paired[at] or paired[at + 1] else SWAPPED[_band(commonness(word, "en"))]
            for at, word in enumerate(words)
        ]
        for at, line in enumerate(lines):
            start_s, end_s = line.start_s - NEAR_A_NAME_S, line.start_s + line.duration_s + NEAR_A_NAME_S
            if line.word in self._banned or any(it.start_s < end_s and start_s < it.end_s for it in names):
                chances[at] = 1.0
        return chances

    def varied(self, lines: Sequence[Line], chances: Sequence[float]) -> list[str]:
        """The words of a new copy."""
        words: list[str] = []
        for line, chance in zip(lines, chances, strict=True):
            words.append(self._like(line.word) if chance > self._random.random() else line.word)
            while any(words[-len(phrase) :] == phrase for phrase in self._phrases.get(words[-1], ())):
                words[-1] = self._like(line.word)
        return words

    def _like(self, word: str) -> str:
        words, summed_frequencies = self._bands[_band(commonness(word, "en"))]
        return self._random.choices(words, cum_weights=summed_frequencies)[0]


def make_filler(work: Work, hard: bool = False) -> Figures:
    """Write the filler of each size, or the hard one, and count its words."""
    terms, reference = work.terms(), read_rttm(work.planted / "reference.rttm.gz")
    names = defaultdict(list)
    for term in () if hard else filter(cannot_hold, terms):
        for occurrence in reference.occurrences(term):
            names[occurrence.recording].append(occurrence)
    planted = list(_ctm_transcripts(sorted((work.planted / "input").iterdir())))
    others = [
        *sorted((work.corpora / "earnings-weak/input").iterdir()),
        work.corpora / "librispeech/best-path.ctm.gz",
    ]
    transcripts = [*planted, *_ctm_transcripts(others)]
    for (recording, _), said in reference.words.items():
        rows = [(word.start_s, word.end_s - word.start_s, word.text, "") for word in said]
        transcripts.append((recording, _lines(rows)))
    swapper = Swapper(terms, [lines for _, lines in transcripts])
    models = [(lines, swapper.chances(lines, names[recording])) for recording, lines in transcripts]
    Random(0).shuffle(models)
    hours, vocabulary, figures = sum(_hours(lines) for _, lines in planted), Counter[str](), {}
    numbered = enumerate(cycle(models))
    for name, size in {HARD: LARGE}.items() if hard else zip(SIZES, SIZES, strict=True):
        folder = fresh_folder(work.filler(name))
        while hours < size:
            number, (lines, chances) = next(numbered)
            words = swapper.varied(lines, chances)
            write_ctm(folder / f"filler-{number:04}.ctm", lines, words)
            vocabulary.update(words)
            hours += _hours(lines)
        figures[str(size)] = {"hours": hours, "words": vocabulary.total(), "distinct_words": len(vocabulary)}
    return figures


def write_ctm(path: Path, lines: Sequence[Line], words: Sequence[str]) -> None:
    """A recording that is named as its file is."""
    name = path.stem
    rows = zip(lines, words, strict=True)
    path.write_text(
        "".join(
            f"{name} 1 {it.start_s:.2f} {it.duration_s:.2f} {word} {it.confidence}\n" for it, word in rows
        ),
        encoding="utf-8",
    )


def _ctm_transcripts(paths: Iterable[Path]) -> Iterator[tuple[str, list[Line]]]:
    for path in paths:
        rows = defaultdict(list)
        for row in gzip.decompress(path.read_bytes()).decode().splitlines():
            recording, _, start_s, duration_s, text, confidence = row.split()
            rows[recording].append((float(start_s), float(duration_s), text, confidence))
        yield from ((recording, _lines(own)) for recording, own in rows.items())


def _lines(rows: Iterable[tuple[float, float, str, str]]) -> list[Line]:
    """A line for each plain word, so that no term can hide in a word with a hyphen."""
    lines = []
    for start_s, duration_s, text, confidence in rows:
        words = () if text.startswith("<") else plain_words(text)
        for at, word in enumerate(words):
            lines.append(
                Line(start_s + at * duration_s / len(words), duration_s / len(words), word, confidence)
            )
    return lines


def _band(zipf: float) -> int:
    return min(max(int(zipf), 1), len(SWAPPED) - 1)


def _hours(lines: Sequence[Line]) -> float:
    return (lines[-1].start_s + lines[-1].duration_s) / 3600
