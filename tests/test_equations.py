"""A difference equation is a method."""

from fractions import Fraction as F

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import wsbdf_verify as wv
from wsbdf_verify.methods.families import adams_moulton, bdf, name_of
from wsbdf_verify.reading.methods import read_source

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


@settings(max_examples=2000)
@given(
    st.lists(st.sampled_from(PIECES), max_size=10).map("".join),
    st.sampled_from(["y_{n+1} = y_n + h f_n", "=", "u^{n+1} = u^n + h "]),
)
def test_fuzzed_equations_give_a_method_or_a_clear_error(text, start):
    try:
        assert read_source(start + text).method.steps <= 64
    except wv.InputError as error:
        assert str(error).isprintable()


@pytest.mark.parametrize(
    ("name", "same"),
    [
        ("backward euler", bdf(1)),
        ("forward euler", ([-1, 1], [1, 0])),
        ("Euler's method", "ab1"),
        ("crank-nicolson", "trapezoidal"),
        ("milne-simpson", ([-3, 0, 3], [1, 4, 1])),
        ("gear2", bdf(2)),
        ("Adams-Moulton 2", adams_moulton(2)),
    ],
)
def test_common_names(name, same):
    assert read_source(name).method == read_source(same).method


def test_a_name_of_two_words_needs_no_quotes(cli):
    assert cli("method", "backward", "euler", "--json").json["a_stable"]
