"""A CTC model that writes letters, run by Transformers. No other module touches the `listen` extra."""

import os
from collections.abc import Sequence
from importlib.util import find_spec
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wordspot.ingest.audio.recogniser import SAMPLE_RATE, Samples
from wordspot.speech.errors import WordspotError
from wordspot.speech.hearing import BLANK, SPACE, is_letter
from wordspot.speech.spelling import key

MOST_THREADS = 8  # each holds a window's activations


class AcousticModel:
    """On a GPU if there is one. Otherwise each core hears a window of its own."""

    def __init__(self, name: str) -> None:
        check_extra()
        import torch

        self._features, tokenizer, network = _loaded(name)
        tokens = tokenizer.convert_ids_to_tokens(list(range(network.config.vocab_size)))
        symbols = symbols_of(name, tokens, getattr(tokenizer, "word_delimiter_token", None))
        self.alphabet = "".join(sorted(set(symbols)))
        self._order = np.argsort(list(symbols), kind="stable")
        self._firsts = np.searchsorted(sorted(symbols), list(self.alphabet))
        self._device = "cuda" if torch.cuda.is_available() else "mps" if torch.mps.is_available() else "cpu"
        self.n_threads = min(os.cpu_count() or 1, MOST_THREADS) if self._device == "cpu" else 1
        self._network = network.to(self._device)

    def __call__(self, samples: Samples) -> NDArray[np.float32]:
        """The logits of evenly spaced frames: (frames, symbols of the alphabet)."""
        import torch

        torch.set_num_threads(1)
        with torch.inference_mode():
            inputs = self._features(samples, sampling_rate=SAMPLE_RATE, return_tensors="pt")
            logits = self._network(**inputs.to(self._device)).logits[0].cpu().numpy()
        merged: NDArray[np.float32] = np.logaddexp.reduceat(logits[:, self._order], self._firsts, axis=1)
        return merged


def check_extra() -> None:
    """Refuse to go on without the libraries that run a model."""
    if not all(map(find_spec, ("av", "torch", "transformers"))):
        raise WordspotError(
            'Listening needs the "listen" extra. In your clone of wordspot, run: pip install ".[listen]"'
        )


def symbols_of(name: str, tokens: Sequence[str | None], delimiter: str | None) -> str:
    """For each of a model's tokens: a letter as keys have it, the space, or else the blank."""
    letters = [key(token)[:1] if token and len(token) == 1 else "" for token in tokens]
    symbols = "".join(
        SPACE if token in (delimiter or SPACE, SPACE) else letter if letter and is_letter(letter) else BLANK
        for token, letter in zip(tokens, letters, strict=True)
    )
    if 2 * symbols.count(BLANK) > len(symbols):
        raise WordspotError(f'The acoustic model "{name}" does not write letters. Choose one that does.')
    return symbols


def _loaded(name: str) -> tuple[Any, Any, Any]:
    import torch
    import transformers

    transformers.logging.set_verbosity_error()
    transformers.logging.disable_progress_bar()
    try:
        network = transformers.AutoModelForCTC.from_pretrained(name, dtype=torch.float32)
        features = transformers.AutoFeatureExtractor.from_pretrained(name)
        tokenizer = transformers.AutoTokenizer.from_pretrained(name)
    except Exception as error:  # the hub, the weights' readers and each kind of model all have their own
        reason = str(error).strip().partition("\n")[0].rstrip(".")
        raise WordspotError(
            f'The acoustic model "{name}" cannot be loaded ({reason}). '
            "Give the Hugging Face name or the folder of a CTC model."
        ) from error
    if features.sampling_rate != SAMPLE_RATE:
        raise WordspotError(f'The acoustic model "{name}" is not for 16 kHz sound. Choose one that is.')
    return features, tokenizer, network.eval()
