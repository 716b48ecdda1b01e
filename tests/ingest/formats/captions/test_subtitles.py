"""The subtitles of video players, as the programs and people that make them really write them."""

import pytest

from tests.ingest.formats.reading import only, spoken, text, written
from wordspot.speech.errors import InputError

ASS = "[Script Info]\n[V4+ Styles]\nFormat: Name, Fontsize\nStyle: Default,large\n[Events]\n"
SAMI = """<!-- saved by an editor -->
<SAMI><HEAD><STYLE><!-- .ENCC {Name: English; lang: en-US;} .FRCC {lang: fr-FR;} --></STYLE></HEAD><BODY>
<SYNC Start=1000ms><P Class=ENCC ID=Source>Anna<P Class=ENCC>We left<br>Paris<P Class=FRCC>On a quitt&eacute;
<SYNC Start="4000"><P>&nbsp;</P></SYNC>
<!-- <SYNC Start=5000><P Class=ENCC>cut -->
<SYNC Start=60000><P Class=ENCC>Yes</BODY>Not shown</SAMI>
"""


def cues(folder, content):
    return [(cue.start_s, cue.end_s, text(cue)) for cue in only(written(folder, "a.txt", content)).cues]


@pytest.mark.parametrize("opening", ["{1}{1}25", "{0}{0}25,000", "{DEFAULT}{}{f:Arial}\n{1}{72}25.0"])
def test_microdvd(tmp_path, opening):
    body = "\n{25}{}One\n\t{50}{75}{c:$0000FF}{y:i}Two|/three\nfour\n"
    assert cues(tmp_path, opening + body) == [(1, None, "One"), (2, 3, "Two three four")]


def test_mpl2(tmp_path):
    assert cues(tmp_path, "[10][]One\n [20][30]/Two|three\n") == [(1, None, "One"), (2, 3, "Two three")]
    assert cues(tmp_path, "[10][20]Alone\n") == [(1, 2, "Alone")]


def test_substation_has_the_fields_that_it_names_and_hides_its_comments(tmp_path):
    events = "Format: Start, End, Text\nDialogue: 0:00:01.00,0:00:02.00,One, {check this}two{=1\\i1}\n"
    assert cues(tmp_path, ASS + events + "Comment: 0:00:03.00,0:00:04.00,no\n") == [(1, 2, "One, two")]


def test_each_language_of_a_sami_file_is_a_channel(tmp_path):
    assert cues(tmp_path, SAMI) == [(1, 4, "We left Paris"), (60, 60.8, "Yes"), (1, 4, "On a quitté")]
    path = written(tmp_path, "a.smi", SAMI)
    assert {word[3:] for word in spoken(only(path))} == {("Anna", "1"), (None, "fr")}
    assert {word[3:] for word in spoken(only(path, language="fr"))} == {("Anna", "en"), (None, "1")}


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("{1}{1}25\n{25}{50}One\n{5O}{75}Two\n", r"a:3: \{5O\}\{75\} is not a start"),
        ("{1}{1}0\n{25}{50}One\n", "a:1: its times are frames"),
        (ASS + "Dialogue: 0,0:00:01.00,0:00:02.00,One\n", "a:6: the line does not have the fields"),
        (SAMI.replace("60000", "late"), "a:6: the SYNC has no start"),
    ],
    ids=["frame", "rate", "fields", "sync"],
)
def test_a_line_that_cannot_be_read_is_named(tmp_path, content, cause):
    with pytest.raises(InputError, match=cause):
        only(written(tmp_path, "a", content))
