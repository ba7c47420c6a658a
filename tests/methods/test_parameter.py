"""Every value of one parameter."""

from fractions import Fraction as F
from functools import cache

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import wsbdf_verify as wv
from wsbdf_verify.methods.parameter import member

pytestmark = pytest.mark.filterwarnings("ignore::wsbdf_verify.Hint")
LINE = ("-inf", "inf")
THETA_METHOD = ("z - 1", "a z + 1 - a")
TWO_STEP = ("z^2 - (1 + a)z + a", "((5 + a)z^2 + 8(1 - a)z - 1 - 5a)/12")
MOVING = "(ζ - θ/(θ + 1)) (ζ^3 - 5ζ^2/4 + 3ζ/4 - 1/4) ζ^3"
method_for = cache(wv.method_for)


def text(parts):
    """Rational ends exactly, irrational ones to 13 decimals."""

    def end(place):
        return (
            "inf" if not place else f"{float(place.interval[0]):.13f}" if place.polynomial else str(place.interval[0])
        )

    return " ".join(f"{'(['[p.closed[0]]}{end(p.low)}, {end(p.high)}{')]'[p.closed[1]]}" for p in parts)


@pytest.mark.parametrize(
    ("method", "interval", "name", "expected"),
    [
        (THETA_METHOD, LINE, "a_stable_on", "[1/2, inf)"),
        (TWO_STEP, LINE, "zero_stable_on", "[-1, 1)"),
        ("wsbdf3", (0, "inf"), "zero_stable_on", "[1/6, inf)"),
        ("wsbdf5", (0, "inf"), "zero_stable_on", "[1/5, inf)"),
        ("wsbdf6", (0, "inf"), "zero_stable_on", "[3/16, inf)"),
        ("hs6", (0, "inf"), "a_stable_on", ""),
        ("wsbdf14", ("0.067", "0.068"), "zero_stable_on", ""),  # a sign at a quadratic irrational, after 14 reductions
        ("wsbdf2", (0, "inf"), "a_stable_on", "[1/2, inf)"),
        ("wsbdf3", (0, "inf"), "a0_stable_on", "[1/2, inf)"),
        ("wsbdf7", (0, "inf"), "zero_stable_on", "[31/182, 0.1949309986239] [1.1810895375680, inf)"),
        ("wsbdf7", (0, "inf"), "a0_stable_on", "(2.5986962092623, inf)"),
        (("z - 1", "1/2 - (a^2 - 2)^2, 1/2 + (a^2 - 2)^2"), (0, 9), "a_stable_on", "[0, 9]"),
        (
            ("z - 1", "1/2 + (a^2 - 2)^2, 1/2 - (a^2 - 2)^2"),
            (0, 9),
            "a_stable_on",
            "[1.4142135623731, 1.4142135623731]",
        ),
        (
            ("(z - 1)(z - 1 + (a^2 - 2)^2)", "z^2"),
            (1, "3/2"),
            "zero_stable_on",
            "[1, 1.4142135623731) (1.4142135623731, 3/2]",
        ),
        (("(z - 1)(z - 1 - a(a - 10^-30))", "z^2"), LINE, "zero_stable_on", f"(0, 1/{10**30})"),
        (THETA_METHOD, (1, 1), "a_stable_on", "[1, 1]"),
    ],
)
def test_sets(tmp_path, method, interval, name, expected):
    found = method_for(method, "a", interval)
    found.save(tmp_path / "c.json")
    assert text(getattr(found, name)) == expected and wv.load(tmp_path / "c.json") == found


def test_the_command_line(cli):
    found = cli("method", "--alpha", "a, -1 - a, 1", "--beta", TWO_STEP[1], "--for", "a", "-inf", "inf", "--json").json
    assert found["zero_stable_on"] == [[["-1", "-1"], ["1", "1"]]]
    assert [end["belongs"] for end in found["zero_stable_ends"][0]] == [True, False]
    assert (found["order"], found["order_changes"]) == (3, [{"value": ["-1", "-1"], "order": 4}])
    assert cli("method", "wsbdf2", "--for", "theta", 0, "inf", "--json").json["a_stable_on"] == [[["1/2", "1/2"], None]]


def test_the_ways_to_write_a_family(tmp_path):
    a, z = sympy.symbols("theta zeta")
    (tmp_path / "m.toml").write_text('alpha = [-1, 1]\nbeta = ["1 - theta", "θ"]')
    ways = [
        r"y_{n+1} = y_n + h(\theta f_{n+1} + (1 - \theta) f_n)",
        ([-1, 1], [1 - a, a]),
        (z - 1, a * z + 1 - a),
        tmp_path / "m.toml",
        "wsbdf1",
    ]
    assert len({wv.method_for(way, a, (0, 1)) for way in ways}) == 1


def test_values_without_a_method_are_named():
    found = wv.method_for(("a z - a", "(a^2 - 1)/(a - 1) z/(a^2 - 2)"), "a", LINE)
    assert [round(float(p.interval[0]), 3) for p in found.exceptions if p.order is None] == [-1.414, -1, 0, 1, 1.414]
    assert "not defined at" in str(found)


@pytest.mark.parametrize(("method", "mu"), [("hs2", "s/(s + 1)"), ("hs3", "2s/(s + 1), -s/(s + 2)")])
def test_a_multiplier_for_every_shift(method, mu):
    assert wv.check_for(method, mu, "s", (1, "inf")).proved


def test_a_multiplier_that_moves_with_the_weight(cli):
    assert wv.check_weights("wsbdf7", MOVING, ("12.303176753", "inf")).proved
    run = cli("check", "wsbdf7", "--mu", MOVING, "--for", "theta", "12.303176752", "inf", "--json")
    assert run.status == 1 and F("12.303176752") <= F(run.json["witness"]) < F("12.303176753")


def test_failures_at_single_values():
    assert wv.check_for("wsbdf1", "1/2", "t", ("1.9", "2.1")).witness == 2
    low, high = wv.check_for("bdf2", "a^2/6", "a", (1, 2)).witness  # there μ shares α's root 1/3
    assert low**2 < 2 < high**2


@pytest.mark.parametrize(("q", "low"), [(7, "13/5"), (3, 1), (2, 20), (1, 1)])
def test_a_half_line_of_weights(q, low):
    found = wv.find_weights(f"wsbdf{q}", (low, "inf"))
    assert found.proved and found.interval == (F(low), None)


def test_a_half_line_is_refuted_at_one_weight():
    assert not wv.find_weights("wsbdf7", (2, "inf")) and not wv.find_weights("wsbdf8", (3, "inf"))


def inside(parts, value):
    def past(place, closed, side):
        if place is None:
            return True
        # The values drawn lie outside the enclosures of irrational ends.
        return closed if place.interval == (value, value) else side * (value - place.interval[0]) > 0

    return any(past(part.low, part.closed[0], 1) and past(part.high, part.closed[1], -1) for part in parts)


SMALL = st.sampled_from(["0", "1", "-1", "1/2", "a", "-a", "a^2/2", "1 - a", "a/3 - 1/2"])
RANDOM = st.tuples(SMALL, SMALL, SMALL, SMALL, SMALL).map(
    lambda c: (f"(z - 1)(z^2 + ({c[0]})z + {c[1]})", f"(a + 2)z^3 + ({c[2]})z^2 + ({c[3]})z + {c[4]}")
)


@settings(max_examples=40)
@given(
    st.sampled_from(["wsbdf4", "wsbdf7", "hs3", "hs5", TWO_STEP]) | RANDOM,
    st.lists(st.fractions(-4, 4, max_denominator=20), max_size=4),
)
def test_the_sets_agree_with_single_methods(method, values):
    found = method_for(method, "a", LINE)
    sets = found.zero_stable_on, found.a0_stable_on, found.a_stable_on
    ends = {end for parts in sets for part in parts for end in part.ends if end}
    values += [x for low, high in ends for x in (low - F("1e-9"), high + F("1e-9"), *[low] * (low == high))]
    for value in values:
        single = wv.method(at, digits=1) if (at := member(found.family, value)) else None
        expected = [single.zero_stable, single.a0_stable, single.a_stable] if single else [False] * 3
        assert [inside(parts, value) for parts in sets] == expected


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["method", "--alpha", "-1,1", "--beta", "1-a,a"], "--for a"),
        (["method", "--alpha", "z-1", "--beta", "t z + 1 - t"], "--for t"),
        (["method", "y_{n+1} = y_n + h(θf_{n+1} + (1-θ)f_n)"], "--for θ"),
        (["check", "bdf3", "--mu", "b/2"], "--for b"),
        (["method", "bdf3", "--for", "a", 0, 1], "nothing depends"),
        (["method", "--alpha", "-1,1", "--beta", "b,a", "--for", "a", 0, 1], "'b' is not expected"),
        (["method", "--alpha", "-1,1", "--beta", "1-a^9,a", "--for", "a", 0, 1], "the limit is 8"),
        (["method", "hs7", "--for", "a", 0, 1], "36 for steps times degree"),
        (["method", "--alpha", "z-1", "--beta", "a/z", "--for", "a", 0, 1], "divides by a polynomial"),
        (["method", "--alpha", "z-1", "--beta", "z", "--for", "z", 0, 1], "other than z"),
        (["method", "wsbdf3", "--for", "a", 1, 0], "is empty"),
        (["check", "wsbdf3", "--for", "a", 0, 1], "no multiplier"),
    ],
)
def test_bad_input(cli, monkeypatch, arguments, words):
    monkeypatch.setattr("wsbdf_verify.cli.console.ascii_only", lambda *_: False)
    run = cli(*arguments)
    assert run.status == 2 and words in run.err


@settings(max_examples=500)
@given(st.lists(st.sampled_from([*"az012+-/^(), ", "a/a", "(1-a)", r"\frac"]), max_size=7).map("".join))
def test_fuzzed_coefficients_give_a_proof_or_a_clear_error(beta):
    try:
        assert "PROVED" in str(wv.method_for(("z^2 - z", beta), "a", LINE))
    except wv.InputError as error:
        assert str(error).isprintable()


@pytest.mark.parametrize("mu", ["1/a", "a/(2a)"])
def test_an_undefined_mu_is_not_blamed_on_the_method(cli, mu):
    arguments = ["check", "bdf2", "--mu", mu, "--for", "a", "-3", "3"]
    text = " ".join(cli(*arguments).out.split())
    assert "μ is undefined at a = 0" in text and "no method" not in text
    assert cli(*arguments, "--json").json["undefined_at"] == [["0", "0"]]
