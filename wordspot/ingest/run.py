"""One ingest, step by step, from the paths that a user names to a flushed store."""

import os
from collections.abc import Callable, Mapping, Sequence
from contextlib import closing, nullcontext, suppress
from dataclasses import replace
from pathlib import Path

from wordspot.ingest.catalogue.describing import Sheet, descriptions, own_description, read_sheets
from wordspot.ingest.catalogue.rows import Description
from wordspot.ingest.formats import NoTimesError
from wordspot.ingest.formats.lexicons import read_lexicon
from wordspot.ingest.jobs import Shared, grouped
from wordspot.ingest.listening.run import foresee, listen
from wordspot.ingest.merging.postings import MERGES
from wordspot.ingest.options import IngestOptions, IngestReport, Progress, listed
from wordspot.ingest.recognising import recognise, recognised_before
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
        rows, own = _descriptions(bundles, sheets, held, options, report)
        bundles = _with_named_media(bundles, rows, own, held, options, report)
        _give_languages(bundles, rows, own, held, options)
        store = None if options.dry_run else writable(bool(bundles))
        if store:  # an upgrade may have come between
            held, settings = Held(store.recordings()), store.settings()
        shared = Shared(options, Lexicons.of_index(settings, lexicon))
        updater = Updater(store, held, rows, own, Revisions(options, shared.lexicons), options, report)
        unbundled = held.keys() - {bundle.id for bundle in bundles}
        mistaken = (held.read_from([path]) for path in found.not_speech)
        try:
            for recording in sorted(unbundled & rows.keys()):
                updater.describe(held[recording])
            _update(bundles, updater, shared, report, progress)
            updater.remove(it.id for it in mistaken if it and it.id in unbundled and is_earlier(it))
            if store and lexicon:
                _keep_lexicon(store, shared, updater.languages, report)
        finally:
            updater.flush(progress)
        _note(updater, report)
        tapes = {it.id: it.tape or it.media for it in bundles}
        if store:
            listen(store, tapes, options, report, progress)
        else:
            foresee(held, tapes, options, report)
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


def _descriptions(
    bundles: Sequence[Bundle],
    sheets: Sequence[Sheet],
    held: Held,
    options: IngestOptions,
    report: IngestReport,
) -> tuple[dict[str, Description], dict[str, Description]]:
    """By recording, what the catalogues say, and what its own files do. A row may be of any recording."""
    absorbed = {name for bundle in bundles for name in bundle.absorbs}
    indexed = {it.id: Path(it.source) for it in held.values() if it.id not in absorbed} if sheets else {}
    rows = descriptions(sheets, indexed | {it.id: it.source for it in bundles}, report)
    files = {name: sidecars.describing(indexed[name]) for name in rows.keys() & indexed.keys()}
    own = {}
    for name, path in (files | {bundle.id: bundle.described_by for bundle in bundles}).items():
        try:
            if path and (cells := sidecars.describe(path, options.reading)):
                own[name] = own_description(path, cells, report)
        except InputError as error:
            report.errors.append(error)
    return rows, own


def _with_named_media(
    bundles: Sequence[Bundle],
    rows: dict[str, Description],
    own: dict[str, Description],
    held: Held,
    options: IngestOptions,
    report: IngestReport,
) -> list[Bundle]:
    """Media that a transcript's description names is no recording by itself, unless the index holds both."""
    tapes = {path: it for it in bundles if it.source in it.copies for path in it.copies}
    taken = set()
    for bundle in (it for it in bundles if it.parts and it.source not in it.copies):
        named = (it[bundle.id].media for it in (rows, own) if bundle.id in it)
        if not (media := next(filter(None, named), None)) or not os.path.isfile(media):
            continue
        bundle.media = Path(media)
        if (tape := tapes.get(bundle.media)) is None or id(tape) in taken:
            continue
        if tape.id in held and bundle.id in held:
            if not options.regroup:
                report.to_regroup += [bundle.id, tape.id]
                continue
            bundle.absorbs = [*bundle.absorbs, tape.id, *tape.absorbs]
        elif tape.id in held:
            for described in (it for it in (rows, own) if bundle.id in it):
                described[tape.id] = described.pop(bundle.id)
            bundle.id, bundle.tape = tape.id, tape.tape
        bundle.copies = [*bundle.copies, *tape.copies]
        taken.add(id(tape))
    return [bundle for bundle in bundles if id(bundle) not in taken]


def _give_languages(
    bundles: Sequence[Bundle],
    rows: Mapping[str, Description],
    own: Mapping[str, Description],
    held: Held,
    options: IngestOptions,
) -> None:
    for bundle in bundles:
        bundle.stated_language = rows[bundle.id].language if bundle.id in rows else None
        bundle.described_language = own[bundle.id].language if bundle.id in own else None
        old = (bundle.absorbs and held.read_from([bundle.source])) or held.get(bundle.id)
        bundle.fallback_language = options.language or (old.language if old else None)


def _update(
    bundles: Sequence[Bundle], updater: Updater, shared: Shared, report: IngestReport, progress: Progress
) -> None:
    """What has a transcript comes first, since recognising the rest may take days."""
    options = shared.options
    untimed = _index([bundle for bundle in bundles if bundle.readable], updater, shared, report, progress)
    unheard = [it for it in (*bundles, *untimed) if not it.readable and updater.needs_recognising(it)]
    updater.flush(progress)
    if options.dry_run:
        heard = recognised_before(unheard, options, report)
        for bundle in (it for it in unheard if not it.readable):
            updater.settle(bundle, "recognise", bundle.stated_language or options.language, {})
    for bundle in heard if options.dry_run else recognise(unheard, options, report, progress):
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
            texts = [replace(it, richness=0) for it in (*bundle.parts, *bundle.others) if it.track is None]
            report.left_out |= {it.path: NO_TIMES for it in texts}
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
    report.to_regroup = sorted(set(report.to_regroup))
    if named := listed([f'"{it}"' for it in report.to_regroup]):
        report.notes.append(
            f"The files of {named} would be grouped otherwise in a new index. These stay as they are until you "
            "ingest with --regroup; add --dry-run to see first what that changes."
        )


def _keep_lexicon(store: Store, shared: Shared, languages: set[str], report: IngestReport) -> None:
    """Queries must be pronounced as the index was."""
    if not languages:
        report.notes.append(
            "The lexicon applies to queries at once, and to recordings when they are next ingested."
        )
        languages = {shared.options.language} if shared.options.language else set(store.totals().seconds)
    for language in languages or {DEFAULT_LANGUAGE}:
        store.put_setting(lexicon_setting(language), shared.lexicons.of(language))
