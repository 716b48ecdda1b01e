"""The commands' contract: what they print, on which stream, and their exit status."""

import gzip
import json
import os
import re
import subprocess
import sys
from datetime import date, datetime
from pathlib import Path

import pytest

from tests.transcripts import srt, write
from wordspot import Archive, WordspotError
from wordspot.cli import output


def test_one_bad_file_gives_status_1_and_stops_no_other(wordspot, tmp_path):
    write(tmp_path, {"tapes/b.srt": srt("one"), "tapes/c.ctm": "c 1 0 1 x\nc 1 soon 1 y\n", "tapes/.x": ""})
    status, out, err = wordspot("ingest", "tapes")
    assert status == 1
    assert "1 added, 0 replaced. 1 unchanged" in out and "stray files passed over: 1" in out
    assert 'c.ctm:2: the start "soon" is not a number' in err and "English was assumed" in err


def test_json_has_the_promised_keys(wordspot):
    status, out, _ = wordspot("search", "Hirschfeld", "--json", "--limit", "1")
    results = json.loads(out)
    (hit,) = results["hits"]
    assert (status, results["query"]) == (0, "Hirschfeld") and 0 < hit["probability"] <= 1
    expected = {"recording": "tape07", "channel": "1", "speaker": "Anna", "start_s": 813.5, "end_s": 814.45}
    expected |= {"match": "sound", "heard": "hers felt", "before": "our neighbour mrs", "url": None}
    assert expected.items() <= hit.items() and hit["after"] == "hid us in the war."


def test_piped_hits_are_plain_columns(wordspot):
    status, out, err = wordspot("search", "hid", "us", "--exact")
    recording, time, speaker, probability, kind, words = out.removesuffix("\n").split("\t")
    assert (status, err, recording, time, speaker, kind) == (0, "", "tape07", "0:13:34", "Anna", "word")
    assert words == "our neighbour mrs hers felt [hid us] in the war." and float(probability) >= 0.5


def test_a_terminal_gets_the_match_marked_within_its_width(wordspot, monkeypatch):
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.delenv("NO_COLOR", raising=False)
    out = wordspot("search", "war", "--exact").out
    assert "\x1b[1;33m[war]\x1b[0m." in out
    monkeypatch.setenv("NO_COLOR", "1")
    for columns, gap in ((72, "  "), (40, "\n    ")):
        monkeypatch.setenv("COLUMNS", str(columns))
        out = wordspot("search", "hid", "--exact").out
        assert re.fullmatch(rf"tape07  0:13:34  Anna  \d\.\d\d  word{gap}\w.*felt \[hid\] us.*\n", out)
        assert max(map(len, out.splitlines())) <= columns


def test_a_files_control_codes_never_reach_the_terminal(wordspot, tmp_path):
    write(tmp_path, {"m.csv": 'id,title\ntape07,"a\x1b]0;b\x07c"\n'})
    assert wordspot("ingest", "--metadata", "m.csv").out.startswith("Updated the index.\n")
    assert wordspot("recordings").out == "tape07\t0:13:36\ten\t\ta ]0;b c\n"


def test_no_hits_is_no_failure(wordspot):
    assert wordspot("search", "zebra", "--exact") == (0, "", "No hits.\n")
    assert json.loads(wordspot("search", "zebra", "--exact", "--json").out)["hits"] == []


def test_weak_hits_are_set_apart(wordspot):
    _, out, err = wordspot("search", "war zebra", "--exact")
    assert "\tword?\t" in out and err.startswith("No likely match")


def test_explain_shows_both_phone_strings(wordspot):
    lines = wordspot("search", "Hirschfeld", "--explain", "--limit", "1").out.splitlines()
    rows = {line.split()[0]: line.split()[1:] for line in lines[1:]}
    assert (rows["typed:"][-1], rows["heard:"][-1]) == ("d", "t")


def test_by_recording(wordspot):
    lines = wordspot("search", "war", "--by", "recording").out.splitlines()
    assert lines[0].startswith("tape07") and "[war]" in lines[1]


def test_recordings_info_check_copy_and_remove(wordspot, monkeypatch):
    assert wordspot("copy", "other.db").out.startswith("Copied 1 recording to ")
    monkeypatch.setenv("WORDSPOT_INDEX", "other.db")
    (recording,) = json.loads(wordspot("recordings", "--json").out)
    assert (recording["recording"], recording["duration_s"]) == ("tape07", 816.95)
    assert "Words\t10\n" in wordspot("info").out
    assert wordspot("check") == (0, "The index is sound.\n", "")
    assert wordspot("remove", "tape07")[:2] == (0, "Removed 1 recording.\n")
    assert json.loads(wordspot("info", "--json").out)["n_recordings"] == 0
    assert "holds no recordings" in wordspot("search", "war").err


def test_names(wordspot):
    assert (
        wordspot("names", "Krieg", "--spelling", "war", "--pronunciation", "K R IY G").out
        == "Krieg\twar\t/k ɹ i ɡ/\n"
    )
    assert "[war]" in wordspot("search", "krieg", "--exact").out
    assert wordspot("names", "krieg", "--forget") == (0, "", "")


def test_detect_writes_a_kwslist(wordspot, tmp_path):
    write(tmp_path, {"terms.txt": "hid us\nzebra\n"})
    assert wordspot("detect", "terms.txt", "--output", "found.xml")[:2] == (0, "")
    assert re.search(r'<kw file="tape07" channel="1" tbeg="814\.50*"', (tmp_path / "found.xml").read_text())


def test_a_refusal_is_status_1_and_wrong_usage_2(wordspot):
    cases = {
        ("search", 'the "war'): (1, '  the "war\n      ^'),
        ("search", "war", "--index", "none.db"): (1, "none.db"),
        ("search", "war", "--index", "tapes/a.ctm"): (1, "a.ctm"),
        ("search", "war", "--from", "soon"): (1, "is not a date"),
        ("remove", "tape08"): (1, "tape08"),
        ("ingest", "tapes", "--language", "elvish"): (1, "elvish"),
        ("ingest", "tapes", "--metadata", "none.csv"): (1, "none.csv"),
        ("ingest", "tapes", "--encoding", "morse"): (2, "morse"),
        ("detect", "none.txt", "--output", "found.xml"): (1, "none.txt"),
        ("ingest",): (2, "Name a file"),
        ("ingest", "tapes", "--merge", "all"): (2, "--merge"),
        ("ingest", "tapes", "--lm-scale", "nan"): (2, "--lm-scale"),
        ("search",): (2, "QUERY"),
        ("search", "war", "--method", "magic"): (2, "align"),
        ("search", "war", "--limit", "0"): (2, "--limit"),
        ("search", "war", "--exact", "--phonetic"): (2, "exclude each other"),
    }
    for arguments, (status, message) in cases.items():
        run = wordspot(*arguments)
        assert (run.status, run.out) == (status, "") and message in run.err, arguments


def test_h_is_help(wordspot):
    for command in ((), ("search",)):
        assert wordspot(*command, "-h") == wordspot(*command, "--help")
        assert wordspot(*command, "-h").out.startswith("Usage:")


@pytest.mark.parametrize(
    ("typed", "offered"),
    [("sea", "search"), ("ingest --lex", "--lexicon"), ("search --method tr", "trigram")],
)
def test_the_shell_is_told_how_a_word_goes_on(wordspot, monkeypatch, typed, offered):
    monkeypatch.setenv("_WORDSPOT_COMPLETE", "complete_bash")
    monkeypatch.setenv("COMP_WORDS", f"wordspot {typed}")
    monkeypatch.setenv("COMP_CWORD", str(len(typed.split())))
    assert wordspot().out.split() == [offered]


def test_a_date_object_filters_as_its_text_does(wordspot, tmp_path):
    write(tmp_path, {"m.csv": "id,date\ntape07,1968-08-21\n"})
    wordspot("ingest", "--metadata", "m.csv")
    with Archive() as archive:
        assert archive.search("war", date_from=datetime(1968, 8, 21, 23, 59), date_to=date(1968, 8, 21))
        assert not archive.search("war", date_from=date(1968, 8, 22))
        assert not archive.recordings(date_to=datetime(1968, 8, 20))


def test_a_log_gets_a_line_a_tenth_of_a_long_stage(monkeypatch, capsys):
    with output.progress_bars() as report:
        for stage, step_s in (("checking", 0.01), ("copying", 1)):
            for done in range(201):
                monkeypatch.setattr(output, "monotonic", lambda now_s=done * step_s: now_s)
                report(stage, done, 200)
    lines = capsys.readouterr().err.splitlines()
    assert len(lines) == 11 and lines[5] == "Copying: 50%, 100 of 200 [01:40<01:40]"
    assert lines[-1].startswith("Copying: 100%")


@pytest.fixture
def on_a_terminal(wordspot, monkeypatch):
    """Runs a command, and gives what it drew on a terminal that states no size."""

    def run(*arguments):
        ours, theirs = os.openpty()
        with open(theirs, "w") as terminal, monkeypatch.context() as patch:
            patch.setattr(sys, "stderr", terminal)
            assert wordspot(*arguments).status == 0
            print(".", file=terminal, flush=True)
            drawn = b""
            while not drawn.endswith(b".\r\n"):
                drawn += os.read(ours, 4096)
        os.close(ours)
        return drawn.decode()

    return run


def test_a_terminal_gets_a_bar(on_a_terminal):
    assert re.search(r"Copying: 100%\|.+\| 1 of 1", on_a_terminal("copy", "other.db"))
    assert "Checking: " in on_a_terminal("check")


@pytest.mark.parametrize("line", ["names Krieg --spelling war", "tune --reset", "copy wordspot.db old.db"])
def test_an_upgrade_that_a_change_sets_off_gets_a_bar(on_a_terminal, tmp_path, line):
    stored = Path(__file__).parents[1] / "released" / "format-1.sqlite.gz"
    (tmp_path / "old.db").write_bytes(gzip.decompress(stored.read_bytes()))
    assert "Upgrading: " in on_a_terminal(*line.split(), "--index", "old.db")


def test_a_wrong_argument_is_our_error_and_the_one_that_it_always_was(wordspot):
    with Archive() as archive:
        with pytest.raises(TypeError, match="speaker") as unknown:
            archive.search("war", speakr="Anna")
        with pytest.raises(ValueError, match="offset") as negative:
            archive.recordings(offset=-1)
    assert isinstance(unknown.value, WordspotError) and isinstance(negative.value, WordspotError)


def into_a_closed_pipe(line, *flags, both=False):
    reader, writer = os.pipe()
    os.close(reader)
    with open(writer) as pipe:
        command = [sys.executable, *flags, "-m", "wordspot", *line.split()]
        return subprocess.run(command, stdout=pipe, stderr=pipe if both else subprocess.PIPE, text=True)


@pytest.mark.parametrize(
    "line",
    [
        "-h",
        "search war --exact --format csv",
        "search war --exact --output /dev/stdout",
        "detect terms.txt --exact --output /dev/stdout",
    ],
)
def test_a_closed_pipe_ends_quietly(wordspot, line):
    Path("terms.txt").write_text("war")
    done = into_a_closed_pipe(line, "-u")
    assert (done.returncode, done.stderr) == (0, "")


def test_a_closed_pipe_hides_no_failure(wordspot):
    assert into_a_closed_pipe("remove tape08", both=True).returncode == 1


def test_a_search_loads_nothing_heavy(wordspot):
    done = into_a_closed_pipe("search war --exact", "-X", "importtime")
    assert done.returncode == 0 and all(line.startswith("import time:") for line in done.stderr.splitlines())
    loaded = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "numpy" in loaded
    assert not loaded & {
        "elasticsearch",
        "fastapi",
        "rich",
        "tqdm",
        "simplemma",
        "wordspot.ingest",
        "matplotlib",
    }
