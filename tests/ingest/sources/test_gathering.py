"""Which files become which recordings."""

import gzip

import pytest

from tests.ingest.sources.folders import ids, text_of, wav
from tests.transcripts import ctm, kaldi, places, slf, srt, whisper, write
from wordspot import InputError
from wordspot.ingest import audio, workers
from wordspot.ingest.sources.gathering import PASSED_OVER
from wordspot.ingest.sources.names import stem_of

UNTIMED = "INTERVIEWER: Who hid you?\nANNA: Our neighbour.\nINTERVIEWER: For how long?\nANNA: A year.\n"


@pytest.mark.parametrize(
    ("name", "stem"),
    [
        ("tape.SRT", "tape"),
        ("tape.lat.gz", "tape"),
        ("tape.mp3.words.json", "tape"),
        ("tape.en-US.vtt", "tape"),
        ("Mr. Smith 1.5.1994.srt", "Mr. Smith 1.5.1994"),
        ("tape.side2.srt", "tape.side2"),
        ("tape", "tape"),
    ],
)
def test_a_stem_loses_only_suffixes(name, stem):
    assert stem_of(name) == stem


def test_an_id_comes_from_the_file_or_else_from_its_path(archive, tapes):
    files = {
        "1995/Va\u0301lka.srt.gz": gzip.compress(srt("one").encode()),
        "all.ctm": ctm("first", "two") + ctm("second", "three"),
        "a.ark.txt": kaldi("lat1", "four"),
        "b.ark.txt": kaldi("lat1", "five"),
        "lat.1": kaldi("u1", "six"),
        "lat.2": kaldi("u2", "seven"),
    }
    assert archive.ingest(tapes(files)).errors == []
    assert ids(archive) == ["1995/Válka", "a", "b", "first", "second", "u1", "u2"]


def test_the_richest_transcript_of_a_stem_is_read_and_its_media_attached(archive, tapes):
    files = {"a.srt": srt("poor"), "a.json": whisper("rich"), "a.txt": UNTIMED, "a.WAV": wav()}
    folder = tapes(files)
    report = archive.ingest(folder)
    assert (report.added, report.errors, report.repairs[PASSED_OVER]) == (["a"], [], 1)
    (hit,) = archive.search("rich", exact=True)
    assert hit.url == f"{(folder / 'a.WAV').as_uri()}#t=0.00,0.50"


def test_media_is_found_beside_a_named_file_and_by_the_id_in_a_ctm(archive, tapes):
    folder = tapes(
        {"a.srt": srt("one"), "a.wav": wav(), "x/all.ctm": ctm("b", "two"), "x/sound/b.wav": wav()}
    )
    archive.ingest(folder / "a.srt", folder / "x")
    assert [it.media for it in archive.recordings()] == [str(folder / "a.wav"), str(folder / "x/sound/b.wav")]


def test_a_tape_that_comes_later_is_attached_and_not_recognised(archive, tapes, tmp_path):
    archive.ingest(tapes({"a.srt": srt("one")}))
    report = archive.ingest(write(tmp_path / "sound", {"a.wav": wav()}))
    assert (report.unchanged, report.errors) == (["a"], [])
    assert archive.recording("a").media == str(tmp_path / "sound/a.wav")


@pytest.mark.parametrize(("rich", "poor"), [("a.ctm", "b.ctm"), ("b.ctm", "a.ctm")])
def test_of_two_files_in_one_folder_that_name_a_recording_the_richer_is_read(archive, tapes, rich, poor):
    archive.ingest(tapes({poor: ctm("tape", "poor", confidence=None)}))
    report = archive.ingest(tapes({rich: ctm("tape", "rich")}))
    assert (report.errors, text_of(archive, "tape")) == ([], "rich")
    assert any(rich in note and poor in note for note in report.notes)


@pytest.mark.parametrize(("second", "confidence"), [("b.ctm", 0.9), ("other/b.ctm", None)])
def test_any_other_second_file_is_refused_naming_both(archive, tapes, second, confidence):
    folder = tapes({"a.ctm": ctm("tape", "first"), second: ctm("tape", "second", confidence=confidence)})
    (error,) = archive.ingest(folder).errors
    assert str(folder / "a.ctm") in str(error) and str(folder / second) in str(error)
    assert text_of(archive, "tape") == "first"


def test_stray_files_are_counted_and_a_bad_one_stops_no_other(archive, tapes):
    strays = {
        ".DS_Store": b"\0\1",
        "._a.srt": b"\0\5",
        "scan.pdf": b"%PDF-1.4\n\0\0",
        "sums.csv": "file,md5\na,1",
    }
    folder = tapes({"a.srt": srt("one"), "b.ctm": ctm("b", "x") + ctm("c", "y") + "c 1 soon 1 z\n", **strays})
    report = archive.ingest(folder, folder.parent / "missing")
    assert (report.added, report.repairs["stray files passed over"]) == (["a"], 4)
    assert [(error.path.name, error.line) for error in report.errors] == [("missing", None), ("b.ctm", 3)]


def test_nothing_to_read_makes_no_index(archive, tapes, tmp_path):
    (error,) = archive.ingest(tapes({"a.txt": "Our neighbour hid us for a year.\n"})).errors
    assert "There is no transcript or recording" in str(error) and "[00:12:30]" in str(error)
    assert not (tmp_path / "index.db").exists()


def test_an_id_that_is_too_long_is_refused(archive, tapes):
    report = archive.ingest(tapes({"a.ctm": ctm("x" * 401, "one") + ctm("b", "two")}))
    assert report.added == ["b"] and "at most 400 bytes" in str(report.errors[0])


@pytest.mark.parametrize("files", [{"a.txt": UNTIMED}, {"a.json": '{"text": "who hid you"}'}])
def test_a_transcript_with_no_times_is_an_error_unless_its_tape_is_there(archive, tapes, files):
    (error,) = archive.ingest(tapes(files)).errors
    assert "no times" in str(error) and "ingest the recording itself" in str(error)
    (error,) = archive.ingest(tapes({"a.wav": wav()})).errors
    assert "pip install" in str(error)


def test_a_missing_extra_is_said_once(archive, tapes):
    files = {
        "a.wav": wav(),
        "b.wav": wav(),
        "c.srt": srt("one"),
        "m.csv": "id,title,language\na,A,cs\nb,B,de",
    }
    report = archive.ingest(tapes(files))
    assert (report.added, len(report.errors)) == (["c"], 1)
    assert report.repairs["recordings that could not be recognised"] == 2


def test_a_tape_is_indexed_from_what_a_recogniser_wrote(archive, tapes, monkeypatch):
    def recognise_all(jobs, options, progress):
        for media, folder in jobs:
            if media.stem == "bad":
                yield InputError(media, None, "it is damaged", "Copy it again.")
                continue
            reused, written = folder.exists(), write(folder, {"transcript.json": whisper("ano")})
            yield audio.Recognised(
                media, (written / "transcript.json",), (), None, options.language, 120, 30, reused
            )

    monkeypatch.setattr(audio, "recognise_all", recognise_all)
    folder = tapes({"bad.wav": wav(), "good.wav": wav()})
    report = archive.ingest(folder, language="cs")
    assert (report.added, [error.path.name for error in report.errors]) == (["good"], ["bad.wav"])
    assert report.notes[0].startswith("Recognised 2.0 minutes, of which 0.5 were skipped")
    recording = archive.recording("good")
    assert (recording.language, recording.duration_s, recording.media) == (
        "cs",
        120,
        str(folder / "good.wav"),
    )
    assert archive.ingest(folder, language="cs").unchanged == ["good"]
    assert archive.ingest(tapes({"good.srt": srt("corrected")})).replaced == ["good"]


def test_segments_place_word_and_phone_lattices(archive, tapes):
    files = {
        "words/u1.slf": slf("our neighbour"),
        "words/more.ark.txt": kaldi("u2", "hid us"),
        "sounds/u1.slf": slf("Z UW G M AA SH", step_s=0.1),
        "places": "u1 tape 10 12 A\nu2 tape 100 103 B\n",
    }
    folder = tapes(files)
    report = archive.ingest(folder / "words", phones=folder / "sounds", segments=folder / "places")
    assert (report.added, report.errors, report.duration_s) == (["tape"], [], 103)
    assert [(hit.start_s, hit.channel) for hit in archive.search("us", exact=True)] == [(100.5, "B")]
    archive.add_name("Xyz", pronunciations=["Z UW G M AA SH"])
    assert places(archive.search("Xyz", method="trigram")) == [("tape", 10.0)]


def test_segments_and_a_phones_folder_are_found_unasked(archive, tapes):
    files = {"words/u1.slf": slf("hid us"), "phones/u1.slf": slf("HH IH D"), "segments": "u1 tape 10 12\n"}
    report = archive.ingest(tapes(files))
    assert (report.added, report.errors, text_of(archive, "tape")) == (["tape"], [], "hid us")


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({"words/u9.slf": slf("lost")}, 'does not list the utterance "u9"'),
        ({"words/x.txt": kaldi("u8", "lost") + kaldi("u1", "hid")}, 'does not list the utterance "u8"'),
        ({"words/again/u1.slf": slf("twice")}, 'the utterance "u1" is in'),
        ({"sounds/u2.slf": slf("HH IH D")}, "nothing gives its words"),
        ({"sounds/a.srt": srt("hid")}, "phones are read from lattices"),
    ],
)
def test_lattices_that_have_no_place_are_refused(archive, tapes, files, message):
    usual = {"words/u1.slf": slf("hid"), "sounds/u1.slf": slf("HH IH D"), "places": "u1 a 0 1\nu2 b 0 1\n"}
    folder = tapes(usual | files)
    report = archive.ingest(folder / "words", phones=folder / "sounds", segments=folder / "places")
    assert report.added == ["a"] and message in str(report.errors[0])


def test_a_bad_segments_file_stops_the_ingest(archive, tapes):
    folder = tapes({"u1.slf": slf("hid"), "places": "u1 tape 5 1\n"})
    with pytest.raises(InputError, match="places:1"):
        archive.ingest(folder, segments=folder / "places")


def test_workers_give_what_one_process_gives(archive, tapes, monkeypatch):
    monkeypatch.setattr(workers, "WORTH_A_POOL_BYTES", 0)
    files = {
        "a.srt": srt("one"),
        "b.ctm": ctm("b", "two") + ctm("c", "three"),
        "d.ctm": "d 1 0 1 x\nd 1 ? 1 y\n",
    }
    report = archive.ingest(tapes(files), workers=2)
    assert [text_of(archive, name) for name in report.added] == ["one", "two", "three"]
    assert [error.line for error in report.errors] == [2]


def test_every_sample_ingests_in_one_command(archive, shared):
    report = archive.ingest(shared("formats"))
    assert report.errors == []
    assert {"2347", "kaldi/latticeutils_compact", "subtitles/cr_only", "cloud/speechmatics_v2"} <= set(
        report.added
    )
    assert not any(recording.metadata for recording in archive.recordings())
    assert places(archive.search("pride", exact=True, recording="2347")) == [("2347", 1.02)]
