"""Fitting the `align` method to the hits that people judged, and keeping the result only if it is better."""

from collections import defaultdict
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, fields, replace

import numpy as np
from numpy.typing import NDArray

from wordspot.evaluate.reference import Reference
from wordspot.query.methods.align.evidence import Column
from wordspot.query.methods.align.model import MODEL_SETTING, Model, model_of, shipped_model
from wordspot.query.verdicts import is_about
from wordspot.speech.decisions import Verdict
from wordspot.speech.errors import WordspotError
from wordspot.speech.hit import WEAK_BELOW
from wordspot.store.interface import Store
from wordspot.tuning.fitting import fit, predict
from wordspot.tuning.samples import Sample, take_samples

FEWEST_VERDICTS = 20
N_FOLDS = 3
SUREST = 0.999  # so that one slip of a finger cannot decide the comparison


@dataclass(frozen=True, slots=True)
class VerdictReport:
    """What `Archive.tune_on_verdicts` did. Each verdict is measured by a fit that it was left out of."""

    n_verdicts: int  # that could be used
    n_queries: int
    loss_before: float  # the mean log loss, in nats
    loss_after: float
    n_agreed_before: int  # right hits that are rated likely, and wrong ones that are rated weak
    n_agreed_after: int
    kept: bool


@dataclass(frozen=True, slots=True, eq=False)
class _Judged(Sample):
    """A sample of which only some candidates are known to be right or wrong."""

    known: NDArray[np.bool_]

    def among(self, recordings: Collection[str]) -> NDArray[np.bool_]:
        return self.known


def tune(store: Store, verdicts: Sequence[Verdict], progress: Callable[[int, int], None]) -> VerdictReport:
    """Whole queries are left out in turn; or single verdicts, where the queries are too few for that."""
    current = model_of(store)
    samples = _samples(store, verdicts, current, progress)
    right = np.concatenate([np.zeros(0, np.bool_), *(it.right[it.known] for it in samples)])
    if len(right) < FEWEST_VERDICTS or right.all() or not right.any():
        raise WordspotError(
            f"Tuning needs {FEWEST_VERDICTS} verdicts on hits of a word or phrase, some right and some wrong. "
            f"There are {right.sum()} right and {(~right).sum()} wrong. Add more with `wordspot review`, "
            "or give true transcripts."
        )
    queries = sorted({it.text for it in samples})
    folds = [
        (
            np.full(len(it.known), queries.index(it.text))
            if len(queries) >= N_FOLDS
            else it.known.cumsum() + at
        )
        % N_FOLDS
        for at, it in enumerate(samples)
    ]
    shipped = shipped_model()  # the index's own weights may have been fitted on these very verdicts
    start = Model(current.confusions, shipped.spelt, shipped.alone, shipped.together)
    rated = [np.zeros(len(it.known)) for it in samples]
    for fold in range(N_FOLDS):
        others = [replace(it, known=it.known & (own != fold)) for it, own in zip(samples, folds, strict=True)]
        model = fit(others, (), start.confusions, start)
        for sample, own, probabilities in zip(samples, folds, rated, strict=True):
            np.copyto(probabilities, predict(model, sample), where=own == fold)
    loss_before, n_before = _measured(samples, [predict(current, it) for it in samples], right)
    loss_after, n_after = _measured(samples, rated, right)
    if kept := loss_after < loss_before and n_after >= n_before:
        store.put_setting(MODEL_SETTING, fit(samples, (), start.confusions, start).as_json())
    return VerdictReport(len(right), len(queries), loss_before, loss_after, n_before, n_after, kept)


def _samples(
    store: Store, verdicts: Sequence[Verdict], model: Model, progress: Callable[[int, int], None]
) -> list[_Judged]:
    """One for each phrase and language, of the recordings in which it was judged."""
    recordings = {it.id: it for it in store.recordings({it.recording for it in verdicts})}
    groups = defaultdict(list)
    for verdict in verdicts:
        is_phrase = verdict.query == verdict.query.lower() and set(verdict.query).isdisjoint("*?")
        if is_phrase and verdict.recording in recordings:
            groups[verdict.query, recordings[verdict.recording].language].append(verdict)
    samples = []
    for done, ((query, language), own) in enumerate(sorted(groups.items()), 1):
        held = [recordings[name] for name in sorted({it.recording for it in own})]
        for sample in take_samples(store, held, Reference(()), [query], model.costs(language), lambda: None):
            samples.append(_judged(replace(sample, hours=store.totals().seconds[language] / 3600), own))
        progress(done, len(groups))
    return [it for it in samples if it.known.any()]


def _judged(sample: Sample, verdicts: Sequence[Verdict]) -> _Judged:
    """Each verdict is on the best candidate at its place."""
    known, right = np.zeros((2, len(sample.places)), np.bool_)
    for verdict in verdicts:
        there = [
            (it.score, at)
            for at, it in enumerate(sample.places)
            if it.recording == verdict.recording and is_about(verdict, it.channel, (it.start_s, it.end_s))
        ]
        if there:
            known[max(there)[1]], right[max(there)[1]] = True, verdict.right
    given = {it.name: getattr(sample, it.name) for it in fields(sample)}
    return replace(_Judged(**given, known=known), right=right)


def _measured(
    samples: Sequence[_Judged], rated: Sequence[Column], right: NDArray[np.bool_]
) -> tuple[float, int]:
    chances = np.concatenate([column[it.known] for it, column in zip(samples, rated, strict=True)])
    of_truth = np.where(right, chances, 1 - chances).clip(1 - SUREST, SUREST)
    return float(-np.log(of_truth).mean()), int(((chances >= WEAK_BELOW) == right).sum())
