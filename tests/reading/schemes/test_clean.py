"""What stands around an equation is dropped or named, and never lost in silence."""

import re

import pytest
from common import B1

import wsbdf_verify as wv
from wsbdf_verify.methods.families import name_of
from wsbdf_verify.reading.methods import read_source

pytestmark = pytest.mark.filterwarnings("ignore::wsbdf_verify.Hint")

EULER = "y_{n+1} = y_n + h f_n"


def test_what_stands_beside_the_equation_is_named():
    assert "θ = 1/2" in read_source(rf"{EULER}, \quad \theta = 1/2").method.hints[0]


def test_a_pasted_environment_in_a_file(tmp_path):
    text = "\\begin{align}\n y_{n+1} &= y_n % Euler\n + h f_n, \\\\ n &= 0, \\dots, N\n\\end{align}\n"
    (tmp_path / "m.tex").write_text(text)
    assert name_of(read_source(tmp_path / "m.tex").method) == "forward Euler"


@pytest.mark.parametrize(
    ("text", "piece", "mended"),
    [
        (f"{B1} = Δu^{{n+1}} + 100u^{{n+1}}(0)", "'u^{n+1}(0)'", f"{B1} = Δu^{{n+1}} + 100B u^n"),
        (f"{B1} = Δu^{{n+1}} - u^n(x_0)", "'u^n(x_0)'", f"{B1} = Δu^{{n+1}} - B u^n"),
        (f"{B1} = Δu^{{n+1}} - u^n(1 - x)", "'u^n(1 - x)'", f"{B1} = Δu^{{n+1}} - u^n*(1 - x)"),
        (f"{B1} = Δu^{{n+1}} - u^n(x, 0)", "'u^n(x, 0)'", f"{B1} = Δu^{{n+1}} - B u^n"),
        ("u^{n+1}(x) - u^n(y) = τΔu^{n+1}(x)", "'u^n(y)'", "u^{n+1}(x) - u^n(x) = τΔu^{n+1}(x)"),
        (f"{B1} = ε^2^3 Δu^{{n+1}}", "second exponent", f"{B1} = ε^(2^3) Δu^{{n+1}}"),
        ("u[n+1] = u[n] + dt*f[n+1] // Euler", "'// Euler'", "u[n+1] = u[n] + dt*f[n+1]"),
    ],
)
def test_text_that_would_be_lost_is_refused_and_the_advice_works(text, piece, mended):
    with pytest.raises(wv.InputError, match=re.escape(piece)):
        wv.energy(text)
    assert wv.energy(mended).proved


def test_a_comment_is_named_and_judged():
    line = "u[n+1] = u[n] - dt*A @ u[n+1]  # A is skew"
    assert wv.method(line).hints == ("Beside the equation, 'A is skew' is not used.",)
    with pytest.raises(wv.InputError, match="in view of 'A is skew'"):
        wv.energy(line)


@pytest.mark.parametrize(
    "beside",
    [
        "q = 3",
        "v^* = 2u^n - u^{n-1}",
        "τ = T/N",
        "f(u) = u^3 - u",
        "k = 2",
        "f = F'",
        "∂_ν u^n = 0, x ∈ ∂Ω",
        "u^{n+1}(0) = u^{n+1}(1) = 0",
        r"u^{n+1} = 0 \text{ on } ∂Ω",
    ],
)
def test_what_is_not_used_gets_a_hint(beside):
    method = read_source(f"{B1} = Δu^{{n+1}} - f(u^n), {beside}").method
    assert method.problem.text == "u′ = Δ u - f(u)" and len(method.hints) == 1 and "is not used" in method.hints[0]


@pytest.mark.parametrize(
    "label",
    [
        "(stabilized Allen–Cahn)",
        "(Crank–Nicolson/Adams–Bashforth).",
        "(semi-implicit, first order)",
        "(Störmer)",
        "(Allen — Cahn)",
        "(Eyre: convex splitting)",
        "(see Eq. 3)",
    ],
)
def test_a_label_in_words_is_no_factor(label):
    scheme = "(u^{n+1} - u^n)/τ = Δu^{n+1} - f(u^n) - β(u^{n+1} - u^n)"
    with pytest.warns(wv.Hint, match="is not used"):
        labelled = wv.dissipation(f"{scheme}   {label}")
    assert labelled.method.problem.terms == wv.dissipation(scheme).method.problem.terms


@pytest.mark.parametrize("factor", ["(theta - 1)", "(alpha + beta)", "(eps-1)", "(kappa)", "(visc - 1)", "(visc/dens)"])
def test_a_factor_in_words_is_no_label(factor):
    scheme = "(u^{n+1} - u^n)/τ = Δu^{n+1} - u^{n+1}"
    assert wv.method(f"{scheme} {factor}").method.problem.terms == wv.method(f"{scheme}*{factor}").method.problem.terms


def test_dots_at_the_end_are_no_accent():
    assert not wv.method(r"y_{n+1} = y_n + h f_n, \quad n = 2, 3, \dots").hints


def test_the_advice_for_a_solve_works():
    with pytest.raises(wv.InputError) as caught:
        wv.energy("u[n+1] = solve(I + dt*A, u[n])")
    assert wv.energy(str(caught.value).split("as in ")[1]).proved
