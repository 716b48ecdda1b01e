"""The C library, which a server calls for as long as it runs."""

import os
import subprocess
import sys

import espeakng_loader
import pytest

from wordspot.language.espeak import phonemes

SWITCHING = """
import mmap
from wordspot.language.espeak import phonemes

for n_rounds in (100, 3000):
    for voice in ("en-us", "cs") * n_rounds:
        phonemes("anna", voice)
    print(int(open("/proc/self/statm").read().split()[1]) * mmap.PAGESIZE)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="reads memory from /proc")
def test_changing_voices_leaks_no_memory():
    done = subprocess.run([sys.executable, "-c", SWITCHING], capture_output=True, text=True, check=True)
    before, after = map(int, done.stdout.split())
    assert after - before < 1_000_000  # a copy of the voice for each change would be 8 MB


AS_ON_WINDOWS = """
import os, sys, espeakng_loader
from wordspot.language import espeak

def refuse(*_, **__):
    raise PermissionError("a required privilege is not held")

espeak._ASCII_ONLY, espeakng_loader.get_data_path, os.symlink = True, lambda: sys.argv[1], refuse
print(espeak.phonemes("anna", "cs"), os.listdir(os.environ["PUBLIC"]))
"""


@pytest.mark.skipif(sys.platform == "win32", reason="the test itself makes a link")
@pytest.mark.parametrize("shared", ["public", "veřejné"])
def test_data_under_a_name_outside_ascii_is_copied_or_the_remedy_is_told(tmp_path_factory, shared):
    home, public = tmp_path_factory.mktemp("Jiří"), tmp_path_factory.mktemp(shared)
    (home / "espeak-ng-data").symlink_to(espeakng_loader.get_data_path())
    variables = os.environ | {"TMPDIR": str(home), "PUBLIC": str(public)}
    command = [sys.executable, "-c", AS_ON_WINDOWS, home / "espeak-ng-data"]
    done = subprocess.run(command, capture_output=True, text=True, env=variables)
    if shared.isascii():
        assert done.stdout.startswith(f"{phonemes('anna', 'cs')} ['wordspot-")
    else:
        assert "Install wordspot in a folder whose path is short and has only ASCII" in done.stderr
    assert not list(public.iterdir())
