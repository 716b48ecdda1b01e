"""What must hold for all formats: however a file is saved it reads the same, and damage is refused cleanly."""

import copy
import gzip
import json
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.ingest.formats.examples import DOCUMENTS, EXAMPLES, paragraph, word_document
from tests.ingest.formats.reading import EDITS, arcs, check_sound_or_refused, damaged, only, written
from wordspot.ingest.catalogue.metadata import read_metadata
from wordspot.ingest.formats import READERS, NoTimesError, identify
from wordspot.ingest.formats.lexicons import read_lexicon
from wordspot.ingest.formats.segments import read_segments
from wordspot.speech.errors import InputError

SAVED = {
    "plain": lambda text: text.encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
    "mark and CRLF": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "UTF-16": lambda text: text.encode("utf-16"),
    "unmarked UTF-16": lambda text: text.encode("utf-16-be"),
    "padded": lambda text: ("\n" + text.replace("\n", "  \n") + "\n\n").encode(),
    "no last line end": lambda text: text.rstrip().encode(),
}


def _last_word(transcript):
    if transcript.lattices:
        return [arc for arc in arcs(transcript.lattices[0]) if arc[0]][-1]
    cue = transcript.cues[-1]
    word = cue.tokens[-1]
    return word.text, word.start_s or cue.start_s, word.end_s or cue.end_s


def test_every_reader_has_an_example():
    assert set(EXAMPLES) | {"scc", "ebu-stl"} == set(
        READERS
    )  # which count in frames, and have tests of their own


@pytest.mark.parametrize("kind", EXAMPLES)
def test_it_reads_the_same_however_it_is_saved_or_named(tmp_path, kind):
    name, text = EXAMPLES[kind]
    for way, save in SAVED.items():
        for own_name in name.upper(), "nameless":
            path = written(tmp_path, own_name, save(text))
            assert identify(path).name == kind, way
            assert _last_word(only(path)) == ("Hirschfeld", 1.5, 2.0), way


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("paper.pdf", b"%PDF-1.4\n%\xe2\xe3\xcf\xd3\n1 0 obj\n"),
        (".DS_Store", b"\0\0\0\1Bud1\0\0\x10\0"),
        ("._tape.srt", b"\0\5\x16\7\0\2\0\0Mac OS X"),
        ("~$tape.docx", b"\x05Eva  "),
        ("README.txt", "Tapes\n[00:01] is how we write a time.\n[00:02] too\n"),
        ("notes.txt", "Bring the second tape.\nThe meeting is at 10:30 in room 4.\n"),
        ("run.txt", "[12:00:01] INFO started\n[12:00:05] INFO done\n"),
        ("letter.docx", word_document(paragraph("Dear Eva, thank you for the tapes."))),
        ("empty.txt", ""),
        ("people.txt", "@eva " * 60),
        ("rule.txt", "; " * 60),
        ("package.json", {"name": "x", "results": [1, 2], "words": ["a"], "segments": 3}),
        ("feed.xml", "<rss><item>a</item></rss>"),
        ("tapes.csv", "recording,title\na,b\n"),
        ("words.txt", "<eps> 0\na 1\n"),
        ("utterances", "u1 tape 0.0 1.5 A\nu2 tape 1.5 3.0 B\n"),
        ("cmudict.dict", "HELLO HH AH0 L OW1\n"),
    ],
)
def test_a_stray_file_is_passed_over(tmp_path, name, content):
    assert identify(written(tmp_path, name, content)) is None


@pytest.mark.parametrize("suffix", [".srt", ".VTT", ".ctm.gz", ".slf", ".eaf", ".trs", ".TextGrid", ".json"])
@pytest.mark.parametrize("content", [b"", b"nothing of the kind\n", b"\x89PNG\0\0\1\2", b"\x1f\x8b\x08cut"])
def test_a_suffix_promises_a_transcript(tmp_path, suffix, content):
    with pytest.raises(InputError, match="tape"):
        identify(written(tmp_path, f"tape{suffix}", content))


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.txt", "Eva: Where did you live?\nJan: In Brno.\nEva: And then?\n"),
        ("a.docx", word_document(paragraph("Q: Where did you live?") + paragraph("A: In Brno."))),
        ("interview 4.txt", "We lived in Brno until the war.\n"),
        ("a.json", {"text": "We lived in Brno."}),
        ("a.json", {"results": [{"alternatives": [{"transcript": "We lived in Brno."}]}]}),
        ("a.vtt", "WEBVTT\n\nWe lived in Brno.\n"),
        ("a.slf", "VERSION=1.0\nN=2 L=1\nI=0 W=a\nI=1 W=b\nJ=0 S=0 E=1\n"),
    ],
)
def test_a_transcript_with_no_times_says_what_to_do(tmp_path, name, content):
    with pytest.raises(NoTimesError, match="ingest the recording itself"):
        only(written(tmp_path, name, content))


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("damaged")


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("kind", EXAMPLES)
@given(edits=EDITS, kept=st.sampled_from([1, 1, 1, 0.9, 0.5]))
def test_damaged_text(folder, kind, edits, kept):
    name, text = EXAMPLES[kind]
    data = damaged(text, edits).encode()
    check_sound_or_refused(written(folder, name, data[: int(len(data) * kept)]))


def _places(value):
    keys = list(value) if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else []
    return [place for key in keys for place in [(value, key), *_places(value[key])]]


@pytest.mark.parametrize("kind", DOCUMENTS)
def test_any_json_value_of_the_wrong_type(folder, kind):
    document = copy.deepcopy(DOCUMENTS[kind])
    for holder, key in _places(document):
        right = holder[key]
        for wrong in None, True, -7, float("nan"), "\ud800x", [], [{}], {"a": []}:
            holder[key] = wrong
            check_sound_or_refused(written(folder, "a.json", json.dumps(document)))
        holder[key] = right


@given(place=st.integers(0, 999), noise=st.binary(min_size=1, max_size=3), packed=st.booleans())
def test_damaged_bytes_of_a_packed_file(folder, place, noise, packed):
    data = (
        gzip.compress(EXAMPLES["ctm"][1].encode(), mtime=0)
        if packed
        else word_document(paragraph("[0:01] a"))
    )
    at = place % len(data)
    name = "a.ctm.gz" if packed else "a.docx"
    check_sound_or_refused(written(folder, name, data[:at] + noise + data[at + len(noise) :]))


@pytest.mark.parametrize(
    ("reader", "text"),
    [
        (
            read_metadata,
            'recording,date,media\na,28. 4. 1998,a.mp3\nb,"April 3, 1998",https://example.org/b\n',
        ),
        (read_lexicon, ";;; note\nHELLO(2) [HELLO] 0.5 HH EH1 L OW sp\nA AH # note\n"),
        (read_segments, "u1 tape 0 1.5 A\nu2 tape 1.5 -1\n"),
    ],
)
@given(edits=EDITS)
def test_damaged_companion_files(folder, reader, text, edits):
    with suppress(InputError):
        assert isinstance(reader(written(folder, "companion", damaged(text, edits))), dict)
