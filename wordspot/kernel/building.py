"""Compiling `kernel.c`. The build hook runs this file by itself, so it imports nothing of wordspot's."""

import os
import sys
from pathlib import Path
from zlib import crc32

SOURCE = Path(__file__).with_name("kernel.c")
FLAGS = ["-std=c11", "-O3", "-shared", "-ffreestanding", "-fno-stack-protector"]
if sys.platform == "linux":
    FLAGS += ["-fPIC", "-nostdlib"]  # so it needs no C library to build, and suits any


def library() -> Path:
    """Where the compiled kernel belongs. It is named after its source, so a stale one is never loaded."""
    suffix = "dll" if sys.platform == "win32" else "so"
    return SOURCE.with_name(f"kernel-{crc32(SOURCE.read_bytes()):08x}.{suffix}")


def build(target: Path) -> None:
    """Compile with the machine's own compiler, or else with the `ziglang` package's. Raises `OSError`."""
    import shlex
    import subprocess
    from tempfile import TemporaryDirectory

    compilers = (
        shlex.split(os.environ.get("CC") or "cc"),
        [sys.executable, "-m", "ziglang", "cc", "-mcpu=baseline"],
    )
    failures = []
    with TemporaryDirectory(dir=target.parent) as scratch:
        made = Path(scratch, target.name)
        environment = os.environ | {"ZIG_GLOBAL_CACHE_DIR": scratch, "ZIG_LOCAL_CACHE_DIR": scratch}
        for compiler in compilers:
            command = [*compiler, *FLAGS, "-o", str(made), str(SOURCE)]
            try:
                subprocess.run(command, check=True, capture_output=True, text=True, env=environment)
            except subprocess.CalledProcessError as error:
                failures.append(error.stderr.strip())
            except OSError as error:
                failures.append(f"{compiler[0]}: {error.strerror}")
            else:
                made.replace(target)
                return
    raise OSError("; ".join(failures))
