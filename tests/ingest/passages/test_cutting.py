from itertools import accumulate

from hypothesis import given
from hypothesis import strategies as st

from wordspot.ingest.passages.cutting import (
    LEAD_WORDS,
    LONGEST_S,
    MOST_WORDS,
    SHORTEST_S,
    TAIL_WORDS,
    Cut,
    cuts,
)
from wordspot.ingest.words.timing import timed_words
from wordspot.speech.passage import MAX_PHRASE_WORDS
from wordspot.speech.transcript import Cue, Token


def words_at(starts_s, length_s=0.25):
    return timed_words([Cue(tuple(Token("a", start_s, start_s + length_s) for start_s in starts_s))], len)


def test_the_cut_falls_in_the_longest_pause_that_is_late_enough():
    starts_s = [second for second in range(30) if second not in (4, 5, 6, 15)]
    stop = starts_s.index(16)
    assert cuts(words_at(starts_s)) == [
        Cut(0, 0, stop, stop + TAIL_WORDS),
        Cut(stop - LEAD_WORDS, stop, len(starts_s), len(starts_s)),
    ]


def test_margins_do_not_cross_a_long_silence():
    assert cuts(words_at([0, 1, 60, 61])) == [Cut(0, 0, 2, 2), Cut(2, 2, 4, 4)]


def test_words_that_all_start_together_are_cut_by_count():
    assert [cut.stop for cut in cuts(words_at([0] * (2 * MOST_WORDS + 1)))] == [100, 200, 201]


@given(st.lists(st.sampled_from([0, 0.25, 0.5, 2, 8]), max_size=300))
def test_passages_own_each_word_once_and_hold_every_phrase_that_starts_in_them(steps_s):
    starts_s = list(accumulate(steps_s))
    found = cuts(words_at(starts_s))
    assert [place for cut in found for place in range(cut.start, cut.stop)] == list(range(len(starts_s)))
    for cut in found:
        assert cut.tail >= min(len(starts_s), cut.stop - 1 + MAX_PHRASE_WORDS)
        assert starts_s[cut.stop - 1] - starts_s[cut.start] < LONGEST_S or cut.stop - cut.start == MOST_WORDS
    for cut in found[:-1]:
        assert starts_s[cut.stop] - starts_s[cut.start] >= SHORTEST_S or cut.stop - cut.start == MOST_WORDS
