"""Other spellings and pronunciations that a user has given for a name. They are kept with the index."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict, dataclass

from wordspot.language import phones
from wordspot.speech.errors import QueryError
from wordspot.speech.passage import MAX_PHRASE_WORDS
from wordspot.speech.spelling import key, plain_words
from wordspot.store.interface import Store

_SETTING = "names"


@dataclass(frozen=True, slots=True)
class Name:
    """A name, and the other ways in which it is written and said."""

    name: str
    spellings: tuple[str, ...] = ()
    pronunciations: tuple[str, ...] = ()  # IPA phones with spaces between


def listed(store: Store) -> list[Name]:
    """All of an index's names."""
    stored = store.setting(_SETTING) or {}
    return [Name(it["name"], tuple(it["spellings"]), tuple(it["pronunciations"])) for it in stored.values()]


def add(store: Store, name: str, spellings: Iterable[str], pronunciations: Iterable[str]) -> Name:
    """Add to what is known of a name. A pronunciation is ARPAbet with spaces, or IPA."""
    spellings, pronunciations = _several(spellings), _several(pronunciations)
    for text in (name, *spellings):
        if not 1 <= len(plain_words(text)) <= MAX_PHRASE_WORDS:
            raise QueryError(f'A name or spelling has 1 to {MAX_PHRASE_WORDS} words, and "{text}" does not.')
    sounds = [_phones_of(text) for text in pronunciations]
    stored = dict(store.setting(_SETTING) or {})
    old = stored.get(_keys(name), {"spellings": (), "pronunciations": ()})
    new = Name(
        name,
        tuple(dict.fromkeys([*old["spellings"], *spellings])),
        tuple(dict.fromkeys([*old["pronunciations"], *sounds])),
    )
    store.put_setting(_SETTING, stored | {_keys(name): asdict(new)})
    return new


def forget(store: Store, name: str) -> bool:
    """Drop what was added for a name. False if nothing was."""
    stored = dict(store.setting(_SETTING) or {})
    if stored.pop(_keys(name), None) is None:
        return False
    store.put_setting(_SETTING, stored or None)
    return True


def occurrences(words: Sequence[str], names: Iterable[Name]) -> Iterator[tuple[int, int, Name]]:
    """Where a name, in any of its spellings, stands in plain words: (start, stop, name)."""
    keys = [key(word) for word in words]
    for name in names:
        for spelling in (name.name, *name.spellings):
            wanted = [key(word) for word in plain_words(spelling)]
            for start in range(len(keys)):
                if keys[start : start + len(wanted)] == wanted:
                    yield start, start + len(wanted), name


def _several(texts: Iterable[str]) -> tuple[str, ...]:
    """One text is not taken for its letters."""
    return (texts,) if isinstance(texts, str) else tuple(texts)


def _keys(text: str) -> str:
    return " ".join(key(word) for word in plain_words(text))


def _phones_of(text: str) -> str:
    symbols = text.strip("/[] ").split()
    if not symbols or any(not phones.encode([symbol]) for symbol in symbols):
        raise QueryError(
            f'"{text}" is no pronunciation. Write ARPAbet, as in "W UH CH", or IPA, as in "wutʃ".'
        )
    return phones.to_text(phones.encode(symbols))
