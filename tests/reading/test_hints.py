"""Hints: one for each cause, and none for an ordinary method."""

import warnings
from fractions import Fraction as F

import pytest
from common import B1
from nodepy import linear_multistep_method as lm

import wsbdf_verify as wv

pytestmark = pytest.mark.filterwarnings("error::wsbdf_verify.Hint")

FLOAT_BDF3 = ([-2 / 11, 9 / 11, -18 / 11, 1], [0, 0, 0, 6 / 11])


@pytest.mark.parametrize(
    ("alpha", "beta", "order", "hint"),
    [
        ("3/2,-2,1/2", "1,0,0", 0, "both lists reversed"),
        ("1.8333,-3,1.5,-0.3333", "1,0,0,0", 0, "reversed, the method is within rounding of one of order 3"),
        ("-0.3333,1.5,-3,1.8333", "0,0,0,1.0001", 0, "within rounding of one of order 3"),
        ("-0.33,1.5,-3,1.83", "0,0,0,1", 0, "within rounding of one of order 3"),
        ("0.3333,-1.3333,1", "0,0,0.6667", 1, "within rounding of one of order 2"),
        ("-1,1", "0,3", 0, None),
        ("0.5,-2,1.5", "0,0,1", 2, None),
        ("-1,1", "0.49,0.51", 1, None),
        ("0,-1,1", "0.0625,0.375,0.5625", 2, None),
        ("0.12,-0.64,1.44,-1.92,1", "0,0,0,0,0.48", 4, None),
    ],
)
def test_slips(cli, alpha, beta, order, hint):
    run = cli("method", "--alpha", alpha, "--beta", beta, "--json")
    assert (run.json["order"], run.err) == (order, "")
    assert hint in run.json["hints"][0] if hint else not run.json["hints"]


@pytest.mark.parametrize("name", ["bdf3", "bdf6", "wsbdf7", "am4", "ab5", "ndf3"])
@pytest.mark.parametrize(
    "cut", [float, lambda c: round(c, 4), lambda c: F(int(c * 1000), 1000), lambda c: f"{float(c):.5g}"]
)
def test_the_hint_names_the_order_that_rounding_lost(name, cut):
    exact = wv.method(name)
    lists = [[cut(c / exact.method.alpha[-1]) for c in part] for part in (exact.method.alpha, exact.method.beta)]
    with pytest.warns(wv.Hint, match=f"of order {exact.order}:"):
        wv.check(lists, 0)


@pytest.mark.parametrize("call", [wv.method, wv.find, wv.energy, lambda method: wv.ranges(method, 1)])
def test_a_hint_is_one_warning_and_an_attribute(tmp_path, call):
    with pytest.warns(wv.Hint, match="order 3") as caught:
        found = call(FLOAT_BDF3)
    assert [(str(warning.message), warning.filename) for warning in caught] == [(*found.hints, __file__)]
    found.save(tmp_path / "c.json")
    assert wv.load(tmp_path / "c.json").hints == found.hints and "Hint: " in wv.transcript(found)


def test_a_pair_says_which_half_is_judged():
    with pytest.warns(wv.Hint, match="implicit half.*pair has order 1"):
        assert wv.method(lm.loadLMM("ET112")).order == 2


TABLE = {"alpha": [-1, 1], "beta": [0, 1], "mu": [0.5]}


@pytest.mark.parametrize(
    "call", [lambda: wv.find(TABLE), lambda: wv.check(TABLE, 0), lambda: wv.scheme(wv.find("bdf1"), [0.5])]
)
def test_what_is_not_used_is_named(call):
    with pytest.warns(wv.Hint, match="not used"):
        call()


def test_an_iterator_is_read_once():
    assert wv.energy((iter([-1, 1]), iter([0, 1]))).method == wv.check(TABLE).method


@pytest.mark.parametrize("text", [f"{B1} = Δu^{{n+1}} - f(u^n)", f"{B1} + Au^{{n+1}} + N(u^n) = 0"])
def test_an_ordinary_scheme_gets_no_hint(text):
    with warnings.catch_warnings(action="ignore"):  # `energy` says that it leaves the explicit half out
        assert wv.imex(text).hints == wv.dissipation(text).hints == wv.energy(text).hints[1:] == ()
