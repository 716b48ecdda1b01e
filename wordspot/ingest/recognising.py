"""Giving a transcript to each recording that has none."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from wordspot.ingest import audio
from wordspot.ingest.options import IngestOptions, IngestReport, Progress
from wordspot.ingest.sources.bundles import Bundle
from wordspot.speech.errors import InputError, WordspotError


def recognise(
    bundles: Sequence[Bundle], options: IngestOptions, report: IngestReport, progress: Progress
) -> Iterator[Bundle]:
    """Each bundle of a media file, as soon as it can be read. Failures go into the report."""
    by_language: dict[str | None, list[Bundle]] = defaultdict(list)
    for bundle in bundles:
        by_language[bundle.stated_language or options.language].append(bundle)
    heard_s = skipped_s = 0.0
    for language, group in by_language.items():
        for bundle, result in _results(group, language, options, report, progress):
            if not result.reused:
                heard_s, skipped_s = heard_s + result.duration_s, skipped_s + result.skipped_s
            yield bundle
    report.repairs["recordings that could not be recognised"] += sum(not it.recognised for it in bundles)
    if heard_s:
        report.notes.append(
            f"Recognised {heard_s / 60:.1f} minutes, of which {skipped_s / 60:.1f} were skipped as silence or "
            f"music. The transcripts are kept in {options.transcripts}."
        )


def recognised_before(
    bundles: Sequence[Bundle], options: IngestOptions, report: IngestReport
) -> list[Bundle]:
    """Those that `recognise` would give at once, from what an earlier run wrote."""
    for bundle in bundles:
        asked = replace(options.recognition, language=bundle.stated_language or options.language)
        try:
            if result := audio.recognised_before(bundle.source, options.transcripts / bundle.id, asked):
                bundle.take_recognised(result)
        except WordspotError as error:
            report.errors.append(error)
    return [bundle for bundle in bundles if bundle.readable]


def _results(
    bundles: Sequence[Bundle],
    language: str | None,
    options: IngestOptions,
    report: IngestReport,
    progress: Progress,
) -> Iterator[tuple[Bundle, audio.Recognised]]:
    jobs = [(bundle.source, options.transcripts / bundle.id) for bundle in bundles]
    asked = replace(options.recognition, language=language)
    try:
        results = audio.recognise_all(jobs, asked, partial(progress, "recognising"))
        for result, bundle in zip(results, bundles, strict=True):
            if isinstance(result, InputError):
                report.errors.append(result)
            else:
                bundle.take_recognised(result)
                yield bundle, result
    except WordspotError as error:  # an extra or a model is missing
        report.errors.append(error)
