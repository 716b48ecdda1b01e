"""The methods of `Archive` by which staff decide, and undo what they decided."""

from __future__ import annotations

import os
from datetime import date
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from wordspot.curation import deciding, exchange, journal
from wordspot.curation.base import Viewing
from wordspot.curation.times import seconds_of, span_of, span_text
from wordspot.query import engine
from wordspot.query.joining.fields import is_field
from wordspot.query.joining.finder import PhraseFinder
from wordspot.query.options import SearchArguments, search_options
from wordspot.query.syntax.parser import parse
from wordspot.query.verdicts import is_about, subject
from wordspot.speech.decisions import Correction, Decision, Restriction, Span, Verdict, overlap
from wordspot.speech.errors import InputError, WordspotError
from wordspot.speech.hit import clock
from wordspot.speech.opening import is_database

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Curating(Viewing):
    """A span is a pair of seconds, or text such as "59-62" or "0:59-1:02"."""

    def restrict(
        self,
        recording: str | None = None,
        *,
        span: Span | str | None = None,
        column: str | None = None,
        until: date | str | None = None,
    ) -> Restriction:
        """Hide a recording, a span of one or a column from visitors: for good, or until the day it opens."""
        store, made = self._stored(), deciding.restriction(recording, span, column, until)
        deciding.require_target(store, made)
        journal.record(self._writable(), [made])
        return made

    def lift(
        self, recording: str | None = None, *, span: Span | str | None = None, column: str | None = None
    ) -> list[Restriction]:
        """Undo the restriction that is named; or, if there is none, those on the spans within it."""
        lifted = deciding.to_lift(self.restrictions(), deciding.restriction(recording, span, column))
        journal.record(self._writable(), undone=lifted)
        return lifted

    def restrictions(self) -> list[Restriction]:
        """In the order made, with those whose day has come."""
        return journal.restrictions(self._stored())

    def review(
        self,
        query: str,
        recording: str,
        /,
        at_s: float | str,
        right: bool | None,
        **options: Unpack[SearchArguments],
    ) -> Verdict:
        """Judge a query's hit at a time, or with None undo that. `options` are those that it was found with."""
        at_s, about = seconds_of(at_s), self._subject(query)
        earlier = [it for it in self.verdicts(query) if it.recording == recording]
        if right is None:
            near = [it for it in earlier if options.get("channel") in (None, it.channel)]
            if not (verdict := deciding.nearest(((it, it.span, 0.0) for it in near), at_s)):
                raise WordspotError(f'"{query}" has no verdict at {clock(at_s)} in {recording!r}.')
            journal.record(self._writable(), undone=[verdict])
            return verdict
        store = self._store()
        narrowed = search_options({**options, "recording": deciding.held(store, recording).id, "weak": True})
        hits = engine.every_hit(PhraseFinder(store, narrowed), query)
        if not (hit := deciding.nearest(((it, (it.start_s, it.end_s), it.probability) for it in hits), at_s)):
            raise WordspotError(
                f'"{query}" has no hit at {clock(at_s)} in {recording!r}. Search for its time.'
            )
        verdict = Verdict(about, recording, (hit.start_s, hit.end_s), bool(right), hit.channel, hit.heard)
        replaced = [it for it in earlier if is_about(it, verdict.channel, verdict.span)]
        journal.record(self._writable(), [verdict], replaced)
        return verdict

    def verdicts(self, query: str | None = None) -> list[Verdict]:
        """All of them, or those on a query, in the order made."""
        store = self._stored()
        return journal.verdicts(store) if query is None else journal.verdicts_on(store, self._subject(query))

    def correct(
        self, recording: str, span: Span | str, text: str, *, channel: str | None = None
    ) -> Correction:
        """Replace the words that have their middle in a span. An empty text deletes them."""
        held, span, text = (
            deciding.held(self._stored(), recording),
            span_of(span),
            deciding.checked_text(text),
        )
        made = deciding.correction(held, self.transcript(recording), span, text, channel)
        journal.record(self._writable(), [made])
        return made

    def uncorrect(self, recording: str, span: Span | str, *, channel: str | None = None) -> list[Correction]:
        """Undo the latest correction of that very span, or else the latest that overlaps it."""
        made, span = (
            [it for it in self.corrections(recording) if channel in (None, it.channel)],
            span_of(span),
        )
        undone = ([it for it in made if it.span == span] or [it for it in made if overlap(it.span, span)])[
            -1:
        ]
        if not undone:
            raise WordspotError(f"{recording!r} has no correction in {span_text(span)}.")
        journal.record(self._writable(), undone=undone)
        return undone

    def corrections(self, recording: str | None = None) -> list[Correction]:
        """All of them, or those of a recording, in the order made."""
        return [it for it in journal.corrections(self._stored()) if recording in (None, it.recording)]

    def export_decisions(self, path: str | os.PathLike[str]) -> int:
        """Write all restrictions, corrections and verdicts to a file, a line each. Returns how many."""
        decisions = self._decisions()
        if is_database(path):
            raise InputError(path, None, "it is a SQLite database", "Name another file for the decisions.")
        Path(path).write_bytes("".join(exchange.lines(decisions)).encode())
        return len(decisions)

    def import_decisions(self, path: str | os.PathLike[str]) -> int:
        """Add those of such a file, even on recordings that are yet to be ingested. Returns how many."""
        self._stored()
        decisions = exchange.read_decisions(Path(path))
        journal.record(self._writable(), decisions)
        return len(decisions)

    def _decisions(self) -> list[Decision]:
        return [*self.restrictions(), *self.corrections(), *self.verdicts()]

    def _subject(self, query: str) -> str:
        return subject(parse(query, partial(is_field, self._stored())))
