"""The sign of a polynomial on an interval, its minimum, and its witnesses."""

import copy
import dataclasses
import pickle
from fractions import Fraction as F
from math import prod

import pytest
import sympy
from flint import fmpq, fmpq_poly, fmpz_poly
from hypothesis import given
from hypothesis import strategies as st

import wsbdf_verify as wv
from wsbdf_verify import checker
from wsbdf_verify.exact.polynomials import X, poly, rational, sign, simplest_between
from wsbdf_verify.exact.roots import bernstein, isolate, refine, squarefree
from wsbdf_verify.multipliers import annotate
from wsbdf_verify.proof import Minimum

P = "32000x^6 - 124640x^5 + 173872x^4 - 104870x^3 + 24891x^2 - 1105x + 62"


@pytest.mark.parametrize(
    ("text", "on", "positive", "nonnegative", "roots"),
    [
        (P, (-1, 1), True, True, 0),
        ("(3x - 1)^2", (-1, 1), False, True, 1),
        ("(3x - 1)^3", (-1, 1), False, False, 1),
        ("(3x - 1)^3", ("1/3", 1), False, True, 1),
        ("(2x^2 - 1)^4 (x + 2)", (-1, 1), False, True, 2),
        ("1 - x^2", (-1, 1), False, True, 2),
        ("x^2 - 1", (-1, 1), False, False, 2),
        ("-(x - 1)^2", (-1, 1), False, False, 1),
        ("(x - 1/3)(x - 1/3 - 1e-40)", (-1, 1), False, False, 2),
        ("(x - 1/3)^2 + 1e-80", (-1, 1), True, True, 0),
        ("(2x^2 - 1)^2 (x^30 + 1) + 1e-60", (-1, 1), True, True, 0),
        ("(2x^2 - 1)^2 (x^30 + 1) - 1e-60", (-1, 1), False, False, 4),
        ("(2x^2 - 1)^2 (x^30 + x + 3)", (-1, 1), False, True, 2),
        ("(x^2 + 1)^2 (x^2 + 1e-9)^6", (-1, 1), True, True, 0),
        ("2 - x^500", (-1, 1), True, True, 0),
        ("3", (-1, 1), True, True, 0),
        ("-3", (-1, 1), False, False, 0),
        ("0", (-1, 1), False, True, None),
        ("-x^2", (0, 0), False, True, 1),
        ("x", (2, 2), True, True, 0),
    ],
)
def test_verdicts(text, on, positive, nonnegative, roots):
    strict, weak = wv.positive(text, on), wv.positive(text, on, allow_zero=True)
    assert (strict.proved, weak.proved) == (positive, nonnegative)
    assert (None if strict.roots is None else len(strict.roots)) == roots
    assert wv.transcript(weak).count(weak.verdict.upper()) == 1


def test_minimum_of_the_papers_polynomial():
    found = wv.positive(P).minimum
    ((left, right),) = found.places
    assert found.value[1] - found.value[0] <= F("1e-12") >= right - left
    assert abs(found.value[0] - F("42.029252303870")) < F("1e-12") > abs(left - F("0.611359807074"))


def test_witnesses_are_simple():
    assert wv.positive("100(x - 0.3)(x - 0.36)").witness == F(1, 3)
    low, high = wv.positive("(2x^2 - 1)^2", (0, 1)).witness
    assert 2 * low**2 < 1 < 2 * high**2


def test_a_refutation_is_false():
    assert not wv.positive("x")


def test_a_conflict_with_the_enclosure_withdraws_the_verdict(monkeypatch):
    monkeypatch.setattr(annotate, "minimum", lambda *_: Minimum((F(-2), F(-1)), ()))
    with pytest.raises(wv.UndecidedError):
        wv.transcript(wv.positive("x^2 + 1"))


def test_the_minimum_is_computed_once_when_it_is_first_read(monkeypatch):
    calls, original = [], annotate.minimum
    monkeypatch.setattr(annotate, "minimum", lambda *arguments: calls.append(1) or original(*arguments))
    found = wv.positive("x^2 + 1")
    assert found.certificate() and found == wv.positive([1, 0, 1]) and not calls
    assert found.minimum is found.minimum and calls == [1]


def test_unread_asides_survive_copying():
    found = wv.positive("x^2 - 1/4")
    for other in (pickle.loads(pickle.dumps(found)), copy.deepcopy(found), dataclasses.replace(found)):
        assert other.minimum.value == (F(-1, 4), F(-1, 4)) and len(other.roots) == 2
    assert dataclasses.asdict(wv.positive("x + 2"))["minimum"]["value"] == (1, 1)


@given(st.lists(st.integers(-9, 9), min_size=1, max_size=7).filter(lambda p: p[-1]), st.data())
def test_the_checkers_bernstein_coefficients_are_flints(p, data):
    low, high = sorted(data.draw(st.lists(ENDS, min_size=2, max_size=2, unique=True)))
    exact = bernstein(poly(p), rational(low), rational(high))
    signs = [sign(exact[k]) for k in range(len(p))]
    assert list(map(sign, checker.bernstein(p, low, high))) == signs[::-1]


FACTORS = st.tuples(st.lists(st.integers(-6, 6), min_size=1, max_size=5), st.integers(1, 3))
ENDS = st.fractions(-2, 2, max_denominator=6)


@given(st.lists(FACTORS, min_size=1, max_size=4), st.sampled_from([0, 1, -1]), ENDS, ENDS)
def test_agrees_with_sympy(factors, nudge, a, b):
    p = prod(fmpq_poly(c) ** k for c, k in factors) + fmpq(nudge, 10**20)
    if not p:
        return
    low, high = sorted((a, b))
    x = sympy.Symbol("x")
    other = sympy.Poly([int(c) for c in p.numer().coeffs()[::-1]], x)
    found = wv.positive(p, (low, high))
    count = other.count_roots(low, high)
    assert len(found.roots) == count
    assert found.proved == (count == 0 and p(rational(low)) > 0)
    assert all(found.minimum.value[0] <= other.eval(t) / int(p.denom()) for t in (low, (low + high) / 2, high))
    weak = wv.positive(p, (low, high), allow_zero=True)
    assert weak.minimum.value[1] >= 0 if weak else p(rational(weak.witness)) < 0


@pytest.mark.parametrize("nudge", [1, 0, -1])
def test_many_near_roots_at_high_degree(nudge):
    p = fmpq_poly(fmpz_poly.chebyshev_t(20)) ** 2 * (X + 3) + fmpq(nudge, 10**30)
    assert (wv.positive(p).proved, wv.positive(p, allow_zero=True).proved) == (nudge > 0, nudge >= 0)


@given(st.fractions(-3, 3, max_denominator=50), st.fractions(-3, 3, max_denominator=50))
def test_simplest_between(a, b):
    low, high = poly([min(a, b), 1])[0], rational(max(a, b))
    found = simplest_between(low, high)
    assert low <= found <= high
    assert all((low * d).ceil() > high * d for d in range(1, int(found.q)))


@given(st.lists(st.integers(-9, 9), min_size=2, max_size=7).filter(lambda p: p[-1]), st.integers(13, 200))
def test_refined_roots_are_narrow_and_stay_enclosed(coefficients, bits):
    p = squarefree(poly(coefficients))
    for wide in isolate(p, fmpq(-10), fmpq(11)):
        low, high = refine(p, wide, fmpq(1, 2**bits))
        assert wide[0] <= low <= high <= wide[1] and high - low <= fmpq(1, 2**bits) and p(low) * p(high) <= 0
