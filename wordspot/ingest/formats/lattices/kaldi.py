"""Kaldi's lattices as text, compact or not: an archive of utterances, each a key and then a line an arc."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from wordspot.ingest.formats.lattices.graphs import (
    Graph,
    Indices,
    check_size,
    number_labels,
    sorted_lattice,
    topological_order,
)
from wordspot.ingest.formats.lattices.kaldi_symbols import symbols_for
from wordspot.ingest.formats.numeric import decimal
from wordspot.ingest.formats.reader import Reader, Richness, Source
from wordspot.speech.files import numbered_lines, read_text
from wordspot.speech.lattice import Lattice
from wordspot.speech.transcript import Transcript

ACOUSTIC_SCALE = 0.1  # Kaldi's usual one; it stores acoustic costs unscaled
FRAME_SHIFT_S = 0.01
UNALIGNED_WORD_S = 0.35  # a typical word, at about 170 a minute
ESTIMATED = "lattices with no alignment, whose times are estimates"

_COST = r"-?\d[\d.]*(?:[eE][-+]?\d+)?"
_ARC = re.compile(rf"\d+\s+\d+\s+(?:\S+\s+{_COST},{_COST},[\d_]*|\d+\s+\S+\s+{_COST},{_COST})\s*")
_BINARY = re.compile(rb"\S+ (?:\0B)?\xd6\xfd\xb2\x7e.{0,40}lattice", re.DOTALL)  # OpenFst's magic number
_FINAL = ""  # the state that every final one is joined to
_LAYOUT = "Write the archive with lattice-copy ark:IN ark,t:OUT."


@dataclass(slots=True)
class _Utterance:
    """One lattice's arcs, as columns."""

    key: str | None
    line: int
    states: dict[str, int] = field(default_factory=dict)  # numbered as they come, so the start is 0
    sources: list[int] = field(default_factory=list)
    targets: list[int] = field(default_factory=list)
    words: list[str] = field(default_factory=list)
    costs: list[tuple[float, float]] = field(default_factory=list)  # graph, acoustic
    n_frames: list[int] = field(default_factory=list)

    def add(self, fields: list[str]) -> None:
        """Add an arc or a final state. Raises ValueError if the fields are neither."""
        if len(fields) <= 2:
            fields = [fields[0], _FINAL, "0", fields[1] if fields[1:] else "0,0"]
        elif not fields[1].isdecimal():
            raise ValueError
        source, target, *labels = fields
        weight = labels.pop() if len(labels) > 1 and "," in labels[-1] else "0,0"
        graph, acoustic, *alignment = weight.split(",")
        if len(labels) > 2 or len(alignment) + len(labels) > 2:
            raise ValueError
        self.costs.append((float(graph), float(acoustic)))
        self.sources.append(self.states.setdefault(source, len(self.states)))
        self.targets.append(self.states.setdefault(target, len(self.states)))
        self.words.append(labels[-1])
        if len(labels) == 2:  # not compact: an arc is one frame, unless its input is empty
            self.n_frames.append(int(labels[0] != "0"))
        else:
            self.n_frames.append(alignment[0].count("_") + 1 if any(alignment) else 0)


def _recognise(source: Source) -> Richness | None:
    if not source.head and _BINARY.match(source.head_bytes):
        raise source.error(None, "this is a binary Kaldi archive, and only text ones are read", _LAYOUT)
    lines = [line.strip() for line in source.head.split("\n", 30)[:30] if line.strip()]
    numbered = sum(line.split()[0].isdecimal() for line in lines[1:])
    return Richness.LATTICE if 2 * numbered >= len(lines) and any(map(_ARC.fullmatch, lines)) else None


def _entries(source: Source) -> Iterator[tuple[int, list[str], bool]]:
    """Each line's number and fields, and whether it is a key. A key may be a number, after a blank line."""
    after_blank = True
    for number, line in numbered_lines(source.path, source.options.language, source.options.encoding):
        fields = line.split()
        if fields:
            yield number, fields, not fields[0].isdecimal() or (after_blank and len(fields) == 1)
        after_blank = not fields


def _names(source: Source) -> Iterator[str]:
    return (" ".join(fields) for _, fields, is_key in _entries(source) if is_key)


def _utterances(source: Source) -> Iterator[_Utterance]:
    utterance = _Utterance(None, 1)
    for number, fields, is_key in _entries(source):
        if is_key and len(fields) <= 2:
            if utterance.key or utterance.words:
                yield utterance
            utterance = _Utterance(" ".join(fields), number)
            continue
        try:
            utterance.add(fields)
        except ValueError:
            cause = f'"{" ".join(fields)[:60]}" is neither an arc nor a final state'
            raise source.error(number, cause, _LAYOUT) from None
        check_size(source, number, len(utterance.words))
    yield utterance


def _read(source: Source) -> Iterator[Transcript]:
    shift_s = source.options.frame_shift_s or _stated_frame_shift_s(source)
    symbols: dict[str, str] | None = None
    for utterance in _utterances(source):
        if not utterance.words:
            yield Transcript("kaldi", repairs={"empty lattices skipped": 1})
            continue
        if _FINAL not in utterance.states:
            raise source.error(utterance.line, "the lattice has no final state", "It may be cut short.")
        words = ["" if word == "0" else word for word in utterance.words]
        if (used := set(words) - {""}) and all(word.isdecimal() for word in used):
            symbols = symbols or symbols_for(source, used)
            if missing := used - symbols.keys():
                cause = f"the word numbered {min(missing)[:20]} is not in the symbol table"
                raise source.error(utterance.line, cause, "Name the decoder's own words.txt with --symbols.")
            words = [word and symbols[word] for word in words]
        with np.errstate(all="ignore"):  # what overflows is refused as not finite
            lattice, repairs = sorted_lattice(source, _graph(source, utterance, words, shift_s))
        if used and not any(utterance.n_frames):
            repairs[ESTIMATED] = 1
        yield Transcript("kaldi", lattices=(lattice,), repairs=repairs)


def _stated_frame_shift_s(source: Source) -> float:
    """Kaldi notes beside a chain model, a folder above its lattices, that it keeps one frame in three."""
    folder = source.path.resolve().parent
    for name, unit_s in ("frame_shift", 1.0), ("frame_subsampling_factor", FRAME_SHIFT_S):
        for path in folder / name, folder.parent / name:
            if path.is_file() and (value := decimal(read_text(path))) and value > 0:
                return value * unit_s
    return FRAME_SHIFT_S


def _graph(source: Source, utterance: _Utterance, words: list[str], shift_s: float) -> Graph:
    sources, targets = np.array(utterance.sources, np.intp), np.array(utterance.targets, np.intp)
    label_ids, labels = number_labels(words)
    aligned = any(utterance.n_frames)
    lengths_s = np.array(utterance.n_frames) * shift_s if aligned else (label_ids > 0) * UNALIGNED_WORD_S
    times_s = _times_s(source, len(utterance.states), sources, targets, lengths_s.tolist())
    lm_scale = source.options.lm_scale
    # Kaldi's recipes try language-model weights in place of acoustic scales: 10 means 0.1.
    acoustic_scale = source.options.acoustic_scale or (1.0 if lm_scale else ACOUSTIC_SCALE)
    weights = -np.array(utterance.costs) @ [1.0, acoustic_scale / (lm_scale or 1.0)]
    lattice = Lattice(utterance.key, times_s, sources, targets, label_ids, labels, weights)
    return Graph(lattice, 0, utterance.states[_FINAL])


def _times_s(
    source: Source, n_states: int, sources: Indices, targets: Indices, lengths_s: list[float]
) -> NDArray[np.float64]:
    """Each state's time: the length of the longest path to it."""
    ranks = np.argsort(topological_order(source, n_states, sources, targets))
    arcs = zip(ranks[sources].tolist(), sources.tolist(), targets.tolist(), lengths_s, strict=True)
    times_s = [0.0] * n_states
    for _, state, target, length_s in sorted(arcs):
        times_s[target] = max(times_s[target], times_s[state] + length_s)
    return np.array(times_s).round(6)


READER = Reader("kaldi", _recognise, _read, names=_names, streams=True)
