"""Standard output and standard error, also where they are narrow, full or closed."""

import io
import os
import subprocess
import sys
from fractions import Fraction as F
from itertools import count

import pytest
from common import MU

import wsbdf_verify as wv
from wsbdf_verify import checker
from wsbdf_verify.cli import console


def test_user_text_cannot_drive_the_terminal(cli, tmp_path):
    (tmp_path / "a\x1b[2J.json").write_text("{}")
    runs = cli("recheck", tmp_path), cli("positive", "x\x1b[2J"), cli("heat", "--\x1b[2J")
    assert [run.status for run in runs] == [1, 2, 2]
    assert all("\x1b" not in run.out + run.err for run in runs)


def test_progress_goes_to_standard_error(cli, monkeypatch):
    monkeypatch.setattr(console.time, "monotonic", count(0, 3).__next__)
    run = cli("find", "bdf6", "--json")
    assert run.json["mu"] and "round 1" in run.err


@pytest.mark.parametrize("command", [f"energy wsbdf7 --mu {MU}", "paper --verbose", "heat", "method bdf3"])
def test_an_ascii_locale(command):
    run = subprocess.run(
        [sys.executable, "-m", "wsbdf_verify", *command.split()], env=os.environ | {"LC_ALL": "C"}, capture_output=True
    )
    text = run.stdout.decode("ascii")
    assert run.returncode == 0 and "\\" not in text and max(map(len, text.splitlines())) <= 80


def test_printing_to_a_legacy_code_page(monkeypatch):
    monkeypatch.setattr(sys, "stdout", stream := io.TextIOWrapper(io.BytesIO(), "cp1252"))
    print(wv.check("bdf3", F(1, 4)), flush=True)
    assert b"PROVED. mu = (1/4) is a multiplier." in stream.buffer.getvalue()


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="no device here is always full")
@pytest.mark.parametrize(
    ("command", "status", "message"),
    [
        ("method bdf2 >/dev/full", 2, "No space left on device"),
        ("--help >/dev/full", 2, "No space left on device"),
        ("method bdf2 >&-", 2, "standard output: it is closed"),
        ("method nosuch 2>/dev/full", 2, ""),
        ("check bdf2 --mu 0 --mu 0 2>&- >/dev/null", 0, ""),
    ],
)
def test_a_stream_that_is_full_or_closed(command, status, message):
    run = subprocess.run(
        ["sh", "-c", f'"$0" -m wsbdf_verify {command}', sys.executable], capture_output=True, text=True
    )
    assert (run.returncode, run.stdout) == (status, "") and message in run.stderr and "report" not in run.stderr


def test_running_out_of_memory_is_no_fault_and_no_verdict(cli, monkeypatch, capsys, root):
    def exhausted(_):
        raise MemoryError

    monkeypatch.setattr(checker, "check_bytes", exhausted)
    run = cli("recheck", file := root / "tests/released/sturm.json")
    assert run.status == 4 and "out of memory" in run.err and "report" not in run.err
    assert checker.main([str(file)]) == 4 and capsys.readouterr().err == "out of memory, and no verdict\n"
