"""The C library, which a server calls for as long as it runs."""

import subprocess
import sys

import pytest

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
