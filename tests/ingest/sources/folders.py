"""Small media and captions, for tests of what a folder becomes."""

import io
import os
import wave

import av

from tests.ingest.audio.sounds import save, silence


def wav(seconds=0.1):
    data = io.BytesIO()
    with wave.open(data, "wb") as file:
        file.setparams((1, 1, 1000, 0, "NONE", ""))
        file.writeframes(bytes(round(1000 * seconds)))
    return data.getvalue()


def encoded(path, codec, seconds=2, **more):
    path.parent.mkdir(parents=True, exist_ok=True)
    return save(path, silence(seconds), codec, **more)


def captions(lines):
    """SubRip, from each caption's text by the second at which it starts. Each lasts 3 s."""

    def stamp(second):
        return f"{second // 3600:02}:{second // 60 % 60:02}:{second % 60:02},000"

    cues = enumerate(lines.items(), 1)
    return "".join(f"{n}\n{stamp(at)} --> {stamp(at + 3)}\n{text}\n\n" for n, (at, text) in cues)


def with_subtitles(path, tracks):
    """A Matroska file with sound, and with a SubRip track for each language."""
    path.parent.mkdir(parents=True, exist_ok=True)
    sources = [av.open(str(encoded(path, "flac", 20)))]
    sources += [av.open(io.BytesIO(text.encode()), format="srt") for text in tracks.values()]
    muxed = io.BytesIO()
    with av.open(muxed, "w", format="matroska") as container:
        streams = [container.add_stream_from_template(source.streams[0]) for source in sources]
        for stream, language in zip(streams[1:], tracks, strict=True):
            stream.metadata["language"] = language
        for source, stream in zip(sources, streams, strict=True):
            for packet in (packet for packet in source.demux() if packet.pts is not None):
                packet.stream = stream
                container.mux(packet)
            source.close()
    path.write_bytes(muxed.getvalue())
    return path


def age(path, seconds):
    """Make a file so much older."""
    os.utime(path, (path.stat().st_mtime - seconds,) * 2)


def ids(archive):
    return [recording.id for recording in archive.recordings()]


def text_of(archive, recording):
    return " ".join(word.text for word in archive.transcript(recording))
