"""Whatever `dissipation` proves of a pasted scheme is true when that scheme is run.

Each drawn term has its text and its meaning. Nothing here comes from the reader: the printed energy, conditions and
assumptions are evaluated by the few lines below, with every number as a multiple of the unit matrix.
"""

import random
import re
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

import numpy as np
import pytest

import wsbdf_verify as wv
from wsbdf_verify.report.summary import summary

pytestmark = pytest.mark.filterwarnings("ignore::wsbdf_verify.Hint")
SIZE, STEPS = 3, 7
UNIT = np.eye(SIZE)
LEVELS = ["n+1", "n", "n-1", "n-2"]
# Newest first: the weights of the difference, and those of extrapolation.
METHODS = [(["1", "-1"], [0, 1]), (["3/2", "-2", "1/2"], [0, 2, -1]), (["11/6", "-3", "3/2", "-1/3"], [0, 3, -3, 1])]
MASSES = ["", "", "", "", "", "ε", "3", "M", "i", "-"]
MOBILITIES = ["", "", "", "-Δ", "-Δ", "-MΔ", "M", "c"]
STIFF = ["-Δ", "-ε^2Δ", "Δ^2", "(1 + Δ)^2", "A", "-L", "Δ", "-A"]
LOWER = ["1", "-1", "-c", "c", "-Δ", "Δ", "K", "b·∇"]
STABILIZERS = ["S", "S", "Sτ", "-SτΔ", "Sτ^2A", "-S", "-SΔ"]
NODES, WEIGHTS = np.polynomial.legendre.leggauss(24)


@dataclass(frozen=True)
class Value:
    """A matrix or a column, with the arithmetic of a formula."""

    array: np.ndarray

    def __add__(self, other):
        return Value(self.array + other.array)

    def __neg__(self):
        return Value(-self.array)

    def __sub__(self, other):
        return self + -other

    def __mul__(self, other):
        return Value(self.array @ other.array)

    def __truediv__(self, other):
        return Value(np.linalg.solve(other.array, self.array))

    def __pow__(self, other):
        power = round(other.array[0, 0])
        return Value(self.array**power if self.array.ndim == 1 else np.linalg.matrix_power(self.array, power))


def evaluate(text, names):
    code, after_a_value = [], False
    for token in re.findall(r"f\(u\)|\d[\d.]*(?:e-\d+)?|\S", text.replace("b·∇", "b")):
        is_value = token not in "+-/^()"
        if after_a_value and (is_value or token == "("):
            code.append("*")
        code.append(f"look({token!r})" if is_value else token.replace("^", "**"))
        after_a_value = is_value or token == ")"

    def look(token):
        if token == "f(u)":
            return Value(names["f"](names["u"]))
        return Value(float(token) * UNIT if token[0].isdigit() else names[token])

    scope = {"look": look}
    exec(f"result = {' '.join(code)}", scope)
    return scope["result"].array


@dataclass(frozen=True)
class Term:
    """On the left side: operator · Σ weights·subject, or the subject at that combination."""

    operator: str
    subject: str
    weights: list
    at_the_combination: bool = False

    @property
    def text(self):
        def combination(subject):
            values = [(w, subject.replace("u", f"(u^{{{level}}})")) for w, level in zip(self.weights, LEVELS) if w]
            return " + ".join(f"({w})*{value}".replace("((u", "(u").replace("}))", "})") for w, value in values)

        inside = self.subject.replace("u", combination("u")) if self.at_the_combination else combination(self.subject)
        return f"({self.operator or 1})*({inside})" if self.subject != "g" else f"({self.operator})*g"

    def value(self, names, newest_first):
        pairs = [(float(Fraction(w)), u) for w, u in zip(self.weights, newest_first) if w]
        if self.at_the_combination:
            pairs = [(1, sum(w * u for w, u in pairs))]
        subject = sum(w * evaluate(self.subject, names | {"u": u}) for w, u in pairs)
        return evaluate(self.operator or "1", names) @ subject


@dataclass(frozen=True)
class Equation:
    """derivative + mobility·(terms) + outside = 0."""

    derivative: Term
    mobility: str
    terms: list
    outside: list

    @property
    def text(self):
        inside = " + ".join(term.text for term in self.terms)
        parts = [f"{self.derivative.text}/τ", f"({self.mobility or 1})*({inside})", *(t.text for t in self.outside)]
        return f"{' + '.join(parts)} = 0"

    def residual(self, names, values):
        inside = evaluate(self.mobility or "1", names) @ sum(term.value(names, values) for term in self.terms)
        outside = sum(term.value(names, values) for term in self.outside)
        return self.derivative.value(names, values) / names["τ"][0, 0] + inside + outside

    def next_value(self, names, older):
        """By Newton's method; None if that does not converge."""
        value = older[0]
        for _ in range(25):
            residual = self.residual(names, [value, *older])
            slopes = [(self.residual(names, [value + 1e-6 * e, *older]) - residual) / 1e-6 for e in UNIT]
            change = np.linalg.solve(np.transpose(slopes), residual)
            value = value - change
            if abs(change).max() < 1e-10 * (1 + abs(value).max()):
                return value
        return None


def draw(rng):
    difference, extrapolation = rng.choice(METHODS)
    newest, change = [1], [1, -1]
    terms = [Term(rng.choice(STIFF[:5] * 3 + STIFF), "u", rng.choice([newest] * 8 + [extrapolation, ["3/4", "1/4"]]))]
    if rng.random() < 0.8:
        weights = rng.choice([extrapolation] * 3 + [newest, [0, 1], ["1/2", "1/2"]])
        is_once = len([w for w in weights if w]) > 1 and rng.random() < 0.3
        terms.append(Term(rng.choice(["1", "-1", "1/ε^2", "2"]), "f(u)", weights, is_once))
    if rng.random() < 0.3:
        terms.append(Term("1", "u^3", newest))
    if rng.random() < 0.4:
        terms.append(Term(rng.choice(LOWER), "u", rng.choice([newest, extrapolation])))
    outside = [Term("-1", "g", newest)] if rng.random() < 0.15 else []
    if rng.random() < 0.5:
        weights = rng.choice([change, change, [1, -2, 1] if len(difference) > 2 else change])
        rng.choice([terms, terms, outside]).append(Term(rng.choice(STABILIZERS), "u", weights))
    mass = rng.choice(MASSES)
    return Equation(Term("-1" if mass == "-" else mass, "u", difference), rng.choice(MOBILITIES), terms, outside)


def letters(rng, assumptions):
    """A capital is a matrix unless it is taken for a number, and −L is positive if the assumptions say so."""

    def positive():
        root = rng.normal(size=(SIZE, SIZE))
        return (root @ root.T + UNIT / 10) * 10 ** rng.uniform(-1, 1)

    numbers = "".join(sentence.partition("taken")[0] for sentence in assumptions if "positive number" in sentence)
    names = {name: 10 ** rng.uniform(-1, 1) * UNIT for name in "εcAKLMS"}
    names |= {name: positive() for name in "AKLMS" if name not in numbers}
    if any(sentence.startswith("-L is") for sentence in assumptions):
        names["L"] = -names["L"]
    skew, slope = np.triu(rng.normal(size=(SIZE, SIZE))), rng.choice([-1, 1])
    function = rng.choice([np.sin, lambda u: slope * u, lambda u: slope * u])
    return names | {"Δ": -positive(), "b": skew - skew.T, "i": 1j * UNIT, "g": rng.normal(size=SIZE), "f": function}


class Printed:
    """The theorem, as the JSON gives it."""

    def __init__(self, keys, names):
        self.keys, self.names, self.functions, self.bounds = keys, names, {}, {}
        for sentence in keys["assumptions"]:
            if found := re.match(
                r"(?!A further)(.*) is (?:assumed to be )?the derivative of (?:some|a convex) (.)\(u\)", sentence
            ):
                self.functions[found[2]] = found[1]
            if constant := re.search(r"(Lipschitz constant |at least -)(.)", sentence):
                self.bounds[constant[2]] = self.bound(found[1] if found else "0u", constant[1]) * UNIT

    def bound(self, function, kind):
        """The slopes of f are between −1 and 1, and those of u³ are nonnegative."""
        linear = function.replace("u^3", "(0u)")
        names = [self.names | {"f": lambda u, sign=sign: sign * u} for sign in (-1, 1)]
        slopes = np.linalg.eigvalsh([[evaluate(linear, known | {"u": e}) for e in UNIT] for known in names])
        return abs(slopes).max() if "Lipschitz" in kind else max(0, -slopes.min())

    def holds(self, condition, tau):
        names = self.names | self.bounds | {"τ": tau * UNIT}
        for inequality in filter(None, re.sub("for every step(, if )?", "", condition).split(" and ")):
            low, high = inequality.split(" ≤ ") if "≤" in inequality else inequality.split(" ≥ ")[::-1]
            if np.linalg.eigvalsh(evaluate(high, names) - evaluate(low, names)).min() < 0:
                return False
        return True

    def energy(self, names, u):
        text, total = self.keys["energy"].partition(" = ")[2], 0.0
        if quadratic := re.match(r"\((.*?), u\)/2", text):
            total += u @ evaluate(quadratic[1], names | {"u": u}) / 2
        if forcing := re.search(r" - \(([^,]*), u\)$", text):
            total -= u @ evaluate(forcing[1], names)
        for potential, function in self.functions.items():
            assert f"{potential}(u)" in text
            total += sum(w / 2 * u @ evaluate(function, names | {"u": (1 + x) / 2 * u}) for x, w in zip(NODES, WEIGHTS))
        return total

    def modified_energy(self, names, newest_first):
        mean = sum(float(Fraction(weight)) * u for weight, u in zip(self.keys["nu"], newest_first))
        total = self.energy(names, mean)
        for term in self.keys["rates"]:
            changes = np.diff(newest_first[len(term["G"]) :: -1], axis=0)
            products = changes @ evaluate(term["operator"], names) @ changes.T
            total += sum(
                float(Fraction(c)) * products[i, j] for i, row in enumerate(term["G"]) for j, c in enumerate(row)
            )
        return total


def rises(equation, printed, tau, rng):
    names = printed.names | {"τ": tau * UNIT}
    values = list(rng.normal(size=(len(equation.derivative.weights) - 1, SIZE)))
    energies = [printed.modified_energy(names, values)]
    while len(energies) < STEPS and abs(values[0]).max() < 8:
        if (value := equation.next_value(names, values)) is None:
            break
        values.insert(0, value)
        energies.append(printed.modified_energy(names, values))
    return any(new - old > 1e-7 * (1 + abs(old)) for old, new in pairwise(energies))


def judge(seed):
    """What became of one equation: its verdict; or whether it ran, and whether a longer step breaks the theorem."""
    equation, rng = draw(random.Random(seed)), np.random.default_rng(seed)
    try:
        claim = wv.dissipation(equation.text)
    except (wv.InputError, wv.UndecidedError) as error:
        return type(error).__name__
    if not claim.proved:
        return "refuted"
    keys = summary(claim)
    printed = Printed(keys, letters(rng, keys["assumptions"]))
    outcome = "never met"
    for condition in [*keys["solved_conditions"], keys["rate_condition"]]:
        tau = next((tau for tau in 30 * 0.7 ** np.arange(50) if printed.holds(condition, tau)), None)
        if tau is not None:
            assert printed.holds(keys["rate_condition"], tau), equation.text
            outcome, longest = "ran", tau
    if outcome == "ran":
        assert not rises(equation, printed, longest, rng), equation.text
        if longest < 3 and rises(equation, printed, 10 * longest, rng):
            return "ran, and rose with a longer step"
    return outcome


def test_the_printed_energy_falls_under_the_printed_condition():
    outcomes = [judge(seed) for seed in range(36)]
    assert sum(outcome.startswith("ran") for outcome in outcomes) > 18
    assert {"InputError", "UndecidedError", "ran, and rose with a longer step"} <= set(outcomes)
