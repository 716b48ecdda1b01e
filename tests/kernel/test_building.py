"""Compiling the kernel: under the sanitizers, when it is missing, and when it cannot be done."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from wordspot import WordspotError, kernel
from wordspot.kernel import building

needs_gcc = pytest.mark.skipif(
    os.environ.get("CI") != "true" and (sys.platform != "linux" or not shutil.which("gcc")),
    reason="needs gcc",
)


@needs_gcc
def test_the_kernel_passes_its_tests_under_the_sanitizers(tmp_path):
    flags = ["-O1", "-g", "-shared", "-fPIC", "-fsanitize=address,undefined", "-fno-sanitize-recover=all"]
    subprocess.run(["gcc", *flags, "-o", tmp_path / "checked.so", building.SOURCE], check=True)
    environment = os.environ | {
        "WORDSPOT_TEST_KERNEL": str(tmp_path / "checked.so"),
        "LD_PRELOAD": subprocess.check_output(["gcc", "-print-file-name=libasan.so"], text=True).strip(),
        "ASAN_OPTIONS": "detect_leaks=0",  # Python's own
    }
    tests = [sys.executable, "-m", "pytest", "-qxs", Path(__file__).with_name("test_kernel.py")]
    run = subprocess.run(tests, env=environment, capture_output=True, text=True, timeout=300)
    assert run.returncode == 0, run.stdout + run.stderr


@needs_gcc
def test_a_kernel_that_is_missing_is_built(tmp_path, monkeypatch):
    expected = kernel._wide()
    monkeypatch.setattr(building, "library", lambda: tmp_path / "kernel.so")
    assert kernel._library.__wrapped__().has_vectors() == expected
    assert [path.name for path in tmp_path.iterdir()] == ["kernel.so"]


def test_without_a_kernel_or_a_compiler_the_error_says_what_to_do(tmp_path, monkeypatch):
    monkeypatch.setattr(building, "library", lambda: tmp_path / "kernel.so")
    monkeypatch.setenv("CC", "no-such-compiler")
    monkeypatch.setattr(sys, "executable", "no-such-python")
    with pytest.raises(WordspotError, match=r"no-such-compiler.*Install it again"):
        kernel._library.__wrapped__()
