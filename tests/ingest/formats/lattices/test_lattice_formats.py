import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from tests.ingest.formats.examples import EXAMPLES
from tests.ingest.formats.reading import arcs, only, written
from wordspot.ingest.formats import identify, names, read
from wordspot.ingest.formats.lattices import graphs
from wordspot.speech.errors import InputError

SLF = EXAMPLES["slf"][1]
KALDI = "u1\n0 1 1 1,10,7_7\n1\n\n22\n0 1 2 2,20,7_7_7\n1\n\n"


@given(data=st.data(), n_nodes=st.integers(2, 7))
def test_any_numbering_and_layout_give_the_same_arcs(tmp_path_factory, data, n_nodes):
    """Regular lines take the fast paths, and a comment among them the slow one."""
    ids = data.draw(st.lists(st.integers(0, 12), min_size=n_nodes, max_size=n_nodes, unique=True))
    times = sorted(data.draw(st.lists(st.integers(0, 4), min_size=n_nodes, max_size=n_nodes)))
    pairs = [(a, b) for b in range(n_nodes) for a in range(b) if b == a + 1 or data.draw(st.booleans())]
    nodes = data.draw(
        st.permutations([f"I={ids[n]} t={times[n]} W={f'w{n}' if n else '!NULL'}" for n in range(n_nodes)])
    )
    links = [f"J={j}\tS={ids[a]}\tE={ids[b]}\ta=-{j}.5e-1" for j, (a, b) in enumerate(pairs)]
    for joint in "\n", " d=x\n", "\n# note\n":
        text = f"N={n_nodes} L={len(links)}\n" + "".join(line + joint for line in [*nodes, *links])
        [lattice] = only(written(tmp_path_factory.getbasetemp(), "any.slf", text), node_times="end").lattices
        assert arcs(lattice) == [(f"w{b}", times[a], times[b]) for a, b in pairs]
        assert lattice.log_weights.tolist() == approx([-(j + 0.5) / 10 for j in range(len(pairs))])
        assert (lattice.sources < lattice.targets).all()


def test_node_times_can_be_overridden_and_the_last_word_is_kept(tmp_path):
    [lattice] = only(written(tmp_path, "a.slf", SLF), node_times="start").lattices
    assert arcs(lattice) == [("", 1, 1.5), ("Hello", 1.5, 2), ("Hirschfeld", 2, 2.5)]


def test_scales_come_from_the_header_unless_given(tmp_path):
    path = written(tmp_path, "a.slf", SLF)
    assert only(path).lattices[0].log_weights.tolist() == [-2, -4]
    assert only(path, lm_scale=5).lattices[0].log_weights.tolist() == [-3, -6]


def test_htk_escapes_and_several_lattices_in_a_file(tmp_path):
    named = (SLF.replace("lmscale", f"UTTERANCE={name} lmscale") for name in "ab")
    path = written(tmp_path, "a.slf", "".join(named).replace("Hello", r"\'\304\215au"))
    assert names(path) == ("a", "b")
    assert [transcript.lattices[0].labels[1] for transcript in read(path)] == ["'čau", "'čau"]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("S=0 E=1", "S=2 E=1", "cycle"),
        ("S=1 E=2", "S=1 E=9", "slf:8: E=9 names no node"),
        ("a=-20", "a=x", "slf:8: a=x is not a number"),
        ("I=1 ", "I=0 ", "slf:5: node 0 is defined twice"),
        ("L=2", "L=3", "promises 3 arcs"),
        ("L=2", "L=999999999", "limit"),
        ("t=2.0", "t=1e9", "1,000 hours"),
    ],
)
def test_a_bad_slf_says_why(tmp_path, old, new, cause):
    with pytest.raises(InputError, match=cause):
        only(written(tmp_path, "a.slf", SLF.replace(old, new)))


def test_a_kaldi_archive_uses_what_lies_in_the_models_folder(tmp_path):
    (tmp_path / "decode").mkdir()
    written(tmp_path, "words.txt", "<eps> 0\nyes 1\nno 2\n")
    written(tmp_path, "phones.txt", "<eps> 0\nAA 1\nB 2\n")
    written(tmp_path, "frame_subsampling_factor", "3\n")
    path = written(tmp_path / "decode", "lat.1", KALDI)
    assert names(path) == ("u1", "22")
    assert [arcs(each.lattices[0])[0] for each in read(path)] == [("yes", 0, 0.06), ("no", 0, 0.09)]


def test_kaldi_options(tmp_path):
    table = written(tmp_path, "table", "<eps> 0\nyes 1\n")
    path = written(tmp_path, "lat.1", KALDI.partition("\n\n")[0])
    [lattice] = only(path, symbols=table, frame_shift_s=0.5, acoustic_scale=1).lattices
    assert (arcs(lattice)[0], lattice.log_weights[0]) == (("yes", 0, 1), -11)


@pytest.mark.parametrize("tables", [{}, {"a_words.txt": "yes", "b_words.txt": "ano"}])
def test_no_symbol_table_or_two(tmp_path, tables):
    for name, word in tables.items():
        written(tmp_path, name, f"<eps> 0\n{word} 1\n")
    with pytest.raises(InputError, match="--symbols"):
        only(written(tmp_path, "lat.1", KALDI))


def test_a_binary_archive_gets_the_command_that_converts_it(tmp_path):
    with pytest.raises(InputError, match="lattice-copy"):
        identify(
            written(tmp_path, "lat.1", b"u1 \xd6\xfd\xb2\x7e\6\0\0\0vector\x10\0\0\0compactlattice44\2\0")
        )


def test_a_kaldi_lattice_past_the_limit(tmp_path, monkeypatch):
    monkeypatch.setattr(graphs, "MAX_ARCS", 2)
    with pytest.raises(InputError, match="limit"):
        only(written(tmp_path, *EXAMPLES["kaldi"]))
