import pytest
from hypothesis import given

from tests.ingest.formats.reading import EDITS, check_sound_or_refused, damaged, only, text, turns, written
from wordspot.ingest.formats import NoTimesError, describe
from wordspot.ingest.formats.archives.ohms import INDEX_ONLY

TRANSCRIPT = """<transcript>TOM REED: Where?

MARSH: By the &lt;i&gt;sea&lt;/i&gt;,[[footnote]]1[[/footnote]] where [the wind howls] we
lived.
[[footnotes]][[note]]The North Sea.[[/note]][[/footnotes]]</transcript>"""
SYNC = "<sync>2:|1(1)|3(3)|3(7)</sync>"
INDEX = """<index><point><time>90</time><title>Youth</title><keywords>Sea;Wind</keywords>
<partial_transcript>MARSH: By the sea</partial_transcript></point></index>"""


def _record(*parts):
    return f'<ROOT xmlns="https://www.weareavp.com/nunncenter/ohms"><record>{"".join(parts)}</record></ROOT>'


def test_sync_points_place_the_transcript(tmp_path):
    found = only(written(tmp_path, "a.xml", _record(SYNC, INDEX, TRANSCRIPT)))
    assert [(cue.start_s, text(cue)) for cue in found.cues] == [
        (120, "Where? By the"),
        (240, "sea, where"),
        (360, "we lived."),
    ]
    assert turns(found) == ["TOM REED|Where?", "MARSH|By the sea, where we lived."]


def test_the_index_serves_where_the_transcript_has_no_times(tmp_path):
    found = only(written(tmp_path, "a.xml", _record("<sync/>", INDEX, TRANSCRIPT)))
    assert (turns(found), found.notes) == (["MARSH|By the sea", "|Youth Sea; Wind"], (INDEX_ONLY,))
    assert {cue.start_s for cue in found.cues} == {90}
    with pytest.raises(NoTimesError, match="Synchronise"):
        only(written(tmp_path, "a.xml", _record(TRANSCRIPT)))


def test_a_record_describes_its_interview(tmp_path):
    fields = """<date value=""/><date_nonpreferred_format>circa 1975</date_nonpreferred_format><title>Edith</title>
    <interviewee>Edith</interviewee><interviewee>Bo</interviewee><media_url/><file_name>e.mp3</file_name>"""
    assert describe(written(tmp_path, "a.xml", _record(fields, INDEX))) == {
        "title": "Edith",
        "date": "circa 1975",
        "speakers": "Edith; Bo",
        "media": "e.mp3",
    }


@pytest.mark.parametrize("sync", [SYNC, ""])
@given(edits=EDITS)
def test_a_damaged_record(tmp_path_factory, sync, edits):
    record = _record(damaged(sync + INDEX + TRANSCRIPT, edits))
    check_sound_or_refused(written(tmp_path_factory.getbasetemp(), "ohms.xml", record))
