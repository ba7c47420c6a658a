"""From an equation, as papers write it, to its weights and its problem."""

import random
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

BDF2 = r"y_{n+2} - \frac43 y_{n+1} + \frac13 y_n = \frac23 h f_{n+2}"


@pytest.mark.parametrize(
    ("text", "keys"),
    [
        (BDF2, {"order": 2, "a_stable": True}),
        ("y_{k+2} + 4y_{k+1} - 5y_k = h(4f(t_{k+1}, y_{k+1}) + 2f(t_k, y_k))", {"order": 3, "zero_stable": False}),
        (r"U^{n+1} = U^n + \frac{\tau}{12}(5F^{n+1} + 8F^n - F^{n-1})", {"order": 3, "error_constant": "-1/24"}),
    ],
)
def test_on_the_command_line(cli, text, keys):
    assert keys.items() <= cli("method", text, "--json").json.items()


@pytest.mark.parametrize(
    "text",
    [
        BDF2,
        "y_{n+2} - \frac43 y_{n+1} + \frac13 y_n = \frac23 \tau f_{n+2}",
        r"$$\frac{3u^{n+1} - 4u^{n} + u^{n-1}}{2\Delta t} = f(u^{n+1}).$$",
        r"\[ \mathbf{y}_{i+1} &= \tfrac{4}{3}\bm y_i - \tfrac13\mathbf{y}_{i-1} + \frac{2h}{3}\dot{\bf y}_{i+1} \]",
        "(3*w[k+1] - 4*w[k] + w[k-1])/(2*dt) = f(t[k+1], w[k+1])",
        "3yₙ₊₂ − 4yₙ₊₁ + yₙ = 2Δt fₙ₊₂",
        "1.5uⁿ⁺¹ − 2uⁿ + 0.5uⁿ⁻¹ = τ·1.0f^(n+1)",
        "3U^{(n+2)} - 4U^{(n+1)} + U^{(n)} = 2k f(U^{(n+2)})",
        "3y(n+1) = 4y(n) - y(n-1) + 2hy'(n+1)",
        "3y(t + h) - 4y(t) + y(t - h) = 2h f(t + h, y(t + h))",
        "2h f(x_n + h, y_{n+1}) + 4y_n = 3y_{n+1} + y_{n-1}",
        "3x_2 - 4x_1 + x_0 = 2hf(t_2, x_2)",
    ],
)
def test_spellings_of_bdf2(text):
    assert name_of(read_source(text).method) == "BDF2"


def test_the_transcript_opens_with_the_equation():
    lines = str(wv.method(BDF2)).splitlines()
    assert lines[0] == "The problem is read as y′ = f."
    assert lines[1:3] == ["The method is BDF2, with 2 steps:", "  y_(n+2) - (4/3)y_(n+1) + (1/3)y_n = (2/3)h f_(n+2)"]


@pytest.mark.parametrize(
    "content",
    [BDF2, f"$$\n{BDF2}\n$$\n", f"equation = '{BDF2}'\nmu = 0", f"```latex\n{BDF2}\n```\n", f'equation = "{BDF2}"'],
)
def test_in_a_file(tmp_path, content):
    (tmp_path / "m.txt").write_text(content)
    assert name_of(read_source(tmp_path / "m.txt").method) == "BDF2"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("y_{n+1} = y_n + h f_{n+1/2}", "half step"),
        ("y_{n+1} = y_n + h f(t_n + h/2, y_n)", "half step"),
        ("y_{n+1} = y_n + h f(t_{n+1}, y_n + h f(t_n, y_n))", "f inside f"),
        ("y_{n+1} = y_n + h f(t_{n+1}, y_n)", "one grid point"),
        ("y_{n+1} = y_n + h f(t_n)", "no value of the solution"),
        ("y_{n+1} = y_n + h y'_n + h^2/2 y''_n", "second derivative"),
        ("y_{n+1} - 2y_n + y_{n-1} = h^2 f_n", "second derivative"),
        ("y_{n+1} = y_n + h f_n y_{n+1}", "not linear"),
        ("y_n+1 = y_{n-1} + h f_n", "braces"),
        ("y_n+1 = y_n + h f_n+1", "braces"),
        (r"\sum_{j=0}^{10^9} y_{n+j} = h f_n", "whole number"),
        (r"\sum_{j=0}^{99999999} y_{n+j} = h f_n", "limit"),
        (r"\sum_{j=0}^{999} y_{n+j} = h f_n", "limit"),
        (r"y_{n+1} = y_n + h \sum_{i=0}^{999}\sum_{j=0}^{999}\sum_{k=0}^{999} f_n", "limit"),
        (r"\nabla^{400} y_n = h f_n", "limit"),
        (r"\sum_{j=0}^{q} y_{n+j} = h f_n", "write the number"),
        ("y_{n+1} = y_n + h_n f_n", "steps must be equal"),
        ("y_{n+1} = y_n + f_n", "a step such as h"),
        ("(y_{n+1} - y_{n-1})/2h = f_n", r"/\(2h\)"),
        ("y_{n+1} = y_n + h f_{n+2}", "newest"),
        ("y_{n+1} = u_n + h f_n", "sequences u and y"),
        ("y_{n+1} = y_n + h f(u_n)", "sequences u and y"),
        ("y_{n+1} = y_k + h f_n", "the same throughout"),
        ("y_{n+1}/y_n = h f_n", "divides"),
        ("y_{n+65} = y_n + h f_n", "limit"),
        ("y_{n+10^9} = y_n + h f_n", "limit"),
        ("(" + "+".join(f"y_{{n+{j}}}" for j in range(60)) + ")^400 = h f_n", "limit"),
        ("f(" * 200 + "y_n" + ")" * 200 + " = h", "limit of 50"),
        ("y_{n+1} = __import__('os')", "not expected"),
    ],
    ids=lambda value: value[:30],
)
def test_what_is_no_linear_multistep_method(text, cause):
    with pytest.raises(wv.InputError, match=cause):
        read_source(text)


INDEX = ["_{{{}}}", "^{{{}}}", "[{}]", "_({})", "^{{({})}}"]
NUMBER = [r"\frac{{{}}}{{{}}} ", "{}/{}*", "({}/{})", "{}//{} "]
COEFFICIENTS = st.lists(st.fractions(-9, 9, max_denominator=12), min_size=2, max_size=12)


@given(COEFFICIENTS, st.data())
def test_a_random_method_is_read_back_in_any_style(values, data):
    half = len(values) // 2
    alpha, beta = [values[0] or 1, *values[1:half], F(3, 2)], [*values[half : 2 * half], 2]
    index, number, y, f, n, h = (
        data.draw(st.sampled_from(options))
        for options in (INDEX, NUMBER, "yuwU", "fF", "nki", ["h", "τ", r"\tau", r"\Delta t", "Δt", "dt"])
    )
    shift, call, quotient = data.draw(st.integers(0, half)), data.draw(st.booleans()), data.draw(st.booleans())

    def at(letter, j):
        return letter + index.format(n if j == shift else f"{n}{j - shift:+}")

    def total(terms):
        return " ".join(f"{'+-'[c < 0]} {number.format(*abs(F(c)).as_integer_ratio())}{term}" for c, term in terms)

    values = [(a, at(y, j)) for j, a in enumerate(alpha)]
    slopes = total((b, f"{f}({at('t', j)}, {at(y, j)})" if call else at(f, j)) for j, b in enumerate(beta))
    moved = total((-a, term) for a, term in values[:-1])
    text = (
        rf"\frac{{{total(values)}}}{{{h}}} = {slopes}"
        if quotient
        else f"{total(values[-1:])} = {moved} + {h} ({slopes})"
    )
    found = read_source(text).method
    side = -1 if found.problem.implicit.startswith("-") else 1
    assert (found.alpha, found.beta) == (tuple(alpha), tuple(side * b for b in beta))


PIECES = [*"yfhtnk012+-*/^_=(){}[],' ", "y_n", "y_{n+1}", "f_n", "h f(", r"\frac", "Δt", "ₙ", "u^n", " = "]
PIECES += [
    r"\sum_{j=0}^2",
    "j",
    "∇",
    "Δ",
    "A",
    "f(u^n)",
    "N(",
    r"\tilde ",
    "^*",
    r"\quad",
    r"\\",
    r"\text{",
    "_j",
    "θ",
    "I",
    "%",
]


def test_fuzzed_equations_give_a_method_or_a_clear_error():
    rng = random.Random(0)
    for _ in range(2000):
        start = rng.choice(["y_{n+1} = y_n + h f_n", "=", "u^{n+1} = u^n + h "])
        text = start + "".join(rng.choices(PIECES, k=rng.randint(0, 10)))
        try:
            assert read_source(text).method.steps <= 64, text
        except wv.InputError as error:
            assert str(error).isprintable(), text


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


def test_from_a_pasted_scheme_to_the_theorem(cli, coq_proves, tmp_path):
    files = [tmp_path / "proof.tex", tmp_path / "Proof.v"]
    text = r"\frac{3u^{n+1} - 4u^n + u^{n-1}}{2\tau} + Au^{n+1} = f^{n+1}"
    assert cli("energy", text, "--export", files[0], "--export", files[1]).status == 0
    page = files[0].read_text()
    assert "pivot" not in page and page.index(r"\end{proof}") < page.index("wsbdf-verify")
    assert coq_proves(files[1].read_text(), "first_estimate")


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
