"""Fitting the `align` method on some recordings of all the corpora, to try it on the others."""

from collections import defaultdict
from dataclasses import replace

from benchmarks.accuracy.corpora import NAMES, Corpus
from wordspot import Archive
from wordspot.evaluate.places import Detection
from wordspot.query.methods.align.costs import Confusions, costs_from
from wordspot.tuning.confusions import confusions_of
from wordspot.tuning.fitting import fit, predict
from wordspot.tuning.samples import take_samples


def fold_of(corpora, n_folds):
    """Each recording's fold. A call that two recognisers heard is in the same fold for both."""
    return {it.id: place % n_folds for corpus in corpora for place, it in enumerate(corpus.recordings)}


def fit_without(root, work, left_out):
    """The model fitted on all other recordings, and what it finds in these: {corpus: {term: [detections]}}.

    Nothing of the left-out recordings' truth reaches the confusions or the weights.
    """
    corpora = [Corpus(name, root, work) for name in NAMES]
    confusions = defaultdict(Confusions)
    for corpus in corpora:
        kept = [it for it in corpus.recordings if it.id not in left_out]
        confusions[corpus.language].add(confusions_of(corpus.store, kept, corpus.reference, corpus.texts))
    samples = {}
    for it in corpora:
        texts = dict.fromkeys(it.fitted_texts + (it.measured_texts if left_out else []))
        taken = take_samples(
            it.store, it.recordings, it.reference, texts, costs_from(confusions[it.language]), lambda: None
        )
        samples[it.name] = {sample.text: sample for sample in taken}
    kept_ids = {it.id for corpus in corpora for it in corpus.recordings} - left_out
    fitted = [
        samples[it.name][text] for it in corpora for text in it.fitted_texts if text in samples[it.name]
    ]
    model = fit(fitted, kept_ids, dict(confusions))
    return model, {
        name: {text: _rated(model, it, left_out) for text, it in some.items()}
        for name, some in samples.items()
    }


def detected(location, texts):
    """What the shipped model finds, with the shortlist of `search`."""
    with Archive(location) as archive:
        return {
            text: [
                Detection(it.recording, it.channel, it.start_s, it.end_s, it.probability, True) for it in hits
            ]
            for text, hits in archive.detect(texts, deep=False).items()
        }


def _rated(model, sample, recordings):
    pairs = zip(sample.places, predict(model, sample).tolist(), strict=True)
    return [
        replace(place, score=probability) for place, probability in pairs if place.recording in recordings
    ]
