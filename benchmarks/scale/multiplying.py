"""Two archives that would take long to ingest at their real size: many hours, and many recordings."""

import shutil
import sqlite3
from contextlib import closing
from itertools import cycle, islice
from random import Random

from benchmarks.scale.work import HUGE, LARGE, SMALL, Figures, Work, fresh_folder
from wordspot import Archive
from wordspot.speech.passage import order
from wordspot.store.sqlite.schema import BLOCK_BITS, TERM_BITS

MANY = 100_000  # recordings
WORDS_EACH = 10

# Each copies the first rows of a table. :ids and :rows are the steps of passage ids and of the rows of `terms`.
_COPIES = (
    "INSERT INTO passages SELECT id + :n * :ids, packed FROM passages WHERE id < :ids",
    "INSERT INTO terms SELECT id + :n * :rows, offsets FROM terms WHERE id < :rows",
    "INSERT INTO phones SELECT recording || '+' || :n, checksum, phones FROM phones WHERE recording NOT LIKE '%+%'",
    """INSERT INTO recordings SELECT id || '+' || :n, first_passage + :n * :ids, n_passages,
    first_order(id || '+' || :n), language, n_words, duration_ms, lattice_merge, checksum,
    json_set(record, '$.id', id || '+' || :n), described FROM recordings WHERE first_passage < :ids""",
)


def multiply(work: Work) -> Figures:
    """The large archive's filler ten times over, row by row, and the planted calls once.

    Each wrong place thus has nine twins, where a real archive would have nine others about as good. The
    vocabulary does not grow, and a filter for a copy's own id finds nothing.
    """
    location = work.emptied("sqlite", HUGE)
    shutil.copy(work.location("sqlite", LARGE), location)
    with Archive(location) as archive:
        archive.remove(*work.calls())
    with closing(sqlite3.connect(location)) as db, db:
        db.create_function("first_order", 1, lambda name: order(name, 0))
        ((n_blocks,),) = db.execute(f"SELECT (max(id) >> {BLOCK_BITS}) + 1 FROM passages")
        for n in range(1, HUGE // LARGE):
            for sql in _COPIES:
                db.execute(sql, {"n": n, "ids": n_blocks << BLOCK_BITS, "rows": n_blocks << TERM_BITS})
        db.execute("UPDATE labels SET n_passages = n_passages * ?", (HUGE // LARGE,))
    with Archive(location) as archive:
        archive.ingest(work.planted / "input", language="en")
        info = archive.info()
    return {"hours": info.duration_s / 3600, "passages": info.n_passages, "bytes": info.size_bytes}


def many_recordings(work: Work) -> Figures:
    """A few words of the filler in each, with a title and two more columns. Every release ingests them."""
    lines = (line for path in sorted(work.filler(SMALL).iterdir()) for line in path.read_text().splitlines())
    words, random = [word for line in lines if (word := line.split()[4]).isalpha()], Random(0)
    folder, spoken = fresh_folder(work.folder / "many"), cycle(words)
    with (folder / "tapes.ctm").open("w") as ctm, (folder / "list.csv").open("w") as catalogue:
        catalogue.write("recording,title,collection,summary\n")
        for n in range(MANY):
            ctm.writelines(f"t{n} 1 {at / 2} 0.4 {it}\n" for at, it in enumerate(islice(spoken, WORDS_EACH)))
            title, summary = (" ".join(random.choices(words, k=length)) for length in (5, 12))
            catalogue.write(f"t{n},{title},Box {n % 100},{summary}\n")
    for release in work.releases():
        arguments = (folder / "tapes.ctm", "--metadata", folder / "list.csv", "--language", "en")
        release.run(*release.wordspot, "ingest", *arguments, "--index", release.emptied("sqlite", "many"))
    return {"recordings": MANY}
