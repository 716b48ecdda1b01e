"""The accuracy of the default method, as shipped, on some of a corpus's recordings and terms."""

from dataclasses import replace

import numpy as np

from benchmarks.accuracy.__main__ import decided, detected, mtwv
from wordspot import Archive
from wordspot.evaluate.pairing import judge
from wordspot.evaluate.scoring import score, speech_duration_s
from wordspot.speech.hit import WEAK_BELOW

N_PARTS = 4  # of the terms, for the spread


def ingested(folder):
    location = folder.with_suffix(".db")
    with Archive(location) as archive:
        if errors := archive.ingest(folder, language="en").errors:
            raise errors[0]
    return location


def accuracy(corpus, location, ids, every):
    """Over the terms said in these recordings and the names never said, or one in `every` of each."""
    excerpts = [it for it in corpus.excerpts if it.recording in ids]
    said = [
        it
        for it in corpus.terms.keywords
        if ids & {at.recording for at in corpus.reference.occurrences(it.text)}
    ][::every]
    absent = corpus.absent[::every]
    rated = detected(location, list(dict.fromkeys([it.text for it in said] + absent)))
    found = decided(rated, speech_duration_s(excerpts))

    def scored(terms):
        listed = replace(corpus.terms, keywords=tuple(terms))
        return score(excerpts, corpus.reference, listed, {it.id: found[it.text] for it in terms})

    parts = [scored(said[part::N_PARTS]).overall.mtwv for part in range(N_PARTS)]
    chances = np.array([it.score for hits in rated.values() for it in hits])
    right = np.array(
        [it for text, hits in rated.items() for it in judge(hits, corpus.reference.occurrences(text))]
    )
    bands = {
        f"{low} to {high}": (chances >= low) & (chances < high)
        for low, high in ((0.1, 0.5), (0.5, 0.9), (0.9, 1.1))
    }
    misled = sum(any(it.score >= 0.5 for it in rated[text]) for text in absent)
    return {
        "everyday words, F1 of the likely hits": _everyday(corpus, location, ids, every),
        "MTWV (oov)": f"{mtwv(scored(said))} ± {np.std(parts, ddof=1) / N_PARTS**0.5:.3f}, {len(said)} terms",
        "share right, mean probability": "; ".join(
            f"{right[it].mean():.2f}, {chances[it].mean():.2f}" for it in bands.values() if it.any()
        ),
        "names never said that get a likely hit": f"{misled} of {len(absent)}",
    }


def _everyday(corpus, location, ids, every):
    """Over all of them, and then in each band."""
    counts = {}
    for band, words in corpus.everyday.items():
        n_right = n_all = 0
        for word, hits in detected(location, words[::every]).items():
            likely = [it for it in hits if it.score >= WEAK_BELOW]
            said = [it for it in corpus.reference.occurrences(word) if it.recording in ids]
            n_right, n_all = n_right + sum(judge(likely, said)), n_all + len(likely) + len(said)
        counts[band] = n_right, n_all
    counts = {"all": np.sum(list(counts.values()), axis=0)} | counts
    return "; ".join(f"{band} {2 * n_right / max(1, n_all):.3f}" for band, (n_right, n_all) in counts.items())
