import json
from importlib.util import find_spec

import numpy as np
import pytest

from tests.ingest.audio.sounds import speech
from wordspot import WordspotError
from wordspot.ingest.listening import model
from wordspot.ingest.listening.model import AcousticModel, symbols_of

TOKENS = ["<pad>", "<s>", "</s>", "<unk>", "|", "A", "Á", "Č", "E", "K", "O", "Ж", "'"]
needs_extra = pytest.mark.skipif(not find_spec("transformers"), reason='needs the "listen" extra')


def test_tokens_become_the_letters_of_keys():
    assert symbols_of("m", TOKENS, "|") == "____ aacekoж_"


def test_a_model_that_writes_pieces_of_words_is_refused():
    with pytest.raises(WordspotError, match="does not write letters"):
        symbols_of("m", ["<pad>", "a", "the", "ing"], None)


def test_without_the_extra_it_says_what_to_install(monkeypatch):
    monkeypatch.setattr(model, "find_spec", lambda _: None)
    with pytest.raises(WordspotError, match=r"\[listen\]"):
        AcousticModel("any")


@needs_extra
def test_a_folder_is_loaded_and_letters_with_one_key_are_added_up(tmp_path):
    import torch
    import transformers

    sizes = {"hidden_size": 16, "num_hidden_layers": 1, "num_attention_heads": 2, "intermediate_size": 16}
    network = transformers.Wav2Vec2ForCTC(
        transformers.Wav2Vec2Config(vocab_size=len(TOKENS), conv_dim=[8] * 7, **sizes)
    )
    torch.nn.init.zeros_(network.lm_head.weight)
    network.save_pretrained(tmp_path)
    (tmp_path / "vocab.json").write_text(json.dumps({token: at for at, token in enumerate(TOKENS)}))
    transformers.Wav2Vec2CTCTokenizer(str(tmp_path / "vocab.json")).save_pretrained(tmp_path)
    transformers.Wav2Vec2FeatureExtractor().save_pretrained(tmp_path)
    loaded = AcousticModel(str(tmp_path))
    assert loaded.alphabet == " _acekoж"
    assert np.exp(loaded(speech(0, 2))) == pytest.approx(np.tile([1, 5, 2, 1, 1, 1, 1, 1], (99, 1)), rel=1e-4)


@needs_extra
def test_a_folder_with_no_model_is_refused(tmp_path):
    with pytest.raises(WordspotError, match="cannot be loaded"):
        AcousticModel(str(tmp_path))
