import pytest
from hypothesis import given
from hypothesis import strategies as st

from wordspot.language.readings import MAX_READINGS, readings, spoken
from wordspot.speech.spelling import key, plain_words


def keys(words):
    return tuple(map(key, words))


@pytest.mark.parametrize(
    ("language", "word", "said"),
    [
        ("en", "1944", "nineteen forty four"),
        ("en", "1905", "nineteen oh five"),
        ("en", "2005", "two thousand five"),
        ("en-GB", "2020", "twenty twenty"),
        ("en", "1,944", "one thousand nine hundred forty four"),
        ("en", "1,000", "one thousand"),
        ("en", "21st", "twenty first"),
        ("en", "1940s", "nineteen forties"),
        ("en", "3.5", "three point five"),
        ("en", "007", "zero zero seven"),
        ("en", "1.2.3", "one point two point three"),
        ("en", "٤٤", "forty four"),
        ("en", "dr", "doctor"),
        ("en", "mrs", "missus"),
        ("en", "&", "and"),
        ("en", "%", "percent"),
        ("en", "gen", "gen"),
        ("en", "hirschfeld", "hirschfeld"),
        ("cs", "1944", "devatenáct set čtyřicet čtyři"),
        ("cs", "2200", "dva tisíce dvě stě"),
        ("cs", "2,5", "dvě celé pět"),
        ("cs", "atd", "a tak dále"),
        ("de", "44", "vierundvierzig"),
        ("de", "dr", "dr"),
        ("de", "1944", "neunzehnhundertvierundvierzig"),
        ("ru", "1944", "тысяча девятьсот сорок четвертого"),
        ("yi", "44", "44"),
    ],
)
def test_spoken(language, word, said):
    assert spoken(word, language) == tuple(said.split())


@pytest.mark.parametrize(
    ("language", "one", "other"),
    [
        ("en", "1944", "nineteen forty-four"),
        ("en", "1944", "nineteen hundred and forty-four"),
        ("en", "2005", "two thousand and five"),
        ("en", "May 21st", "May twenty-first"),
        ("en", "the 1940s", "the nineteen forties"),
        ("en", "2.5 million", "two point five million"),
        ("en", "5 million", "five million"),
        ("en", "1,500", "fifteen hundred"),
        ("en", "1,000", "1000"),
        ("en", "Boeing 747", "Boeing seven forty-seven"),
        ("en", "10%", "ten percent"),
        ("en", "covid-19", "covid nineteen"),
        ("en", "IBM", "I.B.M."),
        ("en", "the CIA", "the c i a"),
        ("en", "AT&T", "a t and t"),
        ("en", "Dr. Smith in 1944", "doctor Smith in nineteen forty-four"),
        ("en", "St. John", "saint John"),
        ("en", "Baker St.", "Baker street"),
        ("en", "O'Brien", "OBrien"),
        ("en", "O’Brien", "O Brien"),
        ("en", "OBrien", "O Brien"),
        ("en", "Marks & Spencer", "Marks and Spencer"),
        ("cs", "1944", "devatenáct set čtyřicet čtyři"),
        ("cs", "1944", "tisic devet set ctyricet ctyri"),
        ("cs", "44", "čtyřiačtyřicet"),
        ("cs", "ctyricet ctyri", "čtyřiačtyřicet"),
        ("cs", "21. srpna", "dvacátého prvního srpna"),
        ("cs", "10 000", "deset tisíc"),
        ("cs", "3,5", "tři celé pět"),
        ("cs", "Dr. Novák", "doktor Novák"),
        ("cs", "Ing. Novák", "inzenyr Novák"),
        ("cs", "sv. Václava", "svatého Václava"),
        ("cs", "tzv.", "takzvaný"),
        ("cs", "KSČ", "k s č"),
    ],
)
def test_find_each_other(language, one, other):
    one, other = plain_words(one), plain_words(other)
    assert keys(other) in map(keys, readings(one, language))
    assert keys(one) in map(keys, readings(other, language))


@pytest.mark.parametrize("language", ["en", "cs"])
@pytest.mark.parametrize(
    "text",
    [
        "Anna",
        "Tom Smith",
        "Oliver",
        "John Lloyd",
        "Łódź",
        "Brno",
        "Petr Novák",
        "Karl Marx",
        "sign of doubt",
        "",
    ],
)
def test_an_ordinary_name_has_only_itself(text, language):
    assert readings(plain_words(text), language) == [plain_words(text)]


@pytest.mark.parametrize("text", ["o Praze", "a v Brně", "vlk", "kdo řekl smysl"])
def test_czech_prepositions_and_vowelless_words_are_left_alone(text):
    assert readings(plain_words(text), "cs") == [plain_words(text)]


def test_a_doubtful_acronym_comes_after_better_readings():
    assert readings(["us", "1944"], "en")[1] == ("us", "nineteen", "forty", "four")
    assert ("u", "s") in readings(["us"], "en", acronyms=frozenset({0}))


pieces = st.one_of(
    st.sampled_from(
        ["a", "and", "oh", "point", "hundred", "one", "twenty", "first", "o", "&", "set", "celá"]
    ),
    st.builds(str.__add__, st.text("00123456789.,", max_size=30), st.sampled_from(["", "st", "s"])),
    st.text("abiosčŁ' ٤字", max_size=6),
)


@given(st.lists(pieces, max_size=12), st.sampled_from(["en", "cs", "fr", "xx"]))
def test_any_text_gives_a_few_distinct_readings_with_itself_first(text, language):
    words = plain_words(" ".join(text))
    found = readings(words, language)
    assert found[0] == words
    assert len(set(found)) == len(found) <= MAX_READINGS
    assert all(spoken(word, language) for word in words)
