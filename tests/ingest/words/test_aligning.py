import random

import pytest

from wordspot.ingest.words.aligning import twins


def talk(rng, n_words):
    """Numbered words, a few of them very common, and no two alike."""
    words = [f"{rng.getrandbits(64):x}" for _ in range(3000)]
    return rng.choices(words, [1 / rank for rank in range(1, 3001)], k=n_words)


@pytest.mark.parametrize(("seed", "n_words"), [(0, 400), (1, 400), (2, 2000), (3, 30_000)])
def test_words_are_paired_though_stretches_are_moved_added_and_left_out(seed, n_words):
    rng = random.Random(seed)
    said = talk(rng, n_words)
    heard = [word if rng.random() > 0.25 else "?" for word in said]
    stretches = [range(start, start + n_words // 8) for start in range(0, n_words, n_words // 8)]
    order = [None] * 50 + [place for stretch in rng.sample(stretches, 6) for place in stretch]
    found = twins([rng.choice(said) if place is None else said[place] for place in order], heard)
    n_right = sum(order[at] == twin for at, twin in found.items())
    assert n_right > 0.97 * sum(place is not None and heard[place] != "?" for place in order)
    assert n_right > 0.98 * len(found) and len(set(found.values())) == len(found)


def test_a_quotation_does_not_take_the_place_of_what_it_quotes():
    said = talk(random.Random(0), 100)
    assert twins(said[40:60] + said, said) == {at + 20: at for at in range(100)}


@pytest.mark.parametrize("words", [[], ["la"], ["la"] * 500])
def test_a_text_is_its_own_twin(words):
    assert twins(words, words) == {at: at for at in range(len(words))}
