"""Clips, silence, and media that will not play. Each second of the test's sound has a pitch of its own."""

import io
import threading
from fractions import Fraction
from http.server import BaseHTTPRequestHandler, HTTPServer

import av
import numpy as np
import pytest

from tests.curation.tapes import archive_of
from tests.transcripts import ctm, write
from wordspot import WordspotError

RATE, LENGTH_S = 16_000, 12
TEXT = "we walked along the river to the market and met Hirschfeld there by the old harbour wall at noon"


def pitch(second):
    return 300 + 100 * second


def make_media(path, codec, picture=None, start_s=0):
    """A picture's brightness tells its second too."""
    times_s = np.arange(RATE) / RATE
    path.parent.mkdir(parents=True, exist_ok=True)
    with av.open(str(path), "w") as file:
        sound = file.add_stream(codec, 48_000 if codec in ("ac3", "libopus") else RATE)
        sound.layout = "mono"
        if picture:
            video = file.add_stream(picture, 25)
            video.width, video.height, video.pix_fmt = 64, 48, "yuv420p"
        for second in range(LENGTH_S):
            tone = np.sin(2 * np.pi * pitch(second) * times_s, dtype=np.float32) / 2
            frame = av.AudioFrame.from_ndarray(tone[None], "fltp", "mono")
            frame.sample_rate, frame.pts, frame.time_base = RATE, (start_s + second) * RATE, Fraction(1, RATE)
            file.mux(sound.encode(frame))
            for step in range(25 if picture else 0):
                image = av.VideoFrame.from_ndarray(np.full((48, 64, 3), 20 * second, np.uint8), "rgb24")
                image.pts, image.time_base = (start_s + second) * 25 + step, Fraction(1, 25)
                file.mux(video.encode(image))
        for stream in file.streams:
            file.mux(stream.encode(None))


def with_media(folder, name="a.wav", codec="pcm_s16le", **options):
    make_media(folder / "tapes" / name, codec, **options)
    return archive_of(folder, {"a.ctm": ctm("a", TEXT), "metadata.csv": f"recording,media\na,{name}"})


def seconds_heard(clip):
    """For the middle of each second of a clip, the second of the source; or None for silence."""
    with av.open(io.BytesIO(b"".join(clip.pieces()))) as file:
        rate = file.streams.audio[0].rate
        samples = np.concatenate([frame.to_ndarray()[0] for frame in file.decode(audio=0)])
    pieces = [samples[at + rate // 4 :][: rate // 2] for at in range(0, len(samples) - rate // 2, rate)]
    return [round((abs(np.fft.rfft(it)).argmax() * 2 - 300) / 100) if it.any() else None for it in pieces]


@pytest.mark.parametrize(
    ("name", "codec", "options"),
    [
        ("a.wav", "pcm_s16le", {}),
        ("a.mp3", "libmp3lame", {}),
        ("a.opus", "libopus", {}),
        ("a.mkv", "ac3", {"picture": "mpeg4", "start_s": 100}),
        ("a.ts", "mp2", {"picture": "mpeg2video", "start_s": 100}),
    ],
)
def test_a_clip_holds_the_time_asked_for_and_a_visitors_is_silent_where_restricted(
    tmp_path, name, codec, options
):
    archive = with_media(tmp_path, name, codec, **options)
    archive.restrict("a", span="7-8")
    clip, visitors = archive.clip("a", 6, 9), archive.for_visitors()
    assert (seconds_heard(clip), seconds_heard(archive.clip("a", 10, 30, suffix=".mp3"))) == (
        [6, 7, 8],
        [10, 11],
    )
    if options:
        with av.open(io.BytesIO(b"".join(clip.pieces()))) as file:
            shades = [round(frame.to_ndarray(format="rgb24").mean() / 20) for frame in file.decode(video=0)]
        assert shades[12::25] == [6, 7, 8] and clip.name == "a_0-00-06.mp4"
    silenced = visitors.clip("a", 6, 9)
    assert seconds_heard(silenced) == [6, None, 8] and silenced.name.endswith(".wav")
    assert (visitors.recording("a").media, visitors.search("river")[0].url) == (None, None)
    assert (visitors.playback("a").fault, visitors.playback("a").can_clip) == ("restricted", True)


def test_a_file_that_two_recordings_name_is_withheld_from_both(tmp_path):
    make_media(tmp_path / "tapes/tape.wav", "pcm_s16le")
    files = {
        "a.ctm": ctm("a", TEXT),
        "b.ctm": ctm("b", TEXT),
        "metadata.csv": "id,media\na,tape.wav\nb,tape.wav",
    }
    archive = archive_of(tmp_path, files)
    visitors = archive.for_visitors()
    archive.restrict("a", span="1-2")
    assert visitors.recording("b").media is None and seconds_heard(visitors.clip("b", 0, 3)) == [0, None, 2]
    archive.restrict("a")
    for name, cause in (("a", "no recording 'a'"), ("b", "restricted")):
        with pytest.raises(WordspotError, match=cause):
            visitors.clip(name, 0, 3)


@pytest.mark.parametrize(
    ("span", "cause"), [((50, 60), "no sound at"), ((0, 601), "at most"), ((2, 1), "must end")]
)
def test_a_clip_past_the_limits_is_refused(tmp_path, span, cause):
    with pytest.raises(WordspotError, match=cause):
        with_media(tmp_path).clip("a", *span)


@pytest.mark.parametrize(
    ("name", "codec", "options", "fault"),
    [
        ("a.mp3", "libmp3lame", {}, None),
        ("a.mkv", "ac3", {}, r"cannot play its media (ac3)"),
        ("a.mov", "aac", {"picture": "mpeg4"}, "(mpeg4)"),
        ("a.mka", "libopus", {"start_s": 100}, "clock starts at 100.0 s"),
    ],
)
def test_media_that_browsers_cannot_play_is_told(tmp_path, name, codec, options, fault):
    problems = with_media(tmp_path, name, codec, **options).check_media()
    assert [fault in it.description for it in problems] == [True] * bool(fault)


def test_moved_files_are_missed_and_followed(tmp_path):
    archive = with_media(tmp_path)
    (tmp_path / "tapes").rename(tmp_path / "moved")
    assert archive.playback("a").fault == "missing" and len(archive.check_media()) == 1
    for old, new, cause in (("tape", "moved", "no file to move"), ("tapes", "movd", "does not exist")):
        with pytest.raises(WordspotError, match=cause):
            archive.relocate(tmp_path / old, tmp_path / new)
    assert archive.relocate(f"{tmp_path}/tapes/", tmp_path / "moved") == ["a"]
    assert archive.check_media() == [] and archive.ingest(tmp_path / "moved", language="en").unchanged == [
        "a"
    ]
    archive.relocate(tmp_path / "moved", "https://example.org/a b/")
    assert archive.search("river")[0].url.startswith("https://example.org/a b/a.wav#t=2.00")


def test_a_server_without_range_requests_is_told_only_when_asked(tmp_path):
    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_response({"/a.mp3": 206, "/b.mp3": 200}.get(self.path, 404))
            self.end_headers()

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        rows = [f"{name},http://127.0.0.1:{server.server_port}/{name}.mp3" for name in "abc"]
        write(tmp_path / "tapes", {"metadata.csv": "\n".join(["id,media", *rows])})
        archive = archive_of(tmp_path, {f"{name}.ctm": ctm(name, "river") for name in "abc"})
        offline, (b, c) = archive.check_media(), archive.check_media(online=True)
        server.shutdown()
    assert offline == [] and "no range requests" in b.description and "Not Found" in c.description
