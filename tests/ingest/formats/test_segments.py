import pytest

from tests.ingest.formats.reading import written
from wordspot.ingest.formats.segments import Segment, is_segments, read_segments
from wordspot.speech.errors import InputError


def test_channels_open_ends_and_decimal_commas(tmp_path):
    path = written(tmp_path, "places", "u1 tape 0 1,5 B\n\nu2 tape 1.5 -1\n")
    assert is_segments(path)
    assert read_segments(path) == {"u1": Segment("tape", 0, 1.5, "B"), "u2": Segment("tape", 1.5, None)}


def test_a_ctm_is_not_taken_for_segments(tmp_path):
    assert not is_segments(written(tmp_path, "words", "tape 1 0.0 0.3 I\ntape 1 0.3 0.4 a\n"))


@pytest.mark.parametrize("line", ["u2 tape 3 2", "u2 tape x 2", "u2 tape nan 2", "u1 tape 5 6"])
def test_a_bad_line_is_named(tmp_path, line):
    with pytest.raises(InputError, match="segments:2: "):
        read_segments(written(tmp_path, "segments", f"u1 tape 0 1\n{line}\n"))
