"""The methods of `Archive` that give something to take away, and that look after its media."""

from __future__ import annotations

import os
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING
from urllib.parse import quote

from wordspot.curation import deciding, media
from wordspot.curation.base import Viewing
from wordspot.curation.tally import Tally, tally
from wordspot.curation.times import seconds_of, span_of
from wordspot.exports import clips
from wordspot.exports.citations import citation
from wordspot.exports.files import ExportFile, file_stem
from wordspot.exports.transcripts import transcript_file
from wordspot.query.options import SearchArguments
from wordspot.query.results.hits import media_url
from wordspot.speech.decisions import Span
from wordspot.speech.errors import ArgumentError, InputError, WordspotError
from wordspot.speech.hit import clock
from wordspot.store.interface import PAGE_URL, Problem

if TYPE_CHECKING:
    from typing_extensions import Unpack

SERVERS_AT_ONCE = 8  # requests, in `check_media`
CITED_S = 30  # of the media that a citation's link plays


class Presenting(Viewing):
    """All but `check_media` and `relocate` serve visitors too."""

    def transcript_file(self, recording: str, format_name: str = "text") -> ExportFile:
        """The transcript with its corrections, as "vtt", "srt", "text" or "json"."""
        return transcript_file(
            deciding.held(self._store(), recording), self.transcript(recording), format_name
        )

    def cite(self, recording: str, at_s: float | str, *, link: str | None = None) -> str:
        """A citation of a moment. Unless given, its link is to the page, or else to media on the web."""
        store, at_s = self._store(), seconds_of(at_s)
        held = deciding.held(store, recording)
        word = deciding.nearest(
            ((it, (it.start_s, it.end_s), 0.0) for it in self.transcript(recording)), at_s
        )
        if not link and (page := store.setting(PAGE_URL)):
            link = f"{page}/?recording={quote(recording, safe='')}&t={at_s:.2f}"
        elif not link and "://" in (held.media or ""):
            link = media_url(held.media, at_s, at_s + CITED_S)
        return citation(held, at_s, word.speaker if word else None, link)

    def tally(self, query: str, *, column: str = "collection", **options: Unpack[SearchArguments]) -> Tally:
        """How many likely hits a search has in each year, and under each value of a column."""
        return tally(
            self._finder({**options, "weak": False, "sort": "probability", "context": 0}), query, column
        )

    def playback(self, recording: str) -> media.Playback:
        """Whether a browser can play a recording's media, and if not, why."""
        return media.playback(*self._sound(recording))

    def clip(self, recording: str, start_s: float, end_s: float, *, suffix: str | None = None) -> ExportFile:
        """A stretch of local media as ".wav", ".mp3" or ".mp4", which is the default for video.

        For a visitor, restricted spans are silent, and a recording that has any gives no picture.
        """
        (path, silenced), span = self._sound(recording), span_of((max(0.0, start_s), end_s))
        if span[1] - span[0] > clips.MAX_CLIP_S or suffix not in (None, *clips.CODECS):
            raise ArgumentError(
                f"A clip lasts at most {clips.MAX_CLIP_S} s, and is {' or '.join(clips.CODECS)}."
            )
        clips.require_decoder()
        if not (found := media.playback(path, silenced)).can_clip or not path:
            reason = found.reason or "Its media is on another server, or has no sound."
            raise WordspotError(f"No clip can be cut from {recording!r}. {reason}")
        suffix = suffix or (".mp4" if found.has_picture else ".wav")
        with_picture = found.has_picture and suffix == ".mp4"
        try:
            content = clips.clip(Path(path), span, suffix, with_picture, found.silenced)
        except InputError as error:  # which names the path
            raise WordspotError(f"No clip can be cut from {recording!r}: {error.cause}.") from None
        return ExportFile(f"{file_stem(recording)}_{clock(span[0]).replace(':', '-')}{suffix}", [content])

    def check_media(self, recordings: Iterable[str] | None = None, *, online: bool = False) -> list[Problem]:
        """The recordings whose media will not play as it is. Only if `online` are other servers asked."""
        held = [
            it
            for it in self._stored().recordings(None if recordings is None else set(recordings))
            if it.media
        ]
        faults = {}
        for recording in held:
            found = media.playback(recording.media, ())
            late = f"Its media's clock starts at {found.start_s:.1f} s, so a player may miss the moment."
            faults[recording.id] = found.reason or (late if found.start_s else None)
        if online:
            from concurrent.futures import ThreadPoolExecutor

            remote = {
                it.id: it.media for it in held if it.media and it.media.startswith(("http://", "https://"))
            }
            with ThreadPoolExecutor(SERVERS_AT_ONCE) as pool:
                faults.update(zip(remote, pool.map(media.server_fault, remote.values()), strict=True))
        return [Problem(it.id, f"{fault} ({it.media})", False) for it in held if (fault := faults[it.id])]

    def relocate(self, old: str | os.PathLike[str], new: str | os.PathLike[str]) -> list[str]:
        """Follow files that moved from one folder or web address to another. Returns the ids that changed."""
        held, target = list(self._stored().recordings()), next(media.spellings_of(os.fspath(new)))
        if not (target.startswith(("http://", "https://")) or os.path.exists(target or os.sep)):
            raise WordspotError(f"{new} does not exist. Name the folder that the files are in now.")
        for place in filter(None, media.spellings_of(os.fspath(old))):
            if moved := [after for it in held if (after := media.relocated(it, place, target)) != it]:
                store = self._writable()
                store.update(*moved)
                store.flush()
                return [it.id for it in moved]
        known = next((f" One is {path}." for it in held if (path := it.media or it.source)), "")
        raise WordspotError(f"The index has no file to move from {old} to {new}.{known}")

    def _sound(self, recording: str) -> tuple[str | None, list[Span] | None]:
        held = deciding.held(self._store(), recording)
        return self._view().sound_of(recording) if self._staff else (held.media, [])
