"""The theorem for implicit-explicit pairs, and what it tolerates."""

import json
import warnings
from dataclasses import replace
from fractions import Fraction as F
from functools import cache

import numpy as np
import pytest
from common import lowered

import wsbdf_verify as wv
from wsbdf_verify import checker

imex = cache(wv.imex)


@pytest.mark.parametrize(
    ("name", "least"), [*((f"bdf{q}", 0.95) for q in range(1, 6)), ("bdf6", 0.72), ("wsbdf7", 0.58), ("wide7", 0.95)]
)
def test_what_a_pair_tolerates(name, least):
    assert least <= imex(name).tolerated * imex(name).K[0] <= 1


@pytest.mark.parametrize("name", ["bdf3", "wsbdf7"])
def test_coq_proves_the_theorem_for_pairs(coq_proves, name):
    text = wv.export(imex(name), "coq")
    assert text[text.index("Definition imex_estimate_holds") :].partition("\n\n")[0].count("\n") < 12
    assert coq_proves(text, "imex_estimate", "not_vacuous")


def test_tolerating_more_than_one_over_k_is_rejected_by_both(coqc):
    found, above = imex("bdf3"), F(1, 7) + F(1, 1000)
    document = json.loads(found.certificate())
    document["claim"]["absorption"]["tolerated"] = str(above)
    with pytest.raises(wv.Rejected, match="cannot absorb"):
        checker.check(document)
    document["claim"]["absorption"]["gain"] = "48"
    with pytest.raises(wv.Rejected, match="a line of an estimate"):
        checker.check(document)
    true = f"({found.tolerated.numerator} # {found.tolerated.denominator})"
    text, line = lowered(wv.export(found, "coq"), "imex_estimate", true, above)
    assert line in coqc(text).stderr


@pytest.mark.parametrize("tau", [0.01, 1, 1000])
def test_a_run_with_the_worst_signs_obeys_the_theorem(tau):
    found, generator = imex("bdf3"), np.random.default_rng(0)
    alpha, beta, gamma = (np.array(p, dtype=float) for p in (found.method.alpha, found.method.beta, found.gamma))
    size, u = 0.9 * float(found.tolerated), list(generator.standard_normal(3))
    for _ in range(500):
        u.append((-(alpha + tau * beta)[:3] @ u[-3:] - tau * size * gamma[:3] @ u[-3:]) / (alpha[3] + tau * beta[3]))
    squares = np.array(u) ** 2
    bound = float(found.absorption.constant) / 0.1**2 * (1 + tau) * squares[:3].sum()
    assert (squares + tau * np.cumsum(squares)).max() <= bound


def test_nine_steps_have_a_theorem(monkeypatch):
    monkeypatch.setattr("wsbdf_verify.subjects.imex.absorption.MOST_EXTRA", 0)  # longer windows only improve it
    found = wv.imex("wide9")
    assert 0.004 < found.tolerated * found.K[0] < 1 and not found.hints


@pytest.mark.parametrize(
    ("method", "options", "reason"),
    [
        ("cnab", {}, "sought only if the implicit half is A(0)-stable and damped"),
        ("bdf7", {}, "sought only if the implicit half is A(0)-stable and damped"),
        ("wsbdf11", {"theta": 4, "power": 7}, "11 steps are too many for the search"),
        ("wsbdf2", {"theta": "1e30"}, "the search in doubles found none"),
    ],
)
def test_no_theorem_has_its_reason(method, options, reason):
    with warnings.catch_warnings(action="ignore", category=wv.Hint):
        found = wv.imex(method, **options)
    assert found.proved and found.tolerated is None
    assert reason in " ".join(wv.transcript(found).partition("PROVED")[2].split())


def test_an_infinite_k_is_a_reason_too():
    with_pole = replace(imex("bdf2"), constant=imex("cnab").constant, absorption=None)
    assert "one is sought only if K is finite" in " ".join(wv.transcript(with_pole).split())


def test_no_theorem_is_null(cli):
    run = cli("imex", "cnab", "--json")
    assert run.status == 0 and run.json["tolerated"] is None
