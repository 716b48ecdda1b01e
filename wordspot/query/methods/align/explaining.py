"""Why a candidate matched, for `search --explain`."""

from typing import Any

from wordspot.language import phones
from wordspot.query.methods.align.aligner import MOST_PHONES, trace
from wordspot.query.methods.align.candidates import Candidate
from wordspot.query.methods.align.costs import UNIT, Costs
from wordspot.query.methods.align.passage_arrays import CODES_A_SOURCE, PassageArrays
from wordspot.query.terms.term import Term


def explanation(
    term: Term, arrays: PassageArrays, costs: Costs, candidate: Candidate, parts: dict[str, float]
) -> dict[str, Any]:
    """The expansions, the two phone strings aligned, and the parts that add up to the log odds."""
    start, stop = candidate.span
    if candidate.trusted:
        start, stop = arrays.phone_starts[candidate.first], arrays.phone_stops[candidate.last]
    heard = arrays.symbols[start:stop].tobytes()
    said = term.pronunciations if candidate.trusted else [term.pronunciations[candidate.pronunciation]]
    steps = min(
        (trace(sound[:MOST_PHONES], heard, costs) for sound in said),
        key=lambda it: sum(step[2] for step in it),
    )
    spellings = [f"{text} ({kind})" for word in term.words for text, kind in word.spellings.items()]
    explained: dict[str, Any] = {
        "readings": [" ".join(word.word for word in reading) for reading in term.readings],
        "spellings": spellings,
        "pronunciations": [phones.to_text(sound) for sound in term.pronunciations],
        "alignment": [
            {
                "typed": phones.PHONES[code],
                "heard": phones.PHONES[symbol % CODES_A_SOURCE],
                "gain": round(-cost / UNIT, 2),
            }
            for code, symbol, cost in steps
        ],
        "log_odds": {subject: round(part, 2) for subject, part in parts.items() if abs(part) >= 0.005},
    }
    if candidate.n_unheard:
        explained["phones_left_to_a_pause"] = candidate.n_unheard
    return explained
