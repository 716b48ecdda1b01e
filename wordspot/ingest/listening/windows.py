"""Hearing a media file a window at a time."""

from collections import deque
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from itertools import islice
from pathlib import Path

import numpy as np

from wordspot.ingest.audio.recogniser import SAMPLE_RATE, Samples
from wordspot.ingest.listening.model import AcousticModel
from wordspot.speech.hearing import Hearing

WINDOW_S, CONTEXT_S = 15, 1  # the model also hears the context on each side

Window = list[bytes]  # a packed `Hearing` for each channel


def hear(media: Path, model: AcousticModel, n_channels: int, n_done: int) -> Iterator[Window]:
    """The windows that follow those done. Two channels are the left and the right."""
    waiting: deque[Future[Window]] = deque()
    with ThreadPoolExecutor(model.n_threads) as threads:
        for number, stereo in islice(enumerate(_windows(media)), n_done, None):
            waiting.append(threads.submit(_heard, model, number, stereo, n_channels))
            if len(waiting) > model.n_threads:
                yield waiting.popleft().result()
        yield from (it.result() for it in waiting)


def _windows(media: Path) -> Iterator[Samples]:
    """Each with its context, which is silence before the start and after the end."""
    from wordspot.ingest.audio.decoding import blocks

    step, context = WINDOW_S * SAMPLE_RATE, CONTEXT_S * SAMPLE_RATE
    held = silence = np.zeros((2, context), np.float32)
    for block in blocks(media):
        held = np.hstack([held, block])
        while held.shape[1] >= step + 2 * context:
            yield held[:, : step + 2 * context]
            held = held[:, step:]
    while held.shape[1] > context:
        yield np.hstack([held, silence])[:, : step + 2 * context]
        held = held[:, step:]


def _heard(model: AcousticModel, number: int, stereo: Samples, n_channels: int) -> Window:
    left, right = stereo
    mixed = left + right if (left * right).sum() >= 0 else left - right  # one side may be wired in reverse
    start_s, window = number * WINDOW_S, []
    for samples in stereo if n_channels == 2 else [mixed / 2]:
        scores = model(samples)
        times_s = (
            start_s - CONTEXT_S + np.arange(len(scores)) * (len(samples) / SAMPLE_RATE / (len(scores) + 1))
        )
        hearing = Hearing.of(times_s, scores, model.alphabet)
        window.append(hearing.between(start_s, start_s + WINDOW_S).packed())
    return window
