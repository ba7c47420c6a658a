"""Run the manual: its Python sessions, its commands, and the files that it says to save."""

import doctest
import inspect
import re
import shlex
from pathlib import Path

import pytest

import wsbdf_verify as wv
from wsbdf_verify import checker
from wsbdf_verify.paper.ledger import ITEMS
from wsbdf_verify.reading import conventions

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
TEXTS = {page.name: page.read_text(encoding="utf-8") for page in PAGES}


@pytest.mark.parametrize("name", [name for name, text in TEXTS.items() if re.search("```(console|pycon)", text)])
def test_examples(cli, monkeypatch, tmp_path, name):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("wsbdf_verify.cli.console.ascii_only", lambda *_: False)
    text = TEXTS[name]
    for file, content in re.findall(r"Save this as `(\S+)`:\n\n```\w+\n(.*?)```", text, re.S):
        Path(file).write_text(content, encoding="utf-8")
    for session in re.findall(r"```console\n(.*?)```", text, re.S):
        for command, expected in re.findall(r"^\$ wsbdf-verify (.*)\n((?:[^$].*\n)*)", session, re.M):
            run = cli(*shlex.split(command))
            assert run.status == ("REFUTED" in expected), run.err
            assert doctest.OutputChecker().check_output(expected, run.out, doctest.ELLIPSIS), run.out
    sessions = "\n".join(re.findall(r"```pycon\n(.*?)```", text, re.S))
    test = doctest.DocTestParser().get_doctest(sessions, {}, name, name, 0)
    assert doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test).failed == 0


def test_each_command_in_the_readmes_table_runs(cli, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    section = TEXTS["README.md"].split("## From a question to a command")[1].split("```")[0]
    equation = re.search(r"`('.*=.*')`", section)[1]
    examples = {
        "^method METHOD$": f"method {equation}", "METHOD --for": "wsbdf2 --for", "^--save": "find METHOD --save",
        "METHOD": "bdf2", "LOW HIGH": "1 2", "…": "0", "K$": "1", "Q$": "3", "FILE": "proof.json",
        "^coq$": "export proof.json --to coq",
    }  # fmt: skip
    commands = re.findall("`(.*?)`", section[section.index("| Question") : section.index("The same calls")])
    assert len(commands) > 10
    for command in commands:
        for placeholder, example in examples.items():
            command = re.sub(placeholder, example, command)
        assert cli(*shlex.split(command)).status == 0, command


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", TEXTS[page.name]):
        assert (page.parent / target).exists(), target
        if anchor:
            headings = re.findall("^#+ (.*)", TEXTS[Path(target).name or page.name], re.M)
            assert anchor in [re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in headings], anchor


def test_the_specification_lists_every_record_with_its_keys():
    rows = re.findall(r"^\| `(\w+)` \| (`.*?`) \|", TEXTS["certificates.md"], re.M)
    assert {kind: re.findall(r"\w+", keys) for kind, keys in rows} == {k: list(v) for k, v in checker.SCHEMA.items()}


def test_every_erratum_and_every_public_name_is_in_the_manual():
    for outcome, heading in (("erratum", "errata"), ("remark", "remarks")):
        section = TEXTS["ledger.md"].split(f"## {heading.title()}")[1].split("##")[0]
        names = [name for name, (_, item) in ITEMS.items() if item.success == outcome]
        assert re.findall(r"^\| `(\S+)`", section, re.M) == names
        assert all(f"{len(names)} {heading}" in TEXTS[page] for page in ("README.md", "ledger.md"))
    assert all(f"`{name}" in TEXTS["commands.md"] for name in wv.__all__)


def test_the_table_of_constants_is_current(cli):
    rows = re.findall(r"^\| `(energy .*?)` \| (.*) \|$", TEXTS["energy.md"], re.M)
    assert rows
    for command, cells in rows:
        out = cli(*command.split()).out
        constants = re.findall(r"^  C\S+ .* (\S+)$", out, re.M)
        figures = zip(constants, re.findall(r"(\S+)\s+for\s+C\S+\s+\(gap", out), strict=True)
        assert " | ".join(map("; ".join, figures)) == cells


def test_the_signatures_are_current():
    lines = re.search(r"```text\n(.*?)```", TEXTS["commands.md"], re.S)[1].splitlines()
    assert lines
    for line in lines:
        name = line.partition("(")[0]
        parameters = inspect.signature(getattr(wv, name)).parameters.values()
        assert line == f"{name}{inspect.Signature([p.replace(annotation=p.empty) for p in parameters])}"


def written_out(scheme):
    return scheme.replace("B1", "(u^{n+1} - u^n)/τ").replace("B2", "(3u^{n+1} - 4u^n + u^{n-1})/(2τ)")


def rows_under(header, page):
    tables = re.findall(rf"^\| {re.escape(header)} \|\n\S+\n((?:\|.*\n)+)", TEXTS[page], re.M)
    rows = [row.strip("| ").split(" | ") for table in tables for row in table.splitlines()]
    assert rows
    return rows


@pytest.mark.parametrize(("written", "reading"), rows_under("You write | It is read as", "input.md"))
def test_the_rules_of_reading(cli, written, reading):
    run = cli("method", written_out(written.strip("`")))
    problem, name = re.fullmatch("`(.*)`, (.*)", reading).groups()
    assert cli("method", written_out(written.strip("`")), "--json").json["problem"] == problem
    assert ("is not consistent" if name == "inconsistent" else f"The method is {name},") in run.out


@pytest.mark.parametrize(("written", "cause"), rows_under("You write | It is refused as", "input.md"))
def test_what_is_refused(cli, written, cause):
    run = cli("method", written_out(written.strip("`")))
    assert run.status == 2 and cause in run.err


@pytest.mark.parametrize(("written", "reading", "_"), rows_under("You write | It is read as | Because", "nonlinear.md"))
def test_the_letters_of_a_flow(written, reading, _):
    letter, role = re.fullmatch("`(.*)` is an? (.*)", reading).groups()
    said = f"{letter} is taken for a {'positive number' if role == 'number' else 'fixed linear operator'}"
    assert any(sentence.startswith(said) for sentence in wv.dissipation(written_out(written.strip("`"))).assumptions)


def test_the_manual_shows_the_table_of_conventions():
    rows = [value for name, value in vars(conventions).items() if name.isupper()]
    shown = [re.findall("`(.*?)`", names) for names, _ in rows_under("Names | They are taken for", "input.md")]
    assert shown == [[row] if isinstance(row, str) else list(row) for row in rows]
