"""Verdicts and corrections apply at once, can be undone, and outlive what happens to an index."""

import random
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.curation.tapes import archive_of, chatter, said, spoken, starts
from tests.transcripts import ctm, write
from wordspot import Archive, InputError, WordspotError
from wordspot.curation.times import span_of

STORY = "we met her shelled at the harbour and Hirschfeld took the boat while Hirschfeld sang"


@pytest.fixture
def archive(tmp_path):
    with archive_of(tmp_path, {"a.ctm": ctm("a", STORY), "b.ctm": ctm("b", "the harbour was empty")}) as made:
        yield made


def decide(archive):
    archive.restrict("b", until="2999-01-01")
    archive.correct("a", "5.5-6", "ferry")
    archive.review("Hirschfeld", "a", 4, False)


def holds(archive):
    found = [starts(archive.for_visitors().search(it, exact=True)) for it in ("empty", "ferry", "Hirschfeld")]
    return found == [[], [5.5], [6.5]]


def test_a_verdict_applies_wherever_its_query_is_sought(archive):
    archive.review("hirschfeld", "a", "0:04", False)
    verdict = archive.review("Hirschfeld", "a", 6, True)  # as the time is shown
    assert (verdict.span[0], verdict.heard) == (6.5, "Hirschfeld")
    for hits in (
        archive.search('"HIRSCHFELD" recording:a', sort="time", exact=True),
        archive.for_visitors().search("Hirschfeld OR zebra", exact=True),
        archive.detect(["Hirschfeld"], exact=True)["Hirschfeld"],
        archive.rank("Hirschfeld", exact=True)[0].hits,
    ):
        assert [(it.start_s, it.probability, it.as_json()["verdict"]) for it in hits] == [(6.5, 1, "right")]
    assert archive.search("Hirschfeld", exact=True).total == 1
    assert archive.search("Hirschfeld took")[0].start_s == 4
    archive.review("Hirschfeld", "a", 4, None)
    archive.review("Hirschfeld", "a", 6.5, False)
    assert [(it.start_s, it.verdict) for it in archive.search("Hirschfeld", exact=True)] == [(4, None)]
    assert len(archive.verdicts()) == 1


def test_a_weak_hit_that_is_right_comes_first_and_counts(archive):
    before = archive.search("zebra harbour")
    assert all(it.weak for it in before)
    archive.review("zebra harbour", "b", 0.5, True)
    after = archive.search("zebra harbour")
    assert (after[0].recording, after[0].weak, after.total, len(after)) == ("b", False, 1, len(before))


def test_a_correction_is_searched_like_any_word_and_can_be_undone(archive, tmp_path):
    assert archive.correct("a", "1-2", "Dr. Okonkwo's ships").was == "her shelled"
    for query in ("Okonkwo's", "ship", "met dr", "okon*", "Okonko's"):
        assert "met Dr. Okonkwo's ships at" in archive.search(query)[0].snippet
    assert (archive.suggest("oko"), archive.suggest("shel")) == (["okonkwo's"], [])
    assert not archive.search("shelled", exact=True)
    archive.correct("a", "0-2", "")
    assert said(archive, "a").startswith("at the harbour")
    archive.uncorrect("a", "0-2")
    assert "Okonkwo" in said(archive, "a")
    archive.uncorrect("a", "1.2-1.3")
    assert said(archive, "a") == STORY and (tmp_path / "tapes/a.ctm").read_text() == ctm("a", STORY)


def test_corrections_anywhere_give_the_words_and_phrases_of_a_corrected_list(tmp_path):
    words, draw = chatter(0, 300), random.Random(1)
    words[100:140] = [None] * 40
    archive = archive_of(tmp_path, {"a.ctm": spoken("a", words)})
    for start in range(0, 260, 36):
        stop = start + draw.choice((1, 3, 35))
        new = " ".join(chatter(start, draw.choice((1, 3, 9)), "Brno Oslo Lima"))
        archive.correct("a", (start / 2, stop / 2), new)
        words[start:stop] = [new] + [None] * (stop - start - 1)
    assert said(archive, "a") == " ".join(filter(None, words))
    heard = archive.transcript("a")
    for three in zip(heard, heard[1:], heard[2:], strict=False):
        if three[2].start_s - three[0].end_s < 1 and {"Brno", "Oslo", "Lima"} & {it.text for it in three}:
            hits = archive.search_all(f'"{" ".join(it.text for it in three)}"', exact=True)
            assert any(it.start_s < three[2].end_s and three[0].start_s < it.end_s for it in hits)


def test_a_correction_needs_its_channel_where_two_speak(tmp_path):
    archive = archive_of(
        tmp_path, {"a.ctm": ctm("a", "yes indeed", channel="A") + ctm("a", "no", channel="B")}
    )
    with pytest.raises(WordspotError, match="--channel"):
        archive.correct("a", "0-0.5", "never")
    archive.correct("a", "0-0.5", "never", channel="B")
    archive.correct("a", "0.5-1", "北京")
    assert said(archive, "a") == "yes 北 京 never"


def test_decisions_outlive_removal_a_better_transcript_and_a_copy(archive, tmp_path, location):
    decide(archive)
    archive.remove("b")
    better = ctm("a", STORY.replace("her shelled", "Herr Schell")).replace("4.00 0.45", "4.10 0.35")
    assert archive.ingest(write(tmp_path / "tapes", {"a.ctm": better}), language="en").replaced == ["a"]
    assert holds(archive)
    with Archive(location) as other:
        archive.copy_to(other)
        assert holds(other)
        other.restrict("a", span="0-1")
        archive.lift("b")
        archive.copy_to(other)
        assert [it.recording for it in other.restrictions()] == ["a"]
        other.uncorrect("a", "5.5-6")
        assert "boat" in said(other, "a") and other.check() == []


def test_decisions_go_through_a_plain_file(archive, tmp_path):
    decide(archive)
    file = tmp_path / "decisions.jsonl"
    assert archive.export_decisions(file) == 3
    file.write_bytes(file.read_text().replace("\n", "\r\n\r\n").encode("utf-16"))
    other = Archive(tmp_path / "other.db")
    other.ingest(tmp_path / "tapes")
    assert other.import_decisions(file) == other.import_decisions(file) == 3
    assert holds(other) and other._decisions() == archive._decisions()


@pytest.mark.parametrize(
    "line",
    [
        '{"kind": "restriction", "recording": "a", "spam": [1, 2]}',
        '{"kind": "restriction", "recording": "a", "span": [2, 1]}',
        '{"kind": "restriction", "recording": "a", "span": [1, NaN]}',
        '{"kind": "restriction", "recording": "a", "until": "soon"}',
        '{"kind": "restriction"}',
        '{"kind": "verdict", "query": "x", "recording": "a", "span": [1, 2], "right": "no"}',
        '{"kind": "correction", "recording": "a", "span": [1, 2]}',
        '{"kind": "correction", "recording": "a", "span": [1, 2], "text": "\\ud800"}',
        '{"kind": "restriction", "record',
        "[]",
    ],
)
def test_a_wrong_line_is_named_and_nothing_is_imported(archive, tmp_path, line):
    (tmp_path / "d.jsonl").write_text('{"kind": "restriction", "recording": "b"}\n' + line)
    with pytest.raises(InputError, match=r"d\.jsonl:2: "):
        archive.import_decisions(tmp_path / "d.jsonl")
    assert archive.restrictions() == []


def test_two_writers_lose_nothing(tmp_path, location):
    archive = archive_of(tmp_path, {"a.ctm": ctm("a", STORY)}, location)

    def restrict(first):
        with Archive(location) as writer:
            return [writer.restrict("a", span=(at / 2, 7)) for at in range(first, 8, 2)]

    with ThreadPoolExecutor(2) as pool:
        made = {it for some in pool.map(restrict, (0, 1)) for it in some}
    assert set(archive.restrictions()) == made and len(made) == 8


def test_a_decision_outlives_a_crash_straight_after_it(archive, tmp_path):
    code = "import os, sys, wordspot; it = wordspot.Archive(sys.argv[1]); it.restrict('b'); os._exit(9)"
    assert subprocess.run([sys.executable, "-c", code, tmp_path / "index.db"]).returncode == 9
    assert archive.for_visitors().recording("b") is None


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda it: it.restrict("c"), "no recording 'c'"),
        (lambda it: it.restrict(column="phone"), 'no column "phone"'),
        (lambda it: it.restrict("a", column="title"), "or else a column"),
        (lambda it: it.restrict("a", span="59-62"), "ends at 0:00:07"),
        (lambda it: it.restrict("a", span=""), "not a span"),
        (lambda it: it.restrict("a", until="2040"), "not a day"),
        (lambda it: it.lift("a"), "no such restriction"),
        (lambda it: it.review("Hirschfeld", "b", 30, True), "no hit at 0:00:30"),
        (lambda it: it.review("Hirschfeld", "a", 4, None), "no verdict"),
        (lambda it: it.correct("a", "1-2", "..."), "holds no word"),
        (lambda it: it.correct("a", "1-2", "word " * 501), "at most 500"),
        (lambda it: it.correct("a", "60-61", "word"), "ends before"),
        (lambda it: it.uncorrect("a", "1-2"), "no correction"),
    ],
)
def test_a_slip_is_refused(archive, call, cause):
    with pytest.raises(WordspotError, match=cause):
        call(archive)
    assert archive._decisions() == []


def test_lifting_a_recording_leaves_its_restricted_spans(archive):
    span = archive.restrict("a", span="1-2")
    archive.restrict("a")
    archive.lift("a")
    assert archive.restrictions() == [span]


def test_spans_are_seconds_or_clock_times():
    spellings = ("59-62.5", "0:59 – 1:02,5", "00:00:59-0:01:02.500", (59, 62.5))
    assert set(map(span_of, spellings)) == {(59, 62.5)}
