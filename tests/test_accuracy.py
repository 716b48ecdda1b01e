"""A quick guard on accuracy: the shipped model, on a fixed part of each corpus.

The model was fitted on some of these, so the figures say only whether something broke.
`python -m benchmarks.accuracy` measures.
"""

from dataclasses import replace

import pytest

from wordspot import Archive
from wordspot.detection import decided
from wordspot.evaluate.nist import read_ecf, read_rttm
from wordspot.evaluate.scoring import score, speech_duration_s
from wordspot.evaluate.term_lists import read_terms

MOST_TERMS = 120
# Recordings used, and the least MTWV on all their terms and on those that the recogniser never wrote.
FLOORS = {
    "earnings-strong": (4, 0.655, 0.26),
    "earnings-weak": (4, 0.44, 0.30),
    "earnings-amazon": (4, 0.725, 0.535),
    "earnings-google": (4, 0.77, 0.51),
    "librispeech": (15, 0.755, 0.445),
    "czech": (38, 0.93, 0.83),
    "voices": (12, 0.905, 0.76),
}


@pytest.mark.parametrize("name", FLOORS)
def test_mtwv_stays_above_its_floor(name, shared, tmp_path):
    folder, (n_recordings, *floors) = shared(f"corpora/{name}"), FLOORS[name]
    reference, listed = read_rttm(folder / "reference.rttm.gz"), read_terms(folder / "terms.kwlist.xml")
    ids = sorted(reference.recordings)[:n_recordings]
    excerpts = [it for it in read_ecf(folder / "audio.ecf.xml") if it.recording in ids]
    said = [it for it in listed.keywords if any(at.recording in ids for at in reference.occurrences(it.text))]
    terms = replace(listed, keywords=tuple(said[:: 1 + len(said) // MOST_TERMS]))
    files = [path for path in (folder / "input").iterdir() if path.name.partition(".")[0] in ids]
    with Archive(tmp_path / "index.db") as archive:
        assert archive.ingest(*files or [folder / "input"]).errors == []
        hits = archive.detect([it.text for it in terms.keywords])
    found = {it.id: decided(hits[it.text], speech_duration_s(excerpts)) for it in terms.keywords}
    report = score(excerpts, reference, terms, found)
    measured = report.overall.mtwv, report.by_attribute["kind"]["oov"].mtwv
    assert measured[0] >= floors[0] and measured[1] >= floors[1], measured
