"""How the time of `ingest --metadata` alone grows with the rows of the sheet.

    python -m benchmarks.describing [--rows 300] [--server http://localhost:9200]

It exits with 1 if ten times the rows take more than `MOST_GROWTH` times as long.
"""

import argparse
import random
import secrets
import sys
import tempfile
import time
import urllib.request
from pathlib import Path

from wordspot import Archive
from wordspot.store.elastic.indices import ROLES

MOST_GROWTH = 13  # 10 is linear, and the rest allows for noise
N_CUES = 12


def write_tapes(folder: Path, n_rows: int) -> None:
    """Captions of two minutes each, in common English words."""
    from wordfreq import top_n_list

    rng, words = random.Random(0), [word for word in top_n_list("en", 3000) if word.isalpha()]
    folder.mkdir()
    for number in range(n_rows):
        stamps = [f"{at // 6:02}:{at % 6}0.000 --> {at // 6:02}:{at % 6}9.000" for at in range(N_CUES)]
        cues = [f"{stamp}\n{' '.join(rng.choices(words, k=20))}" for stamp in stamps]
        (folder / f"tape{number:06}.vtt").write_text("\n\n".join(["WEBVTT", *cues]), "utf-8")


def measure(folder: Path, location: str | Path, n_rows: int) -> tuple[float, float]:
    """The seconds, by the clock and of this process's CPU, that it takes to describe every recording."""
    write_tapes(folder / "tapes", n_rows)
    rows = [
        f"tape{at:06},Interview {at},{1950 + at % 70}-03-12,Witness {at},Ships; Town {at % 50}"
        for at in range(n_rows)
    ]
    sheet = folder / "catalogue.csv"
    sheet.write_text("\n".join(["id,title,date,speakers,subject", *rows]), "utf-8")
    with Archive(location) as archive:
        archive.ingest(folder / "tapes", language="en")
        started_s, started_cpu_s = time.monotonic(), time.process_time()
        archive.ingest(metadata=sheet)
        taken = time.monotonic() - started_s, time.process_time() - started_cpu_s
        if sum(recording.date is not None for recording in archive.recordings()) != n_rows:
            sys.exit("Some recordings were not described.")
    return taken


def main() -> None:
    """Measure two sizes in one run, and print their ratio."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=300, help="of the smaller sheet")
    parser.add_argument("--server", help="an Elasticsearch server without a password. Default: SQLite")
    options = parser.parse_args()
    taken = []
    for n_rows in (options.rows, 10 * options.rows):
        remote = options.server and f"{options.server}/describing-{secrets.token_hex(4)}"
        with tempfile.TemporaryDirectory() as folder:
            try:
                taken.append(measure(Path(folder), remote or Path(folder, "index.db"), n_rows))
            finally:
                for role in ROLES if remote else ():
                    url = f"{remote}-{role}?ignore_unavailable=true"
                    urllib.request.urlopen(urllib.request.Request(url, method="DELETE")).close()
        print(f"{n_rows:,} rows: {taken[-1][0]:.2f} s, {taken[-1][1]:.2f} s of this process's CPU")
    by_clock, by_cpu = (larger / smaller for smaller, larger in zip(*taken, strict=True))
    print(f"Ten times the rows: {by_clock:.1f} times as long, and {by_cpu:.1f} times the CPU")
    sys.exit((by_clock if options.server else by_cpu) > MOST_GROWTH)


if __name__ == "__main__":
    main()
