"""The words of an index's vocabulary that sound most like some stretch of a term."""

from threading import Lock
from time import monotonic
from weakref import WeakKeyDictionary

import numpy as np

from wordspot.kernel import WORST, Lanes, Scanner
from wordspot.language.phones import from_text
from wordspot.query.methods.align.costs import Costs
from wordspot.query.methods.align.scanning import Probe, sound_table
from wordspot.query.terms.term import Term
from wordspot.store.interface import Filter, Store
from wordspot.store.phones import GAP_SHIFT, Gap

MOST_WORDS = 256
COMMON = 0.05  # a word in a larger share of the passages says little, and is long to read
SPARE_WORDS = 32  # stand in for those
QUICK_S, RESTS = 0.5, 20  # a vocabulary that takes longer to read is kept for so many times as long


class _Vocabulary:
    """The pronunciations of a language, or of all, each between two pauses."""

    def __init__(self, store: Store, language: str | None) -> None:
        began_s, self.editions = monotonic(), store.editions(Filter(language=language))
        entries = [it for it in store.pronunciations(language) if it[1][:1].isalpha()]  # else an alias
        self.keys = [key for key, _ in entries]
        sounds = [b"\0" + from_text(text) for _, text in entries]
        lengths = np.array(list(map(len, sounds)), np.intp)
        symbols, stops = np.frombuffer(b"".join(sounds), np.uint8).copy(), np.cumsum(lengths)
        symbols[np.concatenate([stops - lengths, stops - 1])] |= int(Gap.LONG_PAUSE) << GAP_SHIFT
        self.scanner = Scanner([Lanes(symbols, lengths, sound_table())])
        took_s = monotonic() - began_s
        self.kept_until_s = began_s + RESTS * took_s * (took_s > QUICK_S)


_held: WeakKeyDictionary[Store, dict[str | None, _Vocabulary]] = WeakKeyDictionary()
_lock = Lock()


def near_words(term: Term, store: Store, language: str | None, costs: Costs) -> dict[str, float]:
    """By key, the gain in nats of aligning a word with any part of the term."""
    vocabulary, probe = _vocabulary(store, language), Probe(term.pronunciations, costs, in_part=True)
    losses = vocabulary.scanner.losses(probe.rows)
    gains: dict[str, float] = {}
    for at in np.argsort(losses, kind="stable")[: MOST_WORDS + SPARE_WORDS].tolist():
        if losses[at] < WORST:
            gains.setdefault(vocabulary.keys[at], (WORST - int(losses[at])) * probe.step)
    counts, most = store.word_frequencies(gains), max(COMMON * store.totals().n_passages, MOST_WORDS)
    return dict([pair for pair in gains.items() if 0 < counts[pair[0]] <= most][:MOST_WORDS])


def _vocabulary(store: Store, language: str | None) -> _Vocabulary:
    """Read again after a change; but a large one not at once, or searches would stall during a long ingest."""
    with _lock:
        by_language = _held.setdefault(store, {})
        held = by_language.get(language)
        editions = store.editions(Filter(language=language))
        if held is None or (held.editions is not editions and monotonic() >= held.kept_until_s):
            held = by_language[language] = _Vocabulary(store, language)
        return held
