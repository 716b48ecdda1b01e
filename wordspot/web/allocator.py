"""Keeping a long-running process's memory level."""

import ctypes
import platform

_M_ARENA_MAX = -8


def share_one_heap() -> None:
    """Stop glibc from giving each thread a heap of its own, which grows to the largest search that it has met.

    Python's threads take turns anyway. It affects the whole process, so a library must not call it.
    """
    if platform.libc_ver()[0] == "glibc":
        ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)
