"""What captions say, who says it and when, whatever their format."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.ingest.formats.reading import only, spoken, srt, text, tokens, turns, written
from wordspot.ingest.formats import identify


@pytest.fixture
def shown(tmp_path):
    return lambda *captions: only(written(tmp_path, "a.srt", srt(*captions)))


@pytest.mark.parametrize(
    ("captions", "expected"),
    [
        ([">> ANNA: IT RAINED.", "ALL NIGHT.", ">> IT DID."], ["ANNA|IT RAINED. ALL NIGHT.", "|IT DID."]),
        (["&gt;&gt; Anna: Well? &gt;&gt; Bo: No."], ["Anna|Well?", "Bo|No."]),
        (["ANNA: Who?", "- Nobody.\n- Sure?"], ["ANNA|Who?", "|Nobody. Sure?"]),
        (["Dam, Jan van: Yes.", "Li, Bo (she/her): No."], ["Dam, Jan van|Yes.", "Li, Bo (she/her)|No."]),
        (["jan's ipad: yes", "bo: no", "bo: never"], ["jan's ipad|yes", "bo|no never"]),
        (["[Anna] Who?", "[Bo]\nNobody.", "[Music]"], ["Anna|Who?", "Bo|Nobody."]),
        (["(ANNA) Who?", "(BO) Nobody."], ["ANNA|Who?", "BO|Nobody."]),
        (["-[James] Who?", "[narrator] Nobody."], ["James|Who?", "narrator|Nobody."]),
        (["ANNA [softly]: Who?", "MAN ON RADIO:\nNobody."], ["ANNA|Who?", "MAN ON RADIO|Nobody."]),
        (["<v Anna>Who</v>", "is it?", "<v Bo>Me."], ["Anna|Who is it?", "Bo|Me."]),
        (["Speaker 1: who", "is it"], ["Speaker 1|who is it"]),
        (["Anna: Who is it?", "Tell me.", "Bo: Only me."], ["Anna|Who is it? Tell me.", "Bo|Only me."]),
        (["ANNA: WHO IS IT?", "TELL ME.", "BO: ONLY ME."], ["ANNA|WHO IS IT? TELL ME.", "BO|ONLY ME."]),
        (["MAN: Look out!", (90, 92, "Years passed.")], ["MAN|Look out!", "|Years passed."]),
        (["[DOOR SLAMS] Who?", "[Laughing] Me.", "[Musik] Ja.", "[Musik] Nein."], ["|Who? Me. Ja. Nein."]),
    ],
)
def test_who_speaks(shown, captions, expected):
    assert turns(shown(*captions)) == expected


@pytest.mark.parametrize(
    "captions",
    [
        ["IT RAINED.", "THE DEAD WERE:", "TWO MEN."],
        ["HE SAID: GO HOME.", "HE SAID: NOW."],
        ["THREE TOWNS: ELY, LEEDS AND BATH.", "ALL FLOODED."],
        ["TIDES: THE LONG WINTER", "Who lived there?"],
        ["Tides: The Long Winter", "Who lived there?", "Berlin: 1945"],
        ["Chapter One: The storm came.", "It rained.", "Chapter Two: It left."],
        ["WARNING: This film has flashing lights.", "Who lived there?"],
        ["We sailed to", "Norway: a cold place.", "And on to", "Iceland: a colder one."],
        ["Well, Anna: what now?", "We paid (cash) — he said « oui ! »"],
    ],
)
def test_words_before_a_colon_that_are_speech(shown, captions):
    assert turns(shown(*captions)) == ["|" + " ".join(captions)]


@pytest.mark.parametrize(
    ("opening", "closing"),
    [("<u>", "</u>"), ('<font color="red">', "</font>"), ("<c.lit>", "</c>"), (r"{\1c&HFF&}", r"{\r}")],
)
@pytest.mark.parametrize("grows", [False, True])
def test_a_highlight_times_each_word_once(shown, opening, closing, grows):
    pieces = ["we", " le", "ft", " Brno", "."]
    captions = []
    for n in range(len(pieces)):
        first = 0 if grows else n
        lit = opening + "".join(pieces[first : n + 1]) + closing
        captions.append(f"<i>[SPEAKER_01]: {''.join(pieces[:first])}{lit}{''.join(pieces[n + 1 :])}</i>")
    found = shown(*captions, *captions)
    assert turns(found) == ["SPEAKER_01|we left Brno. we left Brno."]
    assert [(token.start_s, token.end_s) for token in tokens(found)[1:3]] == [(2, 4), (4, 6)]


@given(
    lengths=st.lists(st.integers(1, 4), min_size=4, max_size=9),
    n_rows=st.integers(2, 4),
    by_word=st.booleans(),
)
def test_lines_that_roll_or_grow_are_read_once(tmp_path_factory, lengths, n_rows, by_word):
    lines = [[f"w{row}x{n}" for n in range(length)] for row, length in enumerate(lengths)]
    captions = [
        "\n".join(map(" ".join, [*lines[max(0, row + 1 - n_rows) : row], line[:n]]))
        for row, line in enumerate(lines)
        for n in range(1 if by_word else len(line), len(line) + 1)
    ]
    found = only(written(tmp_path_factory.getbasetemp(), "rolling.srt", srt(*captions)))
    assert [token.text for token in tokens(found)] == [word for line in lines for word in line]


@pytest.mark.parametrize(
    ("captions", "expected"),
    [
        ([" The", " l", "ight", "house", " was", "."], ["The", "lighthouse", "was."]),
        ([" In May", " the light", "house was", " dark"], ["In May", "the lighthouse", "was", "dark"]),
        (["In May ", "the light", " was on", "all night"], ["In May", "the light", "was on", "all night"]),
    ],
)
def test_a_word_cut_between_captions_is_joined(shown, captions, expected):
    assert [text(cue) for cue in shown(*captions).cues] == expected


def test_words_end_before_the_next_ones_of_their_speaker(shown):
    found = shown((2, 10, "one two"), (6, 4000, "three four"), (10, 4004, "five six"))
    assert [cue.end_s for cue in found.cues] == [6, 6.8, 10.8]
    found = shown((2, 10, "<v Anna>a long story"), (3, 4, "<v Bo>yes"))
    assert [cue.end_s for cue in found.cues] == [10, 4]


@pytest.mark.parametrize("cue", ["a.jpg#xywh=0,0,9,9", "https://example.org/t/001.PNG", '{\n "slide": 1}'])
def test_a_players_track_is_no_transcript(tmp_path, cue):
    assert identify(written(tmp_path, "a.vtt", f"WEBVTT\n\n{srt(cue, cue)}")) is None


def test_an_inline_time_within_a_word_does_not_cut_it(shown):
    assert spoken(shown("light<00:01.200>house <00:01.500>keeper"))[0][:3] == ("lighthouse", None, 1.5)
