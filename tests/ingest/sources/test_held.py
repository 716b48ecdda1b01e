"""An index keeps its ids until it is regrouped, and a dry run leaves it alone."""

from pathlib import Path

from typer.testing import CliRunner

from tests.ingest.sources.folders import age, captions, ids, text_of, wav
from tests.released.sources import write_sources
from tests.released.storing import restore
from tests.transcripts import srt, whisper, write
from wordspot import Archive
from wordspot.cli import app
from wordspot.ingest import audio


def test_a_recording_keeps_its_id_as_files_come_and_go(archive, tapes):
    folder = tapes({"transcripts/a_transcript.srt": srt("we rowed out")})
    archive.ingest(folder)
    archive.ingest(tapes({"audio/a.wav": wav(10), "transcripts/a_captions.srt": srt("we rowed out")}))
    assert archive.recording("transcripts/a_transcript").media == str(folder / "audio/a.wav")
    for gone, left in [("a_captions", "a_transcript"), ("a_transcript", "a_captions")]:
        tapes({f"transcripts/{left}.srt": srt(left)})
        (folder / f"transcripts/{gone}.srt").unlink()
        assert (archive.ingest(folder).errors, ids(archive)) == ([], ["transcripts/a_transcript"])


def test_recordings_that_are_one_stay_two_until_they_are_regrouped(location, tapes, tmp_path):
    folder = tapes({"a_captions.srt": srt("we rowed out"), "a_transcript.srt": srt("we rowed out")})
    with Archive(location) as archive:
        for path in sorted(folder.iterdir()):
            archive.ingest(path)
        archive.ingest(metadata=write(tmp_path, {"m.csv": "id,title\na_transcript,Rowing\n"}) / "m.csv")
        report = archive.ingest(folder)
        assert report.unchanged == report.to_regroup == ["a_captions", "a_transcript"]
        assert "--regroup" in report.notes[0]
        assert archive.ingest(folder, regroup=True, dry_run=True).removed == ["a_transcript"]
        assert archive.ingest(folder, regroup=True).removed == ["a_transcript"]
        assert [(it.id, it.title) for it in archive.recordings()] == [("a_captions", "Rowing")]
        assert len(archive.search("rowed", exact=True)) == 1
        assert (archive.ingest(folder).unchanged, archive.check()) == (["a_captions"], [])


def test_a_transcript_that_names_a_recognised_tape_takes_its_place(archive, tapes, monkeypatch):
    def recognise_all(jobs, options, progress):
        for media, folder in jobs:
            written = write(folder, {"transcript.json": whisper("heard")}) / "transcript.json"
            yield audio.Recognised(media, (written,), (), None, "en", 10, 0, False)

    monkeypatch.setattr(audio, "recognise_all", recognise_all)
    archive.ingest(tapes({"OH7.wav": wav(10)}))
    folder = tapes({"marsh.srt": srt("typed"), "m.csv": "id,title,media\nmarsh,Marsh,OH7.wav\n"})
    assert (archive.ingest(folder).replaced, archive.ingest(folder).unchanged) == (["OH7"], ["OH7"])
    assert ([(it.id, it.title) for it in archive.recordings()], text_of(archive, "OH7")) == (
        [("OH7", "Marsh")],
        "typed",
    )


def test_regrouping_reads_a_released_index_by_todays_rules(tmp_path):
    folder = write_sources(tmp_path) / "tapes"
    with Archive(restore("format-1", str(tmp_path / "old.db"))) as archive:
        before = [(it.id, it.title) for it in archive.recordings()]
        assert archive.ingest(folder).to_regroup == ["film"]
        report = archive.ingest(folder, regroup=True)
        assert (report.errors, report.unchanged, report.to_regroup) == ([], [], [])
        assert [(it.id, it.title) for it in archive.recordings()] == before
        assert archive.search("steamer", exact=True) and archive.search("Dampfer", exact=True)
        assert archive.ingest(folder, regroup=True).replaced == []


def test_a_correction_reaches_a_released_index(tmp_path):
    folder = write(
        write_sources(tmp_path) / "tapes", {"berlin.srt": srt("Herr Möller wohnte in der Hauptstraße.")}
    )
    age(folder / "berlin.json", 600)
    with Archive(restore("format-1", str(tmp_path / "old.db"))) as archive:
        archive.ingest(folder / "berlin.json")  # so that the index learns where the file now lies
        assert archive.ingest(folder).replaced == ["berlin"] and "Möller" in text_of(archive, "berlin")


def test_a_dry_run_neither_upgrades_nor_changes_an_index(tmp_path):
    folder = write(write_sources(tmp_path) / "tapes", {"new.srt": srt("a word")})
    index = Path(restore("format-1", str(tmp_path / "old.db")))
    before = index.read_bytes(), sorted(tmp_path.rglob("*"))
    with Archive(index) as archive:
        plan = archive.ingest(folder, dry_run=True)
    assert (index.read_bytes(), sorted(tmp_path.rglob("*"))) == before
    with Archive(index) as archive:
        done = archive.ingest(folder)
    assert (plan.added, plan.unchanged) == (["new"], done.unchanged) and done.added == ["new"]


def test_a_dry_run_shows_every_file_and_creates_nothing(tapes, tmp_path, monkeypatch):
    files = {
        "captions/a.en.srt": captions({1: "good evening"}),
        "captions/a.de.srt": captions({1: "guten Abend"}),
        "captions/a.chapters.srt": captions({1: "Opening"}),
        "access/a.wav": wav(10),
        "masters/a.wav": wav(10),
        "b.wav": wav(10),
        "c.wpd": b"\xffWPC\x10\0\0\0",
        "m.csv": "id,title\na,Evening\n",
    }
    tapes(files), monkeypatch.chdir(tmp_path)
    result = CliRunner().invoke(app, ["ingest", "tapes", "--dry-run"])
    assert (result.exit_code, [it.name for it in tmp_path.iterdir()]) == (0, ["tapes"])
    assert all(f"tapes/{name}" in result.stdout for name in files)
    for said in ("a: add", "b: recognise", "language    en", "m.csv:2", 'channel "de"', "not speech"):
        assert said in result.stdout


def test_an_ingest_names_what_looks_like_a_transcript_and_was_not_read(archive, tapes):
    missed = {
        "b.wpd": b"\xffWPC\x10\0\0\0",
        "c.doc": b"\xd0\xcf\x11\xe0\0\0",
        "a.whisper.json": '{"text": "who hid you"}',
    }
    others = {"a.txt": "we rowed out\n", "README.txt": "Our tapes.\n", "cover.jpg": b"\xff\xd8\xff\0"}
    (note,) = archive.ingest(tapes({"a.srt": srt("we rowed out"), **missed, **others}), language="en").notes
    assert {name for name in missed | others if f"/{name}" in note} == set(missed)
