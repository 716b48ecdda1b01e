"""One ingest, step by step, from the paths that a user names to a flushed store."""

import os
from collections.abc import Callable, Mapping, Sequence
from contextlib import closing, nullcontext, suppress
from dataclasses import replace
from pathlib import Path

from wordspot.ingest.catalogue.describing import descriptions, own_description, read_sheets
from wordspot.ingest.catalogue.rows import Description
from wordspot.ingest.formats import NoTimesError
from wordspot.ingest.formats.lexicons import read_lexicon
from wordspot.ingest.jobs import Shared, grouped
from wordspot.ingest.merging.postings import MERGES
from wordspot.ingest.options import IngestOptions, IngestReport, Progress
from wordspot.ingest.recognising import recognise, reuse
from wordspot.ingest.revisions import Revisions
from wordspot.ingest.sources import sidecars
from wordspot.ingest.sources.bundles import Bundle
from wordspot.ingest.sources.discovery import NEEDS_TIMES, discover_all
from wordspot.ingest.sources.gathering import NO_TIMES, gather
from wordspot.ingest.sources.held import Held, is_earlier
from wordspot.ingest.sources.leftovers import name_unread, note_left_out
from wordspot.ingest.updating import Updater
from wordspot.ingest.workers import run_jobs
from wordspot.language.codes import DEFAULT_LANGUAGE, is_pronounced
from wordspot.language.lexicon import Lexicons, StoredLexicon, lexicon_setting, stored_lexicon
from wordspot.speech.errors import InputError, NoIndexError, WordspotError
from wordspot.store.interface import Store

MOST_IDS_NAMED = 5


def ingest(
    paths: Sequence[Path],
    options: IngestOptions,
    writable: Callable[[bool], Store],
    progress: Progress,
    readable: Callable[[], Store] | None = None,
) -> IngestReport:
    """Bring an index up to date with some files. It is created only if there is something to put in it.

    A fault in a file that an option names stops everything, before the index is touched. `readable` opens
    the index for a look at what it holds, unless it is known to be new.
    """
    if options.merge not in MERGES:
        raise WordspotError(f'There is no merging "{options.merge}". Choose one of {", ".join(MERGES)}.')
    report = IngestReport()
    lexicon = _given_lexicon(options, report)
    found = discover_all(paths, options)
    report.errors += found.errors
    sheets = read_sheets(found.sheets, options, report)
    held, settings = Held(), {}
    if readable:
        with suppress(NoIndexError) if paths else nullcontext(), closing(readable()) as index:
            held, settings = Held(index.recordings()), index.settings()
    bundles = gather(found, held, options, report)
    note_left_out(found, bundles, {sheet.path for sheet in sheets}, report)
    if paths and not bundles and not report.errors:
        remedy = NEEDS_TIMES if found.strays else "Check the path."
        if sheets:
            remedy = "To describe what is already indexed, use --metadata alone."
        where = ", ".join(map(str, paths))
        report.errors.append(WordspotError(f"There is no transcript or recording in {where}. {remedy}"))
    if bundles or not paths:
        sources = {it.id: Path(it.source) for it in held.values()} if sheets else {}
        for absorbed in (name for bundle in bundles for name in bundle.absorbs):
            sources.pop(absorbed, None)
        rows = descriptions(sheets, sources | {it.id: it.source for it in bundles}, report)
        own = _own_descriptions(
            bundles, {name: sources[name] for name in rows if name in sources}, options, report
        )
        bundles = _as_described(bundles, rows, own, held, options)
        store = None if options.dry_run else writable(bool(bundles))
        if store:  # an upgrade may have come between
            held, settings = Held(store.recordings()), store.settings()
        shared = Shared(options, Lexicons.of_index(settings, lexicon))
        updater = Updater(store, held, rows, own, Revisions(options, shared.lexicons), options, report)
        try:
            for recording in sorted((rows.keys() & held.keys()) - {bundle.id for bundle in bundles}):
                updater.describe(held[recording])
            _update(bundles, updater, shared, report, progress)
            mistaken = [
                it.id for path in found.not_speech if (it := held.read_from([path])) and is_earlier(it)
            ]
            updater.remove(mistaken if options.regroup else ())
            report.to_regroup += () if options.regroup else mistaken
            if store and lexicon:
                _keep_lexicon(store, shared, updater.languages, report)
        finally:
            updater.flush(progress)
        _note(updater, report)
    if not options.dry_run:
        name_unread(bundles, report)
    report.tidy()
    return report


def _given_lexicon(options: IngestOptions, report: IngestReport) -> StoredLexicon:
    if not options.lexicon:
        return {}
    entries = read_lexicon(options.lexicon, options.language, options.reading.encoding)
    lexicon, n_left_out = stored_lexicon(options.lexicon, entries)
    report.repairs["lexicon entries left out, as they are not one word"] += n_left_out
    return lexicon


def _own_descriptions(
    bundles: Sequence[Bundle], indexed: Mapping[str, Path], options: IngestOptions, report: IngestReport
) -> dict[str, Description]:
    """What files say of their own recordings, so that a row need not repeat it. `indexed` are more sources."""
    files = {name: sidecars.describing(source) for name, source in indexed.items()}
    own = {}
    for name, path in (files | {bundle.id: bundle.described_by for bundle in bundles}).items():
        try:
            if path and (cells := sidecars.describe(path, options.reading)):
                own[name] = own_description(path, cells, report)
        except InputError as error:
            report.errors.append(error)
    return own


def _as_described(
    bundles: Sequence[Bundle],
    rows: Mapping[str, Description],
    own: Mapping[str, Description],
    held: Held,
    options: IngestOptions,
) -> list[Bundle]:
    """The bundles with their languages and media, less new media that a row gives to a transcript."""
    given = set()
    for bundle in bundles:
        row, description = rows.get(bundle.id, Description(0)), own.get(bundle.id, Description(0))
        bundle.stated_language, bundle.described_language = row.language, description.language
        old = (bundle.absorbs and held.read_from([bundle.source])) or held.get(bundle.id)
        bundle.fallback_language = options.language or (old.language if old else None)
        if (media := row.media or description.media) and bundle.parts and os.path.isfile(media):
            bundle.media = Path(media)
            given.add(bundle.media)
    return [it for it in bundles if it.parts or it.id in held or given.isdisjoint(it.copies)]


def _update(
    bundles: Sequence[Bundle], updater: Updater, shared: Shared, report: IngestReport, progress: Progress
) -> None:
    """What has a transcript comes first, since recognising the rest may take days."""
    options = shared.options
    untimed = _index([bundle for bundle in bundles if bundle.readable], updater, shared, report, progress)
    unheard = [it for it in (*bundles, *untimed) if not it.readable and updater.needs_recognising(it)]
    updater.flush(progress)
    if options.dry_run:
        for bundle in unheard:
            reuse(bundle, options, report)
            if not bundle.readable:
                updater.settle(bundle, "recognise", bundle.stated_language or options.language, {})
    heard = (
        (it for it in unheard if it.readable)
        if options.dry_run
        else recognise(unheard, options, report, progress)
    )
    for bundle in heard:
        _index([bundle], updater, shared, report, lambda *_: None)
        updater.flush(progress)


def _index(
    bundles: Sequence[Bundle], updater: Updater, shared: Shared, report: IngestReport, progress: Progress
) -> list[Bundle]:
    """Read and write what has changed. Returns a bundle for each tape whose transcript proved to have no times."""
    changed, untimed = {}, []
    for done, bundle in enumerate(bundles):
        progress("comparing", done, len(bundles))
        if updater.needs_reading(bundle):
            changed[bundle.id] = bundle
    if bundles:
        progress("comparing", len(bundles), len(bundles))
    stage = "reading" if shared.options.dry_run else "indexing"
    if changed:
        progress(stage, 0, len(changed))
    for done, outcome in enumerate(run_jobs(grouped(list(changed.values())), shared), 1):
        bundle, errors = changed[outcome.id], outcome.reading.errors
        if bundle.media and errors and all(isinstance(it, NoTimesError) for it in errors):
            texts = [it.path for it in (*bundle.parts, *bundle.others) if it.track is None]
            report.left_out |= dict.fromkeys(texts, NO_TIMES)
            tape = replace(bundle, parts=[], others=[], untimed=[*bundle.untimed, *texts])
            untimed.append(replace(tape, source=bundle.tape or bundle.media))
        else:
            updater.write(bundle, outcome)
        progress(stage, done, len(changed))
    return untimed


def _note(updater: Updater, report: IngestReport) -> None:
    report.notes += updater.notes()
    if updater.n_assumed_english:
        report.notes.append(
            f"{updater.n_assumed_english:,} of the recordings named no language, so English was assumed. "
            "They have too little text to tell. If that is wrong, ingest them again with --language."
        )
    if unspoken := sorted(it for it in report.languages if not is_pronounced(it)):
        report.notes.append(
            f"These languages cannot be pronounced, so they are searched by spelling only: {', '.join(unspoken)}."
        )
    if ids := sorted(set(report.to_regroup)):
        n_more = len(ids) - MOST_IDS_NAMED
        named = ", ".join(f'"{it}"' for it in ids[:MOST_IDS_NAMED]) + (
            f" and {n_more:,} more" if n_more > 0 else ""
        )
        report.notes.append(
            f"A new index would make other recordings of the files of {named}. They keep their ids until you "
            "ingest with --regroup; add --dry-run to see first what that changes."
        )
    report.to_regroup = ids


def _keep_lexicon(store: Store, shared: Shared, languages: set[str], report: IngestReport) -> None:
    """Queries must be pronounced as the index was."""
    if not languages:
        report.notes.append(
            "The lexicon applies to queries at once, and to recordings when they are next ingested."
        )
        languages = {shared.options.language} if shared.options.language else set(store.totals().seconds)
    for language in languages or {DEFAULT_LANGUAGE}:
        store.put_setting(lexicon_setting(language), shared.lexicons.of(language))
