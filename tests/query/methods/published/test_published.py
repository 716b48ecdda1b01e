"""The four published methods as a user meets them, on both stores."""

from itertools import count

import pytest

from wordspot import Archive, QueryError

SERVED = [("trigram", "peak"), ("posterior", "none"), ("tmi", "node"), ("confusion", "confusion")]
OTHER_MERGINGS = [("tmi", "base"), ("tmi", "arc"), ("tmi", "timequant"), ("tmi", "pspl")]
METHODS = ("trigram", "posterior", "tmi", "confusion")

# Slots of rivals, each half a second long. The recogniser lacks "Brandon", which only its phones show.
WORDS = [
    {"our": 1},
    {"neighbour": 0.6, "labour": 0.4},
    {"bread": 0.7, "friend": 0.3},
    {"hid": 0.8, "hit": 0.2},
    {"us": 1},
]
PHONES = [{"B": 0.9, "P": 0.1}, {"R": 1}, {"AE": 0.8, "EH": 0.2}, {"N": 1}, {"D": 1}, {"AH": 1}, {"N": 1}]


def write_lattice(path, slots, start_s, step_s):
    nodes = [f"I={node} t={start_s + node * step_s:.2f}" for node in range(len(slots) + 1)]
    numbers = count()
    arcs = [
        f"J={next(numbers)} S={node} E={node + 1} W={label} p={posterior}"
        for node, slot in enumerate(slots)
        for label, posterior in slot.items()
    ]
    path.parent.mkdir(exist_ok=True)
    path.write_text("\n".join(["VERSION=1.0", f"N={len(nodes)} L={len(arcs)}", *nodes, *arcs, ""]))


def ingest_lattices(archive, folder, merge, words=WORDS, name="tape", phones=PHONES):
    write_lattice(folder / name / f"{name}.slf", words, 0, 0.5)
    write_lattice(folder / f"{name}-sounds" / f"{name}.slf", phones, 1, 0.07)
    assert not archive.ingest(
        folder / name, phones=folder / f"{name}-sounds", language="en", merge=merge
    ).errors


@pytest.fixture(scope="module", params=["sqlite", "elasticsearch"])
def archives(request, make_location, tmp_path_factory):
    """`archives(merge)` holds the lattices; `archives(None)` a transcript."""
    made = {}

    def archive(merge):
        if merge not in made:
            made[merge], folder = Archive(make_location(request.param)), tmp_path_factory.mktemp("input")
            if merge:
                ingest_lattices(made[merge], folder, merge)
            else:
                said = ["our", "neighbour", "brand", "on", "hid", "us"]
                lines = [f"tape 1 {at / 2} 0.5 {word} 0.8\n" for at, word in enumerate(said)]
                (folder / "tape.ctm").write_text("".join(lines))
                made[merge].ingest(folder, language="en")
        return made[merge]

    yield archive
    for opened in made.values():
        opened.close()


@pytest.fixture
def local(tmp_path):
    with Archive(tmp_path / "index.db") as archive:
        yield archive


def found(archive, term, method, **options):
    hits = archive.detect([term], method=method, **options)[term]
    return [(hit.start_s, hit.end_s, hit.match, pytest.approx(hit.probability, rel=0.03)) for hit in hits]


@pytest.mark.parametrize(("method", "merge"), SERVED)
def test_a_word_off_the_best_path_is_found_and_shown(archives, method, merge):
    (hit,) = archives(merge).search("friend", method=method)
    assert (hit.start_s, hit.before, hit.heard, hit.after) == (1.0, "our neighbour", "friend", "hid us")
    assert hit.probability == pytest.approx(0.3 / 2 if method == "confusion" else 0.3, rel=0.02)


@pytest.mark.parametrize(("method", "merge"), SERVED)
def test_a_phrase_is_scored_as_in_its_paper(archives, method, merge):
    score = {"trigram": (0.4 + 0.7) / 2, "confusion": (0.4 / 2 * 0.7) ** 0.5}.get(method, 0.4 * 0.7)
    assert found(archives(merge), "labour bread", method, exact=True) == [(0.5, 1.5, "word", score)]
    assert found(archives(merge), "bread labour", method, exact=True) == []
    assert found(archives(merge), "our hid", method, exact=True) == []


@pytest.mark.parametrize(
    ("method", "merge", "score"),
    [
        ("trigram", "peak", 0.6 + 0.4 * (0.72 ** (1 / 3) + 2 * 0.8 ** (1 / 3) + 2) / 5),
        ("posterior", "none", 0.9 * 0.8),
        ("confusion", "confusion", 1.0),
    ],
)
def test_a_word_that_the_recogniser_lacks_is_found_in_the_phone_lattice(archives, method, merge, score):
    for deep in (False, True):
        assert found(archives(merge), "Brandon", method, deep=deep) == [(1.0, 1.49, "sound", score)]
    assert found(archives(merge), "Brandon", method, exact=True) == []


def test_a_phrase_mixes_known_and_unknown_words(archives):
    expected = [(0.5, 2.0, "sound", (0.6 * 1.0 * 0.8) ** (1 / 3))]
    assert found(archives("confusion"), "neighbour Brandon hid", "confusion") == expected


def test_keywords_take_and_and_or(archives):
    def starts_s(query):
        return sorted(hit.start_s for hit in archives("confusion").search(query, method="confusion"))

    assert starts_s("Brandon AND hid") == [1.0, 1.5]
    assert starts_s("Brandon AND zeppelin") == []
    assert starts_s("Brandon OR zeppelin") == [1.0]


@pytest.mark.parametrize("method", METHODS)
def test_a_transcript_is_a_lattice_with_one_path(archives, method):
    score = 0.8 * 0.8 if method in ("posterior", "tmi") else 0.8
    assert found(archives(None), "our neighbour", method) == [(0.0, 1.0, "word", score)]
    assert [hit.match for hit in archives(None).search("neighbours", method=method)] == ["form"]


@pytest.mark.parametrize("method", ["trigram", "posterior", "confusion"])
def test_sounds_run_across_the_words_of_a_transcript(archives, method):
    assert [hit[2] for hit in found(archives(None), "hiddus", method, phonetic=True)] == ["sound"]


@pytest.mark.parametrize(("method", "merge"), OTHER_MERGINGS)
def test_every_merging_of_2006_multiplies_a_phrases_posteriors(local, tmp_path, method, merge):
    ingest_lattices(local, tmp_path, merge)
    assert found(local, "labour friend hid", method) == [(0.5, 2.0, "word", 0.4 * 0.3 * 0.8)]
    assert found(local, "labour hid", method) == []


def test_a_word_of_the_best_path_is_marked_there_though_merging_moved_it(local, tmp_path):
    write_lattice(tmp_path / "in" / "tape.slf", WORDS, 0, 0.13)
    local.ingest(tmp_path / "in", language="en", merge="timequant")
    for word in ("neighbour", "bread", "hid"):
        (hit,) = local.search(word, method="tmi")
        assert f"{hit.before} [{hit.heard}] {hit.after}" == "our neighbour bread hid us".replace(
            word, f"[{word}]"
        )


def test_the_hybrid_adds_the_word_and_phone_posteriors(local, tmp_path):
    ingest_lattices(local, tmp_path, "none", [*WORDS[:2], {"bread": 0.9, "brandon": 0.1}])
    assert found(local, "brandon", "posterior") == [(1.0, 1.5, "word", 0.1 + 0.72)]
    assert found(local, "brandon", "posterior", phonetic=True) == [(1.0, 1.49, "sound", 0.72)]


def test_stage_one_keeps_the_passage_with_the_highest_expected_count(local, tmp_path, monkeypatch):
    monkeypatch.setattr("wordspot.query.methods.published.posterior.STAGE_TWO_PASSAGES", 1)
    for name, posterior in ("one", 0.3), ("two", 0.9), ("three", 0.5):
        ingest_lattices(
            local, tmp_path, "none", name=name, phones=[{"B": posterior, "P": 1 - posterior}, *PHONES[1:]]
        )
    assert [hit.recording for hit in local.search("Brandon", method="posterior")] == ["two"]
    assert [hit.recording for hit in local.search("Brandon", method="posterior", deep=True)] == [
        "two",
        "three",
        "one",
    ]


@pytest.mark.parametrize(
    ("method", "merge"), [*SERVED, *OTHER_MERGINGS, *((method, None) for method in METHODS)]
)
def test_every_phrase_is_found_once_wherever_passages_are_cut(local, tmp_path, method, merge):
    said = [
        word for mark in "abcdefghijklmnop" for word in ("north", "river", "valley", "castle", f"{mark}ex")
    ]
    if merge:
        ingest_lattices(local, tmp_path, merge, [{word: 0.9, "other": 0.1} for word in said])
    else:
        (tmp_path / "tape.ctm").write_text(
            "".join(f"tape 1 {at / 2} 0.5 {word}\n" for at, word in enumerate(said))
        )
        local.ingest(tmp_path / "tape.ctm", language="en")
    assert local.info().n_passages > 2
    phrases = [" ".join(said[at : at + 3]) for at in range(len(said) - 2)]
    for phrase, hits in local.detect(phrases, method=method, exact=True).items():
        assert sorted(hit.start_s for hit in hits) == [
            at / 2 for at, it in enumerate(phrases) if it == phrase
        ]
    if method != "tmi" and not merge:
        hits = local.detect(["castle"], method=method, phonetic=True)["castle"]
        assert sorted(hit.start_s for hit in hits) == [at / 2 for at in range(3, len(said), 5)]


@pytest.mark.parametrize(
    ("method", "merge"), [("posterior", "none"), ("tmi", "node"), ("confusion", "confusion")]
)
def test_a_method_says_which_merging_it_needs(local, tmp_path, method, merge):
    ingest_lattices(local, tmp_path, "peak")
    with pytest.raises(QueryError, match=f"again with --merge {merge},"):
        local.search("friend", method=method)
    ingest_lattices(local, tmp_path, merge, name="later")
    results = local.search("friend", method=method)
    assert [hit.recording for hit in results] == ["later"]
    assert any("only the best path" in note for note in results.notes)
    assert {hit.recording for hit in local.search("bread", method=method)} == {"tape", "later"}


def test_what_cannot_be_found_by_sound_is_said(local, tmp_path):
    ingest_lattices(local, tmp_path, "node")
    with pytest.raises(QueryError, match="only words"):
        local.search("Brandon", method="tmi", phonetic=True)
    assert any("three phones" in note for note in local.search("Bo", method="trigram").notes)
