"""From passages to candidates with probabilities."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import log

import numpy as np

from wordspot.query.methods.align import candidates as finding
from wordspot.query.methods.align import written
from wordspot.query.methods.align.candidates import Candidate, Sounding
from wordspot.query.methods.align.costs import Costs
from wordspot.query.methods.align.evidence import Column, Evidence, hearing, likeness
from wordspot.query.methods.align.lattice_evidence import lattice_evidence
from wordspot.query.methods.align.model import Model
from wordspot.query.methods.align.network import Network, probabilities
from wordspot.query.methods.align.passage_arrays import PassageArrays
from wordspot.query.methods.align.recurrence import RatedCandidate, recurrence
from wordspot.query.terms.term import Term

MOST_BY_SOUND = 80  # candidates of one term
FITTED_HOURS = (1.0, 20.0)  # the sizes of archive that the model has seen
DILUTION = 0.1  # past them, a sound match's odds fall as this power of the size: chance has more tries


@dataclass(frozen=True, slots=True, eq=False)
class Examined:
    """Candidates of one sort, with their evidence."""

    candidates: list[Candidate]
    evidence: Evidence
    recordings: list[str]
    numbers: list[int]  # of their passages

    def rated(self, network: Network) -> list[RatedCandidate]:
        """Each with the probability that a network gives it."""
        if not self.candidates:
            return []
        rated = probabilities(network.log_odds(network.standardised(self.evidence))).tolist()
        return [
            RatedCandidate(recording, (number, it.start_s), it.keys, it.trusted, probability)
            for it, recording, number, probability in zip(
                self.candidates, self.recordings, self.numbers, rated, strict=True
            )
        ]


def examine(term: Term, arrays: PassageArrays, costs: Costs, most_by_sound: int) -> tuple[Examined, Examined]:
    """The candidates: those trusted for their spelling, and those that only sound like the term."""
    sounding = Sounding(term, arrays, costs)
    spelt = written.spelt(term, arrays)
    trusted, sounds = [it for it in spelt if it.trusted], [it for it in spelt if not it.trusted]
    finding.align_spelt(spelt if arrays.has_guesses else sounds, sounding, arrays)
    if most_by_sound and arrays.passages:
        sounds += finding.sounding_alike(term, sounding, arrays, spelt, most_by_sound)

    def examined(found: list[Candidate], by_sound: bool) -> Examined:
        evidence = hearing(term, arrays, found) | lattice_evidence(arrays, sounding, found) if found else {}
        if found and by_sound:
            evidence |= likeness(term, arrays, sounding, found)
        passages = [arrays.passages[it.passage] for it in found]
        return Examined(found, evidence, [it.recording for it in passages], [it.number for it in passages])

    return examined(trusted, False), examined(sounds, True)


def in_company(
    sounds: Examined, own: Sequence[RatedCandidate], crowd: Sequence[RatedCandidate], hours: float
) -> Evidence:
    """The evidence for matches by sound, with what the rest of the archive adds."""
    size = np.full(len(own), log(min(max(hours, FITTED_HOURS[0]), FITTED_HOURS[1])))
    return sounds.evidence | recurrence(own, crowd) | {"rivals.hours": size}


def dilution(hours: float) -> float:
    """What a large archive takes from the log odds of a match by sound."""
    return -DILUTION * log(max(1.0, hours / FITTED_HOURS[1]))


def sound_probabilities(model: Model, evidence: Evidence, hours: float) -> Column:
    """The last step, on the evidence from `in_company`."""
    return probabilities(model.together.log_odds(model.together.standardised(evidence)) + dilution(hours))
