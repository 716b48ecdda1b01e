import pytest
import wordfreq

from wordspot.language.commonness import commonness
from wordspot.speech.spelling import plain


@pytest.mark.parametrize(
    ("word", "language"), [("the", "en"), ("hirschfeld", "en"), ("qqxzzy", "en"), ("háború", "hu")]
)
def test_it_is_the_zipf_frequency_that_wordfreq_gives(word, language):
    assert commonness(word, language) == pytest.approx(wordfreq.zipf_frequency(word, language), abs=0.011)


@pytest.mark.parametrize(
    ("written", "language"),
    [
        ("Straße", "de"),
        ("λόγος", "el"),
        ("İstanbul", "tr"),
        ("Bucureşti", "ro"),
        ("Београд", "sr"),
        ("كَتَبَ", "ar"),
        ("שָׁלוֹם", "he"),
        ("ג'ון", "he"),
        ('צה"ל', "he"),
    ],
)
def test_a_word_is_looked_up_as_the_list_spells_it(written, language):
    listed = wordfreq.zipf_frequency(written, language)
    assert listed > 4
    assert commonness(plain(written), language) == pytest.approx(listed, abs=0.011)


def test_only_chinese_is_listed_in_simplified_characters():
    assert commonness("國", "cmn") == commonness("国", "cmn") > 4
    assert commonness("時", "ja") > 5


def test_without_a_list_short_words_count_as_common():
    assert commonness("ac", "cy") > commonness("llanfairpwllgwyngyll", "cy") > 0


def test_a_number_is_not_rare():
    assert commonness("19683", "en") > 4
