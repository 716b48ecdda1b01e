"""Reading and indexing recordings: the work that runs in parallel."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TypeVar

from wordspot.ingest import formats
from wordspot.ingest.options import IngestOptions
from wordspot.ingest.passages.indexing import Indexed, index_speech
from wordspot.ingest.sources.bundles import Bundle, FilePart
from wordspot.language.codes import DEFAULT_LANGUAGE, language_code
from wordspot.language.lexicon import Lexicon, Lexicons
from wordspot.language.pronouncing import Pronouncer
from wordspot.speech.errors import InputError, WordspotError
from wordspot.speech.lattice import Lattice
from wordspot.speech.transcript import Cue, Speech, Token, Transcript

Timed = TypeVar("Timed", Cue, Token)
Job = Sequence[Bundle]  # recordings that share files, so that each file is read once


@dataclass(frozen=True, slots=True)
class Shared:
    """What all the jobs of one ingest have in common."""

    options: IngestOptions
    lexicons: Lexicons


@dataclass(slots=True)
class Outcome:
    """One recording, indexed as far as its files allowed."""

    id: str
    indexed: Indexed | None = None
    language: str = DEFAULT_LANGUAGE
    language_settled: bool = False  # its file or the metadata named it
    duration_s: float = 0.0
    has_lattices: bool = False
    repairs: Counter[str] = field(default_factory=Counter)
    errors: list[WordspotError] = field(default_factory=list)


def grouped(bundles: Sequence[Bundle]) -> list[list[Bundle]]:
    """Bundles in groups that have no file in common."""
    group_of: dict[Path, list[Bundle]] = {}
    groups = []
    for bundle in bundles:
        met = list(
            {id(group_of[p.path]): group_of[p.path] for p in bundle.parts if p.path in group_of}.values()
        )
        if not met:
            met.append([])
            groups += met
        moved = [bundle, *(other for group in met[1:] for other in group)]
        met[0] += moved
        group_of.update((part.path, met[0]) for member in moved for part in member.parts)
        for group in met[1:]:
            group.clear()
    return [group for group in groups if group]


def run_job(job: Job, shared: Shared) -> Iterator[Outcome]:
    """Index each recording as soon as its last part is read."""
    wanted: dict[Path, dict[str | None, tuple[Bundle, FilePart]]] = defaultdict(dict)
    for bundle in job:
        for part in bundle.parts:
            wanted[part.path][part.name] = bundle, part
    read: dict[str, list[tuple[FilePart, Transcript | InputError]]] = {bundle.id: [] for bundle in job}
    for path, named in wanted.items():
        first, _ = next(iter(named.values()))
        language = first.stated_language or first.fallback_language
        for name, transcript in _transcripts(
            path, list(named), replace(shared.options.reading, language=language)
        ):
            bundle, part = named[name]
            read[bundle.id].append((part, transcript))
            if len(read[bundle.id]) == len(bundle.parts):
                yield _index(bundle, read.pop(bundle.id), shared)
    yield from (_index(bundle, read[bundle.id], shared) for bundle in job if bundle.id in read)


def _transcripts(
    path: Path, names: list[str | None], options: formats.ReadOptions
) -> Iterator[tuple[str | None, Transcript | InputError]]:
    """Each name once, with its transcript or with the reason that there is none."""
    waiting = dict.fromkeys(names)
    missing: Transcript | InputError = Transcript("")
    try:
        for transcript in formats.read(path, options):
            name = transcript.recording or next((lattice.utterance for lattice in transcript.lattices), None)
            for candidate in (name, None):
                if candidate in waiting:
                    del waiting[candidate]
                    yield candidate, transcript
                    break
    except InputError as error:
        missing = error
    yield from ((name, missing) for name in waiting)


def _index(bundle: Bundle, read: list[tuple[FilePart, Transcript | InputError]], shared: Shared) -> Outcome:
    outcome = Outcome(bundle.id, errors=[it for _, it in read if isinstance(it, InputError)])
    parts = [(part, it) for part, it in read if isinstance(it, Transcript)]
    if outcome.errors and all(part.phones for part, _ in parts):
        return outcome
    try:
        settled = _own_language(bundle, [transcript for _, transcript in parts])
    except InputError as error:
        outcome.errors.append(error)
        return outcome
    outcome.language = settled or bundle.fallback_language or DEFAULT_LANGUAGE
    outcome.language_settled = bool(settled)
    speech = _speech(parts)
    options = shared.options
    pronounce = Pronouncer(outcome.language, Lexicon(shared.lexicons.of(outcome.language)))
    outcome.indexed = index_speech(bundle.id, speech, pronounce, options.merge, options.items_per_word)
    outcome.has_lattices = bool(speech.word_lattices or speech.phone_lattices)
    ends_s = [outcome.indexed.end_s, bundle.recognised.duration_s if bundle.recognised else 0.0]
    for part, transcript in parts:
        outcome.repairs.update(transcript.repairs)
        ends_s.append((part.segment.end_s if part.segment else transcript.duration_s) or 0.0)
    outcome.duration_s = round(max(ends_s), 3)
    return outcome


def _own_language(bundle: Bundle, transcripts: Sequence[Transcript]) -> str | None:
    """The language that the metadata, or else the file, names. One that cannot be spoken needs a fallback."""
    named = [bundle.stated_language, bundle.recognised.language if bundle.recognised else None]
    name = next(filter(None, [*named, *(transcript.language for transcript in transcripts)]), None)
    try:
        return language_code(name) if name else None
    except WordspotError as error:
        if bundle.fallback_language:
            return None
        cause = f'its language "{name}" is not one that espeak-ng speaks'
        raise InputError(bundle.source, None, cause, "Name a near one with --language.") from error


def _speech(parts: Sequence[tuple[FilePart, Transcript]]) -> Speech:
    cues: list[Cue] = []
    words: list[Lattice] = []
    phones: list[Lattice] = []
    for part, transcript in parts:
        offset_s, channel = (part.segment.start_s, part.segment.channel) if part.segment else (0.0, None)
        lattices = phones if part.phones else words
        lattices += [lattice.placed(offset_s, channel) for lattice in transcript.lattices]
        for cue in transcript.cues:
            if part.segment:
                tokens = tuple(_later(token, offset_s) for token in cue.tokens)
                cue = replace(_later(cue, offset_s), tokens=tokens, channel=channel or cue.channel)
            cues.append(cue)
    return Speech(tuple(cues), tuple(words), tuple(phones))


def _later(timed: Timed, offset_s: float) -> Timed:
    start_s, end_s = (
        None if time_s is None else time_s + offset_s for time_s in (timed.start_s, timed.end_s)
    )
    return replace(timed, start_s=start_s, end_s=end_s)
