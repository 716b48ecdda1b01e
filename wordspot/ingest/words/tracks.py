"""All that was heard on each channel of a recording, reduced to timed words and phones."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from wordspot.ingest.words.posteriors import best_path, summed_arcs, with_posteriors
from wordspot.ingest.words.strands import ARC_FLOOR, Strand, strands
from wordspot.ingest.words.timing import PhoneCount, Words, split_arcs, timed_words
from wordspot.speech.lattice import Arc, Lattice
from wordspot.speech.transcript import Cue, Speech


@dataclass(frozen=True, slots=True)
class Track:
    """One channel."""

    channel: str
    words: Words  # the best path
    strands: list[Strand]  # other guesses
    phones: list[Arc]  # the best path of the phone lattices
    word_lattices: list[Lattice]  # with posteriors, in time order
    phone_lattices: list[Lattice]


class Retold(Speech):
    """Speech whose cues take the place of its lattices' best path."""


def tracks(speech: Speech, n_phones: PhoneCount) -> Iterator[Track]:
    """The channels that have words, by name."""
    channels = {cue.channel for cue in speech.cues} | {lattice.channel for lattice in speech.word_lattices}
    for channel in sorted(channels):
        cues = [cue for cue in speech.cues if cue.channel == channel]
        words = timed_words(_in_order([cue for cue in cues if not cue.alternative]), n_phones)
        others = _listed_strands([cue for cue in cues if cue.alternative], words, n_phones)
        word_lattices = _of_channel(speech.word_lattices, channel)
        paths = [best_path(lattice) for lattice in word_lattices]
        if not isinstance(speech, Retold):
            words = words.followed_by([arc for path in paths for arc in split_arcs(path, n_phones)])
        for lattice, path in zip(word_lattices, paths, strict=True):
            for strand in strands(summed_arcs(lattice, ARC_FLOOR), path):
                parts = (strand.before, strand.guesses, strand.after)
                others.append(Strand(*(tuple(split_arcs(part, n_phones)) for part in parts)))
        phone_lattices = _of_channel(speech.phone_lattices, channel)
        phones = [arc for lattice in phone_lattices for arc in best_path(lattice)]
        if words:
            others = [strand for strand in others if strand.guesses]
            yield Track(channel, words, others, phones, word_lattices, phone_lattices)


def _in_order(cues: list[Cue]) -> list[Cue]:
    """By their start. Whole cues move, so two people who talk at once keep their phrases."""
    starts, latest_s = [], 0.0
    for cue in cues:
        times = (cue.start_s, cue.tokens[0].start_s if cue.tokens else None, latest_s)
        latest_s = next(time_s for time_s in times if time_s is not None)
        starts.append(latest_s)
    return [cues[place] for place in sorted(range(len(cues)), key=starts.__getitem__)]


def _of_channel(lattices: Sequence[Lattice], channel: str) -> list[Lattice]:
    own = [with_posteriors(lattice) for lattice in lattices if lattice.channel == channel]
    return sorted(own, key=lambda lattice: lattice.times_s.min())


def _listed_strands(alternatives: Sequence[Cue], words: Words, n_phones: PhoneCount) -> list[Strand]:
    """Strands for the alternatives that a transcript lists."""
    middles_s = ((words.starts_s + words.ends_s) / 2).tolist() if alternatives else []
    listed = []
    for cue in alternatives:
        if said := timed_words([cue], n_phones).arcs():
            first, last = bisect_left(middles_s, said[0].start_s), bisect_left(middles_s, said[-1].end_s)
            listed.append(Strand(words.arcs(max(0, first - 1), first), said, words.arcs(last, last + 1)))
    return listed
