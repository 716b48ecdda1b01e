from math import log

import pytest

from wordspot import Archive, QueryError
from wordspot.query.match import Match
from wordspot.query.results.ranking import MAX_QUERY_WORDS, rank_recordings
from wordspot.speech.passage import Passage
from wordspot.speech.recording import Recording


def match(recording, start_s, probability, kind="word", length_s=1):
    return Match(Passage(recording, 0, b""), "1", start_s, start_s + length_s, probability, kind)


def rank(query, matches, *recordings):
    recordings = recordings or [Recording(name, 60, "en") for name in "ab"]
    return rank_recordings(query.split(), lambda run: matches.get(" ".join(run), []), lambda _: recordings)


def test_the_formula_weighs_the_whole_phrase_far_above_its_words():
    ranked = rank(
        "warsaw ghetto",
        {
            "warsaw": [match("a", 0, 0.9), match("a", 9, 0.6), *(match("b", at, 1) for at in range(9))],
            "ghetto": [match("a", 1, 0.5), match("b", 30, 1)],
            "warsaw ghetto": [match("a", 0, 0.45, length_s=2)],
        },
    )
    assert [(it.recording.id, it.score) for it in ranked] == [
        ("a", pytest.approx(log(2.5) + log(1.5) + 1001 * log(1.45))),
        ("b", pytest.approx(log(10) + log(2))),
    ]
    assert [(it.start_s, it.end_s) for it in ranked[0].matches] == [(0, 2), (9, 10)]
    assert len(ranked[1].matches) == 3


def test_every_word_must_be_in_the_speech_or_the_metadata():
    titled = Recording("b", 60, "cs", title="Válka, válka", metadata={"place": "Brno"})
    (ranked,) = rank(
        "valka praha", {"praha": [match("a", 0, 1), match("b", 0, 1)]}, Recording("a", 60, "cs"), titled
    )
    assert (ranked.recording, ranked.score, ranked.in_metadata) == (
        titled,
        pytest.approx(log(3) + log(2)),
        True,
    )


def test_a_phrase_does_not_run_from_one_field_into_the_next():
    (ranked,) = rank("anna berg", {}, Recording("a", 60, "en", title="Anna", speakers=("Berg",)))
    assert (ranked.score, ranked.matches) == (pytest.approx(2 * log(2)), ())


def test_a_heap_of_weak_sounds_is_not_presence_but_one_likely_sound_is():
    matches = {
        "hirschfeld": [*(match("a", at, 0.1, "sound") for at in range(50)), match("b", 0, 0.6, "sound")]
    }
    assert [(it.recording.id, it.in_metadata) for it in rank("hirschfeld", matches)] == [("b", False)]


def test_a_name_heard_only_as_a_whole_has_its_words():
    assert [it.recording.id for it in rank("van dam", {"van dam": [match("b", 0, 0.7, "sound")]})] == ["b"]


def test_only_the_recordings_given_are_ranked():
    assert rank("war", {"war": [match("c", 0, 1)]}) == rank("", {}) == []


def test_a_long_query_costs_a_bounded_number_of_searches():
    asked, words = [], [f"w{n}" for n in range(MAX_QUERY_WORDS)]
    rank_recordings(words, lambda run: asked.append(run) or [], lambda _: [])
    assert len(asked) == 57
    with pytest.raises(QueryError, match="at most 12 words"):
        rank_recordings([*words, "more"], lambda run: [], lambda _: [])


def test_an_archive_ranks_by_speech_and_titles_with_every_method(location, tmp_path):
    said = {
        "twice": "the castle and the old castle",
        "once": "a castle",
        "titled": "a river",
        "never": "a valley",
    }
    lines = [
        f"{name} 1 {at} 0.8 {word}\n" for name, text in said.items() for at, word in enumerate(text.split())
    ]
    (tmp_path / "tapes.ctm").write_text("".join(lines))
    (tmp_path / "tapes.csv").write_text("recording,title\ntitled,Castle by castle by castle\n")
    with Archive(location) as archive:
        archive.ingest(tmp_path / "tapes.ctm", metadata=tmp_path / "tapes.csv", language="en")
        for method in ("align", "trigram", "posterior", "tmi", "confusion"):
            ranked = archive.rank("castle", method=method)
            assert [(it.recording.id, len(it.hits)) for it in ranked] == [
                ("titled", 0),
                ("twice", 2),
                ("once", 1),
            ]
