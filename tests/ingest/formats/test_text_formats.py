"""Captions, typed transcripts and CTM."""

import pytest

from tests.ingest.formats.examples import paragraph, word_document
from tests.ingest.formats.reading import only, spoken, srt, text, tokens, written
from wordspot.ingest.formats import names, read
from wordspot.speech import files
from wordspot.speech.errors import InputError


def _turns(transcript):
    return [(word, speaker) for word, _, _, speaker, _ in spoken(transcript)]


@pytest.mark.parametrize(
    ("captions", "expected"),
    [
        (["<i>Hi</i> {\\an8}there", "[Music] ♪", "1945"], ["Hi there", "1945"]),
        (["(door slams)\nWe left (laughs) Brno (the city)"], ["We left Brno (the city)"]),
        (["One thing.", "Remember: we left"], ["One thing.", "Remember: we left"]),
        (["we left", "we left\nfor Brno", "for Brno\nin May"], ["we left", "for Brno", "in May"]),
        (["No.", "No.", "Why?"], ["No.", "No.", "Why?"]),
        (["<u>we</u> left now", "we <u>left</u> now", "we left <u>now</u>"], ["we left now"]),
    ],
)
def test_what_captions_say(tmp_path, captions, expected):
    assert [text(cue) for cue in only(written(tmp_path, "a.srt", srt(*captions))).cues] == expected


def test_speakers_in_captions(tmp_path):
    path = written(tmp_path, "a.srt", srt("[SPEAKER_00]: Hi", "there", "- EVA: Yes\n- JAN: No"))
    assert _turns(only(path)) == [
        ("Hi", "SPEAKER_00"),
        ("there", "SPEAKER_00"),
        ("Yes", "EVA"),
        ("No", "JAN"),
    ]


@pytest.mark.parametrize("gap", ["\n", "\n\n\n", "\n \n"])
def test_missing_or_doubled_blank_lines(tmp_path, gap):
    path = written(tmp_path, "a.srt", srt("one", "two").replace("\n\n", gap))
    assert [text(cue) for cue in only(path).cues] == ["one", "two"]


def test_a_bad_timing_is_named_by_its_line(tmp_path):
    with pytest.raises(InputError, match=r"a\.srt:6: the timing"):
        only(written(tmp_path, "a.srt", srt("one", "two").replace("02,000 -->", "0x,000 -->")))


INTERVIEW = """Oral history project
Interviewer: Eva Malá
Date: 28 April 1998
Duration: 01:12:00

MALÁ: Where then?
[00:01:00]
DVOŘÁK: At 10:30 [laughs] we left.
Listen: Brno. (1:30) Then Třebíč.
MALÁ: [00:02:00] Thanks.
"""


def test_a_typed_interview(tmp_path):
    transcript = only(written(tmp_path, "a.txt", INTERVIEW.encode("cp1250")))
    assert [(cue.start_s, cue.end_s, text(cue)) for cue in transcript.cues] == [
        (0, 60, "Where then?"),
        (60, 90, "At 10:30 we left. Listen: Brno."),
        (90, 120, "Then Třebíč."),
        (120, None, "Thanks."),
    ]
    assert dict(_turns(transcript))["Třebíč."] == "DVOŘÁK"


@pytest.mark.parametrize(
    "layout",
    [
        "[{time}] {name}: {words}",
        "{name} ({time}):\n{words}",
        "{name} [{time}]: {words}",
        "{name}  {time}\n{words}",
        "{time} {name}: {words}",
        "{time}\n{name}: {words}",
        "{name}: 00:{time} {words}",
        "#00:{time}-0# {name}: {words}",
        "[00:{time}:12] {name}: {words}",
    ],
)
def test_ways_to_type_a_turn(tmp_path, layout):
    turns = [("01:05", "Eva Malá", "Where?"), ("02:10", "Speaker 2", "Brno.")]
    content = "\n\n".join(layout.format(time=time, name=name, words=words) for time, name, words in turns)
    transcript = only(written(tmp_path, "a.txt", content))
    assert [cue.start_s for cue in transcript.cues] == [65, 130]
    assert _turns(transcript) == [("Where?", "Eva Malá"), ("Brno.", "Speaker 2")]


def test_a_mistyped_stamp_is_left_out(tmp_path):
    transcript = only(written(tmp_path, "a.txt", "[01:00] a [52:00] b [03:00] c [04:00] d"))
    assert [(cue.start_s, text(cue)) for cue in transcript.cues] == [(60, "a b"), (180, "c"), (240, "d")]
    assert sum(transcript.repairs.values()) == 1


def test_whispers_printed_spans(tmp_path):
    content = "[00:01.000 --> 00:03.500]  We left\n[00:09.000 --> 00:10.000]  for Brno\n"
    assert [(c.start_s, c.end_s) for c in only(written(tmp_path, "a.txt", content)).cues] == [
        (1, 3.5),
        (9, 10),
    ]


def test_word_document_with_split_runs_tracked_changes_and_a_table(tmp_path):
    deleted = "<w:p><w:del><w:r><w:delText>wrong</w:delText></w:r></w:del></w:p>"
    row = "".join(f"<w:tc>{paragraph(cell)}</w:tc>" for cell in ("00:02:00", "Jan", "Yes"))
    body = paragraph("[00:0", "1:00] EVA: Hirsch", "feld") + deleted + f"<w:tbl><w:tr>{row}</w:tr></w:tbl>"
    transcript = only(written(tmp_path, "a.docx", word_document(body)))
    assert _turns(transcript) == [("Hirschfeld", "EVA"), ("Yes", "Jan")]
    assert [cue.start_s for cue in transcript.cues] == [60, 120]


def test_ctm_recordings_may_interleave_across_blocks(tmp_path):
    n_lines = 2 * files._BLOCK_BYTES // 100
    lines = (f"{'ab'[n % 2]} 1 {n_lines - n} 0.5 w{n}{' ' * 90}\n" for n in range(n_lines))
    path = written(tmp_path, "a.ctm", "c 1 0 1 first\n" + "".join(lines))
    found = {transcript.recording: tokens(transcript) for transcript in read(path)}
    assert names(path) == tuple(found) == ("c", "a", "b")
    assert [token.start_s for token in found["a"]] == sorted(range(n_lines, 0, -2))


def test_ctm_decimal_commas_speakers_and_marks(tmp_path):
    content = (
        "a 1 0,5 0,25 read(2) NA lex Eva\na 1 1 1 <unk> 1\na 1 2 1 %HESITATION\na 1 3 1 hum 1 non-lex Eva\n"
    )
    assert spoken(only(written(tmp_path, "a.ctm", content))) == [("read", 0.5, 0.75, "Eva", "1")]


@pytest.mark.parametrize(
    ("line", "cause"), [("a 1 x 1 b", 'start "x"'), ("a 1 2 1", "only 4"), ("a 1 2 1 New York", "York")]
)
def test_a_bad_ctm_line_is_named(tmp_path, line, cause):
    with pytest.raises(InputError, match=rf"a\.ctm:2: .*{cause}"):
        only(written(tmp_path, "a.ctm", f"a 1 0 1 a\n{line}\n"))
