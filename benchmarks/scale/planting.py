"""What becomes of the hits that only sound can find, when their recordings lie in a large archive.

The shortlist's settings were chosen on every second call, from the first, as the two Kaldi systems heard them.
The loss is measured on the other calls, and only on names that are never said in those.
"""

import json
import shutil
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from statistics import fmean

from benchmarks.scale.filler import cannot_hold
from benchmarks.scale.work import LARGE, Figures, Work
from wordspot import Archive, Hit
from wordspot.detection import decided
from wordspot.evaluate.nist import read_rttm
from wordspot.evaluate.pairing import judge
from wordspot.evaluate.reference import Reference
from wordspot.query.results.ordering import LEAST_SHOWN

RECOGNISERS = ("strong", "weak", "amazon", "google")
LIKELY = 0.5
# Each by its name: whether it is deep, and WORDSPOT_SCAN_HOURS.
SEARCHES = {"default": (False, ""), "deep": (True, ""), "index": (False, "0")}


@dataclass(frozen=True)
class Wanted:
    """A right and likely hit by sound, in a search of the calls alone."""

    term: str
    recording: str
    start_s: float
    end_s: float


def find_wanted(work: Work) -> Figures:
    """By recogniser, the hits that a large archive should not lose."""
    reference, tuned_on = read_rttm(work.planted / "reference.rttm.gz"), work.calls()[::2]
    terms = [
        term
        for term in work.terms()
        if all(it.recording not in tuned_on for it in reference.occurrences(term))
    ]
    wanted = {}
    for recogniser in RECOGNISERS:
        with Archive(work.emptied("sqlite", "alone")) as archive:
            archive.ingest(work.corpora / f"earnings-{recogniser}/input", language="en")
            wanted[recogniser] = [
                asdict(Wanted(term, hit.recording, hit.start_s, hit.end_s))
                for term, hit, right in _judged(archive, terms, reference, deep=True)
                if right and hit.match == "sound" and hit.probability >= LIKELY
            ]
    return wanted


def loss(work: Work, archive: int | str) -> Figures:
    """Put each recogniser's calls in a copy of an archive in turn, and count what each search loses."""
    listed = json.loads((work.folder / "figures/wanted.json").read_text())
    counts: dict[str, Counter[str]] = {}
    for release in work.releases() if archive == LARGE else [work]:
        location = shutil.copy(release.location("sqlite", archive), release.emptied("sqlite", "planted"))
        for recogniser in RECOGNISERS:
            calls = work.corpora / f"earnings-{recogniser}/input"
            release.run(
                *release.wordspot, "ingest", calls, "--replace", "--language", "en", "--index", location
            )
            wanted = [Wanted(**it) for it in listed[recogniser]]
            for name, (deep, hours) in (SEARCHES if release is work else {"earlier": (False, "")}).items():
                with release.session(location, WORDSPOT_SCAN_HOURS=hours) as call:
                    found = call("detect", sorted({it.term for it in wanted}), deep=deep)["hits"]
                best = [_probability(it, found[it.term]) for it in wanted]
                counts.setdefault(name, Counter()).update(
                    hits=len(best),
                    lost=best.count(0),
                    unshown=sum(it < LEAST_SHOWN for it in best),
                    likely=sum(it >= LIKELY for it in best),
                )
        release.emptied("sqlite", "planted")
    return {"searches": counts, "names": len({it["term"] for name in RECOGNISERS for it in listed[name]})}


def calibration(work: Work) -> Figures:
    """In the large archive, for the terms that the filler cannot hold."""
    reference, terms = read_rttm(work.planted / "reference.rttm.gz"), list(filter(cannot_hold, work.terms()))
    with Archive(work.location("sqlite", LARGE)) as archive:
        judged = [(hit, right) for _, hit, right in _judged(archive, terms, reference, deep=False)]
    return {"all": _fifths(judged), "by sound": _fifths([it for it in judged if it[0].match == "sound"])}


def _judged(
    archive: Archive, terms: Sequence[str], reference: Reference, deep: bool
) -> Iterator[tuple[str, Hit, bool]]:
    speech_s = archive.info().duration_s
    for term, hits in archive.detect(terms, deep=deep).items():
        verdicts = judge(decided(hits, speech_s), reference.occurrences(term))
        yield from ((term, hit, right) for hit, right in zip(hits, verdicts, strict=True))


def _probability(wanted: Wanted, hits: Sequence[Figures]) -> float:
    """Of the best hit that overlaps its place. 0 if there is none: it is lost."""
    own = (it for it in hits if it["recording"] == wanted.recording)
    near = (it for it in own if it["start_s"] < wanted.end_s and wanted.start_s < it["end_s"])
    return max((it["probability"] for it in near), default=0.0)


def _fifths(judged: Sequence[tuple[Hit, bool]]) -> list[Figures]:
    """For each fifth of the scale of probability: its hits, their mean probability, and the share that is right."""
    fifths = [[it for it in judged if min(int(it[0].probability * 5), 4) == fifth] for fifth in range(5)]
    return [
        {
            "hits": len(own),
            "probability": fmean(hit.probability for hit, _ in own) if own else None,
            "right": fmean(right for _, right in own) if own else None,
        }
        for own in fifths
    ]
