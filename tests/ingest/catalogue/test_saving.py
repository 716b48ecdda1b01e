from dataclasses import replace

import pytest

from tests.store.samples import fill, opened, spoken
from wordspot.ingest.catalogue import saving
from wordspot.store.interface import Containing, Filter


def test_descriptions_are_saved_in_batches_that_filters_then_see(location, monkeypatch):
    monkeypatch.setattr(saving, "PASSAGES_AT_ONCE", 3 * saving.LEAST_PASSAGES)
    changes = [
        {"title": "Only a title"},
        {"date": "1970", "period": "1970/1979"},
        {"date": "1960", "period": "1960,1980-02/1980-05"},
        {"metadata": {"subject": "Ships; Harbours"}},
    ]
    with opened(location, write=True) as store:
        fill(store, [spoken(name, "word") for name in "abcd"])
        new = [replace(it, **change) for it, change in zip(store.recordings(), changes, strict=True)]
        told = []
        saving.save(store, new, lambda *step: told.append(step))
        assert told == [("describing", 0, 4), ("describing", 3, 4), ("describing", 4, 4)]
        assert list(store.recordings()) == new
        filters = [
            Filter(date_from="1975-06-01", date_to="1975-06-01"),
            Filter(date_from="1980-05-31"),
            Filter(metadata=(("subject", "ships"),)),
        ]
        found = store.find([Containing([[["word"]]], 10, within) for within in filters])
        assert [[passage.recording for passage in some] for some in found] == [["b"], ["c"], ["d"]]
        assert store.check(repair=False) == []


@pytest.mark.parametrize("location", ["elasticsearch"], indirect=True)
def test_a_batch_loses_no_other_writers_change(location):
    with opened(location, write=True) as store, opened(location, write=True) as other:
        fill(store, [spoken(name, "old") for name in "abc"])
        waiting = [spoken("b", "new")]

        def titled(contents):
            if contents.recording.id == "c" and waiting:  # "b" has been read by now
                fill(other, [waiting.pop()])
            return contents._replace(recording=replace(contents.recording, title="Titled"))

        store.rewrite(list("abc"), titled)
        assert [it.title for it in store.recordings()] == ["Titled"] * 3
        assert [it.recording for it in store.find([Containing([[["new"]]], 10)])[0]] == ["b"]
        assert store.check(repair=False) == []
