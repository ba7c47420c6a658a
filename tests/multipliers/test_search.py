"""The search for multipliers: the shortest, the best, their ranges, and chains."""

from fractions import Fraction as F

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import wsbdf_verify as wv
from wsbdf_verify.exact import cutting, simplex
from wsbdf_verify.methods.families import wsbdf

SHARP = [
    ("1.57227484784", "2.31159143745"),
    ("-2.11045140716", "-1.51970583459"),
    ("0.905550466468", "1.32588686021"),
    ("-0.516741103512", "-0.0777526399355"),
]


@pytest.mark.parametrize(
    ("method", "theta", "length"),
    [("bdf2", None, 0), ("bdf5", None, 1), ("bdf6", None, 3), ("wsbdf7", 3, 4), ("wsbdf7", 20, 3)],
)
def test_shortest(method, theta, length):
    found = wv.find(method, theta=theta)
    assert len(found.mu) == length
    assert found.obstruction.length == length - 1 if length else found.obstruction is None


def test_a_simple_multiplier_is_fit_to_print():
    found = wv.find("wsbdf7")
    assert max(m.denominator for m in found.mu) <= 20
    assert found.multiplier.second.minimum.value[0] > F(1, 100)


@pytest.mark.parametrize(
    ("method", "length", "reason"),
    [
        ("wsbdf7", 3, "combination"),
        ("bdf6", 2, "combination"),
        ("bdf7", None, "not-a0-stable"),
        ("ab2", None, "not-a0-stable"),
        ("trapezoidal", None, "not-damped"),
        (("z^2 - z", "z^2 - z/10 + 1/10"), 1, "common-root"),
    ],
)
def test_none_exists(method, length, reason):
    found = wv.find(method, length)
    assert (found.verdict, found.mu, found.obstruction.reason) == ("refuted", None, reason)
    assert "There is no multiplier" in wv.transcript(found)


@pytest.mark.parametrize(
    "method",
    [
        ("z^2 - z", "z^2"),
        ("(z - 1)(z - 1/2)", "z(z - 1/2)"),
        ("z^2 - 1", "2z^2"),
        ("(z - 1)(z^2 + 1)", "z^3 + z/2 + 1/2"),
        ("z - 1/2", "z"),
        ([0, 1, 1, 1], [0, 0, 2, 4]),
    ],
)
def test_awkward_methods_are_decided(method):
    found = wv.find(method)
    assert found.proved == wv.method(method).a0_stable


@pytest.mark.parametrize(("method", "least"), [("bdf2", 0), ("bdf3", F(1, 13)), ("bdf5", F("0.8097337"))])
def test_least_sum(method, least):
    found = wv.find(method, objective="sum")
    low, high = found.optimum.value
    assert low <= sum(map(abs, found.mu)) <= high <= low + F("1e-8")
    assert abs(low - least) < F("1e-7")


def test_an_undecided_shorter_length_does_not_lose_the_multiplier():
    found = wv.find(([-1, 1, -1, 1], ["-2/13", "16/39", "20/39", "16/13"]))
    assert found.proved and found.obstruction is None and "shorter" not in wv.transcript(found)


def test_bdf6_has_no_nevanlinna_odeh_multiplier():
    assert wv.find("bdf6", objective="sum").optimum.value[0] > 1


def test_largest_margin():
    low, high = wv.find("bdf4", 1, objective="margin").optimum.value
    assert low <= 1 - F("0.2878065569842") <= high <= low + F("1e-8")


def test_sharp_ranges():
    for pair, expected in zip(wv.ranges("wsbdf7", 4).ranges, SHARP, strict=True):
        for (low, high), value in zip((pair.inf.enclosure, pair.sup.enclosure), expected):
            assert low - F("2e-11") <= F(value) <= high + F("2e-11")
            assert high - low <= F("1e-8")


def test_an_empty_range_is_said_to_be_empty(cli):
    run = cli("range", "wsbdf7", "--length", 3)
    assert run.status == 1 and "is empty" in " ".join(run.out.split())


@pytest.mark.parametrize(
    ("q", "m", "theta"),
    [
        (8, 3, "4"),
        (9, 5, "3"),
        (10, 6, "3"),
        (12, 9, "4"),
        (12, 10, "4.1"),
        (16, 15, "5"),
        (20, 19, "6"),
        (19, 18, "6.5"),
    ],
)
def test_high_order_from_bare_coefficients(q, m, theta):
    method = wsbdf(q, F(theta), m)
    assert wv.find((method.alpha, method.beta), q).proved


def test_a_chain_covers_all_weights():
    chain = wv.find_weights("wsbdf7", ("13/5", 1000), 4)
    assert chain.proved and chain.interval == (F(13, 5), 1000)
    assert all(len(link.ends[0].mu) <= 4 for link in chain.links)


def test_a_chain_is_refuted_at_one_weight():
    assert wv.find_weights("wsbdf7", (2, 3)).obstruction.reason == "not-a0-stable"


@settings(max_examples=30)
@given(
    st.integers(2, 6),
    st.fractions(1, 12, max_denominator=4),
    st.lists(st.fractions(-2, 2, max_denominator=8), min_size=2, max_size=2),
)
def test_search_and_check_never_disagree(q, theta, mu):
    found = wv.find(f"wsbdf{q}", 2, theta=theta)
    assert wv.check(f"wsbdf{q}", found.mu or [0] if found else mu, theta=theta).proved == found.proved


def test_long_ranges_agree_with_exact_pivots_and_plain_cuts(monkeypatch):
    quick = wv.ranges("wide9", 9)
    monkeypatch.setattr(simplex, "propose_basis", lambda rows, cost, start, bits: start)
    monkeypatch.setattr(cutting, "tangencies", lambda *_: [])
    for one, other in zip(quick.ranges, wv.ranges("wide9", 9).ranges, strict=True):
        for (a, b), (c, d) in ((one.inf.enclosure, other.inf.enclosure), (one.sup.enclosure, other.sup.enclosure)):
            assert max(a, c) <= min(b, d) and b - a <= F("1e-8")


@pytest.mark.parametrize("proposal", [lambda n, m: [0] * n, lambda n, m: list(range(m - n, m))])
def test_a_bad_proposal_costs_time_only(monkeypatch, proposal):
    monkeypatch.setattr(simplex, "propose_basis", lambda rows, cost, *_: proposal(len(cost), len(rows)))
    assert wv.find("wsbdf9", 9, theta=3, power=5).proved
    assert wv.find("wide12", 9).verdict == "refuted"


@pytest.mark.parametrize("objective", ["sum", "margin"])
def test_long_optima(objective):
    low, high = wv.find("wsbdf10", 10, objective=objective, theta=3, power=6).optimum.value
    assert 0 < low <= high <= low + F("1e-8")


def test_a_long_margin_where_betas_roots_nearly_reach_the_circle():
    r = 1 - F(1, 10**20)
    beta = [F(8, 25) * c / ((1 + r) * (1 - r) ** 2) for c in (r**3, -(r**2), -r, 1)]
    alpha = [F(12, 25), F(-7, 25), F(-6, 5), 1]
    low, high = wv.find(([0] * 5 + alpha, [0] * 5 + beta), 8, objective="margin").optimum.value
    assert high * (1 - F("1e-8")) <= low <= F("2.317000589e-20") <= high


def test_a_tiny_margin_inside_the_interval_keeps_its_relative_width():
    square = (1 - F(1, 10**20)) ** 2
    alpha, beta = [-square, square, -1, 1], [F(2, 5) * square, square, F(2, 5), 1]
    low, high = wv.find(([0] * 5 + alpha, [0] * 5 + beta), 8, objective="margin").optimum.value
    assert 0 < high * (1 - F("1e-8")) <= low <= high < F("1e-30")


def test_order_32():
    assert len(wv.find("wsbdf32", 32, theta=9, power=31).mu) == 32
