"""Requests that travel together get the answers that they would get alone."""

from hypothesis import given
from hypothesis import strategies as st

from wordspot.query.methods.prefetch import Prefetcher


class Echo:
    """A store that answers each request with itself, and notes its round trips."""

    def __init__(self):
        self.trips = []

    def find(self, requests):
        self.trips.append(list(requests))
        return [[request] for request in requests]


@given(st.lists(st.tuples(st.booleans(), st.lists(st.sampled_from("abcde"), max_size=4))))
def test_any_order_of_calls_gives_the_stores_answers(calls):
    fetcher = Prefetcher(Echo())
    for only_expected, requests in calls:
        if only_expected:
            fetcher.expect(requests)
        else:
            assert fetcher.find(requests) == [[request] for request in requests]


def test_what_is_expected_goes_with_the_next_request_and_only_once():
    fetcher = Prefetcher(store := Echo())
    fetcher.expect("bc")
    for requests in ("a", "b", "cb", "cd"):
        fetcher.find(requests)
    assert store.trips == [["a", "b", "c"], ["d"]]
