"""Imports point one way, as docs/architecture.md says."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

import wordspot

# For each package, its parts from the top down. A part imports only those on later lines.
ORDERS = {
    "": [
        "__main__ __init__ cli web kibana",
        "archive",
        "detection tuning",
        "curation",
        "exports",
        "ingest query evaluate",
        "store",
        "language kernel",
        "speech",
    ],
    "ingest": [
        "__init__ run recognising jobs workers revisions updating",
        "catalogue passages listening",
        "sources merging",
        "options words",
        "audio formats",
    ],
    "query": [
        "__init__ engine",
        "results",
        "joining",
        "options",
        "methods",
        "terms snippets verdicts",
        "syntax match",
    ],
}


def imported(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)
        elif isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)


@pytest.mark.parametrize("package", ORDERS)
def test_no_part_imports_one_above_or_beside_it(package):
    """Only the parts of the first line, which drive the others, may import each other."""
    depth = {part: line for line, parts in enumerate(ORDERS[package]) for part in parts.split()}
    root, prefix, wrong = (
        Path(wordspot.__file__).parent / package,
        f"wordspot.{package}".rstrip(".") + ".",
        [],
    )
    for path in root.rglob("*.py"):
        own = path.relative_to(root).parts[0].removesuffix(".py")
        names = [name.removeprefix(prefix) for name in imported(path) if name.startswith(prefix)]
        others = {name.partition(".")[0] for name in names} - {own}
        wrong += [(path.name, it) for it in others if depth[own] and depth.get(it, 0) <= depth[own]]
    assert wrong == []


def test_the_command_line_starts_without_the_heavy_libraries():
    code = "import sys, wordspot.cli; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    heavy = {"urllib3", "fastapi", "simplemma", "wordfreq", "num2words", "openpyxl", "matplotlib", "av"}
    assert heavy & set(loaded.split()) == set()
