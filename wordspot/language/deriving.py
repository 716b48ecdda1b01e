"""What an index keeps that follows from its words by a language's rules, and how to derive that again."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np

from wordspot.language import espeak, phones
from wordspot.language.aliases import aliases_of
from wordspot.language.commonness import commonness
from wordspot.language.lemmas import lemma_key
from wordspot.language.pronouncing import Pronouncer
from wordspot.language.scripts import characters
from wordspot.speech.packing import PackedWord, Role, WordTable, columns, pack_passages, unpack
from wordspot.speech.passage import Passage
from wordspot.speech.recording import Entry
from wordspot.speech.spelling import key, plain

_GUESS, _VERBATIM, _JOINED, _FIRST = map(int, (Role.GUESS, Role.VERBATIM, Role.JOINED, Role.FIRST))


def versions() -> dict[str, str]:
    """Of the libraries whose results an index stores."""
    from importlib.metadata import version

    return {"espeak-ng": espeak.version(), "simplemma": version("simplemma")}


@lru_cache(maxsize=1 << 15)
def entry_of(word: str, language: str, sounds: tuple[bytes, ...]) -> Entry:
    """A plain word as the vocabulary has it."""
    found_by = (*map(phones.to_text, sounds), *aliases_of(word, language))
    return Entry(language, word, key(word), lemma_key(word, language), found_by)


def derived_again(
    passages: Sequence[Passage], words: Iterable[str], pronounce: Pronouncer
) -> tuple[list[Passage], list[Entry]]:
    """A recording's passages and vocabulary as an ingest would make them now, given its vocabulary's words."""
    passages = [_repacked(passage, pronounce) for passage in passages]
    keys = set[str]().union(*(passage.spellings() for passage in passages))
    held = {it for word in words for it in (word, *map(plain, characters(word))) if key(it) in keys}
    return passages, [entry_of(word, pronounce.language, pronounce(word)) for word in sorted(held)]


def _repacked(passage: Passage, pronounce: Pronouncer) -> Passage:
    read = columns(passage.packed)
    lengths = read.records["n_phones"].tolist()
    if all(read.texts) and all(len(characters(text)) == 1 for text in read.texts):
        sounds = [pronounce(plain(it))[0] if n else b"" for it, n in zip(read.texts, lengths, strict=True)]
        if b"".join(sounds) == read.phones and list(map(len, sounds)) == lengths:
            return passage
    words = [new for old in unpack(passage.packed) for new in _renewed(old, pronounce)]
    table = WordTable.of(words)
    return replace(passage, packed=next(pack_passages(read.channel, table, [len(words)])))


def _renewed(word: PackedWord, pronounce: Pronouncer) -> list[PackedWord]:
    """A word of the best path may become several characters. A lead-in has no phones, and a phone no text."""
    pieces = [word.text] if word.role & _GUESS else characters(word.text)
    times_s = np.linspace(word.start_s, word.end_s, len(pieces) + 1).tolist()
    renewed = []
    for at, text in enumerate(pieces):
        role = word.role & ~_FIRST if at else word.role
        new = replace(word, text=text, start_s=times_s[at], end_s=times_s[at + 1], role=role)
        if at < len(pieces) - 1:
            new.role |= _VERBATIM | _JOINED
        if text and len(pieces) > 1:
            new.commonness = commonness(plain(text), pronounce.language)
        if text and word.phones:
            new.phones = pronounce(plain(text))[0]
        renewed.append(new)
    return renewed
