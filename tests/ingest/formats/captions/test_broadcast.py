"""The formats of television, and of the web's players."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from tests.ingest.formats.reading import check_sound_or_refused, only, spoken, text, turns, written
from wordspot.speech.errors import InputError


def _codes(line):
    """Two letters a code, each with odd parity."""
    data = bytes(
        byte | 0x80 * (byte.bit_count() % 2 == 0) for byte in line.encode() + b"\0" * (len(line) % 2)
    )
    return data.hex(" ", 2)


def _scc(mode, *lines):
    opening, closing = {
        "pop": ("94ae 9420 9470", "942f"),
        "roll": ("9426 94ad 9470", ""),
        "paint": ("942c 9429 9470", ""),
    }[mode]
    rows = (f"00:00:{2 * n:02};00\t{opening} {_codes(line)} {closing}" for n, line in enumerate(lines, 1))
    return "\n\n".join(["Scenarist_SCC V1.0", *rows, "00:00:30;00\t942c\n"])


def _stl(start, *subtitles):
    header = bytearray(b"850STL25.01100" + b"09" + b" " * 1008)
    header[238:264] = b"%05d%05d001" % (len(subtitles), len(subtitles)) + b"4023" + b"1" + start
    blocks = (
        bytes([0, n, 0, 255, 0, *shown, 0, *hidden, 0, 20, 2, is_comment]) + own.ljust(112, b"\x8f")
        for n, (shown, hidden, is_comment, own) in enumerate(subtitles)
    )
    return bytes(header) + b"".join(blocks)


STL = _stl(
    b"10000000",
    ((0, 0, 0), (0, 0, 2), 0, b"Notes"),
    ((10, 0, 2), (11, 0, 0), 0, b"Caf\xc2e\x8aopen"),
    ((10, 0, 5), (10, 0, 6), 1, b"Check this"),
    ((10, 0, 8), (10, 0, 9), 0, b"Closed"),
)


@pytest.mark.parametrize("mode", ["pop", "roll", "paint"])
@pytest.mark.parametrize("gap", ["\t", "  "])
def test_scc_in_each_mode(tmp_path, mode, gap):
    found = only(
        written(tmp_path, "a.scc", _scc(mode, ">> ANNA: WE LEFT", "FOR BRNO", ">> WHY?").replace("\t", gap))
    )
    assert turns(found) == ["ANNA|WE LEFT FOR BRNO", "|WHY?"]
    assert [cue.start_s for cue in found.cues] == approx([2.3, 4.3, 6.3], abs=0.3)


def test_ebu_stl_counts_from_the_programmes_start_and_skips_comments(tmp_path):
    found = only(written(tmp_path, "a.stl", STL))
    assert [(cue.start_s, text(cue)) for cue in found.cues] == [(2, "Café open"), (8, "Closed")]
    early = _stl(b"10000000", ((0, 0, 3), (0, 0, 4), 0, b"Hello"))
    assert only(written(tmp_path, "a.stl", early)).cues[0].start_s == 3


@pytest.mark.parametrize("padding", [b"", b"\x1a", b"\r\n"])
def test_ebu_stl_with_no_counts_numbers_or_lengths(tmp_path, padding):
    data = bytearray(_stl(b"0" * 8, ((0, 0, 1), (0, 0, 2), 0, b"One"), ((0, 0, 5), (0, 0, 0), 0, b"Two")))
    data[238:243], data[1024 + 128 + 1] = b"00000", 0
    found = only(written(tmp_path, "a.stl", bytes(data) + padding))
    assert [(cue.start_s, cue.end_s, text(cue)) for cue in found.cues] == [(1, 2, "One"), (5, 5.4, "Two")]


@given(place=st.integers(0, 9999), noise=st.binary(min_size=1, max_size=3), is_stl=st.booleans())
def test_damaged_broadcast_captions(tmp_path_factory, place, noise, is_stl):
    data = STL if is_stl else _scc("roll", "WE LEFT", "FOR BRNO").encode()
    at, noise = place % len(data), noise if is_stl else noise.hex().encode()
    damaged = data[:at] + noise + data[at + len(noise) :]
    check_sound_or_refused(written(tmp_path_factory.getbasetemp(), "broadcast", damaged))


@pytest.mark.parametrize("hour", [0, 1, 10])
def test_non_drop_timecode_falls_behind_the_clock_from_the_programmes_start(tmp_path, hour):
    scc = _scc("paint", "WE LEFT").replace("00:00:", f"{hour:02}:50:").replace(";", ":")
    itt = f"""<tt timeBase="smpte" frameRate="24" frameRateMultiplier="1000 1001">
    <body><p begin="{hour:02}:50:02:00" end="{hour:02}:50:04:00">We left</p></body></tt>"""
    for content, expected_s in (scc, 3005), (itt, 3005), (itt.replace("smpte", "media"), 3002):
        [cue] = only(written(tmp_path, "a", content)).cues
        assert cue.start_s == approx(hour * 3600 + expected_s, abs=0.3)


def test_ttml_with_agents_ticks_and_timed_spans(tmp_path):
    document = """<t:tt xmlns:t="http://www.w3.org/2006/04/ttaf1"
    xmlns:m="m" xmlns:p="p" p:tickRate="1000" xml:lang="cs">
    <t:head><m:agent xml:id="a"><m:name>Anna</m:name></m:agent></t:head><t:body><t:div>
    <t:p begin="2000t" end="5000t" m:agent="a">We<t:br/>left <t:metadata>note</t:metadata></t:p>
    <t:p m:agent="Bo"><t:span begin="10s" end="11s">for</t:span> <t:span begin="11s" end="12s">Brno</t:span></t:p>
    </t:div></t:body></t:tt>"""
    found = only(written(tmp_path, "a.xml", document))
    assert (turns(found), found.language) == (["Anna|We left", "Bo|for Brno"], "cs")
    assert [(cue.start_s, cue.end_s) for cue in found.cues] == [(2, 5), (10, 12)]
    assert spoken(found)[-1][1] == 11


@pytest.mark.parametrize(
    "document",
    [
        '<transcript><text start="10" dur="3">it&amp;#39;s\nBrno</text></transcript>',
        '<timedtext><text t="10000" d="3000">it\'s Brno</text></timedtext>',
        '<timedtext format="3"><body><p t="10000" d="3000"><s>it\'s</s><s t="700"> Brno</s></p></body></timedtext>',
    ],
)
def test_youtubes_xml(tmp_path, document):
    [cue] = only(written(tmp_path, "a.xml", document)).cues
    assert (cue.start_s, cue.end_s, text(cue)) == (10, 13, "it's Brno")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("Scenarist_SCC V1.0\n\n00:00:01;00\t94zz\n", "a:3: the line"),
        (STL[:-5], "cut short"),
        ("{25}{50}Hello\n", "how many make a second"),
        ('<tt><body><p begin="soon">a</p></body></tt>', '"soon"'),
        ("<tt><body><p>a</p></body></tt>", "no times"),
    ],
    ids=["scc", "stl", "frames", "time", "untimed"],
)
def test_what_is_refused(tmp_path, content, cause):
    with pytest.raises(InputError, match=cause):
        only(written(tmp_path, "a", content))
