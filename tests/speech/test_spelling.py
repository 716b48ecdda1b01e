import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st

from wordspot import InputError, QueryError
from wordspot.speech.hit import clock
from wordspot.speech.spelling import key, plain, plain_words, written_words


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("(COVID-19),", ("covid", "19")),
        ("O’Brien's", ("o'brien's",)),
        ("3rd, 1960s; 2,500.75", ("3rd", "1960s", "2,500.75")),
        ("AT&T 5%", ("at", "&", "t", "5", "%")),
        ("Va\u0301l\u00adka", ("válka",)),
        ("北京 नमस्ते", ("北", "京", "नमस्ते")),
        ("צ׳רצ׳יל ג'ורג'", ("צ'רצ'יל", "ג'ורג")),
        ('צה״ל ד"ר ב"הארץ"', ("צה'ל", "ד'ר", "ב", "הארץ")),
        ("… — ?", ()),
    ],
)
def test_plain_words(text, words):
    assert plain_words(text) == words


@pytest.mark.parametrize(
    ("written", "expected"),
    [("Łódź,", "lodz"), ("VÁLCE", "valce"), ("Straße", "strasse"), ("Αθήνα", "αθηνα"), ("Йод", "йод")],
)
def test_a_key_has_no_case_and_no_latin_or_greek_diacritics(written, expected):
    assert key(written) == expected


@given(st.text())
def test_every_written_word_has_a_key_with_no_space(text):
    for word in written_words(text):
        assert plain(word) and key(word).split() == [key(word)]


def test_clock():
    assert [clock(seconds) for seconds in (0, 59.9, 812.4, 36000)] == [
        "0:00:00",
        "0:00:59",
        "0:13:32",
        "10:00:00",
    ]


def test_errors_say_where_and_survive_a_process_boundary():
    errors = [InputError("a.ctm", 7, "it is bad", "Mend it."), QueryError("Bad.", "a (b", 2)]
    messages = ["a.ctm:7: it is bad. Mend it.", "Bad.\n  a (b\n    ^"]
    assert [str(pickle.loads(pickle.dumps(error))) for error in errors] == messages
