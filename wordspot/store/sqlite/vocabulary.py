"""The words of an index, found by key, lemma, sound or prefix."""

import sqlite3
from collections import Counter
from collections.abc import Collection, Iterable, Sequence

from wordspot.speech.recording import Entry
from wordspot.store.facets import MARK
from wordspot.store.records import commonest, joined, storable, within_slips
from wordspot.store.sqlite.database import scalar, select_in

_ENTRIES = "SELECT language, word, key, lemma, pronunciations FROM vocabulary "
_DELETE_SOUND = "DELETE FROM sounds WHERE pronunciation = ? AND key = ? AND language = ?"
_INITIALS = """WITH RECURSIVE initials(letter) AS (SELECT substr(min(key), 1, 1) FROM vocabulary UNION ALL
    SELECT (SELECT substr(min(key), 1, 1) FROM vocabulary WHERE key > letter || ?) FROM initials WHERE letter NOT NULL
) SELECT letter FROM initials"""
_LAST_CHARACTER = "\U0010ffff"


def look_up(
    db: sqlite3.Connection,
    keys: Collection[str] = (),
    lemmas: Collection[str] = (),
    pronunciations: Collection[str] = (),
) -> list[Entry]:
    """The entries that have any of these, by language and word."""
    found = _entries(db, "WHERE key IN ({})", keys) + _entries(db, "WHERE lemma IN ({})", lemmas)
    alike = _entries(db, "JOIN sounds USING (key, language) WHERE pronunciation IN ({})", pronunciations)
    sounds = set(pronunciations)
    found += [entry for entry in alike if not sounds.isdisjoint(entry.pronunciations)]
    return sorted(set(found), key=lambda entry: (entry.language, entry.word))


def suggest(db: sqlite3.Connection, prefix: str, limit: int) -> list[str]:
    """The words whose keys start with `prefix` and are in most passages."""
    rows = db.execute(
        "SELECT text, sum(n_passages) AS n FROM labels WHERE text BETWEEN ? AND ? AND substr(text, 1, 1) != ?"
        " GROUP BY text ORDER BY n DESC, text LIMIT ?",
        (prefix, prefix + _LAST_CHARACTER, MARK, limit),
    )
    n_passages = Counter(dict(rows))
    return commonest(look_up(db, n_passages), n_passages, limit)


def spellings(db: sqlite3.Connection, patterns: Sequence[str], limit: int) -> list[str]:
    """The first keys that fit any pattern."""
    fits = " OR ".join(["key GLOB ?"] * len(patterns)) or "0"
    sql = f"SELECT DISTINCT key FROM vocabulary WHERE {fits} ORDER BY key LIMIT ?"
    return [key for (key,) in db.execute(sql, (*(it.replace("[", "[[]") for it in patterns), limit))]


def near_spellings(db: sqlite3.Connection, key: str, n_slips: int) -> list[str]:
    """Keys with its first letter are compared. Those with another can be written out and looked up."""
    sql = "SELECT group_concat(key, ' ') FROM vocabulary WHERE key BETWEEN ? AND ? AND abs(length(key) - ?) <= ?"
    alike = scalar(db, sql, key[:1], key[:1] + _LAST_CHARACTER, len(key), n_slips) or ""
    initials = [initial for (initial,) in db.execute(_INITIALS, (_LAST_CHARACTER,)) if initial]
    others = [key[1:], key[1::-1] + key[2:], *(it + rest for it in initials for rest in (key, key[1:]))]
    held = select_in(db, "SELECT key FROM vocabulary WHERE key IN ({})", others)
    return within_slips(key, [*alike.split(), *(other for (other,) in held)], n_slips)


def pronunciations(db: sqlite3.Connection, language: str | None) -> list[tuple[str, str]]:
    """See `Store.pronunciations`."""
    sql = "SELECT DISTINCT key, pronunciation FROM sounds WHERE language = coalesce(?, language)"
    return sorted(db.execute(sql, (language,)))


def add(db: sqlite3.Connection, entries: Collection[Entry], anew: bool = False) -> None:
    """Add words, and pronunciations to the words that are there: with `anew`, in place of theirs."""
    keys = {entry.key for entry in entries}
    stored = {(old.language, old.word): old for old in _entries(db, "WHERE key IN ({})", keys)}
    pairs = ((stored.get((new.language, new.word)), new) for new in entries)
    changed = [entry for old, new in pairs if (entry := new if anew else joined(old, new)) != old]
    if anew:  # words with one key share their rows of `sounds`
        touched = {(entry.key, entry.language) for entry in changed}
        alike = {name: old for name, old in stored.items() if (old.key, old.language) in touched}
        db.executemany(_DELETE_SOUND, _sounds(alike.values()))
        changed = list((alike | {(entry.language, entry.word): entry for entry in changed}).values())
    db.executemany(
        "INSERT OR REPLACE INTO vocabulary VALUES (?, ?, ?, ?, ?)",
        [(e.key, e.language, e.word, e.lemma, "\n".join(e.pronunciations)) for e in changed],
    )
    db.executemany("INSERT OR IGNORE INTO sounds VALUES (?, ?, ?)", _sounds(changed))


def drop(db: sqlite3.Connection, unused: Collection[tuple[str, str]]) -> None:
    """Delete the entries of these pairs of key and language."""
    entries = [e for e in look_up(db, {key for key, _ in unused}) if (e.key, e.language) in unused]
    db.executemany(_DELETE_SOUND, _sounds(entries))
    db.executemany("DELETE FROM vocabulary WHERE key = ? AND language = ?", unused)


def sounds_agree(db: sqlite3.Connection, repair: bool) -> bool:
    """Whether `sounds` was just what the entries say. With `repair` it then is."""
    expected = set(_sounds(_read(db.execute(_ENTRIES))))
    agree = expected == set(db.execute("SELECT pronunciation, key, language FROM sounds"))
    if repair and not agree:
        db.execute("DELETE FROM sounds")
        db.executemany("INSERT INTO sounds VALUES (?, ?, ?)", expected)
    return agree


def _entries(db: sqlite3.Connection, where: str, values: Collection[str]) -> list[Entry]:
    return _read(select_in(db, _ENTRIES + where, storable(values)))


def _read(rows: Iterable[tuple[str, ...]]) -> list[Entry]:
    return [
        Entry(language, word, key, lemma, tuple(sounds.split("\n")) if sounds else ())
        for language, word, key, lemma, sounds in rows
    ]


def _sounds(entries: Iterable[Entry]) -> list[tuple[str, str, str]]:
    return [(sound, entry.key, entry.language) for entry in entries for sound in entry.pronunciations]
