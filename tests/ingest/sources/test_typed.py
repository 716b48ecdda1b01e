"""Typed transcripts take their times from a recogniser's words."""

import io
import zipfile

import pytest

from tests.ingest.formats.documents.test_documents import _odt, _pdf
from tests.ingest.sources.folders import ids, text_of, wav
from tests.transcripts import ctm, likely, places, slf, whisper, write
from wordspot.ingest import audio

FARM = "my uncle shovel ski had a farm near the river"
WINTER = "we stayed in his barn until the winter was over"
SOLDIERS = "then some soldiers came from Lublin looking for horses"
TYPED_FARM = "My uncle Przybylski had a farm near the river."
TYPED_WINTER = "We stayed in his barn until the winter was over."
TYPED = f"{TYPED_FARM}\n{TYPED_WINTER}\n"


@pytest.fixture
def heard(monkeypatch):
    """The tapes that a recogniser had to hear."""
    tapes = []

    def recognise_all(jobs, options, progress):
        for media, folder in jobs:
            if not (reused := folder.exists()):
                tapes.append(write(folder, {"transcript.json": whisper(f"{FARM} {WINTER}")}))
            yield audio.Recognised(media, (folder / "transcript.json",), (), None, "en", 10, 0, reused)

    monkeypatch.setattr(audio, "recognise_all", recognise_all)
    return tapes


def docx(*paragraphs):
    body, data = "".join(f"<p><r><t>{it}</t></r></p>" for it in paragraphs), io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        archive.writestr("word/document.xml", f'<document xmlns="urn:word"><body>{body}</body></document>')
    return data.getvalue()


DOCUMENTS = {
    "a.txt": TYPED,
    "Transcripts/A transcript.md": TYPED,
    "a.rtf": f"{{\\rtf1 {TYPED_FARM}\\par {TYPED_WINTER}}}",
    "a.docx": docx(TYPED_FARM, TYPED_WINTER),
    "a.odt": _odt(f"<p>{TYPED_FARM}</p><p>{TYPED_WINTER}</p>"),
    "a.pdf": _pdf([TYPED_FARM, "1"], [TYPED_WINTER, "2"]),
}


@pytest.mark.parametrize("name", DOCUMENTS)
def test_a_text_beside_its_tape_is_timed_and_shown(archive, tapes, heard, name):
    folder = tapes({"a.wav": wav(10)})
    archive.ingest(folder)
    report = archive.ingest(tapes({name: DOCUMENTS[name]}))
    assert (report.replaced, report.left_out, text_of(archive, "a")) == (["a"], {}, " ".join(TYPED.split()))
    assert [(it.start_s, it.end_s) for it in likely(archive.search("Przybylski"))] == [(1, 2)]
    again = archive.ingest(folder)
    assert (again.unchanged, again.notes, len(heard)) == (["a"], [], 1)


@pytest.mark.parametrize(
    ("name", "write_as"), [("a.json", whisper), ("a.slf", slf), ("a.ctm", lambda it: ctm("a", it))]
)
def test_a_rough_transcript_gets_no_false_time_and_hides_nothing(archive, tapes, name, write_as):
    typed = f"""THE ZANZIBAR PROJECT
An interview about the war
ANNA: {TYPED_WINTER} [She shows a map of Zanzibar.]
Editor's note: the barn was later moved to a museum in Zanzibar.
EVA: My uncle Przybylski had a
Zanzibar Project, page 2
farm near the river.
"""
    archive.ingest(
        tapes(
            {name: write_as(f"{FARM} {SOLDIERS} {WINTER.replace('barn', 'barn with Wanda')}"), "a.txt": typed}
        )
    )
    assert text_of(archive, "a") == f"{TYPED_FARM} {SOLDIERS} {TYPED_WINTER}"
    found = {word: likely(archive.search(word)) for word in ("Zanzibar", "Lublin", "Wanda", "barn")}
    assert {word: [it.start_s for it in hits] for word, hits in found.items()} == {
        "Zanzibar": [], "Lublin": [7.5], "Wanda": [12.5], "barn": [11.5]
    }  # fmt: skip
    assert archive.recording("a").speakers == ("EVA", "ANNA")


def test_a_sentence_that_the_recogniser_skipped_fills_its_silence(archive, tapes):
    files = {
        "a.ctm": ctm("a", FARM) + ctm("a", WINTER, 8),
        "a.txt": f"{TYPED_FARM} Kazimierz carried our bags. {TYPED_WINTER}",
    }
    archive.ingest(tapes(files))
    assert places(likely(archive.search("Kazimierz"))) == [("a", 4.95)]


def test_a_script_without_spaces(archive, tapes):
    files = {
        "a.json": whisper("わたし たち は ぶらじる へ いき ました", "ja"),
        "a.txt": "わたしたちは伯国へいきました。",
    }
    archive.ingest(tapes(files))
    assert places(archive.search("伯国", exact=True)) == [("a", 1.5)]


def test_a_transcript_of_another_recording_is_named(archive, tapes):
    report = archive.ingest(tapes({"a.json": whisper(SOLDIERS), "a.txt": TYPED}))
    assert text_of(archive, "a") == SOLDIERS
    assert ["a.txt" in it and "another one" in it for it in report.notes] == [True]


def test_a_recognisers_own_plain_text_changes_nothing(archive, tapes):
    report = archive.ingest(tapes({"a.json": whisper(FARM), "a.txt": FARM}))
    assert (report.notes, archive.recording("a").confidence) == ([], 0.95)


def test_stamps_give_way_when_asked_and_for_good(archive, tapes, heard):
    folder = tapes({"a.wav": wav(70), "a.txt": f"[00:00:00] {TYPED}[00:01:00]\n"})
    archive.ingest(folder)
    assert archive.search("barn")[0].start_s > 30 and not heard
    assert archive.ingest(folder, align=True).replaced == ["a"]
    assert archive.ingest(folder).unchanged == ids(archive) == ["a"]
    assert (archive.search("barn")[0].start_s, text_of(archive, "a")) == (7, " ".join(TYPED.split()))
