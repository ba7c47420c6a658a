"""Coq accepts the export of a true claim, and rejects a changed one."""

from functools import cache

import pytest
from common import FOR_COQ

import wsbdf_verify as wv

NUMBERS = "(* THE NUMBERS"


@cache
def exported(name):
    return wv.export(FOR_COQ[name](), "coq")


def library_of(text):
    return text[text.index("From Coq") : text.index(NUMBERS)]


def with_its_neighbours(text):
    """The numbers of all exports with this library in one file, since starting Coq takes longer than most proofs."""
    library = library_of(text)
    alike = [other for other in map(exported, FOR_COQ) if library_of(other) == library]
    heading = text[text.index(NUMBERS) :].partition("\n")[0]
    modules = [f"Module Case{k}.{other.partition(heading)[2]}End Case{k}." for k, other in enumerate(alike)]
    return "\n".join([library, heading, *modules])


@pytest.mark.parametrize("name", FOR_COQ)
def test_coq_accepts(coqc, name):
    text = exported(name)
    assert "Theorem" in text and not any(word in text for word in ("Admitted", "Axiom", "admit", "Parameter"))
    run = coqc(with_its_neighbours(text))
    if run.returncode:  # it may be a neighbour's fault
        run = coqc(text)
    assert run.returncode == 0, run.stderr


def test_coq_needs_only_the_axioms_of_the_reals(coq_proves):
    assert coq_proves(wv.export(wv.check("bdf3", "1/2"), "coq"), "first_circle", whole=True)


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("wsbdf7", "(1049/140)", "(1048/140)"),
        ("wsbdf7", "(-8/5); 1]", "(-7/5); 1]"),
        ("wsbdf7", "+ 32000 *", "+ 32001 *"),
        ("bounds", "(15561/10000) < m1", "(15761/10000) < m1"),
        ("sines", "< (3/2)", "< (1/2)"),
        ("empty matrices", "[1 # 2]]", "[2 # 3]]"),
    ],
)
def test_coq_rejects_a_changed_coefficient(coqc, name, old, new):
    text = exported(name)
    assert old in text and coqc(text.replace(old, new, 1)).returncode != 0


def test_what_coq_does_not_cover_is_refused():
    for claim in (wv.method("bdf2"), wv.find("bdf7")):
        with pytest.raises(wv.InputError, match="latex"):
            wv.export(claim, "coq")


def test_a_forged_certificate_is_not_exported(cli, tmp_path):
    (tmp_path / "c.json").write_text(wv.check("bdf3", "0.0835").certificate().replace("refuted", "proved"))
    assert cli("export", tmp_path / "c.json", "--to", "latex", "-o", tmp_path / "c.tex").status == 1
    assert not (tmp_path / "c.tex").exists()
