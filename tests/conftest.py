import json
import os
import re
import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from wsbdf_verify.cli.main import main

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=100, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@dataclass(frozen=True)
class Run:
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def cli(capsys):
    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        return Run(status, *capsys.readouterr())

    return run


@pytest.fixture(scope="session")
def root():
    return Path(__file__).parent.parent


@pytest.fixture
def need():
    """Skip for want of an outside program, except where CI has promised to install it."""

    def check(program):
        if not shutil.which(program):
            (pytest.fail if os.environ.get("WSBDF_NO_SKIP") else pytest.skip)(f"{program} is not installed")

    return check


@pytest.fixture
def coqc(need, tmp_path):
    need("coqc")

    def run(text):
        (tmp_path / "exported.v").write_text(text)
        return subprocess.run(["coqc", "exported.v"], cwd=tmp_path, capture_output=True, text=True)

    return run


@pytest.fixture
def coq_proves(coqc):
    """Whether Coq accepts the file, and the theorems need no axiom but those of the reals."""

    def check(text, *theorems):
        run = coqc(f"{text}Definition all_theorems := ({', '.join(theorems)}).\nPrint Assumptions all_theorems.\n")
        assert run.returncode == 0, run.stderr
        axioms = [line for line in run.stdout.splitlines()[1:] if line[:1] != " "]
        reals = ("ClassicalDedekindReals.", "FunctionalExtensionality.", "Classical_Prop.")
        return axioms and all(line.startswith(reals) for line in axioms) and not re.search("[Aa]dmit|Axiom", text)

    return check
