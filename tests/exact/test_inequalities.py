"""Inequalities, half-lines and trigonometric polynomials."""

import math
from fractions import Fraction as F

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import wsbdf_verify as wv

X = sympy.Symbol("x")
# The first condition of the paper's section 4, as products of its cosine and sine sums.
FIRST = r"""(3147\cos(4\varphi)-10238\cos(3\varphi)+17388\cos(2\varphi)-22722\cos\varphi+12425)
    (\cos(4\varphi)-1.6\cos(3\varphi)+1.6\cos(2\varphi)-1.1\cos\varphi+0.3)
    + \big[3147\sin(4\varphi)-9838\sin(3\varphi)+14112\sin(2\varphi)-10878\sin\varphi\big]
    \big[\sin(4\varphi)-1.6\sin(3\varphi)+1.6\sin(2\varphi)-1.1\sin\varphi\big] \geqslant 0"""


@pytest.mark.parametrize(
    ("arguments", "verdict"),
    [
        (["x^2 - x + 1", "--on", "0", "inf"], "proved"),
        (["x^2 - x + 1", "--on", "-oo", "oo"], "proved"),
        (["x^2 - x + 1 > 0"], "proved"),
        (["x^2 >= 2x - 1", "--on", "-inf", "inf"], "proved"),
        (["x^2 > 2x - 1"], "refuted"),
        (["2x - 1 ≤ x²"], "proved"),
        (["x^3 < 1000x^2 + 1", "--on", "-inf", "1000"], "proved"),
        (["x^3 < 1000x^2 + 1", "--on", "0", "inf"], "refuted"),
        (["(x - 10^20)^2 - 1", "--on", "0", "inf"], "refuted"),
        (["0", "--on", "0", "inf", "--allow-zero"], "proved"),
        (["-1", "--on", "0", "inf"], "refuted"),
        ([r"5 + 8\cos x + 4\cos 2x + \cos 3x", "--allow-zero"], "proved"),
        ([r"5 + 8\cos x + 4\cos 2x + \cos 3x"], "refuted"),
        ([r"\sin^2\theta + \cos(\theta)^2 \le 1"], "proved"),
        (["sin x + cos x < 1.41422"], "proved"),
        (["sin x + cos x < 1.41421"], "refuted"),
        (["sin(-x) sin(x) <= 0"], "proved"),
        (["1 + sin 2x"], "refuted"),
    ],
)
def test_verdicts(cli, tmp_path, arguments, verdict):
    assert cli("positive", *arguments, "--json", "--save", tmp_path / "c.json").json["verdict"] == verdict
    assert ("FALSE" in wv.recheck(tmp_path / "c.json")[0]) == (verdict == "refuted")
    assert verdict.upper() in cli("positive", *arguments).out
    assert wv.load(tmp_path / "c.json").certificate() == (tmp_path / "c.json").read_text()


def test_the_papers_two_conditions():
    paper = wv.check("wsbdf7", "1.6,-1.6,1.1,-0.3")
    assert wv.positive(FIRST).proved
    sums = []
    for part, scale in ((paper.method.alpha, 420), (paper.method.beta, 1)):
        mu = [-1, *paper.mu]
        sums.append(
            " + ".join(f"({-scale * a * m}) cos({j + k - 7}φ)" for j, a in enumerate(part) for k, m in enumerate(mu))
        )
    assert wv.positive(f"{sums[0]} >= 0").polynomial == wv.positive(FIRST).polynomial
    assert wv.positive(f"{sums[0]} >= 0").proved and not wv.positive(f"{sums[0]} > 0").proved
    found = wv.positive(f"{sums[1]} >= 0.01")
    assert found.proved and found.polynomial[1:] == paper.second.polynomial[1:]
    assert wv.positive("6.2 - 10cos x + 7cos 2x - 3.9cos 3x + 0.9cos 4x >= 0.01").polynomial == found.polynomial


def test_sympys_objects():
    assert wv.positive(X**2 - X + 1, sympy.Interval(0, 1)).interval == (0, 1)
    assert wv.positive(X**2 >= 2 * X - 1, sympy.S.Reals).proved
    assert wv.positive([1, -1, 1], (0, math.inf)).minimum.value[1] >= F(3, 4)
    assert wv.positive(2 + sympy.cos(3 * X) * sympy.sin(X) / 3).proved
    assert wv.positive("1 - x^2", "[0, oo)").minimum is None


def test_the_witness_is_an_angle(cli):
    assert "φ = -π/2" in str(wv.positive("1 + sin x"))
    low, high = map(F, cli("positive", "1 + sin 2x", "--json").json["witness"])
    assert high - low < 1e-11 and math.sin(2 * low) == pytest.approx(-1)


TERMS = st.tuples(st.integers(-3, 3), st.sampled_from(["cos", "sin"]), st.integers(-3, 3), st.integers(1, 2))


@given(st.lists(TERMS, min_size=1, max_size=4), st.integers(0, 8), st.booleans())
def test_agrees_with_sampling(terms, constant, allow_zero):
    def value(angle):
        return constant + sum(c * getattr(math, wave)(k * angle) ** n for c, wave, k, n in terms)

    text = f"{constant} + 0cos x" + "".join(f" + {c} {wave}({k}x)^{n}" for c, wave, k, n in terms)
    found = wv.positive(text, allow_zero=allow_zero)
    if found:
        assert min(value(k / 100) for k in range(629)) > -1e-9
    else:
        assert value(float(found.witness[0])) < (-1e-9 if allow_zero else 1e-9)


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("x + cos x", {}, "outside cos"),
        ("cos(x/2)", {}, "whole multiple"),
        ("cos(x + 1)", {}, "whole multiple"),
        ("cos(cos x)", {}, "whole multiple"),
        ("cos x/2", {}, "brackets"),
        ("cos x^2", {}, "brackets"),
        ("cos x + cos y", {}, "two variables"),
        ("1/cos x", {}, "divides"),
        (r"\cos^{-1} x", {}, "exponent"),
        ("cosh x", {}, "not expected"),
        ("cos x", {"on": (0, 1)}, "every angle"),
        ("x > 0", {"allow_zero": True}, "write >="),
        ("0 < x < 1", {}, "not expected"),
        ("x = 1", {}, "not expected"),
        ("x", {"on": sympy.Interval.open(0, 1)}, "is open"),
        ("x", {"on": ("inf", 0)}, "is empty"),
        ("cos 501x", {}, "limit of 500"),
        ("(cos 400x)^2", {}, "limit of 500"),
        ("((x + 9^500)^500)^500 > 0", {}, "limit of 10,000"),
        ("cos(" * 100 + "x" + ")" * 100, {}, "limit of 50"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_refusals_name_the_cause(text, options, cause):
    with pytest.raises(wv.InputError, match=cause):
        wv.positive(text, **options)


def test_the_deepest_nesting_is_proved_and_saved(tmp_path):
    wv.positive("-(1 + 2*" * 49 + "x" + ")^1" * 49 + " < 10^30").save(tmp_path / "c.json")
    assert "PROVED" in str(wv.load(tmp_path / "c.json"))


PIECES = [*"0123x+-*/^(){} <>=", "cos", "sin", r"\cos^2", "φ", "cos 2x", r"\frac", ">="]


@settings(max_examples=1500)
@given(st.lists(st.sampled_from(PIECES), max_size=7).map("".join), st.sampled_from(["cos x", "x > ", ""]))
def test_fuzzed_text_gives_a_verdict_or_a_clear_error(text, start):
    try:
        assert wv.positive(start + text).verdict in ("proved", "refuted")
    except wv.InputError as error:
        assert str(error).isprintable()


def test_a_sum_of_sines_on_half_a_turn():
    with pytest.raises(wv.InputError, match="product with sin x"):
        wv.positive("sin x + sin(2x)/2 + sin(3x)/3 >= 0", ("0", "pi"))
    assert wv.positive("(sin x + sin(2x)/2 + sin(3x)/3) sin x >= 0")
