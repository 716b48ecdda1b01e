"""Keeping every core busy: tapes are surveyed, and pieces handed out, ahead of the results being saved."""

import re
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import replace
from itertools import islice, takewhile
from threading import Event

from anyascii import anyascii

from wordspot.ingest.audio.decoding import blocks, cut
from wordspot.ingest.audio.folder import Journal, Recognised
from wordspot.ingest.audio.planning import plan
from wordspot.ingest.audio.recogniser import Piece, PieceOutput, Recogniser
from wordspot.ingest.audio.source import MediaFingerprint
from wordspot.ingest.audio.survey import Survey, survey
from wordspot.ingest.audio.tape import Tape
from wordspot.speech.errors import InputError

PIECES_AHEAD = 4  # for each worker; this bounds the sound in memory
LANGUAGE_PIECES = 3  # that a recording's language is detected from

_Work = tuple[Journal, Piece, Future[PieceOutput]]


class Run:
    """The recognition of some prepared tapes. Close it to end its workers."""

    def __init__(self, tapes: Sequence[Tape], progress: Callable[[float, float], None] | None) -> None:
        self._tapes, self._progress = tapes, progress
        self._done_s, self._total_s = 0.0, sum(tape.work_s for tape in tapes)
        self._recognisers: dict[str | None, Recogniser] = {}
        self._closing = Event()
        self._surveyor = ThreadPoolExecutor(1)
        self._unsurveyed = deque(tape for tape in tapes if not tape.outcome and not tape.journal)
        self._surveys: deque[Future[tuple[MediaFingerprint, Survey]]] = deque()

    def outcomes(self) -> Iterator[Recognised | InputError]:
        """One for each tape, in order."""
        self._report(0.0)
        self._survey_next()
        waiting: deque[tuple[Tape, _Work | None]] = deque()  # None marks the end of a tape
        for tape in self._tapes:
            for work in self._hand_out(tape):
                waiting.append((tape, work))
                while len(waiting) > PIECES_AHEAD * self._recogniser(tape).n_workers:
                    yield from self._take(*waiting.popleft())
            waiting.append((tape, None))
            while waiting and waiting[0][1] is None:
                yield from self._take(*waiting.popleft())
        while waiting:
            yield from self._take(*waiting.popleft())

    def close(self) -> None:
        self._closing.set()
        for recogniser in self._recognisers.values():
            recogniser.close()
        self._surveyor.shutdown(cancel_futures=True)

    def _survey_next(self) -> None:
        if self._unsurveyed:
            self._surveys.append(self._surveyor.submit(self._survey, self._unsurveyed.popleft()))

    def _survey(self, tape: Tape) -> tuple[MediaFingerprint, Survey]:
        source = MediaFingerprint.of(tape.media, tape.folder)
        return source, survey(takewhile(lambda _: not self._closing.is_set(), blocks(tape.media)))

    def _begin(self, tape: Tape, recogniser: Recogniser) -> Journal:
        self._survey_next()
        source, surveyed = self._surveys.popleft().result()
        planned = plan(surveyed, recogniser.longest_piece_s, recogniser.joins_spans)
        self._total_s += planned.duration_s - tape.work_s  # a header may be wrong
        tape.work_s = planned.duration_s
        openings = islice(cut(tape.media, planned, planned.pieces), LANGUAGE_PIECES)
        language = recogniser.language(tape.options.language, (samples for _, samples in openings))
        return Journal.begin(tape.folder, source, replace(tape.options, language=language), planned)

    def _hand_out(self, tape: Tape) -> Iterator[_Work]:
        if tape.outcome:
            return
        recogniser = self._recogniser(tape)
        name = re.sub(r"[^\w-]+", "_", anyascii(tape.media.stem))[:80] or "recording"
        with tape.failing_alone():
            journal = tape.journal = tape.journal or self._begin(tape, recogniser)
            for piece, samples in cut(tape.media, journal.plan, journal.pieces_left()):
                if tape.outcome:
                    return
                yield journal, piece, recogniser.start(name, piece, samples, journal.language)

    def _take(self, tape: Tape, work: _Work | None) -> Iterator[Recognised | InputError]:
        with tape.failing_alone():
            if work and not tape.outcome:
                journal, piece, future = work
                journal.add(piece, future.result())
                self._report(piece.start_s - tape.from_s)
            elif tape.journal and not tape.outcome:
                tape.outcome = self._finish(tape, tape.journal)
        if not work and tape.outcome:
            self._done_s += tape.work_s
            self._report(0.0)
            yield tape.outcome

    def _finish(self, tape: Tape, journal: Journal) -> Recognised:
        notes = [note for _, of_piece in sorted(journal.notes.items()) for note in of_piece]
        journal.finish(self._recogniser(tape).closing_files(notes, journal.language, journal.plan.duration_s))
        return journal.result(tape.media, reused=False)

    def _report(self, within_tape_s: float) -> None:
        if self._progress and self._total_s:
            self._progress(min(self._done_s + within_tape_s, self._total_s), self._total_s)

    def _recogniser(self, tape: Tape) -> Recogniser:
        """Loaded on first use. A resumed tape keeps the model that it began with, so there may be several."""
        model = tape.options.model
        if model not in self._recognisers:
            self._recognisers[model] = _load(model)
        return self._recognisers[model]


def _load(whisper_model: str | None) -> Recogniser:
    if whisper_model:
        from wordspot.ingest.audio.whisper import Whisper

        return Whisper(whisper_model)
    from wordspot.ingest.audio.sphinx import Sphinx

    return Sphinx()
