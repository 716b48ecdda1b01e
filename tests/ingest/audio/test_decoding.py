import socket
import tracemalloc
import wave

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.ingest.audio.sounds import SAMPLE_RATE, hiss, load, save, silence, speech
from wordspot.exports.clips import clip
from wordspot.ingest.audio import decoding, is_media
from wordspot.ingest.audio.recogniser import Piece, Plan
from wordspot.speech.errors import InputError

KINDS = {
    "a.wav": {"codec": "pcm_s24le", "rate": 96_000},
    "phone.wav": {"codec": "pcm_mulaw", "rate": 8000},
    "a.aiff": {"codec": "pcm_s16be"},
    "a.flac": {"codec": "flac", "rate": 44_100},
    "a.mp3": {"codec": "libmp3lame", "rate": 44_100},
    "a.m4a": {"codec": "aac", "rate": 48_000},
    "a.opus": {"codec": "libopus", "rate": 48_000},
    "a.mp4": {"codec": "aac", "video": True},
    "a.mkv": {"codec": "flac", "video": True},
    "a.avi": {"codec": "pcm_s16le", "video": True},
    "a.ts": {"codec": "mp2", "rate": 48_000, "video": True},
}


def onset_s(samples):
    return np.argmax(np.abs(samples) > 0.1) / SAMPLE_RATE


@pytest.fixture(scope="module")
def said():
    return np.concatenate([silence(1), speech(0, 2)])


@pytest.mark.parametrize("name", KINDS)
def test_each_kind_of_file_keeps_its_times_and_is_known_without_its_suffix(tmp_path, said, name):
    path = save(tmp_path / name, said, **KINDS[name]).rename(tmp_path / "tape: side #1?")
    assert is_media(path)
    assert onset_s(load(path)[0]) == pytest.approx(onset_s(said), abs=0.03)
    assert 0 < decoding.stated_duration_s(path) < 3.2


@pytest.mark.parametrize(
    "content",
    ["WEBVTT\n".encode("utf-16"), b"ID3 tags: a note", b"%PDF-1.7", b"", b"G" * 2000, b"\xff\xd8\xff\xe0"],
)
def test_other_files_are_not_media(tmp_path, content):
    (tmp_path / "file").write_bytes(content)
    assert not is_media(tmp_path / "file")


def test_a_suffix_counts_in_any_case_but_not_on_a_folder_or_a_resource_fork(tmp_path):
    (tmp_path / "TAPE.WAV").touch()
    (tmp_path / "._TAPE.WAV").touch()
    (tmp_path / "side.mp3").mkdir()
    assert [path.name for path in tmp_path.iterdir() if is_media(path)] == ["TAPE.WAV"]


def test_sound_that_starts_after_the_picture_or_drops_out_stays_in_time(tmp_path):
    path = save(tmp_path / "a.mkv", np.full(SAMPLE_RATE, 0.5), starts_s=(2, 20), video=True)
    edges = np.flatnonzero(np.diff(load(path)[0] > 0.25)) / SAMPLE_RATE
    assert edges == pytest.approx([2, 3, 20], abs=0.11)


def test_tags_in_an_old_code_page_do_no_harm(tmp_path, said):
    content = save(tmp_path / "a.wav", said).read_bytes()
    assert b"Lavf" in content
    (tmp_path / "a.wav").write_bytes(content.replace(b"Lavf", "řeči".encode("cp1250")))
    assert load(tmp_path / "a.wav").shape == (2, said.size)


def test_sides_are_kept_apart_and_surround_sound_is_mixed(tmp_path, said):
    left, right = load(save(tmp_path / "a.wav", [said, 0 * said]))
    assert left == pytest.approx(said, abs=1e-4)
    assert not right.any()
    centre_only = [said * (number == 2) for number in range(6)]
    left, right = load(save(tmp_path / "a.flac", centre_only, "flac"))
    assert np.corrcoef(left, said)[0, 1] > 0.99
    assert (left == right).all()


def save_tracks(path, tracks):
    """A WAV that names no layout, as a field recorder's."""
    with wave.open(str(path), "wb") as file:
        file.setparams((len(tracks), 2, SAMPLE_RATE, 0, "NONE", ""))
        file.writeframes((np.transpose(tracks) * 32767).astype("<i2").tobytes())
    return path


@pytest.mark.parametrize("n_channels", [3, 4, 6, 8, 9, 16, 32])
def test_every_microphone_is_heard_in_the_mix_and_in_a_clip(tmp_path, n_channels):
    """Each has a tenth of a second to itself."""
    tracks = np.eye(n_channels).repeat(SAMPLE_RATE // 10, axis=1) / 2
    path = save_tracks(tmp_path / "a.wav", tracks)
    (tmp_path / "clip.wav").write_bytes(clip(path, (0, n_channels / 10), ".wav", with_picture=False))
    for heard in load(path), load(tmp_path / "clip.wav"):
        assert heard[0] == pytest.approx(np.full(tracks.shape[1], 0.5 / n_channels**0.5), abs=1e-3)


@pytest.mark.parametrize("codec", ["flac", "ac3"])
def test_the_subwoofers_channel_is_mixed_too(tmp_path, codec):
    hum = np.sin(2 * np.pi * 80 * np.arange(SAMPLE_RATE) / SAMPLE_RATE) / 2
    path = save(tmp_path / "a.mka", [hum * (number == 3) for number in range(6)], codec, 48_000)
    assert load(path).std() == pytest.approx(hum.std() / 6**0.5, rel=0.1)


def test_loud_channels_that_are_alike_are_not_clipped(tmp_path):
    tone = 0.9 * np.sin(2 * np.pi * 440 * np.arange(SAMPLE_RATE) / SAMPLE_RATE)
    assert np.corrcoef(load(save_tracks(tmp_path / "a.wav", [tone] * 8))[0], tone)[0, 1] > 0.9999


@pytest.mark.parametrize(
    ("name", "codec"), [("a.mka", "flac"), ("a.webm", "libopus"), ("a.m4a", "aac"), ("a.ts", "mp2")]
)
def test_the_index_and_a_clip_count_from_the_first_frame_of_a_clock_that_starts_late(tmp_path, name, codec):
    tone = np.sin(2 * np.pi * 440 * np.arange(SAMPLE_RATE) / SAMPLE_RATE) / 2
    path = save(tmp_path / name, np.concatenate([silence(5), tone]), codec, 48_000, starts_s=(100,))
    (tmp_path / "clip.wav").write_bytes(clip(path, (4, 6), ".wav", with_picture=False))
    assert onset_s(load(path)[0]) == pytest.approx(5, abs=0.03)
    assert onset_s(load(tmp_path / "clip.wav")[0]) == pytest.approx(1, abs=0.03)


def test_files_joined_end_to_end_may_change_their_format(tmp_path, said):
    first = save(tmp_path / "1.mp2", said, "mp2", 32_000).read_bytes()
    second = save(tmp_path / "2.mp2", [said, said], "mp2", 48_000).read_bytes()
    (tmp_path / "both.mp2").write_bytes(first + second)
    assert onset_s(load(tmp_path / "both.mp2")[0, round(3.5 * SAMPLE_RATE) :]) == pytest.approx(
        onset_s(said) - 0.5, abs=0.1
    )


def test_a_piece_is_its_spans_of_its_mix(tmp_path):
    stereo = hiss((2, 30 * SAMPLE_RATE), -20)
    path = save(tmp_path / "a.wav", stereo, "pcm_f32le")
    spans = [("1", ((1, 9), (10, 17))), ("2", ((2, 3),)), ("2", ((29, 30),))]
    pieces = tuple(Piece(number, *fields) for number, fields in enumerate(spans))
    plan = Plan(30, 0, {"1": (1, 0), "2": (0, 1)}, pieces)
    for wanted in (pieces, pieces[2:]):
        for piece, samples in decoding.cut(path, plan, wanted):
            expected = np.zeros(30 * SAMPLE_RATE, np.float32)
            for span in np.array(piece.spans_s) * SAMPLE_RATE:
                expected[slice(*span)] = stereo[int(piece.channel) - 1, slice(*span)]
            assert (samples == expected[piece.start_s * SAMPLE_RATE : piece.end_s * SAMPLE_RATE]).all()


def test_the_end_of_a_long_tape_is_reached_without_holding_the_tape(tmp_path):
    path = save(tmp_path / "a.mkv", np.full(SAMPLE_RATE, 0.5), starts_s=(0, 1800))
    piece = Piece(0, "1", ((1800.2, 1800.8),))
    tracemalloc.start()
    ((_, samples),) = decoding.cut(path, Plan(1801, 0, {"1": (1, 0)}, (piece,)), [piece])
    peak_bytes = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert samples.min() == 0.5
    assert peak_bytes < 20e6  # the whole is 230 MB


def test_refusals_name_their_cause(tmp_path, said, monkeypatch):
    (tmp_path / "empty.mp3").touch()
    (tmp_path / "header.wav").write_bytes(save(tmp_path / "a.wav", said).read_bytes()[:78])
    save(tmp_path / "mute.mp4", said, codec=None, video=True)
    monkeypatch.setattr(decoding, "MAX_HOURS", 2 / 3600)
    causes = {
        "empty.mp3": "cannot be read as audio",
        "absent.wav": "no such file",
        "header.wav": "none of its sound",
        "mute.mp4": "no sound track",
        "a.wav": "hours long",
    }
    for name, cause in causes.items():
        with pytest.raises(InputError, match=f"{name}: .*{cause}"):
            decoding.stated_duration_s(tmp_path / name)
            load(tmp_path / name)


def test_a_playlist_fetches_nothing(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as server:
        url = f"http://127.0.0.1:{server.getsockname()[1]}/a.ts"
        (tmp_path / "a.m3u8").write_text(
            f"#EXTM3U\n#EXT-X-TARGETDURATION:9\n#EXTINF:9,\n{url}\n#EXT-X-ENDLIST\n"
        )
        with pytest.raises(InputError):
            load(tmp_path / "a.m3u8")
        server.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.accept()


@pytest.fixture(scope="module")
def originals(tmp_path_factory, said):
    folder = tmp_path_factory.mktemp("originals")
    return [save(folder / name, said[-8000:], **KINDS[name]) for name in KINDS]


@settings(max_examples=150)
@given(st.data())
def test_a_damaged_file_is_decoded_or_refused(originals, data):
    original = data.draw(st.sampled_from(originals))
    content = bytearray(original.read_bytes())
    for _ in range(data.draw(st.integers(1, 4))):
        at = data.draw(st.integers(0, 200) | st.integers(0, len(content)))
        content[at : at + data.draw(st.integers(0, 8))] = data.draw(st.binary(max_size=8))
    damaged = original.with_stem("damaged")
    damaged.write_bytes(content[: data.draw(st.none() | st.integers(0, len(content)))])
    try:
        decoding.stated_duration_s(damaged)
        assert all(np.abs(block).max() <= 1 for block in decoding.blocks(damaged))
    except InputError as error:
        assert error.path == damaged
