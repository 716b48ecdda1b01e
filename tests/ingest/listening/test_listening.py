"""Listening from ingest to search, with tones for speech and a stand-in for the model."""

from random import Random

import numpy as np
import pytest

from tests.hearings import LETTER_S, ToneModel, sound_of
from tests.ingest.audio.sounds import save
from wordspot import Archive
from wordspot.ingest.listening import model as acoustic
from wordspot.ingest.listening import run
from wordspot.query.methods import requests
from wordspot.query.methods.align import shortlisting

FILLER = "we went down to the river and the old man told us about his boat when it was new"
MISSED, MISHEARD, DURATION_S = (20.0, "zabrowski"), (31.0, "amundsen"), 50


def speech(seed):
    return [(float(at), Random(seed * 100 + at).choice(FILLER.split())) for at in range(1, DURATION_S - 1)]


def with_names(words, *names):
    return sorted((dict(words) | dict(names)).items())


def write_ctm(path, **channels):
    rows = (
        f"{path.stem} {channel} {start_s} {len(text) * LETTER_S:.2f} {text} 0.7\n"
        for channel, words in channels.items()
        for start_s, text in words
        if text
    )
    path.write_text("".join(rows))


@pytest.fixture
def tapes(tmp_path):
    """In `a` the transcript lacks one name and has another wrong. `b` has no media, and has that wrong word too."""
    folder = tmp_path / "tapes"
    folder.mkdir()
    save(folder / "a.wav", sound_of(with_names(speech(0), MISSED, MISHEARD, (40.0, "anderson")), DURATION_S))
    written = (MISSED[0], ""), (MISHEARD[0], "emerson"), (40.0, "anderson")
    write_ctm(folder / "a.ctm", A=with_names(speech(0), *written))
    write_ctm(folder / "b.ctm", A=with_names(speech(1), (9.0, "amonson")))
    return folder


@pytest.fixture(autouse=True)
def model(monkeypatch):
    class Counting(ToneModel):
        names, n_windows, most = [], 0, 1000

        def __init__(self, name):
            self.names.append(name)

        def __call__(self, samples):
            if Counting.n_windows >= self.most:
                raise KeyboardInterrupt
            Counting.n_windows += 1
            return super().__call__(samples)

    Counting.n_threads = 1
    monkeypatch.setattr(run, "AcousticModel", Counting)
    return Counting


@pytest.fixture
def archive(tmp_path):
    with Archive(tmp_path / "index.db") as archive:
        yield archive


def likely(archive, query, **options):
    return [(it.recording, round(it.start_s)) for it in archive.search(query, **options) if not it.weak]


def probability(archive, query, start_s):
    return sum(it.probability for it in archive.search(query, recording="a") if round(it.start_s) == start_s)


def test_it_finds_what_the_transcript_lacks_and_changes_no_other_recording(location, tapes, tmp_path):
    with Archive(location) as archive, Archive(tmp_path / "copy.db") as copy:
        archive.ingest(tapes, language="en")
        archive.copy_to(copy)
        assert likely(archive, "Zabrowski") == []
        doubted = probability(archive, "Amundsen", 31)
        before = [archive.search("Amundsen", recording="b").hits, archive.search("river").hits]
        published = archive.search("Amundsen", method="trigram").hits

        report = archive.ingest(listen=True, transcripts=tmp_path / "kept")
        assert report.errors == []
        assert report.repairs == {
            "recordings listened to": 1,
            "recordings not listened to, since they have no media file": 1,
        }
        assert likely(archive, "Zabrowski") == [("a", 20)]
        assert probability(archive, "Amundsen", 31) > doubted + 0.1
        assert likely(archive, "Zabrowski", recording="b") == likely(archive, "Zabrowski", exact=True) == []
        assert all(before)
        assert [archive.search("Amundsen", recording="b").hits, archive.search("river").hits] == before
        assert archive.search("Amundsen", method="trigram").hits == published
        assert archive.check() == []
        archive.copy_to(copy)
        assert copy.search("Zabrowski").hits == archive.search("Zabrowski").hits


def test_a_hit_shows_what_was_heard_and_why(archive, tapes):
    archive.ingest(tapes, language="en", listen=True)
    hit = archive.search("Zabrowskie", explain=True)[0]
    assert (hit.heard, hit.match) == ("zabrowski", "sound")
    assert hit.explanation["listening"]["loss"] > 0
    odds = np.exp(sum(hit.explanation["log_odds"].values()))
    assert odds / (1 + odds) == pytest.approx(hit.probability, abs=0.01)
    assert archive.search("Amundsen", recording="a")[0].heard == "emerson"


def test_a_nearer_path_elsewhere_lowers_a_hit_whatever_the_filter(archive, tapes):
    def chance(**options):
        hits = archive.detect(["Zabrowska"], **options)["Zabrowska"]
        return sum(it.probability for it in hits if (it.recording, round(it.start_s)) == ("a", 20))

    archive.ingest(tapes, language="en", listen=True)
    unrivalled = chance()
    save(tapes / "b.wav", sound_of(with_names(speech(1), (9.0, "zabrowska")), DURATION_S))
    archive.ingest(tapes, language="en", listen=True)
    assert unrivalled / 2 > chance() == chance(recording="a") > 0


def test_what_was_heard_leads_to_a_passage_that_no_shortlist_has(archive, tapes, monkeypatch):
    monkeypatch.setattr(shortlisting, "SHORTLIST", 1)
    archive.ingest(tapes, language="en", listen=True)
    assert likely(archive, "Zabrowski") == [("a", 20)]


def test_a_name_is_found_once_wherever_windows_and_passages_are_cut(archive, tmp_path):
    names = [(at - 0.2, "zabrowski") for at in range(3, 48, 3)]
    words = [it for it in speech(0) if it[0] % 3]
    save(tmp_path / "a.wav", sound_of([*words, *names], DURATION_S))
    write_ctm(tmp_path / "a.ctm", A=words)
    archive.ingest(tmp_path / "a.ctm", tmp_path / "a.wav", language="en", listen=True)
    assert sorted(likely(archive, "Zabrowski")) == [("a", at) for at in range(3, 48, 3)]


def test_a_written_word_keeps_its_one_hit_in_whichever_batch_it_comes(archive, tapes, monkeypatch):
    monkeypatch.setattr(shortlisting, "SHORTLIST", 1)
    monkeypatch.setattr(requests, "BATCH_PASSAGES", 1)
    archive.ingest(tapes, language="en")
    before = [it for it in archive.search_all("boat") if not it.weak]
    archive.ingest(listen=True)
    assert len(before) > 2
    assert [it for it in archive.search_all("boat") if not it.weak] == before


def test_nothing_is_heard_twice(archive, tapes, model, tmp_path):
    model.most = 2
    with pytest.raises(KeyboardInterrupt):
        archive.ingest(tapes, language="en", listen=True)
    assert archive.check() == []
    (kept,) = tmp_path.glob("*/.listened/*")
    kept.write_bytes(kept.read_bytes() + b"\x91\xc5\x10")  # half of a write
    model.most = 1000
    archive.ingest(tapes, language="en", listen=True)
    assert (model.n_windows, likely(archive, "Zabrowski")) == (4, [("a", 20)])

    assert "recordings listened to" not in archive.ingest(tapes, language="en", listen=True).repairs
    write_ctm(tapes / "a.ctm", A=with_names(speech(0), (MISSED[0], "")))
    assert archive.ingest(tapes, language="en").replaced == ["a"]
    assert (model.n_windows, len(model.names), likely(archive, "Zabrowski")) == (4, 2, [("a", 20)])


def test_other_media_or_another_model_is_heard_anew(archive, tapes, model):
    archive.ingest(tapes, language="en", listen=True)
    archive.ingest(acoustic_model="some/other")
    assert (model.n_windows, archive.recording("a").acoustic_model) == (8, "some/other")
    save(tapes / "a.wav", sound_of(with_names(speech(0), (MISSED[0], "kowalczyk")), DURATION_S))
    archive.ingest(tapes, listen=True)
    assert (likely(archive, "Zabrowski"), likely(archive, "Kowalczyk")) == ([], [("a", 20)])


def test_each_side_is_heard_for_its_own_channel(archive, tmp_path):
    sides = [sound_of(it, DURATION_S) for it in (speech(0), with_names(speech(1), MISSED))]
    save(tmp_path / "a.wav", sides)
    write_ctm(tmp_path / "a.ctm", B=with_names(speech(1), (MISSED[0], "")), A=speech(0))
    archive.ingest(tmp_path / "a.ctm", tmp_path / "a.wav", language="en", listen=True)
    assert [it.channel for it in archive.search("Zabrowski") if not it.weak] == [
        archive.recording("a").channels[1]
    ]


def test_the_sound_of_another_recording_is_named_and_not_used(archive, tapes):
    save(tapes / "b.wav", sound_of([(at, "zabrowski") for at in range(1, 40)], DURATION_S))
    report = archive.ingest(tapes, language="en", listen=True)
    assert any("b.wav" in note and "unlike the transcript" in note for note in report.notes)
    assert likely(archive, "Zabrowski") == [("a", 20)]


def test_broken_media_fails_alone(archive, tapes):
    (tapes / "0.wav").write_bytes(b"no sound")
    write_ctm(tapes / "0.ctm", A=speech(2))
    (error,) = archive.ingest(tapes, language="en", listen=True).errors
    assert "0.wav" in str(error)
    assert likely(archive, "Zabrowski") == [("a", 20)]


def test_a_dry_run_says_what_would_be_heard(archive, tapes, model, monkeypatch):
    def foreseen(*paths):
        report = archive.ingest(*paths, language="en", listen=True, dry_run=True)
        assert report.repairs.pop("recordings not listened to, since they have no media file") == 1
        return report

    monkeypatch.setattr(acoustic, "find_spec", lambda _: None)
    report = foreseen(tapes)
    assert (report.repairs, model.names) == ({"recordings to listen to": 1}, [])
    assert "0.01 hours" in report.notes[0] and '"listen" extra' in str(report.errors[0])
    archive.ingest(tapes, language="en")
    assert foreseen().repairs == {"recordings to listen to": 1}
    archive.ingest(listen=True)
    assert foreseen().repairs == foreseen(tapes).repairs == {}
    write_ctm(tapes / "a.ctm", A=speech(0))
    report = foreseen(tapes)
    assert (report.repairs, report.errors) == ({"recordings to get back what was heard before": 1}, [])


def test_a_language_with_no_default_needs_a_model(archive, tapes, model):
    report = archive.ingest(tapes, language="cs", listen=True)
    assert any("--acoustic-model" in it for it in report.repairs)
    assert model.names == []
