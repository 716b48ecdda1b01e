"""The syntax of HTK's Standard Lattice Format: lines of `name=value`, gathered into columns."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import islice

import numpy as np
import orjson
from numpy.typing import NDArray

from wordspot.ingest.formats.lattices.graphs import check_size
from wordspot.ingest.formats.numeric import decimal
from wordspot.ingest.formats.reader import Source
from wordspot.speech.errors import InputError

_FIELD = re.compile(r"""(?<!\S)(\w+)=(?:"((?:\\.|[^"\\])*)"(?!\S)|(\S*))""")
_ESCAPE = re.compile(rb"\\([0-3][0-7][0-7]|.)")
_SHORT_NAMES = {
    "UTTERANCE": "U",
    "NODES": "N",
    "LINKS": "L",
    "time": "t",
    "WORD": "W",
    "START": "S",
    "END": "E",
    "acoustic": "a",
    "language": "l",
    "posterior": "p",
}
_NUMERALS = b"0123456789.-e \t"
_TO_COMMAS = bytes.maketrans(b"=", b",")

Columns = Mapping[str, list[str] | NDArray[np.float64]]


@dataclass(frozen=True, slots=True)
class Table:
    """A lattice's nodes or its arcs. A field that a line lacks is empty."""

    source: Source
    text: str  # the whole lattice, to find the line of a fault
    first_line: int
    key: str  # "I" for nodes, "J" for arcs
    columns: Columns

    def __len__(self) -> int:
        return len(self.columns.get(self.key, ()))

    def numbers(self, name: str, default: float | None = None) -> NDArray[np.float64]:
        """A column of numbers. Without a default, every line must have one."""
        if name not in self.columns and default is not None:
            return np.full(len(self), default)
        column = self.columns.get(name, [""] * len(self))
        if isinstance(column, np.ndarray):
            return column
        try:
            return np.fromiter(map(float, column), np.float64, len(column))
        except ValueError:
            values = [decimal(text) if text else default for text in column]
        if None in values:
            row = values.index(None)
            text = column[row][:40]
            raise self.error(row, f"{name}={text} is not a number" if text else f"the line has no {name}=")
        return np.array(values, np.float64)

    def words(self) -> list[str]:
        """The column of words."""
        written = self.columns.get("W", [""] * len(self))
        return list(map(_unescaped, written)) if "\\" in self.text else list(written)

    def error(self, row: int, cause: str) -> InputError:
        lines = enumerate(self.text.split("\n"), self.first_line)
        own = (number for number, line in lines if self.key in line_fields(line))
        return self.source.error(next(islice(own, row, None), None), cause)


def line_fields(line: str) -> dict[str, str]:
    """The fields of one line, by their short names."""
    if line.lstrip().startswith("#"):
        return {}
    return {_SHORT_NAMES.get(name, name): quoted or bare for name, quoted, bare in _FIELD.findall(line)}


def _unescaped(text: str) -> str:
    """HTK puts a backslash before a quote, and writes bytes outside ASCII in octal."""
    if "\\" not in text:
        return text
    data = _ESCAPE.sub(lambda code: bytes([int(code[1], 8)]) if code[1][1:] else code[1], text.encode())
    try:
        return data.decode()
    except UnicodeDecodeError:
        return data.decode("latin-1")


def parse(source: Source, text: str, first_line: int) -> tuple[dict[str, str], Table, Table]:
    """One lattice's header, nodes and arcs."""
    check_size(source, first_line, max(text.count("J="), text.count("I=")))
    nodes_at, arcs_at = text.find("\nI="), text.find("\nJ=")
    nodes = _regular_columns(text[nodes_at:arcs_at]) if 0 <= nodes_at < arcs_at else None
    arcs = (_numeric_columns(text[arcs_at:]) or _regular_columns(text[arcs_at:])) if nodes else None
    header, node_rows, arc_rows = _parse_lines(text[:nodes_at] if arcs else text)
    if arcs and (node_rows or arc_rows):
        arcs = None
        header, node_rows, arc_rows = _parse_lines(text)
    if not nodes or not arcs:
        nodes, arcs = _columns(node_rows), _columns(arc_rows)
    return header, Table(source, text, first_line, "I", nodes), Table(source, text, first_line, "J", arcs)


def _numeric_columns(section: str) -> Columns | None:
    """The fastest path, for lines that all have the same fields and only numbers in them.

    Without their names, and with commas for the equals signs, such lines are a JSON array.
    """
    data = section.rstrip().encode()
    skeleton = data.translate(None, _NUMERALS)
    line = b"\n" + skeleton[1:].partition(b"\n")[0]
    if not re.fullmatch(rb"\n(?:[A-VX-Za-z]=)+", line) or skeleton != line * (len(skeleton) // len(line)):
        return None
    names = line[1::2]
    try:
        values = orjson.loads(b"[%b]" % data.translate(_TO_COMMAS, names)[2:])
    except orjson.JSONDecodeError:
        return None
    table = np.fromiter(values, np.float64, len(values)).reshape(-1, len(names))
    return dict(zip(names.decode(), table.T, strict=True))


def _regular_columns(section: str) -> Columns | None:
    """A fast path, for lines that all have the same fields: split them all at once, and slice."""
    section, _, rest = section.partition("\n#")
    if '"' in section or any(line.strip() and line[0] != "#" for line in rest.split("\n")[1:]):
        return None
    names = section[1:].partition("\n")[0].replace("=", " ").split()[::2]
    cells = section.replace("=", " ").split()
    width = 2 * len(names)
    n_rows, left_over = divmod(len(cells), width)
    if left_over or any(cells[2 * place :: width].count(name) != n_rows for place, name in enumerate(names)):
        return None
    return {_SHORT_NAMES.get(name, name): cells[2 * place + 1 :: width] for place, name in enumerate(names)}


def _parse_lines(text: str) -> tuple[dict[str, str], list[dict[str, str]], list[dict[str, str]]]:
    header: dict[str, str] = {}
    nodes, arcs = [], []
    for fields in map(line_fields, text.split("\n")):
        if "J" in fields:
            arcs.append(fields)
        elif "I" in fields:
            nodes.append(fields)
        else:
            header.update(fields)
    return header, nodes, arcs


def _columns(rows: list[dict[str, str]]) -> dict[str, list[str]]:
    used = [name for name in "IJtWSEalrp" if any(name in row for row in rows)]
    return {name: [row.get(name, "") for row in rows] for name in used}
