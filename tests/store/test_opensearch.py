"""What differs on OpenSearch. docs/testing.md says how to run every store test on it."""

from tests.released.storing import answers, restore
from tests.servers import call
from tests.store.samples import archive, fill, holding, opened, picture, spoken
from wordspot import Archive
from wordspot.store.interface import Filter


def test_it_holds_what_a_file_holds(opensearch, make_location):
    seen = []
    for location in (make_location("sqlite"), f"{opensearch}/same"):
        with opened(location, write=True) as store:
            fill(store, archive())
            store.remove("Tape 3/č")
            dated = list(store.recordings(within=Filter(date_from="1944-06", date_to="1944")))
            seen.append((picture(store), dated, store.near_spellings("valca", 2), store.check(repair=False)))
    assert seen[0] == seen[1] and all(seen[0][:3])
    assert call(f"{opensearch}/same-recordings/_count?q=columns.place:Brno")["count"]


def test_a_search_takes_a_snapshot_when_the_index_has_changed_and_frees_it(opensearch):
    new = spoken("b", "anna felt")
    with opened(f"{opensearch}/busy", write=True) as writer, opened(f"{opensearch}/busy") as reader:
        assert holding(reader, "anna") == []
        fill(writer, [new])
        assert holding(reader, "anna") == new[1]
    searches = call(f"{opensearch}/busy-passages/_stats/search")["_all"]["total"]["search"]
    assert (searches["point_in_time_total"], searches["point_in_time_current"]) == (1, 0)


def test_a_copy_between_the_engines_gives_the_same_hits(opensearch, make_location):
    source = restore("format-1", make_location("sqlite"))
    with Archive(source) as first:
        first.upgrade()
        expected = answers(first)
    for target in (make_location("elasticsearch"), f"{opensearch}/copied", make_location("elasticsearch")):
        with Archive(source) as old, Archive(target) as new:
            old.copy_to(new)
            assert answers(new) == expected
        source = target
