"""A hash of everything that a recording's passages are made from, to tell when it has changed."""

import os
from collections.abc import Sequence
from hashlib import blake2b
from pathlib import Path

from wordspot.ingest.options import IngestOptions
from wordspot.ingest.sources.bundles import SAVED_TOGETHER_S, Bundle, FilePart
from wordspot.ingest.sources.held import ALIGNED, REVISION_MARK, is_earlier
from wordspot.language.lexicon import Lexicons
from wordspot.speech.errors import InputError
from wordspot.speech.opening import open_bytes
from wordspot.speech.recording import Recording

PARTIAL = "-partial"  # ends the revision of a recording that lacks a part, so that it is read again
_VIDEO_BYTES = 1 << 20  # of each end of a video with subtitles inside


class Revisions:
    """Hashes each file once. Where a file lies does not count."""

    def __init__(self, options: IngestOptions, lexicons: Lexicons) -> None:
        self._lexicons = lexicons
        self._files: dict[Path, bytes] = {}
        self._lexicon_hashes: dict[str, bytes] = {}
        reading = options.reading
        settings = (options.merge, options.items_per_word, reading.encoding, reading.node_times)
        scales = (reading.frame_shift_s, reading.acoustic_scale, reading.lm_scale)
        self._settings = repr((settings, scales, reading.symbols and self._file(reading.symbols))).encode()

    def of(self, bundle: Bundle, language: str, settled: bool) -> str:
        """A bundle's revision in a language. `settled` is whether its file or the metadata named that."""
        digest = self._digest(self._whole(bundle), language, settled)
        return REVISION_MARK + digest + ALIGNED * bundle.aligns_stamped

    def unchanged_source(self, bundle: Bundle, old: Recording | None) -> Path | None:
        """Where the source of a recording now lies, if reading its bundle would give what the index holds."""
        whole = self._whole(
            bundle
        )  # hashed before it is read, so a file that changes meanwhile is read again
        if old is None or old.revision.endswith(PARTIAL):
            return None
        if not is_earlier(old) or bundle.aligns_stamped:
            return bundle.source if self._gives(whole, bundle, old) else None
        # Version 0.1.0 read one transcript. Another counts as a change if it is richer, or came later.
        files = [it for it in (*bundle.parts[:1], *bundle.others) if it.track is None]
        phones = [it for it in bundle.parts if it.phones]
        for source, parts in [(bundle.source, bundle.parts), *((it.path, [it, *phones]) for it in files[1:])]:
            if self._gives(self._content(parts), bundle, old):
                outdone = any(it.richness > parts[0].richness or it.is_later_than(parts[0]) for it in files)
                return None if outdone or _was_typed_since(bundle) else source
        return None

    def _gives(self, content: bytes, bundle: Bundle, old: Recording) -> bool:
        ways = [(old.language, True), (bundle.fallback_language or old.language, False)]
        if bundle.stated_language:
            ways = [(bundle.stated_language, True)]
        return any(self._digest(content, language, settled) in old.revision for language, settled in ways)

    def _digest(self, content: bytes, language: str, settled: bool) -> str:
        digest = blake2b(self._settings + repr((language, settled)).encode(), digest_size=8)
        digest.update(self._lexicon(language) + content)
        return digest.hexdigest()

    def _whole(self, bundle: Bundle) -> bytes:
        parts = (*bundle.parts, *bundle.others, *bundle.untimed)
        labels = repr([(it.track, it.labels.language, it.labels.corrected) for it in parts]).encode()
        return (
            self._content(parts) + labels + (self._file(bundle.described_by) if bundle.described_by else b"")
        )

    def _content(self, parts: Sequence[FilePart]) -> bytes:
        return b"".join(
            self._file(it.path, it.track is not None) + repr((it.segment, it.phones)).encode() for it in parts
        )

    def _lexicon(self, language: str) -> bytes:
        if language not in self._lexicon_hashes:
            entries = sorted(self._lexicons.of(language).items())
            self._lexicon_hashes[language] = blake2b(repr(entries).encode(), digest_size=16).digest()
        return self._lexicon_hashes[language]

    def _file(self, path: Path, ends_only: bool = False) -> bytes:
        if path not in self._files:
            digest = blake2b(digest_size=16)
            try:
                with open_bytes(path) as file:
                    if ends_only:
                        size = os.path.getsize(path)
                        digest.update(b"%d" % size + file.read(_VIDEO_BYTES))
                        file.seek(max(0, size - _VIDEO_BYTES))
                    while block := file.read(1 << 20):
                        digest.update(block)
            except OSError as error:
                raise InputError(
                    path, None, f"cannot read it: {error.strerror}", "Check the path."
                ) from error
            self._files[path] = digest.digest()
        return self._files[path]


def _was_typed_since(bundle: Bundle) -> bool:
    """Whether a document is newer than the transcript that would time it."""
    timed_s = [it.path.stat().st_mtime for it in bundle.parts[:1]] if bundle.untimed else []
    return any(it.saved_s > saved_s + SAVED_TOGETHER_S for it in bundle.untimed for saved_s in timed_s)
