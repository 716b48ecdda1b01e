"""What a typed text, or a second transcript, adds to a recogniser's words.

python -m benchmarks.combining CORPORA typed --recognised wordspot-recognised
python -m benchmarks.combining CORPORA recognisers --calls 0 22
"""

import argparse
import tempfile
from pathlib import Path

from benchmarks.accuracy.corpora import Corpus
from benchmarks.combining import recognisers, typed


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("corpora", type=Path)
    parser.add_argument("part", choices=["typed", "recognisers"])
    parser.add_argument(
        "--recognised", type=Path, help="what `ingest` kept of voices; default: the corpus's own"
    )
    parser.add_argument("--seeds", type=int, nargs="*", default=[1, 2, 3], help="of the roughening")
    parser.add_argument("--every", type=int, default=1, help="search only one term in so many")
    parser.add_argument(
        "--calls", type=int, nargs=2, default=[0, None], help="the first, and the one after the last"
    )
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        work = Path(scratch)
        corpus = Corpus("voices", arguments.corpora, work)
        heard = {it.stem: it for it in sorted(corpus.folder.glob("input/*.json"))}
        if arguments.recognised:
            heard = {it.parent.name: it for it in sorted(arguments.recognised.glob("*/transcript.json"))}
        rows = typed.measure(corpus, heard, work, arguments.seeds, arguments.every)
        if arguments.part == "recognisers":
            rows = recognisers.measure(arguments.corpora, work, slice(*arguments.calls), arguments.every)
        for title, figures in rows:
            print(title, *(f"  {name}: {value}" for name, value in figures.items()), sep="\n", flush=True)


if __name__ == "__main__":
    main()
