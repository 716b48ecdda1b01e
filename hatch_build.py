"""Puts the compiled kernel in the wheel. A machine with no C compiler gets one from PyPI for the build."""

import runpy
from pathlib import Path
from tempfile import TemporaryDirectory

from hatchling.builders.hooks.plugin.interface import BuildHookInterface
from packaging.tags import platform_tags

BUILDING = runpy.run_path(str(Path(__file__).parent / "wordspot/kernel/building.py"))


class KernelHook(BuildHookInterface):
    def dependencies(self):
        try:
            with TemporaryDirectory() as scratch:
                BUILDING["build"](Path(scratch, "trial"))
        except OSError:
            return ["ziglang>=0.13"]
        return []

    def initialize(self, version, build_data):
        library = BUILDING["library"]()
        BUILDING["build"](library)
        build_data["artifacts"].append(f"/wordspot/kernel/{library.name}")
        # It is loaded by ctypes, so one wheel serves every Python on its platform.
        build_data["tag"] = "py3-none-" + next(
            it for it in platform_tags() if not it.startswith(("many", "musl"))
        )
        build_data["pure_python"] = False
