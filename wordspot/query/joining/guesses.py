"""Holding a second opinion to its confidence, where the default method cannot.

Its model learnt about guesses from lattices, which have no punctuation. In prose it rates a guess that spells a term
much alike whatever its confidence: that of a poor recogniser, or one that a person overruled, as that of a good one.
"""

from math import log

import numpy as np

from wordspot.query.match import Match
from wordspot.query.methods.align.passage_arrays import PassageArrays
from wordspot.speech.packing import POSTERIOR_SCALE, Role, columns

RATED_ODDS = 0.5  # of the confidence that its rating suits


def doubted(matches: list[Match]) -> list[Match]:
    """The same matches, with the odds of such guesses lowered in proportion."""
    if not (guesses := [it for it in matches if it.kind != "sound" and it.heard]):
        return matches
    arrays = PassageArrays([it.passage for it in guesses])
    for row, match in enumerate(guesses):
        if arrays.is_prose(row) and (share := _odds(match) / RATED_ODDS) < 1:
            match.probability *= share / (1 - match.probability * (1 - share))
            if match.explanation:
                match.explanation["log_odds"]["only_a_guess"] = round(log(share), 2)
    return matches


def _odds(match: Match) -> float:
    """By the confidence of its least sure word."""
    read, heard = columns(match.passage.packed), (match.heard or "").split()
    is_guess = read.records["flags"] & (Role.GUESS | Role.ECHO) == Role.GUESS
    is_within = (read.seconds("start") >= match.start_s) & (read.seconds("end") <= match.end_s)
    own = [at for at in np.flatnonzero(is_guess & is_within).tolist() if read.texts[at] in heard]
    least = int(read.records["posterior"][own].min(initial=POSTERIOR_SCALE))
    return (least + 1) / (POSTERIOR_SCALE + 1 - least)
