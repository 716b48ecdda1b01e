"""Write docs/reference from the code. Run it after changing an option, an export or a variable.

.venv/bin/python scripts/make_reference.py
"""

import ast
import inspect
import re
from contextlib import suppress
from pathlib import Path
from unittest.mock import patch

from typer.main import get_command

import wordspot
from wordspot.cli import app
from wordspot.query.options import SearchArguments
from wordspot.store.elastic.address import parse_address
from wordspot.web.access import STAFF_VARIABLE, configured_password

ROOT = Path(__file__).resolve().parents[1]
FOLDER = ROOT / "docs" / "reference"
NOTICE = "<!-- Written by scripts/make_reference.py. Change the code, and run that. -->"

# The names are found in the code, and each must have its meaning here.
MEANINGS = {
    "WORDSPOT_INDEX": "the index, where a command or `Archive` is given none. Else it is `wordspot.db`",
    "WORDSPOT_URL": "where visitors reach `serve` through a proxy, as `--url`",
    "WORDSPOT_PASSWORD": "the password that `serve` asks of visitors",
    "WORDSPOT_STAFF_PASSWORD": "that of [staff](../web.md#staff-and-visitors), who see and may change everything",
    "WORDSPOT_SCAN_HOURS": "up to how many hours an index's phones are all held in memory and aligned with "
    "each query. See [performance](../performance.md)",
    "WORDSPOT_ES_API_KEY": "an Elasticsearch API key: its `encoded` form, or `id:key`",
    "WORDSPOT_ES_USER": "a login, in place of a key",
    "WORDSPOT_ES_PASSWORD": "that login's password",
    "WORDSPOT_ES_AWS_REGION": "sign requests for Amazon OpenSearch Service in this region, in place of a key",
    "WORDSPOT_ES_CLOUD_ID": "the Elastic Cloud ID that `cloud://NAME` connects to",
    "WORDSPOT_ES_CA_CERTS": "a PEM file with the certificate of a private CA",
    "WORDSPOT_ES_TIMEOUT_S": "how long to wait for one answer. Else 20 s on opening, 60 s for a search, "
    "120 s for a write",
    "WORDSPOT_ES_RETRY_S": "how long to go on retrying. Else 1 s on opening, 5 s for a search, "
    "120 s for a write",
    "WORDSPOT_TEST_DATA": "the folder of [real data](../testing.md#real-data). Else `shared`, beside the clone",
    "WORDSPOT_TEST_ELASTICSEARCH": "a running server with no password, in place of the tests' single node",
    "WORDSPOT_TEST_ELASTICSEARCH_VERSION": "the version of the servers that the tests start: 8.0.0, opensearch-3.5.0",
    "WORDSPOT_TEST_CHROMIUM": "the browser that the tests drive. Else Chromium or Chrome on the path",
    "WORDSPOT_TEST_KERNEL": "another build of the kernel to test, such as one with sanitizers",
}


def pages():
    """The text of each file of the reference, by its name."""
    parts = {"commands.md": _commands(), "library.md": _library(), "variables.md": _variables()}
    return {name: "\n\n".join([NOTICE, *filter(None, blocks)]) + "\n" for name, blocks in parts.items()}


def _table(headings, rows):
    lines = [f"| {' | '.join(cell.replace('|', '&#124;') for cell in row)} |" for row in (headings, *rows)]
    return "\n".join([lines[0], "|---" * len(headings) + "|", *lines[1:]])


def _commands():
    yield "# Commands and options"
    yield "[Commands](../commands.md) tells what they all share."
    for name, command in get_command(app).commands.items():
        yield f"## {name}"
        yield re.sub(r"Example: (.*)", r"```sh\n\1\n```", inspect.cleandoc(command.help))
        shown = [it for it in command.params if not getattr(it, "hidden", False)]
        yield _table(("Takes", "Default", "Is"), [(_spelt(it), _default(it), it.help or "") for it in shown])


def _spelt(parameter):
    if parameter.param_type_name == "argument":
        return f"`{parameter.metavar or parameter.name.upper()}`"
    value = parameter.metavar or "VALUE"
    names = (*parameter.opts, *parameter.secondary_opts)
    return ", ".join(f"`{name}`" if parameter.is_flag else f"`{name} {value}`" for name in names)


def _default(parameter):
    default = parameter.default
    if parameter.required:
        return "required"
    if isinstance(default, bool):
        default = parameter.secondary_opts and (parameter.opts if default else parameter.secondary_opts)[0]
    sources = [parameter.envvar and f"${parameter.envvar}", default]
    return ", else ".join(f"`{it}`" for it in sources if it or it == 0)


def _library():
    yield "# The library's classes"
    yield "All that `wordspot` exports, and the arguments of a search. [The library](../library.md) has an example."
    exported = [getattr(wordspot, name) for name in wordspot.__all__]
    for kind in (exported[0], SearchArguments, *exported[1:]):
        lines = inspect.getsource(kind).splitlines()
        (node,) = ast.parse("\n".join(lines)).body
        yield f"## {kind.__name__}"
        yield ast.get_docstring(node)
        if wordspot.WordspotError in kind.__mro__[1:]:
            yield f"It is a kind of {' and '.join(f'`{base.__name__}`' for base in kind.__bases__)}."
        if fields := [it for it in node.body if isinstance(it, ast.AnnAssign)]:
            yield _code(lines[fields[0].lineno - 1 : fields[-1].end_lineno])
        for it in node.body:
            if isinstance(it, ast.FunctionDef) and (it.name == "__init__" or not it.name.startswith("_")):
                yield f"### {kind.__name__}.{it.name}"
                yield _code(lines[it.lineno - 1 : it.body[0].lineno - 1])
                yield ast.get_docstring(it)


def _code(lines):
    return "\n".join(["```python", *(line.removeprefix("    ") for line in lines), "```"])


def _variables():
    names = _named_in_source() | _asked_for()
    in_files = {name.removesuffix("_FILE") for name in names if name.endswith("_FILE")}
    if wrong := {name.removesuffix("_FILE") for name in names} ^ MEANINGS.keys():
        raise SystemExit(f"The code and MEANINGS in {__file__} disagree on {', '.join(sorted(wrong))}.")
    yield "# Environment variables"
    yield "A secret is best kept in a file, which the variable in the second column names."
    rows = [(f"`{it}`", f"`{it}_FILE`" if it in in_files else "", MEANINGS[it]) for it in MEANINGS]
    yield _table(("Variable", "Or, from a file", "Is"), rows)


def _named_in_source():
    paths = [path for folder in ("wordspot", "tests") for path in (ROOT / folder).rglob("*.py")]
    return {name for it in paths for name in re.findall(r'"(WORDSPOT_\w*[A-Z])"', it.read_text("utf-8"))}


def _asked_for():
    """The names that are put together as the code runs."""
    asked = set()

    class Environment(dict):
        def get(self, name, default=None):
            asked.add(name)
            return default

    with patch("os.environ", Environment()) as environment:
        configured_password()
        configured_password(STAFF_VARIABLE)
        for location in ("https://localhost/name", "cloud://name"):
            with suppress(wordspot.StoreError):
                parse_address(location, environment)
    return {name for name in asked if name.startswith("WORDSPOT_")}


if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    for name, text in pages().items():
        (FOLDER / name).write_text(text, "utf-8")
