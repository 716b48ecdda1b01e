"""An index in 32 languages, beside one of the same hours in a single language."""

import random
import re
import socket
import subprocess
import sys
import time
from pathlib import Path
from statistics import median

import httpx

from benchmarks.languages.texts import ingest, sentences, translations, write_captions
from wordspot import Archive

LANGUAGES = "ar bg ca cs da de el es et fa fi fr ga he hi hr hu id it ja lt lv nl no pl pt ro ru sk sv tr uk"
SINGLE = "tr"  # it has enough text
N_LINES, N_QUERIES = 250, 60


def measure(work):
    languages = LANGUAGES.split()
    with Archive(work / "many.db") as many, Archive(work / "single.db") as single:
        for n, language in enumerate(languages):
            ingest(
                many, write_captions(work / f"many/{n}.srt", sentences(language)[:N_LINES]), language=language
            )
            lines = sentences(SINGLE)[n * N_LINES : (n + 1) * N_LINES]
            ingest(single, write_captions(work / f"single/{n}.srt", lines), language=SINGLE)
        places = sorted(name for name in translations("de", "iso_3166-2") if name.isalpha())
        words = sorted({it for language in languages for it in " ".join(sentences(language)[:20]).split()})
        print(f"\n{many.info().duration_s / 3600:.0f} hours; the median CPU time of a new query\n")
        print("| Query | One language | 32 languages | Ratio |\n|---|---|---|---|")
        asked = []
        for kind, texts in (("a place", places), ("a word of the text", list(filter(str.isalpha, words)))):
            queries = random.Random(0).sample(texts, 2 * N_QUERIES)
            times_s = [[_cpu_s(archive, query) for archive in (single, many)] for query in queries]
            one_s, many_s = map(median, zip(*times_s[N_QUERIES:], strict=True))  # the first half warms up
            print(f"| {kind} | {one_s * 1000:.0f} ms | {many_s * 1000:.0f} ms | {many_s / one_s:.1f} |")
            asked += queries
    print(f"\n`serve` peaks at {_served_megabytes(work / 'many.db', asked, languages):.0f} MB")


def _cpu_s(archive, query):
    began_s = time.process_time()
    archive.search(query)
    return time.process_time() - began_s


def _served_megabytes(index, queries, languages):
    """A search within each language, for a word that it lacks, loads that language's dictionary."""
    with socket.socket() as free:
        free.bind(("127.0.0.1", 0))
        port = free.getsockname()[1]
    command = [sys.executable, "-m", "wordspot", "serve", "--index", str(index), "--port", str(port)]
    searches = [{"q": query} for query in queries]
    for language in languages:
        word = max(filter(str.isalpha, " ".join(sentences(language)[:20]).split()), key=len)
        searches.append({"q": word[:8] + word[1], "language": language})
    transport = httpx.HTTPTransport(retries=10)  # while it starts
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as server:
        try:
            with httpx.Client(
                base_url=f"http://127.0.0.1:{port}", transport=transport, timeout=300
            ) as client:
                for search in searches:
                    client.get("/api/search", params=search).raise_for_status()
            return int(re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{server.pid}/status").read_text())[1]) / 1000
        finally:
            server.terminate()
