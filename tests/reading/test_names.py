"""Methods by name."""

import pytest
from nodepy import runge_kutta_method as rk

import wsbdf_verify as wv
from wsbdf_verify.methods.families import adams_moulton, bdf
from wsbdf_verify.reading.methods import read_source

pytestmark = pytest.mark.filterwarnings("error::wsbdf_verify.Hint")


def test_the_other_meaning_of_sbdf(cli):
    run = cli("method", "sbdf3", "--json")
    assert not run.json["zero_stable"] and "semi-implicit" in run.json["hints"][0]


def test_a_runge_kutta_method_is_named_as_such():
    with pytest.raises(wv.InputError, match="Runge-Kutta"):
        wv.method(rk.loadRKM("RK44"))


@pytest.mark.parametrize("name", ["BDF6", "bdf-6", " Bdf 6", "bdf_6"])
def test_names(name):
    assert read_source(name).method == bdf(6)


@pytest.mark.parametrize(
    ("name", "same"),
    [
        ("backward euler", bdf(1)),
        ("forward euler", ([-1, 1], [1, 0])),
        ("Euler's method", "ab1"),
        ("crank-nicolson", "trapezoidal"),
        ("milne-simpson", ([-3, 0, 3], [1, 4, 1])),
        ("gear2", bdf(2)),
        ("Adams-Moulton 2", adams_moulton(2)),
    ],
)
def test_common_names(name, same):
    assert read_source(name).method == read_source(same).method


def test_a_name_of_two_words_needs_no_quotes(cli):
    assert cli("method", "backward", "euler", "--json").json["a_stable"]


def test_the_other_names_of_pairs():
    assert [read_source(f"{name}2") for name in ("mcnab", "cnlf")] == [read_source(name) for name in ("mcnab", "cnlf")]
