"""A scheme gets a theorem only if each of its terms has a place in it."""

import re
import shlex
from fractions import Fraction as F

import pytest

import wsbdf_verify as wv
from wsbdf_verify.reading.methods import read_source

pytestmark = pytest.mark.filterwarnings("ignore::wsbdf_verify.Hint")
EULER = "(u^{n+1} - u^n)/τ"
BDF2 = "(3u^{n+1} - 4u^n + u^{n-1})/(2τ)"
BDF3 = "(11u^{n+1} - 18u^n + 9u^{n-1} - 2u^{n-2})/(6τ)"


@pytest.mark.parametrize(
    ("command", "text", "term", "cause"),
    [
        ("imex", f"i{BDF3} = Δu^{{n+1}} + 3f(u^n) - 3f(u^{{n-1}}) + f(u^{{n-2}})", "i u′", "no positive factor"),
        ("energy", f"{EULER} = e^{{iθ}}Δu^{{n+1}}", "exp(i θ)Δ u", "no positive factor"),
        ("energy", "I*(u[n+1] - u[n])/dt = f(u[n+1])", "I u′", "no positive factor"),
        ("energy", f"{EULER} = -Δu^{{n+1}}", "Δ u", "wrong sign"),
        ("energy", f"{EULER} = Δ^2u^{{n+1}} + Δu^{{n+1}}", "Δ^2 u", "wrong sign"),
        ("energy", f"{EULER} = Au^{{n+1}}", "A u", "wrong sign"),
        ("energy", f"(1 + εΔ){EULER} = Δu^{{n+1}}", "ε Δ u′", "must be positive"),
        ("energy", f"{BDF3} + b·∇u^{{n+1}} = 0", "b·∇u", "not self-adjoint"),
        ("energy", f"{EULER} + u_{{xxx}}^{{n+1}} = 0", "u_xxx", "not self-adjoint"),
        ("energy", f"{EULER} + A(u^{{n+1}})u^{{n+1}} = 0", "A(u)u", "not linear"),
        ("energy", f"{EULER} + A(t_{{n+1}})u^{{n+1}} = 0", "A(t)u", "depends on the time"),
        ("energy", f"{EULER} = κ(t)Δu^{{n+1}}", "κ(t)Δ u", "depends on the time"),
        ("energy", "(u^{n+1} - u^n, v) + τ a(t_{n+1}; u^{n+1}, v) = 0", "a(t, u)", "depends on the time"),
        ("energy", f"{EULER} = Δv^{{n+1}}", "Δ v", "does not act on the solution"),
        ("energy", "M^{n+1}(w^{n+1} - w^n) + τAw^{n+1} = 0", "M(t)w′", "fixed operator"),
        ("energy", "u^{n+1} = u^n - τΔ(3u^{n+1} + u^n)/4", "Δ u", "wrong sign"),
        ("imex", f"{BDF2} = Δu^{{n+1}} - f(u^{{n+1}})", "f(u)", "not linear"),
        ("imex", f"{BDF2} = Δu^{{n+1}} + 2u^n - u^{{n-1}} - (u^{{n+1}})^3", "u^3", "not linear"),
        ("imex", f"{BDF2} = Δu^{{n+1}} + 2B(u^n) - B(u^{{n-1}}) + f^{{n+1}}", "f", "weights of the explicit part"),
        ("imex", f"{BDF2} = Δu^{{n+1}} + 4f((u^n + u^{{n-1}})/2) - 3f(u^{{n-1}})", "f(u)", "once"),
        ("imex", f"{EULER} = Δu^{{n+1}} - b·∇u^{{n+1}} + f(u^n)", "b·∇u", "not self-adjoint"),
        ("energy", f"{EULER} = u^{{n+1}}Δφ", "u Δ φ", "not known to be self-adjoint"),
        ("energy", f"{EULER} = (Δφ)u^{{n+1}}", "(Δ φ)u", "not known to be self-adjoint"),
        ("energy", f"{EULER} = ∇a·∇u^{{n+1}}", "∇a·∇u", "not known to be self-adjoint"),
        ("energy", f"{EULER} = (b·∇)(c·∇)u^{{n+1}}", "(b·∇)(c·∇)u", "not known to be self-adjoint"),
        ("imex", f"{EULER} = ∇·(∇u^{{n+1}} + u^{{n+1}}∇φ)", "∇·(u ∇φ)", "not known to be self-adjoint"),
        ("imex", rf"{EULER} + \Omega \times u^{{n+1}} = Δu^{{n+1}}", "Ω×u", "not known to be self-adjoint"),
        ("energy", f"{EULER} = m×Δu^{{n+1}}", "m×Δ u", "not known to be self-adjoint"),
        ("energy", f"{EULER} + ∇×u^{{n+1}} = 0", "∇×u", "not self-adjoint"),
        ("energy", f"{EULER} = ∇×(∇×u^{{n+1}})", "∇×^2 u", "wrong sign"),
        ("energy", rf"{EULER} = -\frac{{d^2u^{{n+1}}}}{{dx^2}}", "∂_xx u", "wrong sign"),
        ("energy", f"{EULER} + du^{{n+1}}/dx = 0", "∂_x u", "not self-adjoint"),
        ("energy", "u[n+1] = u[n] - dt*Dxx @ u[n+1]", "D_xx u", "wrong sign"),
        ("energy", "u[n+1] = u[n] + dt*time*lap(u[n+1])", "time Δ u", "depends on the time"),
        ("energy", f"{EULER} = ∇·(-a∇u^{{n+1}})", "∇·(a ∇u)", "wrong sign"),
        ("energy", f"{EULER} = u_{{xx}}^{{n+1}} - u_{{yy}}^{{n+1}}", "u_yy", "wrong sign"),
        ("energy", f"{EULER} = u_{{xy}}^{{n+1}}", "u_xy", "wrong sign"),
        ("energy", rf"{EULER} = νΔu^{{n+1}}, \quad ν < 0", "ν Δ u", "in view of 'ν < 0'"),
        ("energy", rf"{EULER} + Au^{{n+1}} = 0, \quad A = Δ", "Δ u", "wrong sign"),
        ("energy", rf"{EULER} = Lu^{{n+1}} \text{{ with }} L = -Δ", "Δ u", "wrong sign"),
        ("energy", f"{EULER} = DΔu^{{n+1}}, D = 1 + u^2", "D Δ u", "in view of 'D = 1 + u^2'"),
        ("energy", f"{EULER} + δ^2u^{{n+1}}/h^2 = 0", "δ^2 u/h^2", "wrong sign"),
        ("dissipation", f"{EULER} + δ^2u^{{n+1}}/h^2 = 0", "δ^2 u/h^2", "backward heat"),
        ("energy", f"{EULER} = u_{{xx}}^{{n+1}} + 3u_{{xy}}^{{n+1}} + u_{{yy}}^{{n+1}}", "3u_xy", "wrong sign"),
        ("energy", f"{EULER} + (A - A^T)u^{{n+1}} = 0", "A^T u", "skew part"),
        ("energy", f"{EULER} + Au^{{n+1}} = 0, A^T = -A", "A u", "in view of 'A^T = -A'"),
        ("energy", f"{EULER} + Au^{{n+1}} = 0, A^* = -A", "A u", "in view of 'A^{*} = -A'"),
        ("energy", rf"{EULER} + Au^{{n+1}} = 0 \text{{ for a skew-symmetric }} A", "A u", "skew-symmetric A"),
        ("energy", rf"{EULER} = νΔu^{{n+1}} \text{{ where }} ν \text{{ is negative}}", "ν Δ u", "'ν is negative'"),
        ("dissipation", f"{EULER} + Hu^{{n+1}} - u^{{n+1}}H + γu^{{n+1}} = 0", "u H", "operator inside"),
        ("variable", f"{BDF2} + Δu^{{n+1}} = 0", "Δ u", "wrong sign"),
    ],
)
def test_a_term_without_a_place(cli, command, text, term, cause):
    run = cli(command, text)
    assert (run.status, run.out) == (2, "") and f"the term '{term}'" in run.err and cause in run.err
    assert wv.method(text).consistent


@pytest.mark.parametrize(
    ("command", "text"),
    [("energy", f"{EULER} = -Δ(3u^{{n+1}} + u^n)/4"), ("imex", f"i{EULER} = Δu^{{n+1}} + f(u^n)")],
)
def test_the_command_for_the_bare_method_works(cli, command, text):
    advised = re.search("run `wsbdf-verify (.*)`", cli(command, text).err)[1]
    run = cli(*shlex.split(advised), "--json")
    assert run.status == 0 and tuple(map(F, run.json["beta"])) == read_source(text).method.beta


@pytest.mark.parametrize(
    "right",
    [
        r"\frac{d^2u^{n+1}}{dx^2}",
        "-∇·(-a∇u^{n+1})",
        "∇·a∇u^{n+1}",
        "-∇×∇×u^{n+1}",
        "(1 - ε)Δu^{n+1}",
        r"2 \times \frac{1}{2} \times Δu^{n+1}",
        r"νΔu^{n+1}, \quad 0 < ν < 1, \quad ν = 10^{-3}",
        r"-Au^{n+1}, \quad A = -Δ",
        r"Lu^{n+1}, \quad L = νΔ",
        "Δu^{n+1} - 6u^n u_x^n - ((u^n)^2/2)_x",
    ],
)
def test_a_sound_scheme_has_its_places(right):
    assert wv.energy(f"{EULER} = {right}").proved


@pytest.mark.parametrize(
    ("right", "forcing"),
    [
        ("f(u^n, a) - f(u^n, b)", "f(u^(l-1), a) - f(u^(l-1), b)"),
        ("f(x, t_{n+1}) - f(0, t_{n+1})", "f(x, t) - f(0, t)"),
        ("∇V·∇u^{n+1}", "∇V·∇u"),
    ],
)
def test_no_term_is_lost(right, forcing):
    assert f"is {forcing}" in wv.energy(f"{EULER} = Δu^{{n+1}} + {right}").assumptions[-1]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (f"{EULER} + A(u)u^{{n+1}} = 0", "'u' stands without a time level"),
        (f"{EULER} = Δu^{{n+1}} + (AB - BA)u^{{n+1}}", "two orders"),
        (f"{BDF2} = Δu^{{n+1}} + f(u^n) - 2f(u^{{n-1}})", "gamma is not consistent.*adds up to -1.*were swapped"),
        ("u^{n+1} - u^n = Δu^{n+1} + τf^n", "stands without the step"),
        (f"{EULER} = Δu^{{n+1}} + σ dW", "taken for noise"),
        ("u_np1 = u_n + dt_sqrt*f_n", "a multiple or a power of the step"),
        ("u_np1 = u_n + dt*(3*self.f_n - other.f_nm1)/2", "before the dot"),
    ],
)
def test_what_the_reader_cannot_know(text, cause):
    with pytest.raises(wv.InputError, match=cause):
        wv.imex(text)


def test_a_negative_operator_is_called_l():
    assert "A is -L, which is assumed" in wv.energy(f"{EULER} = Lu^{{n+1}}").assumptions[0]


@pytest.mark.parametrize(
    ("call", "text", "sentences"),
    [
        (wv.energy, f"M{EULER} + Ku^{{n+1}} + C(u^{{n+1}}) = b^{{n+1}}", ["|v|^2 is (M v, v)", "is -C(u) + b at that"]),
        (wv.energy, f"{EULER} + Au^{{n+1}} = f^n", ["forcing at level l", "is f^(l-1)."]),
        (wv.energy, f"{EULER} + Au^{{n+1}} = f(t_{{n+1/2}})", ["is f(t_(l-1/2))."]),
        (
            wv.energy,
            f"{BDF2} - νΔu^{{n+1}} + cu^{{n+1}} = g",
            ["A is -ν Δ + c,", "ν and c are positive numbers", "is g at"],
        ),
        (wv.energy, f"2{EULER} + Au^{{n+1}} = 0", ["A is assumed to be linear", "f = 0"]),
        (
            wv.energy,
            f"{EULER} + A(2u^{{n+1}} - u^n) = N(u^n)",
            ["combination with the weights β is the scheme's N(u^n)"],
        ),
        (wv.energy, f"{BDF2} = f(t_{{n+1}}, u^{{n+1}})", ["only names the weights"]),
        (wv.imex, f"ε{EULER} = Δu^{{n+1}} + Δf(u^n)", ["|v|^2 is (ε v, v)", "is Δ f(u) at that level"]),
        (wv.imex, f"{EULER} = Δu^{{n+1}} + N(u^n) + f^{{n+1}}", ["is f^(l+1) + N(u^l)."]),
        (wv.imex, f"{BDF2} = Δu^{{n+1}} - f(2u^n - u^{{n-1}})", ["each u^l stands for 2u^(l+1) - u^l"]),
        (wv.imex, f"{EULER} = Δu^{{n+1}}", ["no explicit part"]),
        (
            lambda text: wv.variable(text, (1, 1)),
            f"M{BDF2} = Δu^{{n+1}} + r u^{{n+1}}",
            ["(M v, v)", "A is M^(-1) (-Δ - r)"],
        ),
    ],
)
def test_the_assumptions_are_in_the_users_letters(call, text, sentences):
    found = call(text)
    assert found.proved and all(sentence in " ".join(found.assumptions) for sentence in sentences), found.assumptions
    assert "nothing is proved" not in " ".join(str(found).split())


def test_the_assumptions_stand_in_every_view(cli, coqc, tmp_path):
    text, files = f"M{EULER} + K^{{*}}u^{{n+1}} = b^n", [tmp_path / "a.tex", tmp_path / "A.v"]
    run = cli("energy", text, "--json", "--export", files[0], "--export", files[1])
    assert run.json["assumptions"] == list(wv.energy(text).assumptions)
    assert "(M v, v)" in " ".join(cli("energy", text).out.partition("PROVED")[2].split())
    assert "(M v, v)" in " ".join(
        files[0].read_text().partition(r"\end{theorem}")[0].replace(r"\allowbreak", "").split()
    )
    header = files[1].read_text().partition("From Coq")[0]
    assert "(M v, v)" in " ".join(header.split())
    assert coqc(f"{header}From Coq Require Import Bool.\nCheck eqb.\n", whole=True).returncode == 0


def test_a_name_has_no_assumptions_and_a_method_keeps_none(cli):
    pasted = wv.energy(f"{BDF2} + Au^{{n+1}} = f^{{n+1}}")
    assert pasted.constants == wv.energy("bdf2").constants and "assumptions" not in cli("energy", "bdf2", "--json").json
    assert wv.method(pasted.method).assumptions == () and wv.energy(pasted.method).assumptions == pasted.assumptions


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
        read_source(f"{BDF2} = {slope}")


def test_a_mark_that_the_solution_has_too_is_a_name():
    assert wv.method(r"\hat u^{n+1} = \hat u^n + τ\hat N^{n+1}").a_stable


@pytest.mark.parametrize(
    "text", ["(3u^n - 4u^{n-1} + u^{n-2})/2 = τ_n k Δu^n", "3u^{n+1} - 4u^n + u^{n-1} = 2ω h f^{n+1}"]
)
def test_a_formula_with_a_ratio_or_an_indexed_step_is_compared(text):
    with pytest.raises(wv.InputError, match="not the variable-step form"):
        wv.variable(text, (1, 3))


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
    assert read_source(f"{EULER} = {term}").method.problem.text == f"u′ = {echo}"


@pytest.mark.parametrize(
    "text", [f"{BDF2} = Δu^{{n+1}}".replace("u", "h"), f"{BDF2} = Δu^{{n+1}} + 2r u^n - r u^{{n-1}}"]
)
def test_a_letter_that_is_no_step_and_no_ratio(text):
    assert wv.variable(text, (1, 1)).method.problem.on_grid is None


def test_what_cancels_is_named():
    assert "The terms in a cancel" in read_source(f"{EULER} = Δu^n + Δ(a u^n) - aΔu^n").method.hints[0]


def test_a_combination_promises_nothing_of_a_theorem():
    (hint,) = (
        h for h in wv.method(f"{EULER} = Δu^{{n+1}} + 2f((u^n + u^{{n-1}})/2) - f(u^{{n-1}})").hints if "carry" in h
    )
    assert "dissipation" not in hint


@pytest.mark.parametrize(("right", "constant"), [("f^{n+1} + g", F(1, 2)), ("f^n", None), ("f(u^{n+1})", None)])
def test_convergence_needs_a_given_forcing(cli, right, constant):
    found = wv.energy(f"{EULER} + Au^{{n+1}} = {right}")
    assert found.consistency_constant == constant
    assert (
        ("Convergence is left out" in str(found))
        == ("Theorem convergence :" not in wv.export(found, "coq"))
        == (not constant)
    )


@pytest.mark.parametrize(
    ("text", "piece", "mended"),
    [
        (f"{EULER} = Δu^{{n+1}} + 100u^{{n+1}}(0)", "'u^{n+1}(0)'", f"{EULER} = Δu^{{n+1}} + 100B u^n"),
        (f"{EULER} = Δu^{{n+1}} - u^n(x_0)", "'u^n(x_0)'", f"{EULER} = Δu^{{n+1}} - B u^n"),
        (f"{EULER} = Δu^{{n+1}} - u^n(1 - x)", "'u^n(1 - x)'", f"{EULER} = Δu^{{n+1}} - u^n*(1 - x)"),
        (f"{EULER} = Δu^{{n+1}} - u^n(x, 0)", "'u^n(x, 0)'", f"{EULER} = Δu^{{n+1}} - B u^n"),
        ("u^{n+1}(x) - u^n(y) = τΔu^{n+1}(x)", "'u^n(y)'", "u^{n+1}(x) - u^n(x) = τΔu^{n+1}(x)"),
        (f"{EULER} = ε^2^3 Δu^{{n+1}}", "second exponent", f"{EULER} = ε^(2^3) Δu^{{n+1}}"),
        ("u[n+1] = u[n] + dt*f[n+1] // Euler", "'// Euler'", "u[n+1] = u[n] + dt*f[n+1]"),
    ],
)
def test_text_that_would_be_lost_is_refused_and_the_advice_works(text, piece, mended):
    with pytest.raises(wv.InputError, match=re.escape(piece)):
        wv.energy(text)
    assert wv.energy(mended).proved


@pytest.mark.parametrize(
    ("text", "assumed"),
    [
        ("(X^{n+1} - X^n)/τ + AX^{n+1} + X^{n+1}A = Q", "is -X A + Q at that level"),
        ("(X^{n+1} - X^n)/τ + A(3X^{n+1} + X^n)/4 + (3X^{n+1} + X^n)B/4 = 0", "is -X B at that level"),
        (f"{EULER} + u^{{n+1}}K = f^{{n+1}}", "A is K,"),
        (f"{EULER} = δ^2u^{{n+1}}/h^2", "h is a positive number. A is -δ^2/h^2,"),
        (f"{EULER} = δ^2Δu^{{n+1}}", "δ is a positive number."),
        ("(2u^{n+1} - 2u^n)/τ = Δu^{n+1}", "add up to 1/2 times what consistency needs. That number is no part of A"),
        (f"{EULER} = Δu^{{n+1}} + u_{{xy}}^{{n+1}}", "A is -Δ - ∂_xy,"),
        (f"{EULER} + ∇·(b u^{{n+1}}) = Δu^{{n+1}}", "b is constant in space."),
        (f"{EULER} = νΔu^{{n+1}}, where ν is non-negative", "ν is a positive number."),
    ],
)
def test_the_assumptions_say_what_a_doubtful_factor_was_taken_for(text, assumed):
    assert assumed in " ".join(wv.energy(text).assumptions)
