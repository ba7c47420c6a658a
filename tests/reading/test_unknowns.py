"""The order conditions, solved for the letters in a method."""

from fractions import Fraction as F

import pytest
import sympy

import wsbdf_verify as wv
from wsbdf_verify.reading.methods import read_source

TWO_STEP = "y_{n+2} + a_1 y_{n+1} + a_0 y_n = h(b_1 f_{n+1} + b_0 f_n)"
# The paper's (1.4) and (1.5).
WEIGHTED = r"""\begin{equation}\label{ab}
\sum_{i=0}^7 \alpha_i u^{n+i}+\vartheta\tau A u^{n+7}+(1-\vartheta)\tau A u^{n+6}
=\vartheta\tau f^{n+7}+(1-\vartheta)\tau f^{n+6}
\end{equation}"""
AT_THREE = r"""\begin{equation}\label{ab-3}
\sum_{i=0}^7 \alpha_i u^{n+i}+3\tau A u^{n+7}-2\tau A u^{n+6}=3\tau f^{n+7}-2\tau f^{n+6},
\quad n=0,\dotsc,N-7.
\end{equation}"""


@pytest.mark.parametrize(
    ("method", "solved", "order"),
    [
        (["y_{n+1} = y_n + h(a f_{n+1} + b f_n)"], {"a": "1/2", "b": "1/2"}, 2),
        ([TWO_STEP], {"a_0": "-5", "a_1": "4", "b_0": "2", "b_1": "4"}, 3),
        (["y_{n+2} + A y_{n+1} + B y_n = h C f_{n+2}"], {"A": "-4/3", "B": "1/3", "C": "2/3"}, 2),
        ([r"y_{n+1} = y_n + h \sum_{j=0}^1 \beta_j f_{n-j}"], {"β_0": "3/2", "β_1": "-1/2"}, 2),
        (["--alpha", "a0,a1,1", "--beta", "0,0,b"], {"a_0": "1/3", "a_1": "-4/3", "b": "2/3"}, 2),
        (["--alpha", "z^2 - 1", "--beta", "a z^2 + b z + a"], {"a": "1/3", "b": "4/3"}, 4),
        (["a y_{n+1} + b y_n = h c f_{n+1}"], {"a": "1", "b": "-1", "c": "1"}, 1),
    ],
)
def test_the_highest_order(cli, tmp_path, method, solved, order):
    found = cli("method", *method, "--order", "max", "--json", "--save", tmp_path / "c.json").json
    assert (found["solved"], found["order"], found["zero_stable"]) == (solved, order, method != [TWO_STEP])
    assert f"the method has order {order}" in wv.recheck(tmp_path / "c.json")[1]


def test_highest_is_labelled():
    text = " ".join(str(wv.method(TWO_STEP, order="max")).split())
    assert "a₁ + a₀ + 1 = 0" in text and "highest order" in text and "Not machine-checked" in text
    assert "highest" not in str(wv.method(TWO_STEP, order=3))


def test_the_letter_that_is_left_goes_to_for(cli):
    found = wv.method_for(TWO_STEP, "a_0", ("-inf", "inf"), order=2)
    assert [(part.ends, part.closed) for part in found.zero_stable_on] == [(((-1, -1), (1, 1)), (True, False))]
    solved = cli("method", TWO_STEP, "--order", 2, "--for", "a_0", -1, 1, "--json").json["solved"]
    assert solved["a_1"] == "-a_0 - 1" and solved["a_0"] == "a_0"


def test_the_papers_own_equations():
    paper = wv.method("wsbdf7").method
    assert wv.check(AT_THREE, "1.6,-1.6,1.1,-0.3", order=7).method == paper
    assert wv.find(AT_THREE, order=7).proved and wv.energy(AT_THREE, order=7).method == paper
    (part,) = wv.method_for(WEIGHTED, "theta", (1, "inf"), order=7).zero_stable_on
    assert abs(part.ends[0][0] - F("1.1810895375680")) < 1e-13 and part.high is None


def test_both_halves_of_a_pair():
    found = wv.imex("(3u^{n+1} - 4u^n + u^{n-1})/(2τ) = ν Δu^{n+1} + a N(u^n) + b N(u^{n-1})", order=2)
    assert found.gamma == (-1, 2, 0)


def test_sympy_symbols():
    a, b = sympy.symbols("a b")
    assert wv.method(([-1, 1], [a, b]), order="max").order == 2


@pytest.mark.parametrize(
    ("given", "words", "followed"),
    [
        ([], "add --order max", ["--order", "max"]),
        (["--order", "4"], "the highest is 3, with a_1 = 4", ["--order", "3"]),
        (["--order", "2"], "as in --for b_0 -inf inf", ["--order", "2", "--for", "b_0", "-inf", "inf"]),
        (["--order", "1"], "leaves b_1, b_0 free, with a_1 = b_1 + b_0 - 2", ["--order", "max"]),
        (["--order", "3", "--for", "a_0", "0", "1"], "ask for --order 2", ["--order", "2", "--for", "a_0", "0", "1"]),
        (["--order", "best"], "max", ["--order", "max"]),
    ],
)
def test_advice_that_works(cli, given, words, followed):
    run = cli("method", TWO_STEP, *given)
    assert run.status == 2 and words in run.err and cli("method", TWO_STEP, *followed).status == 0


def test_letters_must_enter_linearly():
    with pytest.raises(wv.InputError, match="linearly"):
        wv.method("y_{n+1} = y_n + h(a^2 f_{n+1} + b f_n)", order=2)


@pytest.mark.parametrize("method", ["bdf2", ("-1,1", "0,1"), "y_{n+1} = y_n + h f_n"])
def test_an_order_that_is_not_used_is_named(method):
    with pytest.warns(wv.Hint, match="no coefficient is unknown"):
        wv.method(method, order=2)


def test_a_solved_number_past_a_double(cli):
    run = cli("method", "y_{n+1}=y_n+h(1e5000 f_{n-1}+a f_n+b f_{n+1})", "--order", "max", "--json")
    assert (run.status, run.json["order"]) == (0, 2) and len(run.json["solved"]["a"]) > 5000


def test_64_steps_of_unknowns():
    source = read_source(r"y_{n+64} = y_{n+63} + h\sum_{j=0}^{64} b_j f_{n+j}", order="max")
    assert source.method == read_source("am64").method and source.method.solving.order == 65
