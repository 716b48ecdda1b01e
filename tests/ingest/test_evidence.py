"""A hearing, a second transcript and a typed text, through all that can happen to an index."""

import os
import signal
from multiprocessing import get_context

import pytest

from tests.curation.tapes import chatter
from tests.hearings import LETTER_S, ToneModel, sound_of
from tests.ingest.audio.sounds import save
from tests.store.samples import opened
from tests.transcripts import likely
from wordspot import Archive
from wordspot.ingest.listening import run

N_WORDS = 90  # one a second
NAMES = {
    20: "zabrowski",
    45: "przybylski",
    70: "kowalczyk",
}  # only heard, only in a second transcript, only typed
OTHER_NAMES = {20: "hirschfeld", 45: "lindqvist", 70: "oyelaran"}
LATE_S = 1.3  # the second recogniser's clock


def ctm_of(recording, words, late_s=0.0, confidence=0.9):
    return "".join(
        f"{recording} 1 {at + late_s:.2f} {len(word) * LETTER_S:.2f} {word} {confidence}\n"
        for at, word in enumerate(words)
        if word
    )


def tapes_with(folder, names, recordings):
    folder.mkdir(parents=True)
    for seed, recording in enumerate(recordings):
        first = [word.lower() for word in chatter(seed, N_WORDS)]
        first[20], first[45], first[70] = "", "well", "well"
        heard, second, typed = ([*first[:at], name, *first[at + 1 :]] for at, name in names.items())
        save(folder / f"{recording}.wav", sound_of(list(enumerate(heard)), N_WORDS + 1))
        (folder / f"{recording}.ctm").write_text(ctm_of(recording, first))
        (folder / f"{recording}.kaldi.ctm").write_text(ctm_of(recording, second, LATE_S, 0.8))
        if recording == "b":
            (folder / "b.txt").write_text(" ".join(typed))
    return folder


def ingested(location, folder):
    archive = Archive(location)
    report = archive.ingest(folder, language="en", listen=True, transcripts=folder.parent / "kept", workers=1)
    assert (report.errors, report.notes) == ([], [])
    return archive


def found(archive, names=NAMES):
    return {
        name: sorted((it.recording, round(it.start_s)) for it in likely(archive.search(name)))
        for name in names.values()
    }


def told(archive):
    """All that the names of either set bring up."""
    names = [*NAMES.values(), *OTHER_NAMES.values()]
    queries = [*names, *(f"{it[:-1]}e" for it in names), *(f"{it[:4]}*" for it in names), "well", "harbor"]
    return {
        "hits": [archive.search(it, explain=True, limit=50).as_json() for it in queries],
        "suggested": [archive.suggest(it[:2]) for it in names],
        "recordings": [it.as_json() | {"media": None} for it in archive.recordings()],
    }


@pytest.fixture(autouse=True)
def model(monkeypatch):
    monkeypatch.setattr(run, "AcousticModel", lambda _: ToneModel())


EVERYWHERE = {
    "zabrowski": [("a", 20), ("b", 20)],
    "przybylski": [("a", 45), ("b", 45)],
    "kowalczyk": [("b", 70)],
}


def test_each_kind_is_found_in_either_store_and_in_a_copy(location, tmp_path):
    with ingested(location, tapes_with(tmp_path / "tapes", NAMES, "ab")) as archive:
        assert found(archive) == EVERYWHERE
        with Archive(tmp_path / "copy.db") as copy:
            archive.copy_to(copy)
            assert told(copy) == told(archive)
            archive.remove("a", "b")
            copy.copy_to(archive)
            assert told(archive) == told(copy)
            assert archive.check() == []


@pytest.mark.parametrize("n_written", [1, 2])
def test_a_killed_ingest_is_finished_by_the_next(location, tmp_path, n_written):
    """It is killed with a hearing written and not flushed: the first, or the second."""
    folder = tapes_with(tmp_path / "tapes", NAMES, "ab")

    def ingest_until_killed():
        with opened(location, write=True) as store:
            kind = type(store)
        rewrite, calls = kind.rewrite, []

        def dying(*arguments):
            rewrite(*arguments)
            calls.append(None)
            if len(calls) == n_written:
                os.kill(os.getpid(), signal.SIGKILL)

        kind.rewrite = dying
        ingested(location, folder)

    process = get_context("fork").Process(target=ingest_until_killed)
    process.start()
    process.join(120)
    assert process.exitcode == -signal.SIGKILL
    with Archive(location) as archive:
        assert found(archive)["przybylski"] == EVERYWHERE["przybylski"]
    with ingested(location, folder) as archive, ingested(tmp_path / "clean.db", folder) as clean:
        assert found(archive) == EVERYWHERE
        assert told(archive) == told(clean)
        assert archive.check() == []


def test_nothing_that_a_visitor_is_told_depends_on_restricted_evidence(location, tmp_path):
    """Each span is that of one shown word, and no longer."""
    answers = []
    for place, names in (location, NAMES), (tmp_path / "other.db", OTHER_NAMES):
        with ingested(place, tapes_with(tmp_path / names[20] / "tapes", names, "abc")) as archive:
            archive.restrict("c")
            for recording in "ab":
                for at in names:
                    archive.restrict(recording, span=(at, at + 0.7))
            assert all(found(archive, names).values())
            answers.append(told(archive.for_visitors()))
    assert answers[0] == answers[1]
    assert any(it["hits"] for it in answers[0]["hits"])
