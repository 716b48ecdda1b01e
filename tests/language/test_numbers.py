import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from num2words import num2words

from wordspot.language.numbers import read_number, said_as, said_as_ordinal
from wordspot.speech.spelling import key, plain_words

wholes = st.one_of(st.integers(0, 2200), st.integers(0, 10**6), st.integers(0, 10**12 - 1))


def reads_back(words, digits, language):
    n_words, ways = read_number(words, language)
    return n_words == len(words) and (digits,) in ways


@pytest.mark.parametrize("language", ["en", "cs"])
def test_every_wording_of_every_year_and_smaller_number_reads_back(language):
    for digits in map(str, range(2101)):
        for words in said_as(digits, language) + said_as_ordinal(digits, language):
            assert reads_back(words, digits, language), words


@settings(max_examples=150)
@given(wholes, st.sampled_from(["en", "cs"]))
def test_a_numbers_words_read_back_even_without_diacritics(number, language):
    ways = said_as(str(number), language)
    assert ways
    for words in ways:
        assert reads_back([key(word) for word in words], str(number), language), words


@given(wholes, st.text("0123456789", min_size=1, max_size=4), st.sampled_from([("en", "."), ("cs", ",")]))
def test_decimals_read_back(whole, decimals, style):
    language, mark = style
    digits = f"{whole}{mark}{decimals}"
    ways = said_as(digits, language)
    assert ways
    assert all(reads_back(words, digits, language) for words in ways)


@given(wholes)
def test_english_ordinals_agree_with_num2words(number):
    digits = num2words(number, to="ordinal_num")
    words = plain_words(num2words(number, to="ordinal"))
    assert reads_back(words, digits, "en")
    assert words in said_as(digits, "en")


@given(wholes, st.sampled_from(["en", "cs"]))
def test_reads_the_cardinals_that_num2words_writes(number, language):
    assert reads_back(plain_words(num2words(number, lang=language)), str(number), language)


@pytest.mark.parametrize(
    ("text", "n_words", "digits"),
    [
        ("nineteen thirty nine nineteen forty five", 3, "1939"),
        ("two hundred and counting", 2, "200"),
        ("first twenty", 1, "1st"),
        ("five point plan", 1, "5"),
        ("one thousand thousand", 2, "1000"),
    ],
)
def test_a_number_ends_where_its_grammar_does(text, n_words, digits):
    length, ways = read_number(text.split(), "en")
    assert (length, ways[0]) == (n_words, (digits,))


@pytest.mark.parametrize("text", ["a", "and one", "oh", "oh oh", "point", "a second", "anna"])
def test_linking_words_alone_are_no_number(text):
    assert read_number(text.split(), "en") == (0, [])


def test_only_the_one_of_a_thousand_may_be_left_out():
    years = ["".join(way) for way in said_as("1944", "zh")]
    assert years[0] == "一九四四" and "千九百四十四" in years and "九四四" not in years
