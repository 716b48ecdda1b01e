"""The indices on a real server: what Kibana sees, whose they are, and writers that die half-way."""

from dataclasses import replace
from urllib.error import HTTPError

import pytest

from tests.indexes import drop, engine_at
from tests.servers import call
from tests.store.samples import fill, grams_of, holding, opened, picture, spoken
from wordspot.speech.errors import StoreError
from wordspot.speech.hit import Hit
from wordspot.store import batch, open_store
from wordspot.store.elastic import ledger, vocabulary, writing
from wordspot.store.elastic.cluster import Cluster
from wordspot.store.interface import Containing, Filter, Shortlist

OLD, NEW = spoken("a", "anna banana", "anna"), spoken("a", "anna felt", "anna", "anna hers")


@pytest.fixture
def location(make_location):
    made = make_location("elasticsearch")
    yield made
    drop(made)


@pytest.fixture
def store(location):
    with opened(location, write=True) as store:
        yield store


def rows(location, role, *fields):
    call(f"{location}-{role}/_refresh", "POST")
    hits = call(f"{location}-{role}/_search?size=1000")["hits"]["hits"]
    return sorted(tuple(hit["_source"].get(field) for field in fields) for hit in hits)


def sizes(location):
    return [len(rows(location, role)) for role in ("recordings", "passages", "words", "vocabulary")]


def delete_one(location, role):
    (hit,) = call(f"{location}-{role}/_search?size=1")["hits"]["hits"]
    call(f"{location}-{role}/_doc/{hit['_id']}?refresh", "DELETE")


def test_every_row_has_a_link_that_stays_true(store, location):
    recording, passages, entries = spoken(
        "a b/1",
        "Válce, anna",
        media="https://example.org/a.mp3#x",
        speakers=("Guide",),
        metadata={"COLLECTION": "Brno"},
    )
    fill(store, [(recording, passages, entries)])
    assert rows(
        location, "words", "word", "lemma", "recording", "channel", "speaker", "start_s", "end_s", "url"
    ) == [
        ("anna", "ann", "a b/1", "1", "Guide", 1.0, 1.5, "https://example.org/a.mp3#t=1.0,1.5"),
        ("válce", "val", "a b/1", "1", "Guide", 0.0, 0.5, "https://example.org/a.mp3#t=0.0,0.5"),
    ]
    assert rows(location, "passages", "text", "url") == [
        ("Válce, anna", "https://example.org/a.mp3#t=0.0,1.5")
    ]
    assert rows(location, "recordings", "collection", "hours") == [("Brno", 15 / 3600)]
    for field in ["columns.collection"] + ["metadata.COLLECTION"] * (engine_at(location) == "elasticsearch"):
        assert call(f"{location}-recordings/_count?q={field}:Brno")["count"] == 1

    store.update(replace(recording, media="/tapes/a.wav"))
    assert rows(location, "words", "lemma", "url") == [("ann", None), ("val", None)]
    store.put_setting("page_url", "http://archive.example/")
    page = "http://archive.example/?recording=a%20b%2F1&t="
    assert rows(location, "words", "url") == [(page + "0.0",), (page + "1.0",)]

    hit = Hit("a b/1", "1", None, 1.0, 1.5, 0.5, "word", "anna", "Válce,", "")
    store.save_hits("names", {"old": [hit, hit]})
    store.save_hits("places", {"Brno": [hit]})
    store.save_hits("names", {"Anna": [hit]})
    saved = [("names", "Anna", page + "1.0"), ("places", "Brno", page + "1.0")]
    assert rows(location, "hits", "list", "term", "url") == saved
    store.remove("a b/1")
    assert (sizes(location), rows(location, "hits")) == ([0, 0, 0, 0], [])
    with pytest.raises(HTTPError, match="400"):
        call(f"{location}-words/_doc", "POST", {"unmapped": 1})


def chart(location, aggregation, field):
    body = {"size": 0, "aggs": {"it": {aggregation: {"field": field}}}}
    found = call(f"{location}-recordings/_search", "POST", body)["aggregations"]["it"]
    return {it["key"]: it["doc_count"] for it in found["buckets"]} if "buckets" in found else found["value"]


def test_columns_can_be_charted(store, location):
    first = spoken("a", "anna", metadata={"Place": "Brno; Plzeň", "dc.Age": "61", "Notes": "x" * 40_000})
    second = spoken("b", "anna", metadata={"PLACE": "Brno", "dc.Age": "unknown", "": "odd"})
    for each in (first, second):
        fill(store, [each])
    store.update(replace(second[0], metadata={"place": "Brno", "dc.age": "9", "Tape": "A"}))
    assert chart(location, "terms", "columns.place") == {"Brno": 2, "Plzeň": 1}
    assert chart(location, "terms", "columns.tape") == {"A": 1}
    assert chart(location, "sum", "columns.dc_age.number") == 70


@pytest.mark.parametrize(("limit", "fewest", "most"), [(1000, 300, 300), (50, 15, 30)])
def test_columns_past_the_limit_on_fields_cost_no_recording(store, location, caplog, limit, fewest, most):
    call(f"{location}-recordings/_settings", "PUT", {"index.mapping.total_fields.limit": limit})
    wide = spoken("a", "anna", metadata={f"column {n} of many": "x" for n in range(1200)})
    fill(store, [wide])
    (index,) = call(f"{location}-recordings/_mapping").values()
    assert fewest <= len(index["mappings"]["properties"]["columns"]["properties"]) <= most
    assert list(store.recordings(within=Filter(metadata=(("column 1199 of many", "x"),)))) == [wide[0]]
    assert (chart(location, "terms", "columns.column 0 of many"), "no room" in caplog.text) == (
        {"x": 1},
        True,
    )


@pytest.mark.parametrize(
    ("mappings", "message"),
    [({}, "did not create"), ({"_meta": {"wordspot": {"format": 99, "role": "hits"}}}, "Upgrade wordspot")],
)
def test_an_index_that_is_not_ours_is_refused_and_untouched(location, mappings, message):
    call(f"{location}-hits", "PUT", {"mappings": mappings})
    before = call(f"{location}-*")
    for write in (False, True):
        with pytest.raises(StoreError, match=message):
            open_store(location, write=write)
    assert call(f"{location}-*") == before


def test_a_missing_index_is_named_and_never_made_up(store, location):
    fill(store, [OLD])
    call(f"{location}-words", "DELETE")
    with pytest.raises(StoreError, match="-words is missing"):
        fill(store, [NEW])
    assert [problem.repaired for problem in store.check(repair=False)] == [False]
    assert [(problem.recording, problem.repaired) for problem in store.check(True)] == [
        (None, True),
        ("a", True),
    ]
    assert (sizes(location), store.check(repair=False)) == ([1, 2, 3, 2], [])
    call(f"{location}-passages", "DELETE")
    with pytest.raises(StoreError, match="-passages is missing"):
        holding(store, "anna")
    call(f"{location}-recordings", "DELETE")
    with pytest.raises(StoreError, match="-recordings is missing"):
        open_store(location, write=True)


def test_check_finds_what_was_deleted_behind_our_back(store, location):
    for role, message in (("passages", "passages are missing"), ("vocabulary", "words are missing")):
        fill(store, [OLD])
        delete_one(location, role)
        (problem,) = store.check(repair=True)
        assert (problem.recording, problem.repaired, message in problem.description) == ("a", False, True)
        assert next(store.recordings()).revision == ""
    fill(store, [OLD])
    delete_one(location, "recordings")
    assert [p.description for p in store.check(repair=True)] == [
        "5 passages and words belong to no recording."
    ]
    assert sizes(location)[:3] == [0, 0, 0]


def test_after_every_request_of_a_replacement_the_recording_is_whole(store, location, monkeypatch):
    fill(store, [OLD])
    send, seen = Cluster._send, []
    with opened(location) as reader:

        def watched(cluster, method, path, *rest):
            answer = send(cluster, method, path, *rest)
            if path.endswith(("_bulk", "_refresh")):
                call(f"{location}-passages/_refresh", "POST")  # as the server may do at any time
                seen.append(holding(reader, "anna"))
                send(cluster, method, path, *rest)  # and as a retry would, after a lost answer
            return answer

        monkeypatch.setattr(Cluster, "_send", watched)
        fill(store, [NEW])
    n_old = seen.count(OLD[1])
    assert seen == [OLD[1]] * n_old + [NEW[1]] * (len(seen) - n_old)
    assert (0 < n_old < len(seen), sizes(location)) == (True, [1, 3, 5, 3])


def test_a_replacement_in_the_middle_of_a_search_loses_nothing(store, location, monkeypatch):
    fill(store, [OLD])
    with opened(location) as reader:
        assert holding(reader, "anna") == OLD[1]
        with monkeypatch.context() as patch:  # the old version is now hidden, which the reader does not know
            patch.setattr(writing, "sweep", lambda *_: None)
            fill(store, [NEW])
        requests = [Containing([[{"anna"}]], 3), Shortlist(dict.fromkeys(grams_of("anna"), 1), 3)]
        assert reader.find(requests) == [NEW[1], NEW[1]]
        assert reader.frequencies(grams_of("ann")) == {grams_of("ann")[0]: 3}


class DeathError(Exception):
    pass


def die(*_, **__):
    raise DeathError


def test_running_again_clears_up_after_a_writer_that_died(store, location, monkeypatch):
    fill(store, [NEW])
    clean = picture(store), sizes(location)
    steps = [(vocabulary, "add", OLD), (ledger.Ledger, "commit", OLD), (Cluster, "purge", NEW)]
    for owner, step, survivor in steps:
        fill(store, [OLD])
        with (
            monkeypatch.context() as patch,
            pytest.raises(DeathError),
            opened(location, write=True) as doomed,
        ):
            patch.setattr(owner, step, die)
            fill(doomed, [NEW])
        assert (holding(store, "anna"), list(store.recordings())) == (survivor[1], [survivor[0]])
        assert [problem.recording for problem in store.check(repair=False)] == ["a"]
        with opened(location, write=True) as again:
            fill(again, [NEW] if survivor is OLD else [])
        assert (picture(store), sizes(location), store.check(repair=False)) == (*clean, [])


def test_a_commit_that_was_never_refreshed_shows_in_every_read_or_in_none(store, location, monkeypatch):
    def seen():
        return next(store.recordings(["a"])), list(store.passages("a")), holding(store, "anna")

    def die_before_the_next_refresh(*arguments):
        patch.setattr(Cluster, "refresh", die)
        return commit(*arguments)

    fill(store, [OLD])
    call(f"{location}-recordings/_settings", "PUT", {"refresh_interval": -1})
    commit = ledger.Ledger.commit
    with monkeypatch.context() as patch, pytest.raises(DeathError):
        patch.setattr(ledger.Ledger, "commit", die_before_the_next_refresh)
        fill(store, [NEW])
    assert seen() == (OLD[0], OLD[1], OLD[1])
    call(f"{location}-recordings/_refresh", "POST")
    assert list(store.passages("a")) == NEW[1]
    assert seen() == (NEW[0], NEW[1], NEW[1])


def test_a_slow_writer_that_was_overtaken_or_cancelled_stays_hidden(store, location, monkeypatch):
    send, seen = writing.send, []

    def slowly(meanwhile):
        def delayed(cluster, role, actions):
            monkeypatch.setattr(writing, "send", send)
            meanwhile()
            send(cluster, role, actions)
            cluster.refresh(role)
            seen.append(holding(store, "anna"))

        monkeypatch.setattr(writing, "send", delayed)
        with opened(location) as slow:
            fill(slow, [OLD])

    slowly(lambda: fill(store, [NEW]))
    with pytest.raises(StoreError, match="cancelled"):
        slowly(lambda: store.check(repair=True))
    assert (seen, sizes(location), store.check(repair=False)) == ([NEW[1]] * 2, [1, 3, 5, 3], [])


def test_a_dead_writers_claim_runs_out(store, location, monkeypatch):
    with monkeypatch.context() as patch, pytest.raises(DeathError):
        patch.setattr(ledger.Ledger, "commit", die)
        fill(store, [OLD])
    assert (list(store.recordings()), store.totals().n_recordings) == ([], 0)
    today_s = writing.now_s()
    for days, expected in ((0.5, [1, 2, 3, 2]), (1.5, [1, 0, 0, 0]), (3, [0, 0, 0, 0])):
        monkeypatch.setattr(writing, "now_s", lambda days=days: int(today_s + days * ledger.DAY_S))
        open_store(location, write=True).close()
        assert sizes(location) == expected


def test_a_long_ingest_leaves_nothing_uncommitted_on_the_server(store, location, monkeypatch):
    monkeypatch.setattr(batch, "MAX_RECORDINGS", 1)
    fill(store, [OLD, spoken("b", "banana")])
    stats = call(f"{location}-words,{location.rpartition('/')[2]}-passages/_stats/translog")
    assert stats["_all"]["primaries"]["translog"]["uncommitted_operations"] == 0
