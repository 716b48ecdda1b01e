"""Several recognisers' transcripts of one recording."""

import gzip
from itertools import product
from math import exp

import pytest

from tests.ingest.sources.folders import captions, ids, text_of
from tests.transcripts import ctm, likely, places, whisper

ONE = "my uncle Przybylski had a farm near loo bin and we stayed in his barn until the winter was over"
OTHER = ONE.replace("Przybylski", "chauffeur").replace("loo bin", "old Zamosc")


def test_a_name_that_either_wrote_is_found_once(archive, tapes):
    report = archive.ingest(tapes({"a.amazon.json": whisper(ONE), "a.whisper.json": whisper(OTHER)}))
    assert (report.left_out, text_of(archive, "a")) == ({}, ONE)
    found = [places(likely(archive.search(word))) for word in ("Przybylski", "Zamosc", "winter")]
    assert found == [[("a", 1)], [("a", 4)], [("a", 8.5)]]


def test_agreement_raises_a_hit_and_a_copy_does_not(archive, tapes):
    seconds = {"copy": ONE, "agrees": ONE.replace("barn", "bar"), "differs": OTHER}
    files = {f"{name}.json": whisper(ONE) for name in ("alone", *seconds)}
    archive.ingest(tapes(files | {f"{name}.google.json": whisper(text) for name, text in seconds.items()}))
    chance = {hit.recording: hit.probability for hit in archive.search("Przybylski")}
    assert chance["differs"] < chance["alone"] == chance["copy"] < chance["agrees"]


def test_prose_is_shown_though_the_other_has_confidences(archive, tapes):
    prose = ONE.replace("bin", "bin,")
    unrated = gzip.compress(whisper(prose).replace(', "probability": 0.95', "").encode())
    report = archive.ingest(tapes({"a.json.gz": unrated, "a.ctm": ctm("a", OTHER, confidence=1)}))
    assert (text_of(archive, "a"), report.notes) == (prose, [])


def test_only_what_agrees_in_time_is_combined(archive, tapes):
    parts = {"b.part1.json": whisper(ONE), "b.part2.json": whisper(OTHER)}
    report = archive.ingest(tapes({"a.json": whisper(f"Well, {ONE}"), "a.ctm": ctm("a", OTHER, 60), **parts}))
    assert ids(archive) == ["a", "b.part1", "b.part2"]
    assert [hit.recording for hit in archive.search("Zamosc", exact=True)] == ["b.part2"]
    assert ["a.ctm" in note and "agree in time" in note for note in report.notes] == [True]


def test_what_a_person_changed_is_still_found(archive, tapes):
    cues = captions({0: " ".join(OTHER.split()[:6]), 3: " ".join(OTHER.split()[6:])})
    archive.ingest(tapes({"a.json": whisper(ONE), "a.corrected.srt": cues}))
    changed, kept = (archive.search(word)[0] for word in ("Przybylski", "Zamosc"))
    assert text_of(archive, "a") == OTHER and changed.start_s == 1 and changed.probability < kept.probability


def test_files_that_name_one_recording_are_combined_whichever_came_first(archive, tapes):
    archive.ingest(tapes({"a.ctm": ctm("call", ONE), "b.ctm": ctm("b", ONE)}))
    report = archive.ingest(tapes({"a.aws.ctm": ctm("call", OTHER), "b.aws.ctm": ctm("c", OTHER)}))
    assert (report.errors, report.replaced, report.added) == ([], ["call"], ["c"])
    found = [{hit.recording for hit in archive.search(it, exact=True)} for it in ("Przybylski", "Zamosc")]
    assert found == [{"call", "b"}, {"call", "c"}]


def test_a_poor_recogniser_is_known_by_its_times(archive, tapes):
    said = ["".join(it) for it in product("bdfgklmnpr", "aeiou", "stvz", "aeiou")]
    poor = " ".join(word if at % 20 < 5 else f"{word}ngton" for at, word in enumerate(said))
    files = {f"{name}.json": whisper(" ".join(said)) for name in "ab"}
    archive.ingest(tapes(files | {"a.ctm": ctm("a", poor), "b.ctm": ctm("b", poor, 30)}))
    assert [len(archive.recording(name).channels) for name in "ab"] == [1, 2]
    assert [len(archive.search(word, recording="a", exact=True)) for word in ("base", "bavangton")] == [1, 1]


def test_a_word_that_only_a_poor_recogniser_wrote_counts_for_less(archive, tapes):
    prose = ONE.replace("farm", "farm,")
    poor = " ".join("la" if at > 11 else word for at, word in enumerate(OTHER.split()))
    files = {"good.json": whisper(prose), "poor.json": whisper(prose)}
    archive.ingest(tapes(files | {"good.ctm": ctm("good", OTHER), "poor.ctm": ctm("poor", poor)}))
    hits = archive.search("Zamosc", explain=True)
    assert [it.recording for it in hits] == ["good", "poor"]
    assert hits[1].probability < hits[0].probability - 0.05
    odds = exp(sum(hits[1].explanation["log_odds"].values()))
    assert odds / (1 + odds) == pytest.approx(hits[1].probability, abs=0.01)
