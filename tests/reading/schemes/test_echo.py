"""The scheme as it is echoed, in the author's letters."""

import pytest
from common import B1, B2

from wsbdf_verify.reading.methods import read_source


@pytest.mark.parametrize(
    ("term", "echo"),
    [
        ("A(u^n)u^n", "A(u)u"),
        ("(u^n·∇)u^n", "(u·∇)u"),
        ("u_xx^{n+1}", "u_{xx}"),
        ("f(t_n, u^n)", "f(t, u)"),
        ("∇·(a(x)∇u^{n+1})", "∇·(a(x)∇u)"),
        ("K^{-1}BΔu^{n+1}", "K^{-1} B Δ u"),
        (r"\sin u^n", "sin(u)"),
        ("κ(-Δ)^2 u^n", "κ Δ^{2} u"),
        ("(κ(-Δ))^2 u^n", "κ^{2} Δ^{2} u"),
        ("σ(-Δ)^{-1}u^n", "-σ Δ^{-1} u"),
        ("u^n(1 - u^n)^2", "u(1 - u)^{2}"),
        ("(Δ(u^n))^2", "(Δ u)^{2}"),
        ("ln(1 + u^n) - ln(1 - u^n)", "ln(1 + u) - ln(1 - u)"),
        ("|u^n|^2 u^n - max(u^n, 0)", "abs(u)^{2} u - max(u, 0)"),
        ("u^n/g(u^n)", "u/g(u)"),
        ("Δ(a(x)u^n)", "Δ(a(x)u)"),
        (r"\mathcal{A}u^n - Au^n", "A_{cal} u - A u"),
        ("f(u^n)^2", "f(u)^{2}"),
        ("r u^n(1 - u^n)/ε", "r u(1 - u)/ε"),
    ],
)
def test_the_problem_is_echoed_as_it_was_written(term, echo):
    assert read_source(f"{B1} = {term}").method.problem.text == f"u′ = {echo}"


@pytest.mark.parametrize(
    ("text", "echo"),
    [
        (f"{B2} = Δu^{{n+1}}", "(3/2)uⁿ⁺¹ - 2uⁿ + (1/2)uⁿ⁻¹ = τΔuⁿ⁺¹"),
        ("(U^m - U^{m-1})/k + AU^m = f(t_m)", "U^m - U^(m-1) = -k A U^m + k f(t_m)"),
        ("y_{i+1} = y_i + h/2 (3f(t_i, y_i) - f(t_{i-1}, y_{i-1}))", "y_(i+1) - y_i = h((3/2)f(t_i, y_i) - (1/2)"),
        (f"{B2} = ε^2Δu^{{n+1}} - (2u^n - u^{{n-1}})^3", "= ε²τΔuⁿ⁺¹ - τ(2uⁿ - uⁿ⁻¹)³"),
    ],
)
def test_the_echo_is_in_the_authors_letters_and_indices(cli, text, echo):
    assert echo in cli("method", text).out
