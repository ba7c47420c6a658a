"""The fixtures that run a command, Coq and LaTeX, and the settings of the property tests."""

import copy
import fcntl
import gc
import hashlib
import inspect
import json
import os
import re
import shutil
import subprocess
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from types import SimpleNamespace

import pytest
from hypothesis import HealthCheck, settings

from wsbdf_verify import checker
from wsbdf_verify.cli import console
from wsbdf_verify.cli.main import main
from wsbdf_verify.subjects.energy import identities

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the workers have a core each
gc.set_threshold(100_000)  # or a tenth of the time goes into searching what the libraries have loaded
settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=100, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


def pytest_collection_modifyitems(items):
    """Coq's tests go first. One worker then has them, so none waits for a library, and a run ends in short tests."""
    items.sort(key=lambda item: "coqc" not in item.fixturenames)


def remembered(function):
    """It runs once for the same arguments. An exception is not remembered."""
    results = {}

    def run(*arguments, **options):
        try:
            key = hashlib.sha256(ascii((arguments, options)).encode()).digest()
        except (ValueError, RecursionError):  # too long or too deep to be written out
            return function(*arguments, **options)
        if key not in results:
            results[key] = function(*arguments, **options)
        return copy.copy(results[key])

    return run


PURE_AND_SLOW = [(checker, "check"), (identities, "choose_matrix")]
REMEMBERED = [(module, name, remembered(getattr(module, name))) for module, name in PURE_AND_SLOW]


@pytest.fixture(autouse=True)
def without_repeated_work(request, monkeypatch):
    """Many tests prove the same theorem. Those that patch the package or watch it at work run everything afresh."""
    patches = "monkeypatch" in inspect.signature(getattr(request.node, "function", lambda: None)).parameters
    if not patches and not re.search("checker/|side_effects|second_opinion|api/", request.node.nodeid):
        for module, name, function in REMEMBERED:
            monkeypatch.setattr(module, name, function)


@dataclass(frozen=True)
class Run:
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def cli(capsys, monkeypatch):
    """The command's clock stands still, or a busy machine would add reports of progress to standard error.

    A test of those reports sets `console.time.monotonic`.
    """
    monkeypatch.setattr(console, "time", SimpleNamespace(monotonic=lambda: 0.0))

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


NUMBERS = "(* THE NUMBERS, and the theorems about them *)"
# Coq starts with a large young heap and collects often. A short run is quicker the other way round, and on huge pages.
SHORT_RUN = {"OCAMLRUNPARAM": "s=256k,o=1000", "GLIBC_TUNABLES": "glibc.malloc.hugetlb=1"}
# QArith and Reals import these again, and each import sets up the tactics anew.
IMPORTED_TWICE = re.compile(r" (?:QArith_base|Qreduction|Rdefinitions|Raxioms|RIneq)\b")
DEPRECATED = {"map_length", "seq_length", "app_length", "rev_length", "Rinv_mult_distr", "Rabs_Rinv", "plus_comm"}


@cache
def coq_identity():
    """All but the text that an answer depends on."""
    return subprocess.run(["coqc", "--version"], capture_output=True, check=True).stdout, Path(__file__).read_bytes()


def run_coqc(folder, name, text, *options, named_in=None):
    """Also confirms, from the compiler's index, that each module in use is imported by name.

    `named_in` is the text with the export's imports, if `text` has fewer.
    """
    (folder / f"{name}.v").write_text(text)
    command = ["coqc", *options, f"{name}.v"]
    run = subprocess.run(command, cwd=folder, env=SHORT_RUN | os.environ, capture_output=True, text=True)
    if run.returncode == 0:
        index = (folder / f"{name}.glob").read_text()
        used = re.findall(r"^R\S+ (?:Coq|Stdlib)\.(?!Init\.)\S*\.(\w+) \S+ (\S+) ", index, re.M)
        imported = " ".join(re.findall(r"Require Import ([\w ]+)\.", named_in or text)).split()
        assert used and {module for module, _ in used} <= set(imported)
        assert not DEPRECATED & {lemma for _, lemma in used}
    return run


@contextmanager
def locked(file):
    """One worker at a time."""
    with file.open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield


@pytest.fixture(scope="session")
def answers(pytestconfig):
    """Pytest's cache, or one for this run if that is switched off."""
    if hasattr(pytestconfig, "cache"):
        return pytestconfig.cache
    kept = {}
    return SimpleNamespace(get=kept.get, set=kept.__setitem__)


@pytest.fixture
def coqc(need, answers, tmp_path, tmp_path_factory):
    """Check an export. Unless `whole` is set, the library at its top is compiled once for all tests.

    The answer of one coqc to one text is remembered between runs; `pytest --cache-clear` forgets it.
    """
    need("coqc")
    shared = tmp_path_factory.getbasetemp()
    shared = shared.parent if os.environ.get("PYTEST_XDIST_WORKER") else shared

    def compile_it(text, whole):
        if whole:
            return run_coqc(tmp_path, "exported", text)
        library, _, numbers = text.partition(NUMBERS)
        code = library[library.index("From Coq") :]
        name = f"library_{hashlib.sha256(code.encode()).hexdigest()[:16]}"
        with locked(shared / f"{name}.lock"):
            if not (shared / f"{name}.vo").exists():
                compiled = run_coqc(shared, name, code, "-Q", ".", "")
                assert compiled.returncode == 0, compiled.stderr
        opening = " ".join(re.findall(r"^(?:From Coq|Import|Local Open) .*", code, re.M))
        same_lines = "\n" * library.count("\n")
        shortened = f"{IMPORTED_TWICE.sub('', opening)} Require Import {name}.{same_lines}{numbers}"
        return run_coqc(tmp_path, "exported", shortened, "-Q", shared, "", named_in=text)

    def run(text, whole=False):
        key = hashlib.sha256(repr((coq_identity(), text, whole)).encode()).hexdigest()
        with locked(shared / f"{key}.lock"):
            if (answer := answers.get(f"coq/{key}", None)) is None:
                done = compile_it(text, whole)
                answer = done.returncode, done.stdout, done.stderr
                if done.returncode in (0, 1):  # anything else is a crash, or a kill
                    answers.set(f"coq/{key}", answer)
        return subprocess.CompletedProcess("coqc", *answer)

    return run


@pytest.fixture
def coq_proves(coqc):
    """Whether Coq accepts the file, and the theorems need no axiom but those of the reals."""

    def check(text, *theorems, whole=False):
        ending = f"Definition all_theorems := ({', '.join(theorems)}).\nPrint Assumptions all_theorems.\n"
        run = coqc(text + ending, whole)
        assert run.returncode == 0, run.stderr
        axioms = [line for line in run.stdout.splitlines()[1:] if line[:1] != " "]
        reals = ("ClassicalDedekindReals.", "FunctionalExtensionality.", "Classical_Prop.")
        return axioms and all(line.startswith(reals) for line in axioms) and not re.search("[Aa]dmit|Axiom", text)

    return check
