from itertools import pairwise

from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from wordspot.ingest.words.timing import SECONDS_A_PHONE, split_arcs, timed_words
from wordspot.speech.lattice import Arc
from wordspot.speech.spelling import key, written_words
from wordspot.speech.transcript import Cue, Token
from wordspot.speech.verbatim import JOINED


def spans(*cues):
    """A letter stands for a phone."""
    return [(arc.label, round(arc.start_s, 3), round(arc.end_s, 3)) for arc in timed_words(cues, len).arcs()]


def test_a_caption_is_shared_out_by_phones():
    assert spans(Cue((Token("a bbb"), Token("cc")), 10, 16)) == [
        ("a", 10, 11),
        ("bbb", 11, 14),
        ("cc", 14, 16),
    ]


def test_a_words_own_times_win_over_its_cues():
    cue = Cue((Token("a", 1, 2), Token("bb"), Token("c", 6, 7)), 0, 9)
    assert spans(cue) == [("a", 1, 2), ("bb", 2, 6), ("c", 6, 7)]


def test_a_cue_without_an_end_runs_to_the_next():
    assert spans(Cue((Token("a b"),), 0), Cue((Token("c"),), 4, 5)) == [("a", 0, 2), ("b", 2, 4), ("c", 4, 5)]


def test_words_outside_all_times_go_at_the_usual_pace():
    first, _, last = spans(Cue((Token("aa"), Token("b", 5, 6), Token("ccc"))))
    assert first[1:] == approx((5 - 2 * SECONDS_A_PHONE, 5))
    assert last[1:] == approx((6, 6 + 3 * SECONDS_A_PHONE))


def test_no_word_starts_before_the_recording():
    assert spans(Cue((Token("aaaaaaaaaa"), Token("b", 0.1, 1))))[0] == ("aaaaaaaaaa", 0, 0.1)


def test_tokens_and_cues_without_words_lend_no_times():
    cues = Cue((Token("..."),), 0, 1), Cue((Token("-", 1, 2), Token("a"), Token("!", 8, 9)), 3, 4), Cue(())
    assert spans(*cues) == [("-\xa0a\xa0!", 3, 4)]
    assert spans() == []


def test_each_piece_keeps_the_confidence_and_the_speaker():
    cue = Cue((Token("x-y", 0, 3, 0.5, "Ann"), Token("z", 3, 4)), speaker="Bo")
    assert [(arc.label, arc.posterior, arc.speaker) for arc in timed_words([cue], len).arcs()] == [
        ("x-" + JOINED, 0.5, "Ann"),
        ("y", 0.5, "Ann"),
        ("z", None, "Bo"),
    ]


def test_a_lattices_compound_is_split_and_its_punctuation_dropped():
    first, second, whole = split_arcs(
        [Arc("a-bb", 0, 4, 0.5), Arc("?", 4, 5, 1), Arc("c", 5, 6, 1)], lambda it: len(it.rstrip(JOINED))
    )
    assert (first.label, first.end_s, first.posterior) == ("a-" + JOINED, approx(2), 0.5)
    assert (second.label, second.start_s, second.end_s) == ("bb", approx(2), 4)
    assert whole == Arc("c", 5, 6, 1)


@given(st.lists(st.tuples(st.sampled_from(["a", "bb cc", "d-e", "?"]), st.booleans(), st.booleans())))
def test_given_times_stay_and_the_rest_fall_in_order(rows):
    tokens = [
        Token(text, 2.0 * at if starts else None, 2.0 * at + 1 if ends else None)
        for at, (text, starts, ends) in enumerate(rows)
    ]
    arcs = list(timed_words([Cue(tuple(tokens))], len).arcs())
    assert all(
        0 <= a <= b for a, b in pairwise(time_s for arc in arcs for time_s in (arc.start_s, arc.end_s))
    )
    for token in tokens:
        own = [arcs.pop(0) for _ in written_words(token.text)]
        assert [key(arc.label) for arc in own] == list(map(key, written_words(token.text)))
        assert not own or (token.start_s in (None, own[0].start_s) and token.end_s in (None, own[-1].end_s))
    assert not arcs
