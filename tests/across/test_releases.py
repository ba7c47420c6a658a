"""Saved proofs: those of every release still open, and the committed ones are accepted and not stale."""

import json
import os
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest

import wsbdf_verify as wv

ROOT = Path(__file__).parents[2]
FILES = sorted((ROOT / "proofs").rglob("*.json"))
RELEASED = sorted((ROOT / "tests" / "released").glob("*.json"))


@pytest.mark.parametrize("file", FILES, ids=lambda file: file.stem)
def test_accepted_and_loaded_whole(file):
    assert wv.recheck(file)
    claim = wv.load(file)
    assert claim.certificate() == file.read_text(encoding="utf-8")
    assert len(repr(claim)) < 80


def contents(folder):
    return {file.name: file.read_text(encoding="utf-8") for file in folder.iterdir()}


def test_the_papers_proofs_are_fresh(cli, tmp_path):
    assert cli("paper", "--save", tmp_path).status == 0
    assert contents(tmp_path) == contents(ROOT / "proofs" / "paper"), "run `make proofs`"


def test_the_float_experiments_print_the_same_with_other_linear_algebra_kernels(tmp_path):
    command = [sys.executable, "-m", "wsbdf_verify", "paper", "example-8.1", "example-8.1-boundary", "--save", tmp_path]
    subprocess.run(command, env=os.environ | {"OPENBLAS_CORETYPE": "Nehalem"}, check=True, capture_output=True)
    for name in ("example-8.1.txt", "example-8.1-boundary.txt"):
        assert (tmp_path / name).read_bytes() == (ROOT / "proofs" / "paper" / name).read_bytes()


def test_the_atlas_is_fresh(cli, tmp_path):
    assert cli("atlas", "--save", tmp_path / "atlas", "--page", tmp_path / "atlas.md").status == 0
    assert contents(tmp_path / "atlas") == contents(ROOT / "proofs" / "atlas"), "run `make proofs`"
    assert (tmp_path / "atlas.md").read_bytes() == (ROOT / "docs" / "atlas.md").read_bytes()


def test_files_of_format_version_1_still_open():
    """These files are never regenerated: they stand for the ones that users have saved."""
    kinds = {type(wv.load(file)).__name__ for file in RELEASED}
    assert kinds == {"Positivity", "Multiplier", "Bounds", "Stability", "Search", "Ranges", "Chain", "Energy"}
    assert wv.check(ROOT / "tests" / "released" / "method.toml").proved


def test_files_of_format_version_2_still_open():
    files = sorted((ROOT / "tests" / "released" / "version-2").glob("*.json"))
    kinds = {type(wv.load(file)).__name__ for file in files}
    assert kinds == {"Inequality", "Stability", "Energy", "Imex", "Dissipation", "Parametric", "Design"}
    assert all(json.loads(wv.load(file).certificate()) == json.loads(file.read_bytes()) for file in files)


def test_a_proof_is_not_a_file():
    with pytest.raises(wv.InputError, match="`save` writes one"):
        wv.recheck(wv.find("bdf3"))


def test_files_of_format_version_3_still_open():
    files = sorted((ROOT / "tests" / "released" / "version-3").glob("*.json"))
    assert {type(wv.load(file)).__name__ for file in files} == {
        "Variable",
        "Energy",
        "Imex",
        "Stability",
        "Dissipation",
    }
    assert all(wv.load(file).certificate() == file.read_text() for file in files)


def test_files_of_format_version_4_still_open():
    files = sorted((ROOT / "tests" / "released" / "version-4").glob("*.json"))
    assert wv.load(files[0].with_name("balance.json")).rates == (Fraction(2, 3), Fraction(1, 3), Fraction(2, 3))
    assert all(wv.load(file).certificate() == file.read_text() for file in files)


def test_files_of_format_version_5_still_open():
    files = sorted((ROOT / "tests" / "released" / "version-5").glob("*.json"))
    assert len(wv.load(files[0].with_name("means.json")).condition.cases) == 2
    assert all(wv.load(file).certificate() == file.read_text() for file in files)


WITHOUT_COQ = {"angle", "tangent", "unstable", "design", "imex", "pole", "segment", "sets"}
WITHOUT_COQ |= {"axes", "root-condition", "adams"}


@pytest.mark.parametrize("file", sorted((ROOT / "tests" / "released").rglob("*.json")), ids=lambda file: file.stem)
def test_every_released_file_exports(file):
    assert "\\end{proof}" in wv.export(file, "latex")
    if file.stem in WITHOUT_COQ:
        with pytest.raises(wv.InputError, match=r"Coq|latex"):
            wv.export(file, "coq")
    else:
        assert "Theorem" in wv.export(file, "coq")
