"""Spelling, scripts and detection in 16 languages, 32 languages at once, and Dutch speech.

apt-get install fillets-ng-data fillets-ng-data-nl iso-codes libgtk-3-common libgtk2.0-common
python -m benchmarks.languages [spelling scripts many dutch]
"""

import argparse
import tempfile
from pathlib import Path

from benchmarks.languages import dutch, many, spelling


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("parts", nargs="*", default=["spelling", "scripts", "many", "dutch"])
    parser.add_argument("--model", default="tiny", help="Whisper's, by name or folder")
    parser.add_argument("--work", type=Path, help="keep the indexes and Whisper's transcripts here")
    arguments = parser.parse_args()
    measures = {
        "spelling": spelling.measure_spelling,
        "scripts": spelling.measure_scripts,
        "many": many.measure,
        "dutch": lambda work: dutch.measure(work, arguments.model),
    }
    with tempfile.TemporaryDirectory() as scratch:
        for part in arguments.parts:
            measures[part](arguments.work or Path(scratch))


if __name__ == "__main__":
    main()
