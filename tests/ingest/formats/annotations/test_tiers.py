import pytest

from tests.ingest.formats.examples import EXAMPLES
from tests.ingest.formats.reading import only, spoken, text, written
from wordspot.ingest.formats.annotations.tiers import holds_speech, holds_words, speaker_of

ELAN = EXAMPLES["elan"][1]


@pytest.mark.parametrize(
    ("name", "words", "speaker"),
    [
        ("words", True, None),
        ("Mary - words", True, "Mary"),
        ("ORT-MAU", True, None),
        ("tx@Eva", False, "Eva"),
    ],
)
def test_a_tier_of_speech(name, words, speaker):
    assert (holds_speech(name), holds_words(name), speaker_of(name)) == (True, words, speaker)


@pytest.mark.parametrize("name", ["Mary - phones", "syllable", "ft@Eva", "Translation", "word gloss"])
def test_a_tier_of_something_else(name):
    assert not holds_speech(name) and not holds_words(name)


def test_elan_words_with_an_unaligned_slot_between_them(tmp_path):
    transcript = only(written(tmp_path, "a.eaf", ELAN.replace(' TIME_VALUE="1500"', "")))
    assert spoken(transcript) == [("Hello", 1, None, "Eva", "1"), ("Hirschfeld", None, 2, "Eva", "1")]


def test_elan_parts_that_are_not_the_words_leave_the_utterance_whole(tmp_path):
    morphemes = ELAN.replace(">Hirschfeld<", ">Hirsch feld<")
    assert [text(cue) for cue in only(written(tmp_path, "a.eaf", morphemes)).cues] == ["Hello Hirschfeld"]
