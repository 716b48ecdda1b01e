"""One job of recognition: whether it can be reused or resumed, and how it ended."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from wordspot.ingest.audio.folder import Journal, Recognised
from wordspot.ingest.audio.options import RecognitionOptions, with_defaults
from wordspot.speech.errors import InputError


@dataclass(slots=True, eq=False)
class Tape:
    """A media file on its way to an outcome."""

    media: Path
    folder: Path
    options: RecognitionOptions
    journal: Journal | None = None  # of a run that is under way
    outcome: Recognised | InputError | None = None
    from_s: float = 0.0  # where an earlier run stopped
    work_s: float = 0.0  # from there to the end

    def prepare(self) -> None:
        """Settle all that is quick, so that a refusal comes before the hours of work."""
        if earlier := Journal.read(self.folder):
            fits = earlier.fits(self.media, self.options)
            if fits and earlier.is_whole():
                self.outcome = earlier.result(self.media, reused=True)
                return
            if fits and not earlier.finished:
                self.journal, self.options = earlier, earlier.options
            else:
                earlier.check_unedited()
        self.options = with_defaults(self.options)
        if self.journal:
            end_s = self.journal.plan.duration_s
            self.from_s = next((piece.start_s for piece in self.journal.pieces_left()), end_s)
            self.work_s = end_s - self.from_s
        else:
            from wordspot.ingest.audio.decoding import stated_duration_s

            self.work_s = stated_duration_s(self.media)

    @contextmanager
    def failing_alone(self) -> Iterator[None]:
        """Make a fault of this file or its folder its outcome, so that the others go on."""
        try:
            yield
        except InputError as error:
            self.outcome = error
        except OSError as error:
            path = error.filename or self.folder
            remedy = "Keep the transcripts elsewhere with --transcripts."
            if path == str(self.media):
                remedy = "Check its name and its permissions."
            self.outcome = InputError(path, None, (error.strerror or str(error)).lower(), remedy)
