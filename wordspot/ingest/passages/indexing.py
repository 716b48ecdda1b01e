"""From a recording's speech to the passages and vocabulary that a store keeps."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache, lru_cache

import numpy as np

from wordspot.ingest.merging.postings import make_postings
from wordspot.ingest.passages.cutting import cuts
from wordspot.ingest.passages.layout import Layout, lay_out, spans_of
from wordspot.ingest.passages.unspaced import by_character
from wordspot.ingest.words.tracks import Track, tracks
from wordspot.language import phones
from wordspot.language.commonness import commonness
from wordspot.language.deriving import entry_of
from wordspot.language.pronouncing import Pronouncer
from wordspot.speech.packing import Role, WordTable, pack_passages
from wordspot.speech.passage import Passage
from wordspot.speech.recording import Entry
from wordspot.speech.spelling import key, plain, plain_words
from wordspot.speech.transcript import Speech
from wordspot.speech.verbatim import JOINED


@dataclass(frozen=True, slots=True)
class Indexed:
    """A recording as a store takes it, and what its words tell of it."""

    passages: list[Passage]
    vocabulary: list[Entry]
    end_s: float
    channels: tuple[str, ...]
    speakers: tuple[str, ...]
    n_words: int
    confidence: float | None


def index_speech(
    recording: str, speech: Speech, pronounce: Pronouncer, merge: str, items_per_word: float | None = None
) -> Indexed:
    """Cut, pronounce and pack everything recognised in a recording."""
    heard = list(tracks(speech, cache(lambda text: len(pronounce(plain(text))[0]))))
    heard = [replace(track, words=by_character(track.words)) for track in heard]
    parts = (part for track in heard for part in _passages(track, pronounce, merge, items_per_word))
    passages = [Passage(recording, number, *part) for number, part in enumerate(parts)]
    ends_s = [track.words.ends_s.max() for track in heard] + [it.times_s.max() for it in speech.word_lattices]
    speakers = dict.fromkeys(name for track in heard for name in track.words.speakers if name)
    rated = np.concatenate([[], *(track.words.confidences for track in heard)])
    confidences = rated[~np.isnan(rated)].tolist()
    return Indexed(
        passages,
        [entry_of(word, pronounce.language, pronounce(word)) for word in _vocabulary(heard, passages)],
        float(max(ends_s, default=0.0)),
        tuple(_one_line(track.channel) for track in heard),
        tuple(dict.fromkeys(map(_one_line, speakers))),
        len(rated),
        round(sum(confidences) / len(confidences), 4) if confidences else None,
    )


def _passages(
    track: Track, pronounce: Pronouncer, merge: str, items_per_word: float | None
) -> Iterator[tuple[bytes, bytes]]:
    """The packed words of each passage, and its postings."""
    places = cuts(track.words)
    spans = spans_of(track.words, places)
    postings = [b""] * len(spans)
    if track.word_lattices or track.phone_lattices:
        postings = make_postings(track.word_lattices, track.phone_lattices, spans, merge, items_per_word)
    layout = lay_out(track, places, spans)
    packed = pack_passages(_one_line(track.channel), _pronounced(layout, pronounce), layout.lengths)
    return zip(packed, postings, strict=True)


def _pronounced(layout: Layout, pronounce: Pronouncer) -> WordTable:
    words, rows = layout.words, layout.rows
    written, heard_phones = words.texts[: layout.first_phone], words.texts[layout.first_phone :]
    plain_of = {text: plain(text) for text in set(written)}
    sound_of = {text: pronounce(word)[0] for text, word in plain_of.items()}
    zipf_of = {text: commonness(word, pronounce.language) for text, word in plain_of.items()}
    codes = [phones.encode([label]) for label in heard_phones]
    sounds = np.array([sound_of[text] for text in written] + codes, object)[rows]
    sounds[layout.lead_ins] = b""
    confidences = words.confidences[rows]
    unrated = np.isnan(confidences)
    joined = np.array([text.endswith(JOINED) for text in written] + [False] * len(codes))[rows]
    roles = (
        layout.roles | int(Role.VERBATIM) | joined * np.uint8(Role.JOINED) | ~unrated * np.uint8(Role.RATED)
    )
    return WordTable(
        np.array([text.removesuffix(JOINED) for text in written] + [""] * len(codes), object)[rows].tolist(),
        words.starts_s[rows],
        words.ends_s[rows],
        np.where(unrated, 1.0, confidences),
        sounds.tolist(),
        np.array([zipf_of[text] for text in written] + [0.0] * len(codes))[rows],
        np.array([name and _one_line(name) for name in words.speakers], object)[rows].tolist(),
        roles,
    )


def _vocabulary(heard: list[Track], passages: list[Passage]) -> list[str]:
    best = {text for track in heard for text in track.words.texts}
    guessed = {arc.label for track in heard for strand in track.strands for arc in strand.guesses}
    guessed.update(*(lattice.labels for track in heard for lattice in track.word_lattices))
    words = {word for label in best | guessed for word in plain_words(label)}
    if guessed:  # most guesses were pruned
        kept = set[str]().union(*(passage.spellings() for passage in passages))
        words = {word for word in words if key(word) in kept}
    return sorted(words)


@lru_cache(maxsize=1024)
def _one_line(name: str) -> str:
    return " ".join(name.split())
