from dataclasses import astuple, replace

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from tests.packed import pack
from wordspot.speech.packing import (
    PackedWord,
    Role,
    WordTable,
    columns,
    pack_passages,
    phones_of,
    unpack,
    word_hash,
)
from wordspot.speech.passage import Passage


@st.composite
def words(draw):
    start_s = draw(st.floats(0, 60) | st.floats(0, 3_600_000))
    return PackedWord(
        draw(st.sampled_from(["the", "Válce,", "", "東"])),
        start_s,
        start_s + draw(st.floats(0, 5)),
        draw(st.floats(0, 1)),
        draw(st.binary(max_size=6)),
        draw(st.floats(0, 8)),
        draw(st.sampled_from([None, "Ann Lee", "Šárka"])),
        draw(st.integers(0, 63)),
    )


passages = st.lists(words(), min_size=1, max_size=6)


@given(passages)
def test_words_come_back_to_within_their_rounding(given_words):
    packed = pack("left mic", given_words)
    read = columns(packed)
    assert read.channel == "left mic"
    assert phones_of(packed) == read.phones == b"".join(word.phones for word in given_words)
    for old, new in zip(given_words, unpack(packed), strict=True):
        assert (new.text, new.phones, new.speaker, new.role) == (old.text, old.phones, old.speaker, old.role)
        assert (new.start_s, new.end_s) == approx((old.start_s, old.end_s), abs=read.tick_ms * 0.000501)
        assert new.posterior == approx(old.posterior, abs=0.002)
        assert new.commonness == approx(old.commonness, abs=0.0201)


@given(st.lists(passages, min_size=1, max_size=3))
def test_passages_packed_together_are_as_if_packed_alone(several):
    fields = zip(*(astuple(word) for own in several for word in own), strict=True)
    kinds = (list, np.array, np.array, np.array, list, np.array, list, np.array)
    table = WordTable(*(kind(column) for kind, column in zip(kinds, fields, strict=True)))
    assert list(pack_passages("1", table, [len(own) for own in several])) == [
        pack("1", own) for own in several
    ]


def test_the_bytes_are_those_that_existing_indexes_hold():
    packed = pack("1", [PackedWord("Á", 2.0, 2.258, 0.2, b"\x07", 4.0, "Bo", Role.FIRST)])
    header, record = "d0070000 0100 0100 0100", "43be 0000 0201 33 64 01 10 01"
    assert packed == bytes.fromhex(header + record) + b"\x07" + "1\nBo\nÁ".encode()
    assert word_hash("a") == 0xBE43


def test_speakers_past_the_255th_go_unnamed():
    crowd = [PackedWord("a", 0, 1, 1, b"\1", speaker=str(number)) for number in range(257)]
    assert [word.speaker for word in unpack(pack("1", crowd))] == [*map(str, range(255)), None, None]


@given(passages)
def test_a_passages_grams_are_its_distinct_trigrams(given_words):
    codes = b"".join(word.phones for word in given_words * 2)
    expected = {int.from_bytes(codes[at : at + 3], "big") for at in range(len(codes) - 2)}
    assert Passage("tape", 0, pack("1", given_words * 2)).grams().tolist() == sorted(expected)


def test_a_passage_is_found_by_its_tail_and_guesses_but_not_its_lead_in():
    word = PackedWord("", 0, 1, 1, b"\1")
    held = [
        replace(word, text="lead", phones=b"", role=Role.MARGIN),
        replace(word, text="Válka,"),
        replace(word, text="tail", role=Role.MARGIN),
        replace(word, text="guess", role=Role.GUESS),
        replace(word, text="tail", role=Role.GUESS | Role.ECHO),
        replace(word, role=Role.GUESS | Role.PHONE),
    ]
    passage = Passage("tape", 0, pack("1", held))
    assert passage.spellings() == {"valka", "tail", "guess"}
    assert [it.text for it in passage.own_words()] == ["Válka,"]
