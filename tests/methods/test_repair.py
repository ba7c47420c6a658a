"""The slip in a formula is pointed to, and the verdict stays that on what was typed."""

import re
from fractions import Fraction as F

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import wsbdf_verify as wv
from wsbdf_verify.methods.families import adams_bashforth, name_of
from wsbdf_verify.methods.method import order
from wsbdf_verify.proof import Method
from wsbdf_verify.reading.methods import read_source

pytestmark = pytest.mark.filterwarnings("ignore::wsbdf_verify.Hint")
HIGH = [f"{family}{q}" for family in ("bdf", "ab", "sbdf") for q in (3, 4, 5, 6)]
HIGH += ["am2", "am3", "am4", "am5", "milne-simpson", "wsbdf7", "ndf3", "ndf4", "wide5"]
LOW = ["bdf1", "bdf2", "ab1", "ab2", "am1", "sbdf2", "ndf1", "ndf2", "leapfrog", "cnab", "mcnab", "cnlf"]


@pytest.mark.parametrize(
    ("text", "typed_order", "name", "words"),
    [
        ("y_{n+2} = y_{n+1} + h/2 (f_{n+1} - 3 f_n)", 0, "2-step Adams-Bashforth", "f at n and f at n+1 were swapped"),
        (
            "y_{n+5} = y_{n+4} + h/720 (1901f_{n+4} - 2774f_{n+3} - 2616f_{n+2} - 1274f_{n+1} + 251f_n)",
            0,
            "5-step Adams-Bashforth",
            "-2616/720 of f at n+2 had the other sign",
        ),
        ("11y_{n+3} - 18y_{n+2} + 9y_{n+1} - 3y_n = 6h f_{n+3}", 0, "BDF3", "y at n were -2, and not -3"),
        (
            "y_{n+1} = y_n + h/12 (23f_n - 16f_{n-1} + 5f_{n-1})",
            1,
            "3-step Adams-Bashforth",
            "5/12 stood with f at n-2",
        ),
        ("y_{n+1} = (4y_n - y_{n-1})/3 + h/3 f_{n+1}", 0, "BDF2", "were 2/3, and not 1/3"),
        ("(1 - h L/2) w^{n+1} = -(1 + h L/2) w^n + h g(w^n)", 0, "trapezoidal", "bracket"),
        ("y_{n+1} = y_n + h/12 (5f_{n+1} + 8f_n - f_{n+1})", 1, "2-step Adams-Moulton", "stood with f at n-1"),
        ("y_{n+1} = y_n + h/2 (f_{n-1} - 3f_n)", 0, "2-step Adams-Bashforth", "all slopes had the other sign"),
        ("y_{n+1} = y_n + h/3 (f_{n+1} + 4f_n + f_{n-1})", 0, "Milne-Simpson", "stood with y at n-1"),
        ("y_{n+1} = y_n + h/24 (5f_{n+1} + 8f_n - f_{n-1})", 0, "2-step Adams-Moulton", "common factor 2"),
        ("y_{n+1} = y_n - h/12 (23f_n - 61f_{n-1} + 5f_{n-2})", 0, "3-step Adams-Bashforth", "were -16/12"),
    ],
)
def test_the_slip_is_named(cli, text, typed_order, name, words):
    found = cli("method", text, "--json").json
    repair = found["repair"]
    mended = Method(*(tuple(map(F, repair[key])) for key in ("alpha", "beta")))
    assert (found["order"], name_of(mended), order(mended)) == (typed_order, name, repair["order"])
    assert name in repair["change"] and words in repair["change"] and repair["change"] in found["hints"][0]
    assert "There may be a slip" in cli("method", text).out.partition("Claim.")[0]


def test_a_slip_that_is_found_is_the_one_hint():
    (hint,) = wv.method("y_{n+1} = (4y_n - y_{n-1})/3 + h/3 f_{n+1}").hints
    assert "There may be a slip" in hint and "write a letter" in wv.method("y_{n+1} = y_n + 2h f_n").hints[0]


def test_several_repairs_are_said_to_be_several():
    assert "Another change fits too" in wv.method(("-1,0,1", "1,1,1")).repair.change


def test_a_slip_in_the_explicit_half():
    text = "(11u^{n+1} - 18u^n + 9u^{n-1} - 2u^{n-2})/(6τ) = Δu^{n+1} + 3f(u^n) - 3f(u^{n-1}) + 2f(u^{n-2})"
    assert "f(u) at n-2 were 1, and not 2" in wv.method(text).hints[-2]


def slipped(rows, data):
    """The rows, with room for a wrong index on both sides, after one slip."""
    rows = [[0, *row] for row in rows]
    row = data.draw(st.sampled_from(rows))
    j, k = data.draw(st.permutations([j for j, c in enumerate(row) if c] * 2))[:2]
    match data.draw(st.sampled_from(["value", "sign", "index", "swap", "factor"])):
        case "value":
            row[j] += data.draw(st.sampled_from([1, -1, F(1, 12), 9]))
        case "sign":
            row[j] = -row[j]
        case "index":
            other = j + data.draw(st.sampled_from([-1, 1] if j < len(row) - 1 else [-1]))
            row[other], row[j] = row[other] + row[j], 0
        case "swap":
            row[j], row[k] = row[k], row[j]
        case "factor":
            row[:] = [c * 2 for c in row]
    return [row[1:] for row in rows] if not (rows[0][0] or rows[1][0]) else rows


def monic(alpha, beta):
    return [c / alpha[-1] for c in (*alpha, *beta)]


@settings(max_examples=200)
@given(st.sampled_from(HIGH), st.data())
def test_one_slip_gets_the_method_back(name, data):
    method = read_source(name).method
    alpha, beta = slipped([method.alpha, method.beta], data)
    assume(alpha[-1] and any(beta) and order(Method(alpha, beta)) < 2)
    repair = read_source((alpha, beta)).method.repair
    assert repair and monic(repair.alpha, repair.beta) == monic(method.alpha, method.beta)


@pytest.mark.parametrize("name", [*HIGH, *LOW])
def test_a_named_method_gets_no_repair(name):
    method = read_source(name).method
    assert read_source((method.alpha, method.beta)).method.repair is None


@pytest.mark.parametrize("weight", [F(k, 20) for k in range(1, 21)] + [F(1, 3), F(2, 3)])
def test_a_sound_method_of_low_order_gets_none(weight):
    for lists in ([-1, 1], [1 - weight, weight]), ([0, -1, 1], [-weight, 1 + weight, 0]):
        assert read_source(lists).method.repair is None


@pytest.mark.parametrize("text", ["y_{n+1} = y_n + 2h f_n", "y_{n+1} = y_n + 0.5h Δy_{n+1}"])
def test_the_key_is_null_without_a_repair(cli, text):
    assert cli("method", text, "--json").json["repair"] is None


def test_a_slip_at_64_steps():
    method = read_source("ab64").method
    repair = read_source((method.alpha, [*method.beta[:30], -method.beta[30], *method.beta[31:]])).method.repair
    assert (repair.beta, repair.order) == (method.beta, 64) and "beta_30" in repair.change


def decimals(q, places):
    slopes = (f"{float(b):+.{places}f}f_{{n-{j}}}" for j, b in enumerate(adams_bashforth(q).beta[-2::-1]))
    return f"y_{{n+1}} = y_n + h({' '.join(slopes)})"


@pytest.mark.parametrize(("q", "places"), [(3, 6), (4, 4), (5, 5), (7, 15)])
def test_rounded_decimals_get_the_exact_method(cli, q, places):
    found = cli("method", decimals(q, places), "--json").json
    (hint,), repair = found["hints"], found["repair"]
    assert tuple(map(F, repair["beta"])) == adams_bashforth(q).beta and repair["order"] == q
    assert hint == repair["change"] and f"{q}-step Adams-Bashforth" in hint
    assert q != 3 or "23/12, -4/3, 5/12" in hint


def test_a_long_number_leaves_the_table_its_columns(cli):
    table = cli("method", decimals(7, 15)).out.partition("PROVED")[2]
    assert re.search(r"^  consistent {2,}no$", table, re.M) and "consistent;" not in table
