"""SymPy's objects as input."""

import pytest
import sympy

import wsbdf_verify as wv

X = sympy.Symbol("x", real=True)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("x^2", sympy.FiniteSet(-1, 1)), "FiniteSet, and no interval"),
        (("x^2", sympy.Interval(0, 1) | sympy.Interval(2, 3)), "Union, and no interval"),
        ((X**2 + 1 > 0,), "evaluated it already"),
    ],
)
def test_sympy_objects_that_are_something_else(arguments, words):
    with pytest.raises(wv.InputError, match=words):
        wv.positive(*arguments)


def test_the_advice_on_sympy_objects_works():
    assert wv.positive(sympy.Gt(X**2 + 1, 0, evaluate=False), sympy.Interval(0, 1)).proved
    assert wv.positive("x^2 + 1", sympy.S.Reals).proved
