"""The last step of an ingest: listening to recordings that are in the index, or saying what that would do."""

import os
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from wordspot.ingest import audio
from wordspot.ingest.listening.attaching import attached, detached
from wordspot.ingest.listening.kept import Kept, is_outdated, path_of
from wordspot.ingest.listening.model import AcousticModel, check_extra
from wordspot.ingest.listening.windows import WINDOW_S, hear
from wordspot.ingest.options import IngestOptions, IngestReport, Progress
from wordspot.language.codes import DEFAULT_LANGUAGE
from wordspot.speech.errors import InputError, WordspotError
from wordspot.speech.hearing import SETTING
from wordspot.speech.recording import Recording
from wordspot.speech.transcript import DEFAULT_CHANNEL
from wordspot.store.interface import Store

DEFAULT_MODELS = {"en": "facebook/wav2vec2-base-960h"}


@dataclass(frozen=True, slots=True)
class _Job:
    recording: Recording
    media: Path
    model: str
    kept: Kept | None = None  # all of it, from an earlier run

    def hindrance(self) -> str | None:
        """Why such recordings cannot be heard, if this one cannot."""
        n_channels = len(self.recording.channels)
        if not os.path.isfile(self.media):
            return "they have no media file"
        if not self.model:
            return f'their language, "{self.recording.language}", needs an --acoustic-model'
        if not self.recording.n_passages:
            return "their transcripts have no words"
        if n_channels > 1 and (n_channels, audio.header(self.media).n_channels) != (2, 2):
            return "their channels are not the left and right of their media"
        return None


def listen(
    store: Store,
    tapes: Mapping[str, Path | None],
    options: IngestOptions,
    report: IngestReport,
    progress: Progress,
) -> None:
    """Hear some recordings, given by id with any media found beside them. With none given, hear them all.

    Unless the options ask for listening, they only get back what was kept of an earlier hearing.
    """
    if not options.listen and not (tapes and store.setting(SETTING)):
        return
    listener, jobs = _Listener(store, options, report), []
    for recording in list(store.recordings(tapes or None)):
        with _failing_alone(options, report):
            job = _job_for(recording, tapes.get(recording.id), options, report)
            if job and job.kept:
                listener.attach(job, job.kept)
            elif job:
                jobs.append(job)
    done_s, all_s = 0.0, sum(job.recording.duration_s for job in jobs)
    try:
        for job in jobs:
            with _failing_alone(options, report):
                for heard_s in listener.hear(job):
                    if heard_s < job.recording.duration_s:
                        progress("listening", done_s + heard_s, all_s)
            done_s += job.recording.duration_s
            progress("listening", done_s, all_s)
    except WordspotError as error:  # the extra or the model is missing, or the store fails
        report.errors.append(error)


def foresee(
    held: Mapping[str, Recording],
    tapes: Mapping[str, Path | None],
    options: IngestOptions,
    report: IngestReport,
) -> None:
    """Add to a dry run's report what `listen` would do after the ingest that it plans."""
    if not options.listen:
        return
    recordings = {} if tapes else dict(held)
    for it in report.planned:
        new = Recording(it.id, 0, it.language or DEFAULT_LANGUAGE, channels=(DEFAULT_CHANNEL,), n_passages=1)
        old = held.get(it.id, new)
        model = old.acoustic_model if it.action == "keep" else None
        recordings[it.id] = replace(old, language=new.language, media=it.media, acoustic_model=model)
    seconds = Counter[str]()
    for recording in recordings.values():
        with _failing_alone(options, report):
            job = _job_for(recording, tapes.get(recording.id), options, report)
            if job and job.kept:
                report.repairs["recordings to get back what was heard before"] += 1
            elif job:
                report.repairs["recordings to listen to"] += 1
                seconds[job.model] += round(audio.header(job.media).duration_s or recording.duration_s)
    report.notes += [f'"{model}" would hear {it / 3600:.2f} hours of sound.' for model, it in seconds.items()]
    try:
        if seconds:
            check_extra()
    except WordspotError as error:
        report.errors.append(error)


def _job_for(
    recording: Recording, tape: Path | None, options: IngestOptions, report: IngestReport
) -> _Job | None:
    """None if the recording has its hearing, or can have none."""
    folder = os.path.expanduser(options.acoustic_model or "")
    asked = os.path.realpath(folder) if os.path.isdir(folder) else options.acoustic_model
    is_heard = bool(recording.acoustic_model) and asked in (None, recording.acoustic_model)
    played, path = Path(recording.media or ""), path_of(options.transcripts, recording.id)
    media = tape if tape and not os.path.isfile(played) else played  # which may be an address
    if is_heard and not (options.listen and is_outdated(path, media)):
        return None
    kept = Kept.read(path, media, len(recording.channels)) if os.path.isfile(media) else None
    if kept and kept.finished and asked in (None, kept.model):
        return _Job(recording, media, kept.model, kept)
    if options.listen:
        model = asked or (kept.model if kept else recording.acoustic_model)
        job = _Job(recording, media, model or DEFAULT_MODELS.get(recording.language, ""))
        if not (reason := job.hindrance()):
            return job
        report.repairs[f"recordings not listened to, since {reason}"] += 1
    return None


@contextmanager
def _failing_alone(options: IngestOptions, report: IngestReport) -> Iterator[None]:
    """Report a fault of one recording's files, so that the others go on."""
    try:
        yield
    except InputError as error:
        report.errors.append(error)
    except OSError as error:
        path, reason = error.filename or options.transcripts, (error.strerror or str(error)).lower()
        remedy = "Check its permissions, or keep what is heard elsewhere with --transcripts."
        report.errors.append(InputError(path, None, reason, remedy))


class _Listener:
    """Each recording is written as soon as it is heard. A model is loaded only when it is needed."""

    def __init__(self, store: Store, options: IngestOptions, report: IngestReport) -> None:
        self._store, self._options, self._report = store, options, report
        self._models: dict[str, AcousticModel] = {}

    def hear(self, job: _Job) -> Iterator[float]:
        """Do a job, and say now and then how many seconds are done."""
        recording, media, n_channels = job.recording, job.media, len(job.recording.channels)
        if job.model not in self._models:
            self._models = {job.model: AcousticModel(job.model)}
        path = path_of(self._options.transcripts, recording.id)
        kept = Kept.read(path, media, n_channels)
        if not kept or kept.model != job.model:
            if recording.acoustic_model:  # so that an interrupted run is not taken for a finished one
                self._store.rewrite([recording.id], detached)
                self._store.flush()
            kept = Kept.begin(path, media, job.model, n_channels)
        for n_done in kept.finish(hear(media, self._models[job.model], n_channels, len(kept.windows))):
            yield n_done * WINDOW_S
        self.attach(job, kept)

    def attach(self, job: _Job, kept: Kept) -> None:
        """Write what was heard into the index."""
        recording, media = job.recording, job.media
        store, hearings = self._store, dict(zip(sorted(recording.channels), kept.hearings(), strict=False))
        if not store.setting(SETTING):
            store.put_setting(SETTING, True)
        store.rewrite([recording.id], partial(attached, kept.model, hearings))
        store.flush()
        if any(it.acoustic_model == kept.model for it in store.recordings([recording.id])):
            self._report.repairs["recordings listened to"] += 1
        elif self._options.listen:
            self._report.notes.append(
                f'{media}: what "{kept.model}" heard is unlike the transcript of "{recording.id}", so it is not '
                "used. Check that they are of the same recording, and that the model knows its language."
            )
