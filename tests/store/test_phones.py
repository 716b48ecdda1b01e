"""A recording's phones as one value, against reading its words one by one."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.packed import pack
from wordspot.speech.packing import PackedWord, Role
from wordspot.speech.passage import Passage
from wordspot.store.phones import Gap, pack_phones, unpack_phones

GAPS = {0: Gap.WORD_END, 250: Gap.SHORT_PAUSE, 900: Gap.LONG_PAUSE, 4000: Gap.LONG_PAUSE}  # by milliseconds

sounds = st.lists(st.integers(1, 59), max_size=3).map(bytes)
strands = st.tuples(
    st.booleans(), st.lists(st.tuples(sounds, st.sampled_from(list(GAPS))), min_size=1, max_size=4)
)
recordings = st.lists(st.lists(strands, min_size=1, max_size=3), max_size=3)


def packed(passage):
    words = []
    for of_phones, strand in passage:
        at_s = 0.0
        for place, (sound, pause_ms) in enumerate(strand):
            role = Role.FIRST * (not place) | Role.PHONE * of_phones
            words.append(PackedWord("w", at_s, at_s + 0.3, 1.0, sound, role=role))
            at_s += 0.3 + pause_ms / 1000
    return pack("1", words)


def symbols_of(passage):
    heard = []  # pairs of a phone and its gap
    for strand in (strand for of_phones, strand in passage if not of_phones):
        heard.append([0, Gap.WORD_END])
        for place, (sound, pause_ms) in enumerate(strand, 1):
            pause_ms *= place < len(strand)
            heard += [[phone, Gap.NONE] for phone in sound]
            heard[-1][1] = max(heard[-1][1], GAPS[pause_ms])
            heard += [[0, Gap.LONG_PAUSE]] * (pause_ms > 3000)
    return [phone + 64 * gap for phone, gap in heard]


@given(st.lists(recordings, max_size=3))
def test_each_passage_keeps_its_phones_and_what_follows_them(several):
    values = [pack_phones([Passage("tape", n, packed(it)) for n, it in enumerate(each)]) for each in several]
    expected = [symbols_of(passage) for each in several for passage in each]
    counts, lengths, symbols = unpack_phones(values)
    assert (counts.tolist(), lengths.tolist()) == (list(map(len, several)), list(map(len, expected)))
    assert symbols.tolist() == [symbol for passage in expected for symbol in passage]


def test_a_value_that_was_cut_short_is_refused():
    value = pack_phones([Passage("tape", 0, packed([(False, [(b"\1\2", 0)])]))])
    for length in range(len(value)):
        with pytest.raises(ValueError):
            unpack_phones([value[:length], value])
