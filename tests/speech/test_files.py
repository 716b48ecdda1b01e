import gzip
import tracemalloc
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st

from wordspot.speech import files
from wordspot.speech.errors import InputError

CZECH = "Paní Dvořáková žila v Třebíči před válkou.\n"
FRENCH = "Il était très tôt à la frontière.\n"


@pytest.fixture
def saved(tmp_path):
    def save(data):
        (tmp_path / "file").write_bytes(data)
        return tmp_path / "file"

    return save


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        *((CZECH, f"utf-{name}") for name in ("8", "8-sig", "16", "16-le", "16-be", "32", "32-le", "32-be")),
        (CZECH, "cp1250"),
        (CZECH, "iso8859-2"),
        (FRENCH, "cp1252"),
        ("Don’t say “café” – ever.\n", "cp1252"),
        ("Мы жили в Москве до войны.\n", "cp1251"),
    ],
)
def test_encodings_are_told_without_help(saved, text, encoding):
    assert files.read_text(saved(text.encode(encoding))) == text
    assert files.read_text(saved(gzip.compress(text.encode(encoding)))) == text


def test_the_language_settles_only_what_the_words_do_not(saved):
    assert files.read_text(saved(CZECH.encode("cp1250")), "en") == CZECH
    path = saved(b"Xyl\xf8qz")
    assert [files.read_text(path, "cs-CZ"), files.read_text(path, "da")] == ["Xylřqz", "Xyløqz"]
    assert files.read_text(path, encoding="windows-1250") == "Xylřqz"
    with pytest.raises(InputError, match="Save it as UTF-8"):
        files.read_text(path)


@given(
    lines=st.lists(st.text("ař \x0c\u2028", max_size=4), max_size=8),
    line_end=st.sampled_from(["\n", "\r\n", "\r"]),
    encoding=st.sampled_from(["utf-8", "utf-16"]),
    block_bytes=st.integers(2, 9),
)
def test_lines_do_not_depend_on_where_blocks_end(tmp_path_factory, lines, line_end, encoding, block_bytes):
    path = tmp_path_factory.getbasetemp() / "lines"
    path.write_bytes("".join(line + line_end for line in lines).encode(encoding))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(files, "_BLOCK_BYTES", block_bytes)
        assert list(files.numbered_lines(path)) == list(enumerate(lines, 1))


def test_limits(saved, tmp_path):
    with pytest.raises(InputError, match="times its size"):
        files.read_text(saved(gzip.compress(b"a\n" * (10 << 20), 6)))
    with pytest.raises(InputError, match="line is longer"):
        list(files.numbered_lines(saved(b"a" * (files.MAX_LINE_CHARS + 1))))
    with saved(b"").open("wb") as file:
        file.truncate(files.MAX_WHOLE_BYTES + 1)
    with pytest.raises(InputError, match="256 MB"):
        files.read_text(tmp_path / "file")
    with zipfile.ZipFile(tmp_path / "zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("member", b"a" * (20 << 20))
    with pytest.raises(InputError, match="times its size"):
        files.read_zipped(tmp_path / "zip", "member")


@pytest.mark.parametrize("n_members", [1, 40])
def test_a_packed_file_past_the_limit_is_never_held(saved, monkeypatch, n_members):
    """With several members, the size at the file's end is only the last one's."""
    monkeypatch.setattr(files, "MAX_WHOLE_BYTES", 15 << 20)
    path = saved(gzip.compress(b"a" * ((20 << 20) // n_members), 1) * n_members)
    tracemalloc.start()
    try:
        with pytest.raises(files.LimitError, match="15 MB"):
            files.read_text(path)
        assert tracemalloc.get_traced_memory()[1] < 6 << 20
    finally:
        tracemalloc.stop()


def test_what_cannot_be_read(saved, tmp_path):
    for path in tmp_path, tmp_path / "absent", saved(gzip.compress(b"abc" * 99)[:-9]):
        with pytest.raises(InputError):
            files.read_text(path)


@pytest.mark.parametrize(
    ("declared", "actual"),
    [("ISO-8859-2",) * 2, ("ISO-8859-1", "utf-8"), ("UTF-8", "utf-16"), ("UTF-8", "cp1250")],
)
def test_xml_saved_in_another_encoding_than_it_declares(saved, declared, actual):
    xml = f'<?xml version="1.0" encoding="{declared}"?>\n<!DOCTYPE a SYSTEM "absent.dtd"><a>{CZECH}</a>'
    assert files.parse_xml(saved(xml.encode(actual))).text == CZECH


@pytest.mark.parametrize(
    ("xml", "cause"),
    [
        ('<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>', "entities"),
        ('<!DOCTYPE a [<!ENTITY b SYSTEM "other.txt">]><a>&b;</a>', "entities"),
        ("<a>" * 101 + "</a>" * 101, "nested"),
        ("<a>\n<b></a>", "file:2: the XML is damaged"),
    ],
    ids=["entity", "external", "deep", "damaged"],
)
def test_xml_that_is_refused(saved, xml, cause):
    with pytest.raises(InputError, match=cause):
        files.parse_xml(saved(xml.encode()))


@pytest.mark.parametrize(
    "data",
    [
        b"caf\xe9 " + "ëö".encode(),
        "cafe\u0301 ëö".encode(),
        "café\0 ëö".encode(),
        "\x1b[32mcafé\x1b[0m ëö".encode(),
    ],
)
def test_what_editors_and_exports_leave_behind(saved, data):
    assert files.read_text(saved(data)) == "café ëö"


def test_another_script_is_not_read_as_latin(saved):
    path = saved("若金表".encode("cp932"))
    assert files.read_text(path, encoding="cp932") == "若金表"
    with pytest.raises(InputError, match="--encoding"):
        files.read_text(path, "en")
