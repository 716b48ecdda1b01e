import random
from contextlib import closing
from fnmatch import fnmatchcase

from rapidfuzz.distance import OSA

from tests.store.samples import fill, opened, spoken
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


def test_near_spellings_are_those_of_brute_force(location):
    chance = random.Random(1)
    keys = sorted({"".join(chance.choices("abя", k=chance.randint(1, 9))) for _ in range(4000)})
    with opened(location, write=True) as store:
        fill(store, [spoken("a", *(" ".join(keys[at : at + 50]) for at in range(0, len(keys), 50)))])
        for typed in [*chance.sample(keys, 25), "a", "bя", "a.b", "ab" * 32]:
            for n_slips in (1, 2) if len(typed) >= 4 else (1,):
                allowed = {it: n_slips if it[0] == typed[0] else 1 for it in keys}
                near = [it for it in keys if OSA.distance(it, typed) <= allowed[it]]
                assert store.near_spellings(typed, n_slips) == near, typed
        many = [it + "*" for it in keys[::3]]  # far more than one regular expression may hold
        assert store.spellings(many, 5000) == [it for it in keys if it.startswith(tuple(keys[::3]))]
        assert len(store.suggest("a", 5)) == 5 and store.suggest(keys[-1], 5) == keys[-1:]
