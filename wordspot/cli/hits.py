"""Hits as a terminal shows them."""

import shutil
import sys
from collections.abc import Iterator, Sequence
from typing import Any

from wordspot.cli.output import BOLD, DIM, MARKED, counted, safe, styled, table, warn
from wordspot.speech.hit import Hit, Ranking, Results, clock

LEAST_ROOM = 36  # columns; with fewer, a hit's words go on a line of their own
INDENT = "    "


def print_results(results: Results, whole: bool = False) -> None:
    """Likely hits, then weak ones apart from them. `whole` snippets are not cut to fit the terminal."""
    _introduce(results, "No hits.")
    lines = hit_lines(results.hits, whole=whole)
    for place, (hit, line) in enumerate(zip(results, lines, strict=True)):
        if hit.weak and place and not results[place - 1].weak:
            warn("\nWeak matches, more often wrong than right:")
        print(line)
        for explained in _explanation(hit.explanation) if hit.explanation else ():
            print(INDENT + styled(explained, DIM))
    _conclude(results)


def print_ranking(ranking: Ranking, whole: bool = False) -> None:
    """Each recording, with its best hits under it."""
    _introduce(ranking, "No recording holds all these words.")
    for ranked in ranking:
        title = f"  {safe(ranked.recording.title)}" if ranked.recording.title else ""
        where = "  (in its metadata)" if ranked.in_metadata else ""
        print(f"{styled(ranked.recording.id, BOLD)}  {ranked.score:.2f}{title}{where}")
        for line in hit_lines(ranked.hits, INDENT, whole):
            print(line)
    _conclude(ranking)


def _introduce(page: Results | Ranking, if_empty: str) -> None:
    for note in page.notes:
        warn(note)
    if not page:
        warn(if_empty)


def _conclude(page: Results | Ranking) -> None:
    if page.total and (page.more or sys.stderr.isatty()):  # a script that has all the hits can count them
        counts = f"{counted(page.total, 'likely hit')} in {counted(page.total_recordings, 'recording')}"
        warn(f"{counts}." if page.total_is_exact else f"At least {counts}.")
    if page.more:
        warn("See more with --limit, --offset or --all.")
    if page.suggestion:
        warn(f"Did you mean: {safe(page.suggestion)}")


def hit_lines(hits: Sequence[Hit], indent: str = "", whole: bool = False) -> list[str]:
    """A line a hit: recording, time, speaker, probability, kind of match, and the words with the match in brackets."""
    channels = len({hit.channel for hit in hits}) > 1
    heads = table(
        [
            (
                safe(hit.recording),
                clock(hit.start_s),
                safe(hit.speaker or (f"channel {hit.channel}" if channels or hit.channel != "1" else "")),
                f"{hit.probability:.2f}",
                hit.match + ("?" if hit.weak else ""),
            )
            for hit in hits
        ]
    )
    pairs = zip((indent + head for head in heads), hits, strict=True)
    if whole or not sys.stdout.isatty():
        return [f"{head}\t{_snippet(hit, sys.maxsize)}" for head, hit in pairs]
    columns, width = shutil.get_terminal_size().columns, len(indent) + max(map(len, heads), default=0)
    if columns - width - 2 >= LEAST_ROOM:
        return [f"{head.ljust(width)}  {_snippet(hit, columns - width - 2)}" for head, hit in pairs]
    return [f"{head}\n{indent}{INDENT}{_snippet(hit, columns - len(indent + INDENT))}" for head, hit in pairs]


def _snippet(hit: Hit, room: int) -> str:
    """The match, and as many words on each side as fit."""
    text = hit.snippet
    at = text.index(hit.heard, len(hit.before))
    before, after = text[:at], text[at + len(hit.heard) :]
    while (before or after) and len(before + hit.heard + after) + 2 > room:
        if len(before) > len(after):
            before = before.partition(" ")[2]
        else:
            after = after.rpartition(" ")[0]
    return safe(before) + styled(f"[{hit.heard}]", MARKED) + safe(after)


def _explanation(explanation: dict[str, Any]) -> Iterator[str]:
    for part in explanation.get("parts", ()):
        yield from _explanation(part)
    for name, value in explanation.items():
        if name == "alignment":
            widths = [max(len(step["typed"]), len(step["heard"]), 4) for step in value]
            for label in ("typed", "heard", "gain"):
                cells = (f"{step[label]:+.1f}" if label == "gain" else step[label] or "-" for step in value)
                yield f"{label}:".ljust(7) + " ".join(
                    cell.ljust(w) for cell, w in zip(cells, widths, strict=True)
                )
        elif name != "parts":
            yield f"{name.replace('_', ' ')}: {_inline(value)}"


def _inline(value: Any) -> str:
    if isinstance(value, dict):
        return ", ".join(f"{name.replace('_', ' ')} {_inline(item)}" for name, item in value.items())
    if isinstance(value, list):
        return " | ".join(map(_inline, value))
    return f"{value:+.2f}" if isinstance(value, float) else str(value)
