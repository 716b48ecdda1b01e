"""Typed transcripts: their kinds of file, their speakers and their clocks."""

import io
import zipfile
import zlib

import pypdf
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.ingest.formats.examples import paragraph
from tests.ingest.formats.reading import check_sound_or_refused, only, text, turns, written
from wordspot.ingest.formats import ReadOptions, identify
from wordspot.ingest.formats.documents import pdf
from wordspot.ingest.formats.documents.paragraphs import paragraphs
from wordspot.ingest.formats.reader import Source
from wordspot.speech.errors import InputError
from wordspot.speech.files import LimitError


def _pdf(*pages):
    streams = [
        zlib.compress(
            ("BT /F 12 Tf 16 TL 72 720 Td " + "".join(f"({it}) Tj T* " for it in page) + "ET").encode(
                "cp1252"
            )
        )
        for page in pages
    ]
    font = "/Font <</F <</Type /Font /Subtype /Type1 /BaseFont /Helvetica /Encoding /WinAnsiEncoding>> >>"
    kids = " ".join(f"{3 + 2 * n} 0 R" for n in range(len(pages)))
    bodies = [
        b"<</Type /Catalog /Pages 2 0 R>>",
        f"<</Type /Pages /Kids [{kids}] /Count {len(pages)}>>".encode(),
    ]
    for n, stream in enumerate(streams):
        bodies.append(
            f"<</Type /Page /Parent 2 0 R /Resources <<{font}>> /Contents {4 + 2 * n} 0 R>>".encode()
        )
        bodies.append(b"<</Filter /FlateDecode /Length %d>>\nstream\n%b\nendstream" % (len(stream), stream))
    data, table = b"%PDF-1.4\n", b"0000000000 65535 f \n"
    for n, body in enumerate(bodies, 1):
        data, table = data + b"%d 0 obj\n%b\nendobj\n" % (n, body), table + b"%010d 00000 n \n" % len(data)
    size = len(bodies) + 1
    return data + b"xref\n0 %d\n%btrailer\n<</Size %d /Root 1 0 R>>\nstartxref\n%d\n%%%%EOF\n" % (
        size,
        table,
        size,
        len(data),
    )


def _zipped(members):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content)
    return data.getvalue()


def _odt(body):
    return _zipped({"content.xml": f'<document xmlns="urn:text">{body}</document>'})


def _encrypted(password):
    writer, data = pypdf.PdfWriter(clone_from=io.BytesIO(DOCUMENTS["a.pdf"])), io.BytesIO()
    writer.encrypt(password, "the owner's", algorithm="AES-128")
    writer.write(data)
    return data.getvalue()


DOCUMENTS = {
    "a.md": "# Interview\n\n**[00:00:02] Anna:** Who was it?\n\n*[00:00:10]* __Bo__: The café owner.\n",
    "a.rtf": r"{\rtf1\ansi\ansicpg1252 [00:00:02] {\b Anna:} Who was it?\par"
    r"\trowd 00:00:10\cell Bo\cell The caf\'e9 owner.\cell\row}",
    "a.odt": _odt(
        "<p>[00:00:02]<tab/>Anna: <span>Who</span><s/>was<annotation><p>check</p></annotation> it?</p><table-row>"
        + "".join(f"<table-cell><p>{it}</p></table-cell>" for it in ("00:00:10", "Bo", "The café owner."))
        + "</table-row>"
    ),
    "a.pdf": _pdf(
        ["Oral history, page 1", "[00:00:02] Anna: Who", "was it?", "[00:00:10] Bo: The", "1"],
        ["Oral history, page 2", "café owner.", "2"],
    ),
    "a.html": "<html><title>Tape</title><script>a = 1</script><p><b>Anna</b> <time>0:02</time></p><p>Who\nwas it?"
    "<table><tr><td>00:00:10<td><p>Bo</p><td>The caf&eacute; owner.</table>",
}


ODDITIES = {
    "late header.pdf": b"\r\n" + DOCUMENTS["a.pdf"],
    "numbered.pdf": _pdf(
        ["8 [00:00:02] Anna: Who", "9 was it?", "10", "11 [00:00:10] Bo: The café ow\xad", "12 ner."]
    ),
    "tracked.rtf": DOCUMENTS["a.rtf"].replace("was", r"{\deleted\revauthdel1 is }was"),
    "framed.odt": _odt(
        "<p>[00:00:02] Anna: Who<frame><text-box><p>was</p><p>it?</p></text-box><desc>A house</desc></frame></p>"
        "<p><number>2.</number>[00:00:10] Bo: The <ruby>café<ruby-text>kafe</ruby-text></ruby> owner.</p>"
    ),
    "from the web.docx": _zipped(
        {
            "_rels/.rels": '<Relationships><Relationship Target="/word/document2.xml"/></Relationships>',
            "word/document2.xml": '<w:body xmlns:w="w">'
            + paragraph("[00:00:02] Anna: Who was it?")
            + paragraph("[00:00:10] Bo: The café owner.")
            + "</w:body>",
        }
    ),
}


@pytest.mark.parametrize("name", DOCUMENTS | ODDITIES)
def test_each_kind_of_document(tmp_path, name):
    found = only(written(tmp_path, name, (DOCUMENTS | ODDITIES)[name]))
    assert turns(found) == ["Anna|Who was it?", "Bo|The café owner."]
    assert [cue.start_s for cue in found.cues] == [2, 10]


def test_a_protected_document_is_read_unless_it_needs_a_password(tmp_path):
    pytest.importorskip("Crypto")
    assert turns(only(written(tmp_path, "a.pdf", _encrypted("")))) == [
        "Anna|Who was it?",
        "Bo|The café owner.",
    ]
    locked = _zipped({"content.xml": b"\x93\0", "META-INF/manifest.xml": "<manifest:encryption-data/>"})
    for name, content in ("interview.pdf", _encrypted("secret")), ("interview.odt", locked):
        with pytest.raises(InputError, match="needs a password"):
            only(written(tmp_path, name, content))


def test_a_word_cut_at_a_lines_end_is_joined_if_it_is_whole_elsewhere(tmp_path):
    path = written(tmp_path, "a.pdf", _pdf(["Hirschfeld came,", "and Mrs Hirsch-", "feld too."]))
    assert paragraphs(Source(path, ReadOptions())) == ["Hirschfeld came, and Mrs Hirschfeld too."]


def test_the_paragraphs_of_a_document_with_no_times(tmp_path):
    path = written(
        tmp_path, "a.pdf", _pdf(["We lived in a well-", "known street", "until May.", "Then we left."])
    )
    assert paragraphs(Source(path, ReadOptions())) == [
        "We lived in a well-known street until May.",
        "Then we left.",
    ]


@pytest.mark.parametrize("name", DOCUMENTS)
@given(place=st.integers(0, 9999), noise=st.binary(min_size=1, max_size=3))
def test_damaged_documents(tmp_path_factory, name, place, noise):
    data = DOCUMENTS[name] if isinstance(DOCUMENTS[name], bytes) else DOCUMENTS[name].encode()
    at = place % len(data)
    check_sound_or_refused(
        written(tmp_path_factory.getbasetemp(), name, data[:at] + noise + data[at + len(noise) :])
    )


def test_a_pdf_keeps_to_the_limits(tmp_path):
    with pytest.raises(LimitError, match="16 MB for a page"):
        identify(written(tmp_path, "a.pdf", _pdf([" " * (pdf.MAX_PAGE_BYTES + 1)])))
    with pytest.raises(LimitError, match="times its size"):
        identify(written(tmp_path, "a.pdf", _pdf(*[[" " * (pdf.MAX_PAGE_BYTES // 2)]] * 3)))


def test_an_agenda_is_no_transcript(tmp_path):
    assert (
        identify(written(tmp_path, "day.pdf", _pdf(["9:30 Welcome and coffee", "10:15 First talk"]))) is None
    )


@pytest.mark.parametrize(
    "layout",
    [
        "{name} 00:{time}.000 {words}",
        "[{name}] 00:{time}\n{words}",
        "[{time}] [{name}] {words}",
        "{name} ({time}) {words}",
        "{name} | {time}\n{words}",
        "00:{time}:00 - 00:{time}:20\n{name}\n{words}",
        "0:{time}.0 --> 0:{time}.900\n{name}\n{words}",
        "{name}\n{time}\n{words}",
        "{name}:\n{time}\n{words}",
    ],
)
def test_more_ways_to_name_a_speaker(tmp_path, layout):
    said = [("01:05", "Malá, Eva", "Where was it?"), ("02:10", "S2", "In Brno."), ("02:20", "Jan", "Yes.")]
    content = "\n\n".join(layout.format(time=time, name=name, words=words) for time, name, words in said)
    found = only(written(tmp_path, "a.txt", content))
    assert turns(found) == [f"{name}|{words}" for _, name, words in said]
    assert [cue.start_s for cue in found.cues] == [65, 130, 140]


@pytest.mark.parametrize(
    ("name", "opening", "layout"),
    [
        ("a.sub", "[INFORMATION]\n[SUBTITLE]\n", "00:00:{0}.00,00:00:{1}.00\n{2}[br]it is\n"),
        ("a.stl", "$FontName = Arial\n", "00:00:{0}:00 , 00:00:{1}:00 , {2} it is"),
        ("a.txt", "<begin subtitles>\n", "00:00:{0}:00 00:00:{1}:00\n{2} it is\n"),
        ("a.txt", "", "[{0}.00s -> {1}.00s] {2} it is"),
    ],
    ids=["SubViewer", "Spruce", "Avid", "faster-whisper"],
)
def test_two_stamps_together_are_a_start_and_an_end(tmp_path, name, opening, layout):
    said = [(10, 12, "Brno"), (30, 33, "Kyjov")]
    found = only(written(tmp_path, name, opening + "\n".join(layout.format(*it) for it in said)))
    assert [(cue.start_s, cue.end_s, text(cue)) for cue in found.cues] == [
        (start_s, end_s, f"{word} it is") for start_s, end_s, word in said
    ]


def test_a_word_before_a_stamp_is_not_a_speaker(tmp_path):
    content = "[00:00:01] EVA: Where?\nBrno [00:00:05] it was.\n[00:00:09] JAN: Yes.\n>> No. [00:00:12]"
    assert turns(only(written(tmp_path, "a.txt", content))) == ["EVA|Where? Brno it was.", "JAN|Yes.", "|No."]


@pytest.mark.parametrize("heading", ["[Tape 1, Side 2]\n", "END OF SIDE A\nSide B\n", ""])
def test_a_second_side_follows_the_first(tmp_path, heading):
    content = f"[00:00] EVA: one\n[29:40] two\n[30:00]\n{heading}[00:00] three\n[00:20] four\n[00:25] five"
    found = only(written(tmp_path, "a.txt", content))
    assert [cue.start_s for cue in found.cues] == [0, 1780, 1800, 1820, 1825]
    assert turns(found) == ["EVA|one two three four five"]
    assert "from 0:30:00" in found.notes[0]


@pytest.mark.parametrize(
    ("name", "stamps", "starts"),
    [
        ("2024-03-12 14.00.00 Board.txt", ["14:02:00", "14:02:10"], [120, 130]),
        ("a.txt", ["14:02:00", "14:02:10"], [0, 10]),
        ("a.txt", ["12:59:55 PM", "1:00:05 PM"], [0, 10]),
        ("a.txt", ["23:59:55", "00:00:05"], [0, 10]),
        ("a.txt", ["10:00:02:00", "10:00:10:00"], [2, 10]),
        ("a.txt", ["01:02:00", "01:02:10"], [3720, 3730]),
    ],
)
def test_the_time_of_day(tmp_path, name, stamps, starts):
    found = only(
        written(tmp_path, name, "".join(f"[Eva Malá] {it}\nword {'ab'[n]}\n" for n, it in enumerate(stamps)))
    )
    assert [(cue.start_s, text(cue)) for cue in found.cues] == [(starts[0], "word a"), (starts[1], "word b")]
