"""Definitions are put in, and a system is refused."""

import re

import pytest
from common import B1, B2

import wsbdf_verify as wv
from wsbdf_verify.methods.families import name_of
from wsbdf_verify.report.summary import summary

pytestmark = pytest.mark.filterwarnings("ignore::wsbdf_verify.Hint")

POTENTIAL = "-ε^2Δu^{n+1} + f(u^n) + S(u^{n+1} - u^n)"


@pytest.mark.parametrize(
    ("call", "defined", "written_out"),
    [
        (wv.dissipation, rf"{B1} = Δμ^{{n+1}}, \quad μ^{{n+1}} = {POTENTIAL}", f"{B1} = Δ({POTENTIAL})"),
        (wv.dissipation, f"μ^{{n+1}} = {POTENTIAL}\n{B1} = Δμ^{{n+1}}", f"{B1} = Δ({POTENTIAL})"),
        (
            wv.dissipation,
            rf"({B1}, v) + (∇μ^{{n+1}}, ∇v) = 0 \\ (μ^{{n+1}}, w) = ε^2(∇u^{{n+1}}, ∇w) + (f(u^n), w)",
            f"{B1} = Δ(-ε^2Δu^{{n+1}} + f(u^n))",
        ),
        (
            wv.dissipation,
            f"({B1}, q) + (∇w^{{n+1}}, ∇q) = 0, (∇u^{{n+1}}, ∇v) + (f(u^n), v) = (w^{{n+1}}, v)",
            f"{B1} = Δ(-Δu^{{n+1}} + f(u^n))",
        ),
        (wv.imex, f"{B2} = Δu^{{n+1}} + N(u^*), u^* = 2u^n - u^{{n-1}}", f"{B2} = Δu^{{n+1}} + N(2u^n - u^{{n-1}})"),
        (wv.method, f"{B1} = Δu^{{n+1/2}}, u^{{n+1/2}} = (u^{{n+1}} + u^n)/2", f"{B1} = Δ(u^{{n+1}} + u^n)/2"),
        (wv.method, f"D u^{{n+1}} = f^{{n+1}}, D u^{{n+1}} := {B2}", f"{B2} = f^{{n+1}}"),
        (
            wv.method,
            r"\bar\partial u^{n+1} + Au^{n+1} = 0 \text{ where } \bar\partial v^m = (v^m - v^{m-1})/τ",
            f"{B1} + Au^{{n+1}} = 0",
        ),
        (wv.method, f"{B1} = (3F^n - F^{{n-1}})/2 and F^k = Δu^k", f"{B1} = (3Δu^n - Δu^{{n-1}})/2"),
        (wv.method, f"{B1} = θΔu^{{n+1}} + (1 - θ)Δu^n, θ = 1/2", f"{B1} = Δ(u^{{n+1}} + u^n)/2"),
        (wv.energy, f"{B2} = kΔu^{{n+1}} - Au^{{n+1}}, A = -Δ", f"{B2} = kΔu^{{n+1}} + Δu^{{n+1}}"),
    ],
)
def test_a_definition_is_put_in(call, defined, written_out):
    found, expected = call(defined), call(written_out)
    assert summary(found) == summary(expected) and not found.hints


@pytest.mark.parametrize(
    ("defined", "written_out"),
    [
        (
            r"D u^{n+1} = τ f^{n+1}, D u^{n+1} = u^{n+1} - \bar u^n, \bar u^n = (4u^n - u^{n-1})/3",
            "u^{n+1} - (4u^n - u^{n-1})/3 = τ f^{n+1}",
        ),
        ("D y_{n+1} = 0, D v_{n+1} = v_{n+1} - v_n - h v'_n", "y_{n+1} - y_n - h y'_n = 0"),
        ("D u_h^n = τΔu_h^n, D v^n = v^n - v^{n-1}", "u_h^n - u_h^{n-1} = τΔu_h^n"),
    ],
)
def test_an_operator_keeps_the_marks_in_its_definition(defined, written_out):
    assert summary(wv.method(defined)) == summary(wv.method(written_out))


def test_a_weight_of_variable_steps_on_a_line_of_its_own():
    formula = "a y_{n+1} - (1+w) y_n + w^2/(1+w) y_{n-1} = h_n f_{n+1}"
    found = wv.variable(f"w = h_n/h_{{n-1}}\na = (1+2w)/(1+w)\n{formula}", (1, 2))
    assert found.zero_stable and name_of(found.method) == "BDF2" and not found.hints


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (f"{B1} = Δu^{{n+1}} - ∇p^{{n+1}}, ∇·u^{{n+1}} = 0", "system"),
        (f"{B1} = a^n, a^n = b^n, b^n = 2a^n", "leads back to itself"),
        (f"{B1} = θΔu^{{n+1}}, θ = 1, θ = 2", "defines no new name"),
        ("y_{n+1} = y_n + h k_2, k_1 = f(t_n, y_n), k_2 = f(t_n + h/2, y_n + h k_1/2)", "Runge-Kutta"),
        ("F = (1.5*u - 2*u_n + 0.5*u_nm1)/dt*v*dx + dot(grad(u), grad(v))*dx", "UFL"),
        ("solve(fvm::ddt(T) == fvm::laplacian(DT, T))", "OpenFOAM"),
        ("u[n+1, 1:-1] = u[n, 1:-1] + dt*(u[n, 2:] - 2*u[n, 1:-1] + u[n, :-2])", "stencil"),
        ("u(:,n+1) = (I - dt*A) \\ u(:,n);", "solves a linear system"),
        ("U[n+1] = (I + dt/2*A)\\((I - dt/2*A)*U[n])", "solves a linear system"),
        ("u[n+1] = spsolve(M + dt*A, M @ u[n])", "solves a linear system"),
        ("D^2 u^{n+1} = f^n, D u^n = (u^n - u^{n-1})/τ", "write its powers out"),
        ("adams_bashforth_moulton", "predictor-corrector"),
    ],
)
def test_refused_by_name(text, cause):
    with pytest.raises(wv.InputError, match=cause) as refusal:
        wv.method(text)
    advised = re.search(r"as in ((?:\(I.*)?u\[n\+1\] = .*|ab4)", str(refusal.value))
    assert advised is None or wv.method(advised[1]).consistent


def test_definitions_that_double_the_scheme_again_and_again(monkeypatch):
    monkeypatch.setattr("wsbdf_verify.reading.schemes.definitions.MAX_WRITTEN_OUT", 1000)
    doublings = ", ".join(f"a_{{{k}}} = a_{{{k + 1}}} + a_{{{k + 1}}}" for k in range(1, 30))
    with pytest.raises(wv.InputError, match="limit"):
        wv.method(f"{B1} = a_1 u^n, {doublings}")
