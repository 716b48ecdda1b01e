"""A program written against a release keeps working. Never take a line out of the kept files."""

from pathlib import Path

from tests.released.surface import surface


def test_nothing_that_a_release_offered_is_lost():
    kept = [path.read_text("utf-8") for path in Path(__file__).parent.glob("surface-*.txt")]
    assert kept
    assert sorted({fact for text in kept for fact in text.splitlines()} - surface()) == []
