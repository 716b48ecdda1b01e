"""Word arcs and phone trigrams: Psutka et al. (2011).

A word that the index has is looked up in the word postings. Any other is found by clusters of its trigrams.
"""

from collections.abc import Collection, Iterator, Sequence
from statistics import fmean
from typing import NamedTuple

from wordspot.query.match import Match
from wordspot.query.methods.contract import Scope
from wordspot.query.methods.published.passage_view import PassageView
from wordspot.query.methods.published.searching import Search
from wordspot.query.methods.published.spots import Spot, geometric_mean, in_sequence
from wordspot.query.terms.term import Term
from wordspot.speech.passage import trigrams
from wordspot.speech.postings import HEARD_GRAM, Table

CLUSTER_GAP_MS = 200  # a gap this long between postings starts a new cluster
COVERAGE_WEIGHT = 0.6  # λ: what the share of the query's trigrams found counts for, against their scores
MIN_COVERAGE = 0.3  # not the paper's: a cluster with less of the query's trigrams is not reported


class Posting(NamedTuple):
    """One trigram at one time."""

    start_ms: int
    end_ms: int
    trigram: int
    score: float


def search(term: Term, scope: Scope) -> Iterator[list[Match]]:
    """Find a term by its words, and by its sound if the index lacks one of them or on request."""
    searching = Search("trigram", None, scope)
    known = any(all(word.known for word in reading) for reading in term.readings)
    phonetic = scope.by_sound and not (known and scope.by_spelling)
    queries = [query_trigrams(phones) for phones in term.pronunciations]

    def spots(heard: PassageView) -> Iterator[Spot]:
        for reading in heard.spelt_readings(term) if scope.by_spelling else ():
            yield from in_sequence(
                (heard.word_spots(word, heard.words.posteriors) for word in reading), fmean
            )
        if phonetic:
            postings = _postings(heard, set().union(*queries))
            for query in queries:
                yield from cluster_spots(postings, query)

    shortlist = searching.shortlist(term.pronunciations, HEARD_GRAM) if phonetic else []
    return searching.matches(shortlist, term if scope.by_spelling else None, spots)


def query_trigrams(phones: bytes) -> set[int]:
    """The trigrams of a pronunciation, but for those with a doubled phone, which are never indexed."""
    return {
        trigram
        for at, trigram in enumerate(trigrams(phones).tolist())
        if phones[at] != phones[at + 1] != phones[at + 2]
    }


def cluster_spots(postings: Sequence[Posting], query: Collection[int]) -> Iterator[Spot]:
    """Cut the query's postings, which are in time order, into clusters, and score each."""
    clusters: list[list[Posting]] = []
    for posting in postings:
        if posting.trigram in query:
            if not clusters or posting.start_ms - clusters[-1][-1].end_ms >= CLUSTER_GAP_MS:
                clusters.append([])
            clusters[-1].append(posting)
    for cluster in clusters:
        coverage = len({posting.trigram for posting in cluster}) / len(query)
        if coverage >= MIN_COVERAGE:
            mean = fmean([posting.score for posting in cluster])
            score = (1 - COVERAGE_WEIGHT) * mean + COVERAGE_WEIGHT * coverage
            yield Spot(cluster[0].start_ms, max(posting.end_ms for posting in cluster), score)


def _postings(heard: PassageView, wanted: Collection[int]) -> list[Posting]:
    """A passage's postings of some trigrams: from its phone lattice, and from its words' pronunciations."""
    found = list(_path_postings(heard, wanted))
    if held := heard.table(Table.TRIGRAMS):
        chosen = (held.labels[:, None] == list(wanted)).nonzero()[0]
        columns = (held.starts_ms, held.ends_ms, held.labels, held.posteriors)
        found += map(Posting, *(column[chosen].tolist() for column in columns))
    return sorted(found)


def _path_postings(heard: PassageView, wanted: Collection[int]) -> Iterator[Posting]:
    for trigram in wanted:
        codes, at = trigram.to_bytes(3, "big"), -1
        while 0 <= (at := heard.packed.phones.find(codes, at + 1)) < len(heard.path_phones) - 2:
            phones, three = heard.path_phones, slice(at, at + 3)
            starts_ms, ends_ms = phones.starts_ms[three].tolist(), phones.ends_ms[three].tolist()
            if max(starts_ms[1] - ends_ms[0], starts_ms[2] - ends_ms[1]) < CLUSTER_GAP_MS:  # else a silence
                yield Posting(
                    starts_ms[0], ends_ms[2], trigram, geometric_mean(phones.posteriors[three].tolist())
                )
