"""Numbers, lists and polynomials, as text and as Python objects."""

from decimal import Decimal
from fractions import Fraction as F

import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import wsbdf_verify as wv
from wsbdf_verify.exact.polynomials import poly, vector
from wsbdf_verify.methods.families import bdf
from wsbdf_verify.proof.notation import polynomial
from wsbdf_verify.reading.methods import read_mu, read_source
from wsbdf_verify.reading.values import read_complex, read_list, read_polynomial
from wsbdf_verify.report.text import plain


@pytest.mark.parametrize(
    "text",
    [
        "3/2 z^2 - 2z + 1/2",
        "1.5*x**2 − 2*x + 5e-1",
        "(3ζ² − 4ζ + 1)/2",
        r"$\frac{3}{2}\zeta^{2} - 2\zeta + \tfrac12$",
        r"\frac{1}{2}\big(3\zeta - 1\big)\cdot\left(\zeta-1\right)",
        "1.5.*x.^2 - 2.*x + .5",
        "1/2,-2,3/2",
        "[0.5 -2 1.5]",
        "[0.5; -2; 1.5];",
        "(1/2, −2, 3/2)",
        "{1/2 , - 2 , 3 / 2,}",
        r"\frac{1}{2} & -2 & \frac{3}{2}",
        r"\frac{1}{2} -2 \frac{3}{2}",
        "1/2\t-2\u00a03/2\n",
        "[1 -4 3]/2",
        "1/2*[1, -4, 3]",
        "-[-1/2 2 -3/2]",
    ],
)
def test_spellings(text):
    assert vector(read_polynomial(text)) == (F(1, 2), -2, F(3, 2))


def test_python_values():
    values = [1, F(1, 3), "2/7", sympy.Rational(3, 5), 0.1, np.float32(0.1), np.int64(4), Decimal("1.6")]
    assert read_list(values) == (1, F(1, 3), F(2, 7), F(3, 5), F(1, 10), F(1, 10), 4, F(8, 5))
    assert vector(read_polynomial(sympy.Symbol("z") ** 2 / 3)) == (0, 0, F(1, 3))
    assert read_complex("-9/10^9 + i/9") == (F(-9, 10**9), F(1, 9))
    assert read_mu("z^2 - z/2 + 1/4", bdf(3)) == (F(1, 2), F(-1, 4))


def test_a_nodepy_method():
    from nodepy import linear_multistep_method as lm

    assert wv.method(lm.backward_difference_formula(6)).angle == wv.method("bdf6").angle
    assert wv.method(lm.Adams_Moulton(3)).method == wv.method("am3").method


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1,6 -1,6 1,1", "decimal comma"),
        ("1,6; -1,6", "decimal comma"),
        ("1,6, -1,6", "decimal comma"),
        ("0,0836", "decimal comma"),
        ("0,2879", "decimal comma"),
        ("1,6,-1,6,1,1,-0,3", "decimal comma"),
        ("1,5x", "decimal comma"),
        ("1 - 2 3", "ambiguous"),
        (r"2\frac{1}{2}", "sum or a product"),
        ("1,,2", "empty entry"),
        ("", "empty"),
        ("1.6.1", "not expected"),
        ("1½", "not expected"),
        ("1/0", "divides by zero"),
        ("1/x", "divides by a polynomial"),
        ("x + y", "two variables"),
        ("x^0.5", "whole number"),
        ("nan", "not expected"),
        ("__import__('os')", "not expected"),
        ("x^999999999", "limit of 500"),
        ("9^9^9", "limit of 10,000"),
        ("1e999999999", "limit of 10,000"),
        ("9" * 10_001, "limit of 10,000"),
        ("((10^100)^100)^100", "limit of 10,000"),
        ("(" * 5000 + "x" + ")" * 5000, "limit of 50"),
        ("2^" * 5000 + "2", "limit of 50"),
        ("1," * 600, "limit of 501"),
    ],
    ids=lambda value: value[:20],
)
def test_refusals_name_the_cause(text, cause):
    with pytest.raises(wv.InputError, match=cause):
        read_mu(text, bdf(7))


@given(st.lists(st.fractions(max_denominator=10**6), min_size=2, max_size=8), st.booleans())
def test_what_is_printed_can_be_read_back(coefficients, ascii_only):
    text = plain(f"${polynomial(coefficients, 'ζ')}$", ascii_only).replace("\0", " ")
    assert read_polynomial(f"{text} + 0ζ") == poly(coefficients)


PIECES = st.sampled_from(
    [*"0123456789xz+-*/^().,;[]{} e²ζ−", r"\frac", "**", "1e5", "99999", "\\", "$", "//", "d0", "_wp", "0x1p", "f"]
)


@settings(max_examples=2000)
@given(st.lists(PIECES, max_size=14).map("".join) | st.text(max_size=10))
def test_fuzzed_text_gives_a_polynomial_or_a_clear_error(text):
    try:
        assert read_polynomial(text).degree() <= 500
    except wv.InputError as error:
        assert str(error).isprintable()


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (np.poly1d([2, -1]), "2x - 1"),
        (np.polynomial.Polynomial([-1, 2]), "2x - 1"),
        (np.polynomial.Chebyshev([0.5, 0, 1]), "2x^2 - 1/2"),
        (np.polynomial.Polynomial([0.5, 1], domain=[0, 2]), "x - 1/2"),
        (np.polynomial.Chebyshev([0, 0, 1], domain=[0, 3], window=[0, 1]), "2(x/3)^2 - 1"),
    ],
)
def test_a_numpy_polynomial_is_the_function_that_it_evaluates(value, text):
    assert read_polynomial(value) == read_polynomial(text)
    assert float(read_polynomial(value)(2)) == pytest.approx(value(2))
    assert wv.positive(value, (0, 0.4)).verdict == "refuted"


def test_numpy_polynomials_make_a_method_and_a_multiplier():
    assert read_source((np.poly1d([1.5, -2, 0.5]), np.poly1d([1, 0, 0]))).method == bdf(2)
    assert read_mu(np.poly1d([1, -0.5]), bdf(2)) == (F(1, 2),)


@pytest.mark.parametrize("kind", ["Legendre", "Hermite", "Laguerre"])
def test_a_series_in_another_basis_is_refused(kind):
    with pytest.raises(wv.InputError, match="not a list of numbers"):
        wv.positive(getattr(np.polynomial, kind)([0.25, 0, 1]))


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("[1//3 -4//3 1]", "1/3 -4/3 1"),
        ("3//2^2, 1/2//3", "3/4 3/2"),
        ("1.5d0", "3/2"),
        ("(/ 1.D-1, 1.d0/3.d0, 2._dp, 0.5_wp, 0.5_8, 1.5e0_real64 /)", "1/10 1/3 2 1/2 1/2 3/2"),
        ("{0.5f, -1e-1f, 2.0L, 1.5f0}", "1/2 -1/10 2 3/2"),
        ("0x1.8p0 -0x1p-2f 1_000", "3/2 -1/4 1000"),
    ],
)
def test_numbers_of_julia_fortran_and_c(text, values):
    assert read_list(text) == tuple(map(F, values.split()))


@pytest.mark.parametrize("text", ["1_8", "0x1p99999999", "1d999999", "x^2/x"])
def test_ambiguous_or_huge_forms_are_refused(text):
    with pytest.raises(wv.InputError):
        read_polynomial(text)
