"""Standard output and error, when they are pipes."""

import io
import select
import sys
from typing import Any, TextIO


class _Pipe(io.FileIO):
    """Drops what is written once the reader, such as `head`, has had enough. The work itself goes on."""

    def write(self, data: Any, /) -> int:
        try:
            return super().write(data)
        except BrokenPipeError:
            return len(data)


def prepared(stream: TextIO) -> TextIO:
    """A standard stream that takes any text, in UTF-8 unless it is a terminal, and bears a closed pipe."""
    if not isinstance(stream, io.TextIOWrapper) or stream not in (sys.__stdout__, sys.__stderr__):
        return stream
    if stream.isatty():
        stream.reconfigure(errors="replace")
        return stream
    pipe = io.BufferedWriter(_Pipe(stream.fileno(), "w", closefd=False))
    by_line = stream.line_buffering or stream.write_through
    return io.TextIOWrapper(pipe, "utf-8", "replace", line_buffering=by_line)


def reader_left() -> bool:
    """Whether standard output is a pipe that nobody reads any more."""
    if not hasattr(select, "poll"):
        return False
    poller = select.poll()
    poller.register(1, 0)  # errors are reported unasked
    return bool(poller.poll(0))
