"""What a term's other candidates say about each one.

Names recur within a recording, and a recogniser mishears a name the same way each time. Words that are heard
all over the archive, on the other hand, are most likely just themselves.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from wordspot.query.methods.align.evidence import Evidence

FLOOR = 0.02  # added to sums of probabilities before their logarithm


class RatedCandidate(NamedTuple):
    """A candidate, with its probability when taken alone."""

    recording: str
    place: tuple[int, float]  # its passage's number, and its start
    heard: tuple[str, ...]
    trusted: bool
    probability: float


def recurrence(own: Sequence[RatedCandidate], crowd: Sequence[RatedCandidate]) -> Evidence:
    """Evidence for matches by sound. The crowd is the term's candidates in the whole index, whatever the filter."""
    sounds: dict[str, float] = defaultdict(float)  # by recording
    spelt: dict[str, float] = defaultdict(float)
    alike: dict[tuple[str, tuple[str, ...]], float] = defaultdict(float)
    for recording, _, heard, trusted, probability in crowd:
        if trusted:
            spelt[recording] += probability
        else:
            sounds[recording] += probability
            alike[recording, heard] += probability
    n_here = Counter([(it.recording, it.heard) for it in crowd])
    n_anywhere = Counter([it.heard for it in crowd])
    members = {(it.recording, it.place): it.probability for it in crowd}
    all_sounds, all_spelt, best = (
        sum(sounds.values()),
        sum(spelt.values()),
        max(members.values(), default=0.0),
    )
    rows = []
    for recording, place, heard, _, probability in own:
        itself, same, n_alike = (
            members.get((recording, place)),
            alike[recording, heard],
            n_here[recording, heard],
        )
        rows.append(
            (
                same - (itself or 0.0),
                sounds[recording] - same,
                all_sounds - sounds[recording],
                spelt[recording],
                all_spelt - spelt[recording],
                n_alike - (itself is not None),
                n_anywhere[heard] - n_alike,
                probability,
            )
        )
    same, others, elsewhere, spelt_here, spelt_elsewhere, n_same, n_elsewhere, alone = np.maximum(rows, 0).T
    here = same + others + spelt_here + alone
    return {
        "recurrence.same_words_here": np.log(np.minimum(same, 10) + FLOOR),
        "recurrence.times_here": np.log1p(np.minimum(n_same, 20)),
        "recurrence.other_words_here": np.log(np.minimum(others, 10) + FLOOR),
        "recurrence.spelt_here": np.log(np.minimum(spelt_here, 20) + FLOOR),
        "rivals.by_sound": np.log(np.minimum(elsewhere, 20) + FLOOR),
        "rivals.by_spelling": np.log(np.minimum(spelt_elsewhere, 20) + FLOOR),
        "rivals.same_words": np.log1p(np.minimum(n_elsewhere, 50)),
        "rivals.best": np.log((np.maximum(best, alone) + 1e-4) / (alone + 1e-4)),
        "rivals.share_here": np.log((here + 0.01) / (here + elsewhere + spelt_elsewhere + 0.1)).clip(-7, 0),
    }
