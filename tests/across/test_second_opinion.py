"""With a computation of the checker broken, the provers still know better: the right verdict, or none."""

from contextlib import suppress
from fractions import Fraction as F

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import wsbdf_verify as wv
from wsbdf_verify import checker

LONE = ("(z-1)(z+1+(a^2-2)^2)", "z^2")
CALLS = [
    lambda: wv.method_for(LONE, "a", (0, 3)),
    lambda: wv.method_for(("z - 1", "1 - a^2, a^2"), "a", (0, 2)),
    lambda: wv.check_for("bdf2", "a^2 - 1", "a", (1, 2)),
    lambda: wv.method("ab3"),
    lambda: wv.check("bdf3", "0.0835"),
]
BREAKS = {
    "subresultant": lambda *_: [1],
    "critical_polynomials": lambda *_: [],
    "facts_at": lambda *_: (1, [False] * 3),
    "root_condition": lambda *_, **__: True,
    "negative_beside": lambda *_: False,
    "has_tangent": lambda *_: True,
    "is_multiplier": lambda *_: True,
    "first_defect": lambda *_: (5, 1),
    "plain_sign": lambda *_: 1,
    "circle_part": lambda *_: [1],
    "strictly_stable": lambda *_, **__: True,
    "changes_beside": lambda *_: 0,
    "turning_places": lambda *_: [1],
    "bernstein": lambda *_: [1],
    "require_no_root": lambda *_: None,
}


@pytest.fixture(scope="module")
def truths():
    return [call() for call in CALLS]


def test_a_set_of_one_irrational_point(truths):
    (found,) = truths[0].zero_stable_on
    assert found.low == found.high and found.low.polynomial == (-2, 0, 1)


@pytest.mark.parametrize("name", BREAKS)
def test_a_broken_checker_gives_no_wrong_verdict(monkeypatch, truths, name):
    monkeypatch.setattr(checker, name, BREAKS[name])
    for call, truth in zip(CALLS, truths):
        with suppress(wv.UndecidedError, ArithmeticError, IndexError):
            assert call() == truth


def test_a_fault_that_changes_an_answer_withdraws_the_verdict(monkeypatch):
    monkeypatch.setattr(checker, "root_condition", lambda *_, **__: False)
    with pytest.raises(wv.UndecidedError, match="misjudged"):
        CALLS[0]()


ENTRY = st.sampled_from(["0", "1", "2", "-1", "a", "a^2", "1 - a", "a^2 - 2", "1/2"])


@settings(max_examples=40)
@given(ENTRY, ENTRY, ENTRY, ENTRY, st.booleans())
def test_both_opinions_agree_on_random_families(first, second, third, fourth, with_mu):
    method = (f"(z - 1)(z + ({first}))", f"(a^2 + 1)z^2 + ({second})z + ({third})")
    span = (F(-3), F(3))
    found = wv.check_for(method, f"({fourth})/3", "a", span) if with_mu else wv.method_for(method, "a", span)
    assert found.confirm()
