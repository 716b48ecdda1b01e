"""A word is found as people type it, in any language and script, whether its language is searched apart or not."""

from dataclasses import replace

import pytest

from tests.transcripts import likely, srt, whisper, write
from wordspot import Archive
from wordspot.language.aliases import sounds_of
from wordspot.language.deriving import entry_of
from wordspot.store.migrations import format_2

TEXTS = {
    "ar": "جاء أحمد إلى المدرسة وسافر بالقطار إلى بغداد",
    "de": "Herr Müller und Frau Schroeder kamen neunzehnhundertvierundvierzig ins Arbeitslager mit 21 Kindern",
    "el": "Φτάσαμε στη Θεσσαλονίκη το βράδυ από το Σουδάν και το Μπάρι",
    "en": "Then Khrushchev spoke of Treblinka and Dostoevsky in 1945",
    "fr": "Il est revenu d'Auschwitz pour aller à l’école",
    "he": "עָלִינוּ לִירוּשָׁלַיִם מתל־אביב אחרי טרבלינקה עם מספר אנשים",
    "ja": "わたしたちは東京タワーからブラジルへいきました",
    "ko": "우리는 서울에서 살았다",
    "nl": "Hij zong een schlager in het concentratiekamp",
    "ru": "Тогда Хрущёв жил в Ленинграде",
    "th": "เราย้ายไปเชียงใหม่ตอนเด็ก แล้วกลับบ้าน",
    "tr": "Babam İstanbul'da çalıştı",
    "yi": "מיר האָבן געוווינט אין וואַרשע",
    "zh": "我們那年搬到了廣州",
}


@pytest.fixture(scope="module")
def archive(tmp_path_factory):
    folder = tmp_path_factory.mktemp("tapes")
    with Archive(folder / "index.db") as archive:
        for language, text in TEXTS.items():
            report = archive.ingest(
                write(folder / language, {f"{language}.srt": srt(text)}), language=language
            )
            assert report.errors == []
        yield archive


def found(archive, query, **options):
    return {hit.recording: hit.match for hit in likely(archive.search(query, **options).hits)}


@pytest.mark.parametrize(
    ("query", "matches"),
    [
        ("احمد", {"ar": "word"}),
        ("قطار", {"ar": "word"}),
        ("Mueller", {"de": "word"}),
        ("Schröder", {"de": "word"}),
        ("Lager", {"de": "form"}),
        ("kampen", {"nl": "form"}),
        ("1944", {"de": "word"}),
        ("einundzwanzig", {"de": "word"}),
        ("Auschwitz", {"fr": "word"}),
        ("écoles", {"fr": "form"}),
        ("ירושלים", {"he": "word"}),
        ("אביב", {"he": "word"}),
        ("ブラジル", {"ja": "word"}),
        ("東京タワー", {"ja": "word"}),
        ("서울", {"ko": "word"}),
        ("เชียงใหม่", {"th": "word"}),
        ("Istanbul", {"tr": "word"}),
        ("ווארשע", {"yi": "word"}),
        ("广州", {"zh": "word"}),
        ("Хрущев", {"ru": "word", "en": "homophone"}),
        ("Khrushchev", {"ru": "homophone", "en": "word"}),
        ("Chruschtschow", {"ru": "homophone"}),
        ("Leningrad", {"ru": "homophone"}),
        ("Thessaloniki", {"el": "homophone"}),
        ("Sudan", {"el": "homophone"}),
        ("Bari", {"el": "homophone"}),
        ("Treblinka", {"he": "homophone", "en": "word"}),
        ("טרבלינקה", {"he": "word", "en": "homophone"}),
        ("Треблинка", {"he": "homophone", "en": "homophone"}),
        ("Достоевский", {"en": "homophone"}),
        ("Baghdad", {"ar": "homophone"}),
        ("Varshe", {"yi": "homophone"}),
    ],
)
def test_it_is_found_among_all_languages_and_within_each(archive, query, matches):
    assert matches.items() <= found(archive, query).items()
    for language, kind in matches.items():
        assert found(archive, query, language=language) == {language: kind}


@pytest.mark.parametrize(
    ("query", "language"),
    [("大阪", "ja"), ("大阪タワー", "ja"), ("1945", "de"), ("לאָדזש", "yi"), ("北京", "zh")],
)
def test_what_was_not_said_is_not_found(archive, query, language):
    assert language not in found(archive, query) | found(archive, query, language=language)


@pytest.mark.parametrize(("query", "language"), [("lager", "nl"), ("ספר", "he")])
def test_the_end_of_a_word_is_no_word_by_chance(archive, query, language):
    assert found(archive, query, language=language).get(language, "sound") == "sound"


@pytest.mark.parametrize("language", ["ja", "th", "zh"])
def test_unspaced_text_is_shown_as_it_was_written(archive, language):
    assert shown(archive.transcript(language)) == TEXTS[language]


def test_a_word_is_found_across_the_tokens_of_a_recogniser(tmp_path):
    with Archive(tmp_path / "index.db") as archive:
        archive.ingest(write(tmp_path / "tapes", {"a.json": whisper("わたし は ブ ラジ ルへ 行く", "ja")}))
        assert [hit.start_s for hit in likely(archive.search("ブラジル").hits)] == [1.0]
        assert shown(archive.transcript("a")) == "わたしはブラジルへ行く"


def shown(words):
    return "".join(word.text + " " * (not word.joined) for word in words).strip()


def test_what_format_1_stored_gains_the_rules_by_migration(tmp_path, monkeypatch):
    """Format 1 kept unspaced text in one piece, and had no aliases."""
    with Archive(tmp_path / "index.db") as archive:
        with monkeypatch.context() as old:
            old.setattr("wordspot.ingest.passages.indexing.by_character", lambda words: words)
            old.setattr("wordspot.ingest.passages.indexing.entry_of", _without_aliases)
            for language in ("ja", "fr"):
                folder = write(tmp_path / language, {f"{language}.srt": srt(TEXTS[language])})
                archive.ingest(folder, language=language)
        queries = ("ブラジル", "Auschwitz")
        assert "word" not in [kind for it in queries for kind in found(archive, it).values()]
        archive._store().rewrite(["ja", "fr"], format_2.migrated)
        assert [found(archive, it) for it in queries] == [{"ja": "word"}, {"fr": "word"}]
        assert (shown(archive.transcript("ja")), archive.check()) == (TEXTS["ja"], [])


def _without_aliases(*arguments):
    entry = entry_of(*arguments)
    return replace(entry, pronunciations=tuple(sounds_of(entry)))
