"""Weak forms, lines of code and the notation of PDE notes; and refusals that show their place."""

import re
from fractions import Fraction as F

import pytest
from common import AB2

import wsbdf_verify as wv
from wsbdf_verify.methods.families import name_of
from wsbdf_verify.reading import spelling
from wsbdf_verify.reading.methods import read_source
from wsbdf_verify.reading.schemes import rewrites

pytestmark = pytest.mark.filterwarnings("ignore::wsbdf_verify.Hint")
REWRITES = [
    rewrite
    for module in (spelling, rewrites)
    for table in vars(module).values()
    if isinstance(table, list)
    for rewrite in table
]


@pytest.mark.parametrize("rewrite", REWRITES, ids=lambda rewrite: ascii(rewrite.before))
def test_each_rewrite_does_what_its_example_says(rewrite):
    assert rewrite.before != rewrite.after
    assert spelling.rewritten(rewrite.before, [rewrite]).split() == rewrite.after.split()


@pytest.mark.parametrize(
    ("text", "name", "gamma", "problem"),
    [
        ("(u^{n+1} - u^n, v)/τ + (∇u^{n+1}, ∇v) = (f^{n+1}, v)", "BDF1", None, "u′ = Δ u + f"),
        ("(u^{n+1} - u^n, v)/τ + a(u^{n+1}, v) = (f^{n+1}, v) for all v", "BDF1", None, "u′ = -a u + f"),
        (
            r"\left(\frac{U^n - U^{n-1}}{k}, \chi\right) + \nu(\nabla U^n, \nabla\chi) = \langle f(t_n), \chi\rangle,"
            r"\quad \forall \chi \in S_h",
            "BDF1",
            None,
            "U′ = ν Δ U + f(t)",
        ),
        ("(u^{n+1}, v) + τ(κ∇u^{n+1}, ∇v) + τ b(u^n, u^n, v) = (u^n, v)", "BDF1", (1, 0), "u′ = ∇·(κ ∇u) - b(u, u)"),
        ("(v, u^{n+1} - u^n) + τ(Δv, Δu^{n+1}) = τ l(v)", "BDF1", None, "u′ = -Δ^{2} u + l"),
        ("(u^{n+1} - u^n, v) + τ(u_x^{n+1} + u_x^n, v_x)/2 = 0", "trapezoidal", None, "u′ = (u_{x})_{x}"),
        (r"(u^{n+1} - u^n, v)_H + τB(u^{n+1}, v) = τ\langle f^{n+1}, v\rangle_{V',V}", "BDF1", None, "u′ = -B u + f"),
        ("m(u^{n+1} - u^n, v) + τ a(u^{n+1}, v) = 0", "BDF1", None, "m u′ = -a u"),
        ("(w^{n+1} - w^n)/dt = d w_{xx}^{n+1} + g(w^n)", "BDF1", (1, 0), "w′ = d w_{xx} + g(w)"),
        (r"(w^{n+1} - w^n)/dt = \partial_x^2 w^{n+1} - ((w^n)^2)_x", "BDF1", (1, 0), "w′ = (w_{x})_{x} - (w^{2})_{x}"),
        ("w^{n+1} = w^n + τ w_t^n", "forward Euler", None, "w′ = w′"),
        ("(w^{n+1} - w^n)/τ = Δw^{n+1} - 3w^{n+1} + 4w^n - (w^n)^3", "BDF1", (1, 0), "w′ = Δ w - 3w + 4w - w^{3}"),
        ("(w^{n+1} - w^n)/τ = Δw^{n+1} - a w^{n+1} + b w^n", "BDF1", (1, 0), "w′ = Δ w - a w + b w"),
        ("w[j+2] = w[j+1] + (self.h/2)*(3*self.rhs(w[j+1]) - self.rhs(w[j]))", AB2, None, "w′ = rhs(w)"),
        ("(I - dt*L2) w^{n+1} = w^n - dt*g(w^n)", "BDF1", (1, 0), "w′ = L_{2} w - g(w)"),
        ("w_np1 = (4*w_n - w_nm1)/3 + 2*dt/3*f(w_np1)", "BDF2", None, "w′ = f(w)"),
        ("unp1 = un + dt*(1.5*fn - 0.5*fnm1)", AB2, None, "u′ = f"),
        ("sol[i+1] = sol[i] - dt*A.dot(sol[i+1])", "BDF1", None, "sol′ = -A sol"),
        ("w^{n+1} = (w^n + h g(w^n))/(1 + h L)", "BDF1", (1, 0), "w′ = -L w + g(w)"),
        ("w^{n+1} = (I - hΔ)^{-1}(w^n + h g(w^n))", "BDF1", (1, 0), "w′ = Δ w + g(w)"),
        (
            "(3w^{n+1} - 4w^n + w^{n-1})/(2τ) = Δw^{n+1} - (2v^n - v^{n-1})·∇(2w^n - w^{n-1})",
            "BDF2",
            (-1, 2, 0),
            "w′ = Δ w - v·∇w",
        ),
        ("M^{n+1}(w^{n+1} - w^n) + τAw^{n+1} = 0", "BDF1", None, "M(t)w′ = -A w"),
        (r"y_{n+1} = y_n + \frac{h}{2} \\ \left[ 3f_n - f_{n-1} \right]", AB2, None, "y′ = f"),
        ("y_{n+1} = y_n + \\frac{h}{2}\n\\left[ 3f_n - f_{n-1} \\right]", AB2, None, "y′ = f"),
    ],
)
def test_read_as(text, name, gamma, problem):
    source = read_source(text)
    scale = sum(source.method.beta, F(0))
    assert (name_of(source.method), source.method.problem.text) == (name, problem)
    assert (source.gamma and tuple(c / scale for c in source.gamma)) == gamma
    assert any("extrapolated value" in hint for hint in source.left_out) == ("2v^n" in text)


def test_a_step_in_brackets_with_an_index(cli):
    text = r"(1+2r_n)/(1+r_n) u^n - (1+r_n) u^{n-1} + r_n^2/(1+r_n) u^{n-2} = (\Delta t)^n f^n"
    assert "give it to `variable`" in cli("method", text).err and wv.variable(text, (1, 1)).zero_stable


@pytest.mark.parametrize(
    ("text", "piece", "taken_for", "mended"),
    [
        (
            "c[:] = (c - dt*K2*g)/(1 + dt*K2**2)",
            "c[:] =",
            "code without time levels",
            "c[n+1] = (c[n] - dt*K2*g[n])/(1 + dt*K2**2)",
        ),
        ("u += dt*f(u)", "u +=", "code without time levels", "u[n+1] = u[n] + dt*f(u[n])"),
        ("u_new = u + dt*f(u)", "u", "code without time levels", "u[n+1] = u[n] + dt*f(u[n])"),
        ("u0 = u1 + dt*f(u1)", "u0 from u1", "which is the newer", "u[n+1] = u[n] + dt*f(u[n])"),
        ("u_new = u_old + 2*dt*f(u_n)", "u_old", "older than", "u[n+1] = u[n-1] + 2*dt*f(u[n])"),
        ("u[n+1] = u[n] + dt2*(f[n] + f[n+1])", "dt2", "multiple or a power", "u[n+1] = u[n] + dt/2*(f[n] + f[n+1])"),
        ("a.u[n+1] = b.u[n] + dt*f[n]", "b.u", "before the dot", "u[n+1] = u[n] + dt*f[n]"),
        (
            "w_{i+1} = w_i + h/24 (9f(t_{i+1}, w_{i+1}) + 19f(t_i, w_i) - 5f(t_{i-1}, w_{i-1}) + f(t_{i-1}, w_{i-2}))",
            "f(t_{i-1}, w_{i-2})",
            "one grid point",
            "w_{i+1} = w_i + h/24 (9f(t_{i+1}, w_{i+1}) + 19f(t_i, w_i) - 5f(t_{i-1}, w_{i-1}) + f(t_{i-2}, w_{i-2}))",
        ),
        ("(u^{n+1} - u^n, v) + τ(∇u^{n+1}, ∇w) = 0", "v", "weak form", "(u^{n+1} - u^n, v) + τ(∇u^{n+1}, ∇v) = 0"),
        ("(u^{n+1} - u^n, v) = τ(g^n, v)_Γ", "subscripts", "inner products", "(u^{n+1} - u^n, v) = τ(g^n, v)"),
        ("u^{n+1} = u^n + τ u_{yt2}^n", "u_{yt2}^n", "not known", "u^{n+1} = u^n + τ A u^n"),
        ("u^{n+1} = u^n + τ f^n ! 3", "f^n ! 3", "the cause is not known", "u^{n+1} = u^n + τ f^n"),
        ("u^{n+1} = u^n + τ u^n u^{n+1}", "u^n u^{n+1}", "different levels", "u^{n+1} = u^n + τ u^n u^n"),
        ("u^{n+1} = u^n + τ(AB u^{n+1} + BA u^n)/2", "A and B", "two orders", "u^{n+1} = u^n + τC(u^{n+1} + u^n)/2"),
    ],
)
def test_a_refusal_shows_the_place(text, piece, taken_for, mended):
    with pytest.raises(wv.InputError) as caught:
        read_source(text)
    reason = re.split("method: |': ", str(caught.value), maxsplit=1)[1]
    assert piece in reason and taken_for in reason and "predictor" not in reason
    assert wv.method(mended).consistent
