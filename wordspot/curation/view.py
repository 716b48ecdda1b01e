"""The one place where restrictions and corrections take effect: a `Store` over the real one.

Whatever reads through it sees an index in which the restricted speech was never ingested, so nothing above it
needs to know of restrictions. Each method is written out, and none passes a call on unseen.
"""

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date
from fnmatch import fnmatchcase
from threading import RLock
from typing import Any, NoReturn, TypeVar

from cachetools import LRUCache

from wordspot.curation import finding, journal
from wordspot.curation.overlay import Overlay
from wordspot.speech.errors import StaffOnlyError
from wordspot.speech.hit import Hit
from wordspot.speech.packing import columns
from wordspot.speech.passage import Passage
from wordspot.speech.recording import Entry, Recording
from wordspot.speech.spelling import key, plain
from wordspot.store.interface import JOURNAL, Containing, Edition, Filter, Request, Store, Totals
from wordspot.store.records import FILTERS_KEPT, commonest, joined, within_slips

SAMPLED_PASSAGES = (
    300  # in which a spelling is sought, where another with the same key is all that may be shown
)

Result = TypeVar("Result")


class _State:
    """An overlay, and what was worked out under it."""

    def __init__(self, overlay: Overlay) -> None:
        self.overlay, self.day = overlay, date.today()
        self.filters = LRUCache[Filter, Filter](4 * FILTERS_KEPT)
        self.editions = LRUCache[Filter, Mapping[str, Edition]](FILTERS_KEPT)
        self.spelt: dict[tuple[str, str], Collection[str]] = {}  # the plain words of a language and a key


class CuratedStore:
    """A store with its corrections made and, `for_visitors`, its restrictions. `Store` documents the methods."""

    def __init__(self, store: Store, for_visitors: bool) -> None:
        self.location = store.location
        self._store, self._for_visitors = store, for_visitors
        self._state: _State | None = None
        self._lock = RLock()

    def is_over(self, store: Store) -> bool:
        """Whether it shows that very store."""
        return self._store is store

    def _refuse(self, *_: Any, **__: Any) -> NoReturn:
        raise StaffOnlyError

    write = update = rewrite = remove = mark_format = put_setting = amend_setting = check = _refuse

    def close(self) -> None:
        """The store belongs to whoever opened it."""

    def save_hits(self, name: str, hits: Mapping[str, Sequence[Hit]]) -> None:
        if self._for_visitors:
            raise StaffOnlyError
        self._store.save_hits(name, hits)

    def flush(self) -> None:
        self._store.flush()

    def marked_format(self) -> int:
        return self._store.marked_format()

    def size_bytes(self) -> int | None:
        return None if self._for_visitors else self._store.size_bytes()

    def setting(self, name: str) -> Any:
        return None if name.startswith(JOURNAL) else self._store.setting(name)

    def settings(self) -> dict[str, Any]:
        return {name: it for name, it in self._store.settings().items() if not name.startswith(JOURNAL)}

    def totals(self) -> Totals:
        return self._read(lambda state: state.overlay.totals)

    def recordings(
        self, ids: Collection[str] | None = None, within: Filter | None = None
    ) -> Iterator[Recording]:
        state = self._now()
        # The hidden ones are left out here, since a store answers a request with no filter from its cache.
        asked = within if within in (None, Filter()) else self._narrowed(state, within or Filter())
        stored = self._store.recordings(ids, asked)
        shown = (state.overlay.described(it) for it in stored if it.id not in state.overlay.hidden)
        channel = within and within.channel and within.channel.casefold()
        return (it for it in shown if not channel or channel in map(str.casefold, it.channels))

    def described_by(self, patterns: Collection[str]) -> set[str]:
        """Those that fit only by a hidden column are among the others, which the caller rules out."""
        return self._store.described_by(patterns) - self._now().overlay.hidden

    def editions(self, within: Filter) -> Mapping[str, Edition]:
        with self._lock:
            state = self._now()
            if within not in state.editions:
                stored = self._store.editions(self._narrowed(state, within))
                state.editions[within] = {
                    name: Edition(state.overlay.marked(name, it.token), it.n_passages)
                    for name, it in stored.items()
                }
            return state.editions[within]

    def phones(self, ids: Collection[str]) -> dict[str, bytes]:
        """None are kept of a recording that was edited, so its passages are read."""
        overlay = self._now().overlay
        return self._store.phones([it for it in ids if it not in overlay.hidden and it not in overlay.edits])

    def find(self, requests: Sequence[Request]) -> list[list[Passage]]:
        def found(state: _State) -> list[list[Passage]]:
            narrowed = [replace(it, within=self._narrowed(state, it.within)) for it in requests]
            return [list(map(state.overlay.labelled, it)) for it in finding.find(state.overlay, narrowed)]

        return self._read(found)

    def passages(self, recording: str) -> Iterator[Passage]:
        def shown(state: _State) -> Iterator[Passage]:
            overlay = state.overlay
            stored = [] if recording in overlay.hidden else list(self._store.passages(recording))
            edited = (overlay.new.get(it.place) if it.place in overlay.old else it for it in stored)
            return map(overlay.labelled, filter(None, edited))

        return self._read(shown)

    def frequencies(self, grams: Collection[int]) -> dict[int, int]:
        return self._read(lambda state: state.overlay.grams.adjusted(self._store.frequencies(grams)))

    def word_frequencies(self, keys: Collection[str]) -> dict[str, int]:
        return self._read(lambda state: state.overlay.keys.adjusted(self._store.word_frequencies(keys)))

    def vocabulary(
        self, keys: Collection[str] = (), lemmas: Collection[str] = (), pronunciations: Collection[str] = ()
    ) -> list[Entry]:
        def shown(state: _State) -> list[Entry]:
            found = {
                (it.language, it.word): it for it in self._store.vocabulary(keys, lemmas, pronunciations)
            }
            sounds = set(pronunciations)
            for it in state.overlay.entries:
                if it.key in keys or it.lemma in lemmas or not sounds.isdisjoint(it.pronunciations):
                    found[it.language, it.word] = joined(found.get((it.language, it.word)), it)
            return self._said_entries(state, [found[name] for name in sorted(found)])

        return self._read(shown)

    def pronunciations(self, language: str | None) -> list[tuple[str, str]]:
        def shown(state: _State) -> list[tuple[str, str]]:
            stored, lost = self._store.pronunciations(language), state.overlay.keys.lost
            doubtful = {it for it, _ in stored if it in lost} | {it.key for it in state.overlay.entries}
            entries = (it for it in self.vocabulary(doubtful) if language in (None, it.language))
            pairs = {(it.key, sound) for it in entries for sound in it.pronunciations}
            return sorted(pairs.union(it for it in stored if it[0] not in lost))

        return self._read(shown)

    def suggest(self, prefix: str, limit: int) -> list[str]:
        gained, asked = {it for it in self._now().overlay.keys.holders if it.startswith(prefix)}, limit
        while limit > 0:
            keys = list(map(key, self._store.suggest(prefix, asked := 2 * asked)))
            counts = Counter(self.word_frequencies(gained.union(keys)))
            best = commonest(self.vocabulary(counts), counts, limit)
            if len(keys) < asked:
                return best
            last = -self._store.word_frequencies(keys[-1:])[keys[-1]], keys[-1]
            if len(best) == limit and (-counts[key(best[-1])], key(best[-1])) <= last:  # none unread beats it
                return best
        return []

    def spellings(self, patterns: Collection[str], limit: int) -> list[str]:
        globs = [it.replace("[", "[[]") for it in patterns]
        gained = {it.key for it in self._now().overlay.entries if any(fnmatchcase(it.key, g) for g in globs)}
        asked = limit
        while True:
            stored = self._store.spellings(patterns, asked)
            if len(found := self._said(stored)) >= limit or len(stored) < asked:
                return sorted({*found, *self._said(gained)})[:limit]
            asked *= 2

    def near_spellings(self, key: str, n_slips: int) -> list[str]:
        gained = within_slips(key, (it.key for it in self._now().overlay.entries), n_slips)
        return self._said({*self._store.near_spellings(key, n_slips), *gained})

    def sound_of(self, recording: str) -> tuple[str | None, list[tuple[float, float]] | None]:
        """A recording's media, for whoever will silence the spans that come with it. None withholds it all."""
        overlay = self._now().overlay
        stored = None if recording in overlay.hidden else next(self._store.recordings([recording]), None)
        if stored is None or (silenced := overlay.silenced(stored)) is None:
            return None, None
        return stored.media, silenced

    def _said(self, keys: Collection[str]) -> list[str]:
        """Those that some passage that is shown holds, in order."""
        return (
            sorted(it for it, n_passages in self.word_frequencies(keys).items() if n_passages) if keys else []
        )

    def _said_entries(self, state: _State, entries: Sequence[Entry]) -> list[Entry]:
        """Passages are counted by key, so "müller" must not be shown on the strength of "muller"."""
        if not state.overlay.concerned and not state.overlay.hidden:
            return list(entries)
        said = set(self._said({it.key for it in entries}))
        corrected = [it for it in state.overlay.entries if it.key in said]
        doubtful = {it for it in said if it in state.overlay.keys.lost}.union(it.key for it in corrected)
        rivals = {(it.language, it.word, it.key) for it in (*self._store.vocabulary(doubtful), *corrected)}
        n_rivals = Counter(key for _, _, key in rivals)
        return [
            it
            for it in entries
            if it.key in said and (n_rivals[it.key] < 2 or it.word in self._spelt(state, it))
        ]

    def _spelt(self, state: _State, entry: Entry) -> Collection[str]:
        if (name := (entry.language, entry.key)) not in state.spelt:
            request = Containing([[(entry.key,)]], SAMPLED_PASSAGES, Filter(language=entry.language))
            texts: Iterable[str] = {
                text for it in self.find([request])[0] for text in columns(it.packed).texts
            }
            state.spelt[name] = {plain(text) for text in texts if key(text) == entry.key}
        return state.spelt[name]

    def _narrowed(self, state: _State, within: Filter) -> Filter:
        with self._lock:
            if within not in state.filters:
                state.filters[within] = state.overlay.narrowed(within)
            return state.filters[within]

    def _read(self, read: Callable[[_State], Result]) -> Result:
        """Read again if meanwhile a decision was made, or a recording with one was ingested anew."""
        while True:
            state = self._now()
            result, later = read(state), self._now()
            if later is state or later.overlay.basis == state.overlay.basis:
                return result

    def _now(self) -> _State:
        with self._lock:
            state, editions = self._state, self._store.editions(Filter())
            if state is None or state.overlay.editions is not editions or state.day != date.today():
                restrictions = journal.restrictions(self._store) if self._for_visitors else []
                in_force, corrections = (
                    [it for it in restrictions if it.in_force],
                    journal.corrections(self._store),
                )
                overlay = Overlay(
                    self._store, editions, in_force, corrections, state.overlay if state else None
                )
                state = self._state = _State(overlay)
            return state
