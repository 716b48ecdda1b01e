"""The public surface as a set of facts, one a line. A release's facts are kept, and none may be lost.

python -m tests.released.surface > tests/released/surface-VERSION.txt
"""

import inspect
import json
import subprocess
import sys
import tempfile
from dataclasses import fields, is_dataclass
from pathlib import Path

from starlette.testclient import TestClient
from typer.main import get_command

import wordspot
from wordspot.cli import app
from wordspot.cli.demo import SAMPLE
from wordspot.query.options import SearchArguments
from wordspot.store.interface import Problem
from wordspot.tuning.tune import TuneReport
from wordspot.web.access import Access
from wordspot.web.app import create_app


def surface():
    with tempfile.TemporaryDirectory() as scratch, wordspot.Archive(Path(scratch) / "i.db") as archive:
        returned = [archive.ingest(SAMPLE), archive.info()]
        archive.add_name("Terezín", spellings=["Theresienstadt"])
        returned += archive.names()
        return {*_library(returned), *_commands(), *_routes(archive), *_printed(Path(scratch))}


def _library(returned):
    yield from (f"library: a search takes {name}" for name in SearchArguments.__annotations__)
    yield from (f"library: exports {name}" for name in wordspot.__all__)
    exported = [getattr(wordspot, name) for name in wordspot.__all__]
    for kind in {*exported, *map(type, returned), Problem, TuneReport}:
        name = kind.__name__
        yield from (f"library: {name} is a {base.__name__}" for base in kind.__mro__[1:-1])
        yield from (f"library: {name} has {it.name}" for it in (fields(kind) if is_dataclass(kind) else ()))
        for member, value in vars(kind).items():
            if inspect.isfunction(value) and (member == "__init__" or not member.startswith("_")):
                yield from _signature(f"library: {name}.{member}", value)
        for member in ("__enter__", "__iter__", "__len__", "__getitem__"):
            if hasattr(kind, member):
                yield f"library: {name} has {member}"


def _signature(name, function):
    parameters = list(inspect.signature(function).parameters.values())[1:]
    required = [it.name for it in parameters if it.default is it.empty and "VAR" not in it.kind.name]
    yield f"{name} needs only ({', '.join(required)})"
    for place, it in enumerate(parameters):
        where = {"KEYWORD_ONLY": "", "VAR_KEYWORD": " as **"}.get(it.kind.name, f" at {place}")
        yield f"{name} takes {it.name}{where}"
        if it.default is not it.empty:
            yield f"{name} has {it.name}={it.default!r}"


def _commands():
    root = get_command(app)
    for name, command in {"": root, **root.commands}.items():
        said = f"command: wordspot {name}".strip()
        yield f"{said} needs only ({', '.join(it.opts[0] for it in command.params if it.required)})"
        arguments = [it for it in command.params if it.param_type_name == "argument"]
        yield from (f"{said} takes argument {at} with nargs {it.nargs}" for at, it in enumerate(arguments))
        for it in command.params:
            if it.param_type_name == "option":
                shape = "a flag" if it.is_flag else "repeatable" if it.multiple else "a value"
                yield from (f"{said} {option} is {shape}" for option in (*it.opts, *it.secondary_opts))
                yield f"{said} {it.opts[0]} defaults to {it.default!r}"
                if it.envvar:
                    yield f"{said} {it.opts[0]} reads {it.envvar}"


def _routes(archive):
    client = TestClient(create_app(archive, Access()), "http://127.0.0.1", client=("127.0.0.1", 50000))
    for path, methods in client.get("/openapi.json").json()["paths"].items():
        for method, route in methods.items():
            said, parameters = f"route: {method.upper()} {path}", route.get("parameters", [])
            yield f"{said} needs only ({', '.join(it['name'] for it in parameters if it['required'])})"
            for it in parameters:
                yield f"{said} takes {it['name']}, by default {it['schema'].get('default')!r}"
                yield from (f"{said} takes {it['name']}={value}" for value in it["schema"].get("enum", ()))
    for asked in (
        *("/", "/docs", "/api/health", "/api/catalogue", "/api/recordings", "/api/suggest?q=sha"),
        *("/api/search?q=Shackleton&explain=true", "/api/rank?q=Shackleton", "/api/export?q=Shackleton"),
        *(f"/api/{name}?recording=polar-voyages" for name in ("recording", "transcript", "media", "none")),
    ):
        answer = client.get(asked)
        kind = answer.headers["content-type"].partition(";")[0]
        yield f"route: {asked} answers {answer.status_code} with {kind}"
        if client.head(asked).status_code == 200:
            yield f"route: {asked} answers HEAD"
        if kind == "application/json":
            yield from _keys(f"json: {asked}: ", answer.json())


def _printed(folder):
    def run(line):
        command = [sys.executable, "-m", "wordspot", *line.split(), "--index", "i.db"]
        return subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True).stdout

    for line in ("search Shackleton --explain", "search Shackleton --by recording", "recordings", "info"):
        yield from _keys(f"json: wordspot {line}: ", json.loads(run(line + " --json")))
    heading = run("search Shackleton --format csv").lstrip("\ufeff").splitlines()[0]
    yield from (f"csv: column {at} is {name}" for at, name in enumerate(heading.split(",")))


def _keys(path, value):
    """Each key's path, and the type of each value that is there. The parts of a score are no promise."""
    if isinstance(value, dict) and not path.endswith(".log_odds"):
        for name, item in value.items():
            yield f"{path}.{name}"
            yield from _keys(f"{path}.{name}", item)
    elif isinstance(value, list):
        for item in value:
            yield from _keys(f"{path}[]", item)
    elif value is not None:
        yield f"{path} is {type(value).__name__}"


if __name__ == "__main__":
    print(*sorted(surface()), sep="\n")
