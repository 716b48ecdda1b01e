"""A hash of everything that a recording's passages are made from, to tell when it has changed."""

from hashlib import blake2b
from pathlib import Path

from wordspot.ingest.options import IngestOptions
from wordspot.ingest.sources.bundles import Bundle
from wordspot.language.lexicon import Lexicons
from wordspot.speech.errors import InputError
from wordspot.speech.opening import open_bytes
from wordspot.speech.recording import Recording

PARTIAL = "-partial"  # ends the revision of a recording that lacks a part, so that it is read again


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
        digest = blake2b(self._settings + repr((language, settled)).encode(), digest_size=8)
        digest.update(self._lexicon(language) + self._content(bundle))
        return digest.hexdigest()

    def is_current(self, bundle: Bundle, old: Recording | None) -> bool:
        """Whether reading a bundle would give just what the index holds."""
        self._content(bundle)  # hashed before it is read, so a file that changes meanwhile is read again
        if old is None:
            return False
        if bundle.stated_language:
            return old.revision == self.of(bundle, bundle.stated_language, settled=True)
        return old.revision in (
            self.of(bundle, old.language, settled=True),
            self.of(bundle, bundle.fallback_language or old.language, settled=False),
        )

    def _content(self, bundle: Bundle) -> bytes:
        return b"".join(self._file(it.path) + repr((it.segment, it.phones)).encode() for it in bundle.parts)

    def _lexicon(self, language: str) -> bytes:
        if language not in self._lexicon_hashes:
            entries = sorted(self._lexicons.of(language).items())
            self._lexicon_hashes[language] = blake2b(repr(entries).encode(), digest_size=16).digest()
        return self._lexicon_hashes[language]

    def _file(self, path: Path) -> bytes:
        if path not in self._files:
            digest = blake2b(digest_size=16)
            try:
                with open_bytes(path) as file:
                    while block := file.read(1 << 20):
                        digest.update(block)
            except OSError as error:
                raise InputError(
                    path, None, f"cannot read it: {error.strerror}", "Check the path."
                ) from error
            self._files[path] = digest.digest()
        return self._files[path]
