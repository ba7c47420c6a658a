"""Each printed witness is one, at the digits that are printed. SymPy and mpmath judge the transcript's own text."""

import re
from fractions import Fraction as F

import mpmath
import pytest
import sympy
from common import words
from hypothesis import example, given, settings
from hypothesis import strategies as st

import wsbdf_verify as wv
from wsbdf_verify.methods.parameter import member

NUMBER = r"(-?[\d./]*\d(?:e-?\d+)?)"
SIZES = st.sampled_from([0, 1, -1, 2, F(1, 3), -3, 10**14, F(1, 10**12)])
SMALL = st.fractions(-2, 2, max_denominator=4)


def value(p, x):
    return sum(c * x**k for k, c in enumerate(p))


def sign_witnesses_hold(text, signs):
    """Some refuted sign fails at each printed point, or has a zero in each printed interval."""
    points = [F(x) for x in re.findall(rf"Witness: at . = {NUMBER}, \w [=≈]", text)]
    spans = re.findall(rf"has a zero in \[{NUMBER}, {NUMBER}\], because", text)
    failed = [sign for sign in signs if not sign]
    for x in points:
        assert any(value(s.polynomial, x) < 0 or (s.strict and value(s.polynomial, x) == 0) for s in failed)
    for low, high in spans:
        assert any(sympy.Poly(s.polynomial[::-1], sympy.Dummy()).count_roots(low, high) for s in failed)
    return len(points) + len(spans) == len(failed)


@given(st.lists(SIZES, min_size=1, max_size=5), st.booleans(), st.sampled_from([(-1, 1), (0, "inf")]))
@example([4, 0, -4, 0, 1], False, (0, "inf"))
def test_of_a_polynomial(p, allow_zero, on):
    found = wv.positive(p, on, allow_zero=allow_zero)
    assert sign_witnesses_hold(words(found), getattr(found, "signs", [found]))


@given(SIZES, SIZES, SIZES, SIZES, st.sampled_from([">", ">="]))
@example(0, 1, 10**14, 0, ">=")
def test_of_an_angle(a, b, c, d, relation):
    found = wv.positive(f"({a}) + ({b}) sin x + ({c})(1 - cos x) + ({d}) sin 2x {relation} 0")
    printed = re.findall(rf"fails at the angle .* ≈ {NUMBER}", words(found))
    strictly = bool(printed) and next(sign for sign in found.signs if not sign).evidence.value < 0
    with mpmath.workdps(400):
        a, b, c, d, *angles = (
            mpmath.mpf(F(x).numerator) / F(x).denominator
            for x in (a, b, c, d, *printed, *(found.witness if strictly else ()))
        )
        assert all(a + b * mpmath.sin(x) + c * (1 - mpmath.cos(x)) + d * mpmath.sin(2 * x) < 0 for x in angles)


def test_an_angle_very_near_zero():
    assert "≈ -1.986e-14. REFUTED." in words(wv.positive("sin x + 1e14(1 - cos x) >= 0"))


@settings(max_examples=60)
@given(st.lists(SMALL | st.sampled_from([1 - F(1, 7**30), 1 + F(1, 7**30)]), min_size=1, max_size=3))
def test_of_a_multiplier_and_of_a_flow(entries):
    found = wv.check("bdf3", entries)
    assert sign_witnesses_hold(words(found), [found.first, found.second])
    moduli = [abs(F(k)) for k in re.findall(rf"k[₀-₉] [=≈] {NUMBER}", words(found))]
    assert (max(moduli, default=0) >= 1) == ("roots" in found.failed)
    if not (flow := wv.dissipation("bdf6", nu=[1 - sum(entries[:1]), *entries[:1]])):
        assert sign_witnesses_hold(words(flow), flow.signs)


@settings(max_examples=60)
@given(SMALL, SMALL, SMALL)
def test_of_an_unstable_point(a, b, c):
    alpha, beta = [a, -1 - a, 1], [b, 1 - a - b - c, c]
    text = words(wv.method((alpha, beta))) if any(beta) else ""
    points = [F(z) for z in re.findall(rf"(?:Witness: at|recursion,) z = {NUMBER} (?:the|is not)", text)]
    for z in points:
        low, middle, top = (x - z * y for x, y in zip(alpha, beta))
        # Jury's conditions for two roots in the closed disk, less a double root on the circle.
        inside = top and abs(low) <= abs(top) and abs(middle) <= abs(top + low)
        assert not inside or (low == top and abs(middle) == 2 * abs(top))


@pytest.mark.parametrize("mu", ["a", "1/2 - a", "a^2"])
def test_of_a_parameter(mu):
    found = wv.check_for("bdf3", mu, "a", (0, 1))
    at = F(re.search(rf"Witness: at a = {NUMBER},", words(found))[1])
    assert not wv.check(member(found.family, at), mu.replace("a", f"({at})"))


def test_of_a_weight():
    found = wv.check_weights("wsbdf1", "1/2", ("1.9", "2.1"))
    assert not wv.check("wsbdf1", "1/2", theta=re.search(rf"Witness: at θ = {NUMBER},", words(found))[1])


def test_of_a_contradiction():
    found = wv.find("bdf3", 0)
    assert all(str(term.point) in words(found) for term in found.obstruction.evidence.terms)
    assert (
        not wv.check("bdf3", 0).first
        and value(wv.check("bdf3", 0).first.polynomial, found.obstruction.evidence.terms[0].point) < 0
    )
