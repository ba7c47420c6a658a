"""What a name in a scheme is taken for. None is merged, and none is split."""

import re

import pytest
from common import AB2, B1, B2, read

import wsbdf_verify as wv
from wsbdf_verify.reading.methods import read_source
from wsbdf_verify.report.summary import summary

pytestmark = pytest.mark.filterwarnings("ignore::wsbdf_verify.Hint")


def test_two_names_are_two_functions():
    with pytest.raises(wv.InputError, match=r"two functions, f\(u\) and F\(u\)"):
        wv.imex("u^{n+1} = u^n + (dt/2)(f(u^{n+1}) + F(u^n))")
    assert wv.method("u^{n+1} = u^n + (dt/2)(f(u^{n+1}) + f(u^n))").order == 2


@pytest.mark.parametrize(
    ("text", "piece"),
    [
        ("v^{n+1} = v^n + sqrt(dt)*f(v^n)", "sqrt(dt)"),
        (r"v^{n+1} = v^n + 2\sin(h) f(v^n)", "sin(h)"),
        (r"y_{n+1} = y_n + \phi(h) f_n", "φ(h)"),
        ("u^{n+1} = u^n + dt Δu^{n+1} + σ sqrt(dt) ξ^n", "sqrt(dt)"),
        (r"u^{n+1} = u^n + τ Δu^{n+1} + \sqrt τ ξ^n", "sqrt(τ)"),
        ("u^{n+1} = e^{-τA}u^n + τ f^n", "exp(-τ A)"),
        ("u^{n+1} = u^n + τ^α f^n", "τ^α"),
        ("y_{n+1} = y_n + h F(y_n, h)", "F(y_n, h)"),
    ],
)
def test_a_function_of_the_step_is_no_letter(text, piece):
    with pytest.raises(wv.InputError, match=f"'{re.escape(piece)}' is taken for a function of the step"):
        read_source(text)


@pytest.mark.parametrize("slope", [r"\bar{f}^{n+1}", r"\hat N^{n+1}", "f^{*,n+1}", r"Δu^{n+1} + \tilde g^{n+1}"])
def test_a_marked_slope_has_two_readings(slope):
    with pytest.raises(wv.InputError, match=r"may be the implicit value .* or one that is extrapolated"):
        read_source(f"{B2} = {slope}")


def test_a_mark_that_the_solution_has_too_is_a_name():
    assert wv.method(r"\hat u^{n+1} = \hat u^n + τ\hat N^{n+1}").a_stable


@pytest.mark.parametrize("text", [f"{B2} = Δu^{{n+1}}".replace("u", "h"), f"{B2} = Δu^{{n+1}} + 2r u^n - r u^{{n-1}}"])
def test_a_letter_that_is_no_step_and_no_ratio(text):
    assert wv.variable(text, (1, 1)).method.problem.on_grid is None


@pytest.mark.parametrize(
    ("right", "problem"),
    [
        (r"-2\varepsilon A u^{n+1} + \epsilon A u^{n+1}", "u′ = -2ε_{var} A u + ε A u"),
        (r"\phi Δu^{n+1} - \varphi u^{n+1}", "u′ = φ Δ u - φ_{var} u"),
        (r"\Xi Δu^{n+1} - \xi u^{n+1}", "u′ = Ξ Δ u - ξ u"),
        (r"Δu^{n+1} + \mathbf f - f", "u′ = Δ u + f_{bold} - f"),
        (r"\ell Δu^{n+1} - l u^{n+1}", "u′ = l_{var} Δ u - l u"),
        ("Δu^{n+1} - Adv(u^n)", "u′ = Δ u - Adv(u)"),
        ("Δu^{n+1} + src(u^n)", "u′ = Δ u + src(u)"),
        (r"Δu^{n+1} - \mathrm{Adv}(u^n)", "u′ = Δ u - Adv(u)"),
        (r"Δu^{n+1} - \operatorname{Bu}(u^n)", "u′ = Δ u - Bu(u)"),
        ("Δu^{n+1} + NL(u^n)", "u′ = Δ u + NL(u)"),
        ("Δu^{n+1} + h(u^n)", "u′ = Δ u + h(u)"),
        ("-Mu^{n+1}", "u′ = -M u"),
        ("Δu^{n+1} - u^n(u^n)_x", "u′ = Δ u - u u_{x}"),
        ("-\rho A u^{n+1}", "u′ = -ρ A u"),
        ("\nu Δu^{n+1}", "u′ = ν Δ u"),
    ],
)
def test_names_are_kept(right, problem):
    assert read(f"{B1} = {right}") == ("BDF1", problem)


@pytest.mark.parametrize(
    ("text", "names"),
    [
        (rf"{B1} = Δ\mathbf u^{{n+1}}", ("u_{bold}^{n+1}", "'u^{n+1}'")),
        (r"(\phi^{n+1} - \varphi^n)/τ = Δ\phi^{n+1}", ("'φ^{n+1}'", "φ_{var}^n")),
    ],
)
def test_two_spellings_of_the_solution_are_both_named(text, names):
    with pytest.raises(wv.InputError) as refusal:
        wv.method(text)
    assert all(name in str(refusal.value) for name in names)


@pytest.mark.parametrize(
    ("text", "name", "problem"),
    [
        (r"\frac{V^{n+1} - V^n}{\Delta\tau} + AV^{n+1} = 0", "BDF1", "V′ = -A V"),
        (f"{B1} = Δτ u^{{n+1}}/τ", "BDF1", "u′ = Δ u"),
        ("y_{n+1} = y_n + h f_n   (Euler's method)", "forward Euler", "y′ = f"),
        ("y_{n+1} = y_n + h(f_n + ∇f_n/2), ∇f_n = f_n - f_{n-1}", AB2, "y′ = f"),
    ],
)
def test_what_belongs_together(text, name, problem):
    assert read(text) == (name, problem)


def test_numbered_weights_without_spaces():
    assert summary(wv.method("y_{n+1} = y_n + h(a1f_n + a2f_{n-1})", order="max"))["solved"] == {
        "a_1": "3/2",
        "a_2": "-1/2",
    }
