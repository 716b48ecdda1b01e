"""Readers of transcripts and lattices. A file's format is told from its content, never from its name."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from wordspot.ingest.formats.annotations import chat, elan, exmaralda, tei, textgrid, transcriber
from wordspot.ingest.formats.archives import ohms
from wordspot.ingest.formats.captions import broadcast, srt_vtt, subtitles, ttml, youtube
from wordspot.ingest.formats.documents import typed
from wordspot.ingest.formats.lattices import kaldi, slf
from wordspot.ingest.formats.reader import (
    Format,
    NoTimesError,
    NotSpeechError,
    Reader,
    ReadOptions,
    Richness,
    Source,
)
from wordspot.ingest.formats.recognisers import (
    amazon,
    assemblyai,
    azure,
    ctm,
    deepgram,
    google,
    speechmatics,
    vosk,
    whisper,
    whisper_cpp,
)
from wordspot.ingest.formats.repairs import repaired
from wordspot.ingest.formats.shapes import in_html, in_json, in_tables
from wordspot.speech.files import check_size
from wordspot.speech.transcript import Transcript

__all__ = [
    "READERS",
    "Format",
    "NoTimesError",
    "ReadOptions",
    "Richness",
    "describe",
    "identify",
    "names",
    "read",
]

# Asked in this order: formats with a signature first, those known only by their look last.
READERS = {
    reader.name: reader
    for reader in (
        slf.READER,
        srt_vtt.WEBVTT,
        textgrid.READER,
        elan.READER,
        transcriber.READER,
        exmaralda.READER,
        tei.READER,
        chat.READER,
        ohms.READER,
        ttml.READER,
        broadcast.SCC,
        broadcast.EBU_STL,
        *subtitles.READERS,
        youtube.READER,
        amazon.READER,
        deepgram.READER,
        speechmatics.READER,
        google.READER,
        azure.READER,
        assemblyai.READER,
        vosk.READER,
        whisper_cpp.READER,
        whisper.READER,
        in_json.READER,
        in_html.READER,
        srt_vtt.SRT,
        in_tables.WHISPER_TSV,
        in_tables.READER,
        kaldi.READER,
        ctm.READER,
        typed.READER,
    )
}
_NO_OPTIONS = ReadOptions()
_NO_LANGUAGE = ("", "und", "mul", "zxx", "auto", "multi", "unknown")


def identify(path: Path, options: ReadOptions = _NO_OPTIONS) -> Format | None:
    """The file's format, or None for a stray or companion file.

    Raises InputError if its suffix promises a transcript that is not there, and NoTimesError, a
    kind of InputError, for a transcript with no times.
    """
    source = Source(Path(path), options)
    if not (found := _recognise(source)):
        return None
    reader, richness = found
    check_size(path, reader.streams)
    return Format(reader.name, richness)


def names(path: Path, options: ReadOptions = _NO_OPTIONS) -> tuple[str, ...]:
    """The recordings or utterances that the file itself names, in its order."""
    source = Source(Path(path), options)
    found = _recognise(source)
    return tuple(dict.fromkeys(found[0].names(source))) if found and found[0].names else ()


def describe(path: Path, options: ReadOptions = _NO_OPTIONS) -> dict[str, str]:
    """What the file says of its recording, as a catalogue's row would: a cell for each heading."""
    source = Source(Path(path), options)
    found = _recognise(source)
    return found[0].describe(source) if found and found[0].describe else {}


def read(path: Path, options: ReadOptions = _NO_OPTIONS) -> Iterator[Transcript]:
    """A repaired transcript for each name in the file, or a single one if it gives no names."""
    source = Source(Path(path), options)
    found = _recognise(source)
    if found is None:
        remedy = f"The formats that can be read are {', '.join(sorted(READERS))}."
        raise source.error(None, "this is no transcript in a known format", remedy)
    for transcript in map(repaired, found[0].read(source)):
        if transcript.cues and not _has_times(transcript):
            raise source.no_times()
        yield replace(transcript, language=None) if transcript.language in _NO_LANGUAGE else transcript


def _recognise(source: Source) -> tuple[Reader, Richness] | None:
    path = source.path
    # macOS and Word keep `._` and `~$` files beside the real ones; opening a pipe would wait for ever.
    if path.name.startswith(("._", "~$")) or (path.exists() and not path.is_file()):
        return None
    for reader in READERS.values():
        try:
            if richness := reader.recognise(source):
                return reader, richness
        except NotSpeechError:
            return None
    promised = [reader.name for reader in READERS.values() if source.suffix in reader.suffixes]
    if promised or (source.suffix == ".json" and not source.head.startswith(("{", "["))):
        kind = promised[0] if promised else "JSON"
        cause = f"it is named as {kind}, but does not hold that" if source.text.strip() else "it is empty"
        raise source.error(None, cause, "Export or copy it again, or take it out of the folder.")
    return None


def _has_times(transcript: Transcript) -> bool:
    return any(
        cue.start_s is not None or any(token.start_s is not None for token in cue.tokens)
        for cue in transcript.cues
    )
