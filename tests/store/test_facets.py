import random
from datetime import date, timedelta

from wordspot import Recording
from wordspot.store.facets import conditions, meets, recording_facets
from wordspot.store.interface import Filter


def some_date(rng):
    day = date(1979, 1, 1) + timedelta(rng.randrange(rng.choice([90, 800, 50_000])) - rng.choice([0, 400]))
    return day.isoformat()[: rng.choice([4, 7, 10])]


def days(first, last):
    """The first and last day, as text that sorts."""
    return (first + "-01-01")[:10], last + "-12-31"[len(last) - 4 :]


def test_a_filter_passes_just_the_periods_that_it_overlaps():
    rng, n_passed = random.Random(1), 0
    for _ in range(300):
        spans = [sorted([some_date(rng), some_date(rng)]) for _ in range(rng.randint(1, 2))]
        held = recording_facets(Recording("a", 1, "en", period=",".join(map("/".join, spans))))
        assert len(held) < 200
        for _ in range(20):
            ends = sorted([some_date(rng), some_date(rng)])
            low, high = days(*ends)
            overlaps = any(days(*span)[0] <= high and low <= days(*span)[1] for span in spans)
            assert meets(held, conditions(Filter(date_from=ends[0], date_to=ends[1]))) == overlaps, (
                spans,
                ends,
            )
            n_passed += overlaps
    assert 1000 < n_passed < 5500


def test_an_open_range_passes_all_on_its_open_side():
    for period, passed in {"../1950": ["1890", "1950-12"], "1950/..": ["1950-12", "2020"]}.items():
        held = recording_facets(Recording("a", 1, "en", period=period))
        filters = {it: conditions(Filter(date_from=it, date_to=it)) for it in ("1890", "1950-12", "2020")}
        assert [it for it, needed in filters.items() if meets(held, needed)] == passed


def test_the_dates_of_format_1_meet_the_same_filters():
    held = {"#from 1968", "#until 1968~"}
    assert meets(held, conditions(Filter(date_from="1968-08-21", date_to="1968-08-21")))
    assert not meets(held, conditions(Filter(date_from="1969")))
