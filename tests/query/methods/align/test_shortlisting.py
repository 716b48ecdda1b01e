"""Choosing passages in an archive that is longer than its shortlist, by every phone and by the index."""

import sqlite3
from contextlib import closing

import pytest

from tests.released.storing import restore
from tests.released.test_stored_indexes import assert_whole
from tests.transcripts import ctm, likely, write
from wordspot import Archive, WordspotError
from wordspot.query.methods.align import held_phones, shortlisting
from wordspot.store import open_store
from wordspot.store.interface import Filter

LIMIT = 8


@pytest.fixture(autouse=True)
def small_limits(monkeypatch):
    monkeypatch.setattr(shortlisting, "SHORTLIST", LIMIT)
    monkeypatch.setattr(held_phones, "BLOCK_PASSAGES", 6)


def tapes(prefix, n, heard, **how):
    names = [f"{prefix}{number}" for number in range(n)]
    return {f"{it}.ctm": ctm(it, f"and then {heard} came in", confidence=0.6, **how) for it in names}


def found(archive, query="Hirschfeld", **options):
    return {hit.recording for hit in archive.detect([query], deep=False, **options)[query]}


@pytest.fixture(scope="module", params=["sqlite", "elasticsearch"])
def crowded(request, make_location, tmp_path_factory):
    """One poor hearing of each name, behind many better ones."""
    files = tapes("better", 60, "hersh felt", speaker="Ben") | tapes("written", 40, "Shackleton")
    files |= tapes("poor", 1, "harsh belt", speaker="Ann", channel="B") | tapes("split", 1, "shack all done")
    files |= tapes("other", 30, "the weather") | tapes("far", 1, "bay toe van")
    folder = write(tmp_path_factory.mktemp("tapes"), files | {"list.csv": "recording,date\npoor0,1968\n"})
    with Archive(make_location(request.param)) as archive:
        assert archive.ingest(folder, metadata=folder / "list.csv", language="en").errors == []
        yield archive


@pytest.mark.parametrize("hours", ["", "0"])
@pytest.mark.parametrize(
    "within", [{"recording": "poor0"}, {"speaker": "ann"}, {"channel": "b"}, {"date_to": "1970"}]
)
def test_a_filter_applies_before_the_cut(crowded, within, hours, monkeypatch):
    monkeypatch.setenv("WORDSPOT_SCAN_HOURS", hours)
    assert found(crowded, **within) == {"poor0"}


def test_a_speaker_is_found_behind_better_hearings_in_the_same_recording(location, tmp_path):
    turns = [("hersh felt", "Ben")] * 40 + [("harsh belt", "Ann")]
    lines = [
        ctm("talk", f"then {it} came", 30 * n, confidence=0.6, speaker=who)
        for n, (it, who) in enumerate(turns)
    ]
    with Archive(location) as archive:
        archive.ingest(write(tmp_path / "tapes", {"talk.ctm": "".join(lines)}), language="en")
        hits = archive.detect(["Hirschfeld"], deep=False, speaker="Ann")["Hirschfeld"]
    assert "harsh belt" in [hit.heard for hit in hits]


def test_a_name_that_is_often_written_does_not_crowd_out_its_mishearing(crowded):
    assert "split0" in found(crowded, "Shackleton")


def test_the_shortlist_grows_where_many_passages_are_as_good_and_says_when_it_cannot(crowded, monkeypatch):
    cut = crowded.search("Hirschfeld", limit=100)
    assert LIMIT * shortlisting.GROWTH < len(cut) < 60
    assert not cut.total_is_exact and any("may be missing" in note for note in cut.notes)
    monkeypatch.setattr(shortlisting, "GROWTH", 10)
    whole = crowded.search("Hirschfeld", limit=100)
    assert sum(hit.heard == "hersh felt" for hit in whole) == 60
    assert whole.total_is_exact and not any("missing" in note for note in whole.notes)


def test_past_a_size_the_index_shortlists_with_near_words_and_says_so(crowded, monkeypatch):
    assert crowded.info().shortlist == "phones"
    monkeypatch.setenv("WORDSPOT_SCAN_HOURS", "0")
    assert crowded.info().shortlist == "index"
    assert "far0" in found(crowded, "Paydofan")  # it shares no three phones with what was heard
    assert not crowded.search("Paydofan").total_is_exact
    monkeypatch.setenv("WORDSPOT_SCAN_HOURS", "many")
    with pytest.raises(WordspotError, match="whole number"):
        crowded.search("Hirschfeld")


@pytest.mark.parametrize("hours", ["", "0"])
def test_both_stores_choose_the_same_among_equals(crowded, tmp_path, hours, monkeypatch):
    monkeypatch.setenv("WORDSPOT_SCAN_HOURS", hours)
    with Archive(tmp_path / "copy.db") as copied:
        crowded.copy_to(copied)
        assert copied.detect(["Hirschfeld"], deep=False) == crowded.detect(["Hirschfeld"], deep=False)


@pytest.mark.parametrize("hours", ["", "0"])
def test_a_search_follows_what_others_add_replace_and_remove(location, tmp_path, hours, monkeypatch):
    monkeypatch.setenv("WORDSPOT_SCAN_HOURS", hours)
    with Archive(location) as writer, Archive(location) as reader:
        writer.ingest(write(tmp_path / "old", tapes("other", 20, "the weather")), language="en")
        assert found(reader, "Paydofan") == set()
        writer.ingest(write(tmp_path / "new", tapes("far", 2, "bay toe van")), language="en")
        assert found(reader, "Paydofan") == {"far0", "far1"}
        writer.ingest(write(tmp_path / "old", tapes("other", 1, "bay toe van")), language="en")
        writer.remove("far0")
        assert found(reader, "Paydofan") == {"other0", "far1"}


@pytest.mark.parametrize("hours", ["", "0"])
@pytest.mark.parametrize("languages", [["en", "de"], ["en", "de", "nl", "sv"]])
def test_every_language_of_a_mixed_archive_is_read(tmp_path, languages, hours, monkeypatch):
    monkeypatch.setenv("WORDSPOT_SCAN_HOURS", hours)
    with Archive(tmp_path / "index.db") as archive:
        for language in languages:
            files = tapes(f"other-{language}", 5, "no") | tapes(language, 1, "hirsch felt")
            archive.ingest(write(tmp_path / language, files), language=language)
        assert found(archive) == {f"{language}0" for language in languages}
        assert found(archive, language="de") == {"de0"}


def test_a_change_reads_only_the_blocks_that_it_touches(tmp_path, monkeypatch):
    with Archive(tmp_path / "index.db") as writer:
        writer.ingest(write(tmp_path / "old", tapes("other", 30, "the weather")), language="en")
        with closing(open_store(tmp_path / "index.db")) as store:
            before = held_phones.held_phones(store, "en")
            assert held_phones.held_phones(store, "en") is before
            writer.remove("other7")
            after = held_phones.held_phones(store, "en")
            assert after.editions == store.editions(Filter())
    assert (len(before.blocks), len(set(before.blocks) & set(after.blocks))) == (5, 4)


@pytest.mark.parametrize(
    "damage",
    [
        "UPDATE phones SET phones = x'0700'",
        "DELETE FROM phones WHERE recording = 'other0'; UPDATE passages SET packed = x'00' WHERE id = "
        "(SELECT first_passage FROM recordings WHERE id = 'other0')",
    ],
)
def test_damage_to_the_copy_or_to_another_recording_loses_no_hit(tmp_path, damage):
    with Archive(tmp_path / "index.db") as archive:
        files = tapes("other", 20, "the weather") | tapes("heard", 1, "hersh felt")
        archive.ingest(write(tmp_path / "tapes", files), language="en")
        with closing(sqlite3.connect(tmp_path / "index.db")) as db:
            db.executescript(damage)
        assert [hit.recording for hit in likely(archive.search("Hirschfeld"))] == ["heard0"]


def test_an_index_of_format_1_has_every_phone_aligned_too(location, monkeypatch):
    monkeypatch.setattr(shortlisting, "SHORTLIST", 60)
    monkeypatch.setattr(shortlisting, "DEEP_WHOLE", 0)
    with Archive(restore("format-1", location)) as archive:
        assert archive.info().n_passages > 60
        assert_whole(archive, "format-1")
        assert (archive.info().format_version, archive.info().shortlist) == (1, "phones")
