"""Whether a given μ is a multiplier."""

import cmath
from fractions import Fraction as F

import pytest
from hypothesis import given
from hypothesis import strategies as st

import wsbdf_verify as wv

OUTSIDE = ("(z - 1)(z - 3)", "z(20z - 58)/19")


@pytest.mark.parametrize(
    ("method", "theta", "mu", "failed"),
    [
        ("bdf1", None, "0", ()),
        ("bdf2", None, "0", ()),
        ("bdf3", None, "0.0836", ()),
        ("bdf3", None, "0.0835", ("P",)),
        ("bdf3", None, "2/169, 11/169", ()),
        ("bdf4", None, "0.2879", ()),
        ("bdf4", None, "0.2878", ("P",)),
        ("bdf5", None, "0.8160", ()),
        ("bdf5", None, "0.8159", ("P",)),
        ("bdf6", None, "13/9, -25/36, 1/9", ()),
        ("wsbdf7", None, "1.6, -1.6, 1.1, -0.3", ()),
        ("wsbdf7", 10, "1.9, -1.8, 1.1, -0.25", ()),
        ("wsbdf7", 20, "2.215, -1.936, 0.719", ()),
        (OUTSIDE, None, "3.1", ("roots",)),
        ("bdf1", None, "1", ("g", "roots", "alpha-mu-coprime")),
        ("bdf2", None, "1/3", ("alpha-mu-coprime",)),
        ("wsbdf2", 2, "1/2", ("delta-kappa-coprime",)),
        ("trapezoidal", None, "0", ("g",)),
    ],
)
def test_reference_rows(tmp_path, method, theta, mu, failed):
    found = wv.check(method, mu, theta=theta)
    assert (found.failed, found.proved, found.witness is None) == (failed, not failed, not failed)
    found.save(tmp_path / "c.json")
    assert ("NOT a multiplier" in wv.recheck(tmp_path / "c.json")[1]) == bool(failed)
    assert wv.load(tmp_path / "c.json") == found


def test_the_papers_polynomials():
    found = wv.check("wsbdf7", [1.6, -1.6, 1.1, -0.3, 0, 0, 0])
    assert found.first.polynomial == (62, -1105, 24891, -104870, 173872, -124640, 32000)
    assert [10 * c for c in found.second.polynomial] == [1, 17, 68, -156, 72]
    assert abs(found.second.minimum.value[0] - F("0.013798623573622")) < F("1e-12")
    assert (found.delta, len(found.kappa)) == ((0, 0, 0, -2, 3), 5)


def test_a_touching_multiplier_touches_at_seven_thirteenths():
    assert wv.check("bdf3", "2/169, 11/169").first.evidence.square == (-7, 13)


@given(st.lists(st.fractions(-2, 2, max_denominator=9), min_size=1, max_size=4), st.floats(0, 3.14))
def test_the_expansions_are_the_real_parts(mu, angle):
    found = wv.check("wsbdf4", mu, theta="5/2")
    zeta, x = cmath.exp(1j * angle), cmath.cos(angle)
    m = zeta**4 - sum(c * zeta ** (4 - j) for j, c in enumerate(mu, 1))

    def at(p, t):
        return sum(c * t**k for k, c in enumerate(p))

    first = at(found.factor, x) * at(found.first.polynomial, x)
    assert first == pytest.approx((at(found.method.alpha, zeta) * m.conjugate()).real, abs=1e-9)
    assert at(found.second.polynomial, x) == pytest.approx((at(found.method.beta, zeta) * m.conjugate()).real, abs=1e-9)


@pytest.mark.parametrize(
    ("interval", "holds"),
    [(("2.9404019", "3.1125709"), True), (("2.9404017", "3"), False), (("3", "3.1125711"), False)],
)
def test_the_weights_for_which_the_papers_multiplier_works(interval, holds):
    assert wv.check_weights("wsbdf7", "1.6,-1.6,1.1,-0.3", interval).proved == holds


def test_coprimality_fails_at_one_weight_inside_an_interval(cli):
    assert wv.check("wsbdf1", "1/2", theta="1.9") and wv.check("wsbdf1", "1/2", theta="2.1")
    run = cli("check", "wsbdf1", "--mu", "1/2", "--theta-range", "1.9", "2.1", "--json")
    assert (run.status, run.json["witness"]) == (1, "2")


def test_a_family_that_is_not_affine_is_refused():
    with pytest.raises(wv.InputError, match="not affine"):
        wv.check_weights("hs3", "1/2", (1, 2))
