"""Ingesting again: what is skipped, replaced and refused, and what outlasts it."""

import pytest

from tests.transcripts import ctm, slf, srt, whisper, write
from wordspot import Archive, WordspotError


def words(archive, recording="a"):
    return [word.text for word in archive.transcript(recording)]


def outcome(report):
    return report.added, report.replaced, report.unchanged, len(report.errors)


def languages(archive):
    return [recording.language for recording in archive.recordings()]


def test_the_life_of_a_recording(location, tapes, tmp_path):
    with Archive(location) as archive:
        folder = tapes({"a.srt": srt("first"), "b.srt": srt("other")})
        assert outcome(archive.ingest(folder)) == (["a", "b"], [], [], 0)
        assert outcome(archive.ingest(tapes({"a.srt": srt("second")}))) == ([], ["a"], ["b"], 0)
        assert not archive.search("first", exact=True)

        rival = write(tmp_path / "rival", {"a.srt": srt("third")})
        (error,) = archive.ingest(rival).errors
        assert all(part in str(error) for part in (str(folder / "a.srt"), str(rival / "a.srt"), "--replace"))
        assert words(archive) == ["second"]
        assert outcome(archive.ingest(rival, replace=True)) == ([], ["a"], [], 0)
        assert words(archive) == ["third"]

        with pytest.raises(WordspotError, match="nothing was removed"):
            archive.remove("a", "nobody")
        archive.remove("a")
        assert [it.id for it in archive.recordings()] == ["b"] and not archive.search("third", exact=True)


def test_a_folder_that_has_moved_is_unchanged_and_can_then_change(archive, tapes, tmp_path):
    archive.ingest(folder := tapes({"a.srt": srt("first")}))
    moved = folder.rename(tmp_path / "moved")
    assert outcome(archive.ingest(moved)) == ([], [], ["a"], 0)
    assert outcome(archive.ingest(write(moved, {"a.srt": srt("second")}))) == ([], ["a"], [], 0)


def test_a_richer_or_converted_transcript_takes_over(archive, tapes):
    archive.ingest(tapes({"a.srt": srt("first")}))
    folder = tapes({"a.json": whisper("second")})
    assert archive.ingest(folder).replaced == ["a"]
    (folder / "a.json").unlink()
    assert (archive.ingest(folder).replaced, words(archive)) == (["a"], ["first"])


@pytest.mark.parametrize("damaged", ["", "a 1 0 1 second\na 1 soon 1 third\n"])
def test_a_failed_replacement_loses_nothing(archive, tapes, damaged):
    archive.ingest(tapes({"a.ctm": ctm("a", "first")}))
    assert outcome(archive.ingest(tapes({"a.ctm": damaged}))) == ([], [], [], 1)
    assert words(archive) == ["first"]


@pytest.mark.parametrize("damaged", ["", slf("two").replace("E=1", "E=7")])
def test_part_of_a_recording_is_indexed_but_never_replaces_the_whole(archive, tapes, damaged):
    files = {"u1.slf": slf("one"), "u2.slf": damaged, "u3.slf": slf("three")}
    report = archive.ingest(tapes(files | {"segments": "u1 a 0 1\nu2 a 1 2\nu3 a 2 3\n"}))
    assert (outcome(report), words(archive)) == ((["a"], [], [], 1), ["one", "three"])
    assert outcome(archive.ingest(tapes({"u2.slf": slf("two")}))) == ([], ["a"], [], 0)
    assert outcome(archive.ingest(tapes({"u2.slf": damaged}))) == ([], [], [], 1)
    assert words(archive) == ["one", "two", "three"]


def test_a_language_is_the_metadatas_the_files_the_options_or_english(archive, tapes):
    files = {"a.json": whisper("ano", "en"), "b.json": whisper("ano", "czech"), "c.srt": srt("ano")}
    folder = tapes(files | {"m.csv": "id,title,language\na,A,Czech\n"})
    report = archive.ingest(folder)
    assert languages(archive) == ["cs", "cs", "en"]
    assert any(note.startswith("1 of the recordings named no language") for note in report.notes)
    assert outcome(archive.ingest(folder, language="cs-CZ")) == ([], ["c"], ["a", "b"], 0)
    assert languages(archive) == ["cs", "cs", "cs"]


def test_a_recording_keeps_its_language_when_a_later_ingest_names_none(archive, tapes):
    archive.ingest(tapes({"a.srt": srt("ano"), "b.srt": srt("ano")}), language="cs")
    report = archive.ingest(tapes({"b.srt": srt("ne")}))
    assert (outcome(report), report.notes, languages(archive)) == (([], ["b"], ["a"], 0), [], ["cs", "cs"])


def test_a_name_that_is_no_language_is_noted_and_passed_over(archive, tapes):
    folder = tapes({"a.json": whisper("one", "elvish")})
    assert '"elvish"' in archive.ingest(folder, language="de").notes[0]
    assert languages(archive) == ["de"]
    with pytest.raises(WordspotError, match="not the name of a language"):
        archive.ingest(folder, language="elvish")


def test_a_language_is_detected_once_and_counted(archive, tapes):
    czech, german = (
        "Bydleli jsme tehdy v Praze a otec pracoval na nádraží.",
        "Dann kam der Krieg und alles wurde anders.",
    )
    files = {
        "a.srt": srt(czech),
        "b.json": whisper(german, None),
        "c.srt": srt("ano"),
        "d.slf": slf(czech[:-1]),
    }
    report = archive.ingest(tapes(files))
    assert (languages(archive), report.languages) == (["cs", "de", "en", "cs"], {"cs": 2, "de": 1, "en": 1})
    assert [note[:8] for note in report.notes] == ["1 of the"]
    assert outcome(archive.ingest(tapes({"c.srt": srt(czech)}))) == ([], ["c"], ["a", "b", "d"], 0)
    assert archive.recording("c").language == "en"


def test_it_is_said_once_that_a_language_is_searched_by_spelling(archive, tapes):
    (note,) = archive.ingest(tapes({"a.yi.srt": srt("ווארשע"), "b.yi.srt": srt("טאטע")})).notes
    assert note.endswith("searched by spelling only: yi.")


def test_a_lexicon_wins_and_outlasts_the_command(archive, tapes, tmp_path):
    folder = tapes(
        {"a.ctm": ctm("a", "we met fanshaw there"), "b.ctm": ctm("b", "with featherstonehaugh again")}
    )
    archive.ingest(folder)
    assert "homophone" not in [hit.match for hit in archive.search("featherstonehaugh")]
    write(tmp_path, {"lexicon": "FEATHERSTONEHAUGH  F AE1 N SH AO0\nNEW_YORK N UW Y AO R K\n"})
    report = archive.ingest(folder, lexicon=tmp_path / "lexicon")
    assert report.replaced == ["a", "b"]
    assert report.repairs["lexicon entries left out, as they are not one word"] == 1
    assert archive.ingest(folder).unchanged == ["a", "b"]
    for query in ("featherstonehaugh", "fanshaw"):
        assert {hit.heard for hit in archive.search(query)[:2]} == {"fanshaw", "featherstonehaugh"}


def test_a_lexicon_alone_lets_the_standard_spelling_find_a_colloquial_form(archive, tapes, tmp_path):
    archive.ingest(tapes({"a.ctm": ctm("a", "koupil mlíko a chleba")}), language="cs")
    write(tmp_path, {"lexicon": "mléko m l eː k o\nmléko m l iː k o\n".encode("utf-16")})
    assert "homophone" not in [hit.match for hit in archive.search("mléko")]
    archive.ingest(lexicon=tmp_path / "lexicon")
    hit = archive.search("mléko")[0]
    assert (hit.heard, hit.match, hit.weak) == ("mlíko", "homophone", False)


def test_a_lexicon_in_unknown_phones_is_refused(archive, tapes, tmp_path):
    write(tmp_path, {"lexicon": "bin b @ n\n"})
    with pytest.raises(WordspotError, match="neither ARPAbet nor IPA phones: @"):
        archive.ingest(tapes({"a.srt": srt("bin")}), lexicon=tmp_path / "lexicon")


def test_the_encoding_reaches_every_file(archive, tapes, tmp_path):
    folder = tapes({"u1.slf": slf("hid")})
    texts = {
        "segments": "u1 ťapka 0 1\n",
        "metadata": "id,title\nťapka,Šíře\n",
        "lexicon": "žížala HH IH D\n",
    }
    write(tmp_path, {name: text.encode("cp852") for name, text in texts.items()})
    archive.ingest(folder, encoding="cp852", **{name: tmp_path / name for name in texts})
    hit = archive.search("žížala")[0]
    assert (hit.recording, hit.title, hit.heard) == ("ťapka", "Šíře", "hid")
