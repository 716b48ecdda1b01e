"""Kaldi's symbol tables, which give the words that a lattice has only numbers for."""

import re
from collections.abc import Collection
from itertools import takewhile
from pathlib import Path

from wordspot.ingest.formats.reader import Source
from wordspot.speech.errors import InputError
from wordspot.speech.files import numbered_lines, read_head

_TABLE_NAME = re.compile("word|sym|vocab|phone|token|unit", re.IGNORECASE)
_FIRST_LINE = re.compile(r"\s*\S+[ \t]+[01][ \t]*\n")


def symbols_for(source: Source, used: Collection[str]) -> dict[str, str]:
    """The table that the user named, else the one beside the lattice or a folder up that fits it best.

    A table fits if it has all the numbers used. Of several, the best is the one whose name begins
    most like the lattice's, and then one that is named for words.
    """
    if source.options.symbols:
        return _read_table(Path(source.options.symbols), source.options.language)
    folder = source.path.resolve().parent
    for place in folder, folder.parent:
        tables = {path: _read_table(path, source.options.language) for path in _candidates(place)}
        ranks = {path: _rank(source.path, path) for path in tables if all(n in tables[path] for n in used)}
        best = [path for path in ranks if ranks[path] == max(ranks.values())]
        if any(tables[path] != tables[best[0]] for path in best):
            cause = f"{best[0].name} and {best[1].name} could each be its symbol table"
            raise source.error(None, cause, "Name the right one with --symbols.")
        if best:
            return tables[best[0]]
    cause = "its words are numbers, and no symbol table beside it has them all"
    raise source.error(None, cause, "Put Kaldi's words.txt in its folder, or name it with --symbols.")


def _candidates(folder: Path) -> list[Path]:
    try:
        named = sorted(path for path in folder.iterdir() if _TABLE_NAME.search(path.name) and path.is_file())
    except OSError:
        return []
    return [path for path in named if _is_table(path)]


def _is_table(path: Path) -> bool:
    try:
        head = read_head(path) or ""
    except InputError:
        return False
    rows = [line.split() for line in head.split("\n")[:20]]
    return bool(_FIRST_LINE.match(head)) and all(len(row) == 2 and row[1].isdecimal() for row in rows if row)


def _rank(lattice: Path, table: Path) -> tuple[int, bool]:
    own, other = (re.split(r"[\W_]+", path.name.lower()) for path in (lattice, table))
    shared = takewhile(lambda pair: pair[0] == pair[1], zip(own, other, strict=False))
    wanted = "phone" if "phone" in lattice.name.lower() else "word"
    return len(list(shared)), wanted in table.name.lower()


def _read_table(path: Path, language: str | None) -> dict[str, str]:
    table = {}
    for number, line in numbered_lines(path, language):
        if fields := line.split():
            if len(fields) != 2 or not fields[1].isdecimal():
                remedy = "Write each line of a symbol table as a word and its number."
                raise InputError(path, number, f'"{line.strip()[:60]}" is not a symbol', remedy)
            table[fields[1]] = fields[0]
    return table
