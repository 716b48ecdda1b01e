"""Which of a recording's transcripts are searched, and on which clock."""

import pytest

from tests.ingest.sources.folders import age, captions, text_of, wav
from tests.transcripts import places, whisper

HEARD = "my uncle shovel ski had a farm"
CORRECTED = "my uncle Przybylski had a farm"
ENGLISH = "good evening and welcome to the lighthouse on the rock"
GERMAN = "guten Abend und willkommen im Leuchtturm auf dem Felsen"


@pytest.mark.parametrize(
    ("name", "older_s", "wins"),
    [("a.srt", -600, True), ("a.srt", 0, True), ("a.srt", 600, False), ("a_corrected.srt", 600, True),
     ("a.auto.srt", -600, False), ("Edited transcripts/a.srt", 600, True)],
)  # fmt: skip
def test_a_correction_wins_and_a_stale_copy_does_not(archive, tapes, name, older_s, wins):
    folder = tapes({"a.json": whisper(HEARD), "a.vtt": captions({0: HEARD}), name: captions({0: CORRECTED})})
    age(folder / name, older_s)
    report = archive.ingest(folder)
    assert text_of(archive, "a") == (CORRECTED if wins else HEARD)
    assert any(name in note and "correction" in note for note in report.notes) == wins


def test_a_later_correction_is_noticed_and_keeps_the_recognisers_times(archive, tapes):
    folder = tapes({"a.json": whisper(HEARD), "a.srt": captions({0: HEARD.title()})})
    age(folder / "a.json", 600)
    archive.ingest(folder)
    assert archive.recording("a").confidence == 0.95
    assert archive.ingest(tapes({"a.srt": captions({0: CORRECTED})})).replaced == ["a"]
    assert [word.start_s for word in archive.transcript("a")][:5] == [0, 0.5, 1, 2, 2.5]
    assert archive.ingest(folder).unchanged == ["a"]


def test_an_excerpt_does_not_take_the_place_of_the_whole(archive, tapes):
    folder = tapes({"a.json": whisper(f"{HEARD} {ENGLISH}"), "a.srt": captions({0: CORRECTED})})
    age(folder / "a.json", 600)
    archive.ingest(folder)
    assert text_of(archive, "a").endswith(ENGLISH)


@pytest.mark.parametrize(
    ("german", "options", "language", "channels"),
    [
        ("a.de.srt", {}, "en", ("1", "de")),
        ("a.de.srt", {"language": "de"}, "de", ("1", "en")),
        ("subs/German/a.srt", {}, "en", ("1", "de")),
        ("a.de-orig.srt", {}, "de", ("1", "en")),
        ("a.srt", {}, "de", ("1", "en")),
    ],
)
def test_each_language_is_searched_and_the_spoken_one_leads(
    archive, tapes, german, options, language, channels
):
    files = {
        "a.en.srt": captions({10: ENGLISH}),
        "a.en.vtt": captions({10: ENGLISH}),
        german: captions({10: GERMAN}),
    }
    archive.ingest(tapes(files | {"a.wav": wav(20)}), **options)
    assert [(it.language, it.channels) for it in archive.recordings()] == [(language, channels)]
    assert [len(archive.search(word, exact=True)) for word in ("lighthouse", "Leuchtturm")] == [1, 1]


def test_text_without_spaces_is_the_same_however_it_is_cut(archive, tapes):
    pieces = "わたし たち は ブラジル へ いき ました そして ながく すみ ました"
    archive.ingest(
        tapes({"a.json": whisper(pieces, "ja"), "a_captions.srt": captions({0: pieces.replace(" ", "")})})
    )
    assert (archive.recording("a").channels, archive.recording("a").confidence) == (("1",), 0.95)


def test_a_transcript_that_says_other_things_is_not_lost(archive, tapes):
    report = archive.ingest(tapes({"a.srt": captions({1: ENGLISH}), "a_captions.srt": captions({1: HEARD})}))
    assert [hit.channel for hit in archive.search("farm", exact=True)] == ["a_captions.srt"]
    assert any("says other things" in note for note in report.notes)


def test_a_damaged_poorer_transcript_is_named_and_costs_nothing(archive, tapes):
    report = archive.ingest(
        tapes({"a.json": whisper(HEARD), "a.srt": captions({1: "x"}) + "2\n00:0x:1 --> 2\n"})
    )
    assert (report.errors, text_of(archive, "a")) == ([], HEARD) and "a.srt: not read" in report.notes[0]


@pytest.mark.parametrize(
    ("starts_s", "media_s", "found_s", "note"),
    [
        ((36002, 36020), 40, 20, "count from 10:00:00"),
        ((0, 35998, 36020), 40, 20, "count from 10:00:00"),
        ((3602, 7300), 3800, 3700, "count from 1:00:00"),
        ((36002, 36020), None, 20, "count from 10:00:00"),
        ((3602, 3620), None, 3620, "If that is timecode"),
        ((3602, 3620), 3700, 3620, None),
        ((2, 900), 40, 900, "its media ends at"),
        ((5000, 5020), 40, 5020, "its media ends at"),
    ],
)
def test_times_are_checked_against_the_media(archive, tapes, starts_s, media_s, found_s, note):
    lines = {at: f"welcome {n}" for n, at in enumerate(starts_s[:-1])} | {starts_s[-1]: "lighthouse"}
    folder = tapes({"a.srt": captions(lines)} | ({"a.wav": wav(media_s)} if media_s else {}))
    notes = archive.ingest(folder, language="en").notes
    assert places(archive.search("lighthouse", exact=True)) == [("a", found_s)]
    assert [note in it for it in notes] == [True] * bool(note)


def test_media_that_comes_later_corrects_the_times(archive, tapes):
    archive.ingest(tapes({"a.srt": captions({3610: "lighthouse"})}))
    folder = tapes({"a.wav": wav(40)})
    assert (archive.ingest(folder).replaced, archive.ingest(folder).unchanged) == (["a"], ["a"])
    assert places(archive.search("lighthouse", exact=True)) == [("a", 10)]
