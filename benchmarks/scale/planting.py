"""What becomes of the hits that only sound can find, when their recordings lie among 1,000 hours."""

from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean, median

from benchmarks.scale.filler import cannot_hold
from benchmarks.scale.work import LARGE, Figures, Work
from wordspot import Archive, Hit
from wordspot.detection import decided
from wordspot.evaluate.nist import read_rttm
from wordspot.evaluate.pairing import judge
from wordspot.evaluate.reference import Reference
from wordspot.query.engine import term_hits
from wordspot.query.joining.finder import PhraseFinder
from wordspot.query.options import search_options
from wordspot.speech.passage import Passage
from wordspot.store.interface import Request
from wordspot.store.sqlite.store import SqliteStore

LIKELY = 0.5
FIRST_PAGE = 20


@dataclass(frozen=True)
class Judged:
    """A hit, with its place among its term's hits and the verdict of the reference."""

    term: str
    hit: Hit
    rank: int  # from 1
    right: bool
    yes: bool  # the decision that `detect` writes


class _Watched(SqliteStore):
    """A store that remembers the passages that it gave out."""

    def __init__(self, location: str) -> None:
        super().__init__(Path(location), create=False)
        self.given: list[Passage] = []

    def find(self, requests: Sequence[Request]) -> list[list[Passage]]:
        found = super().find(requests)
        self.given += (passage for batch in found for passage in batch)
        return found


def measure(work: Work) -> Figures:
    """Search the planted corpus by itself and then in the large archive, by default and deeply."""
    reference, terms = read_rttm(work.planted / "reference.rttm.gz"), work.terms()
    with Archive(work.emptied("sqlite", "alone")) as archive:
        archive.ingest(work.planted / "input", language="en")
        alone = [it for hits in _judged(archive, terms, reference, deep=True) for it in hits]
    by_sound = [it for it in alone if it.right and it.hit.match == "sound"]
    wanted = {
        "likely": [it for it in by_sound if it.hit.probability >= LIKELY],
        "yes": [it for it in by_sound if it.yes],
    }
    figures = {}
    with Archive(work.location("sqlite", LARGE)) as archive:
        for depth, deep in (("default", False), ("deep", True)):
            found = dict(zip(terms, _judged(archive, terms, reference, deep), strict=True))
            judgeable = [it for term in filter(cannot_hold, terms) for it in found[term]]
            figures[depth] = {name: _fates(work, own, found, deep) for name, own in wanted.items()} | {
                "fifths": _fifths(judgeable),
                "fifths_by_sound": _fifths([it for it in judgeable if it.hit.match == "sound"]),
            }
    return figures


def _judged(
    archive: Archive, terms: Sequence[str], reference: Reference, deep: bool
) -> Iterator[list[Judged]]:
    speech_s = archive.info().duration_s
    for term, hits in archive.detect(terms, deep=deep).items():
        detections = decided(hits, speech_s)
        verdicts = zip(hits, judge(detections, reference.occurrences(term)), detections, strict=True)
        yield [
            Judged(term, hit, rank, right, it.decision) for rank, (hit, right, it) in enumerate(verdicts, 1)
        ]


def _fates(work: Work, wanted: Sequence[Judged], found: dict[str, list[Judged]], deep: bool) -> Figures:
    """A hit is lost if nothing overlaps its place, at any probability."""
    again = [next((it for it in found[old.term] if _overlap(it.hit, old.hit)), None) for old in wanted]
    kept, lost = [it for it in again if it], [old for old, it in zip(wanted, again, strict=True) if not it]
    return {
        "hits": len(wanted),
        "lost": len(lost),
        "lost_to_shortlist": sum(not _was_read(work, it, deep) for it in lost),
        "median_rank": median(it.rank for it in kept),
        "median_wrong_above": median(sum(not up.right for up in found[it.term][: it.rank]) for it in kept),
        "on_first_page": sum(it.rank <= FIRST_PAGE for it in kept),
        "median_probability": median(it.hit.probability for it in kept),
    }


def _was_read(work: Work, lost: Judged, deep: bool) -> bool:
    """Whether the search for its term fetches the passage in which a hit starts."""
    with closing(_Watched(work.location("sqlite", LARGE))) as store:
        term_hits(PhraseFinder(store, search_options({"forms": False, "deep": deep})), lost.term)
    own = (it for it in store.given if it.recording == lost.hit.recording)
    return any(abs(word.start_s - lost.hit.start_s) < 0.005 for it in own for word in it.own_words())


def _overlap(one: Hit, other: Hit) -> bool:
    same_track = (one.recording, one.channel) == (other.recording, other.channel)
    return same_track and one.start_s < other.end_s and other.start_s < one.end_s


def _fifths(hits: Sequence[Judged]) -> list[Figures]:
    """For each fifth of the scale of probability: its hits, their mean probability, and the share that is right."""
    fifths = [[it for it in hits if min(int(it.hit.probability * 5), 4) == fifth] for fifth in range(5)]
    return [
        {
            "hits": len(own),
            "probability": fmean(it.hit.probability for it in own) if own else None,
            "right": fmean(it.right for it in own) if own else None,
        }
        for own in fifths
    ]
