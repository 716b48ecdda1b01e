"""An index stored by a release opens, whole, in every later one. Never write the stored files again."""

import pytest

from tests.released.sources import SEARCHES, write_sources
from tests.released.storing import answers, restore, stored_answers
from wordspot import Archive

RELEASED = ["format-1"]


@pytest.fixture(params=RELEASED)
def released(request, location):
    """The name of a stored index, which is now at `location`. Its source files are long gone."""
    restore(request.param, location)
    return request.param


def assert_whole(archive, released):
    """It holds what the release said it held, and finds what that found. A probability may be corrected."""
    then, now = stored_answers(released), answers(archive)
    assert archive.check() == []
    assert (now["names"], now["tuned"]) == (then["names"], True)
    assert now["recordings"].keys() == then["recordings"].keys()
    for name, recording in then["recordings"].items():
        assert recording.items() <= now["recordings"][name].items()
        for old, new in zip(then["transcripts"][name], now["transcripts"][name], strict=True):
            assert old.items() <= new.items()
    for search, old, new in zip(SEARCHES, then["hits"], now["hits"], strict=True):
        assert_found_again(search, old, new)


def assert_found_again(search, old, new):
    assert old, search
    assert _place(old[0]) in map(_place, new), search
    wanted = [it for it in old[:1] if not it["weak"]] + [it for it in old if _is_spelt_and_likely(it)]
    assert set(map(_place, wanted)) <= {_place(it) for it in new if not it["weak"]}, search
    assert len(set(map(_place, new))) == len(new), search


def _is_spelt_and_likely(hit):
    return hit["match"] != "sound" and not hit["weak"]


def _place(hit):
    return hit["recording"], hit["channel"], hit["start_s"], hit["end_s"]


def test_it_is_searched_as_it_is(released, location):
    with Archive(location) as archive:
        assert_whole(archive, released)
        assert f"format-{archive.info().format_version}" == released


@pytest.mark.parametrize("kind", ["sqlite", "elasticsearch"])
def test_its_copy_is_whole(released, location, make_location, kind):
    with Archive(location) as old, Archive(make_location(kind)) as copied:
        assert old.copy_to(copied) == len(old.recordings())
        assert_whole(copied, released)


@pytest.mark.parametrize("name", RELEASED)
def test_a_revision_keeps_its_value(name, tmp_path):
    """Else a new release would read, and recognise, a whole archive again. `joined` has a `segments` file."""
    folder = write_sources(tmp_path)
    with Archive(restore(name, str(tmp_path / "old.db"))) as archive:
        report = archive.ingest(folder / "tapes")
        revisions = {it.id: it.revision for it in archive.recordings()}
    then = {name: it["revision"] for name, it in stored_answers(name)["recordings"].items()}
    assert (report.errors, sorted(report.unchanged), revisions) == ([], sorted(then), then)
