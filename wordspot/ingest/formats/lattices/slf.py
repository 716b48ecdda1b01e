"""HTK's Standard Lattice Format, as HTK, PocketSphinx, Sphinx4 and converters from Kaldi write it."""

import math
import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from wordspot.ingest.formats.lattices.graphs import Graph, Indices, check_size, number_labels, sorted_lattice
from wordspot.ingest.formats.lattices.slf_fields import Table, line_fields, parse
from wordspot.ingest.formats.numeric import decimal
from wordspot.ingest.formats.reader import Reader, Richness, Source
from wordspot.speech.lattice import Lattice
from wordspot.speech.transcript import Transcript

_OPENING = re.compile(r"(?:[ \t]*(?:#.*)?\n)*[ \t]*\w+=")
_SIZE = re.compile(r"(?<!\S)(?:N|NODES)=\d+\s+(?:L|LINKS)=\d|(?<!\S)(?:L|LINKS)=\d+\s+(?:N|NODES)=\d")
_FIRST_NODE = re.compile(r"\n[ \t]*I=\d+\s+\w+=")
_LOG_OF_ZERO = -1e10  # as in HTK


def _recognise(source: Source) -> Richness | None:
    head = source.head
    known = _OPENING.match(head) and (_SIZE.search(head) or _FIRST_NODE.search(head))
    return Richness.LATTICE if known else None


def _lattice_texts(source: Source) -> Iterator[tuple[int, str]]:
    """Each lattice of the file, with its first line. Nearly always there is one."""
    text, start, line = source.text, 0, 1
    while (arcs := text.find("\nJ=", start)) >= 0 and (end := text.find("\nVERSION=", arcs)) >= 0:
        yield line, text[start:end]
        line += text.count("\n", start, end)
        start = end
    yield line, text[start:]


def _names(source: Source) -> Iterator[str]:
    for _, text in _lattice_texts(source):
        for line in text.partition("\nI=")[0].split("\n"):
            if name := line_fields(line).get("U"):
                yield name


def _read(source: Source) -> Iterator[Transcript]:
    for first_line, text in _lattice_texts(source):
        header, nodes, arcs = parse(source, text, first_line)
        _check_whole(source, header, nodes, arcs)
        with np.errstate(all="ignore"):  # what overflows is refused as not finite
            lattice, repairs = sorted_lattice(source, _graph(source, header, nodes, arcs))
        yield Transcript("slf", lattices=(lattice,), repairs=repairs)


def _check_whole(source: Source, header: dict[str, str], nodes: Table, arcs: Table) -> None:
    if "SUBLAT" in header:
        raise source.error(None, "it has sub-lattices, which are not read", "Expand them first.")
    for key, table, what in (("N", nodes, "nodes"), ("L", arcs, "arcs")):
        stated = _setting(source, header, key, len(table))
        check_size(source, None, int(stated))
        if stated != len(table):
            cause = f"its header promises {stated:.0f} {what}, but it has {len(table)}"
            raise source.error(None, cause, "It may be cut short: copy or write it again.")
    if not len(nodes):
        raise source.error(None, "the lattice has no nodes")
    if "t" not in nodes.columns:
        raise source.no_times("Write the lattice with a time (t=) on each node")


def _setting(source: Source, header: dict[str, str], name: str, default: float) -> float:
    value = decimal(header[name]) if name in header else default
    if value is None or not math.isfinite(value):
        raise source.error(None, f"{name}={header[name][:40]} in its header is not a number")
    return value


def _graph(source: Source, header: dict[str, str], nodes: Table, arcs: Table) -> Graph:
    ids = nodes.numbers("I")
    sources, targets = _node_rows(ids, nodes, arcs)
    times_s = nodes.numbers("t") * _setting(source, header, "tscale", 1.0)
    label_ids, labels = number_labels((arcs if "W" in arcs.columns else nodes).words())
    weights, posteriors = _log_weights(source, header, arcs), _posteriors(source, header, arcs)
    lattice = Lattice(
        header.get("U") or None, times_s, sources, targets, label_ids, labels, weights, posteriors
    )
    start = _terminal(source, header, "start", ids, times_s, entered=targets, left=sources)
    end = _terminal(source, header, "end", ids, -times_s, entered=sources, left=targets)
    graph = Graph(lattice, start, end)
    if "W" in arcs.columns:
        return graph
    stated = source.options.node_times
    at_start = stated == "start" if stated else _times_are_starts(graph, header, arcs)
    return _words_onto_arcs(graph, at_start)


def _node_rows(ids: NDArray[np.float64], nodes: Table, arcs: Table) -> tuple[Indices, Indices]:
    """The rows of the nodes that each arc leaves and enters."""
    by_id = np.argsort(ids, kind="stable")
    rising = ids[by_id]
    if (twice := np.flatnonzero(rising[1:] == rising[:-1])).size:
        raise nodes.error(int(by_id[twice[0] + 1]), f"node {rising[twice[0]]:g} is defined twice")
    rows = []
    for name in "SE":
        wanted = arcs.numbers(name)
        guess = (wanted - rising[0]).astype(np.intp).clip(0, len(ids) - 1)
        if (rising[guess] != wanted).any():  # the ids have gaps
            guess = np.searchsorted(rising, wanted).clip(max=len(ids) - 1)
        if (unknown := np.flatnonzero(rising[guess] != wanted)).size:
            raise arcs.error(int(unknown[0]), f"{name}={wanted[unknown[0]]:g} names no node")
        rows.append(by_id[guess])
    return rows[0], rows[1]


def _terminal(
    source: Source,
    header: dict[str, str],
    name: str,
    ids: NDArray[np.float64],
    times_s: NDArray[np.float64],
    entered: Indices,
    left: Indices,
) -> int:
    """The start node: the header's, else the earliest that arcs only leave. Mirrored, the end node."""
    if name in header:
        rows = np.flatnonzero(ids == _setting(source, header, name, 0))
        if not rows.size:
            raise source.error(None, f"{name}={header[name][:40]} in its header names no node")
        return int(rows[0])
    rows = np.setdiff1d(left, entered)
    return int(rows[np.argmin(times_s[rows])]) if rows.size else 0


def _natural_logs(source: Source, header: dict[str, str], scores: NDArray[np.float64]) -> NDArray[np.float64]:
    base = _setting(source, header, "base", math.e)
    logs: NDArray[np.float64] = np.log(scores) if base == 0 else scores * np.log(base)
    return np.maximum(logs, _LOG_OF_ZERO)


def _log_weights(source: Source, header: dict[str, str], arcs: Table) -> NDArray[np.float64]:
    """The HTK Book's total score of each arc, divided by the language model's scale."""
    options = source.options
    lm_scale = options.lm_scale or _setting(source, header, "lmscale", 1.0) or 1.0
    acoustic_scale = options.acoustic_scale or _setting(source, header, "acscale", 1.0)
    certain = 1.0 if _setting(source, header, "base", math.e) == 0 else 0.0
    penalty = _setting(source, header, "wdpenalty", 0.0) or certain
    total = _natural_logs(source, header, np.full(len(arcs), penalty))
    for name, scale in ("a", acoustic_scale), ("l", lm_scale), ("r", _setting(source, header, "prscale", 1)):
        if name in arcs.columns:
            total += scale * _natural_logs(source, header, arcs.numbers(name, certain))
    return total / lm_scale


def _posteriors(source: Source, header: dict[str, str], arcs: Table) -> NDArray[np.float64] | None:
    """PocketSphinx writes probabilities and HTK their logarithms, which are never above zero."""
    if "p" not in arcs.columns:
        return None
    values = arcs.numbers("p", math.nan)
    if np.isnan(values).any():
        return None
    if values.min() < 0 or values.max() == 0:
        values = np.exp(_natural_logs(source, header, values))
    return np.fmin(values, 1)


def _times_are_starts(graph: Graph, header: dict[str, str], arcs: Table) -> bool:
    """Whether a node's time is the start of its word, as for Sphinx, or its end, as for HTK.

    An arc's acoustic score belongs to one word over one stretch of time. So arcs that share a node,
    and differ only in the word at their other end, have equal scores if the shared node is that word's.
    """
    if "pocketsphinx" in arcs.text[:200].lower():
        return True
    lattice = graph.unsorted
    scores = arcs.numbers("a", 0.0)
    scored = scores != 0

    def votes(own: Indices, other: Indices) -> int:
        columns = (own, lattice.times_s[other], scores, lattice.label_ids[other])
        rows = set(zip(*(column[scored].tolist() for column in columns), strict=True))
        return len(rows) - len({row[:3] for row in rows})

    for_start, for_end = votes(lattice.sources, lattice.targets), votes(lattice.targets, lattice.sources)
    if abs(for_start - for_end) > max(2, min(for_start, for_end)):
        return for_start > for_end
    opens_with_word, closes_with_word = lattice.label_ids[[graph.start, graph.end]] != 0
    if opens_with_word != closes_with_word:
        return bool(opens_with_word)
    # Sphinx names its start and end; so does SRILM, but it has neither of these habits.
    return "start" in header and ("NODES=" in arcs.text[:2000] or "!SENT_START" in arcs.text)


def _words_onto_arcs(graph: Graph, at_start: bool) -> Graph:
    """Move each node's word to the arcs that span it.

    A word on the very last (or first) node has only one of its times. It gets an arc of typical length.
    """
    lattice = graph.unsorted
    moved = replace(lattice, label_ids=lattice.label_ids[lattice.sources if at_start else lattice.targets])
    edge = graph.end if at_start else graph.start
    if not lattice.label_ids[edge]:
        return replace(graph, unsorted=moved)
    lengths_s = np.abs(lattice.times_s[lattice.targets] - lattice.times_s[lattice.sources])
    length_s = float(np.median(lengths_s)) if lengths_s.size else 0.0
    added = len(lattice.times_s)
    longer = replace(
        moved,
        times_s=np.append(moved.times_s, max(0, moved.times_s[edge] + (length_s if at_start else -length_s))),
        sources=np.append(moved.sources, edge if at_start else added),
        targets=np.append(moved.targets, added if at_start else edge),
        label_ids=np.append(moved.label_ids, lattice.label_ids[edge]),
        log_weights=np.append(moved.log_weights, 0.0),
        posteriors=None if moved.posteriors is None else np.append(moved.posteriors, 1.0),
    )
    return Graph(longer, graph.start, added) if at_start else Graph(longer, added, graph.end)


READER = Reader("slf", _recognise, _read, (".slf", ".lat"), _names)
