"""What `ingest --listen` gains and costs, on a corpus with `audio/`, cross-validated by recording.

python -m benchmarks.listening CORPORA WORK            # accuracy, size and the time of a search
python -m benchmarks.listening CORPORA WORK --refit    # also writes the numbers that wordspot ships
python -m benchmarks.listening CORPORA WORK --planted FOLDER    # among the CTM of benchmarks.scale's filler

WORK keeps what the model heard, so only the first run needs the `listen` extra.
"""

import argparse
import json
import shutil
import time
from contextlib import closing
from dataclasses import dataclass, replace
from pathlib import Path
from random import Random
from unittest.mock import patch

import numpy as np

from benchmarks.accuracy.corpora import Corpus
from wordspot import Archive
from wordspot.evaluate.decisions import DECISION_SCORE, decision_scores
from wordspot.evaluate.measures import Trials, measure
from wordspot.evaluate.pairing import judge
from wordspot.evaluate.places import Detection
from wordspot.query.joining.finder import PhraseFinder
from wordspot.query.methods.listened import search as listened
from wordspot.query.methods.listened.spots import evidence
from wordspot.query.options import search_options
from wordspot.query.syntax.tree import Phrase
from wordspot.speech.hearing import TICK_S, Hearing
from wordspot.speech.packing import columns
from wordspot.speech.postings import with_hearing
from wordspot.store import open_store
from wordspot.tuning.fitting import PULL
from wordspot.tuning.training import trained, untrained

N_FOLDS, N_DRAWS, N_TIMED = 3, 100, 50


@dataclass
class Found:
    """One term's matches by the default method, and the spots that listening rates."""

    matches: list
    spots: list

    def after(self, folds, hours):
        """The matches after listening. Each recording is rated by the networks of its fold."""
        again = {id(match) for it in self.spots for match in it.replaces}
        found = [it for it in self.matches if id(it) not in again]
        for recordings, networks in folds:
            own = [it for it in self.spots if it.match.passage.recording in recordings]
            found += listened.rated(own, networks, hours)
        return found


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("corpora", type=Path)
    parser.add_argument("work", type=Path)
    parser.add_argument("--refit", action="store_true")
    parser.add_argument("--planted", type=Path, metavar="FOLDER")
    arguments = parser.parse_args()
    corpus = Corpus("voices", arguments.corpora, arguments.work)
    heard = listened_index(corpus, "listened.db", corpus.folder / "input")
    texts = [*corpus.fitted_texts, *(word for words in corpus.everyday.values() for word in words)]
    found = search(heard, texts)
    ids = [it.id for it in corpus.recordings]
    parts = [set(ids[fold::N_FOLDS]) for fold in range(N_FOLDS)]
    folds = [(part, fit(corpus, found, set(ids) - part)) for part in parts]
    accuracy(corpus, found, folds, corpus.speech_s / 3600)
    if arguments.refit:
        networks = fit(corpus, found, set(ids))
        fitted = {"transcribed": networks[True].as_json(), "alone": networks[False].as_json()}
        listened.FITTED.write_text(json.dumps(fitted, indent=1) + "\n", "utf-8")
    compare_times(corpus, corpus.location, heard)
    grown = heard.stat().st_size - corpus.location.stat().st_size
    print(f"The index grows by {grown / corpus.speech_s * 3600 / 1e6:.2f} MB an hour.", flush=True)
    if arguments.planted:
        planted(corpus, filler_index(arguments.planted, corpus.work), folds)


def listened_index(corpus, name, transcripts, among=None):
    """A new index of the corpus, listened to: by itself, or in a copy of another."""
    location = corpus.work / name
    location.unlink(missing_ok=True)
    if among:
        shutil.copy(among, location)
    with Archive(location) as archive:
        report = archive.ingest(
            transcripts, corpus.folder / "audio", transcripts=corpus.work / "kept", listen=True
        )
    if report.errors:
        raise report.errors[0]
    return location


def search(location, texts, deep=False):
    """Each term's `Found`, from a real search that stops short of rating the spots."""
    found = {}

    def noting(term, scope, batches):
        first = next(batches, [])
        found[text] = Found(
            [*first, *(it for batch in batches for it in batch)], listened.spots_of(term, scope, first)
        )
        return iter(())

    with closing(open_store(location)) as store, patch.object(listened, "listened", noting):
        for text in texts:
            list(PhraseFinder(store, search_options({"forms": False, "deep": deep})).find(Phrase.of(text)))
    return found


def fit(corpus, found, recordings):
    """Both regressions. The one for untranscribed places learns from all, as if nothing had been written."""
    spots, right, weights = [], [], []
    for text in corpus.fitted_texts:
        own, said = found[text].spots, corpus.reference.occurrences(text)
        spelt = [it for it in found[text].matches if it.kind != "sound"]
        places = [replace(place(it.match), score=-it.loss) for it in own] + [place(it) for it in spelt]
        for spot, is_right in zip(own, judge(places, said), strict=False):
            if spot.match.passage.recording in recordings:
                spots.append(spot)
                right.append(is_right)
                weights.append(max(1, len(said)) ** -0.5)
    both, right, weights = evidence(spots), np.array(right), np.array(weights)
    alone = {name: column for name, column in both.items() if not name.startswith("transcript")}
    return {
        is_transcribed: trained(untrained(it, right, 0), it, right, weights, PULL / weights.sum(), False)
        for is_transcribed, it in ((True, both), (False, alone))
    }


def place(match):
    return Detection(*match.track, *match.span, match.probability, True)


def accuracy(corpus, found, folds, hours):
    """MTWV before and after, each with the standard deviation of a bootstrap over terms; and calibration."""
    before = {text: it.matches for text, it in found.items()}
    after = {text: it.after(folds, hours) for text, it in found.items()}
    trials = [{text: judged(corpus, text, it[text], hours) for text in found} for it in (before, after)]
    groups = {
        "all names": [it.text for it in corpus.terms.keywords],
        "never written": [it.text for it in corpus.terms.keywords if it.attributes["kind"] == "oov"],
        "said more than once": [it for it in corpus.texts if len(corpus.reference.occurrences(it)) > 1],
        "everyday words": [word for words in corpus.everyday.values() for word in words if word in found],
    }
    print("\n| Cross-validated | Transcript | With listening | Gain |\n|---|---|---|---|")
    for name, texts in groups.items():
        draws = [texts, *(Random(seed).choices(texts, k=len(texts)) for seed in range(N_DRAWS))]
        values = np.array(
            [[measure([it[text] for text in draw], hours * 3600).mtwv for draw in draws] for it in trials]
        )
        cells = (f"{it[0]:.3f} ± {it[1:].std():.3f}" for it in (*values, values[1] - values[0]))
        print(f"| MTWV, {name} ({len(texts)}) | {' | '.join(cells)} |")
    misled = (
        np.mean([any(m.probability >= 0.5 for m in it[text]) for text in corpus.absent])
        for it in (before, after)
    )
    print(f"| Names never said that get 0.5 or more | {' | '.join(f'{it:.0%}' for it in misled)} | |")
    for low, high in ((0.05, 0.2), (0.2, 0.5), (0.5, 0.8), (0.8, 1.01)):
        cells = []
        for matches, own in zip((before, after), trials, strict=True):
            pairs = (pair for text in found for pair in zip(matches[text], own[text].right, strict=True))
            inside = [
                (right, it.probability)
                for it, right in pairs
                if it.kind == "sound" and low <= it.probability < high
            ]
            right, mean = np.mean(inside, axis=0) if inside else (np.nan, np.nan)
            cells.append(f"{right:.2f}, {mean:.2f} ({len(inside)})")
        print(f"| By sound from {low}: share right, mean probability | {' | '.join(cells)} | |", flush=True)


def judged(corpus, text, matches, hours):
    said = corpus.reference.occurrences(text)
    scores = np.array(decision_scores([it.probability for it in matches], hours * 3600))
    return Trials(
        scores, scores >= DECISION_SCORE, np.array(judge(list(map(place, matches)), said), bool), len(said)
    )


def compare_times(corpus, plain, heard):
    """A search of two indexes side by side, in CPU time."""
    with Archive(plain) as one, Archive(heard) as other:
        texts = corpus.texts[:: len(corpus.texts) // N_TIMED]
        before_s, after_s = np.median([[timed(it, text) for it in (one, other)] for text in texts], axis=0)
    print(f"\nThe median search takes {before_s * 1000:.1f} ms, and with listening {after_s * 1000:.1f}.")


def timed(archive, text):
    """The second search for a term, since the first fills caches that both indexes share."""
    archive.search(text)
    began_s = time.process_time()
    archive.search(text)
    return time.process_time() - began_s


def filler_index(folder, work):
    """The filler has no sound. So that it competes for the shortlist, it is given its own words as a hearing."""
    location = work / "filler.db"
    if not location.exists():
        with Archive(work / "unfinished.db") as archive:
            archive.ingest(folder, language="en")
        with closing(open_store(work / "unfinished.db", write=True)) as store:
            store.rewrite([it.id for it in store.recordings()], _as_if_heard)
        (work / "unfinished.db").rename(location)
    return location


def _as_if_heard(contents):
    passages = []
    for passage in contents.passages:
        read = columns(passage.packed)
        symbols = np.frombuffer(" ".join(read.texts).lower().encode("utf-32-le"), "<u4")
        span_s = read.seconds("start")[0], read.seconds("end")[-1]
        ticks = (np.linspace(*span_s, len(symbols)) / TICK_S).astype(np.int64)
        hearing = Hearing(ticks, symbols, np.zeros(len(symbols), np.uint8))
        passages.append(replace(passage, postings=with_hearing(b"", span_s, hearing)))
    return contents._replace(passages=passages)


def planted(corpus, filler, folds):
    """What is found when every name is cut out of the transcripts, so that only listening can lead to it."""
    names = {it.text: corpus.reference.occurrences(it.text) for it in corpus.terms.keywords}
    folder = corpus.work / "cut"
    folder.mkdir(exist_ok=True)
    for recording in corpus.recordings:
        gaps = [it for said in names.values() for it in said if it.recording == recording.id]
        words = (word for it in corpus.store.passages(recording.id) for word in it.own_words())
        kept = (
            it for it in words if not any(gap.start_s < it.end_s and it.start_s < gap.end_s for gap in gaps)
        )
        rows = (f"{recording.id} 1 {it.start_s} {it.end_s - it.start_s:.3f} {it.text}\n" for it in kept)
        (folder / f"{recording.id}.ctm").write_text("".join(rows), "utf-8")
    print(
        "\n| Names cut out: share found at 0.05 or more (0.5 or more) | Transcript | With listening |\n|---|---|---|"
    )
    for among in (None, filler):
        location = listened_index(corpus, "planted.db", folder, among)
        with Archive(location) as archive:
            hours = archive.info().duration_s / 3600
        found, cells = search(location, names), []
        for matches in (
            {k: it.matches for k, it in found.items()},
            {k: it.after(folds, hours) for k, it in found.items()},
        ):
            pairs = (
                zip(own, judge(list(map(place, own)), names[text]), strict=True)
                for text, own in matches.items()
            )
            right = np.array([it.probability for some in pairs for it, is_right in some if is_right])
            n_said = sum(map(len, names.values()))
            cells.append(f"{(right >= 0.05).sum() / n_said:.0%} ({(right >= 0.5).sum() / n_said:.0%})")
        print(f"| In {hours:.1f} hours | {' | '.join(cells)} |", flush=True)
    compare_times(corpus, filler, location)


if __name__ == "__main__":
    main()
