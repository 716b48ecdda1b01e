"""A lattice's other guesses, as short strands that leave the best path and join it again.

The aligner reads strings, not graphs. So each likely word that is off the best path is extended both ways,
along the likeliest arcs, until it meets that path.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from wordspot.speech.lattice import Arc

ARC_FLOOR = 0.001  # arcs under this posterior are not looked at
GUESS_FLOOR = 0.005  # a word needs this posterior to get a strand
MOST_STEPS = 4  # arcs followed each way


@dataclass(frozen=True, slots=True)
class Strand:
    """Words off the best path, and the best path's words on either side."""

    before: tuple[Arc, ...]
    guesses: tuple[Arc, ...]
    after: tuple[Arc, ...]


@dataclass(slots=True, eq=False)
class _Guess:
    """The arcs of one word at about one time."""

    likeliest: Arc
    posterior: float
    best: Arc | None = None  # its arc on the best path
    placed: bool = False


def strands(arcs: Sequence[Arc], best_path: Sequence[Arc]) -> list[Strand]:
    """Strands that together hold every likely word of `arcs` that is not on the best path."""
    likeliest_first = sorted(arcs, key=lambda arc: -(arc.posterior or 0))
    guess_of = _grouped(likeliest_first, best_path)
    ending_at = {arc.end_s: arc for arc in reversed(likeliest_first) if arc.end_s > arc.start_s}
    starting_at = {arc.start_s: arc for arc in reversed(likeliest_first) if arc.end_s > arc.start_s}

    def follow(arc: Arc, onwards: bool) -> tuple[list[Arc], tuple[Arc, ...]]:
        passed: list[Arc] = []
        for _ in range(MOST_STEPS):
            step = starting_at.get(arc.end_s) if onwards else ending_at.get(arc.start_s)
            if step is None:
                break
            arc = step
            if guess := guess_of.get(id(arc)):
                if guess.best:
                    return passed, (guess.best,)
                passed.append(place(arc))
        return passed, ()

    def place(arc: Arc) -> Arc:
        guess = guess_of[id(arc)]
        guess.placed = True
        return Arc(arc.label, arc.start_s, arc.end_s, min(1.0, guess.posterior))

    found = []
    for guess in sorted(dict.fromkeys(guess_of.values()), key=lambda guess: -guess.posterior):
        if guess.posterior >= GUESS_FLOOR and not guess.best and not guess.placed:
            earlier, before = follow(guess.likeliest, onwards=False)
            later, after = follow(guess.likeliest, onwards=True)
            found.append(Strand(before, (*reversed(earlier), place(guess.likeliest), *later), after))
    return found


def _grouped(likeliest_first: Sequence[Arc], best_path: Sequence[Arc]) -> Mapping[int, _Guess]:
    """The guess of each labelled arc, by the arc's identity."""
    by_label: dict[str, list[_Guess]] = defaultdict(list)
    for arc in best_path:
        by_label[arc.label].append(_Guess(arc, 0.0, best=arc))
    guess_of = {}
    for arc in likeliest_first:
        if not arc.label:
            continue
        middle_s = (arc.start_s + arc.end_s) / 2
        for guess in by_label[arc.label]:
            if guess.likeliest.start_s <= middle_s <= guess.likeliest.end_s:
                break
        else:
            guess = _Guess(arc, 0.0)
            by_label[arc.label].append(guess)
        guess.posterior += arc.posterior or 0
        guess_of[id(arc)] = guess
    return guess_of
