from hypothesis import given
from hypothesis import strategies as st

from wordspot.speech.spelling import key, written_words
from wordspot.speech.verbatim import JOINED, shown, verbatim_words

CHUNKS = st.lists(st.sampled_from([*"aZé1.,-—’'…($ﬁ\u00ad北", "U.S."]), min_size=1, max_size=5).map("".join)


@given(st.text(max_size=30))
def test_they_are_the_written_words_by_their_keys(text):
    assert list(map(key, verbatim_words(text))) == list(map(key, written_words(text)))


@given(st.lists(CHUNKS, max_size=4).map(lambda chunks: " ".join([*chunks, "end"])))
def test_they_make_up_the_text_again(text):
    assert shown(" ".join(verbatim_words(text)).replace(JOINED + " ", "")) == text
