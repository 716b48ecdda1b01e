from contextlib import closing
from fnmatch import fnmatchcase

from tests.transcripts import ctm, write
from wordspot import Archive
from wordspot.store import open_store

KEPT = ["acquire", "acquired", "bernstein", "o'brien", "1.5", "125", "хрущёв", "stein"]


def test_keys_are_found_by_pattern_and_a_removed_recordings_are_not(location, tmp_path):
    files = {"a.ctm": ctm("a", " ".join(KEPT)), "b.ctm": ctm("b", "acme acorn acquaint einstein stein")}
    with Archive(location) as archive:
        archive.ingest(write(tmp_path / "tapes", files))
        archive.remove("b")
    with closing(open_store(location)) as store:
        for patterns in (["ac*"], ["*stein", "1.?"], ["o'*"], ["хрущ?в"], ["*"], ["a|b*", "<1-200>"], []):
            fitting = sorted(it for it in KEPT if any(fnmatchcase(it, pattern) for pattern in patterns))
            assert (store.spellings(patterns, 100), store.spellings(patterns, 1)) == (fitting, fitting[:1])
        assert store.spellings(["[as]*"], 100) == []
