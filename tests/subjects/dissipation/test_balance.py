"""Gradient flows with any list of terms: the values, the words, the refusals, and two equations that are stepped."""

import re
import shlex
import subprocess
from fractions import Fraction as F
from functools import cache
from math import comb

import numpy as np
import pytest
from common import words

import wsbdf_verify as wv
from wsbdf_verify.report.summary import summary

pytestmark = pytest.mark.filterwarnings("ignore::wsbdf_verify.Hint")
EULER, BDF2 = "(u^{n+1} - u^n)/τ", "(3u^{n+1} - 4u^n + u^{n-1})/(2τ)"
EXTRAPOLATED, CHANGE = "(2f(u^n) - f(u^{n-1}))", "(u^{n+1} - u^n)"
STABILIZED = f"{BDF2} = Δ(-ε^2 Δu^{{n+1}} + {EXTRAPOLATED} + S{CHANGE})"


def combination(row, subject="u"):
    values = (f"({c})*{subject.replace('u', f'u^{{n+{j}}}')}" for j, c in enumerate(row) if c)
    return f"({' + '.join(values)})"


def parts(q):
    """The time derivative of BDFq, its newest value, the extrapolated f, and the last difference."""
    gamma = [-((-1) ** (q - j)) * comb(q, j) for j in range(q)]
    derivative = combination(wv.method(f"bdf{q}").method.alpha) + "/τ"
    return derivative, f"u^{{n+{q}}}", combination(gamma, "f(u)"), combination([0] * (q - 1) + [-1, 1])


@cache
def cahn_hilliard(q):
    derivative, newest, function, _ = parts(q)
    return wv.dissipation(f"{derivative} = Δ(-ε^2 Δ{newest} + {function})")


def keys(scheme, **options):
    return summary(wv.dissipation(scheme, **options))


def number_in(text, pattern):
    """The number of a condition such as τ ≤ 8ε^2/(9L^2), whose letters are those of the pattern."""
    top, bottom = re.fullmatch(pattern, text).groups()
    return F(top or 1) / F(bottom or 1)


def step_of(claim):
    """τL²/ε² for Cahn-Hilliard."""
    return number_in(summary(claim)["condition"], r"τ ≤ \(?([\d.e-]*)\)?ε\^2/\(?(\d*)L\^2\)?")


@pytest.mark.parametrize(
    ("q", "rate", "step", "with_the_step", "implicit"),
    [
        (1, "2", "8", "1/16", "2"),
        (2, "2/3", "8/9", "9/16", "2"),
        (3, "95/336", "0.161565", "3.095", "95/48"),
        (4, "0.108552", "0.028947", "17.28", "1.628279"),
        (5, "0.011971", "0.001545", "323.8", "0.371092"),
    ],
)
def test_the_values_for_bdf(q, rate, step, with_the_step, implicit):
    def near(value, text):
        return abs(value / F(text) - 1) < F(1, 1000)

    derivative, newest, function, change = parts(q)
    found = cahn_hilliard(q)
    assert near(found.rates[0], rate) and found.rates[1] == F(1, 2**q - 1) and near(step_of(found), step)
    assert found.step_bound is None and found.nu == (1,)
    stabilized = keys(f"{derivative} = Δ{newest} - {function} - S{change}")
    assert F(stabilized["rates"][2]["rate"]) == F(2, 2**q - 1) and stabilized["step_bound"] is None
    assert number_in(stabilized["solved_conditions"][1], r"for every step, if S ≥ (\d*)L/(\d*)") == F(2**q - 1, 2)
    always = keys(f"{derivative} = Δ{newest} - {function} - Sτ{change}")["solved_conditions"][1]
    assert near(number_in(always, r"for every step, if S ≥ ([\d.]*)L\^2/?(\d*)"), with_the_step)
    assert near(wv.dissipation(f"{derivative} = Δ{newest} - f({newest})").step_bound, implicit)


@pytest.mark.parametrize(
    ("scheme", "conditions", "step_bound"),
    [
        (STABILIZED, ["τ(L - 2S/3)^2 ≤ 8ε^2/9", "for every step, if S ≥ 3L/2"], None),
        (f"{BDF2} = Δu^{{n+1}} - {EXTRAPOLATED} - S(u^{{n+1}} - 2u^n + u^{{n-1}})", ["τL ≤ 2/3"], "2/3"),
        (f"{BDF2} = -Au^{{n+1}} - {EXTRAPOLATED} - Sτ^2 A{CHANGE}", ["τL ≤ 2/3"], "2/3"),
        (f"{EULER} = Δu^{{n+1}} - (u^{{n+1}})^3 + u^n", ["for every step"], None),
        (f"{BDF2} = Δu^{{n+1}} - (u^{{n+1}})^3 + 2u^n - u^{{n-1}}", ["τ ≤ 2"], None),
        (f"{EULER} = Δu^{{n+1}} - f(u^{{n+1}}) + g(u^n)", ["τ(L + K) ≤ 2"], None),
        (f"ε{EULER} = Δu^{{n+1}} - f(u^n)", ["τL ≤ 2ε"], None),
        (f"0.01{EULER} = Δu^{{n+1}} - f(u^n)", ["τL ≤ 1/50"], "1/50"),
        (f"M{EULER} + Ku^{{n+1}} + f(u^n) = 0", ["τL ≤ 2M"], None),
        (f"{EULER} = -ε^2 u_{{xxxx}}^{{n+1}} + ∂_{{xx}} f(u^n)", ["τ ≤ 8ε^2/L^2"], None),
        (f"{BDF2} = MΔ(-ε^2 Δu^{{n+1}} + {EXTRAPOLATED})", ["τ ≤ 8ε^2/(9ML^2)"], None),
        (f"{BDF2} = -(1 + Δ)^2 u^{{n+1}} + εu^{{n+1}} - (u^{{n+1}})^3", ["τ ≤ 2/ε"], None),
        (f"{EULER} = εΔu^n - f(u^n) + SΔ{CHANGE}", ["τL ≤ 2 and S ≥ ε/2"], None),
        (f"{EULER} = Δ^60 (Δ^61 u^{{n+1}} - f(u^n))", [], None),
        (f"{EULER} = -M(Au^{{n+1}} + f(u^n))", ["τL ≤ 2M^(-1)"], None),
        (
            f"{BDF2} = Δ(-ε^2 Δu^{{n+1}} + (u^{{n+1}})^3 - 2u^n + u^{{n-1}} - AτΔ{CHANGE})",
            ["τ(1 - 16A) ≤ 8ε^2", "for every step, if A ≥ 1/16"],
            None,
        ),
    ],
)
def test_conditions(scheme, conditions, step_bound):
    found = keys(scheme)
    assert (found["solved_conditions"], found["step_bound"]) == (conditions, step_bound)
    assert found["condition"] == (conditions or [found["rate_condition"]])[0]


@pytest.mark.parametrize(
    "right",
    [
        f"Δu^{{n+1}} - {EXTRAPOLATED}/ε^2 + g",
        "Δu^{n+1} - f(2u^n - u^{n-1})",
        "Lu^{n+1} + 2N^n - N^{n-1}",
        "-(k^2 + Δ)^2 u^{n+1} - 2(u^n)^3 + (u^{n-1})^3 + 2u^n - u^{n-1}",
        f"-(1 + Δ)^2 (4 + Δ)^2 u^{{n+1}} - {EXTRAPOLATED}",
        "Δu^{n+1} + 2u^n - u^{n-1}",
        "-Au^{n+1}",
        "f^{n+1}",
    ],
)
def test_a_pasted_pair_is_the_named_one(right):
    found = wv.dissipation(f"{BDF2} = {right}")
    assert found == wv.dissipation("bdf2") and found.step_bound == F(2, 3) and found.assumptions


@pytest.mark.parametrize(
    ("scheme", "said"),
    [
        (STABILIZED, "all values of u have the same mean"),
        (STABILIZED, "S and ε are taken for positive numbers"),
        (f"{EULER} = Δ(-Δu^{{n+1}} + f(u^n)) - σu^{{n+1}}", "all values of u have mean zero"),
        (f"M{EULER} = Δu^{{n+1}} - f(u^n)", "M is taken for a fixed linear operator, self-adjoint and positive"),
        (f"{EULER} = Δu^{{n+1}} - f(u^n) + g", "E(u) = ((-Δ)u, u)/2 + Φ(u) - (g, u)"),
        (f"{EULER} = Δu^{{n+1}} - (u^n)^3 + u^n", "u³ - u is assumed to be the derivative of some Φ(u)"),
        (f"{EULER} = Δu^{{n+1}} - (u^n)^3 + u^n", "the polynomial is cut off"),
        (f"{EULER} = Δu^{{n+1}} - (u^{{n+1}})^3", "It needs no cut-off"),
        (f"{EULER} = Δu^{{n+1}} + (u^{{n+1}})^3", "the polynomial is cut off"),
        (f"{EULER} = Δu^{{n+1}} - f(u^{{n+1}})", "its own derivative at least -L"),
        (f"{EULER} = Lu^{{n+1}} + N^n", "-L is taken for a fixed linear operator"),
        (f"{EULER} = Lu^{{n+1}} + N^n", "if τΛ ≤ 2."),
        (f"{EULER} = Lu^{{n+1}} + N^n", "The sequence N is taken for a fixed function of u"),
        (f"{EULER} + Au^{{n+1}} = 0", "A further term, which the equation does not have"),
        ("(φ^{n+1} - φ^n)/k = Δφ^{n+1} - F(φ^n) - E(φ^{n+1} - φ^n)", "Let H(φ) = "),
    ],
)
def test_the_conclusion_says(scheme, said):
    assert said in words(wv.dissipation(scheme)).partition("PROVED")[2]


def test_a_gamma_that_is_given_is_named():
    found = wv.dissipation(f"{BDF2} = Δ(-Δu^{{n+1}} + {EXTRAPOLATED})", gamma="0, 1, 0")
    assert found.rates == (2, 1) and "the weights that were given, (0, 1, 0)" in words(found)


@pytest.mark.parametrize(
    ("right", "said"),
    [
        ("-Δu^{n+1} - f(u^n)", "the sign of the backward heat equation"),
        ("iΔu^{n+1} - f(u^n)", "imaginary unit"),
        ("Δu^{n+1} - b·∇u^n - f(u^n)", "odd order"),
        ("u_{xy}^{n+1} - f(u^n)", "mixed derivative"),
        ("Δu^{n+1} - f(t_n, u^n)", "depends on the time"),
        ("Δu^{n+1} - f(u^n) + g^n", "forcing that depends on the time"),
        ("Δu^{n+1} + f^{n+1}", "forcing that depends on the time"),
        ("Δu^{n+1} - u^n·∇u^n", "another operator inside a function"),
        ("Δu^{n+1} - 2f((u^n + u^{n-1})/2) + f(u^{n-1})", "several combinations"),
        (f"Δu^{{n+1}} - {EXTRAPOLATED} - g(u^n)", "need the same weights"),
        (f"Δu^{{n+1}} - {EXTRAPOLATED} - g(2u^n - u^{{n-1}})", "is not taken like the other function"),
        ("Δ(-Δu^{n+1} + f(u^n)) - g(u^n)", "not under one mobility"),
        ("Δ(-Δu^{n+1} + f(u^n)) + g", "a forcing beside a mobility"),
        ("a(x) Δu^{n+1} - f(u^n)", "two operators"),
    ],
)
def test_a_term_without_a_place_is_refused(cli, right, said):
    run = cli("dissipation", f"{EULER} = {right}")
    message = " ".join(run.err.split())
    assert run.status == 2 and said in message
    assert cli(*shlex.split(re.search("run `wsbdf-verify (.*?)`", message)[1])).status in (0, 1)


@pytest.mark.parametrize(
    ("scheme", "options", "said"),
    [
        (f"{EULER} = Δu^n - f(u^{{n+1}})", [], "do not pay for the highest frequencies"),
        (f"{EULER} = Δ(-Δ(u^{{n+1}} + u^n)/2 + f(u^n))", [], "do not pay for the highest frequencies"),
        (f"{EULER} = Δu^n + 0.1τΔ{CHANGE} + 5u^{{n+1}} - (u^{{n+1}})^3", [], "do not pay for the highest frequencies"),
        (STABILIZED, ["--nu", "1/2,1/2"], "has a zero"),
        (f"{BDF2} = Δu^{{n+1}} - f(u^{{n+1}}) - g(u^n)", ["--nu", "9/8,-1/8"], "an implicit function cannot"),
        ("{} = Δ(-Δ{} + {})".format(*parts(6)), ["--nu", "1"], "which is not positive"),
    ],
)
def test_without_rates_it_is_undecided(cli, scheme, options, said):
    run = cli("dissipation", scheme, *options)
    assert run.status == 3 and said in " ".join((run.out + run.err).split())


def test_a_negative_rate_keeps_its_matrix_semidefinite():
    """On the circle alone, −S(uⁿ − uⁿ⁻¹) would have the rate −2/3."""
    found = wv.dissipation(f"{BDF2} = Δu^{{n+1}} - {EXTRAPOLATED} + S{CHANGE}")
    assert found.rates[2] == -1 and found.balance.shares[2].matrix[0][0] >= 0


def test_high_orders_get_a_bound_with_their_nu():
    method = wv.dissipation("wsbdf7")
    rows = combination(method.method.alpha), combination(method.method.beta), combination(method.gamma, "f(u)")
    sixth, seventh = cahn_hilliard(6), wv.dissipation("{}/τ = Δ(-ε^2 Δ{} + {})".format(*rows))
    assert (len(sixth.nu), len(seventh.nu)) == (3, 4) and step_of(sixth) > F("7e-5") and step_of(seventh) > F("6e-7")
    derivative, newest, *_ = parts(6)
    implicit = wv.dissipation(f"{derivative} = Δ{newest} - f({newest})")
    assert implicit.gamma[-1] == 1 and "to have the Lipschitz constant L" in implicit.assumptions[-1]


def test_coq_proves_a_stabilized_cahn_hilliard_scheme(coq_proves, coqc):
    text = wv.export(wv.dissipation(STABILIZED), "coq")
    assert "the same mean" in " ".join(text.partition("*)")[0].split())
    assert coq_proves(text, "dissipation", "not_vacuous")
    assert "paid := (1 # 3);" in text and coqc(text.replace("paid := (1 # 3);", "paid := (7 # 20);")).returncode


def test_coq_proves_negative_rates_with_a_longer_nu(coq_proves):
    found = wv.dissipation(f"{BDF2} = Δu^{{n+1}} + 9u^n - f(u^{{n+1}})", nu="9/8, 0, -1/8")
    assert coq_proves(wv.export(found, "coq"), "dissipation", "not_vacuous")


def test_the_theorem_compiles_in_latex(need, tmp_path):
    need("pdflatex")
    (tmp_path / "flow.tex").write_text(wv.export(wv.dissipation(STABILIZED), "latex"), encoding="ascii")
    assert subprocess.run(["pdflatex", "-halt-on-error", "flow.tex"], cwd=tmp_path, capture_output=True).returncode == 0


# On 32 periodic points, in Fourier space. N = L sin u has the Lipschitz constant L, and is Lu near 0.
POINTS, L, EPSILON = 32, 2.0, 0.5
EIGENVALUES = (np.arange(POINTS // 2 + 1) * 1.0) ** 2


def energies(claim, tau, mobility, stiff, size):
    """The plain and the modified energy of u′ = −mobility·(stiff·u + N(u)), from random values of mean zero."""
    alpha, beta, gamma, nu = (
        np.array(p, float) for p in (claim.method.alpha, claim.method.beta, claim.gamma, claim.nu)
    )
    forms = np.divide(1 / tau, mobility, out=np.zeros_like(mobility), where=mobility > 0), stiff
    matrices = [
        np.array(share.matrix, float).reshape(len(alpha) - 2, len(alpha) - 2) for share in claim.payments.shares
    ]
    last = size * np.random.default_rng(0).uniform(-1, 1, (len(alpha) - 1, POINTS))
    last -= last.mean(axis=1, keepdims=True)

    def applied(symbol, u):
        return np.fft.irfft(symbol * np.fft.rfft(u))

    def energy(u):
        return u @ applied(stiff, u) / 2 + 2 * L * (np.sin(u / 2) ** 2).sum()

    plain, modified = [], []
    for _ in range(150):
        changes = np.diff(last, axis=0)
        stored = sum((matrix * (changes @ applied(form, changes).T)).sum() for matrix, form in zip(matrices, forms))
        plain.append(energy(last[-1]))
        modified.append(energy(nu @ last[::-1][: len(nu)]) + stored)
        force = applied(stiff, beta[:-1] @ last) + gamma[:-1] @ (L * np.sin(last))
        newest = applied(
            -1 / (alpha[-1] + tau * beta[-1] * mobility * stiff), alpha[:-1] @ last + tau * applied(mobility, force)
        )
        last = np.vstack([last[1:], newest])
    return np.array(plain), np.array(modified)


def falls(values):
    return (np.diff(values) <= 1e-12 * values[0]).all() and values[-1] < values[0]


@pytest.mark.parametrize(("q", "ceiling"), [(1, 8), (2, 16 / 9), (3, 0.5442), (4, 0.1896), (5, 0.0710), (6, None)])
def test_cahn_hilliard_is_stepped(q, ceiling):
    claim, unit, operators = cahn_hilliard(q), EPSILON**2 / L**2, (EIGENVALUES, EPSILON**2 * EIGENVALUES)
    for size in (1e-3, 2):
        assert falls(energies(claim, float(step_of(claim)) * unit, *operators, size)[1])
    if ceiling:
        plain, _ = energies(claim, 1.5 * ceiling * unit, *operators, 1e-3)
        assert step_of(claim) <= ceiling and plain[-1] > 10 * plain[0]


@pytest.mark.parametrize(("q", "ceiling"), [(1, 2), (2, 4 / 3), (3, 20 / 21)])
def test_swift_hohenberg_is_stepped(q, ceiling):
    """Above τL = |α(−1)/γ(−1)|, the mode that (1 + Δ)² leaves undamped has a root below −1."""
    derivative, newest, function, _ = parts(q)
    claim = wv.dissipation(f"{derivative} = -(1 + Δ)^2 {newest} - {function}")
    operators = np.ones_like(EIGENVALUES), (1 - EIGENVALUES) ** 2
    for size in (1e-3, 2):
        assert falls(energies(claim, float(claim.step_bound) / L, *operators, size)[1])
    plain, _ = energies(claim, 1.2 * ceiling / L, *operators, 1e-6)
    assert plain[-1] > 10 * plain[0]


def test_a_mobility_that_is_a_letter(cli, tmp_path):
    run = cli("dissipation", "(u^{n+1} - u^n)/τ = M(Δu^{n+1} - f(u^n))", "--json", "--plot", tmp_path / "a.png")
    assert (run.status, run.json["condition"]) == (0, "τL ≤ 2M^(-1)") and "this scheme is no pair" in run.err


def test_two_curls_are_nonnegative(cli):
    assert [cli("dissipation", f"(u^{{n+1}} - u^n)/τ = {sign}∇×∇×u^{{n+1}} - f(u^n)").status for sign in "-+"] == [0, 2]


@pytest.mark.parametrize(
    ("right", "condition", "assumed"),
    [
        ("-κ(-Δ)^2 u^{n+1} + Δf(u^n)", "τ ≤ 8κ/L^2", "κ is taken"),
        ("Δ(-ε^2Δu^{n+1} + ln(1 + u^n) - ln(1 - u^n))", "τ ≤ 8ε^2/L^2", "it is cut off"),
        ("Δu^{n+1} - f(u^n) - σ(-Δ)^{-1}u^{n+1}", None, "positive on a space that holds all values"),
    ],
)
def test_powers_and_functions_are_what_they_seem(cli, right, condition, assumed):
    found = cli("dissipation", f"(u^{{n+1}} - u^n)/τ = {right}", "--json").json
    assert condition in (found["condition"], None) and assumed in " ".join(found["assumptions"])
