"""Giving all the lattices of a channel the same labels: one plain word, or one phone, an arc."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from wordspot.ingest.words.posteriors import arc_posteriors
from wordspot.language.phones import PHONES, encode
from wordspot.speech.lattice import Lattice
from wordspot.speech.spelling import plain_words


def with_plain_words(lattices: Sequence[Lattice]) -> list[Lattice]:
    """The lattices, labelled from one sorted vocabulary. `Well-known` becomes two arcs."""
    spelt = {label: plain_words(label) for lattice in lattices for label in lattice.labels}
    vocabulary = tuple(sorted({""}.union(*spelt.values())))
    places = {word: place for place, word in enumerate(vocabulary)}
    pieces = {label: [places[word] for word in words] for label, words in spelt.items()}
    return [_relabelled(lattice, pieces, vocabulary) for lattice in lattices]


def with_phone_codes(lattices: Sequence[Lattice]) -> list[Lattice]:
    """The lattices, with phone codes for label ids."""
    symbols = sorted({label for lattice in lattices for label in lattice.labels})
    n_codes = len(encode(symbols))
    # What a symbol means can depend on the alphabet, so each is encoded in the company of all.
    pieces = {symbol: encode([*symbols, symbol])[n_codes:] for symbol in symbols}
    return [_relabelled(lattice, pieces, PHONES) for lattice in lattices]


def _relabelled(lattice: Lattice, pieces: Mapping[str, Sequence[int]], labels: tuple[str, ...]) -> Lattice:
    """Replace each arc by a chain of its label's pieces, which share its time evenly."""
    chains = [pieces[label] or [0] for label in lattice.labels]
    new_ids = np.array([piece for chain in chains for piece in chain], np.intp)
    lengths = np.array([len(chain) for chain in chains], np.intp)
    n_pieces = lengths[lattice.label_ids]
    arcs = np.repeat(np.arange(len(n_pieces)), n_pieces)
    steps = np.arange(len(arcs)) - (np.cumsum(n_pieces) - n_pieces)[arcs]
    sources, targets = lattice.sources[arcs], lattice.targets[arcs]

    inner = np.flatnonzero(steps)  # the pieces that start at a new node
    starts_s, ends_s = lattice.times_s[sources[inner]], lattice.times_s[targets[inner]]
    new_times_s = starts_s + (ends_s - starts_s) * steps[inner] / n_pieces[arcs[inner]]
    n_nodes = len(lattice.times_s)
    order = np.argsort(np.append(np.arange(n_nodes), sources[inner]), kind="stable")
    numbers = np.argsort(order)  # a new node follows its arc's source, which keeps the order topological
    sources[inner] = targets[inner - 1] = n_nodes + np.arange(len(inner))
    return replace(
        lattice,
        times_s=np.append(lattice.times_s, new_times_s)[order],
        sources=numbers[sources],
        targets=numbers[targets],
        label_ids=new_ids[(np.cumsum(lengths) - lengths)[lattice.label_ids[arcs]] + steps],
        labels=labels,
        log_weights=np.where(steps == 0, lattice.log_weights[arcs], 0.0),
        posteriors=arc_posteriors(lattice)[arcs],
    )
