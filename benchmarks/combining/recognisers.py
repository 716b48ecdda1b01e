"""Two recognisers' transcripts of the same calls, alone and together."""

import shutil

from benchmarks.accuracy.corpora import Corpus
from benchmarks.combining.measures import accuracy, ingested

SETS = (
    ("amazon",),
    ("amazon", "google"),
    ("amazon", "weak"),
    ("google",),
    ("google", "weak"),
    ("strong",),
    ("strong", "google"),
)
LABELS = {"weak": "kaldi", "strong": "kaldi"}  # by which a file's name shows that it is of the same recording


def measure(root, work, calls, every):
    corpus = Corpus("earnings-amazon", root, work)
    ids = sorted(it.name.partition(".")[0] for it in corpus.folder.glob("input/*"))[calls]
    for makers in SETS:
        folder = work / "-".join(makers)
        folder.mkdir()
        for maker in makers:
            for path in (root / f"earnings-{maker}" / "input").iterdir():
                name, _, suffixes = path.name.partition(".")
                if name in ids:
                    shutil.copy(path, folder / f"{name}.{LABELS.get(maker, maker)}.{suffixes}")
        if len(makers) == 1:
            for path in list(folder.iterdir()):
                path.rename(path.with_name(path.name.replace(f".{makers[0]}", "")))
        yield " and ".join(makers), accuracy(corpus, ingested(folder), set(ids), every)
