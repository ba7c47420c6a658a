"""Which signs and numbers belong to the problem, and which to the weights."""

from fractions import Fraction as F

import pytest
from common import B1, B2, read

import wsbdf_verify as wv
from wsbdf_verify.reading.methods import read_source
from wsbdf_verify.report.summary import summary

pytestmark = pytest.mark.filterwarnings("ignore::wsbdf_verify.Hint")


def test_a_sign_belongs_to_the_problem():
    found = wv.find("(3u^{n+1} - 4u^n + u^{n-1})/(2dt) + F(u^{n+1}) = 0")
    assert found.proved and str(found).startswith("The problem is read as u′ = -F(u).") and not found.hints
    family = wv.method_for("(u^{n+1} - u^n)/dt + a F^{n+1} + (1 - a) F^n = 0", "a", (0, 1))
    assert family.a_stable_on[0].ends == ((F(1, 2),) * 2, (1, 1)) and family.family.problem.text == "u′ = -F"


def test_a_number_belongs_to_the_weights():
    found = wv.method("y_{n+1} = y_n + 2h f_n")
    assert not found.consistent and "add up to 2 times" in found.hints[0]
    with pytest.raises(wv.InputError, match="write a letter in its place"):
        wv.imex("(u^{n+1} - u^n)/τ = 0.003Δu^{n+1} + 0.001Δu^n - (u^n)^3 + u^n")


AB5 = "y_{n+5} = y_{n+4} + h/720 (1901f_{n+4} - 2774f_{n+3} + 2616f_{n+2} - 1274f_{n+1} + 251f_n)"


@pytest.mark.parametrize(
    ("text", "order"),
    [
        ("y_{n+2} = y_{n+1} + h/2 (f_{n+1} - 3 f_n)", 0),
        ("y_{n+2} = y_{n+1} + h/2 (f_n - 3f_{n+1})", 0),
        ("y_{n+2} = y_{n+1} + h/2 (Δy_{n+1} - 3Δy_n)", 0),
        ("y_{n+1} = y_n - h f(y_n)", 1),
        ("y_{n+2} = y_{n+1} - h/2 (3f_{n+1} - f_n)", 2),
        ("y_{n+2} = y_{n+1} - h/2 (-f_n + 3f_{n+1})", 2),
        ("y_{n+2} = y_{n+1} - h/2 (f_n - 3f_{n+1})", 2),
        ("(y_{n+2} - y_{n+1})/h = -3f_{n+1}/2 + f_n/2", 2),
        ("(y_{n+2} - y_{n+1})/h - f_n/2 + 3f_{n+1}/2 = 0", 2),
        ("y_{n+1} = y_n + h f_n/(1 - a)", 1),
    ],
)
def test_a_sign_moves_only_where_it_is_plain(text, order):
    assert wv.method(text).order == order


def test_a_wrong_sign_is_not_rescued():
    found = wv.method(AB5.replace("+ 2616", "- 2616"))
    assert sum(j * a for j, a in enumerate(found.method.alpha)) - sum(found.method.beta) == F(109, 15)
    assert found.real_interval[1] == 0


@pytest.mark.parametrize(
    ("right", "operator"),
    [
        ("0.01Δu^{n+1}", "-0.01Δ"),
        ("Δu^{n+1}/2", "-(1/2)Δ"),
        ("σ^2/2 u_{xx}^{n+1}", "-(1/2)σ^2 ∂_xx"),
        ("0.1u_{xx}^{n+1} + 0.1u_{yy}^{n+1}", "-(1/10)∂_xx - (1/10)∂_yy"),
        ("(1 - 0.99)Δu^{n+1}", "-0.01Δ"),
        ("-3A u^{n+1}/7", "(3/7)A"),
    ],
)
def test_a_number_before_an_operator_is_the_problems(right, operator):
    text = f"{B2} = {right}"
    energy = wv.energy(text)
    assert energy.constants["first"] == F("5.894") and f"is {operator}, which" in " ".join(energy.assumptions)
    assert wv.method(text).order == wv.imex(text).order == 2 and wv.variable(text, (1, 1)).proved and not energy.hints


@pytest.mark.parametrize(
    ("text", "name", "problem"),
    [
        ("y_{n+1} = y_n - 5h y_n", "forward Euler", "y′ = -5y"),
        ("y_{n+1} = y_n/(1 + 5h)", "BDF1", "y′ = -5y"),
        ("y_{n+1} = (1 - 0.5h)y_n", "forward Euler", "y′ = -(1/2)y"),
        ("3u^{n+1} - 4u^n + u^{n-1} = 2τ·0.01Δu^{n+1}", "BDF2", "u′ = 0.01Δ u"),
        (f"{B1} = 0.01(Δu^{{n+1}} + Δu^n)/2", "trapezoidal", "u′ = 0.01Δ u"),
        (f"{B2} = Δu^{{n+1}} - 12(u^n)^3 + 6(u^{{n-1}})^3", "BDF2", "u′ = Δ u - 6u^{3}"),
        (f"{B1} = 0.01Δu^{{n+1}} - 100f(u^n)", "BDF1", "u′ = 0.01Δ u - 100f(u)"),
    ],
)
def test_the_weights_are_consistent_without_the_number(text, name, problem):
    assert read(text) == (name, problem) and not read_source(text).method.hints


@pytest.mark.parametrize(
    "text",
    [
        "(3u^{n+1} - 4u^n + u^{n-1})/τ = Δu^{n+1}",
        "y_{n+1} = y_n + 2h f_n",
        "y_{n+1} = y_{n-1} + hλ y_n",
        f"{B2} = Δ(u^{{n+1}} + u^n)",
        "u^{n+1} = u^n - τ/24 A(5u^{n+1} + 8u^n - u^{n-1})",
    ],
)
def test_a_missing_or_wrong_factor_is_a_slip_with_one_hint(text):
    found = wv.method(text)
    assert not found.consistent and len(found.hints) == 1


def test_a_number_before_a_difference_is_a_stabilization():
    scheme = f"{B1} = ε^2Δu^{{n+1}} - (u^n)^3 + u^n - {{}}(u^{{n+1}} - u^n)"
    with_a_letter, with_a_number = (wv.dissipation(scheme.replace("{}", factor)) for factor in "S2")
    assert summary(with_a_number)["solved_conditions"][1] == "for every step, if L ≤ 4"
    assert with_a_number.rates == with_a_letter.rates and "u^3 - u is assumed" in with_a_number.assumptions[-1]


def test_a_slip_in_a_flow_gets_its_hint():
    (hint,) = wv.dissipation(f"{B2} = Δu^{{n+1}} - 2f(u^n) - f(u^{{n-1}})").hints
    assert "There may be a slip" in hint and "f(u) at n-1 had the other sign" in hint
