"""A small archive with every awkward kind of recording, and a real server for it."""

import csv
import threading
import wave
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import numpy as np
import pytest
from starlette.testclient import TestClient

from wordspot import Archive
from wordspot.cli.demo import SAMPLE
from wordspot.web.access import Access
from wordspot.web.app import create_app
from wordspot.web.server import Server

ODD_ID = "Žižkov tapes/side #1 & 100%"
MARKUP = '<img src=x onerror="alert(1)">'
FORMULA = '=HYPERLINK("x")'
SECRET = "not for visitors"
N_LANTERNS = 70
STAFF = ("anyone", "staff only")


def write_collection(folder, remote_url):
    """Recordings beside the sample's. Each says "marmalade" at 5 s."""
    (folder / ODD_ID).parent.mkdir(parents=True)
    rows = {
        ODD_ID: ("Žižkov", "", "javascript:alert(1)"),
        "markup": (MARKUP, "", FORMULA),
        "moved": ("Moved", "nowhere.mp3", ""),
        "disguised": ("Disguised", "../disguised.mp3", ""),
        "remote": ("Remote", remote_url, ""),
        "lanterns": ("Lanterns", "", ""),
    }
    for name in rows:
        cues = [(5, "marmalade for &lt;b&gt;breakfast" if name == "markup" else "marmalade for breakfast")]
        if name == "lanterns":
            cues += [(10 + 4 * n, f"a lantern was lit by neighbour {n}.") for n in range(N_LANTERNS)]
        lines = [
            f"{s // 60:02}:{s % 60:02}.000 --> {s // 60:02}:{s % 60:02}.990\n{text}\n" for s, text in cues
        ]
        (folder / f"{name}.vtt").write_text("\n".join(["WEBVTT\n", *lines]), encoding="utf-8")
    write_silence(folder / f"{ODD_ID}.wav", 10)
    write_silence(folder / "lanterns.wav", 300)
    (folder.parent / "disguised.mp3").write_text(SECRET)
    with (folder / "catalogue.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(
            [("recording", "title", "media", "Shelf"), *((n, *r) for n, r in rows.items())]
        )


def write_silence(path, seconds):
    with wave.open(str(path), "wb") as sound:
        sound.setparams((1, 1, 8000, 0, "NONE", ""))
        sound.writeframes(b"\x80" * 8000 * seconds)


def fill(archive, folder):
    for path in (SAMPLE, folder):
        assert not archive.ingest(path).errors


def write_tone(path, codec, seconds, start_s=0, rate=48_000):
    av = pytest.importorskip("av")
    samples = (9000 * np.sin(np.arange(rate) * 2 * np.pi * 440 / rate)).astype(np.int16)[None]
    with av.open(path, "w") as file:
        stream = file.add_stream(codec, rate, layout="mono")
        for second in range(seconds):
            frame = av.AudioFrame.from_ndarray(samples, "s16", "mono")
            frame.sample_rate, frame.pts = rate, (start_s + second) * rate
            file.mux(stream.encode(frame))
        file.mux(stream.encode())


def curated_archive(folder, other_secrets=False):
    """Four recordings that say "harbour" at 3 s. The secrets are "sealed", 10-13 s of two others, and a column."""
    place, name, phone, year, host = (
        ("Timbuktu", "Hargreaves", "020 7946", "1929", "other")
        if other_secrets
        else ("Zanzibar", "Kowalczyk", "01632 960001", "1931", "media")
    )
    tapes = folder / "tapes"
    tapes.mkdir()
    for recording in ("open", "sealed", "partly", "far"):
        words = {2: "at", 2.5: "the", 3: "harbour", 9: "then", 14: "afterwards", 18: "goodbye"}
        words |= {"open": {}, "sealed": {5: place}}.get(recording, {11: name, 12: "confessed"})
        lines = [f"{recording} 1 {at_s} 0.5 {word}\n" for at_s, word in sorted(words.items())]
        (tapes / f"{recording}.ctm").write_text("".join(lines))
        if recording != "far":
            write_tone(tapes / f"{recording}.wav", "pcm_s16le", 20, rate=8000)
    (tapes / "catalogue.csv").write_text(
        "recording,title,date,collection,speaker,telephone,media\n"
        f"open,Open day,1968,Talks,,{phone},\n"
        f"sealed,Sealed at {place},{year},Interviews,{'Witness' if other_secrets else 'Informant'},,\n"
        "partly,Withdrawn in part,1968,Talks,,,\n"
        f"far,Far away,1968,Interviews,,,https://{host}.example/far.mp3\n"
    )
    archive = Archive(folder / "index.db")
    assert not archive.ingest(tapes, language="en").errors
    return archive


def client_of(archive, branding=None, **access):
    """The app, with no server."""
    return TestClient(create_app(archive, Access(**access), branding), "http://127.0.0.1")


@contextmanager
def serving(archive, port=0, branding=None, **access):
    """Gives the page's address. The server listens on loopback."""
    server = Server(archive, Access(**access), port, branding)
    url = server.url
    thread = threading.Thread(target=server.run)
    thread.start()
    try:
        yield url
    finally:
        server.stop()
        thread.join()


@contextmanager
def serving_files(folder):
    """Gives the address of a plain server, which takes no range requests."""
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=folder)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/"
        finally:
            server.shutdown()
