"""Reading and indexing recordings: the work that runs in parallel."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from wordspot.ingest import audio
from wordspot.ingest.options import IngestOptions
from wordspot.ingest.passages.indexing import Indexed, index_speech
from wordspot.ingest.sources.bundles import Bundle, FilePart
from wordspot.ingest.sources.reading import Read, Reading, options_for, speech_of, transcripts
from wordspot.language.lexicon import Lexicon, Lexicons
from wordspot.language.pronouncing import Pronouncer

Job = Sequence[Bundle]  # recordings that share files, so that each file is read once


@dataclass(frozen=True, slots=True)
class Shared:
    """What all the jobs of one ingest have in common."""

    options: IngestOptions
    lexicons: Lexicons


@dataclass(frozen=True, slots=True)
class Outcome:
    """One recording, indexed as far as its files allowed."""

    id: str
    reading: Reading
    has_speech: bool = False
    indexed: Indexed | None = None  # never in a dry run
    has_lattices: bool = False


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
    read: dict[str, list[Read]] = {bundle.id: [] for bundle in job}
    header = cache(lambda media: audio.header(media) if media else audio.Header())
    for named in wanted.values():
        first, part = next(iter(named.values()))
        media = header(first.media if len(named) == 1 else None)
        for name, transcript in transcripts(
            part, list(named), options_for(first, shared.options.reading, media)
        ):
            bundle, part = named[name]
            read[bundle.id].append((part, transcript))
            if len(read[bundle.id]) == len(bundle.parts):
                yield _index(bundle, read.pop(bundle.id), header(bundle.media), shared)
    yield from (_index(it, read[it.id], header(it.media), shared) for it in job if it.id in read)


def _index(bundle: Bundle, read: Sequence[Read], media: audio.Header, shared: Shared) -> Outcome:
    options = shared.options
    speech, reading = speech_of(bundle, read, options.reading, media)
    if speech is None or options.dry_run:
        return Outcome(bundle.id, reading, speech is not None)
    pronounce = Pronouncer(reading.language, Lexicon(shared.lexicons.of(reading.language)))
    indexed = index_speech(bundle.id, speech, pronounce, options.merge, options.items_per_word)
    return Outcome(bundle.id, reading, True, indexed, bool(speech.word_lattices or speech.phone_lattices))
