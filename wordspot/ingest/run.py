"""One ingest, step by step, from the paths that a user names to a flushed store."""

from collections.abc import Callable, Sequence
from pathlib import Path

from wordspot.ingest.catalogue.describing import Sheet, descriptions, read_sheets
from wordspot.ingest.formats import NoTimesError
from wordspot.ingest.formats.lexicons import read_lexicon
from wordspot.ingest.jobs import Shared, grouped
from wordspot.ingest.merging.postings import MERGES
from wordspot.ingest.options import IngestOptions, IngestReport, Progress
from wordspot.ingest.recognising import recognise
from wordspot.ingest.revisions import Revisions
from wordspot.ingest.sources.bundles import Bundle
from wordspot.ingest.sources.discovery import NEEDS_TIMES, discover_all
from wordspot.ingest.sources.gathering import gather
from wordspot.ingest.updating import Updater
from wordspot.ingest.workers import run_jobs
from wordspot.language.codes import DEFAULT_LANGUAGE
from wordspot.language.lexicon import Lexicons, StoredLexicon, lexicon_setting, stored_lexicon
from wordspot.speech.errors import WordspotError
from wordspot.store.interface import Store


def ingest(
    paths: Sequence[Path], options: IngestOptions, open_store: Callable[[bool], Store], progress: Progress
) -> IngestReport:
    """Bring an index up to date with some files. It is created only if there is something to put in it.

    A fault in a file that an option names stops everything, before the index is touched.
    """
    if options.merge not in MERGES:
        raise WordspotError(f'There is no merging "{options.merge}". Choose one of {", ".join(MERGES)}.')
    report = IngestReport()
    lexicon = _given_lexicon(options, report)
    found = discover_all(paths, options)
    report.errors += found.errors
    report.repairs["stray files passed over"] += found.n_stray
    sheets = read_sheets(found.sheets, options, report)
    bundles = gather(found, options, report)
    if paths and not bundles and not report.errors:
        remedy = NEEDS_TIMES if found.n_stray else "Check the path."
        if sheets:
            remedy = "To describe what is already indexed, use --metadata alone."
        where = ", ".join(map(str, paths))
        report.errors.append(WordspotError(f"There is no transcript or recording in {where}. {remedy}"))
    if bundles or not paths:
        _update(open_store(bool(bundles)), bundles, sheets, lexicon, options, report, progress)
    report.tidy()
    return report


def _given_lexicon(options: IngestOptions, report: IngestReport) -> StoredLexicon:
    if not options.lexicon:
        return {}
    entries = read_lexicon(options.lexicon, options.language, options.reading.encoding)
    lexicon, n_left_out = stored_lexicon(options.lexicon, entries)
    report.repairs["lexicon entries left out, as they are not one word"] += n_left_out
    return lexicon


def _update(
    store: Store,
    bundles: Sequence[Bundle],
    sheets: Sequence[Sheet],
    lexicon: StoredLexicon,
    options: IngestOptions,
    report: IngestReport,
    progress: Progress,
) -> None:
    bundled = {bundle.id: bundle.source for bundle in bundles}
    old = {it.id: it for it in store.recordings(None if sheets else bundled)}  # rows may be of any recording
    rows = descriptions(sheets, {it.id: Path(it.source) for it in old.values()} | bundled, report)
    for bundle in bundles:
        bundle.stated_language = rows[bundle.id].language if bundle.id in rows else None
        bundle.fallback_language = options.language or (old[bundle.id].language if bundle.id in old else None)
    shared = Shared(options, Lexicons.of_index(store.settings(), lexicon))
    updater = Updater(store, old, rows, Revisions(options, shared.lexicons), options, report)
    try:
        for recording in sorted(rows.keys() - bundled.keys()):
            updater.describe(old[recording])
        # What has a transcript comes first, since recognising the rest may take days.
        untimed = _index([bundle for bundle in bundles if bundle.readable], updater, shared, progress)
        unheard = [bundle for bundle in (*bundles, *untimed) if not bundle.readable]
        store.flush()
        for bundle in recognise(list(filter(updater.needs_recognising, unheard)), options, report, progress):
            _index([bundle], updater, shared, lambda *_: None)
            store.flush()
        if lexicon:
            _keep_lexicon(store, shared, updater.languages, report)
    finally:
        store.flush()
    if updater.n_assumed_english:
        report.notes.append(
            f"{updater.n_assumed_english:,} of the recordings named no language, so English was assumed. "
            "If that is wrong, ingest them again with --language."
        )


def _index(bundles: Sequence[Bundle], updater: Updater, shared: Shared, progress: Progress) -> list[Bundle]:
    """Read and write what has changed. Returns a bundle for each tape whose transcript proved to have no times."""
    changed = {bundle.id: bundle for bundle in bundles if updater.needs_reading(bundle)}
    untimed = []
    if changed:
        progress("indexing", 0, len(changed))
    for done, outcome in enumerate(run_jobs(grouped(list(changed.values())), shared), 1):
        bundle = changed[outcome.id]
        if bundle.media and outcome.errors and all(isinstance(it, NoTimesError) for it in outcome.errors):
            tape = Bundle(bundle.id, bundle.media, media=bundle.media, stated_language=bundle.stated_language)
            untimed.append(tape)
        else:
            updater.write(bundle, outcome)
        progress("indexing", done, len(changed))
    return untimed


def _keep_lexicon(store: Store, shared: Shared, languages: set[str], report: IngestReport) -> None:
    """Queries must be pronounced as the index was."""
    if not languages:
        report.notes.append(
            "The lexicon applies to queries at once, and to recordings when they are next ingested."
        )
        languages = {shared.options.language} if shared.options.language else set(store.totals().seconds)
    for language in languages or {DEFAULT_LANGUAGE}:
        store.put_setting(lexicon_setting(language), shared.lexicons.of(language))
