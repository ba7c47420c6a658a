"""The six rules of reading, case by case: numbers, names, definitions, code, the echo, and hints."""

import re
from fractions import Fraction as F

import pytest

import wsbdf_verify as wv
from wsbdf_verify.methods.families import adams_bashforth, name_of
from wsbdf_verify.reading.methods import read_source
from wsbdf_verify.report.summary import summary

pytestmark = pytest.mark.filterwarnings("ignore::wsbdf_verify.Hint")
B1, B2 = "(u^{n+1} - u^n)/τ", "(3u^{n+1} - 4u^n + u^{n-1})/(2τ)"
AB2 = "2-step Adams-Bashforth"


def read(text):
    method = read_source(text).method
    return name_of(method), method.problem.text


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


def test_a_comment_is_named_and_judged():
    line = "u[n+1] = u[n] - dt*A @ u[n+1]  # A is skew"
    assert wv.method(line).hints == ("Beside the equation, 'A is skew' is not used.",)
    with pytest.raises(wv.InputError, match="in view of 'A is skew'"):
        wv.energy(line)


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
    ("text", "cause"),
    [
        (f"{B1} = Δu^{{n+1}} - ∇p^{{n+1}}, ∇·u^{{n+1}} = 0", "system"),
        (f"{B1} = a^n, a^n = b^n, b^n = 2a^n", "leads back to itself"),
        (f"{B1} = θΔu^{{n+1}}, θ = 1, θ = 2", "defines no new name"),
        ("y_{n+1} = y_n + h k_2, k_1 = f(t_n, y_n), k_2 = f(t_n + h/2, y_n + h k_1/2)", "Runge-Kutta"),
        (f"{B1} = a_1 u^n, " + ", ".join(f"a_{{{k}}} = a_{{{k + 1}}} + a_{{{k + 1}}}" for k in range(1, 30)), "limit"),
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


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("u[n+1] = u[n] + dt.*(3.*f[n] - f[n-1])./2", AB2),
        ("@. u[n+1] = u[n] + h*g.(u[n])", "forward Euler"),
        ("x(:,i+1) = x(:,i) + h*f(:,i)", "forward Euler"),
        ("x(i+1,:) = x(i,:) + h*f(i,:);", "forward Euler"),
        ("u(2:end-1,n+1) = u(2:end-1,n) + dt*f(2:end-1,n+1)", "BDF1"),
        ("y(ii+1) = y(ii) + h*f(ii)", "forward Euler"),
        ("y[step+1] = y[step] + dt/2*(3*f[step] - f[step-1])", AB2),
        ("y(i+1) = y(i) + h/2*(3*f(i) ...\n - f(i-1))", AB2),
        ("y[i+1] = y[i] + h/2 \\\n * (3*f[i] - f[i-1])", AB2),
    ],
)
def test_code(text, name):
    assert read(text)[0] == name and not read_source(text).method.hints


def test_a_step_with_an_index_in_code():
    ratio = "(h(i)/h(i-1))"
    values = f"(1 + 2*{ratio})/(1 + {ratio})*y(i+1) - (1 + {ratio})*y(i) + {ratio}^2/(1 + {ratio})*y(i-1)"
    assert wv.variable(f"{values} = h(i)*f(t(i+1), y(i+1))", (1, 2)).zero_stable


def test_numbered_weights_without_spaces():
    assert summary(wv.method("y_{n+1} = y_n + h(a1f_n + a2f_{n-1})", order="max"))["solved"] == {
        "a_1": "3/2",
        "a_2": "-1/2",
    }


def decimals(q, places):
    slopes = (f"{float(b):+.{places}f}f_{{n-{j}}}" for j, b in enumerate(adams_bashforth(q).beta[-2::-1]))
    return f"y_{{n+1}} = y_n + h({' '.join(slopes)})"


@pytest.mark.parametrize(("q", "places"), [(3, 6), (4, 4), (5, 5), (7, 15)])
def test_rounded_decimals_get_the_exact_method(cli, q, places):
    found = cli("method", decimals(q, places), "--json").json
    (hint,), repair = found["hints"], found["repair"]
    assert tuple(map(F, repair["beta"])) == adams_bashforth(q).beta and repair["order"] == q
    assert hint == repair["change"] and f"{q}-step Adams-Bashforth" in hint
    assert q != 3 or "23/12, -4/3, 5/12" in hint


def test_a_long_number_leaves_the_table_its_columns(cli):
    table = cli("method", decimals(7, 15)).out.partition("PROVED")[2]
    assert re.search(r"^  consistent {2,}no$", table, re.M) and "consistent;" not in table


@pytest.mark.parametrize("text", [f"{B1} = Δu^{{n+1}} - f(u^n)", f"{B1} + Au^{{n+1}} + N(u^n) = 0"])
def test_an_ordinary_scheme_gets_no_hint(text):
    assert wv.imex(text).hints == wv.dissipation(text).hints == wv.energy(text).hints[1:] == ()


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
