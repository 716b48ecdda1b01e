"""Marks that do not end a word, and the ways in which people type them."""

import json

import pytest

from tests.transcripts import likely, srt, write
from wordspot import Archive


@pytest.fixture(scope="module")
def archive(tmp_path_factory):
    folder = tmp_path_factory.mktemp("tapes")
    hebrew = {
        "geresh.srt": srt("פגשתי את צ׳רצ׳יל כששירת בצה״ל"),
        "keyboard.srt": srt("פגשתי את צ'רצ'יל כששירת בצה\"ל"),
        "cut.srt": srt("פגשתי את צ׳ רצ׳ יל בעיר"),  # the words that format 1 holds
    }
    with Archive(folder / "index.db") as archive:
        archive.ingest(write(folder / "he", hebrew), language="he")
        for language, text in ("en", " We| met| O|'Brien| there"), ("fr", " Il| vient| d|'Auschwitz| hier"):
            pieces = enumerate(text.split("|"))
            words = [{"word": it, "start": n / 2, "end": n / 2 + 0.5, "probability": 0.9} for n, it in pieces]
            document = json.dumps({"language": language, "segments": [{"words": words}]})
            archive.ingest(write(folder / language, {f"{language}.json": document}))
        yield archive


def found(archive, query):
    return {hit.recording: hit.heard for hit in likely(archive.search(query).hits) if hit.match != "sound"}


@pytest.mark.parametrize("query", ["צ׳רצ׳יל", "צ'רצ'יל", "את צ׳רצ׳יל"])
def test_a_geresh_is_found_however_it_was_typed(archive, query):
    assert found(archive, query).keys() == {"geresh", "keyboard", "cut"}


@pytest.mark.parametrize("query", ["צה״ל", 'צה"ל'])
def test_an_abbreviation_is_one_word_and_is_shown_as_written(archive, query):
    assert found(archive, query) == {"geresh": "בצה״ל", "keyboard": 'בצה"ל'}


def test_what_follows_a_geresh_is_no_word(archive):
    assert found(archive, "יל").keys() <= {"cut"}


def test_whispers_pieces_are_joined_at_an_apostrophe(archive):
    assert [word.text for word in archive.transcript("en")] == ["We", "met", "O'Brien", "there"]
    assert found(archive, "O'Brien") == {"en": "O'Brien"}
    assert found(archive, "Auschwitz") == {"fr": "d'Auschwitz"}


@pytest.mark.parametrize(
    ("language", "text", "query"),
    [("ar", "في عام ١٩٤٨ ذهبنا", "1948"), ("hi", "हम १९४७ में", "1947"), ("hi", "हमने ज़मीन ली", "जमीन")],
)
def test_a_scripts_own_digits_and_dots_may_be_typed_plainly(tmp_path, language, text, query):
    with Archive(tmp_path / "index.db") as archive:
        archive.ingest(write(tmp_path / "tapes", {"a.srt": srt(text)}), language=language)
        assert found(archive, query) == {"a": text.split()[-2]}
