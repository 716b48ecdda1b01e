from types import SimpleNamespace

from wordspot import Recording
from wordspot.web import catalogue as module
from wordspot.web.catalogue import MOST_COLUMNS, MOST_VALUES, CatalogueCache, catalogue


def test_a_large_archive_offers_only_its_commonest_values():
    recordings = [
        Recording(f"{n}", 60, "cs", speakers=(f"Witness {n}", "Zoe"), metadata={f"c{n}": "x", "town": "Brno"})
        for n in range(1000)
    ]
    summed = catalogue([*recordings, Recording("last", 60, "en", metadata={"town": "A long story. " * 20})])
    assert (summed.n_recordings, summed.duration_s) == (1001, 60_060)
    assert (len(summed.speakers.values), summed.speakers.complete) == (MOST_VALUES, False)
    assert "Zoe" in summed.speakers.values
    assert len(summed.columns) == MOST_COLUMNS
    assert (summed.columns["town"].values, summed.columns["town"].complete) == (["Brno"], True)


def test_each_value_of_a_cell_is_offered_where_the_index_can_filter_by_it():
    cells = {"subject": "Ships; Harbours", "tags": "sea, war", "place": "Brno, Moravia"}
    recordings = [Recording("a", 1, "en", date="1970", period="1970/1979", metadata=cells)]
    summed = catalogue(recordings)
    assert [it.values for it in summed.columns.values()] == [
        ["Harbours", "Ships"],
        ["sea", "war"],
        ["Brno, Moravia"],
    ]
    assert (summed.first_date, summed.last_date) == ("1970", "1979")
    assert catalogue(recordings, whole_cells=True).columns["subject"].values == ["Ships; Harbours"]


def test_it_is_kept_the_longer_the_longer_it_took(monkeypatch):
    clock = SimpleNamespace(now_s=0.0)
    held = []

    def recordings():
        clock.now_s += 2
        held.append(Recording(f"{len(held)}", 1, "en"))
        return held

    monkeypatch.setattr(module, "time", SimpleNamespace(monotonic=lambda: clock.now_s))
    cache = CatalogueCache(
        SimpleNamespace(
            recordings=recordings, restricted_as_of=tuple, info=lambda: SimpleNamespace(format_version=2)
        )
    )
    sizes = []
    for clock.now_s in (0.0, 199.0, 201.0):
        sizes.append(cache.get().n_recordings)
    assert sizes == [1, 1, 2]
