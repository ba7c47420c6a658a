"""The sharp constants that a semidefinite program finds."""

import json
from fractions import Fraction as F
from functools import cache, partial

import pytest
from common import lowered
from flint import fmpq
from honest import forge, honest

import wsbdf_verify as wv
from wsbdf_verify import checker
from wsbdf_verify.proposals.floats import as_floats
from wsbdf_verify.reading.methods import read_source
from wsbdf_verify.subjects.energy.program import prove_least
from wsbdf_verify.subjects.energy.sharp import estimate

NAMES = ["first", "second", "third", "error", "integrated"]
sharp = cache(partial(wv.energy, sharp=True))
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


def test_a_number_past_the_range_of_a_double():
    with pytest.raises(wv.UndecidedError, match="past their range"):
        as_floats([fmpq(10) ** 400])
    assert wv.energy(("1e400(z - 1)", "z"), sharp=True).sharp == ()


def test_past_the_limit_the_plain_constants_come_with_a_hint(monkeypatch):
    monkeypatch.setattr("wsbdf_verify.api.subjects.energy.MAX_PROGRAM_STEPS", 1)
    with pytest.warns(wv.Hint, match="up to 1 steps"):
        assert wv.energy("bdf2", sharp=True) == wv.energy("bdf2")


def test_a_proof_for_one_estimate_serves_no_other():
    for name in NAMES[1:]:
        assert honest("sharp")["claim"]["sharp"][0]["estimate"] == "first"
        with pytest.raises(wv.Rejected):
            checker.check_bytes(forge("sharp", {"sharp.0.estimate": name, "sharp.0.constant": "1"}))
