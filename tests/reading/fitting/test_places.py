"""A scheme gets a theorem only if each of its terms has a place in it."""

import re
import shlex
from fractions import Fraction as F

import pytest
from common import B1, B2

import wsbdf_verify as wv
from wsbdf_verify.reading.methods import read_source

pytestmark = pytest.mark.filterwarnings("ignore::wsbdf_verify.Hint")

BDF3 = "(11u^{n+1} - 18u^n + 9u^{n-1} - 2u^{n-2})/(6τ)"


@pytest.mark.parametrize(
    ("command", "text", "term", "cause"),
    [
        ("imex", f"i{BDF3} = Δu^{{n+1}} + 3f(u^n) - 3f(u^{{n-1}}) + f(u^{{n-2}})", "i u′", "no positive factor"),
        ("energy", f"{B1} = e^{{iθ}}Δu^{{n+1}}", "exp(i θ)Δ u", "no positive factor"),
        ("energy", "I*(u[n+1] - u[n])/dt = f(u[n+1])", "I u′", "no positive factor"),
        ("energy", f"{B1} = -Δu^{{n+1}}", "Δ u", "wrong sign"),
        ("energy", f"{B1} = Δ^2u^{{n+1}} + Δu^{{n+1}}", "Δ^2 u", "wrong sign"),
        ("energy", f"{B1} = Au^{{n+1}}", "A u", "wrong sign"),
        ("energy", f"(1 + εΔ){B1} = Δu^{{n+1}}", "ε Δ u′", "must be positive"),
        ("energy", f"{BDF3} + b·∇u^{{n+1}} = 0", "b·∇u", "not self-adjoint"),
        ("energy", f"{B1} + u_{{xxx}}^{{n+1}} = 0", "u_xxx", "not self-adjoint"),
        ("energy", f"{B1} + A(u^{{n+1}})u^{{n+1}} = 0", "A(u)u", "not linear"),
        ("energy", f"{B1} + A(t_{{n+1}})u^{{n+1}} = 0", "A(t)u", "depends on the time"),
        ("energy", f"{B1} = κ(t)Δu^{{n+1}}", "κ(t)Δ u", "depends on the time"),
        ("energy", "(u^{n+1} - u^n, v) + τ a(t_{n+1}; u^{n+1}, v) = 0", "a(t, u)", "depends on the time"),
        ("energy", f"{B1} = Δv^{{n+1}}", "Δ v", "does not act on the solution"),
        ("energy", "M^{n+1}(w^{n+1} - w^n) + τAw^{n+1} = 0", "M(t)w′", "fixed operator"),
        ("energy", "u^{n+1} = u^n - τΔ(3u^{n+1} + u^n)/4", "Δ u", "wrong sign"),
        ("imex", f"{B2} = Δu^{{n+1}} - f(u^{{n+1}})", "f(u)", "not linear"),
        ("imex", f"{B2} = Δu^{{n+1}} + 2u^n - u^{{n-1}} - (u^{{n+1}})^3", "u^3", "not linear"),
        ("imex", f"{B2} = Δu^{{n+1}} + 2B(u^n) - B(u^{{n-1}}) + f^{{n+1}}", "f", "weights of the explicit part"),
        ("imex", f"{B2} = Δu^{{n+1}} + 4f((u^n + u^{{n-1}})/2) - 3f(u^{{n-1}})", "f(u)", "once"),
        ("imex", f"{B1} = Δu^{{n+1}} - b·∇u^{{n+1}} + f(u^n)", "b·∇u", "not self-adjoint"),
        ("energy", f"{B1} = u^{{n+1}}Δφ", "u Δ φ", "not known to be self-adjoint"),
        ("energy", f"{B1} = (Δφ)u^{{n+1}}", "(Δ φ)u", "not known to be self-adjoint"),
        ("energy", f"{B1} = ∇a·∇u^{{n+1}}", "∇a·∇u", "not known to be self-adjoint"),
        ("energy", f"{B1} = (b·∇)(c·∇)u^{{n+1}}", "(b·∇)(c·∇)u", "not known to be self-adjoint"),
        ("imex", f"{B1} = ∇·(∇u^{{n+1}} + u^{{n+1}}∇φ)", "∇·(u ∇φ)", "not known to be self-adjoint"),
        ("imex", rf"{B1} + \Omega \times u^{{n+1}} = Δu^{{n+1}}", "Ω×u", "not known to be self-adjoint"),
        ("energy", f"{B1} = m×Δu^{{n+1}}", "m×Δ u", "not known to be self-adjoint"),
        ("energy", f"{B1} + ∇×u^{{n+1}} = 0", "∇×u", "not self-adjoint"),
        ("energy", f"{B1} = ∇×(∇×u^{{n+1}})", "∇×^2 u", "wrong sign"),
        ("energy", rf"{B1} = -\frac{{d^2u^{{n+1}}}}{{dx^2}}", "∂_xx u", "wrong sign"),
        ("energy", f"{B1} + du^{{n+1}}/dx = 0", "∂_x u", "not self-adjoint"),
        ("energy", "u[n+1] = u[n] - dt*Dxx @ u[n+1]", "D_xx u", "wrong sign"),
        ("energy", "u[n+1] = u[n] + dt*time*lap(u[n+1])", "time Δ u", "depends on the time"),
        ("energy", f"{B1} = ∇·(-a∇u^{{n+1}})", "∇·(a ∇u)", "wrong sign"),
        ("energy", f"{B1} = u_{{xx}}^{{n+1}} - u_{{yy}}^{{n+1}}", "u_yy", "wrong sign"),
        ("energy", f"{B1} = u_{{xy}}^{{n+1}}", "u_xy", "wrong sign"),
        ("energy", rf"{B1} = νΔu^{{n+1}}, \quad ν < 0", "ν Δ u", "in view of 'ν < 0'"),
        ("energy", rf"{B1} + Au^{{n+1}} = 0, \quad A = Δ", "Δ u", "wrong sign"),
        ("energy", rf"{B1} = Lu^{{n+1}} \text{{ with }} L = -Δ", "Δ u", "wrong sign"),
        ("energy", f"{B1} = DΔu^{{n+1}}, D = 1 + u^2", "D Δ u", "in view of 'D = 1 + u^2'"),
        ("energy", f"{B1} + δ^2u^{{n+1}}/h^2 = 0", "δ^2 u/h^2", "wrong sign"),
        ("dissipation", f"{B1} + δ^2u^{{n+1}}/h^2 = 0", "δ^2 u/h^2", "backward heat"),
        ("energy", f"{B1} = u_{{xx}}^{{n+1}} + 3u_{{xy}}^{{n+1}} + u_{{yy}}^{{n+1}}", "3u_xy", "wrong sign"),
        ("energy", f"{B1} + (A - A^T)u^{{n+1}} = 0", "A^T u", "skew part"),
        ("energy", f"{B1} + Au^{{n+1}} = 0, A^T = -A", "A u", "in view of 'A^T = -A'"),
        ("energy", f"{B1} + Au^{{n+1}} = 0, A^* = -A", "A u", "in view of 'A^{*} = -A'"),
        ("energy", rf"{B1} + Au^{{n+1}} = 0 \text{{ for a skew-symmetric }} A", "A u", "skew-symmetric A"),
        ("energy", rf"{B1} = νΔu^{{n+1}} \text{{ where }} ν \text{{ is negative}}", "ν Δ u", "'ν is negative'"),
        ("dissipation", f"{B1} + Hu^{{n+1}} - u^{{n+1}}H + γu^{{n+1}} = 0", "u H", "operator inside"),
        ("variable", f"{B2} + Δu^{{n+1}} = 0", "Δ u", "wrong sign"),
    ],
)
def test_a_term_without_a_place(cli, command, text, term, cause):
    run = cli(command, text)
    assert (run.status, run.out) == (2, "") and f"the term '{term}'" in run.err and cause in run.err
    assert wv.method(text).consistent


@pytest.mark.parametrize(
    ("command", "text"),
    [("energy", f"{B1} = -Δ(3u^{{n+1}} + u^n)/4"), ("imex", f"i{B1} = Δu^{{n+1}} + f(u^n)")],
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
    assert wv.energy(f"{B1} = {right}").proved


@pytest.mark.parametrize(
    ("right", "forcing"),
    [
        ("f(u^n, a) - f(u^n, b)", "f(u^(l-1), a) - f(u^(l-1), b)"),
        ("f(x, t_{n+1}) - f(0, t_{n+1})", "f(x, t) - f(0, t)"),
        ("∇V·∇u^{n+1}", "∇V·∇u"),
    ],
)
def test_no_term_is_lost(right, forcing):
    assert f"is {forcing}" in wv.energy(f"{B1} = Δu^{{n+1}} + {right}").assumptions[-1]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (f"{B1} + A(u)u^{{n+1}} = 0", "'u' stands without a time level"),
        (f"{B1} = Δu^{{n+1}} + (AB - BA)u^{{n+1}}", "two orders"),
        (f"{B2} = Δu^{{n+1}} + f(u^n) - 2f(u^{{n-1}})", "gamma is not consistent.*adds up to -1.*were swapped"),
        ("u^{n+1} - u^n = Δu^{n+1} + τf^n", "stands without the step"),
        (f"{B1} = Δu^{{n+1}} + σ dW", "taken for noise"),
        ("u_np1 = u_n + dt_sqrt*f_n", "a multiple or a power of the step"),
        ("u_np1 = u_n + dt*(3*self.f_n - other.f_nm1)/2", "before the dot"),
    ],
)
def test_what_the_reader_cannot_know(text, cause):
    with pytest.raises(wv.InputError, match=cause):
        wv.imex(text)


def test_a_negative_operator_is_called_l():
    assert "A is -L, which is assumed" in wv.energy(f"{B1} = Lu^{{n+1}}").assumptions[0]


@pytest.mark.parametrize(
    ("call", "text", "sentences"),
    [
        (wv.energy, f"M{B1} + Ku^{{n+1}} + C(u^{{n+1}}) = b^{{n+1}}", ["|v|^2 is (M v, v)", "is -C(u) + b at that"]),
        (wv.energy, f"{B1} + Au^{{n+1}} = f^n", ["forcing at level l", "is f^(l-1)."]),
        (wv.energy, f"{B1} + Au^{{n+1}} = f(t_{{n+1/2}})", ["is f(t_(l-1/2))."]),
        (
            wv.energy,
            f"{B2} - νΔu^{{n+1}} + cu^{{n+1}} = g",
            ["A is -ν Δ + c,", "ν and c are positive numbers", "is g at"],
        ),
        (wv.energy, f"2{B1} + Au^{{n+1}} = 0", ["A is assumed to be linear", "f = 0"]),
        (
            wv.energy,
            f"{B1} + A(2u^{{n+1}} - u^n) = N(u^n)",
            ["combination with the weights β is the scheme's N(u^n)"],
        ),
        (wv.energy, f"{B2} = f(t_{{n+1}}, u^{{n+1}})", ["only names the weights"]),
        (wv.imex, f"ε{B1} = Δu^{{n+1}} + Δf(u^n)", ["|v|^2 is (ε v, v)", "is Δ f(u) at that level"]),
        (wv.imex, f"{B1} = Δu^{{n+1}} + N(u^n) + f^{{n+1}}", ["is f^(l+1) + N(u^l)."]),
        (wv.imex, f"{B2} = Δu^{{n+1}} - f(2u^n - u^{{n-1}})", ["each u^l stands for 2u^(l+1) - u^l"]),
        (wv.imex, f"{B1} = Δu^{{n+1}}", ["no explicit part"]),
        (
            lambda text: wv.variable(text, (1, 1)),
            f"M{B2} = Δu^{{n+1}} + r u^{{n+1}}",
            ["(M v, v)", "A is M^(-1) (-Δ - r)"],
        ),
    ],
)
def test_the_assumptions_are_in_the_users_letters(call, text, sentences):
    found = call(text)
    assert found.proved and all(sentence in " ".join(found.assumptions) for sentence in sentences), found.assumptions
    assert "nothing is proved" not in " ".join(str(found).split())


def test_the_assumptions_stand_in_every_view(cli, coqc, tmp_path):
    text, files = f"M{B1} + K^{{*}}u^{{n+1}} = b^n", [tmp_path / "a.tex", tmp_path / "A.v"]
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
    pasted = wv.energy(f"{B2} + Au^{{n+1}} = f^{{n+1}}")
    assert pasted.constants == wv.energy("bdf2").constants and "assumptions" not in cli("energy", "bdf2", "--json").json
    assert wv.method(pasted.method).assumptions == () and wv.energy(pasted.method).assumptions == pasted.assumptions


def test_what_cancels_is_named():
    assert "The terms in a cancel" in read_source(f"{B1} = Δu^n + Δ(a u^n) - aΔu^n").method.hints[0]


def test_a_combination_promises_nothing_of_a_theorem():
    (hint,) = (
        h for h in wv.method(f"{B1} = Δu^{{n+1}} + 2f((u^n + u^{{n-1}})/2) - f(u^{{n-1}})").hints if "carry" in h
    )
    assert "dissipation" not in hint


@pytest.mark.parametrize(("right", "constant"), [("f^{n+1} + g", F(1, 2)), ("f^n", None), ("f(u^{n+1})", None)])
def test_convergence_needs_a_given_forcing(cli, right, constant):
    found = wv.energy(f"{B1} + Au^{{n+1}} = {right}")
    assert found.consistency_constant == constant
    assert (
        ("Convergence is left out" in str(found))
        == ("Theorem convergence :" not in wv.export(found, "coq"))
        == (not constant)
    )


@pytest.mark.parametrize(
    ("text", "assumed"),
    [
        ("(X^{n+1} - X^n)/τ + AX^{n+1} + X^{n+1}A = Q", "is -X A + Q at that level"),
        ("(X^{n+1} - X^n)/τ + A(3X^{n+1} + X^n)/4 + (3X^{n+1} + X^n)B/4 = 0", "is -X B at that level"),
        (f"{B1} + u^{{n+1}}K = f^{{n+1}}", "A is K,"),
        (f"{B1} = δ^2u^{{n+1}}/h^2", "h is a positive number. A is -δ^2/h^2,"),
        (f"{B1} = δ^2Δu^{{n+1}}", "δ is a positive number."),
        ("(2u^{n+1} - 2u^n)/τ = Δu^{n+1}", "add up to 1/2 times what consistency needs. That number is no part of A"),
        (f"{B1} = Δu^{{n+1}} + u_{{xy}}^{{n+1}}", "A is -Δ - ∂_xy,"),
        (f"{B1} + ∇·(b u^{{n+1}}) = Δu^{{n+1}}", "b is constant in space."),
        (f"{B1} = νΔu^{{n+1}}, where ν is non-negative", "ν is a positive number."),
    ],
)
def test_the_assumptions_say_what_a_doubtful_factor_was_taken_for(text, assumed):
    assert assumed in " ".join(wv.energy(text).assumptions)
