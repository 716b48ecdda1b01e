"""A small archive with every awkward kind of recording, and a real server for it."""

import csv
import threading
import wave
from contextlib import contextmanager

from wordspot.cli.demo import SAMPLE
from wordspot.web.access import Access
from wordspot.web.server import Server

ODD_ID = "Žižkov tapes/side #1 & 100%"
MARKUP = '<img src=x onerror="alert(1)">'
FORMULA = '=HYPERLINK("x")'
SECRET = "not for visitors"
N_LANTERNS = 70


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


@contextmanager
def serving(archive, port=0, **access):
    """Gives the page's address. The server listens on loopback."""
    server = Server(archive, Access(**access), port)
    url = server.url
    thread = threading.Thread(target=server.run)
    thread.start()
    try:
        yield url
    finally:
        server.stop()
        thread.join()
