"""Accuracy of the default method, cross-validated by recording, beside text searches on Elasticsearch.

python -m benchmarks.accuracy CORPORA --plot docs/images/det.svg
python -m benchmarks.accuracy CORPORA --refit     # writes the numbers that wordspot ships
"""

import argparse
import json
import re
import tempfile
from concurrent.futures import ProcessPoolExecutor
from contextlib import nullcontext
from dataclasses import replace
from functools import partial
from multiprocessing import get_context
from pathlib import Path

import numpy as np

from benchmarks.accuracy.corpora import NAMES, UNFITTED, Corpus
from benchmarks.accuracy.everyday import by_band
from benchmarks.accuracy.folds import detected, fit_without, fold_of
from benchmarks.accuracy.text_search import text_detections
from tests.servers import Server
from wordspot.evaluate.decisions import DECISION_SCORE, decision_scores
from wordspot.evaluate.pairing import judge
from wordspot.evaluate.plots import draw_det
from wordspot.query.methods.align.model import SHIPPED
from wordspot.query.results.ordering import LEAST_SHOWN

HELD_OUT = "wordspot, held out"  # cross-validated; or as shipped, on a corpus that it is never fitted on
AS_SHIPPED = "wordspot as shipped, with the shortlist of `search`"
EVERYDAY = "F1 of the likely hits, and of a plain search"


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("corpora", type=Path, help="the corpora, with models/whisper-tiny beside that folder")
    parser.add_argument(
        "--refit", action="store_true", help="fit on all recordings, write the result, and stop"
    )
    parser.add_argument("--folds", type=int, default=3)
    parser.add_argument("--plot", type=Path, help="draw the first corpus's DET curves here")
    parser.add_argument("--elasticsearch", metavar="URL", help="default: start one")
    parser.add_argument("--work", type=Path, help="keep the indexes and Whisper's transcripts here")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        work = arguments.work or Path(scratch)
        if arguments.refit:
            refit(arguments.corpora, work)
        else:
            compare([Corpus(name, arguments.corpora, work) for name in NAMES + UNFITTED], arguments)


def refit(root, work):
    model, _ = fit_without(root, work, set())
    text = json.dumps(model.as_json(), ensure_ascii=False, indent=1)
    innermost = r"\[[^\[\]{}]*\]|\{[^\[\]{}]*\}"  # each on one line
    SHIPPED.write_text(re.sub(innermost, lambda found: " ".join(found.group().split()), text) + "\n", "utf-8")
    print(f"Wrote {SHIPPED}")


def compare(corpora, arguments):
    with ProcessPoolExecutor(arguments.folds, mp_context=get_context("spawn")) as pool:
        searches = pool.map(detected, [it.location for it in corpora], [it.measured_texts for it in corpora])
        shipped = dict(zip(NAMES + UNFITTED, searches, strict=True))
        held_out = shipped | cross_validated(corpora[: len(NAMES)], arguments.folds, pool)
    rated = {HELD_OUT: held_out, AS_SHIPPED: shipped}
    reports = {}
    with nullcontext() if arguments.elasticsearch else Server(heap_mb=1024, locked_down=False) as server:
        for corpus in corpora:
            for system, found in text_detections(corpus, arguments.elasticsearch or server.url).items():
                reports.setdefault(system, []).append(corpus.report(found))
    for system, found in rated.items():
        reports[system] = [corpus.report(decided(found[corpus.name], corpus.speech_s)) for corpus in corpora]
    table("MTWV: all terms (`oov` terms)", {system: map(mtwv, some) for system, some in reports.items()})
    table("ATWV", {system: (f"{it.overall.atwv:.3f}" for it in reports[system]) for system in rated})
    for system, found in rated.items():
        for title, measure in ("share right, mean probability (hits)", calibration), (EVERYDAY, everyday):
            columns = [measure(corpus, found[corpus.name]) for corpus in corpora]
            table(f"{system}: {title}", {row: [it[row] for it in columns] for row in columns[0]})
    if arguments.plot:
        shown = [system for system in reports if system != AS_SHIPPED]
        draw_det({system.replace("`", ""): reports[system][0].curve for system in shown}, arguments.plot)


def cross_validated(corpora, n_folds, pool):
    folds = fold_of(corpora, n_folds)
    left_out = [{name for name, own in folds.items() if own == fold} for fold in range(n_folds)]
    parts = [found for _, found in pool.map(partial(fit_without, corpora[0].root, corpora[0].work), left_out)]
    return {
        corpus.name: {
            text: [it for part in parts for it in part[corpus.name].get(text, ())]
            for text in corpus.measured_texts
        }
        for corpus in corpora
    }


def decided(rated, speech_s):
    """Probabilities become the scores and decisions that `detect` writes."""
    return {
        text: [
            replace(it, score=score, decision=score >= DECISION_SCORE)
            for it, score in zip(found, decision_scores([it.score for it in found], speech_s), strict=True)
        ]
        for text, found in rated.items()
    }


def mtwv(report):
    return f"{report.overall.mtwv:.3f} ({report.by_attribute['kind']['oov'].mtwv:.3f})"


def calibration(corpus, rated):
    """Over the hits that a search shows, those of terms never said included."""
    shown = {text: [it for it in found if it.score >= LEAST_SHOWN] for text, found in rated.items()}
    shown = {text: shown[text] for text in corpus.texts}
    right = np.array(
        [it for text, found in shown.items() for it in judge(found, corpus.reference.occurrences(text))]
    )
    probabilities = np.array([it.score for found in shown.values() for it in found])
    rows = {}
    for fifth in range(5):
        inside = np.minimum(probabilities // 0.2, 4) == fifth
        cell = f"{right[inside].mean():.2f}, {probabilities[inside].mean():.2f} ({inside.sum():,})"
        rows[f"{fifth / 5:.1f} to {(fifth + 1) / 5:.1f}"] = cell
    misled = np.mean([any(it.score >= 0.5 for it in shown[text]) for text in corpus.absent])
    return rows | {"Names never said that get a hit of 0.5 or more": f"{misled:.0%} of {len(corpus.absent)}"}


def everyday(corpus, rated):
    bands = by_band(corpus, rated)
    rows = {band: f"{ours:.3f}, {plain:.3f}" for band, (ours, plain, _) in bands.items()}
    return rows | {
        "Written places that are weak, in the worst band": f"{max(it[2] for it in bands.values()):.0%}"
    }


def table(title, rows):
    print(f"\n| {title} | {' | '.join(NAMES + UNFITTED)} |\n|{'---|' * (len(NAMES + UNFITTED) + 1)}")
    for name, cells in rows.items():
        print(f"| {name} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
