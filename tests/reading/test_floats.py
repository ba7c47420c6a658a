"""One number has one reading, whichever library it comes from."""

from fractions import Fraction as F

import mpmath
import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import wsbdf_verify as wv

X = sympy.Symbol("x")


def reading(value):
    return wv.positive([1], (value, "1e400")).interval[0]


@given(st.floats(allow_nan=False, allow_infinity=False, allow_subnormal=False))
def test_a_double_in_every_form(value):
    forms = [np.float64(value), np.longdouble(value), np.array(value), sympy.Float(value), sympy.Float(value, 40)]
    assert {reading(form) for form in [value, mpmath.mpf(value), *forms]} == {F(repr(value))}
    for expression in (X**2 + value * X, sympy.Poly(X**2 + value * X, X)):
        assert wv.positive(expression, (0, 0)).polynomial == (0, F(repr(value)), 1)


def test_the_float_in_p_is_the_float_in_the_interval():
    assert wv.positive(X - 1 / 3, (1 / 3, 1)).verdict == wv.positive([-1 / 3, 1], (1 / 3, 1)).verdict == "refuted"


def test_short_and_long_floats_whatever_the_settings():
    text = "0.1234567890123456789012345"
    with mpmath.workdps(50):
        long = mpmath.mpf(text)
    with mpmath.workdps(5), np.printoptions(legacy="1.13"):
        assert reading(long) == reading(sympy.Float(text)) == F(text)
        assert reading(sympy.Float("0.1", 5)) == reading(np.float16(0.1)) == F(1, 10)
        assert reading(np.float64(1 / 3)) == F("0.3333333333333333")


@pytest.mark.parametrize("z", [1 / 3 + 0.5j, mpmath.mpc(1 / 3, 0.5), np.complex128(1 / 3 + 0.5j), 1 / 3 + sympy.I / 2])
def test_complex_numbers(z):
    (point,) = wv.method("bdf1", points=z).points
    assert (point.real, point.imaginary) == (F("0.3333333333333333"), F(1, 2))


def test_a_long_coefficient_in_sympy_and_any_name_for_the_symbol():
    assert wv.positive(sympy.Symbol("phi_1") ** 2 * 10**5000 + sympy.Rational(1, 10**5000)).proved


@pytest.mark.parametrize(
    "value", [sympy.pi, X * sympy.sqrt(2), mpmath.inf, sympy.Poly(X + 3, modulus=5), X - sympy.Symbol("x", real=True)]
)
def test_what_is_no_rational_polynomial_is_refused(value):
    with pytest.raises(wv.InputError):
        wv.positive(value)


@pytest.mark.parametrize("scale", ["1e400", "1e-400"])
@pytest.mark.parametrize(("alpha", "beta"), [("[-1, 1]", "[0, 1]"), ("[-2, 9, -18, 11]", "[0, 0, 0, 6]")])
def test_numbers_beyond_floats_get_their_proofs(alpha, beta, scale):
    method = (f"{alpha}*{scale}", f"{beta}*{scale}")
    assert "PROVED" in wv.transcript(wv.energy(method)) and wv.find(method, objective="margin").proved
    assert wv.solve([[1]], None, [1], (0, 1), 100, scheme=method).y[0, -1] == pytest.approx(np.exp(-1), abs=0.01)
