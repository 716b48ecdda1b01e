import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from wordspot.ingest.formats import repairs
from wordspot.ingest.formats.loops import MIN_LOOP_WORDS, MIN_REPEATS
from wordspot.speech.transcript import Cue, Token, Transcript


def _repaired(*cues, kind="ctm"):
    return repairs.repaired(Transcript(kind, cues))


def _spoken(words, step_s=0.5):
    return Cue(tuple(Token(word, n * step_s, n * step_s + 0.5) for n, word in enumerate(words)))


def _words(transcript):
    return [token.text for cue in transcript.cues for token in cue.tokens]


def test_a_word_or_cue_listed_twice_counts_once_on_each_channel():
    word, caption = Token("Brno", 1, 2), Cue((Token("a"), Token("b")), 3, 4)
    found = _repaired(Cue((word, word)), Cue((word,), channel="2"), caption, caption)
    assert (_words(found), found.repairs) == (["Brno", "Brno", "a", "b"], {repairs.LISTED_TWICE: 3})


def test_a_loop_keeps_its_first_round_even_across_cues():
    cues = [Cue((Token("Thank"), Token("you.")), 30 * n, 30 * n + 2) for n in range(20)]
    found = _repaired(*cues, kind="whisper")
    assert (_words(found), found.repairs) == (["Thank", "you."], {repairs.LOOPED: 38})
    assert len(_repaired(*cues, kind="srt").cues) == 20  # with pauses between, people may have said it


@given(
    phrase=st.lists(st.sampled_from("abcdefgh"), min_size=1, max_size=6, unique=True), n=st.integers(1, 14)
)
def test_only_long_repetition_is_a_loop(phrase, n):
    is_loop = n >= MIN_REPEATS and n * len(phrase) >= MIN_LOOP_WORDS
    found = _repaired(_spoken(["x", *phrase * n, "y"]))
    assert _words(found) == ["x", *phrase * (1 if is_loop else n), "y"]


@pytest.mark.parametrize(
    ("stated", "mended"),
    [
        ((-0.2, 1), (0, 1)),
        ((math.nan, 1), (None, 1)),
        ((1, 4e6), (1, None)),
        ((2, 1), (2, None)),
        ((-50, -49), (None, None)),
    ],
)
def test_impossible_times(stated, mended):
    found = _repaired(Cue((Token("a", *stated),)))
    assert (found.cues[0].tokens, found.repairs) == ((Token("a", *mended),), {repairs.BAD_TIME: 1})


@pytest.mark.parametrize(
    ("starts", "runs"), [([5, 6, 5.8, 7], [[5, 5.8, 5.8, 7]]), ([50, 51, 2, 3], [[50, 51], [2, 3]])]
)
def test_times_that_go_backwards(starts, runs):
    found = _repaired(Cue(tuple(Token(word, s, s + 1) for word, s in zip("abcd", starts, strict=True))))
    assert [[token.start_s for token in cue.tokens] for cue in found.cues] == runs
    assert (_words(found), found.repairs) == (list("abcd"), {repairs.BACKWARDS: 1})


def test_marks_are_not_words_and_punctuation_joins_its_word():
    found = _repaired(_spoken(["<unk>", "Brno", ",", "[Music]", "%HESITATION", "5%", "♪", "C++"]))
    assert (_words(found), found.repairs) == (["Brno,", "5%", "C++"], {repairs.NON_SPEECH: 3})


def test_confidences_outside_the_range():
    found = _repaired(Cue(tuple(Token("a", n, n + 1, p) for n, p in enumerate([1.001, -3.2, math.nan]))))
    assert [token.confidence for token in found.cues[0].tokens] == [1, None, None]


def test_a_second_channel_keeps_only_what_the_first_did_not_hear():
    first, second = _spoken("abcdefgh"), _spoken("abcdefxh", step_s=0.51)
    found = _repaired(first, Cue(second.tokens, channel="2"))
    assert (_words(found), found.repairs) == ([*"abcdefgh", "x"], {repairs.ON_TWO_CHANNELS: 7})
    assert len(_words(_repaired(first, Cue(_spoken("abcdefgh", step_s=2).tokens, channel="2")))) == 16
