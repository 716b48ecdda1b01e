"""How one state of an index differs from what someone is to see of it."""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Generic, TypeVar
from zlib import crc32

from wordspot.curation.columns import folded, without_columns
from wordspot.curation.editing import Edited, Edits, edited, words_of
from wordspot.language.deriving import entry_of
from wordspot.language.lexicon import Lexicon, lexicon_setting
from wordspot.language.pronouncing import Pronouncer
from wordspot.speech.decisions import Correction, Restriction, Span
from wordspot.speech.packing import without_speakers
from wordspot.speech.passage import Passage, Place
from wordspot.speech.recording import Entry, Recording
from wordspot.speech.spelling import plain
from wordspot.store.facets import conditions, meets, recording_facets
from wordspot.store.interface import Edition, Filter, Store, Totals

Term = TypeVar("Term", int, str)  # a gram, or a key


class Terms(Generic[Term]):
    """The grams or the keys of the passages that differ. They are read when first needed."""

    def __init__(self, overlay: "Overlay", of: Callable[[Passage], Iterable[Term]]) -> None:
        self._store, self._old, self._new = overlay.store, overlay.old, overlay.new
        self._of: Callable[[Passage], Iterable[Term]] = of
        self._hidden = {name: overlay.concerned[name] for name in overlay.hidden & overlay.concerned.keys()}
        self._counted: tuple[Mapping[str, Edition], Counter[Term]] = {}, Counter()

    def follow(self, earlier: "Terms[Term]") -> None:
        """Take over what was counted of hidden recordings, unless any has changed or opened since."""
        if earlier._counted[0].items() <= self._hidden.items():
            self._counted = earlier._counted

    @cached_property
    def holders(self) -> Mapping[Term, set[Place]]:
        """The new passages that hold each term."""
        found = defaultdict(set)
        for place, passage in self._new.items():
            for term in self._of(passage):
                found[term].add(place)
        return dict(found)

    @cached_property
    def lost(self) -> Counter[Term]:
        """How many of the store's passages with each term are not shown."""
        counted, counts = self._counted[0], self._counted[1].copy()
        for name in self._hidden.keys() - counted.keys():
            counts.update(term for passage in self._store.passages(name) for term in self._of(passage))
        self._counted = self._hidden, counts
        return counts + Counter(term for passage in self._old.values() for term in self._of(passage))

    def adjusted(self, stored: Mapping[Term, int]) -> dict[Term, int]:
        """Numbers of passages, from the store's."""
        return {it: max(0, n - self.lost[it]) + len(self.holders.get(it, ())) for it, n in stored.items()}


class Overlay:
    """What is hidden, and the passages that stand in for others. It reuses what it can of an `earlier` one."""

    def __init__(
        self,
        store: Store,
        editions: Mapping[str, Edition],
        restrictions: Sequence[Restriction],
        corrections: Sequence[Correction],
        earlier: "Overlay | None",
    ) -> None:
        self.store, self.editions = store, editions
        self.columns = frozenset(folded(it.column) for it in restrictions if it.column)
        self._nameless = "speakers" in self.columns
        self.hidden = frozenset(it.recording for it in restrictions if it.recording and not it.span)
        self.edits = _edits(restrictions, corrections, self.hidden)
        self.concerned = {name: editions[name] for name in (*self.hidden, *self.edits) if name in editions}
        self.basis = self.columns, self.hidden, self.edits, self.concerned
        self._pronouncers: dict[str, Pronouncer] = {}
        self._stored = {it.id: it for it in store.recordings({*self.hidden, *self.edits})}
        self._edited = {name: self._edit(name, earlier) for name in self.edits if name in self._stored}
        self.old = {it.place: it for change in self._edited.values() for it in change.old}
        self.new = {it.place: it for change in self._edited.values() for it in change.new}
        self.keys: Terms[str] = Terms(self, Passage.spellings)
        self.grams: Terms[int] = Terms(self, lambda passage: passage.grams().tolist())
        if earlier:
            self.keys.follow(earlier.keys)
            self.grams.follow(earlier.grams)

    def described(self, recording: Recording) -> Recording:
        """A stored recording that is not hidden, as it is shown."""
        if self.silenced(recording) != []:
            recording = replace(recording, media=None)
        if change := self._edited.get(recording.id):
            recording = replace(
                recording,
                n_words=recording.n_words + change.n_words,
                speakers=tuple(it for it in recording.speakers if it not in change.lost_speakers),
                revision=self.marked(recording.id, recording.revision),
                **change.fields,
            )
        if self._nameless:  # passages are cached by revision
            recording = replace(recording, revision=f"{recording.revision}+unlabelled")
        return without_columns(recording, self.columns) if self.columns else recording

    def labelled(self, passage: Passage) -> Passage:
        """A passage with such speakers' names as are shown."""
        return replace(passage, packed=without_speakers(passage.packed)) if self._nameless else passage

    def marked(self, recording: str, version: str) -> str:
        """A revision or an edition's token, so that nothing cached under it outlives a decision."""
        edits = self.edits.get(recording)
        return f"{version}+{crc32(ascii(edits).encode()):x}" if edits else version

    def silenced(self, recording: Recording) -> list[Span] | None:
        """The spans of a stored recording's media that may not be heard, or None if that is all of it."""
        sharing = self._by_media.get(recording.media or "", ())  # several recordings may name one file
        if "media" in self.columns or not self.hidden.isdisjoint(sharing):
            return None
        return sorted(
            {it for name in {recording.id, *sharing} for it in self.edits.get(name, Edits()).sealed}
        )

    def narrowed(self, within: Filter) -> Filter:
        """The filter for the store. It also leaves out what passes only by something that is not shown."""
        refused = set(self.hidden)
        if wanted := within.speaker and within.speaker.casefold():
            lost = ((name, map(str.casefold, it.lost_speakers)) for name, it in self._edited.items())
            refused.update(name for name, speakers in lost if wanted in speakers)
        asked = Filter(metadata=within.metadata if self.columns else ())
        if "date" in self.columns:
            asked = replace(asked, date_from=within.date_from, date_to=within.date_to)
        if self._nameless:
            asked = replace(asked, speaker=within.speaker)
        if needed := conditions(asked):
            shown = (without_columns(it, self.columns) for it in self.store.recordings(within=asked))
            refused.update(it.id for it in shown if not meets(recording_facets(it), needed))
        return replace(within, without=within.without.union(refused)) if refused else within

    @cached_property
    def shown(self) -> dict[str, Recording]:
        """The edited recordings, as `described`."""
        return {name: self.described(self._stored[name]) for name in self._edited}

    @cached_property
    def entries(self) -> list[Entry]:
        """Of the words of the corrections."""
        found = set[Entry]()
        for name, edits in self.edits.items():
            if edits.corrections and name in self._edited:
                words = {plain(word) for it in edits.corrections for word in words_of(it.text)}
                pronounce = self._pronouncer(self._stored[name].language)
                found.update(entry_of(word, pronounce.language, pronounce(word)) for word in words)
        return list(found)

    @cached_property
    def totals(self) -> Totals:
        """Of what is shown."""
        stored, hidden = self.store.totals(), [it for it in self._stored.values() if it.id in self.hidden]
        seconds, merges = dict(stored.seconds), stored.merges
        for recording in (it for it in hidden if it.language in seconds):
            seconds[recording.language] = round(seconds[recording.language] - recording.duration_s, 3)
        for language in {it.language for it in hidden}:
            if not any(self.store.recordings(within=Filter(language=language, without=self.hidden))):
                seconds.pop(language, None)
        if any(it.has_lattices for it in hidden):
            shown = self.store.recordings(within=Filter(without=self.hidden))
            merges = frozenset(it.merge for it in shown if it.has_lattices)
        return Totals(
            stored.n_recordings - len(hidden),
            stored.n_passages - sum(it.n_passages for it in hidden) + len(self.new) - len(self.old),
            stored.n_words
            - sum(it.n_words for it in hidden)
            + sum(it.n_words for it in self._edited.values()),
            seconds,
            merges,
        )

    @cached_property
    def _by_media(self) -> Mapping[str, Collection[str]]:
        found = defaultdict(list)
        for recording in self._stored.values():
            if recording.media:
                found[recording.media].append(recording.id)
        return found

    def _edit(self, name: str, earlier: "Overlay | None") -> Edited:
        inputs = self.edits[name], self.concerned.get(name)
        if (
            earlier
            and name in earlier._edited
            and inputs == (earlier.edits[name], earlier.concerned.get(name))
        ):
            return earlier._edited[name]
        pronounce = self._pronouncer(self._stored[name].language)
        return edited(list(self.store.passages(name)), self.edits[name], pronounce)

    def _pronouncer(self, language: str) -> Pronouncer:
        if language not in self._pronouncers:
            lexicon = Lexicon(self.store.setting(lexicon_setting(language)))
            self._pronouncers[language] = Pronouncer(language, lexicon)
        return self._pronouncers[language]


def _edits(
    restrictions: Sequence[Restriction], corrections: Sequence[Correction], hidden: Collection[str]
) -> dict[str, Edits]:
    corrected, sealed = defaultdict(list), defaultdict(list)
    for correction in corrections:
        corrected[correction.recording].append(correction)
    for restriction in restrictions:
        if restriction.recording and restriction.span:
            sealed[restriction.recording].append(restriction.span)
    names = (corrected.keys() | sealed.keys()).difference(hidden)
    return {name: Edits(tuple(corrected[name]), tuple(sealed[name])) for name in names}
