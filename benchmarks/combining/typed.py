"""Typed text beside a recogniser's transcript: how well it is timed, and what a search then finds."""

import shutil
from collections import defaultdict

from benchmarks.combining.measures import accuracy, ingested
from benchmarks.combining.roughening import UNSAID, roughened
from wordspot import Archive
from wordspot.ingest.words.aligning import twins
from wordspot.ingest.words.spoken import cut

NEAR_S = 0.5


def measure(corpus, heard, work, seeds, every):
    """`heard` has a recogniser's transcript of each recording, by its id."""
    texts = {name: _sentences(corpus, name) for name in heard}
    verbatim = {
        name: (
            "\n".join(" ".join(word for word, _ in sentence) for sentence in text),
            [it for sentence in text for _, truth in sentence for it in truth],
        )
        for name, text in texts.items()
    }
    rough = {f"roughened, seed {n}": {it: roughened(texts[it], f"{it} {n}") for it in texts} for n in seeds}
    for number, (title, typed) in enumerate(({"not typed": {}, "verbatim": verbatim} | rough).items()):
        folder = work / f"typed-{number}"
        folder.mkdir()
        for name, path in heard.items():
            shutil.copy(path, folder / f"{name}.json")
        for name, (text, _) in typed.items():
            (folder / f"{name}.txt").write_text(text, "utf-8")
        location = ingested(folder)
        figures = _timing(location, typed) if typed else {}
        yield title, figures | (accuracy(corpus, location, set(heard), every) if number < 3 else {})


def _sentences(corpus, name):
    """Each word that was read, with its words in the reference."""
    lines = (corpus.folder / "text" / f"{name}.txt").read_text("utf-8").splitlines()
    sentences = [[(word, []) for word in line.split()] for line in lines]
    pieces = [(it.key, truth) for sentence in sentences for word, truth in sentence for it in cut(word)]
    said = [(it.key, word.start_s) for word in corpus.reference.words[name, "1"] for it in cut(word.text)]
    for at, twin in twins([key for key, _ in pieces], [key for key, _ in said]).items():
        pieces[at][1].append((pieces[at][0], said[twin][1]))
    return sentences


def _timing(location, typed):
    n_near = n_said = n_false = n_unsaid = 0
    with Archive(location) as archive:
        for name, (text, truths) in typed.items():
            starts_s = defaultdict(list)
            for word in archive.transcript(name):
                for piece in cut(word.text):
                    starts_s[piece.key].append(word.start_s)
            n_near += sum(any(abs(it - true_s) <= NEAR_S for it in starts_s[key]) for key, true_s in truths)
            n_said += len(truths)
            n_false += len(starts_s[UNSAID.lower()])
            n_unsaid += text.lower().count(UNSAID.lower())
    return {
        f"said words within {NEAR_S} s": f"{n_near / n_said:.1%} of {n_said:,}",
        "unsaid sentences given a time": f"{n_false} of {n_unsaid}",
    }
