"""The pictures. One that fails costs no verdict."""

import os
import subprocess
import sys

import pytest
from common import MU

from wsbdf_verify.report import plots


@pytest.mark.parametrize(
    ("command", "name", "magic"),
    [
        ("method wsbdf7 --point i", "a.png", b"\x89PNG"),
        ("method leapfrog", "a.PDF", b"%PDF"),
        (f"check wsbdf7 --mu {MU}", "a.svg", b"<?xml"),
        ("check bdf3 --mu 2/169,11/169", "a.png", b"\x89PNG"),
        ("method wsbdf3 --for t -inf inf", "a.png", b"\x89PNG"),
        ("imex cnab", "a.png", b"\x89PNG"),
        ("imex bdf3", "a.png", b"\x89PNG"),
        ("dissipation bdf6", "a.png", b"\x89PNG"),
        ("dissipation bdf7", "a.png", b"\x89PNG"),
        ("heat", "a.png", b"\x89PNG"),
        ("range bdf6 --length 3", "a.png", b"\x89PNG"),
        ("range bdf3 --length 1", "a.png", b"\x89PNG"),
        ("range bdf6 --length 2", "a.png", b"\x89PNG"),
    ],
)
def test_plots(cli, tmp_path, command, name, magic):
    assert cli(*command.split(), "--plot", tmp_path / name).status < 2
    assert (tmp_path / name).read_bytes().startswith(magic)


def test_the_papers_figures(cli, tmp_path):
    assert cli("paper", "eq-4.1", "--figures", tmp_path).status == 0
    assert sorted(file.stem for file in tmp_path.iterdir()) == ["figure-2.1", "figure-4.1", "figure-4.2"]


@pytest.mark.parametrize(("mu", "status"), [("1/2", 0), ("0", 1)])
def test_a_plot_that_fails_costs_no_verdict(cli, monkeypatch, tmp_path, mu, status):
    monkeypatch.setattr(plots, "of_claim", lambda _: 1 / 0)
    run = cli("check", "bdf3", "--mu", mu, "--json", "--plot", tmp_path / "a.png")
    assert (run.status, run.json["verdict"]) == (status, ["proved", "refuted"][status])
    assert "was not written" in run.err and not list(tmp_path.iterdir())


def test_plots_ignore_the_users_backend_and_settings(cli, tmp_path):
    (tmp_path / "matplotlibrc").write_text("text.usetex: True\nlines.linewidth: 9\nsavefig.bbox: tight\n")
    arguments = ["check", "bdf3", "--mu", "1/4", "--plot"]
    notebook = os.environ | {"MPLBACKEND": "module://matplotlib_inline.backend_inline"}
    command = [sys.executable, "-m", "wsbdf_verify", *arguments, "theirs.png"]
    run = subprocess.run(command, cwd=tmp_path, env=notebook, capture_output=True, text=True)
    assert (run.returncode, run.stderr, cli(*arguments, tmp_path / "ours.png").status) == (0, "", 0)
    assert (tmp_path / "theirs.png").read_bytes() == (tmp_path / "ours.png").read_bytes()


@pytest.mark.parametrize(
    "command", ["check wsbdf2 --theta 1e300 --mu 0", "variable wsbdf2 --theta=-1e400 --ratios 1 2"]
)
def test_a_plot_that_overflows_is_refused(cli, tmp_path, command):
    run = cli(*command.split(), "--plot", tmp_path / "a.svg")
    assert run.status == 1 and "too large to draw" in run.err and not list(tmp_path.iterdir())
