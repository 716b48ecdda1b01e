import pytest
from hypothesis import given
from hypothesis import strategies as st

from wordspot import WordspotError
from wordspot.language import phones
from wordspot.language.codes import language_code
from wordspot.language.lemmas import lemma_key
from wordspot.language.pronouncing import Pronouncer, by_rule
from wordspot.speech.spelling import plain_words


def said(word, language):
    return phones.to_text(by_rule(word, language)[0])


@pytest.mark.parametrize(
    ("word", "arpabet"),
    [
        ("church", "CH ER1 CH"),
        ("judge", "JH AH1 JH"),
        ("water", "W AO1 T ER0"),
        ("button", "B AH1 T AH0 N"),
        ("thing", "TH IH1 NG"),
        ("those", "DH OW1 Z"),
        ("measure", "M EH1 ZH ER0"),
        ("voice", "V OY1 S"),
        ("house", "HH AW1 S"),
        ("flight", "F L AY1 T"),
        ("you", "Y UW1"),
        ("shape", "SH EY1 P"),
        ("good", "G UH1 D"),
        ("car", "K AA1 R"),
        ("mad", "M AE1 D"),
        ("green", "G R IY1 N"),
        ("little", "L IH1 T AH0 L"),
    ],
)
def test_arpabet_and_espeak_give_the_same_phones(word, arpabet):
    assert said(word, "en") == phones.to_text(phones.encode(arpabet.split()))


def test_arpabet_in_any_dress():
    expected = phones.encode(["Y", "EH", "R"])
    assert (
        phones.encode(["sil", "y_B", "eh1_I", "r_E"])
        == phones.encode(["+NOISE+", "Y", "EH0", "R"])
        == expected
    )
    assert phones.decode(phones.encode(["ɲ", "y", "r"])) == ["ɲ", "y", "r"]


@given(st.lists(st.integers(1, len(phones.PHONES) - 1)).map(bytes))
def test_phones_survive_being_text(codes):
    assert phones.from_text(phones.to_text(codes)) == codes


@pytest.mark.parametrize(
    ("word", "language", "expected"),
    [
        ("válce", "cs", "v a l ts e"),
        ("vlk", "cs", "v l k"),
        ("řeka", "cs", "ř e k a"),
        ("led", "cs", "l e t"),
        ("schule", "de", "ʃ u l ə"),
        ("szum", "pl", "ʃ u m"),
        ("niño", "es", "n i ɲ o"),
        ("дом", "ru", "d o m"),
    ],
)
def test_other_languages(word, language, expected):
    assert said(word, language) == expected


def test_a_number_is_said_in_words():
    assert said("44", "en") == f"{said('forty', 'en')} {said('four', 'en')}"


@given(st.text(max_size=20), st.sampled_from(["en", "cs"]))
def test_any_word_has_a_pronunciation(text, language):
    for word in plain_words(text):
        assert 0 < min(map(len, by_rule(word, language))) <= phones.MAX_WORD_PHONES


def test_the_lexicon_wins():
    pronounce = Pronouncer("en", {"cat": (b"\x01",)})
    assert (pronounce("cat"), pronounce("dog")) == ((b"\x01",), by_rule("dog", "en"))


@pytest.mark.parametrize(
    ("names", "code"),
    [
        ("en-GB EN_us English eng", "en"),
        ("cs-CZ Czech čeština ces", "cs"),
        ("German de-AT deu ger Deutsch němčina", "de"),
        ("Irish Gaeilge gle", "ga"),
        ("Mandarin zh-Hant chi 中文", "zh"),
        ("Chinese cmn", "cmn"),  # as indexes of format 1 hold it
        ("Yiddish yi yid ji ייִדיש", "yi"),
        ("Norwegian no", "no"),
        ("Tagalog tl fil", "tl"),
        ("Ladino lad", "lad"),
    ],
)
def test_language_codes(names, code):
    assert {language_code(name) for name in names.split()} == {code}


@pytest.mark.parametrize("name", ["", "elvish", "../en", "und", "interview", "Music", "Foreign"])
def test_an_unknown_language_is_refused(name):
    with pytest.raises(WordspotError, match="not the name of a language"):
        language_code(name)


@pytest.mark.parametrize(
    ("word", "language", "lemma"),
    [
        ("wars", "en", "war"),
        ("válce", "cs", "valka"),
        ("praze", "cs", "praha"),
        ("1944", "cs", "1944"),
        ("etxeak", "eu", "etxeak"),
    ],
)
def test_lemmas(word, language, lemma):
    assert lemma_key(word, language) == lemma


def test_every_code_of_whisper_is_a_language():
    codes = pytest.importorskip("faster_whisper.tokenizer")._LANGUAGE_CODES
    assert {it for it in codes if language_code(it) != it} == {"jw"}  # whose code is jv
    assert all(by_rule("anna", language_code(it)) and by_rule("1944", language_code(it)) for it in codes)


@pytest.mark.parametrize(
    ("word", "language", "has_sound"),
    [
        ("大", "ja", False),
        ("ブ", "ja", True),
        ("大", "zh", True),
        ("ווארשע", "yi", False),
        ("uh", "en", True),
    ],
)
def test_a_character_that_cannot_be_read_has_no_sound(word, language, has_sound):
    assert Pronouncer(language).has_sound(word) == has_sound


def test_a_word_is_read_by_the_rules_of_its_own_script():
    assert said("ленинград", "en") == said("ленинград", "ru")
