"""Giving each passage of a recording its share of what was heard."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import groupby, pairwise
from math import inf

from wordspot.speech import postings
from wordspot.speech.hearing import LEAD_S, TAIL_S, Hearing, letters_of
from wordspot.speech.packing import columns
from wordspot.speech.passage import Passage
from wordspot.store.interface import Contents

RUN = 5  # letters
LEAST_AGREEMENT = (
    0.1  # the share of a transcript's runs of letters that must be heard; chance gives under 0.04
)


def attached(model: str, hearings: Mapping[str, Hearing], contents: Contents) -> Contents:
    """A recording with the hearing of each channel. It stays as it is unless that agrees with its transcript."""
    passages, n_runs, n_heard = [], 0, 0
    for channel, some in groupby(contents.passages, lambda it: columns(it.packed).channel):
        if channel not in hearings:  # another ingest has replaced it
            return contents
        own = list(some)
        for passage, (start_s, end_s) in zip(own, _own_spans_s(own), strict=True):
            # No further than its words, since a restriction that lies past them does not hide the passage.
            reach_s = max(end_s, float(columns(passage.packed).seconds("end").max())) + LEAD_S
            hearing = hearings[channel].between(start_s - LEAD_S, min(end_s + TAIL_S, reach_s))
            held = postings.with_hearing(passage.postings, (start_s, end_s), hearing)
            passages.append(replace(passage, postings=held))
            written = _runs(letters_of(" ".join(word.text for word in passage.own_words())))
            n_runs, n_heard = n_runs + len(written), n_heard + len(written & _runs(hearing.letters()))
    if n_heard <= LEAST_AGREEMENT * n_runs:
        return contents
    return Contents(replace(contents.recording, acoustic_model=model), passages, contents.vocabulary)


def detached(contents: Contents) -> Contents:
    """A recording as it was before any listening."""
    passages = [replace(it, postings=postings.without_hearing(it.postings)) for it in contents.passages]
    return Contents(replace(contents.recording, acoustic_model=None), passages, contents.vocabulary)


def _own_spans_s(passages: Sequence[Passage]) -> list[tuple[float, float]]:
    """They cover all time once, so a stretch with no words belongs to the passage before it."""
    borders_s = [0.0, *(it.own_words()[0].start_s for it in passages[1:]), inf]
    return list(pairwise(borders_s))


def _runs(letters: str) -> set[str]:
    return {letters[at : at + RUN] for at in range(len(letters) - RUN + 1)}
