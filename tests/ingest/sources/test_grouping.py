"""Which names and folders make one recording, and which copy of it is played."""

import json
from pathlib import Path

import pytest

from tests.ingest.sources.folders import captions, encoded, ids, wav, with_subtitles
from tests.transcripts import ctm, places, srt

TEXT = srt("we rowed out")


def planned(archive, folder):
    return {it.id: it for it in archive.ingest(folder, dry_run=True).planned}


def files(names):
    """Media has the suffix .wav, whatever it would have in an archive."""
    return {name: wav(10) if name.endswith(".wav") else TEXT for name in names.split(", ")}


@pytest.mark.parametrize(
    ("names", "recording", "media"),
    [
        ("a.sv.srt, a.wav", "a", "a.wav"),
        ("a.ger.forced.srt, a.pt-BR.srt, a.English.srt, a.wav", "a", "a.wav"),
        ("my-talk-de.srt, my-talk_en.srt, my-talk.wav", "my-talk", "my-talk.wav"),
        ("a.dan.srt, a.wav", "a", "a.wav"),
        ("a.aiff.srt, a.wav", "a", "a.wav"),
        ("a_captions.srt, a - Transcript.srt, a (corrected).srt", "a", None),
        ("Transcript of a.srt, a.wav", "a", "a.wav"),
        ("a.srt, a_access.wav, a_master.wav", "a", "a_access.wav"),
        ("a_pm.srt, a_pm.wav, a_ac.wav", "a", "a_ac.wav"),
        ("a_access.wav, a_Preservation.wav", "a", "a_access.wav"),
        ("x/audio/a.wav, x/Transcripts/a.srt", "x/a", "x/audio/a.wav"),
        ("01 Masters/x/a.wav, Access copies/x/a.wav, srt/x/a.srt", "x/a", "Access copies/x/a.wav"),
        ("Bänder/1995/Tape 1.wav, transcripts/1995/tape_1.srt", "Bänder/1995/Tape 1", "Bänder/1995/Tape 1.wav"),
        ("a.wav, subs/de/a.srt, subs/en/a.srt", "a", "a.wav"),
        ("film/a.wav, film/a.srt, film/Subs/English.srt", "film/a", "film/a.wav"),
        ("smith/audio.wav, smith/master.wav, smith/transcript.srt", "smith", "smith/audio.wav"),
        ("G_Recording.cc.srt, G_Recording.transcript.srt, G_Recording_gallery_1280x720.wav", "G_Recording",
         "G_Recording_gallery_1280x720.wav"),
        ("m/audio1234567890.wav, m/video1234567890.wav, m/closed_caption.srt", "m/1234567890",
         "m/audio1234567890.wav"),
    ],
)  # fmt: skip
def test_these_are_one_recording(archive, tapes, names, recording, media):
    folder = tapes(files(names))
    plan = planned(archive, folder)
    assert {name: it.media for name, it in plan.items()} == {recording: media and str(folder / media)}
    assert bool(plan[recording].transcripts) == (".srt" in names)


@pytest.mark.parametrize(
    "names",
    [
        "tape_a.srt, tape_b.srt, tape.wav",
        "a.part1.srt, a.part2.srt, a.one.srt, a.two.srt",
        "smith.ben.srt, smith.dan.srt",
        "smith.anna.srt, smith.old.srt, smith.russo.srt, smith.wav",
        "talk_amazon.srt, talk_google.srt",
        "de.srt, czech.srt, captions.srt, transcript.srt",
        "talk_de.wav, talk_en.wav",
        "talk_de.srt, talk_en.srt",
        "1995/a.srt, 1996/a.wav",
        "jones/audio/a.wav, smith/transcripts/a.srt",
        "1995/a.wav, 1996/a.wav, a.srt",
        "a.wav, b.wav, transcript.srt",
        "a_transcript.srt",
    ],
)
def test_these_stay_apart_under_their_own_names(archive, tapes, names):
    assert set(planned(archive, tapes(files(names)))) == {name[:-4] for name in files(names)}


def test_media_of_another_length_is_no_copy_unless_it_is_a_master(archive, tapes):
    sounds = {"audio/a.wav": wav(10), "video/a.wav": wav(40), "b.wav": wav(10), "b_master.wav": wav(40)}
    assert set(planned(archive, tapes(sounds))) == {"audio/a", "video/a", "b"}


def test_a_catalogue_pairs_what_no_rule_does(archive, tapes):
    folder = tapes(files("x/a.srt, y/a.wav"))
    assert "share a name but not a place" in archive.ingest(folder, dry_run=True).notes[0]
    report = archive.ingest(tapes({"m.csv": "id,title,media\nx/a,A,y/a.wav\n"}))
    assert (report.errors, ids(archive)) == ([], ["x/a"])


def test_the_copy_that_a_browser_plays_is_played(archive, tapes):
    folder = tapes({f"{name}.srt": TEXT for name in "abc"})
    encoded(folder / "a.aiff", "pcm_s16be"), encoded(folder / "a.mp3", "mp3")
    encoded(folder / "b.m4a", "alac"), encoded(folder / "b.wav", "pcm_s16le")
    encoded(folder / "c.mp4", "aac", video=True), encoded(folder / "c_audio.m4a", "aac")  # MPEG-4 Part 2
    played = [Path(it.media).name for it in planned(archive, folder).values()]
    assert played == ["a.mp3", "b.wav", "c_audio.m4a"]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.chapters.vtt", "WEBVTT\n\n00:00.000 --> 01:40.000\nOpening\n"),
        ("a_chapters.en.srt", TEXT),
        ("toc.vtt", "WEBVTT\nKind: chapters\n\n00:00.000 --> 01:40.000\nOpening\n"),
        ("a_RecordingnewChat.txt", "00:00:04\tPer:\tI can hear you\n00:00:30\tAda:\tGood\n"),
        (
            "monday chat.txt",
            "14:00:04 From Per to Everyone:\n\tHello\n14:00:30 From Ada to Everyone:\n\tHi\n",
        ),
        (
            "toc.vtt",
            "WEBVTT\n\nChapter 1\n00:00.000 --> 01:40.000\nOne\n\nChapter 2\n01:40.000 --> 02:00.000\nTwo\n",
        ),
        ("GMT20200312-140000_Topic.txt", "00:00:04\tPer:\tI can hear you\n00:00:30\tAda:\tGood\n"),
        ("a.live_chat.json", '{"replayChatItemAction": {}}'),
    ],
)
def test_chapters_and_chat_are_not_speech(archive, tapes, name, text):
    folder = tapes({"a.srt": TEXT, name: text})
    report = archive.ingest(folder)
    assert (report.added, report.errors) == (["a"], []) and "not speech" in report.left_out[folder / name]


def test_a_title_may_end_in_such_a_word_and_a_file_named_alone_is_read(archive, tapes):
    talk = "[00:00:04] PER: I can hear you\n[00:00:30] ADA: Good\n"
    folder = tapes({"fireside chat.txt": talk, "Lost Chapters.srt": TEXT, "chapters.srt": TEXT})
    tapes({"my_chapters.srt": TEXT, "my_chapters.wav": wav(10)})
    assert archive.ingest(folder).added == ["Lost Chapters", "fireside chat", "my_chapters"]
    assert archive.ingest(folder / "chapters.srt").added == ["chapters"]


def test_subtitles_inside_a_video_are_read_in_each_language(archive, tmp_path):
    tracks = {"ger": captions({10: "Der Leuchtturm"}), "eng": captions({10: "<i>The</i> lighthouse"})}
    film = with_subtitles(tmp_path / "tapes/film.mkv", tracks)
    assert archive.ingest(film.parent).errors == []
    assert [(it.language, it.channels, it.media) for it in archive.recordings()] == [
        ("en", ("1", "de"), str(film))
    ]
    assert places(archive.search("der", exact=True)) == [("film", 10.0)]
    assert archive.ingest(film.parent).unchanged == ["film"]


def test_subtitles_inside_a_video_join_a_transcript_that_names_it(archive, tapes):
    folder = tapes({"all.ctm": ctm("film", "the lighthouse") + ctm("other", "a word")})
    with_subtitles(folder / "film.mkv", {"ger": captions({1: "Der Leuchtturm"})})
    assert (archive.ingest(folder).errors, archive.recording("film").channels) == ([], ("1", "de"))


def test_an_info_json_describes_its_download_unless_a_catalogue_does(archive, tapes, tmp_path):
    def info(title):
        return {"a.info.json": json.dumps({"title": title, "upload_date": "20190314", "language": "de"})}

    def described():
        return [(it.title, it.date, it.language) for it in archive.recordings()]

    folder = tapes({"a.de.srt": srt("guten Abend"), "a.en.srt": srt("good evening"), **info("First")})
    archive.ingest(folder)
    assert described() == [("First", "2019-03-14", "de")]
    archive.ingest(tapes(info("Second")))
    assert described() == [("Second", "2019-03-14", "de")]
    (tmp_path / "m.csv").write_text("id,title\na,Ours\n")
    archive.ingest(metadata=tmp_path / "m.csv")
    archive.ingest(tapes(info("Third")))
    assert described() == [("Ours", "2019-03-14", "de")]


def test_an_ohms_record_describes_its_recording_and_claims_its_media(archive, tapes):
    record = """<ROOT xmlns="https://www.weareavp.com/nunncenter/ohms"><record id="1"><version>6.0</version>
    <date value="1998-04-28"/><title>Rowing</title><file_name>OH7.wav</file_name><language>German</language>
    <vtt_transcript>WEBVTT\n\n00:02.000 --> 00:05.000\nguten Abend\n</vtt_transcript></record></ROOT>"""
    folder = tapes({"a.xml": record, "OH7.wav": wav(10)})
    assert archive.ingest(folder).errors == []
    archive.ingest(metadata=tapes({"m.csv": "id,title\na,Ours\n"}) / "m.csv")
    described = [(it.title, it.date, it.language, it.media) for it in archive.recordings()]
    assert described == [("Ours", "1998-04-28", "de", str(folder / "OH7.wav"))]


def test_a_damaged_info_json_costs_only_the_description(archive, tapes):
    report = archive.ingest(tapes({"a.srt": TEXT, "a.info.json": '{"title": '}))
    assert (report.added, [it.path.name for it in report.errors]) == (["a"], ["a.info.json"])
