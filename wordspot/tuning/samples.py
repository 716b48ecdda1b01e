"""Candidates whose truth is known."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from wordspot.evaluate.pairing import judge
from wordspot.evaluate.places import Detection, Occurrence
from wordspot.evaluate.reference import Reference
from wordspot.query.methods.align.costs import Costs
from wordspot.query.methods.align.passage_arrays import PassageArrays
from wordspot.query.methods.align.weighing import MOST_BY_SOUND, Examined, examine
from wordspot.query.syntax.tree import Phrase
from wordspot.query.terms.expansion import Expander
from wordspot.speech.passage import MAX_PHRASE_WORDS
from wordspot.speech.recording import Recording
from wordspot.store.interface import Store


@dataclass(frozen=True, slots=True, eq=False)
class Sample:
    """One term in one archive."""

    text: str
    hours: float  # of the archive
    trusted: Examined
    sounds: Examined
    places: list[Detection]  # of the trusted candidates, then of the sounds
    right: NDArray[np.bool_]  # in the same order
    occurrences: list[Occurrence]

    def among(self, recordings: Collection[str]) -> NDArray[np.bool_]:
        """Which candidates lie in some recordings."""
        return np.array([place.recording in recordings for place in self.places], np.bool_)


def take_samples(
    store: Store,
    recordings: Sequence[Recording],
    reference: Reference,
    terms: Iterable[str],
    costs: Costs,
    advance: Callable[[], None],
) -> list[Sample]:
    """Search recordings of one language for each term, as a deep search of them alone would."""
    arrays = PassageArrays([passage for recording in recordings for passage in store.passages(recording.id)])
    expander = Expander(store, recordings[0].language, forms=False, homophones=True)
    hours, ids = sum(it.duration_s for it in recordings) / 3600, {it.id for it in recordings}
    samples = []
    for text in terms:
        advance()
        if not 1 <= len((phrase := Phrase.of(text)).words) <= MAX_PHRASE_WORDS:
            continue
        trusted, sounds = examine(expander.term(phrase), arrays, costs, MOST_BY_SOUND)
        places = [
            # Where two candidates lie at one occurrence, the spelt one, or else the nearer sound, is the right one.
            Detection(
                recording, arrays.channel(it.passage), it.start_s, it.end_s, 1000 * it.trusted + it.gain, True
            )
            for examined in (trusted, sounds)
            for it, recording in zip(examined.candidates, examined.recordings, strict=True)
        ]
        occurrences = [it for it in reference.occurrences(text) if it.recording in ids]
        right = np.array(judge(places, occurrences), np.bool_)
        samples.append(Sample(text, hours, trusted, sounds, places, right, occurrences))
    return samples
