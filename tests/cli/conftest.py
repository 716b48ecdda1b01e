import sys
from collections import namedtuple

import pytest

from tests.transcripts import ctm, write
from wordspot import cli

Run = namedtuple("Run", "status out err")
TAPE = ctm("tape07", "our neighbour mrs hers felt hid us in the war.", 812, confidence=1.0, speaker="Anna")


@pytest.fixture
def wordspot(tmp_path, monkeypatch, capsys):
    """Runs a command in a folder whose index holds one tape."""

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["wordspot", *arguments])
        with pytest.raises(SystemExit) as stopped:
            cli.main()
        return Run(stopped.value.code or 0, *capsys.readouterr())

    monkeypatch.chdir(write(tmp_path, {"tapes/a.ctm": TAPE}))
    monkeypatch.delenv("WORDSPOT_INDEX", raising=False)
    assert run("ingest", "tapes", "--language", "en") == (
        0,
        "Indexed 1 recording, 0.23 hours: 1 added, 0 replaced. 0 unchanged and skipped.\n",
        "",
    )
    return run
