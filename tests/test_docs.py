"""The manual stays true to the product."""

import re
import runpy
import shlex
import shutil
import sys
from dataclasses import fields
from importlib import import_module
from pathlib import Path

import pytest
from typer.main import get_command

import wordspot
from wordspot.cli import app, main
from wordspot.cli.demo import SAMPLE

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / f"{name}.md" for name in ("README", "CONTRIBUTING", "CHANGELOG")] + sorted(
    ROOT.glob("docs/**/*.md")
)
COMMANDS = get_command(app).commands


def text_of(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def prose(page):
    return re.sub(r"```.*?```", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_the_reference_is_current():
    pages = runpy.run_path(str(ROOT / "scripts" / "make_reference.py"))["pages"]()
    kept = {path.name: path.read_text("utf-8") for path in (ROOT / "docs" / "reference").iterdir()}
    assert kept == pages, "Run scripts/make_reference.py."


def test_every_command_and_page_is_listed():
    assert set(re.findall(r"`wordspot (\w+)`", text_of("commands.md"))) == COMMANDS.keys()
    readme = text_of("../README.md")
    assert [page.name for page in PAGES[1:] if f"({page.relative_to(ROOT).as_posix()})" not in readme] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_relative_links_resolve(page):
    for target in re.findall(r"\]\((?![a-z]+:)([^)\s]+)\)", prose(page)):
        name, _, anchor = target.partition("#")
        linked = page.parent / name if name else page
        assert linked.exists(), target
        assert not anchor or anchor in anchors(linked), target


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_options_in_examples_exist(page):
    for name, rest in re.findall(r"\bwordspot (\w+)([^`|&#\n]*)", page.read_text(encoding="utf-8")):
        if name in COMMANDS:
            known = {option for it in COMMANDS[name].params for option in (*it.opts, *it.secondary_opts)}
            assert set(re.findall(r"--[a-z-]+", rest)) <= known | {"--help"}, name + rest


@pytest.mark.parametrize("name", ["../CONTRIBUTING.md", "architecture.md", "testing.md"])
def test_the_paths_that_guide_a_contributor_exist(name):
    paths = re.findall(r"`((?:\w+/)+(?:\w+\.py)?)`", text_of(name))
    of_the_data = {"input/", "formats/"}
    assert {
        it for it in paths if not ((ROOT / it).exists() or (ROOT / "wordspot" / it).exists())
    } <= of_the_data


def test_the_methods_settings_are_the_codes():
    rows = re.findall(
        r"^\|(?: `(\S+)\.py`)? \| `([A-Z_]+)`[ *]*\| ([\d.]+) ", text_of("methods.md"), re.MULTILINE
    )
    assert len(rows) > 20
    module = None
    for path, setting, value in rows:
        module = import_module("wordspot." + path.replace("/", ".")) if path else module
        assert getattr(module, setting) == float(value), setting


def test_the_readmes_figures_are_those_of_the_manual():
    headlines = text_of("../README.md").partition("## How well it works")[2].partition("\n## ")[0]
    figures = set(re.findall(r"\d+\.\d+|\d+ ms", headlines))
    measured = text_of("accuracy.md") + text_of("performance.md")
    assert figures and {it for it in figures if it not in measured} == set()


def test_every_field_of_a_hit_is_explained():
    assert [it.name for it in fields(wordspot.Hit) if f"`{it.name}`" not in text_of("queries.md")] == []


@pytest.fixture
def shell(tmp_path, monkeypatch, capsys):
    """Runs a line as a reader would in a clone, and gives what it printed. Installing is left to `.ci/run`."""

    def run_wordspot(*arguments):
        monkeypatch.setattr(sys, "argv", ["wordspot", *arguments])
        with pytest.raises(SystemExit) as stopped:
            main()
        printed = "".join(capsys.readouterr())
        assert not stopped.value.code, printed
        if arguments[0] == "search":
            assert re.search(r"\t(word|form|homophone|sound)\t", printed), f"No likely hit: {arguments}"
        return printed

    def run(line):
        program, *arguments = shlex.split(line.replace("~", tmp_path.as_posix()), comments=True)
        if Path(program).name == "wordspot":
            return run_wordspot(*arguments)
        if program == "cd":
            monkeypatch.chdir(*arguments)
        elif program == "cp":
            shutil.copytree(*arguments[1:])
        else:
            assert re.match(r"python3 -m venv|\. |\S*pip install|scripts/test", line), line
        return ""

    def serve(archive, *_, **__):
        assert archive.search("Shackleton")

    for module in ("serve", "demo"):
        monkeypatch.setattr(f"wordspot.cli.{module}.serve_archive", serve)
    monkeypatch.delenv("WORDSPOT_INDEX", raising=False)
    shutil.copytree(SAMPLE, tmp_path / "clone" / "wordspot" / "sample")
    monkeypatch.chdir(tmp_path / "clone")
    return run


@pytest.mark.parametrize("name", ["../README.md", "tutorial.md"])
def test_a_newcomers_commands_do_what_the_page_shows(shell, name):
    """In the output that a page shows, `…` is any text, and a probability may have moved."""
    blocks = re.findall(r"```(sh|console)\n(.*?)```", text_of(name), re.DOTALL)
    assert any("wordspot search" in block for _, block in blocks)
    for kind, block in blocks:
        for line in block.splitlines():
            if kind == "sh" or line.startswith("$ "):
                printed = "".join(shell(part) for part in line.removeprefix("$ ").split(" && "))
            else:
                shown = ".*".join(re.escape(" ".join(part.split())) for part in line.split("…"))
                pattern = re.sub(r"\d\\\.\d\d", r"[\\d.]+", shown)
                assert any(re.fullmatch(pattern, " ".join(it.split())) for it in printed.splitlines()), (
                    printed
                )


@pytest.mark.parametrize("name", COMMANDS)
def test_the_example_in_a_commands_help_works(shell, name):
    """On the tutorial's archive. One that needs a server or true transcripts is only parsed."""
    examples = re.findall(rf"Example: (wordspot {name}\b.*)", COMMANDS[name].help)
    assert examples
    for example in examples:
        if "://" in example or name in ("score", "tune"):
            COMMANDS[name].make_context(name, shlex.split(example)[2:])
        else:
            shutil.copytree(SAMPLE, "tapes", dirs_exist_ok=True)
            Path("names.txt").write_text("Amundsen\n")
            shell("wordspot ingest tapes")
            shell(example)


def test_the_library_example_runs(tmp_path, monkeypatch, capsys):
    shutil.copytree(SAMPLE, tmp_path / "tapes")
    monkeypatch.chdir(tmp_path)
    (example,) = re.findall(r"```python\n(.*?)```", text_of("library.md"), re.DOTALL)
    exec(example, {})
    lines = capsys.readouterr().out.splitlines()
    assert {line.split()[0] for line in lines} >= {"archive-meeting", "polar-voyages"}
    assert any(line.endswith("Shackel to") for line in lines)
