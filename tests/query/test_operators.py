"""The operators against a brute-force search of small random archives."""

import random
from fnmatch import fnmatchcase
from functools import cache
from itertools import product

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from tests.transcripts import write
from wordspot import Archive
from wordspot.query.methods import requests
from wordspot.query.results import ordering

COMMON, RARE = ["bridge", "river", "tower"], ["market", "marble", "harbour", "castle"]
N_WORDS, STEP_S, LENGTH_S = 150, 0.75, 0.5


def speech(seed):
    """{recording: [(start, word, speaker, confidence)]}, with a long silence now and then."""
    rng, made = random.Random(seed), {}
    for name in "abcde":
        at, made[name] = 0.0, []
        vocabulary = COMMON * 3 + ["zzz"] * 25 + rng.sample(RARE, 2)
        for place in range(N_WORDS):
            at += rng.choices([STEP_S, 6 * STEP_S, 40 * STEP_S], [40, 4, 1])[0]
            made[name].append((at, rng.choice(vocabulary), "xy"[place // 9 % 2], rng.choice([0.5, 0.8, 1.0])))
    return made


@pytest.fixture(scope="module")
def archives(make_location, tmp_path_factory):
    @cache
    def filled(kind, seed):
        lines = [
            f"{name} 1 {at} {LENGTH_S} {word} {confidence} lex {speaker}\n"
            for name, words in speech(seed).items()
            for at, word, speaker, confidence in words
        ]
        sheet = "id,date,shelf\na,1990,top\nb,,top\nc,1970,low\nd,2001,low\ne,1970,top\n"
        opened.append(Archive(make_location(kind)))
        opened[-1].ingest(
            write(tmp_path_factory.mktemp("tapes"), {"all.ctm": "".join(lines), "m.csv": sheet})
        )
        return opened[-1]

    opened = []
    yield filled
    for archive in opened:
        archive.close()


def occurrences(said, text):
    """(recording, first, last) of a word, a pattern or a phrase."""
    typed = text.strip('"').split()
    return {
        (name, at, at + len(typed) - 1)
        for name, words in said.items()
        for at in range(len(words) - len(typed) + 1)
        if all(fnmatchcase(words[at + n][1], it) for n, it in enumerate(typed))
        and (len(typed) == 1 or words[at + 1][0] - words[at][0] < 3)
    }


def brute(said, tree):
    operator, *parts = tree
    if operator == "":
        return occurrences(said, parts[0])
    found = brute(said, parts[0])
    if operator == "speaker":
        return {it for it in found if parts[1] in {said[it[0]][at][2] for at in it[1:]}}
    if operator == "shelf":
        return {it for it in found if it[0] in {"top": "abe", "low": "cd"}[parts[1]]}
    other = brute(said, parts[1])
    held = {it[0] for it in other}
    if operator == "-":
        return {
            it for it in found if not any(it[0] == o[0] and seconds_apart(said, it, o) <= 10 for o in other)
        }
    if operator == "NOT":
        return {it for it in found if it[0] not in held}
    return {it for it in found | other if operator == "OR" or it[0] in held & {it[0] for it in found}}


def seconds_apart(said, one, other):
    words = said[one[0]]
    return max(words[one[1]][0] - words[other[2]][0], words[other[1]][0] - words[one[2]][0]) - LENGTH_S


def typed(tree):
    operator, *parts = tree
    if operator == "":
        return parts[0]
    if operator in ("speaker", "shelf"):
        return f"({typed(parts[0])} {operator}:{parts[1]})"
    return f"({typed(parts[0])} {operator}{' ' * (operator != '-')}{typed(parts[1])})"


def likely_places(archive, query, **options):
    return [
        (hit.recording, hit.start_s) for hit in archive.search_all(query, exact=True, weak=False, **options)
    ]


WORDS = st.tuples(st.just(""), st.sampled_from([*COMMON, *RARE, "mar*", "*er", "r?ver", "absent"]))
UNWANTED = WORDS | st.just(("", '"river tower"'))
TREES = st.recursive(
    WORDS,
    lambda trees: (
        st.tuples(st.sampled_from(["AND", "OR", "NOT"]), trees, trees)
        | st.tuples(st.just("-"), trees, UNWANTED)
        | st.tuples(st.just("shelf"), trees, st.sampled_from(["top", "low"]))
    ),
    max_leaves=4,
) | st.tuples(
    st.just("speaker"), st.tuples(st.sampled_from(["OR", "-"]), WORDS, WORDS), st.sampled_from("xy")
)


@pytest.fixture(autouse=True)
def small_batches(monkeypatch):
    monkeypatch.setattr(requests, "BATCH_PASSAGES", 12)


@pytest.mark.parametrize(("kind", "seed"), [("sqlite", 0), ("sqlite", 1), ("elasticsearch", 0)])
@given(tree=TREES)
@example(tree=("-", ("AND", ("", "bridge"), ("", "river")), ("", "bridge")))
def test_operators_counts_and_ranking(archives, kind, seed, tree):
    archive, said, query = archives(kind, seed), speech(seed), typed(tree)
    expected = sorted((name, said[name][first][0]) for name, first, _ in brute(said, tree))
    assert likely_places(archive, query, sort="time") == expected
    ranking = archive.rank(query, exact=True)
    assert {it.recording.id for it in ranking} == {name for name, _ in expected}
    assert (ranking.total, ranking.total_recordings, ranking.total_is_exact) == (
        len(expected),
        len(ranking),
        True,
    )


@given(
    st.lists(st.sampled_from(COMMON + RARE), min_size=2, max_size=3), st.integers(0, 30), st.integers(0, 1)
)
def test_proximity(archives, words, most, seed):
    """Each hit is such a run of words, and each such run shares a word with a hit."""
    said, runs = speech(seed), []
    for name, spoken in said.items():
        for places in product(*([at for at, it in enumerate(spoken) if it[1] == word] for word in words)):
            first, last = min(places), max(places)
            if len(set(places)) == len(words) and last + 1 - first - len(words) <= most:  # noqa: SIM102
                if all(spoken[at + 1][0] - spoken[at][0] < 10 for at in range(first, last)):
                    runs.append({(name, spoken[at][0]) for at in places})
    hits = archives("sqlite", seed).search_all(f'"{" ".join(words)}"~{most}', exact=True, weak=False)
    found = [{(hit.recording, word.start_s) for word in hit.words if word.matched} for hit in hits]
    assert all(run in runs for run in found)
    assert {min(run)[0] for run in found} == {min(run)[0] for run in runs}
    used = set().union(*found)
    assert all(any(other & used for other in runs if other & run) for run in runs)


@pytest.mark.parametrize("kind", ["sqlite", "elasticsearch"])
@pytest.mark.parametrize("query", ["bridge", "bridge OR castle -tower", "river tower"])
def test_a_query_too_common_to_read_at_once_keeps_one_order(archives, monkeypatch, kind, query):
    archive = archives(kind, 0)
    whole = {sort: likely_places(archive, query, sort=sort) for sort in ("probability", "time", "date")}
    assert [name for name, _ in whole["date"]] == sorted(
        (name for name, _ in whole["time"]), key="ceadb".index
    )
    limits = {"READ_IN_FULL": 0, "N_SURE": 4, "ENOUGH": ((1, 0.5),), "MOST_HELD": 5, "PASSAGES_A_STEP": 30}
    for name, value in limits.items():
        monkeypatch.setattr(ordering, name, value)
    for sort, places in whole.items():
        every = list(archive.search_all(query, exact=True, sort=sort))
        pages = [
            archive.search(query, exact=True, sort=sort, limit=70, offset=at)
            for at in range(0, len(every), 70)
        ]
        n_likely = sum(not hit.weak for hit in every)
        assert [hit for page in pages for hit in page] == every
        assert [page.more for page in pages] == [True] * (len(pages) - 1) + [False]
        assert all(
            page.total == n_likely if page.total_is_exact else page.total <= n_likely for page in pages
        )
        found = [(hit.recording, hit.start_s) for hit in every if not hit.weak]
        if sort == "probability":
            assert [it.probability for it in every] == sorted((it.probability for it in every), reverse=True)
        if sort != "probability":
            assert found == places
        elif " tower" not in query:  # of two clusters that share a word, the first to be read stands
            assert sorted(found) == sorted(places)
    assert not archive.search(query, exact=True, limit=1).total_is_exact
