"""The contract of `Store` for reads: both stores against brute force."""

from collections import Counter
from dataclasses import replace
from fnmatch import fnmatchcase

import pytest
from hypothesis import given
from hypothesis import strategies as st
from rapidfuzz.distance import OSA

from tests.store.samples import WORDS, archive, fill, grams_of, opened, spoken
from wordspot.speech.packing import columns
from wordspot.speech.passage import order
from wordspot.speech.spelling import key
from wordspot.store.interface import Containing, Filter, Numbered, Shortlist
from wordspot.store.phones import pack_phones

ARCHIVE = archive()
RECORDINGS = {recording.id: recording for recording, _, _ in ARCHIVE}
PASSAGES = sorted(
    (p for _, passages, _ in ARCHIVE for p in passages), key=lambda p: order(p.recording, p.number)
)
ENTRIES = sorted({e for _, _, entries in ARCHIVE for e in entries}, key=lambda e: (e.language, e.word))


def rarely(*values, default=None):
    return st.sampled_from([default] * (3 * len(values)) + list(values))


keys = st.sampled_from([*map(key, WORDS), "absent"])
grams = st.sampled_from([*grams_of("".join(map(key, WORDS))), 2**32 - 1])
names = st.sampled_from([*RECORDINGS, "absent", "tape 5/Č"])
limits = st.sampled_from([0, 1, 3, 20, 10_000])
dates = rarely("1944", "1944-06", "1944-06-07", "1945")
filters = st.builds(
    Filter,
    recordings=st.one_of(st.just(()), st.lists(names, max_size=12).map(tuple)),
    language=rarely("cs", "EN"),
    channel=rarely("a", "B", "1"),
    speaker=rarely("anna", "šimon", "GUIDE"),
    date_from=dates,
    date_to=dates,
    metadata=rarely((("place", "PLZEŇ"),), (("A.B", "x"), ("Place", "brno")), (("a", "x"),), default=()),
)


@pytest.fixture(scope="module", params=["sqlite", "elasticsearch"])
def store(request, make_location):
    """Filled by way of a replacement, an update and a removal, which must leave no trace."""
    with opened(make_location(request.param), write=True, shards=2) as store:
        first, passages, entries = ARCHIVE[7]
        fill(store, [spoken("gone", "the banana vanishes"), spoken(ARCHIVE[5][0].id, "then bygone", "anna")])
        fill(store, [(replace(first, date="2001", metadata={}, speakers=()), passages, entries)])
        fill(store, [each for each in ARCHIVE if each[0] != first])
        store.update(first)
        store.remove("gone")
        yield store


def admits(within, recording, channels, speakers):
    def among(name, held):
        return name is None or name.lower() in [each.lower() for each in held]

    first_day = recording.date and (recording.date + "-01-01")[:10]
    last_day = recording.date and (recording.date + "-12-31"[len(recording.date) - 4 :])
    cells = {(column.lower(), value.lower()) for column, value in recording.metadata.items()}
    return (
        (not within.recordings or recording.id in within.recordings)
        and among(within.language, [recording.language])
        and among(within.channel, channels)
        and among(within.speaker, speakers)
        and (not within.date_from or (last_day and last_day >= (within.date_from + "-01-01")[:10]))
        and (not within.date_to or (first_day and first_day[: len(within.date_to)] <= within.date_to))
        and all((column.lower(), value.lower()) in cells for column, value in within.metadata)
    )


def passages_within(within):
    for each in PASSAGES:
        recording, read = RECORDINGS[each.recording], columns(each.packed)
        if admits(within, recording, [read.channel], read.speakers or recording.speakers):
            yield each


@given(st.dictionaries(grams, st.sampled_from([1, 2, 3, 4000]), max_size=16), limits, filters)
def test_a_shortlist_is_by_weight_and_then_by_order(store, weights, limit, within):
    def weight(passage):
        return sum(weights.get(gram, 0) for gram in passage.grams().tolist())

    for narrowing in (within, Filter()):
        expected = sorted(filter(weight, passages_within(narrowing)), key=lambda each: -weight(each))
        assert store.find([Shortlist(weights, limit, narrowing)]) == [expected[:limit]]


@given(st.lists(st.lists(st.sets(keys, max_size=5), min_size=1, max_size=2), max_size=3), limits, filters)
def test_containing_is_any_alternative_with_all_its_groups(store, alternatives, limit, within):
    def holds(passage):
        return any(all(group & passage.spellings() for group in groups) for groups in alternatives)

    requests = [Containing(alternatives, limit, narrowing) for narrowing in (within, Filter())]
    assert store.find(requests) == [list(filter(holds, passages_within(r.within)))[:limit] for r in requests]


@given(filters)
def test_filters_choose_passages_and_recordings(store, within):
    assert store.find([Containing([[set(map(key, WORDS))]], 10_000, within)]) == [
        list(passages_within(within))
    ]
    admitted = [r for _, r in sorted(RECORDINGS.items()) if admits(within, r, r.channels, r.speakers)]
    assert list(store.recordings(within=within)) == admitted


@given(st.dictionaries(keys, st.sampled_from([1, 2, 4000]), max_size=5), st.sets(grams, max_size=3), limits)
def test_words_add_their_weights_to_a_shortlist(store, words, some, limit):
    def weight(passage):
        return sum(words.get(it, 0) for it in passage.spellings()) + len(some & set(passage.grams().tolist()))

    expected = sorted(filter(weight, PASSAGES), key=lambda each: -weight(each))
    assert store.find([Shortlist(dict.fromkeys(some, 1), limit, words=words)]) == [expected[:limit]]
    assert store.word_frequencies(words) == {it: sum(it in p.spellings() for p in PASSAGES) for it in words}


@given(filters)
def test_editions_and_numbered_passages_follow_a_filter(store, within):
    passing, editions = list(passages_within(within)), store.editions(within)
    assert store.find([Numbered([it.place for it in PASSAGES], within=within)]) == [passing]
    assert {it.recording for it in passing} <= editions.keys()
    for name, edition in editions.items():
        recording = RECORDINGS[name]
        assert edition.n_passages == recording.n_passages > 0
        assert admits(within, recording, recording.channels, recording.speakers)


def test_phones_and_pronunciations_are_those_written(store):
    expected = {recording.id: pack_phones(passages) for recording, passages, _ in ARCHIVE if passages}
    assert store.phones([*expected, "gone"]) == expected
    pairs = {(it.key, sound) for it in ENTRIES if it.language == "cs" for sound in it.pronunciations}
    assert store.pronunciations("cs") == sorted(pairs) != []


@pytest.mark.parametrize(
    "patterns", [["brno"], ["plzen", "anna"], ["pl*n"], ["br?o"], ["rno"], ["[b]rno"], []]
)
def test_recordings_are_found_by_the_words_that_describe_them(store, patterns):
    def fits(recording):
        text = " ".join([recording.title or "", *recording.speakers, *recording.metadata.values()])
        return any(fnmatchcase(key(word), it.replace("[", "[[]")) for word in text.split() for it in patterns)

    assert store.described_by(patterns) == {name for name, it in RECORDINGS.items() if fits(it)}


@given(st.sampled_from(sorted({it.key for it in ENTRIES})), st.data(), st.sampled_from([1, 2]))
def test_near_spellings_are_those_within_some_slips(store, typed, data, n_slips):
    for _ in range(data.draw(st.integers(1, 2))):
        at, letter = data.draw(st.integers(0, len(typed))), data.draw(st.sampled_from("ahnř"))
        ways = [
            letter + typed[at:],
            letter + typed[at + 1 :],
            typed[at + 1 :],
            typed[at : at + 2][::-1] + typed[at + 2 :],
        ]
        typed = typed[:at] + data.draw(st.sampled_from(ways)) or "a"
    near = {
        it.key for it in ENTRIES if OSA.distance(typed, it.key) <= (n_slips if it.key[0] == typed[0] else 1)
    }
    assert store.near_spellings(typed, n_slips) == sorted(near)


def test_paging_gives_every_passage_once(store):
    seen, after = [], -1
    while page := store.find([Containing([[{"the", "anna"}]], 7, after=after)])[0]:
        seen, after = seen + page, order(page[-1].recording, page[-1].number)
    assert seen == [each for each in PASSAGES if each.spellings() & {"the", "anna"}]
    assert len(seen) > 21


@given(st.lists(st.tuples(names, st.integers(-1, 12) | st.just(2**20))))
def test_numbered_passages_are_those_that_exist(store, places):
    assert store.find([Numbered(places)]) == [[p for p in PASSAGES if (p.recording, p.number) in places]]


@given(st.lists(st.tuples(names, st.integers(0, 12))), st.sets(st.sampled_from(["the", "anna", "unsaid"])))
def test_numbered_passages_can_be_narrowed_to_those_with_a_spelling(store, places, keys):
    expected = [p for p in PASSAGES if (p.recording, p.number) in places and p.spellings() & keys]
    assert store.find([Numbered(places, holding=keys)]) == [expected]


@given(st.lists(names))
def test_recordings_come_by_id(store, ids):
    assert list(store.recordings(ids)) == [RECORDINGS[name] for name in sorted(set(ids) & set(RECORDINGS))]


@given(st.sets(grams))
def test_frequencies_count_passages(store, wanted):
    assert store.frequencies(wanted) == {gram: sum(gram in p.grams() for p in PASSAGES) for gram in wanted}


@given(
    st.sets(keys | st.just("bygone")), st.sets(st.sampled_from(["val", "van"])), st.sets(keys.map(" ".join))
)
def test_vocabulary_by_key_lemma_or_sound(store, by_key, lemmas, sounds):
    expected = [e for e in ENTRIES if e.key in by_key or e.lemma in lemmas or sounds & set(e.pronunciations)]
    assert store.vocabulary(by_key, lemmas, sounds) == expected


@pytest.mark.parametrize("limit", [0, 2, 50])
def test_suggestions_are_the_commonest_words(store, limit):
    counts = Counter(spelling for each in PASSAGES for spelling in each.spellings())
    for prefix in [
        "",
        "t",
        "val",
        "ban",
        "1",
        "zz",
        ".",
        "#",
        "%",
        "t*",
        '"(',
        "\\",
        "\0",
        "\ud800",
        "t" * 9999,
    ]:
        words = {e.word for e in ENTRIES if e.key.startswith(prefix)}
        assert (
            store.suggest(prefix, limit) == sorted(words, key=lambda w: (-counts[key(w)], key(w), w))[:limit]
        )


def test_totals_and_whole_recordings(store):
    totals = store.totals()
    assert (totals.n_recordings, totals.n_passages, totals.n_words) == (24, len(PASSAGES), sum(range(24)))
    assert totals.seconds == {
        code: sum(r.duration_s for r in RECORDINGS.values() if r.language == code) for code in ("cs", "en")
    }
    assert totals.merges == {"peak", "arc"}
    assert [list(store.passages(recording.id)) for recording, _, _ in ARCHIVE] == [p for _, p, _ in ARCHIVE]
    assert list(store.passages("gone")) == []
    assert store.size_bytes() > sum(len(each.packed) for each in PASSAGES)
    assert store.check(repair=False) == []


def test_the_largest_requests_and_the_oddest_names(store):
    many = {f"word{n}" for n in range(70_000)} | {"anna", "\ud800", "a\0b"}
    weights = dict.fromkeys([*range(511), *grams_of("ann")], 127)
    within = Filter(recordings=(*RECORDINGS, *many))
    with_anna = [each for each in PASSAGES if "anna" in each.spellings()]
    with_ann = [each for each in PASSAGES if grams_of("ann")[0] in each.grams()]
    assert store.find([Containing([[many]], 10_000, within), Shortlist(weights, 10_000)]) == [
        with_anna,
        with_ann,
    ]
    assert store.find([Numbered([(name, 0) for name in many]), Containing([[]], 5)]) == [[], []]
    assert store.find([]) == []
    assert {entry.word for entry in store.vocabulary(many)} == {"anna"}
    assert list(store.recordings(many)) == list(store.passages("\ud800")) == []
