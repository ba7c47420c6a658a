"""The solved forms of a condition on the step, against the unsolved one, in exact arithmetic."""

import json
import random
import re
from dataclasses import replace
from fractions import Fraction as F
from math import prod

import pytest

import wsbdf_verify as wv
from wsbdf_verify.proof.dissipation_terms import Flow, LinearTerm
from wsbdf_verify.proof.sums import LIPSCHITZ, STEP, Letter, Role, Sum
from wsbdf_verify.report.summary import summary
from wsbdf_verify.subjects.dissipation.condition import can_hold, solve

LAMBDA = Letter(Role.DERIVATIVE, "Δ", negated=True)
S, EPSILON = Letter(Role.NUMBER, "S"), Letter(Role.NUMBER, "ε")
EIGENVALUES = [F(3, 2) ** k for k in range(-20, 21)]


def value(total, values):
    return sum(c * prod(values[letter] ** k for letter, k in letters) for letters, c in total.parts)


def holds(case, values):
    return all(
        values[STEP] ** bound.step_power * value(bound.left, values) ** bound.exponent <= value(bound.right, values)
        for bound in case
    )


def condition_of(*terms):
    """Each term is an operator with its rate."""
    return solve(Flow(tuple(LinearTerm((), operator) for operator, _ in terms), Sum.of(1), (1,)), [r for _, r in terms])


def random_condition(draw):
    lowest = draw.choice([0, -1, -1, -2])
    terms = [(Sum.of(1, (STEP, -1), (LAMBDA, lowest)), F(draw.randint(1, 9999), 5000))]
    for _ in range(draw.randint(1, 4)):
        powers = (STEP, draw.choice([0, 0, 0, 1, 2])), (draw.choice([S, EPSILON]), draw.choice([0, 1, 2, -1]))
        operator = Sum.of(draw.randint(1, 3), *powers, (LAMBDA, draw.randint(lowest, 3)))
        terms.append((operator, F(draw.randint(-3000, 9999), draw.choice([7, 4999]))))
    return condition_of(*terms)


def test_every_solved_form_implies_the_condition():
    draw, met = random.Random(1), {"power": 0, "step": 0, "every step": 0}
    for _ in range(100):
        condition = random_condition(draw)
        for _ in range(4):
            drawn = {letter: F(2) ** draw.randint(-7, 7) for letter in (STEP, S, EPSILON, LIPSCHITZ)}
            for case in (case for case in condition.cases if holds(case, drawn)):
                values = at_the_edge(case, drawn)
                slack = condition.supply - condition.demand
                coefficients = {k: value(part, values) for k, part in slack.by_power(LAMBDA).items()}
                assert min(sum(c * x**k for k, c in coefficients.items()) for x in EIGENVALUES) >= 0, (case, values)
                met["step" if any(bound.has_step for bound in case) else "every step"] += 1
                met["power"] += any(bound.exponent > 1 for bound in case)
    assert min(met.values()) > 20


def at_the_edge(case, values):
    """With L within a few per cent of the largest that the case allows."""
    for factor in (2**16, 256, 16, 4, 2, F(7, 5), F(6, 5), F(11, 10), F(21, 20), F(51, 50)):
        if holds(case, larger := values | {LIPSCHITZ: values[LIPSCHITZ] * factor}):
            values = larger
    return values


@pytest.mark.parametrize(
    ("rate", "bound"), [(F(2, 3), F(8, 9)), (F("0.01197"), F("0.01596")), (F(1, 1009), F("0.001321"))]
)
def test_a_long_number_is_rounded_to_the_safe_side(rate, bound):
    ((found,),) = condition_of((Sum.of(1, (STEP, -1), (LAMBDA, -1)), rate), (Sum.of(1, (LAMBDA, 1)), F(1, 3))).cases
    assert found.right == Sum.of(bound, (LIPSCHITZ, -2)) and bound <= 4 * rate / 3
    ((_,), (found,)) = condition_of((Sum.of(1, (STEP, -1)), F(1)), (Sum.of(1, (S, 1)), 1009 * rate)).cases
    assert found.right == Sum.of(1, (S, 1)) and 1 <= found.left.parts[0][1] * 1009 * rate < F("1.001")


def test_a_derivative_that_only_costs_leaves_no_step():
    condition = condition_of((Sum.of(1, (STEP, -1)), F(2)), (Sum.of(1, (LAMBDA, 1)), F(-1)))
    assert not can_hold(condition) and condition.cases == ()


EULER, BDF2 = "(u^{n+1} - u^n)/τ", "(3u^{n+1} - 4u^n + u^{n-1})/(2τ)"
MIXED = f"{EULER} = Δu^{{n+1}} - f(u^n) - (S-1)τ(u^{{n+1}} - u^n)"


def drawn_flow(draw):
    """A scheme whose stabilizations have coefficients of mixed signs, and powers of the step."""
    derivative, function = draw.choice([(EULER, "f(u^n)"), (BDF2, "(2f(u^n) - f(u^{n-1}))")])
    inner = f"-ε^2 Δu^{{n+1}} + {function}"
    for _ in range(draw.randint(1, 2)):
        factor = draw.choice(["S", "(S - 1)", "(2 - S)", "(S - ε)", "(3S + ε - 2)", "(S^2 - 1/7)"])
        operator = draw.choice(["", "", "τ", "τ", "τ^2", "(-Δ)", "τ(-Δ)"])
        inner += f" + {factor}{operator}(u^{{n+1}} - u^n)"
    return f"{derivative} = {draw.choice(['-', 'Δ'])}({inner})"


def as_a_test(printed):
    """A printed inequality, or several joined by "and", as a function of exact values. x stands for -Δ."""
    text = printed.removeprefix("for every step").removeprefix(", if ").replace("(-Δ)", "x").replace(" and ", " & ")
    tokens = re.findall(r"[\d.]+(?:e-?\d+)?|\S", text)
    words = {"≤": "<=", "≥": ">=", "^": "**", "&": " and "}
    code = ""
    for before, token in zip(["(", *tokens], tokens):
        is_product = (before[-1].isalnum() or before == ")") and (token[0].isalnum() or token == "(")
        code += "*" * is_product + (f"F('{token}')" if token[0].isdigit() else words.get(token, token))
    found = {"F": F}
    exec(f"def holds(τ, S, ε, L, x=None): return {code or True}", found)
    return found["holds"]


@pytest.mark.filterwarnings("ignore::wsbdf_verify.Hint")
def test_every_printed_form_implies_the_printed_condition():
    draw, met = random.Random(2), 0
    for _ in range(60):
        scheme = drawn_flow(draw)
        try:
            found = wv.dissipation(scheme)
        except wv.UndecidedError:
            continue
        keys = summary(found)
        assert not any("checker" in hint for hint in found.hints), scheme
        condition = as_a_test(keys["rate_condition"])
        for form in map(as_a_test, keys["solved_conditions"]):
            points = ([F(3, 2) ** draw.randint(-9, 9) for _ in "τSεL"] for _ in range(30))
            for point in (point for point in points if form(*point)):
                met += 1
                assert all(condition(*point, x) for x in EIGENVALUES[::4]), (scheme, point)
    assert met > 500


def test_a_factor_of_mixed_signs_is_solved_the_right_way_round():
    found = wv.dissipation(MIXED)
    assert summary(found)["solved_conditions"][1] == "for every step, if S ≥ 1 + L^2/16"
    assert found.confirm()[-1].endswith("holds if 1 + 1/16*L^2 <= S")


def test_a_saved_proof_keeps_its_solved_forms(tmp_path):
    (found := wv.dissipation(MIXED)).save(tmp_path / "flow.json")
    loaded = wv.load(tmp_path / "flow.json")
    assert loaded.condition == found.condition and json.loads(loaded.certificate())["version"] == 5
    assert summary(loaded)["solved_conditions"] == summary(found)["solved_conditions"]
    assert "S ≥ 1 + L²/16" in wv.transcript(loaded).partition("PROVED")[2]


def test_a_file_of_version_4_says_that_it_has_no_solved_forms(root):
    file = root / "tests" / "released" / "version-4" / "balance.json"
    assert "the solved forms are not in this file" in wv.recheck(file)[-1]
    assert "are not in the certificate" in " ".join(wv.transcript(wv.load(file)).split())


def test_a_form_that_the_checker_rejects_is_not_printed(monkeypatch):
    def with_a_false_form(flow, rates):
        honest = solve(flow, rates)
        first, (second,) = honest.cases
        return replace(honest, cases=(first, (replace(second, left=second.right, right=second.left),)))

    monkeypatch.setattr("wsbdf_verify.subjects.dissipation.balance.solve", with_a_false_form)
    with pytest.warns(wv.Hint, match="the checker does not accept it"):
        found = wv.dissipation(MIXED)
    assert len(found.condition.cases) == 1 and "L²/16" not in wv.transcript(found)


def test_the_latex_derives_the_solved_form_and_writes_a_number_as_a_number():
    text = wv.export(wv.dissipation(f"{BDF2} = Δ(-ε^2 Δu^{{n+1}} + 2f(u^n) - f(u^{{n-1}}))"), "latex")
    proof = text.partition("\\begin{proof}")[2]
    assert "The inequality of the means gives" in proof and "G_{0} = 7/12" in proof and "array" not in proof


def test_a_function_of_the_gradient_is_refused_for_that():
    with pytest.raises(wv.InputError, match="has a derivative or another operator inside a function") as refusal:
        wv.dissipation(f"{EULER} = -ε^2Δ^2u^{{n+1}} + ∇·((|∇u^n|^2 - 1)∇u^n)")
    assert "no gradient flow" not in str(refusal.value)


def test_the_derivation_leaves_the_authors_letters_alone():
    found = wv.dissipation("(U^{n+1} - U^n)/k = Δ(-ΔU^{n+1} + f(U^n) + V(U^{n+1} - U^n))")
    assert "4ZY ≥ (L - 2V)²" in " ".join(wv.transcript(found).split())
