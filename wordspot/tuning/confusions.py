"""Counting which phones a recogniser hears in place of those said."""

from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence

import numpy as np

from wordspot.evaluate.places import channel_number
from wordspot.evaluate.reference import Reference, ReferenceWord
from wordspot.language.commonness import commonness
from wordspot.language.lexicon import Lexicon, lexicon_setting
from wordspot.language.phones import PHONES
from wordspot.language.pronouncing import Pronouncer
from wordspot.query.methods.align import aligner
from wordspot.query.methods.align.costs import NOTHING, UNIT, Confusions, Costs, costs_from
from wordspot.query.methods.align.passage_arrays import CODES_A_SOURCE, SOURCES, PassageArrays
from wordspot.speech.packing import Role, columns
from wordspot.speech.passage import Passage
from wordspot.speech.recording import Recording
from wordspot.speech.spelling import key, plain_words
from wordspot.store.interface import Store

COMMONEST = 4.8  # Zipf; commoner words are slurred in ways that names are not
FEWEST_PHONES = 4
MOST_OF_A_WORD = 3  # times in a recording, so that one recurring name does not fill the counts
FEWEST_ERRORS = 2  # a word with one phone wrong is found anyway, and is mostly another form of itself
NEAR_S = 0.3


def confusions_of(
    store: Store, recordings: Iterable[Recording], reference: Reference, terms: Iterable[str]
) -> Confusions:
    """Count in some recordings of one language, leaving out the words of the terms."""
    found, costs = Confusions(), costs_from(Confusions())
    leave_out = {key(word) for term in terms for word in plain_words(term)}
    for recording in recordings:
        pronounce = Pronouncer(
            recording.language, Lexicon(store.setting(lexicon_setting(recording.language)))
        )
        by_channel = defaultdict(list)
        for passage in store.passages(recording.id):
            by_channel[channel_number(columns(passage.packed).channel)].append(passage)
        for (name, channel), said in reference.words.items():
            if name == recording.id and (passages := by_channel.get(channel_number(channel))):
                found.add(_count_channel(passages, said, pronounce, costs, leave_out))
    return found


def _count_channel(
    passages: Sequence[Passage],
    said: Iterable[ReferenceWord],
    pronounce: Pronouncer,
    costs: Costs,
    leave_out: Collection[str],
) -> Confusions:
    """Align each misheard, uncommon word of one channel with what was heard at that time."""
    found = Confusions()
    starts_s = []
    for passage in passages:
        own = passage.own_words()
        starts_s.append(own[0].start_s)
        found.phones.update(PHONES[code] for word in own for code in word.phones)
    by_passage = defaultdict(list)
    for word, plain in _uncommon(said, pronounce.language, leave_out):
        by_passage[max(0, bisect_right(starts_s, word.start_s - NEAR_S) - 1)].append((word, plain))
    times_counted: Counter[str] = Counter()
    for place, words in by_passage.items():
        hearing = _Hearing(passages[place], costs)
        for word, plain in words:
            sound = pronounce(plain)[0][: aligner.MOST_PHONES]
            if (
                len(sound) >= FEWEST_PHONES
                and times_counted[plain] < MOST_OF_A_WORD
                and not hearing.wrote(word)
            ):
                times_counted[plain] += 1
                for heard in hearing.nearest(sound, word):
                    _count(found, aligner.trace(sound, heard, costs), heard)
    return found


def _uncommon(
    said: Iterable[ReferenceWord], language: str, leave_out: Collection[str]
) -> Iterator[tuple[ReferenceWord, str]]:
    for word in said:
        plain = plain_words(word.text)
        if len(plain) == 1 and commonness(plain[0], language) < COMMONEST and key(plain[0]) not in leave_out:
            yield word, plain[0]


class _Hearing:
    """One passage, ready to be aligned with."""

    def __init__(self, passage: Passage, costs: Costs) -> None:
        self._shelf, self._costs = PassageArrays([passage]), costs
        arrays, words = self._shelf, np.arange(len(self._shelf.words))
        self._heard = aligner.HeardSymbols.of(arrays, costs)
        self._starts_s, self._ends_s = arrays.seconds("start", words), arrays.seconds("end", words)
        self._word_at = arrays.word_at(np.arange(len(arrays.symbols)))
        guess, phone = arrays.has(Role.GUESS), arrays.has(Role.PHONE)
        self._layers = [~guess, guess & ~phone & ~arrays.has(Role.ECHO), phone]

    def wrote(self, word: ReferenceWord) -> bool:
        near = self._layers[0] & (abs(self._starts_s - word.start_s) < 2 * NEAR_S)
        return any(
            key(self._shelf.texts(at, at)[0]) == key(word.text) for at in np.flatnonzero(near).tolist()
        )

    def nearest(self, sound: bytes, word: ReferenceWord) -> Iterator[bytes]:
        """The symbols most like a word at its time: on the best path, among the guesses and among the phones."""
        cells = aligner.sweep(sound, self._heard, self._costs)
        starts = np.minimum(np.arange(len(cells)) + 1 - aligner.length(cells), len(cells) - 1)
        timely = (self._ends_s > word.end_s - NEAR_S) & (self._starts_s < word.end_s)
        opening = (self._starts_s < word.start_s + NEAR_S) & (self._ends_s > word.start_s)
        whole = (aligner.n_unheard(cells) == 0) & (aligner.length(cells) > 0)
        for layer in self._layers:
            ends = np.flatnonzero((layer & timely)[self._word_at] & opening[self._word_at[starts]] & whole)
            if (
                len(ends) and aligner.cost(cells[ends]).min() < 2 * UNIT
            ):  # else nothing there is like it at all
                end = ends[cells[ends].argmin()]
                yield self._shelf.symbols[starts[end] : end + 1].tobytes()


def _count(found: Confusions, steps: Sequence[tuple[int, int, int]], heard: bytes) -> None:
    if sum(said != symbol % CODES_A_SOURCE for said, symbol, _ in steps) < FEWEST_ERRORS:
        return
    source = heard[0] // CODES_A_SOURCE
    for said, symbol, _ in steps:
        source = symbol // CODES_A_SOURCE if symbol else source
        found.pairs[SOURCES[source]][
            f"{PHONES[said] or NOTHING} {PHONES[symbol % CODES_A_SOURCE] or NOTHING}"
        ] += 1
