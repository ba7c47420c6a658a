"""The order, the stability properties and the angle of one method."""

import cmath
import math
from fractions import Fraction as F

import mpmath
import numpy as np
import pytest
from flint import acb, acb_poly
from hypothesis import given, settings
from hypothesis import strategies as st

import wsbdf_verify as wv
from wsbdf_verify.exact.enclosures import precision
from wsbdf_verify.exact.polynomials import X, poly, vector
from wsbdf_verify.methods import families
from wsbdf_verify.methods.sampling import sample_locus
from wsbdf_verify.proof import Tangent


@pytest.mark.parametrize(
    ("name", "theta", "power", "angle"),
    [
        ("bdf3", None, None, "86.032366860212"),
        ("bdf4", None, None, "73.351670474578"),
        ("bdf5", None, None, "51.839755836050"),
        ("bdf6", None, None, "17.839777792246"),
        ("wsbdf7", 3, None, "2.92094909949"),
        ("wsbdf7", 10, None, "13.9817515911"),
        ("wsbdf7", 100, None, "17.4739186274"),
        ("wsbdf3", 100, None, "89.9916453681"),
        ("wsbdf4", 100, None, "85.9357347006"),
        ("wsbdf5", 100, None, "73.1979779027"),
        ("wsbdf6", 100, None, "51.6126313325"),
        ("wsbdf3", 20, None, "89.9118087154"),
        ("wsbdf4", 60, None, "85.8706162351"),
        ("wsbdf6", 50, None, "51.3832782333"),
        ("wsbdf8", 4, 3, "30.37309809"),
        ("wsbdf9", 3, 5, "33.33519434"),
        ("wsbdf10", 3, 6, "20.69602076"),
        ("wsbdf12", 4, 9, "44.91824059"),
        ("wsbdf16", 5, 15, "55.88393292"),
        ("wsbdf20", 6, 19, "50.48960203"),
    ],
)
def test_reference_angles(name, theta, power, angle):
    low, high = wv.method(name, theta=theta, power=power, digits=15).angle
    assert high - low <= F("1e-15")
    assert abs(low - F(angle)) <= F(1, 10 ** len(angle.partition(".")[2]))


def test_many_digits():
    low, high = wv.method("bdf3", digits=100).angle
    with mpmath.workdps(130):
        exact = F(str(mpmath.degrees(mpmath.atan(329 * mpmath.sqrt(mpmath.mpf(7) / 5) / 27))))
    assert low < exact < high <= low + F("1e-100")


@pytest.mark.parametrize(
    ("method", "order", "constant", "zero", "a0", "a", "damped"),
    [
        ("bdf2", 2, F(-1, 3), True, True, True, True),
        ("bdf7", 7, F(-1, 8), False, False, False, True),
        ("trapezoidal", 2, F(-1, 12), True, True, True, False),
        ("leapfrog", 2, F(1, 6), True, False, False, False),
        ("ab3", 3, F(3, 8), True, False, False, False),
        ("am2", 3, F(-1, 24), True, False, False, False),
        ("ndf1", 1, F("-0.315"), True, True, True, True),
        ("ndf3", 3, F(-1, 4) + F("0.0823") * F(11, 6), True, True, False, True),
        (("z^2 - 1", "(z^2 + 4z + 1)/3"), 4, F(-1, 180), True, False, False, False),
        (("(z - 1)(z - 2)", "z(z - 2)"), 1, F(-1, 2), False, False, False, False),
        (("(z - 1)(z + 1)", "z(z + 1)"), 1, F(-1, 2), True, True, True, False),
        (("(z - 1)(z + 1)^2", "z(z + 1)^2"), 1, F(-1, 2), False, False, False, False),
        (("z - 1", "2z"), 0, None, True, True, True, True),
        (("z - 1", "-z"), 0, None, True, False, False, True),
        (("z - 1/2", "z - 1/2"), 0, None, True, True, True, True),
        (("(z - 1)^2 (z - 1/2)", "z^3"), 0, None, False, False, False, True),
        (("(z - 1)(z - 99/100)^3", "z^4/10^6"), 1, F(-597, 2) + 595, True, False, False, True),
    ],
)
@pytest.mark.filterwarnings("ignore::wsbdf_verify.Hint")
def test_properties(method, order, constant, zero, a0, a, damped):
    found = wv.method(method)
    assert (found.order, found.error_constant) == (order, constant)
    assert (found.zero_stable, found.a0_stable, found.a_stable, found.damped) == (zero, a0, a, damped)
    assert "PROVED" in wv.transcript(found, verbose=True)


def test_a_stable_negative_axis_without_a_sector():
    found = wv.method(("z^2 - z", "(z + 1)^2/4"), points=[-1, "-1e6", "-1e6 + 1e4 i"])
    assert isinstance(found.outside, Tangent) and not found.a0_stable
    assert [point.stable for point in found.points] == [True, True, False]


@pytest.mark.parametrize("theta", [1, 3, 10, 100, 1000])
def test_wsbdf8_is_not_zero_stable(theta):
    assert not wv.method("wsbdf8", theta=theta).zero_stable


def test_points_on_the_boundary():
    assert [p.stable for p in wv.method("leapfrog", points=["i/2", "i", (0, -1), 2j]).points] == [
        True,
        False,
        False,
        False,
    ]
    assert [p.stable for p in wv.method("bdf1", points=[1, 2, "1+i", "1+0.99i"]).points] == [False, True, True, False]


def largest_root(method, z):
    coefficients = [
        mpmath.mpf(a.numerator) / a.denominator - z * b.numerator / b.denominator
        for a, b in zip(method.alpha, method.beta)
    ]
    return max(map(abs, mpmath.polyroots(coefficients[::-1], maxsteps=500, extraprec=300)))


def sampled_angles(alpha, beta):
    """|arg(−α/β)| in degrees at 1,499 points of the upper half circle, each evaluated to 30 digits."""
    with precision(103):
        top, bottom = acb_poly(alpha), acb_poly(beta)
        zetas = ((acb(k) / 1500).exp_pi_i() for k in range(1, 1500))
        return [abs(math.degrees(cmath.phase(complex(-top(z) / bottom(z))))) for z in zetas]


ROOTS = st.fractions(F(-9, 10), F(9, 10), max_denominator=10)


@settings(max_examples=40)
@given(st.lists(st.tuples(ROOTS, ROOTS), min_size=1, max_size=4), st.fractions(F(-3, 2), F(9, 10), max_denominator=10))
@pytest.mark.filterwarnings("ignore::wsbdf_verify.Hint")
def test_agrees_with_high_precision_sampling(pairs, last):
    alpha, beta = X - 1, poly([-last, 1])
    for a, b in pairs:
        alpha, beta = alpha * poly([-a, 1]), beta * poly([-b, 1])
    found = wv.method((vector(alpha), vector(beta)), points=["-1/3+i/7", "2+i"])
    with mpmath.workdps(30):
        for point in found.points:
            size = largest_root(found.method, mpmath.mpc(float(point.real), float(point.imaginary)))
            assert abs(size - 1) < 1e-12 or point.stable == (size < 1)
        if found.angle is None:
            assert largest_root(found.method, mpmath.mpf(float(found.outside.real))) > 1
            return
        sampled = min(90, *sampled_angles(alpha, beta))
        assert float(found.angle[0]) - 1e-9 <= sampled <= float(found.angle[1]) + 0.2
        ray = -mpmath.expjpi(float(found.angle[0]) * 0.999 / 180)
        assert all(largest_root(found.method, radius * ray) < 1 for radius in (0.01, 1, 100))


@pytest.mark.parametrize("name", ["wsbdf7", "bdf7", "ab3", "am3", "trapezoidal"])
def test_the_picture_of_a_region_agrees_with_exact_points(name):
    xs, ys = np.array([-20.25, -1.5, -0.25, 0.125, 3.5, 50.5]), np.array([0.0625, 0.5, 7.5])
    found = wv.method(name, points=[complex(x, y) for y in ys for x in xs])
    assert sample_locus(found.method).stable(xs, ys).ravel().tolist() == [point.stable for point in found.points]


@pytest.mark.parametrize(
    ("method", "end"),
    [
        *[("ab1", -2), ("ab2", -1), ("ab3", F(-6, 11)), ("ab4", F(-3, 10)), ("am2", -6), ("am3", -3)],
        *[("bdf7", 0), ("leapfrog", 0), ("milne-simpson", 0), ("bdf6", None), (("z^2 - z", "(z + 1)^2/4"), None)],
        *[(("z^2 - z", "1"), -1), (("z^2 - 1", "(z^2 + 3)/2"), -2), (("z^3 - 1", "3"), F(-2, 3))],
    ],
)
def test_real_intervals(method, end):
    found = wv.method(method).real_interval
    assert found is None if end is None else found[0] <= end <= found[1] <= found[0] + F("1e-10")


@pytest.mark.parametrize("pair", [("-1,1,-1,1", "2,2,1/2,1"), ("0,0,-1,0,1", "1,1,3/2,1,1/2")])
@pytest.mark.filterwarnings("ignore::wsbdf_verify.Hint")
def test_a_real_interval_whose_locus_passes_through_zero_or_infinity(pair):
    found = wv.method(pair)
    high = found.real_interval[1] if found.real_interval else F(-100)
    inside = [mpmath.mpf(float(high)) * k / 10 for k in range(1, 10)]
    assert found.real_interval_known and high < 0
    assert all(largest_root(found.method, z) < 1 for z in inside)


def test_a_real_interval_that_ends_where_complex_roots_leave(cli):
    low, high = map(F, cli("method", "wsbdf7", "--theta", 2, "--digits", 20, "--json").json["real_interval"])
    method = families.wsbdf(7, F(2))
    with mpmath.workdps(40):
        outer, inner = (largest_root(method, mpmath.mpf(z.numerator) / z.denominator) for z in (low, high))
    assert inner < 1 < outer and 0 < high - low <= F("1e-20")
