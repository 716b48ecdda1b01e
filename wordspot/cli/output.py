"""Printing. Results go to standard output, and all else to standard error."""

import json
import os
import re
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from time import monotonic
from typing import Any

BOLD, DIM, MARKED = "1", "2", "1;33"
QUIET_S = 10  # a log gets nothing of a shorter stage, and no two lines closer than this
LONGEST_SILENCE_S = 300  # within one tenth of a stage
_IN_SECONDS = {"recognising", "listening"}  # the other stages count things
_CONTROLS = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")


def safe(text: str) -> str:
    """Text from a file or a query, on one line, with nothing that a terminal would obey."""
    return _CONTROLS.sub(" ", text.replace("\n", " "))


def styled(text: str, style: str) -> str:
    """Safe text, in a style if standard output is a terminal."""
    colour = sys.stdout.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
    return f"\x1b[{style}m{safe(text)}\x1b[0m" if colour else safe(text)


def warn(message: str) -> None:
    """Say something that is not a result."""
    sys.stdout.flush()
    print(_CONTROLS.sub(" ", message), file=sys.stderr)


def print_json(value: Any) -> None:
    """One JSON value."""
    print(json.dumps(value, ensure_ascii=False, indent=2 if sys.stdout.isatty() else None))


def table(rows: Sequence[Sequence[str]]) -> list[str]:
    """Lines of columns: lined up on a terminal, with tabs between when piped."""
    if not sys.stdout.isatty():
        return ["\t".join(row) for row in rows]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    shown = [(place, width) for place, width in enumerate(widths) if width]
    return ["  ".join(row[place].ljust(width) for place, width in shown).rstrip() for row in rows]


def counted(number: int, noun: str) -> str:
    """As "1 recording" or "2,000 recordings"."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


@contextmanager
def progress_bars() -> Iterator[Callable[[str, float, float], None]]:
    """Gives a function of (stage, done, all). A terminal gets a bar, and a log a line now and then."""
    shown: dict[str, _Bar | _Log] = {}

    def clear() -> None:
        if shown:
            shown.popitem()[1].close()

    def report(stage: str, done: float, total: float) -> None:
        if stage in _IN_SECONDS:
            done, total = done / 3600, total / 3600
        if stage not in shown:
            clear()
            shown[stage] = (_Bar if sys.stderr.isatty() else _Log)(stage, done, total)
        shown[stage].show(done, total)
        if done >= total:
            clear()

    try:
        yield report
    finally:
        clear()


def _layout(stage: str, bar: str) -> str:
    amount = "{n:.2f} of {total:.2f} hours" if stage in _IN_SECONDS else "{n:,.0f} of {total:,.0f}"
    return f"{stage.capitalize()}: {{percentage:.0f}}%{bar} {amount} [{{elapsed}}<{{remaining}}]"


class _Bar:
    def __init__(self, stage: str, done: float, total: float) -> None:
        from tqdm import tqdm

        columns, rows = os.get_terminal_size(sys.stderr.fileno())  # tqdm draws nothing if they are 0
        self._bar: Any = tqdm(
            initial=done,
            total=total or 1,
            bar_format=_layout(stage, "|{bar}|"),
            ncols=(columns or 80) - 1,
            nrows=rows or 24,
            miniters=0,
            smoothing=0,
            leave=False,
        )

    def show(self, done: float, total: float) -> None:
        self._bar.total = total or 1
        self._bar.update(done - self._bar.n)

    def close(self) -> None:
        self._bar.close()


class _Log:
    """A line for each tenth of a long stage, and for its end."""

    def __init__(self, stage: str, done: float, total: float) -> None:
        self._layout, self._first = _layout(stage, ","), done
        self._started_s = self._logged_s = monotonic()
        self._tenth: int | None = None

    def show(self, done: float, total: float) -> None:
        now_s, tenth = monotonic(), int(10 * done / (total or 1))
        due = now_s - self._logged_s >= (LONGEST_SILENCE_S if tenth == self._tenth else QUIET_S)
        if total and (due or (done >= total and self._tenth is not None)):
            from tqdm import tqdm

            self._logged_s, self._tenth = now_s, tenth
            elapsed_s = now_s - self._started_s
            line = tqdm.format_meter(done, total, elapsed_s, bar_format=self._layout, initial=self._first)
            print(line, file=sys.stderr)

    def close(self) -> None:
        pass
