"""The solver of semidefinite programs."""

from fractions import Fraction as F

import pytest
from flint import fmpq
from threadpoolctl import threadpool_info, threadpool_limits

import wsbdf_verify as wv
from wsbdf_verify.proposals.faces import CONSTANT, OBJECTIVE, Form, minimize


@pytest.mark.parametrize(("corner", "least"), [(1, F(4)), (-1, None)])
def test_a_program_with_a_known_answer(corner, least):
    """[[c, 2], [2, corner]] ≥ 0, with two unknowns that cancel and one that does nothing."""
    one = fmpq(1)
    terms = {CONSTANT: [(0, 1, 4 * one), (1, 1, corner * one)], OBJECTIVE: [(0, 0, one)], "idle": []}
    twins = {CONSTANT: [(0, 0, -one)], "a": [(0, 0, one)], "b": [(0, 0, -one)]}
    found = minimize([Form(2, terms), Form(1, twins)], 0.004)
    assert found is None if least is None else least < float(found[OBJECTIVE]) < 1.01 * least


def test_the_blas_threads_are_put_back():
    wv.imex("bdf1")  # loads SciPy's pool
    with threadpool_limits(2):
        before = threadpool_info()
        assert wv.imex("bdf1").tolerated and threadpool_info() == before
