"""Sound that spells text in tones, a model that reads them, and hearings made straight from text."""

import numpy as np

from wordspot.ingest.audio.recogniser import SAMPLE_RATE
from wordspot.speech.hearing import TICK_S, Hearing

ALPHABET = "_ abcdefghijklmnopqrstuvwxyz"
FRAME = round(TICK_S * SAMPLE_RATE)
FIRST_BIN = 10  # of a frame's spectrum
LETTER_FRAMES = 3  # two of its tone, then one of silence
LETTER_S = LETTER_FRAMES * TICK_S


def frames_of(words, duration_s):
    """The symbol of each frame, given (start, text) pairs."""
    frames = np.zeros(round(duration_s / TICK_S), int)
    for start_s, text in words:
        for place, letter in enumerate(text + " "):
            frames[round(start_s / TICK_S) + place * LETTER_FRAMES :][:2] = ALPHABET.index(letter)
    return frames


def hearing_of(words, duration_s):
    frames = frames_of(words, duration_s)
    return Hearing.of(np.arange(len(frames)) * TICK_S, np.eye(len(ALPHABET))[frames] * 20, ALPHABET)


def sound_of(words, duration_s):
    frames = frames_of(words, duration_s)[:, None]
    return (0.3 * np.sin(2 * np.pi * (FIRST_BIN + frames) * np.arange(FRAME) / FRAME) * (frames > 0)).ravel()


class ToneModel:
    """Stands in for `AcousticModel`. Like wav2vec 2.0, it gives one frame fewer than fit."""

    alphabet, n_threads = ALPHABET, 2

    def __call__(self, samples):
        frames = samples[: (len(samples) // FRAME - 1) * FRAME].reshape(-1, FRAME)
        scores = abs(np.fft.rfft(frames))[:, FIRST_BIN : FIRST_BIN + len(ALPHABET)]
        scores[:, 0] = 15
        return scores.astype(np.float32)
