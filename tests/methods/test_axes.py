"""The stable intervals of the negative and of the imaginary axis."""

from fractions import Fraction as F

import pytest
from common import words
from hypothesis import given, settings
from hypothesis import strategies as st

import wsbdf_verify as wv
from wsbdf_verify.exact.polynomials import poly


@pytest.mark.parametrize(
    ("method", "end"),
    [
        (("0,0,-1,1", "1,-1,1,0"), F(-2, 3)),
        (("(z - 1)^2", "z"), -4),  # the locus lies on the axis
        (("2,4,3,4", "-2,0,-3,0"), F(-13, 5)),  # it touches the axis at -1
        (("(z - 1)(z^2 + 1)", "z^2 + 1"), -2),
    ],
)
def test_real_intervals_in_degenerate_cases(method, end):
    low, high = wv.method(method).real_interval
    assert low <= end == high


SMALL = st.sampled_from([0, 0, 1, 1, -1, 2, -2, F(1, 2), F(-1, 2), 3])


@pytest.mark.parametrize(
    ("method", "y"),
    [
        *[("ab2", 0), ("bdf3", 0), ("bdf7", 0), (("0,-1,1", "-0.6,1.6,0"), 0.50251890763)],
        *[("ab3", 0.723627226987), ("ab4", 0.429987079909), ("bdf5", 0.710807671014)],
        *[("leapfrog", 1), ("milne-simpson", 3**0.5), ("bdf2", None), ("trapezoidal", None)],
    ],
)
def test_imaginary_intervals(tmp_path, method, y):
    wv.method(method).save(tmp_path / "c.json")
    found = wv.load(tmp_path / "c.json").imaginary_interval
    assert found is None if y is None else found[0] - 1e-11 <= y <= found[1] + 1e-11 < y + 2e-10


def test_the_imaginary_interval_in_json(cli, root):
    assert [cli("method", name, "--json").json["imaginary_interval"] for name in ("leapfrog", "bdf2")] == [
        ["1", "1"],
        None,
    ]
    with pytest.raises(wv.UndecidedError):
        _ = wv.load(root / "tests/released/angle.json").imaginary_interval


@st.composite
def methods(draw):
    """Small coefficients often make the locus touch an axis, and symmetric ones put it on an axis."""
    rest, beta = draw(st.lists(SMALL, min_size=0, max_size=3)), draw(st.lists(SMALL, min_size=5, max_size=5))
    rest = [F(c, 3) for c in rest] + [1]
    alpha = [a - b for a, b in zip([0, *rest], [*rest, 0])]
    beta = beta[: len(alpha)]
    if side := draw(st.sampled_from([0, 0, 1, -1])):
        alpha = [a + side * b for a, b in zip(alpha, alpha[::-1])]
        beta = [a + b for a, b in zip(beta, beta[::-1])]
    return (alpha, beta) if alpha[-1] and any(beta) else "ab2"


@pytest.mark.filterwarnings("ignore::wsbdf_verify.Hint")
@settings(max_examples=200)
@given(methods())
def test_both_intervals_agree_with_single_points(method):
    found = wv.method(method)
    for segment, (x, y) in ((found.segment, (-1, 0)), (found.imaginary_segment, (0, 1))):
        if segment is None:
            assert (x and found.a0_stable) or poly(found.method.alpha).gcd(poly(found.method.beta)) != 1
            continue
        near, far = sorted(map(abs, segment.end)) if segment.end else (F(1000), None)
        inside = [near * share for share in (F(1, 10**6), *(F(k, 12) for k in range(1, 12)), 1 - F(1, 10**12)) if near]
        points = [(x * t, y * t) for t in [*inside, *([] if far is None else [far])]]
        expected = [True] * len(inside) + [False] * (far is not None)
        assert [z.stable for z in wv.method(method, points=points).points] == expected
        assert far is None or far - near <= F("1e-10")


def test_the_table_shows_the_interval_that_is_proved():
    assert "real interval (-6, 0), rounded toward 0" in words(wv.method("am2"))
