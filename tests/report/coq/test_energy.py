"""The five estimates, in Coq and in the checker."""

import json
from fractions import Fraction as F
from functools import cache

import numpy as np
import pytest

import wsbdf_verify as wv
from wsbdf_verify import checker

NAMES = ["first", "second", "third", "error", "integrated"]
THEOREMS = [*(f"{name}_estimate" for name in NAMES), "not_vacuous", "convergence", "convergence_not_vacuous"]
energy = cache(wv.energy)


def test_the_papers_committed_file(coq_proves, root):
    text = (root / "proofs/paper/theorems.v").read_text()
    assert text == wv.export(wv.energy("wsbdf7", "1.6,-1.6,1.1,-0.3"), "coq"), "run `make proofs`"
    assert coq_proves(text, *THEOREMS, whole=True)


@pytest.mark.parametrize(("method", "theta"), [("bdf2", None), ("bdf6", None), ("wsbdf7", 10)])
def test_other_methods(coq_proves, method, theta):
    assert coq_proves(wv.export(wv.energy(method, theta=theta), "coq"), *THEOREMS)


def test_the_corollary_is_left_out_for_a_second_root_on_the_circle(coq_proves):
    found = wv.energy(("z^2 - 1", "2z^2"))
    text = wv.export(found, "coq")
    assert "third" not in found.constants and "Theorem third_estimate :" not in text
    assert all("a root other than 1 on the unit circle" in " ".join(view.split()) for view in (text, str(found)))
    assert coq_proves(text, "second_estimate", "convergence")


def test_a_certificate_of_version_1_still_exports(coq_proves, root):
    text = wv.export(root / "tests/released/energy.json", "coq")
    assert "Theorem 1.1 only" in " ".join(text.split()) and coq_proves(text, "first_estimate")
    assert "Theorem convergence :" not in text and "onvergence" not in str(wv.load(root / "tests/released/energy.json"))


@pytest.mark.parametrize("name", NAMES)
def test_a_constant_below_the_observed_ratio_is_rejected_by_both(coqc, name):
    found = energy("bdf2")
    low = F(int(found.observed_ratios[name] * 99), 100)
    document = json.loads(found.certificate())
    holder, key = (document["claim"], "constant") if name == "first" else (document["claim"]["estimates"], name)
    holder[key] = str(low)
    with pytest.raises(wv.Rejected, match="too small"):
        checker.check(document)
    lines = wv.export(found, "coq").splitlines()
    place = next(k for k, line in enumerate(lines) if line.startswith(f"Theorem {name}_estimate :"))
    lines[place] = " ".join([*lines[place].split()[:6], f"({low.numerator} # {low.denominator})."])
    run = coqc("\n".join(lines))
    assert run.returncode and f"line {place + 2}," in run.stderr


@pytest.mark.parametrize("method", ["bdf1", "bdf2", "bdf4", "wsbdf7", "ndf2"])
def test_no_experiment_exceeds_a_constant(method):
    found = energy(method)
    assert list(found.observed_ratios) == NAMES
    assert all(0 < found.observed_ratios[name] <= found.constants[name] for name in NAMES)


@pytest.mark.parametrize("rate", [0.01, 1, 100])
def test_runs_of_the_solver_stay_below_the_observed_ratios(rate):
    found, generator = energy("bdf2"), np.random.default_rng(0)
    for _ in range(40):
        start, f = generator.standard_normal((2, 1)), generator.standard_normal(13) * generator.choice([0, 1, 30])
        run = wv.solve(
            [[rate]], lambda t, f=f: [f[round(t)]], start[0], (0, 12), 12, scheme=found, start=start, t_eval=range(13)
        )
        u = run.y[0]
        first, loads = (start**2).sum(), np.cumsum(f[2:] ** 2)
        dotted, data = 1.5 * u[2:] - 2 * u[1:-1] + 0.5 * u[:-2], (1 + rate) * first + loads / rate
        ratios = {
            "first": (1 + rate) * u[2:] ** 2 / data,
            "second": (rate * u[2:] ** 2 + dotted**2) / (rate * first + loads),
            "third": (rate * u[2:] ** 2 + np.diff(u)[1:] ** 2) / (rate * first + (u[1] - u[0]) ** 2 + loads),
            "integrated": rate * np.cumsum(u[2:] ** 2) / data,
        }
        assert all(ratio.max() <= found.observed_ratios[name] * (1 + 1e-9) for name, ratio in ratios.items())


def test_verify_says_that_coq_did_not_run(cli, root):
    assert "Coq not run here" in " ".join(cli("verify", root / "tests/released").out.split())
