"""The families of methods, and their recognition from coefficients."""

from fractions import Fraction as F

import pytest

import wsbdf_verify as wv
from wsbdf_verify.methods import families
from wsbdf_verify.proof import Method


def test_families():
    assert families.huang_shen(4, F(1)) == families.bdf(4) == families.wsbdf(4, F(1))
    assert families.huang_shen(2, F(3)) == Method((F(5, 2), -6, F(7, 2)), (0, -2, 3))
    assert [wv.method(f"hs{q}", theta=3).order for q in (2, 3, 4, 5)] == [2, 3, 4, 5]
    assert families.adams_moulton(2).beta == (F(-1, 12), F(2, 3), F(5, 12))
    assert [round(wv.method(f"ndf{k}").angle[0]) for k in range(1, 6)] == [90, 90, 80, 66, 52]


@pytest.mark.parametrize("method", [families.wsbdf(12, F(4), 9), families.ndf(3), families.huang_shen(3, F(5, 2))])
def test_a_method_is_recognized_at_any_scale(method):
    assert (
        families.name_of(Method(*(tuple(6 * c for c in part) for part in (method.alpha, method.beta)))) == method.name
    )
