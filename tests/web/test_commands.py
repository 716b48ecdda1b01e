"""`serve`, `demo --serve` and `search --format`."""

import csv
import io
import json
import os
import re
import signal
import subprocess
import sys
from contextlib import contextmanager
from urllib.parse import urljoin, urlsplit

import pytest
from typer.testing import CliRunner

from tests.web.sites import N_LANTERNS
from wordspot import WordspotError
from wordspot.cli import app


@pytest.fixture
def run(location_in):
    def invoke(*arguments):
        arguments = [*map(str, arguments), "--index", location_in("sqlite")]
        return CliRunner().invoke(app, arguments, catch_exceptions=False)

    return invoke


@contextmanager
def started(*arguments, **environment):
    """Gives the address that the command prints, and checks that Ctrl+C ends it quietly."""
    inherited = {name: value for name, value in os.environ.items() if not name.startswith("WORDSPOT_")}
    with subprocess.Popen(
        [sys.executable, "-m", "wordspot", *arguments, "--port", "0"],
        env=inherited | environment,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
    ) as process:
        try:
            yield next(found[0] for line in process.stdout if (found := re.search(r"http://\S+", line)))
        finally:
            process.send_signal(signal.SIGINT)
            _, logged = process.communicate(timeout=60)
    assert (process.returncode, logged.count("\n")) == (0, 1), logged


def test_the_demo_serves_the_sample_with_sound_and_opens_a_browser(http, tmp_path):
    browser = tmp_path / "browser"
    browser.write_text(f'#!/bin/sh\necho "$1" > "{tmp_path}/opened"\n')
    browser.chmod(0o700)
    with started("demo", "--serve", BROWSER=str(browser)) as url:
        hit = http.get(url + "api/search?q=Warsaw").json()["hits"][0]
        assert http.get(urljoin(url, hit["url"])).content.startswith(b"OggS")
    assert (tmp_path / "opened").read_text() == url + "?q=Shackleton\n"


def test_serve_listens_on_loopback_and_takes_its_password_from_the_environment(http, location_in):
    with started("serve", "--index", location_in("sqlite"), WORDSPOT_PASSWORD="sesame") as url:
        assert urlsplit(url).hostname == "127.0.0.1"
        assert http.get(url).status_code == 401
        assert "<title>wordspot" in http.get(url, auth=("", "sesame")).text


def test_serve_refuses_a_port_in_use_and_an_unguarded_address(run, site):
    with pytest.raises(WordspotError, match="in use"):
        run("serve", "--port", urlsplit(site).port)
    with pytest.raises(WordspotError, match="--public"):
        run("serve", "--url", "https://museum.example/", "--port", urlsplit(site).port)


def test_the_commands_start_without_the_web_server():
    code = "import sys, wordspot.cli; sys.exit(bool({'fastapi', 'starlette', 'uvicorn'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


@pytest.mark.parametrize("name", ["edl", "audacity"])
def test_search_exports_what_the_api_does(run, http, site, name):
    printed = run("search", "lantern", "--format", name, "--frame-rate", "30", "--no-weak").stdout_bytes
    assert printed == http.get(f"{site}api/export?q=lantern&format={name}&frame_rate=30&weak=false").content


def test_an_export_has_every_hit_unless_limited(run):
    def rows(*options):
        printed = run("search", "lantern", "--exact", "--format", "csv", *options).stdout_bytes
        return list(csv.DictReader(io.StringIO(printed.decode("utf-8-sig"))))

    assert len(rows()) == N_LANTERNS
    assert rows("--limit", 2, "--offset", 3) == rows()[3:5]


def test_output_is_a_file_or_a_folder(run, tmp_path):
    run("search", "Warsaw", "--exact", "--format", "audacity", "--output", tmp_path / "labels")
    assert len(list((tmp_path / "labels").glob("*.txt"))) == 3
    for name in ("csv", "json", "text"):
        assert not run("search", "Warsaw", "--format", name, "--output", tmp_path / f"hits.{name}").stdout
        assert (tmp_path / f"hits.{name}").read_bytes() == run(
            "search", "Warsaw", "--format", name
        ).stdout_bytes
    assert json.loads((tmp_path / "hits.json").read_text()) == json.loads(
        run("search", "Warsaw", "--json").stdout
    )


def test_a_refused_export_leaves_the_file_alone(run, tmp_path):
    (tmp_path / "kept.txt").write_text("kept")
    with pytest.raises(WordspotError, match="Name a folder"):
        run("search", "Warsaw", "--format", "audacity", "--output", tmp_path / "kept.txt")
    for options in (['"Warsaw'], ["Warsaw", "--method", "tmi", "--phonetic"]):
        with pytest.raises(WordspotError):
            run("search", *options, "--format", "csv", "--output", tmp_path / "kept.txt")
    assert (tmp_path / "kept.txt").read_text() == "kept"


@pytest.mark.parametrize(
    "options",
    ["--format pdf", "--format csv --json", "--format edl --by recording", "--frame-rate 7"],
)
def test_options_that_do_not_fit_are_wrong_usage(run, options):
    assert run("search", "Warsaw", *options.split()).exit_code == 2
