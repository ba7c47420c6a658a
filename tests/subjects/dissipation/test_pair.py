"""The dissipation of energy for a pair that is given by its weights."""

from fractions import Fraction as F

import pytest
from common import near

import wsbdf_verify as wv


@pytest.mark.parametrize(
    ("method", "options", "nu", "margin", "floor"),
    [
        ("bdf1", {}, "1", "1", "2"),
        ("bdf2", {}, "1", "1", "2/3"),
        ("bdf3", {}, "1", "95/96", "0.2827"),
        ("bdf4", {}, "1", f"{(2656 - 43 * 43**0.5) / 2916:.10f}", "0.1085"),
        ("bdf5", {}, "1", "0.1855459753", "0.01197"),
        ("bdf6", {}, "1, -1/2, 1/2", "0.2325991291", "0.003578"),
        ("wsbdf7", {}, "3.65, -4.35, 2.95, -1.25", "0.3787443918", "0.0001546"),
        ("wsbdf7", {"theta": 20}, "1.974, -2.396, 1.422", "0.0231176781", "3.15e-6"),
        ("wsbdf8", {"theta": 4, "power": 3}, "10.75, -22.75, 21.75, -11.25, 2.5", "0.5319593707", "9.5e-7"),
    ],
)
def test_gradient_flows(method, options, nu, margin, floor):
    given, found = wv.dissipation(method, nu=nu, **options), wv.dissipation(method, **options)
    assert near(given.decay.margins[0].value, margin) and given.step_bound >= F(floor)
    assert (len(found.nu), found.none_up_to or 0) == (len(given.nu), len(given.nu) - 1)
    assert found.step_bound >= F(floor) * (3 if found.none_up_to else 1)


def test_refutations():
    found = wv.dissipation("bdf6", nu=[1])
    assert not found and sum(c * found.witness**k for k, c in enumerate(found.signs[0].polynomial)) < 0
    assert (wv.dissipation("bdf6", terms=2).none_up_to, wv.dissipation("bdf7").obstruction.reason) == (2, "not-damped")
    assert "Fails: ν has no zero" in str(wv.dissipation("bdf2", nu="0, 1"))


@pytest.mark.parametrize(
    ("method", "nu"), [("bdf3", None), ("bdf6", None), ("wsbdf7", None), ("bdf1", None), ("bdf1", "9/8, 0, -1/8")]
)
def test_coq_proves_the_dissipation(coq_proves, method, nu):
    assert coq_proves(wv.export(wv.dissipation(method, nu=nu), "coq"), "dissipation", "not_vacuous")


def test_coq_rejects_a_larger_step(coqc):
    text = wv.export(wv.dissipation("bdf2"), "coq")
    assert "paid := (2 # 3);" in text and coqc(text.replace("paid := (2 # 3);", "paid := (7 # 10);")).returncode


def test_no_explicit_method_dissipates_in_this_form():
    found = wv.dissipation("y_{n+3} = y_{n+2} + h(2f_{n+1} - f_n)")
    assert (found.verdict, found.obstruction.reason, found.none_up_to) == ("refuted", "explicit", 4)


def test_a_refutation_prints_the_polynomials_that_it_adds_up():
    assert all(f"{name}(x) = " in str(wv.dissipation("bdf6", terms=2)) for name in "Pg")


def test_more_terms_than_are_needed():
    found = wv.dissipation("bdf1", terms=2)
    assert (found.nu, found.step_bound) == ((1,), 2) and wv.dissipation("cnab", terms=3).proved


@pytest.mark.parametrize("method", [("0,-2/9,-7/9,1", "-11/45,44/75,22/45,88/225"), ("z^2 - z", "(z + 1)^2/4")])
def test_a_flow_needs_the_root_condition_of_beta(method):
    found = wv.dissipation(method)
    assert (found.verdict, found.obstruction.reason) == ("refuted", "root-condition")
