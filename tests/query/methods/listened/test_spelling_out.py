from itertools import combinations, pairwise

import numpy as np
import pytest

from tests.hearings import hearing_of
from wordspot.query.methods.listened.spelling_out import LEFT_OUT, NEVER, SPACE_LOSS, UNLISTED, Frames
from wordspot.speech.hearing import TICK_S, Hearing

ALPHABET = "_ abc"


def every_path(frames, letters):
    """(last frame, first frame, loss), for each choice of letters and of a frame for each."""
    idle = np.minimum(frames.losses("_"), frames.losses(" ") + SPACE_LOSS)
    for n_kept in range(1, len(letters) + 1):
        for kept in combinations(letters, n_kept):
            for places in combinations(range(len(frames)), n_kept):
                loss = (len(letters) - n_kept) * LEFT_OUT + frames.steps[places[0] + 1 : places[-1] + 1].sum()
                loss += sum(frames.losses(letter)[at] for letter, at in zip(kept, places, strict=True))
                for letter, (at, following) in zip(kept, pairwise(places), strict=False):
                    loss += np.minimum(frames.losses(letter), idle)[at + 1 : following].sum()
                yield places[-1], places[0], loss


@pytest.mark.parametrize("seed", range(25))
def test_the_cheapest_paths_are_those_that_trying_all_finds(seed):
    random = np.random.default_rng(seed)
    times_s = random.choice([1, 1, 3, 40], (2, 5)).cumsum(axis=1) * TICK_S
    frames = Frames([Hearing.of(it, random.normal(0, 5, (5, 5)), ALPHABET).packed() for it in times_s])
    letters = "".join(random.choice(list("abc"), 4))
    paths = sorted(every_path(frames, letters), key=lambda it: (it[2], it[1]), reverse=True)
    cheapest = {end: (loss, start) for end, start, loss in paths}
    assert dict(enumerate(zip(*frames.paths(letters), strict=True))) == cheapest
    assert frames.steps[frames.firsts[1]] == NEVER


@pytest.mark.parametrize(
    ("words", "is_parted"),
    [
        ([(1, "big apple")], True),
        ([(1, "pineapple"), (3, "pie")], False),
        ([(0, "pine"), (1.24, "apple")], True),
    ],
)
def test_a_word_begins_at_no_loss_only_after_a_space_or_a_pause(words, is_parted):
    frames = Frames([hearing_of(words, 4).packed()])
    losses, starts = frames.paths("aple")
    end = int(losses.argmin())
    assert frames.edge_loss(end, 1, "e") == 0
    assert frames.edge_loss(int(starts[end]), -1, "a") == (0 if is_parted else UNLISTED)
