import gzip

import pytest

from wordspot.evaluate.term_lists import Keyword, read_terms
from wordspot.speech.errors import InputError

KWLIST = """<kwlist language="czech" compareNormalize="lowercase">
<kw kwid="T1"><kwtext> Petr
 Novák </kwtext><kwinfo><attr><name>kind</name><value>oov</value></attr></kwinfo></kw>
<kw kwid="T2"><kwtext>Šťáhlavy</kwtext></kw>
</kwlist>"""


@pytest.fixture
def read(tmp_path):
    def read(name, content, **options):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return read_terms(tmp_path / name, **options)

    return read


@pytest.mark.parametrize(
    "content",
    [
        KWLIST,
        KWLIST.encode("utf-8-sig"),
        KWLIST.encode("utf-16"),
        gzip.compress(KWLIST.encode(), mtime=0),
        ('<?xml version="1.0" encoding="ISO-8859-2"?>' + KWLIST).encode("iso-8859-2"),
    ],
    ids=["plain", "marked", "utf-16", "gzipped", "declared"],
)
def test_reads_a_kwlist(read, content):
    terms = read("terms.xml", content)
    assert terms.keywords == (Keyword("T1", "Petr Novák", {"kind": "oov"}), Keyword("T2", "Šťáhlavy"))
    assert (terms.language, terms.file_name, terms.match_case) == ("czech", "terms.xml", False)


def test_a_kwlist_can_ask_for_case_to_matter(read):
    assert read("terms.xml", KWLIST.replace("lowercase", "")).match_case


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("terms.txt", "Novák, Petr\nŁódź"),
        ("terms.txt", "\r\n Novák,\u00a0 Petr \r\n\r\n---\r\nŁódź\r\nŁódź\r\n".encode("utf-16")),
        ("terms.txt", '"Novák, Petr"\nŁódź\t\n'),
        ("terms.txt", "Nova\u0301k, Petr\nŁódź"),
        ("terms.csv", 'Name\n"Novák, Petr"\nŁódź\n'),
        ("terms.csv", '"Novák, Petr",,\n,,\nŁódź,,\n'),
        ("terms.CSV", "sep=;\nterm;\nNovák, Petr;\nŁódź;\n"),
        ("terms.csv", "term\nNovák, Petr\nŁódź\n"),
        ("terms.csv", '# Exported today\nNames to find\n\nterm\n"Novák, Petr"\nŁódź\n'),
        ("terms.txt", "```\n# people\nNovák, Petr\n# places\nŁódź\n```"),
        ("terms.tsv", "Novák, Petr\nŁódź\n"),
    ],
)
def test_reads_a_list_as_people_save_it(read, name, content):
    assert read(name, content).keywords == (Keyword("Novák, Petr", "Novák, Petr"), Keyword("Łódź", "Łódź"))


def test_the_other_columns_of_a_headed_table_are_attributes(read):
    terms = read("terms.csv", "kind;Term\nplace;Brno\n;Novák, Petr\nplace\n")
    assert terms.keywords == (
        Keyword("Brno", "Brno", {"kind": "place"}),
        Keyword("Novák, Petr", "Novák, Petr"),
    )


@pytest.mark.parametrize(
    "content",
    [
        "term,n,kind\nBrno,3,place\nTotal,3,\n\n",
        "kind;term;n\nplace;Brno;3\n;Subtotal;3\nCelkem:;;3,0\n",
        "Details,,Values\nterm,kind,n\nBrno,place,3\n",
        "Names,,Values\nterm,kind,n\nBrno,place,3\n",
    ],
)
def test_totals_and_a_row_of_groups_are_no_terms(read, content):
    assert read("terms.csv", content).keywords == (Keyword("Brno", "Brno", {"kind": "place", "n": "3"}),)


@pytest.mark.parametrize("content", ["term,n\nTotal,3\nBrno,1\n", "term,kind\nTotal,firm\n", "term\nTotal\n"])
def test_a_term_may_be_called_total(read, content):
    assert read("terms.csv", content).keywords[0].text == "Total"


def test_the_language_settles_a_code_page(read):
    assert read("terms.txt", "Přemysl".encode("cp1250"), language="cs").keywords[0].text == "Přemysl"


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("terms.txt", "\n \n", "no terms"),
        ("terms.csv", "Anna\nPetr,oov\n", "terms.csv:2: this row has 2 columns"),
        ("terms.csv", "Search,Search\nword,kind\nPetr,oov\n", "Keep one row of headings"),
        ("terms.csv", 'Anna\n"Petr\nEva\n', "malformed"),
        ("terms.txt", "Šťáhlavy\nŁódź\nZo\ufffd\n", 'a letter of "Zo." is damaged'),
        ("terms.xml", "<ecf/>", "not a <kwlist>"),
        ("terms.xml", KWLIST.replace("T2", "T1"), 'two terms have the kwid "T1"'),
        ("terms.xml", KWLIST.replace("Šťáhlavy", " "), "term number 2 has no <kwtext>"),
        ("terms.xml", KWLIST[:-5], "terms.xml:5"),
    ],
)
def test_refuses_with_the_cause(read, name, content, message):
    with pytest.raises(InputError, match=message):
        read(name, content)
