"""The command line's grammar, its help, and its guesses at a misspelling."""

import shlex
from importlib.metadata import version

import pytest

from wsbdf_verify.cli.arguments import build_parser
from wsbdf_verify.cli.topics import TOPICS


def test_version(cli, capsys):
    with pytest.raises(SystemExit, match="0"):
        cli("--version")
    assert capsys.readouterr().out == f"wsbdf-verify {version('wsbdf-verify')}\n"


@pytest.mark.parametrize("name", [name for name in TOPICS if name != "atlas"])  # test_releases.py runs that one
def test_each_help_ends_with_an_example_that_works(cli, capsys, monkeypatch, root, tmp_path, name):
    with pytest.raises(SystemExit):
        cli(name, "--help")
    program, *arguments = shlex.split(capsys.readouterr().out.splitlines()[-1])
    (tmp_path / "proofs").symlink_to(root / "proofs")
    monkeypatch.chdir(tmp_path)
    assert (program, arguments[0], cli(*arguments).status) == ("wsbdf-verify", name, 0)


def test_the_help_lists_every_command_under_a_question():
    commands = next(action for action in build_parser()._actions if action.dest == "command").choices
    assert commands.keys() == TOPICS.keys() and all(f"\n  {name} " in build_parser().format_help() for name in commands)


def test_an_option_that_is_dropped_is_named(cli):
    run = cli("check", "bdf3", "--mu", "0", "--mu", "1/2")
    assert run.status == 0 and "--mu is given more than once" in run.err


def test_a_file_name_may_open_with_a_hyphen(cli, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    assert cli("find", "bdf2", "--save", "-a.json", "--export", "-a.tex").status == 0
    assert cli("export", "-a.json", "--to", "latex", "-omine.tex").status == 0
    assert sorted(file.name for file in tmp_path.iterdir()) == ["-a.json", "-a.tex", "mine.tex"]


@pytest.mark.parametrize(
    ("command", "wrong", "right"),
    [
        ("enrgy bdf2", "enrgy", "energy"),
        ("energy bdf1 --shrap", "--shrap", "--sharp"),
        ("method bfd2", "bfd2", "bdf2"),
        ("method wsbfd7", "wsbfd7", "wsbdf7"),
        ("method crank-nicolsen", "crank-nicolsen", "cranknicolson"),
        ("find bdf2 --objective margn", "margn", "margin"),
    ],
)
def test_a_misspelling_gets_a_guess_that_works(cli, command, wrong, right):
    run = cli(*command.split())
    assert run.status == 2 and run.err.endswith(f"did you mean {right}?\n")
    assert cli(*command.replace(wrong, right).split()).status == 0


def test_what_is_near_to_nothing_gets_the_right_help(cli):
    assert "see `wsbdf-verify energy --help`" in cli("energy", "bdf2", "--zzz").err
    assert "the names are bdfQ" in cli("method", "rk4").err
