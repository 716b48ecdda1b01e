"""Recognising many recordings, with no work done twice."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor
from contextlib import closing
from pathlib import Path

from wordspot.ingest.audio.folder import Journal, Recognised
from wordspot.ingest.audio.options import RecognitionOptions, checked
from wordspot.ingest.audio.tape import Tape
from wordspot.speech.errors import InputError, WordspotError


def recognised_before(media: Path, folder: Path, options: RecognitionOptions) -> Recognised | None:
    """What `recognise_all` would reuse. Nothing is written."""
    journal = Journal.read(folder)
    reusable = journal and journal.fits(media, checked(options)) and journal.is_whole()
    return journal.result(media, reused=True) if journal and reusable else None


def recognise_all(
    jobs: Sequence[tuple[Path, Path]],
    options: RecognitionOptions,
    progress: Callable[[float, float], None] | None = None,
) -> Iterator[Recognised | InputError]:
    """Recognise each (media file, output folder), and yield one outcome a job, in order.

    `progress` gets the seconds of sound done and in all, leaving out what earlier runs did.
    Raises WordspotError for what is no fault of one file: wrong options, a missing extra, or no model.
    """
    options = checked(options)
    tapes = [Tape(media, folder, options) for media, folder in jobs]
    for tape in tapes:
        with tape.failing_alone():
            tape.prepare()
    settled = [tape.outcome for tape in tapes if tape.outcome]
    if len(settled) == len(tapes):
        yield from settled
        return

    from wordspot.ingest.audio.run import Run  # needs the extras

    try:
        with closing(Run(tapes, progress)) as run:
            yield from run.outcomes()
    except BrokenExecutor as error:
        raise WordspotError(
            "A recogniser's process was killed, perhaps for lack of memory. Run the command again to resume."
        ) from error
