"""The last step of an ingest: listening to recordings that are in the index."""

import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from wordspot.ingest import audio
from wordspot.ingest.listening.attaching import attached, detached
from wordspot.ingest.listening.kept import Kept, is_outdated, path_of
from wordspot.ingest.listening.model import AcousticModel
from wordspot.ingest.listening.windows import WINDOW_S, hear
from wordspot.ingest.options import IngestOptions, IngestReport, Progress
from wordspot.speech.errors import InputError, WordspotError
from wordspot.speech.hearing import SETTING
from wordspot.speech.recording import Recording
from wordspot.store.interface import Store

DEFAULT_MODELS = {"en": "facebook/wav2vec2-base-960h"}


@dataclass(frozen=True, slots=True)
class _Job:
    recording: Recording
    media: Path
    model: str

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
        with listener.failing_alone():
            if job := listener.reuse_or_plan(recording, tapes.get(recording.id)):
                jobs.append(job)
    done_s, all_s = 0.0, sum(job.recording.duration_s for job in jobs)
    try:
        for job in jobs:
            with listener.failing_alone():
                for heard_s in listener.hear(job):
                    if heard_s < job.recording.duration_s:
                        progress("listening", done_s + heard_s, all_s)
            done_s += job.recording.duration_s
            progress("listening", done_s, all_s)
    except WordspotError as error:  # the extra or the model is missing, or the store fails
        report.errors.append(error)


class _Listener:
    """Each recording is written as soon as it is heard. A model is loaded only when it is needed."""

    def __init__(self, store: Store, options: IngestOptions, report: IngestReport) -> None:
        self._store, self._options, self._report = store, options, report
        name = options.acoustic_model
        folder = os.path.expanduser(name or "")
        self._asked = os.path.realpath(folder) if os.path.isdir(folder) else name
        self._models: dict[str, AcousticModel] = {}

    def reuse_or_plan(self, recording: Recording, tape: Path | None) -> _Job | None:
        """The job of hearing a recording, if it needs that."""
        is_heard = bool(recording.acoustic_model) and self._asked in (None, recording.acoustic_model)
        played, path = Path(recording.media or ""), path_of(self._options.transcripts, recording.id)
        media = tape if tape and not os.path.isfile(played) else played  # which may be an address
        if is_heard and not (self._options.listen and is_outdated(path, media)):
            return None
        kept = self._kept(recording, media) if os.path.isfile(media) else None
        if kept and kept.finished and self._asked in (None, kept.model):
            self._attach(recording, media, kept)
        elif self._options.listen:
            model = self._asked or (kept.model if kept else recording.acoustic_model)
            job = _Job(recording, media, model or DEFAULT_MODELS.get(recording.language, ""))
            if not (reason := job.hindrance()):
                return job
            self._report.repairs[f"recordings not listened to, since {reason}"] += 1
        return None

    def hear(self, job: _Job) -> Iterator[float]:
        """Do a job, and say now and then how many seconds are done."""
        recording, media, n_channels = job.recording, job.media, len(job.recording.channels)
        if job.model not in self._models:
            self._models = {job.model: AcousticModel(job.model)}
        kept = self._kept(recording, media)
        if not kept or kept.model != job.model:
            if recording.acoustic_model:  # so that an interrupted run is not taken for a finished one
                self._store.rewrite([recording.id], detached)
                self._store.flush()
            kept = Kept.begin(path_of(self._options.transcripts, recording.id), media, job.model, n_channels)
        for n_done in kept.finish(hear(media, self._models[job.model], n_channels, len(kept.windows))):
            yield n_done * WINDOW_S
        self._attach(recording, media, kept)

    @contextmanager
    def failing_alone(self) -> Iterator[None]:
        """Report a fault of one recording's files, so that the others go on."""
        try:
            yield
        except InputError as error:
            self._report.errors.append(error)
        except OSError as error:
            path, reason = error.filename or self._options.transcripts, (error.strerror or str(error)).lower()
            remedy = "Check its permissions, or keep what is heard elsewhere with --transcripts."
            self._report.errors.append(InputError(path, None, reason, remedy))

    def _kept(self, recording: Recording, media: Path) -> Kept | None:
        return Kept.read(path_of(self._options.transcripts, recording.id), media, len(recording.channels))

    def _attach(self, recording: Recording, media: Path, kept: Kept) -> None:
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
