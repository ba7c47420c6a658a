"""The estimates that one semidefinite program finds: sharp constants, and the implicit-explicit theorem."""

import json
import warnings
from dataclasses import replace
from fractions import Fraction as F
from functools import cache, partial

import numpy as np
import pytest
from flint import fmpq
from honest import forge, honest
from threadpoolctl import threadpool_info, threadpool_limits

import wsbdf_verify as wv
from wsbdf_verify import checker
from wsbdf_verify.proposals.faces import CONSTANT, OBJECTIVE, Form, minimize
from wsbdf_verify.proposals.floats import as_floats
from wsbdf_verify.reading.methods import read_source
from wsbdf_verify.subjects.energy.program import prove_least
from wsbdf_verify.subjects.energy.sharp import estimate

NAMES = ["first", "second", "third", "error", "integrated"]
sharp, imex = cache(partial(wv.energy, sharp=True)), cache(wv.imex)
# The optima on a window of q + 1 values: first, third and integrated.
OPTIMA = {
    "bdf2": (3.222, 0.6254, 1.562),
    "bdf4": (13.46, 1.427, 4.966),
    "bdf6": (78.97, 7.209, 47.89),
    "wsbdf7": (3837, 68.46, 861.6),
    "wide7": (3443, 97.74, 703.6),
}


@pytest.mark.parametrize("name", OPTIMA)
def test_the_reference_optima(name):
    method = read_source(name).method
    for which, optimum in zip(("first", "third", "integrated"), OPTIMA[name]):
        constant, _ = prove_least(partial(estimate, method, which), method.steps, 0, 0.004)
        assert 0.999 * optimum < float(constant) < 1.02 * optimum


@pytest.mark.parametrize("name", ["bdf1", "bdf3", "ndf2"])
def test_each_constant_lies_between_the_observed_ratio_and_the_plain_one(name):
    found, plain = sharp(name), wv.energy(name)
    assert [proof.estimate for proof in found.sharp] == NAMES or name == "bdf1"
    assert all(found.observed_ratios[k] <= found.constants[k] <= plain.constants[k] for k in NAMES)
    assert all(found.constants[k] < 2.5 * found.observed_ratios[k] for k in NAMES)


def test_a_second_root_on_the_circle_and_a_scaled_method():
    assert list(sharp(("z^2 - 1", "2z^2")).constants) == ["first", "second", "error", "integrated"]
    assert sharp(("1000(z - 1)", "1000z")).constants["first"] < F("1.1")


def test_coq_proves_the_same_five_theorems(coq_proves):
    text = wv.export(sharp("bdf3"), "coq")
    statements = [
        file[file.index("THE SETTING") : file.index("THE LIBRARY")]
        for file in (text, wv.export(wv.energy("bdf3"), "coq"))
    ]
    assert statements[0] == statements[1]
    assert coq_proves(text, *(f"{name}_estimate" for name in NAMES), "not_vacuous", "convergence")


def lowered(text, theorem, place, value):
    lines = text.splitlines()
    k = next(k for k, line in enumerate(lines) if line.startswith(f"Theorem {theorem} :"))
    lines[k] = lines[k].replace(place, f"({value.numerator} # {value.denominator})")
    return "\n".join(lines[: k + 2]), f"line {k + 2},"


@pytest.mark.parametrize("name", NAMES)
def test_a_constant_below_the_observed_ratio_is_rejected_by_both(coqc, name):
    found = sharp("bdf2")
    low, true = F(int(found.observed_ratios[name] * 99), 100), found.constants[name]
    document = json.loads(found.certificate())
    document["claim"]["sharp"][NAMES.index(name)]["constant"] = str(low)
    with pytest.raises(wv.Rejected, match="a line of an estimate"):
        checker.check(document)
    text, line = lowered(wv.export(found, "coq"), f"{name}_estimate", f"({true.numerator} # {true.denominator})", low)
    assert line in coqc(text).stderr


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


def test_a_number_past_the_range_of_a_double():
    with pytest.raises(wv.UndecidedError, match="past their range"):
        as_floats([fmpq(10) ** 400])
    assert wv.energy(("1e400(z - 1)", "z"), sharp=True).sharp == ()


@pytest.mark.parametrize(("corner", "least"), [(1, F(4)), (-1, None)])
def test_a_program_with_a_known_answer(corner, least):
    """[[c, 2], [2, corner]] ≥ 0, with two unknowns that cancel and one that does nothing."""
    one = fmpq(1)
    terms = {CONSTANT: [(0, 1, 4 * one), (1, 1, corner * one)], OBJECTIVE: [(0, 0, one)], "idle": []}
    twins = {CONSTANT: [(0, 0, -one)], "a": [(0, 0, one)], "b": [(0, 0, -one)]}
    found = minimize([Form(2, terms), Form(1, twins)], 0.004)
    assert found is None if least is None else least < float(found[OBJECTIVE]) < 1.01 * least


def test_the_blas_threads_are_put_back():
    imex("bdf1")  # loads SciPy's pool
    with threadpool_limits(2):
        before = threadpool_info()
        assert wv.imex("bdf1").tolerated and threadpool_info() == before


def test_past_the_limit_the_plain_constants_come_with_a_hint(monkeypatch):
    monkeypatch.setattr("wsbdf_verify.api.subjects.energy.MAX_PROGRAM_STEPS", 1)
    with pytest.warns(wv.Hint, match="up to 1 steps"):
        assert wv.energy("bdf2", sharp=True) == wv.energy("bdf2")


def test_a_proof_for_one_estimate_serves_no_other():
    for name in NAMES[1:]:
        assert honest("sharp")["claim"]["sharp"][0]["estimate"] == "first"
        with pytest.raises(wv.Rejected):
            checker.check_bytes(forge("sharp", {"sharp.0.estimate": name, "sharp.0.constant": "1"}))
