"""Whisper through faster-whisper, written out as OpenAI's JSON with word times."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from typing import Any

import loky
import orjson
from faster_whisper import WhisperModel, available_models

from wordspot.ingest.audio.planning import MARGIN_S
from wordspot.ingest.audio.recogniser import Piece, PieceOutput, Samples
from wordspot.speech.errors import WordspotError

MAX_WORKERS = 8  # each needs working memory of its own; further cores become their threads
TAIL_S = 2.5 * MARGIN_S  # what is left after the last word, since Whisper ends words early
TEMPERATURES = (0.0, 0.2, 0.4)  # tried in turn on a loop or a poor result; hotter ones mostly invent


class Whisper:
    """One copy of the model on the CPU, shared by threads that each take a piece."""

    longest_piece_s = 29.0  # its window is 30 s
    joins_spans = True

    def __init__(self, model: str) -> None:
        n_cores = loky.cpu_count()
        self.n_workers: int = min(n_cores, MAX_WORKERS)
        self._model = _load(model, self.n_workers, n_threads=-(-n_cores // self.n_workers))
        self._pool = ThreadPoolExecutor(self.n_workers)

    def language(self, asked: str | None, openings: Iterable[Samples]) -> str:
        known = self._model.supported_languages
        if asked and asked not in known:
            codes = ", ".join(sorted(known))
            raise WordspotError(f'This Whisper model does not know the language "{asked}". It has: {codes}.')
        if asked or known == ["en"]:
            return asked or "en"
        votes: dict[str, float] = defaultdict(float)
        for samples in openings:
            language, probability, _ = self._model.detect_language(samples)
            votes[language] += probability * samples.size
        return max(votes, key=votes.__getitem__, default="en")

    def start(self, name: str, piece: Piece, samples: Samples, language: str) -> "Future[PieceOutput]":
        return self._pool.submit(self._transcribe, piece, samples, language)

    def closing_files(self, notes: list[Any], language: str, duration_s: float) -> dict[str, bytes]:
        in_order = sorted(notes, key=lambda segment: segment["start"])
        transcript = {
            "language": language,
            "duration": duration_s,
            "text": "".join(segment["text"] for segment in in_order),
            "segments": [{"id": number, **segment} for number, segment in enumerate(in_order)],
        }
        return {"transcript.json": orjson.dumps(transcript, option=orjson.OPT_INDENT_2)}

    def close(self) -> None:
        self._pool.shutdown(cancel_futures=True)

    def _transcribe(self, piece: Piece, samples: Samples, language: str) -> PieceOutput:
        segments, _ = self._model.transcribe(
            samples,
            language=language,
            temperature=TEMPERATURES,
            word_timestamps=True,
            condition_on_previous_text=False,
        )
        spoken = before_the_tail(segments, piece.end_s - piece.start_s, self._model.frames_per_second)
        return PieceOutput(notes=[_segment(segment, piece) for segment in spoken if segment.words])


def before_the_tail(segments: Iterable[Any], length_s: float, frames_per_s: float) -> Iterator[Any]:
    """Whisper decodes again from its last word, and in the silence that ends a piece it invents "Thank you."

    The segments are made on demand, so stopping early also saves that second pass.
    """
    for segment in segments:
        if segment.seek and length_s - segment.seek / frames_per_s < TAIL_S:
            return
        yield segment
        if length_s - segment.end < MARGIN_S:
            return


def placed(start_s: float, end_s: float, piece: Piece) -> tuple[float, float]:
    """A word's times in the recording, kept within one span: Whisper stretches words over silence."""
    start_s, end_s = start_s + piece.start_s, end_s + piece.start_s
    first_s, last_s = max(piece.spans_s, key=lambda span: min(span[1], end_s) - max(span[0], start_s))
    return round(min(max(start_s, first_s), last_s), 3), round(min(max(end_s, first_s), last_s), 3)


def _segment(segment: Any, piece: Piece) -> dict[str, Any]:
    words = []
    for word in segment.words:
        start_s, end_s = placed(float(word.start), float(word.end), piece)
        probability = round(float(word.probability), 3)
        words.append({"word": word.word, "start": start_s, "end": end_s, "probability": probability})
    start_s, end_s = words[0]["start"], words[-1]["end"]
    return {"channel": piece.channel, "start": start_s, "end": end_s, "text": segment.text, "words": words}


def _load(model: str, n_workers: int, n_threads: int) -> WhisperModel:
    remedy = (
        f"Give --model a name ({', '.join(available_models())}), which is downloaded once, or a folder "
        "with a CTranslate2 model. For English, --recogniser pocketsphinx needs no download."
    )
    is_path = Path(model).is_absolute() or model.startswith((".", "~")) or Path(model).exists()
    if is_path and not Path(model, "model.bin").is_file():
        raise WordspotError(f"There is no Whisper model in {model}. {remedy}")
    try:
        return WhisperModel(model, "cpu", compute_type="int8", num_workers=n_workers, cpu_threads=n_threads)
    except Exception as error:  # the hub, its HTTP client and the tokenizer share no narrower class
        reason = str(error).strip().partition("\n")[0].partition(", expected one of")[0].rstrip(".")
        raise WordspotError(f'The Whisper model "{model}" cannot be loaded: {reason}. {remedy}') from error
