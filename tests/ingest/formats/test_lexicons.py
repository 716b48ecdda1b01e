import pytest

from tests.ingest.formats.reading import written
from wordspot.ingest.formats.lexicons import read_lexicon
from wordspot.speech.errors import InputError


@pytest.mark.parametrize(
    "content",
    [
        ";;; CMUdict\nREAD  R IY1 D\nREAD(2)  R EH1 D # past\n",
        "!SIL SIL\n<unk> SPN\nREAD\tR IY1 D\nREAD\tR EH1 D\nREAD\tR EH1 D\n",
        "READ 1.0 R IY1 D\nREAD 0.4 0.16 1.37 0.9 R EH1 D\n",
        "READ [READ] R IY1 D sp\nREAD [READ] 0.5 R EH1 D sp\nSENT-END [] sil\n",
    ],
)
def test_each_layout(tmp_path, content):
    assert read_lexicon(written(tmp_path, "lexicon", content)) == {
        "READ": [("R", "IY1", "D"), ("R", "EH1", "D")]
    }


def test_a_word_without_phones(tmp_path):
    with pytest.raises(InputError, match=r':2: "B" has no pronunciation'):
        read_lexicon(written(tmp_path, "lexicon", "A AH\nB\n"))
