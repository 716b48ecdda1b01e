"""The `Store` that needs no server."""

import sqlite3
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cached_property, partial
from pathlib import Path
from threading import RLock
from typing import Any

import orjson

from wordspot.speech.hit import Hit
from wordspot.speech.passage import Passage
from wordspot.speech.recording import Entry, Recording
from wordspot.store import records
from wordspot.store.batch import Batch
from wordspot.store.facets import conditions, meets, recording_facets
from wordspot.store.interface import Change, Contents, Edition, Filter, Problem, Request, Totals
from wordspot.store.records import recording_from, storable, to_json
from wordspot.store.sqlite import checking, phones, schema, terms, vocabulary, writing
from wordspot.store.sqlite.database import Database, scalar, select_in
from wordspot.store.sqlite.finding import Finder

PAGE = 500  # recordings read in one transaction, when they are all listed


class _Generation:
    """What is worth keeping between searches, for as long as the index does not change."""

    def __init__(self, db: sqlite3.Connection, number: int) -> None:
        self.db, self.number = db, number

    @cached_property
    def finder(self) -> Finder:
        return Finder(self.db)

    @cached_property
    def totals(self) -> Totals:
        groups = self.db.execute(
            "SELECT language, count(*), sum(n_passages), sum(n_words), sum(duration_ms) FROM recordings"
            " GROUP BY language"
        ).fetchall()
        merges = self.db.execute("SELECT DISTINCT lattice_merge FROM recordings WHERE lattice_merge NOT NULL")
        return records.totals_of(groups, [merge for (merge,) in merges])


class SqliteStore:
    """An index in one file. `Store` documents the methods."""

    def __init__(self, path: Path, create: bool) -> None:
        self._database = Database(path, create)
        self.location = self._database.location
        self._generation: _Generation | None = None
        self._batch = Batch()
        self._batch_lock = RLock()

    def close(self) -> None:
        try:
            self.flush()
        finally:
            self._database.close()

    def write(self, recording: Recording, passages: Sequence[Passage], vocabulary: Sequence[Entry]) -> None:
        with self._batch_lock:
            if self._batch.due_before(recording.id):
                self.flush()
            self._batch.add(recording, passages, vocabulary)
            if self._batch.due():
                self.flush()

    def flush(self) -> None:
        with self._batch_lock:
            batch, self._batch = self._batch, Batch()
            prepared = [(*each, terms.Held.of(*each)) for each in batch.recordings.values()]
            if prepared:
                with self._database.writing() as db:
                    writing.put(db, prepared, batch.vocabulary.values())

    def update(self, *recordings: Recording) -> None:
        self.flush()
        described = {recording.id: recording_from(to_json(recording)) for recording in recordings}
        with self._database.writing() as db:
            finder, prepared = Finder(db), []
            for name, recording in described.items():
                stored = scalar(db, "SELECT record FROM recordings WHERE id = ?", name)
                if stored is None:
                    raise records.no_recording(self.location, name)
                old = recording_from(stored)
                new = records.redescribed(old, recording)
                if recording_facets(new) == recording_facets(old):
                    writing.redescribe(db, new)
                else:
                    passages = self._whole(db, finder, name)
                    prepared.append((new, passages, terms.Held.of(new, passages)))
            if prepared:
                writing.put(db, prepared, ())

    def rewrite(self, ids: Sequence[str], change: Change) -> None:
        self.flush()
        with self._database.writing() as db:
            finder, batch = Finder(db), Batch()
            sql = "SELECT record, checksum FROM recordings WHERE id IN ({})"
            for record, expected in select_in(db, sql, storable(ids)):
                recording = recording_from(record)
                passages = finder.passages(recording.id)
                if records.checksum(passages) == expected:
                    entries = records.entries_of(recording, passages, partial(vocabulary.look_up, db))
                    batch.add(*change(Contents(recording, passages, entries)))
            prepared = [(*each, terms.Held.of(*each)) for each in batch.recordings.values()]
            writing.put(db, prepared, ())
            vocabulary.add(db, batch.vocabulary.values(), anew=True)

    def marked_format(self) -> int:
        with self._database.reading() as db:
            return records.require_format(self.location, scalar(db, "PRAGMA user_version"))

    def mark_format(self) -> None:
        with self._database.writing() as db:
            schema.mark_format(db)

    def remove(self, recording: str) -> bool:
        self.flush()
        with self._database.writing() as db:
            removed = writing.take_out(db, storable([recording]))
            terms.prune(db)
            db.executemany("DELETE FROM hits WHERE recording = ?", [(name,) for name in removed])
        return bool(removed)

    def recordings(
        self, ids: Collection[str] | None = None, within: Filter | None = None
    ) -> Iterator[Recording]:
        needed = conditions(within or Filter())
        if ids is None:
            with self._database.reading() as db:
                ids = [name for (name,) in db.execute("SELECT id FROM recordings")]
        names = storable(set(ids) - within.without if within else ids)
        for at in range(0, len(names), PAGE):
            with self._database.reading() as db:
                sql = "SELECT record FROM recordings WHERE id IN ({}) ORDER BY id"
                page = [recording_from(record) for (record,) in select_in(db, sql, names[at : at + PAGE])]
            yield from (each for each in page if not needed or meets(recording_facets(each), needed))

    def described_by(self, patterns: Collection[str]) -> set[str]:
        globs = [f"* {pattern.replace('[', '[[]')} *" for pattern in storable(patterns)]
        with self._database.reading() as db:
            if not schema.has_format_2(db):
                return {name for (name,) in db.execute("SELECT id FROM recordings")}
            sql = "SELECT id FROM recordings WHERE described IS NULL" + " OR described GLOB ?" * len(globs)
            return {name for (name,) in db.execute(sql, globs)}

    def editions(self, within: Filter) -> Mapping[str, Edition]:
        with self._current() as generation:
            return generation.finder.editions(within)

    def phones(self, ids: Collection[str]) -> dict[str, bytes]:
        with self._database.reading() as db:
            return phones.read(db, storable(ids))

    def totals(self) -> Totals:
        with self._current() as generation:
            return generation.totals

    def size_bytes(self) -> int | None:
        return self._database.size_bytes()

    def find(self, requests: Sequence[Request]) -> list[list[Passage]]:
        with self._current() as generation:
            return [generation.finder.find(request) for request in requests]

    def passages(self, recording: str) -> Iterator[Passage]:
        with self._current() as generation:
            return iter(self._whole(generation.db, generation.finder, recording))

    def frequencies(self, grams: Collection[int]) -> dict[int, int]:
        with self._current() as generation:
            return generation.finder.frequencies(grams)

    def word_frequencies(self, keys: Collection[str]) -> dict[str, int]:
        with self._database.reading() as db:
            sql = "SELECT text, sum(n_passages) FROM labels WHERE text IN ({}) GROUP BY text"
            return dict.fromkeys(keys, 0) | dict(select_in(db, sql, storable(keys)))

    def pronunciations(self, language: str | None) -> list[tuple[str, str]]:
        with self._database.reading() as db:
            return vocabulary.pronunciations(db, language)

    def vocabulary(
        self, keys: Collection[str] = (), lemmas: Collection[str] = (), pronunciations: Collection[str] = ()
    ) -> list[Entry]:
        with self._database.reading() as db:
            return vocabulary.look_up(db, keys, lemmas, pronunciations)

    def suggest(self, prefix: str, limit: int) -> list[str]:
        with self._database.reading() as db:
            return vocabulary.suggest(db, prefix, limit) if limit > 0 and storable([prefix]) else []

    def spellings(self, patterns: Collection[str], limit: int) -> list[str]:
        with self._database.reading() as db:
            return vocabulary.spellings(db, storable(patterns), limit)

    def near_spellings(self, key: str, n_slips: int) -> list[str]:
        with self._database.reading() as db:
            return vocabulary.near_spellings(db, key, n_slips) if storable([key]) else []

    def setting(self, name: str) -> Any:
        with self._database.reading() as db:
            return orjson.loads(scalar(db, "SELECT value FROM settings WHERE name = ?", name) or "null")

    def settings(self) -> dict[str, Any]:
        with self._database.reading() as db:
            rows = db.execute("SELECT name, value FROM settings ORDER BY name")
            return {name: orjson.loads(value) for name, value in rows}

    def put_setting(self, name: str, value: Any) -> None:
        self.amend_setting(name, lambda _: value)

    def amend_setting(self, name: str, change: Callable[[Any], Any]) -> None:
        with self._database.writing() as db:
            value = change(
                orjson.loads(scalar(db, "SELECT value FROM settings WHERE name = ?", name) or "null")
            )
            if value is None:
                db.execute("DELETE FROM settings WHERE name = ?", (name,))
            else:
                db.execute("INSERT OR REPLACE INTO settings VALUES (?, ?)", (name, to_json(value)))

    def save_hits(self, name: str, hits: Mapping[str, Sequence[Hit]]) -> None:
        rows = ((name, term, hit.recording, to_json(hit)) for term in hits for hit in hits[term])
        with self._database.writing() as db:
            db.execute("DELETE FROM hits WHERE list = ?", (name,))
            db.executemany("INSERT INTO hits VALUES (?, ?, ?, ?)", rows)

    def check(
        self, repair: bool, current: bool = True, progress: Callable[[int, int], None] | None = None
    ) -> list[Problem]:
        self.flush()
        with self._database.writing() if repair else self._database.reading() as db:
            return checking.check(db, repair, current, progress)

    def _whole(self, db: sqlite3.Connection, finder: Finder, recording: str) -> list[Passage]:
        passages = finder.passages(recording)
        for (expected,) in select_in(
            db, "SELECT checksum FROM recordings WHERE id IN ({})", storable([recording])
        ):
            records.require_whole(self.location, recording, passages, expected)
        return passages

    @contextmanager
    def _current(self) -> Iterator[_Generation]:
        with self._database.reading() as db:
            number = scalar(db, "SELECT generation FROM state")
            if self._generation is None or self._generation.number != number:
                self._generation = _Generation(db, number)
            yield self._generation
