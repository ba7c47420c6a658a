"""Exit statuses, and the files that a command writes."""

import errno
import os
import subprocess
import sys

import pytest
from common import MU

from wsbdf_verify import api
from wsbdf_verify.errors import UndecidedError


@pytest.mark.parametrize(
    ("command", "status", "keys"),
    [
        ("positive -x^2+2 --on -1/2 1", 0, "roots minimum witness"),
        ("positive x", 1, "roots minimum witness"),
        (f"check wsbdf7 --mu {MU}", 0, "alpha beta mu witness"),
        ("check --alpha -1,1 --beta 0,1 --mu -2", 1, "alpha beta mu witness"),
        ("method bdf7", 0, "alpha beta order error_constant zero_stable a0_stable a_stable angle"),
        ("find bdf2", 0, "mu"),
        ("find bdf7", 1, "mu"),
        ("find bdf3 --objective margin", 0, "mu optimum"),
        ("find wsbdf3 --theta-range 1 9", 0, "links"),
        ("range bdf4 --length 2", 0, "ranges"),
        ("imex bdf3 --mu 1/2", 0, "gamma order K c k"),
        ("method wsbdf7 --for theta 0 inf", 0, "zero_stable_on a0_stable_on a_stable_on"),
        ("check bdf3 --mu a --for a 0 1", 1, "witness"),
        ("find wsbdf7 --theta-range 13/5 inf", 0, "links"),
        ("imex cnab", 0, "gamma order K"),
        ("dissipation bdf6", 0, "nu step_bound none_up_to margins"),
        ("dissipation bdf6 --terms 2", 1, "nu step_bound none_up_to"),
        ("dissipation bdf6 --nu 1", 1, "nu witness"),
        ("energy bdf3", 0, "G G_tilde G_hat c_star c_hat constant"),
    ],
)
def test_json_certificate_and_transcript(cli, tmp_path, command, status, keys):
    run = cli(*command.split(), "--json", "--save", tmp_path / "c.json")
    assert (run.status, run.json["verdict"], run.err) == (status, ["proved", "refuted"][status], "")
    assert set(keys.split()) <= run.json.keys()
    assert cli("recheck", tmp_path).status == 0
    for flags in ([], ["--verbose"]):
        text = cli(*command.split(), *flags).out
        assert run.json["verdict"].upper() in text and "$" not in text and max(map(len, text.splitlines())) <= 80


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("check bdf3 --mu 1.2.3", "cannot read '1.2.3'"),
        ("check bdf2 --mu 0.1,0.2,0.3", "3 entries"),
        ("check bdf2", "no multiplier is given"),
        ("check --mu 0", "give the method in one way"),
        ("method bdf2 --alpha 1,2", "give the method in one way"),
        ("method --alpha 1,-4,3 --beta 0,2", "same number"),
        ("method --alpha -1,1 --beta 0,0", "beta is zero"),
        ("method bdf65", "limit"),
        ("method rk4", "neither a known method"),
        ("method bdf3 --theta 2", "takes no theta"),
        ("method wsbdf3", "needs a weight"),
        ("method hs3", "--shift 3"),
        ("check bdf3 --mu 1-0.5z", "backward form"),
        ("check wsbdf7 --mu 1.6, -1.6, 1.1", "'-1.6, 1.1'; put a list"),
        ("export any.json --to coq -o my-proof.v", "Coq would refuse"),
        ("method wsbdf3 --theta 2 --power 4", "power"),
        ("method bdf3 --digits 0", "digits"),
        ("method bdf3 --point x", "complex rational"),
        ("method missing.toml", "No such file"),
        ("method bdf3 --plot a.gif", "must end in"),
        ("positive x --on 1 0", "is empty"),
        ("positive x --save missing/c.json", "folder does not exist"),
        ("positive x --save .", "not a regular file"),
        ("find bdf3 --length 4", "from 0 to 3"),
        ("find bdf3 --objective best", "simple, margin, sum"),
        ("heat --steps 3", "from 7"),
        ("heat --theta 0", "implicit"),
        ("paper prop-9", "no claim"),
        ("recheck missing.json", "does not exist"),
        ("recheck .", "without *.json"),
        ("export missing.json --to coq", "No such file"),
        ("frobnicate", "--help"),
    ],
)
def test_bad_input_is_one_line_and_status_two(cli, monkeypatch, tmp_path, command, words):
    monkeypatch.chdir(tmp_path)
    run = cli(*command.split())
    assert (run.status, run.out, run.err.count("\n")) == (2, "", 1)
    assert words in run.err and not list(tmp_path.iterdir())


def test_an_output_never_replaces_the_input(cli, tmp_path):
    (file := tmp_path / "m.json").write_text(text := '{"alpha": [-1, 1], "beta": [0, 1]}')
    assert (cli("method", file, "--save", file).status, file.read_text()) == (2, text)


def test_undecided_is_status_three(cli, monkeypatch):
    def give_up(*_, **__):
        raise UndecidedError("no room")

    monkeypatch.setattr(api, "find", give_up)
    run = cli("find", "bdf3", "--json")
    assert (run.status, run.json) == (3, {"verdict": "undecided", "reason": "no room"})


def test_an_interrupt_leaves_the_old_file_and_nothing_else(cli, monkeypatch, tmp_path):
    def interrupt(_):
        raise KeyboardInterrupt

    (file := tmp_path / "c.json").write_text("old")
    monkeypatch.setattr(os, "fsync", interrupt)
    assert cli("find", "bdf3", "--save", file).status == 130
    assert (list(tmp_path.iterdir()), file.read_text()) == ([file], "old")


def test_verify_ends_on_a_summary_and_fails_on_a_bad_certificate(cli, root, tmp_path):
    good = cli("verify", root / "proofs" / "paper")
    assert good.status == 0 and "Summary" in "".join(good.out.splitlines()[-20:])
    (tmp_path / "c.json").write_text("{}")
    assert cli("verify", tmp_path).status == 1


def test_a_certificate_is_not_taken_for_a_method(cli, root):
    run = cli("check", root / "proofs/paper/eq-4.1-multiplier.json")
    assert (run.status, "this is a certificate" in run.err) == (2, True)


@pytest.mark.parametrize("module", ["typing", "argparse", "flint", "wsbdf_verify.report.words.multipliers"])
def test_an_interrupt_while_loading_is_clean(module):
    script = (
        "import os, signal, sys\n"
        "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "sys.modules.pop('typing', None)\n"
        "class Finder:\n"
        f"    def find_spec(name, *_): name == {module!r} and os.kill(os.getpid(), signal.SIGINT)\n"
        "sys.meta_path.insert(0, Finder)\n"
        "from wsbdf_verify.__main__ import run\n"
        "sys.exit(run())"
    )
    run = subprocess.run([sys.executable, "-c", script, "check", "bdf2", "--mu", "0"], capture_output=True, text=True)
    assert (run.returncode, run.stderr) == (130, "interrupted\n")


def test_an_internal_error_has_its_own_status(cli, monkeypatch):
    monkeypatch.setattr(api, "find", lambda *_, **__: 1 / 0)
    run = cli("find", "bdf3", "--json")
    assert (run.status, run.out, run.err.count("\n")) == (4, "", 1) and "please report it" in run.err


def test_an_export_that_fails_costs_no_verdict(cli, tmp_path):
    run = cli("method", "bdf2", "--export", tmp_path / "a.v", "--export", tmp_path / "a.tex")
    assert run.status == 0 and "PROVED" in run.out and "Coq does not cover" in run.err
    assert [file.name for file in tmp_path.iterdir()] == ["a.tex"]


@pytest.mark.parametrize(
    ("name", "words"), [("a.pdf", ".tex or .v"), ("a-b.v", "Coq would refuse"), ("a.tex", "already")]
)
def test_a_hopeless_export_is_refused_at_once(cli, tmp_path, name, words):
    run = cli("find", "bdf2", "--export", tmp_path / "a.tex", "--export", tmp_path / name)
    assert run.status == 2 and words in run.err


def test_a_full_disk_is_named(cli, monkeypatch, tmp_path):
    def full(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(os, "fsync", full)
    run = cli("method", "bdf2", "--save", tmp_path / "a.json")
    assert run.status == 2 and "free some space" in run.err and not list(tmp_path.iterdir())
