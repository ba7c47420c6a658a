"""Schemes as papers write them."""

from fractions import Fraction as F

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import wsbdf_verify as wv
from wsbdf_verify.exact.polynomials import poly
from wsbdf_verify.methods.families import name_of, with_beta
from wsbdf_verify.methods.method import extrapolated
from wsbdf_verify.reading.methods import read_source

pytestmark = pytest.mark.filterwarnings("ignore::wsbdf_verify.Hint")
FLOW = r"\frac{3\phi^{n+1} - 4\phi^n + \phi^{n-1}}{2\tau} = \varepsilon^2\Delta\phi^{n+1}"
CNAB = "y_{n+1} = y_n + h(I(y_{n+1}) + I(y_n))/2 + h(3E(y_n) - E(y_{n-1}))/2"
EULER = "y_{n+1} = y_n + h f_n"


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("(3u^{n+1} - 4u^n + u^{n-1})/(2dt) + F(u^{n+1}) = 0", "BDF2"),
        *(
            (f"U^{{n+1}} = U^{{n-1}} + 2dt {slope}", "leapfrog")
            for slope in ("R(t^n, U^n)", "G^n", "RHS^n", r"\mathcal{F}(U^n)")
        ),
        ("x_{n+1} = x_n + h f(t_n, x(t_n))", "forward Euler"),
        (r"\frac{u^{n+1} - u^n}{\tau} + A\frac{u^{n+1} + u^n}{2} = \frac{f^{n+1} + f^n}{2}", "trapezoidal"),
        (r"\frac{u^{n+1} - u^n}{\tau} + \frac12 A(u^{n+1} + u^n) = f(t_{n+1/2})", "trapezoidal"),
        (r"\frac{u_j^{n+1} - u_j^n}{\Delta t} = \nu \Delta_h u_j^{n+1}", "BDF1"),
        (r"\frac{u_h^{n+1} - u_h^n}{\Delta t} = \nu \nabla^2 u_h^{n+1}", "BDF1"),
        (r"M\frac{{\bf u}^{n+1} - {\bf u}^n}{\Delta t} + L{\bf u}^{n+1} = 0", "BDF1"),
        (r"(u^{n+1} - u^n)/\tau = \nabla^2 \mu^{n+1} - \mu^{n+1}", "BDF1"),
        (r"(u^{n+1} - u^n)/\tau + \nabla f(u^{n+1}) = f(u^{n+1})", "BDF1"),
        (r"(u^{n+1} - u^n)/\tau = \Delta u^{n+1} - 2(u^{n+1})^3", "BDF1"),
        (r"(u^{n+1} - u^n)/\tau = \Delta u^n + f(t_{n+1})", "forward Euler"),
        (r"u_j^{n+1} = u_j^{n-1} + 2\Delta t \cdot F(u^n)", "leapfrog"),
        (r"w^{n+1} = w^{n-1} + 2\Delta t \left.\frac{\partial w}{\partial t}\right|_n", "leapfrog"),
        ("unew = uold + dt * f1(unew)", "BDF1"),
        (r"(I + \tau A)u^{n+1} = u^n", "BDF1"),
        (r"\sum_{j=1}^3 \frac1j \nabla^j y_{n+1} = h f_{n+1}", "BDF3"),
        (r"y_{n+1} = y_n + h(f_n + \frac12 \nabla f_n)", "2-step Adams-Bashforth"),
        (r"\nabla^2(\psi^{n+1} - \psi^n) = \tau G^n", "forward Euler"),
        *(
            (around % EULER, "forward Euler")
            for around in (
                r"\begin{equation}\label{eq:euler} %s \tag{2.1}\end{equation}",
                r"\boxed{%s} \nonumber",
                r"\begin{aligned} %s \\ \end{aligned}",
                r"%s, \quad n \ge 1",
                r"%s \quad \text{for all } n = 0, 1, \dots, N",
                r"{\displaystyle %s.}",
            )
        ),
        ("𝑦<sub>n+1</sub> = 𝑦<sub>n</sub> + ℎ\u2062𝑓\u2061(𝑦<sub>n</sub>)", "forward Euler"),
    ],
)
def test_read_as(text, name):
    assert name_of(read_source(text).method) == name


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


def test_two_names_are_two_functions():
    with pytest.raises(wv.InputError, match=r"two functions, f\(u\) and F\(u\)"):
        wv.imex("u^{n+1} = u^n + (dt/2)(f(u^{n+1}) + F(u^n))")
    assert wv.method("u^{n+1} = u^n + (dt/2)(f(u^{n+1}) + f(u^n))").order == 2


@pytest.mark.parametrize("explicit", [r" - 2f(\phi^n) + f(\phi^{n-1})", r" - f(2\phi^n - \phi^{n-1})"])
def test_a_pair_goes_straight_into_dissipation(explicit):
    found = wv.dissipation(FLOW + explicit)
    assert (name_of(found.method), found.gamma, found.step_bound) == ("BDF2", (-1, 2, 0), F(2, 3))
    one_leg = "f(2" in explicit
    assert not found.hints and any("extrapolated value" in hint for hint in wv.method(FLOW + explicit).hints) == one_leg
    assert ("multistep form at the top" in " ".join(wv.export(found, "latex").split())) == one_leg


@pytest.mark.parametrize(
    "arguments",
    [
        [CNAB.replace("I", "f_imp").replace("E", "f_exp")],
        [CNAB.replace("I", "f_1").replace("E", "f_2")],
        ["crank-nicolson", "-1/2,3/2,0"],
        ["cnab2"],
    ],
)
def test_cnab(arguments):
    found = wv.imex(*arguments)
    assert found == wv.imex("cnab") and "The method is CNAB" in str(found)


def test_the_other_names_of_pairs():
    assert [read_source(f"{name}2") for name in ("mcnab", "cnlf")] == [read_source(name) for name in ("mcnab", "cnlf")]


def test_the_side_of_the_slope_does_not_matter():
    assert wv.imex("f^{n+1} = (3u^{n+1} - 4u^n + u^{n-1})/(2dt)", "-1,2,0").K == (3, 3)


@pytest.mark.parametrize("letter", ["χ", "chi", "Θ", "eps", r"\epsilon_{AB}", r"\zeta"])
def test_any_greek_letter_is_a_parameter(letter, tmp_path):
    found = wv.method_for(f"y_{{n+1}} = y_n + h((3/2 + {letter})f_n - (1/2 + {letter})f_{{n-1}})", letter, (0, 1))
    assert found.zero_stable_on[0].ends == ((0, 0), (1, 1))
    assert (found.order, [(place.interval[0], place.order) for place in found.exceptions]) == (1, [(0, 2)])
    found.save(tmp_path / "c.json")
    assert wv.export(tmp_path / "c.json", "latex").isascii()
    assert found.family == wv.method_for(("0,-1,1", f"-1/2 - {letter}, 3/2 + {letter}, 0"), letter, (0, 1)).family


def test_a_one_leg_method():
    found = wv.method_for("y_{n+1} = y_n + h f(θ y_{n+1} + (1 - θ) y_n)", "theta", (0, 1))
    assert found.a_stable_on[0].ends[0][0] == F(1, 2) and "the order, up to 2, carry over" in found.hints[0]


@pytest.mark.parametrize(
    ("text", "name", "mended"),
    [
        (FLOW + r" - f(\phi^n) - S(\phi^{n+1} - \phi^n)", "stabilization term", FLOW + r" - f(\phi^n)"),
        (FLOW + r" + \phi^n - \kappa(\phi^{n+1} - \phi^n)", "stabilization term", FLOW + r" + \phi^n"),
        (FLOW + r" - S\tau(\phi^{n+1} - \phi^n)", "stabilization term", FLOW),
        *(
            (
                f"y_{{n+1}} = y_n + (h/2)(f_n + {guess})",
                "predictor-corrector",
                "y_{n+1} = y_n + (h/2)(f_n + f(t_{n+1}, y_{n+1}))",
            )
            for guess in (r"f(t_{n+1}, \tilde y_{n+1})", "f(t_{n+1}, y_{n+1}^{(P)})", "f(y^*)", "f^*_{n+1}")
        ),
        (r"y^* = y_n + h f_n, \quad y_{n+1} = y_n + h f(y^*)", "predictor-corrector", "y_{n+1} = y_n + h f(y_{n+1})"),
        (r"u^{n+1} = u^n + h v^n \\ v^{n+1} = v^n - h u^{n+1}", "system", "u^{n+1} = u^n + h A u^n"),
        ("y_{n+1} = y_n + h(k_1 + k_2)/2", "Runge-Kutta", EULER),
        (r"y_{n+1} \approx y_n + h f_n", "approximate equality", EULER),
        ("y_{n+1} - y_n - h f_n", "no equals sign", "y_{n+1} - y_n - h f_n = 0"),
        ("u_j^{n+1} = u_j^n + dt (u_{j+1}^n - u_j^n)/dx", "stencil", "u_j^{n+1} = u_j^n + dt A u_j^n"),
        ("u^{n+1} = u^n + h N(u^{n+1} + u^n)/2", "call it A", "u^{n+1} = u^n + h A(u^{n+1} + u^n)/2"),
        ("u^{n+1} = u^n - h A u^n + h f^{n+1}", "may be a forcing", "u^{n+1} = u^n - h A u^n + h f(u^{n+1})"),
        ("u^{n+1} = u^n + h Δu^{n+1/2}", "half step", "u^{n+1} = u^n + h Δ(u^{n+1} + u^n)/2"),
        ("y_{n+1} = y_n + 0,5h(f_n + f_{n+1})", "with a point", "y_{n+1} = y_n + 0.5h(f_n + f_{n+1})"),
        (EULER + " + O(h^2)", "error term", EULER),
    ],
)
def test_refused_by_name_with_advice_that_works(cli, text, name, mended):
    run = cli("method", text)
    assert run.status == 2 and name in run.err
    assert wv.method(mended).consistent


def test_what_stands_beside_the_equation_is_named():
    assert "θ = 1/2" in read_source(rf"{EULER}, \quad \theta = 1/2").method.hints[0]


def test_a_pasted_environment_in_a_file(tmp_path):
    text = "\\begin{align}\n y_{n+1} &= y_n % Euler\n + h f_n, \\\\ n &= 0, \\dots, N\n\\end{align}\n"
    (tmp_path / "m.tex").write_text(text)
    assert name_of(read_source(tmp_path / "m.tex").method) == "forward Euler"


@pytest.mark.parametrize("cosine", [r"\cos(kx)", "cos\u2061(k\u2062x)", r"\cos kx"])
def test_a_sum_of_cosines(cosine):
    found = wv.positive(rf"\sum_{{k=1}}^{{5}} \frac{{{cosine}}}{{k}} \gt -1")
    assert found.proved and found.minimum.value[0] <= 1 - F(47, 60) <= found.minimum.value[1]


def test_a_sum_of_powers():
    assert wv.positive(r"\sum_{k=0}^{4} x^k").polynomial == (1,) * 5


def test_from_a_pasted_scheme_to_the_theorem(cli, coq_proves, tmp_path):
    files = [tmp_path / "proof.tex", tmp_path / "Proof.v"]
    text = r"\frac{3u^{n+1} - 4u^n + u^{n-1}}{2\tau} + Au^{n+1} = f^{n+1}"
    assert cli("energy", text, "--export", files[0], "--export", files[1]).status == 0
    page = files[0].read_text()
    assert "pivot" not in page and page.index(r"\end{proof}") < page.index("wsbdf-verify")
    assert coq_proves(files[1].read_text(), "first_estimate")


def test_an_export_that_fails_costs_no_verdict(cli, tmp_path):
    run = cli("method", "bdf2", "--export", tmp_path / "a.v", "--export", tmp_path / "a.tex")
    assert run.status == 0 and "PROVED" in run.out and "Coq does not cover" in run.err
    assert [file.name for file in tmp_path.iterdir()] == ["a.tex"]


@pytest.mark.parametrize(
    ("name", "words"), [("a.pdf", ".tex or .v"), ("a-b.v", "Coq would refuse"), ("a.tex", "already")]
)
def test_a_hopeless_export_is_refused_at_once(cli, tmp_path, name, words):
    run = cli("find", "bdf2", "--export", tmp_path / "a.tex", "--export", tmp_path / name)
    assert run.status == 2 and words in run.err


# The value, the implicit and the explicit term at a level; their usual signs on the right; and the frame.
STYLES = [
    ("y_{%s}", "f_{%s}", "g_{%s}", 1, 1, "{a} = h({b})"),
    ("y_{%s}", "f(t_{%s}, y_{%s})", "g(y_{%s})", 1, 1, "{a} - h({b}) = 0"),
    ("u^{%s}", "A u^{%s}", "N(u^{%s})", -1, 1, r"\frac{{{a}}}{{\tau}} = {b}"),
    ("u^{%s}", r"\nu\Delta u^{%s}", "F^{%s}", 1, 1, r"{b} = ({a})/\Delta t"),
    ("u_j^{%s}", r"\nabla^2 u_j^{%s}", "R(u_j^{%s})", 1, 1, r"M({a}) = dt({b})"),
    (
        r"\phi^{%s}",
        r"\varepsilon^2\Delta_h\phi^{%s}",
        r"f(\phi^{%s})",
        1,
        1,
        r"\frac{{1}}{{\tau}}\left({a}\right) = {b}",
    ),
    (r"{\bf U}^{%s}", r"L{\bf U}^{%s}", r"\mathcal{N}({\bf U}^{%s})", -1, 1, r"{a} = \delta t\,[{b}], \quad n \ge 1"),
    ("w[%s]", "rhs[%s]", "src[%s]", 1, 1, "({a})/dt = {b}"),
    ("x(%s)", "G(%s)", "H(%s)", 1, 1, "0 = k*({b}) - ({a})"),
    ("U^{(%s)}", "f_imp(U^{(%s)})", "f_exp(U^{(%s)})", 1, 1, r"\begin{{align}}{a} &= Δt({b}) \label{{x}}\end{{align}}"),
    (r"\psi_{%s}", r"\psi'_{%s}", None, 1, 1, r"\boxed{{{a} = h({b})}}"),
    ("T_{i,j}^{%s}", r"\kappa\,\Delta T_{i,j}^{%s}", "Q_{i,j}^{%s}", 1, 1, r"$$ {a} = \Delta t \cdot ({b}) . $$"),
]


def printed(style, rows, shift):
    value, implicit, explicit, *signs, frame = style

    def terms(row, pattern, sign=1):
        for j, c in enumerate(row):
            index = "n" if j == shift else f"n{j - shift:+}"
            if c:
                yield f"{'+-'[c * sign < 0]} ({abs(c)}) {pattern.replace('%s', index)}"

    slopes = [*terms(rows[1], implicit, signs[0]), *(terms(rows[2], explicit, signs[1]) if rows[2:] else ())]
    return frame.format(a=" ".join(terms(rows[0], value)), b=" ".join(slopes))


def read_back(text):
    source = read_source(text)
    return [source.method.alpha, source.method.beta, *filter(None, [source.gamma])], source.method


@settings(max_examples=200)
@given(st.sampled_from(STYLES), st.lists(st.fractions(-1, 1, max_denominator=5), max_size=4), st.booleans(), st.data())
def test_random_methods_and_pairs_in_a_dozen_styles(style, older, pair, data):
    beta = poly([*older, 1 - sum(older)] if older else [0, 1])
    method = (
        with_beta(beta, max(len(older), 1), "")
        if beta.degree() == max(len(older), 1) and sum(older) < F(1, 2)
        else None
    )
    if method is None or sum(method.beta) < 0 or not method.alpha[0]:
        return
    rows = [method.alpha, method.beta, *[extrapolated(method)] * bool(pair and style[2])]
    shift = data.draw(st.integers(0, method.steps))
    found, honest = read_back(printed(style, rows, shift))
    assert (found, honest.hints) == (rows, ())

    k, j = data.draw(st.sampled_from([(k, j) for k, row in enumerate(rows) for j, c in enumerate(row) if c]))
    row = (
        [-c for c in rows[k]]
        if data.draw(st.booleans())
        else [*rows[k][:j], rows[k][j] * data.draw(st.sampled_from([-1, 2])), *rows[k][j + 1 :]]
    )
    try:
        found, spoiled = read_back(printed(style, [*rows[:k], row, *rows[k + 1 :]], shift))
    except wv.InputError:
        return
    assert found != rows or spoiled.problem.text != honest.problem.text


def test_a_backward_difference_with_the_step_below_it():
    text = r"\frac{3\nabla_\tau u^n - \nabla_\tau u^{n-1}}{2\tau} = \Delta u^n + f^n"
    assert name_of(read_source(text).method) == "BDF2"
