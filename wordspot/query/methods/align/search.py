"""The default method: align the term's phones against a shortlist of passages, and weigh the evidence.

A match by spelling is rated on its own stretch of speech. A match by sound is rated among the term's other
candidates, which are always drawn from the whole index, so that a filter does not change a probability.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import log

from wordspot.query.match import Match, at_least_likely
from wordspot.query.methods.align.candidates import Candidate
from wordspot.query.methods.align.evidence import Evidence
from wordspot.query.methods.align.explaining import explanation
from wordspot.query.methods.align.model import model_of
from wordspot.query.methods.align.network import Network, probabilities
from wordspot.query.methods.align.passage_arrays import PassageArrays
from wordspot.query.methods.align.recurrence import RatedCandidate
from wordspot.query.methods.align.shortlisting import Shortlister, places
from wordspot.query.methods.align.weighing import MOST_BY_SOUND, Examined, dilution, examine, in_company
from wordspot.query.methods.align.written import plainly_written
from wordspot.query.methods.contract import Scope
from wordspot.query.methods.requests import further_passages, spelt_passages, spelt_request
from wordspot.query.terms.term import Term
from wordspot.speech.packing import Role
from wordspot.speech.passage import Passage, Place
from wordspot.store.interface import Filter

LEAST_KEPT = 0.001  # of a match by sound; NIST's measure rewards even these in a large archive
OTHER_FORM = 0.5  # the odds of another form of the word, against the form typed
PROMISING = 0.3  # a match by sound this likely, taken alone, earns its recording a second look
BRIEF_CANDIDATES = 30  # for one word of a phrase, of which only the credible matches count
MOST_CANDIDATES = 2000

MAY_HAVE_MISSED = (
    "Some matches by sound may be missing: not all could be read. Narrow the search with a filter."
)

_GUESS = int(Role.GUESS)


def search(term: Term, scope: Scope) -> Iterator[list[Match]]:
    """Matches by sound come in the first batch."""
    judge = _Judge(term, scope)
    if scope.only is not None or not scope.by_sound:
        yield from map(judge.by_spelling, spelt_passages(term, scope, postings=False))
        return
    everywhere = Filter(language=scope.within.language)
    looks, first_batch = judge.look(everywhere)
    crowd = [candidate for look in looks for candidate in judge.rated(look)]
    if scope.within != everywhere:
        looks, first_batch = judge.look(scope.within)
    if judge.left_out:
        scope.remarks.note(MAY_HAVE_MISSED + ("" if scope.deep else " A deep search reads more."), True)
    yield [match for look in looks for match in judge.matches(look, crowd)]
    seen = {place for look in looks for place in places(look.arrays)}
    for batch in further_passages(spelt_request(term, scope.within), first_batch, scope.store):
        yield judge.by_spelling([it for it in batch if it.place not in seen], crowd)


@dataclass(frozen=True, slots=True)
class _Look:
    """Some passages and their candidates."""

    arrays: PassageArrays
    trusted: Examined
    sounds: Examined
    alone: list[RatedCandidate]  # of the sounds

    def promising(self) -> list[Place]:
        """The passages in which sound alone found something, best first."""
        rated = zip(self.alone, self.sounds.candidates, strict=True)
        found = [it for it, candidate in rated if it.probability >= PROMISING and candidate.kind == "sound"]
        return [(it.recording, it.place[0]) for it in sorted(found, key=lambda it: -it.probability)]


class _Judge:
    """Finds and rates one term's candidates."""

    def __init__(self, term: Term, scope: Scope) -> None:
        self._term, self._scope = term, scope
        self._model = model_of(scope.store)
        self._costs = self._model.costs(term.language)
        self._shortlister = Shortlister(term, scope, self._costs)
        self.left_out = False  # whether the last look may have missed likely hits

    def look(self, within: Filter) -> tuple[list[_Look], list[Passage]]:
        """The candidates within a filter, and the first batch of spelt passages if more may follow."""
        self.left_out = False
        if whole := self._shortlister.everything(within):
            return [self._examined(whole, MOST_BY_SOUND)], []
        first, first_batch = self._shortlister.first_look(within)
        self.left_out = first.falls_short
        if self._scope.brief and not self._scope.deep:
            return [self._examined(first.arrays, BRIEF_CANDIDATES)], first_batch
        looks = [self._examined(first.arrays, first.n_candidates)]
        if promising := looks[0].promising():
            second = self._shortlister.second_look(promising, within, places(first.arrays))
            self.left_out |= second.falls_short
            looks.append(self._examined(second.arrays, second.n_candidates))
        return looks, first_batch

    def rated(self, look: _Look) -> list[RatedCandidate]:
        """The model was fitted among `MOST_BY_SOUND` rivals, so further ones count only if they are promising."""
        most = MOST_BY_SOUND + sum(it.kind != "sound" for it in look.sounds.candidates)
        further = [it for it in look.alone[most:] if it.probability >= PROMISING]
        return look.trusted.rated(self._model.spelt) + look.alone[:most] + further

    def by_spelling(self, passages: Sequence[Passage], crowd: Sequence[RatedCandidate] = ()) -> list[Match]:
        return self.matches(self._examined(PassageArrays(passages), 0), crowd)

    def matches(self, look: _Look, crowd: Sequence[RatedCandidate]) -> list[Match]:
        found: list[Match] = []
        if spelt := look.trusted.candidates:
            forms = [0.0 if it.kind == "word" else log(OTHER_FORM) for it in spelt]
            evidence = look.trusted.evidence
            rated = self._rated(look.arrays, spelt, self._model.spelt, evidence, ("other_form", forms))
            found += map(_by_plain_sense, rated, plainly_written(evidence).tolist())
        if sounds := look.sounds.candidates:
            seconds, term = self._scope.totals.seconds, self._term
            hours = (sum(seconds.values()) if term.is_pooled else seconds.get(term.language, 0.0)) / 3600
            evidence, sizes = (
                in_company(look.sounds, look.alone, crowd, hours),
                [dilution(hours)] * len(sounds),
            )
            found += self._rated(look.arrays, sounds, self._model.together, evidence, ("archive_size", sizes))
        return found

    def _examined(self, arrays: PassageArrays, most_by_sound: int) -> _Look:
        """Where even the last candidates by sound are promising, there are more: the name recurs, and is misheard."""
        while True:
            trusted, sounds = examine(self._term, arrays, self._costs, most_by_sound)
            alone = sounds.rated(self._model.alone)
            by_sound = [
                it for it, found in zip(alone, sounds.candidates, strict=True) if found.kind == "sound"
            ]
            if not any(it.probability >= PROMISING for it in by_sound[most_by_sound * 7 // 8 :]):
                break
            if len(by_sound) < most_by_sound or most_by_sound >= MOST_CANDIDATES:
                self.left_out |= len(by_sound) == most_by_sound
                break
            most_by_sound *= 4
        return _Look(arrays, trusted, sounds, alone)

    def _rated(
        self,
        arrays: PassageArrays,
        candidates: Sequence[Candidate],
        network: Network,
        evidence: Evidence,
        shift: tuple[str, list[float]],
    ) -> Iterator[Match]:
        """`shift` is what is added to each candidate's log odds, and why."""
        z, (why, added) = network.standardised(evidence), shift
        parts = network.parts(z) if self._scope.explain else {}
        for row, probability in enumerate(probabilities(network.log_odds(z) + added).tolist()):
            candidate = candidates[row]
            if probability >= LEAST_KEPT or candidate.kind != "sound":
                match = _match(arrays, candidate, probability)
                if not self._scope.by_spelling:
                    match.kind = "sound"
                if self._scope.explain:
                    own = {subject: float(part[row]) for subject, part in parts.items()} | {why: added[row]}
                    match.explanation = explanation(self._term, arrays, self._costs, candidate, own)
                yield match


def _by_plain_sense(match: Match, is_written: bool) -> Match:
    if is_written and (lifted := at_least_likely(match.probability)) > match.probability:
        if match.explanation:
            odds = lifted / (1 - lifted) * (1 - match.probability) / match.probability
            match.explanation["log_odds"]["written"] = round(log(odds), 2)
        match.probability = lifted
    return match


def _match(arrays: PassageArrays, it: Candidate, probability: float) -> Match:
    match = Match(
        arrays.passages[it.passage], arrays.channel(it.passage), it.start_s, it.end_s, probability, it.kind
    )
    if arrays.has_guesses and arrays.flags[it.first] & _GUESS:
        match.heard = " ".join(arrays.texts(it.first, it.last))
    else:
        offset = int(arrays.first_word[it.passage])
        match.words = (it.first - offset, it.last + 1 - offset)
    return match
