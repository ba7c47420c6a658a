"""Whatever is PROVED of a pasted scheme is true when that scheme is run.

Equations are drawn from a grammar in which each piece has its text and its meaning. Nothing here comes from the reader:
the printed assumptions are evaluated by the few lines below.
"""

import random
import re
import warnings
from dataclasses import dataclass

import numpy as np
import pytest

import wsbdf_verify as wv

pytestmark = pytest.mark.filterwarnings("ignore::PendingDeprecationWarning")  # NumPy's matrix, whose * is a product
SIZE, STEPS = 3, 8
# Newest first: the text and the weights of the difference, and the weights of extrapolation.
METHODS = [
    ("(u^{n+1} - u^n)/τ", [1, -1], [0, 1]),
    ("(3u^{n+1} - 4u^n + u^{n-1})/(2τ)", [1.5, -2, 0.5], [0, 2, -1]),
]
LEVELS = ["n+1", "n", "n-1"]
# Each text is also a Python expression, once `evaluate` has written its products out.
MASSES = ["", "", "", "ε ", "M ", "(1 - ε Δ) ", "i ", "-"]
OPERATORS = ["Δ u", "ν Δ u", "A u", "K u", "L u", "c u", "Δ^2 u", "b·∇u", "i Δ u", "Δ v", "A(t) u", "A(u) u", "N(u)"]
FURTHER = ["N(u)", "N(u)/ε^2", "Δ N(u)", "c u", "b·∇u", "f", "f", "S u"]


def letters(rng):
    def positive():
        root = rng.normal(size=(SIZE, SIZE))
        return np.matrix(root @ root.T + np.eye(SIZE) / 10)

    skew = np.triu(rng.normal(size=(SIZE, SIZE)))
    found = {name: positive() for name in "AKMS"} | {"Δ": -positive(), "L": rng.choice([-1, 1]) * positive()}
    found |= {name: 10 ** rng.uniform(-2, 0.5) for name in "ενcb"}
    return found | {"grad": np.matrix(skew - skew.T), "i": 1j, "N": np.sin, "g": np.matrix(rng.normal(size=(SIZE, 1)))}


def evaluate(text, names):
    text = text.replace("·∇", " grad ").replace("A(t)", "(1 + t) A ").replace("A(u)", "(1 + (u.H u).item()) A ")
    text = re.sub(r"(?<=[\w)]) +(?=[\w(])|(?<=[\d)])(?=[^\W\d]|\()|(?<=[ΔSbcd])(?=\()", "*", text).replace("^", "**")
    scope = dict(names)
    exec(f"result = {text}", scope)
    return scope["result"]


def applied(operator, names):
    """The matrix of a printed operator, such as -ν Δ + c."""
    terms = re.split(r" (?=[-+] )", operator)
    return sum(evaluate(f"({term}) unit", names | {"unit": np.matrix(np.eye(SIZE))}) for term in terms)


@dataclass(frozen=True)
class Piece:
    """On the right side: Σ weights·subject, or the subject at that combination. The weights have the newest first."""

    subject: str
    weights: list
    at_the_combination: bool = False

    def text(self, sign):
        def at(level):
            return re.sub(r"(?<![A-Za-z])([uvf])\b", rf"\1^{{{level}}}", self.subject).replace(
                "(t)", f"(t_{{{level}}})"
            )

        if self.subject == "g":
            return f" {sign} g"
        if self.at_the_combination:
            combination = "".join(f"{w:+}u^{{{level}}}" for w, level in zip(self.weights, LEVELS) if w)
            return f" {sign} {self.subject.replace('(u)', f'({combination})')}"
        return f" {sign} ({' '.join(f'{w:+} {at(level)}' for w, level in zip(self.weights, LEVELS) if w)})"

    def value(self, run, n):
        if self.at_the_combination:
            return evaluate(self.subject, run.names | {"u": sum(w * run.u[n - j] for j, w in enumerate(self.weights))})
        return sum(w * run.at(self.subject, n - j) for j, w in enumerate(self.weights) if w)


@dataclass(frozen=True)
class Equation:
    mass: str
    method: tuple
    pieces: list  # each with its sign

    @property
    def text(self):
        return f"{self.mass}{self.method[0]} = 0" + "".join(piece.text(sign) for sign, piece in self.pieces)


def draw(rng):
    method = rng.choice(METHODS)
    newest = [1] + [0] * (len(method[1]) - 1)
    pieces = []
    for subject in rng.sample(OPERATORS, rng.choice([1, 1, 2])):
        usual = "+" if subject.endswith("Δ u") else "-"
        pieces.append((rng.choice([usual, usual, usual, "+", "-"]), Piece(subject, newest)))
    for subject in dict.fromkeys(rng.sample(FURTHER, rng.choice([0, 1, 1, 2]))):
        weights = rng.choice([method[2], method[2], method[2], newest, [1, -1, 0][: len(newest)]])
        is_one_leg = "N(u)" in subject and weights == [0, 2, -1] and rng.random() < 0.4
        pieces.append((rng.choice("+-"), Piece(subject, weights, is_one_leg)))
    if rng.random() < 0.2:
        pieces.append(("+", Piece("g", newest)))
    return Equation(rng.choice(MASSES), method, pieces)


class Run:
    """The equation, stepped by Newton's method from random values."""

    def __init__(self, equation, names, tau, rng, at_rest=False):
        self.equation, self.names, self.tau, self.q = equation, names, tau, len(equation.method[1]) - 1
        self.data = {name: np.matrix(rng.normal(size=(SIZE, STEPS + 3))) for name in "fv"}
        self.u = [np.matrix(rng.normal(size=(SIZE, 1)), complex) for _ in range(self.q)]
        self.u = [self.u[0]] * self.q if at_rest else self.u
        while len(self.u) < STEPS:
            self.step()

    def at(self, subject, n):
        known = {name: values[:, n] for name, values in self.data.items()} | {"t": n * self.tau}
        return evaluate(subject, self.names | known | {"u": self.u[min(n, len(self.u) - 1)]})

    def right_side(self, n, pieces=None):
        return sum(float(f"{sign}1") * piece.value(self, n) for sign, piece in pieces or self.equation.pieces)

    def residual(self, newest):
        self.u[-1], n = newest, len(self.u) - 1
        change = sum(w * self.u[n - j] for j, w in enumerate(self.equation.method[1])) / self.tau
        mass = self.equation.mass.replace("(1 - ε Δ) ", "change - ε Δ ")
        return evaluate(f"{mass}change", self.names | {"change": change}) - self.right_side(n)

    def step(self):
        self.u.append(value := self.u[-1])
        for _ in range(30):
            shifted = [self.residual(value + 1e-6 * np.eye(SIZE)[:, [k]]) for k in range(SIZE)]
            residual = self.residual(value)
            if abs(residual).max() < 1e-9 * (1 + abs(value).max()):
                return
            value = value - np.linalg.solve(np.hstack([(r - residual) / 1e-6 for r in shifted]), residual)
        raise ArithmeticError


class Printed:
    """What the assumptions say. Without any, the theorem's letters are the equation's."""

    def __init__(self, claim, equation):
        self.text = " ".join(getattr(claim, "assumptions", ()))
        first = re.sub(r" ?[uv]$", "", equation.pieces[0][1].subject)
        plain = "A" if "A is assumed" in self.text else f"{'-' if equation.pieces[0][0] == '+' else ''}{first}"
        self.operator = self.find(r"‖v‖\^2 is \(\(?(.*?)\)? v, v\)", r"A is (.*?), which is assumed") or plain
        self.mass = self.find(r"\|v\|\^2 is \(\(?(.*?)\)? v, v\)") or "1"
        self.rest = self.find(r"\^l, is (.*?)(?: at that level|, as the scheme|\.(?: |$))") or "0 g"

    def find(self, *patterns):
        return next((found[1] for pattern in patterns if (found := re.search(pattern, self.text))), None)

    def are_met_by(self, names):
        matrices = [applied(text, names) for text in (self.mass, self.operator)]
        return all(np.allclose(m, m.H) and np.linalg.eigvalsh(m).min() > 0 for m in matrices)

    def rest_at(self, run, level, u=None):
        """The forcing or the explicit part. With `u`, each function is taken there."""

        def at(subject, offset):
            if u is not None and "N" in subject:
                return evaluate(subject, run.names | {"u": u})
            return run.at(subject, level + int(offset or 0))

        if not re.search(r"\^\(?l", self.rest):
            return run.at(self.rest, level) if u is None else evaluate(self.rest, run.names | {"u": u, "f": u * 0})
        pattern = r"(?:\[(.*?)\]|(\w))\^(?:l|\(l([-+]\d)\))"
        values = {f"x{'x' * k}": at(a or b, offset) for k, (a, b, offset) in enumerate(re.findall(pattern, self.rest))}
        keys = iter(values)
        return evaluate(re.sub(pattern, lambda _: next(keys), self.rest), run.names | values)


def square(matrix, v):
    return (v.H * matrix * v).item().real


def combination(weights, values, n):
    return sum(float(w) * values[n - len(weights) + 1 + j] for j, w in enumerate(weights) if w)


def extrapolated(run, n):
    return 2 * run.u[n - 1] - run.u[n - 2]


def check_energy(claim, printed, run, mass, operator):
    method, tau, q, u = claim.method, run.tau, run.q, run.u
    is_one_leg = "as the scheme takes it" in printed.text
    f = {n: printed.rest_at(run, n, extrapolated(run, n) if is_one_leg else None) for n in range(q, STEPS)}
    data = sum(square(mass + tau * operator, v) for v in u[:q])
    second_data = sum(square(operator, v) for v in u[:q])
    for n in range(q, STEPS):
        change = combination(method.alpha, u, n) / tau
        left = mass * change + operator * combination(method.beta, u, n)
        assert np.allclose(left, combination(method.beta, f, n), atol=1e-6 * (1 + abs(left).max()))
        data, second_data = data + tau * square(operator.I, f[n]), second_data + tau * square(mass.I, f[n])
        assert square(mass + tau * operator, u[n]) <= float(claim.constants["first"]) * data
        assert square(operator, u[n]) + tau * square(mass, change) <= float(claim.constants["second"]) * second_data


def check_imex(claim, printed, run, mass, operator):
    method, tau, q, u = claim.method, run.tau, run.q, run.u
    if "each u^l stands for 2u^(l+1) - u^l" in printed.text:
        u = [extrapolated(run, n) for n in range(2, STEPS)]
        explicit = [piece for piece in run.equation.pieces if not piece[1].weights[0] or piece[1].subject == "g"]
        g = [run.right_side(n, explicit) for n in range(2, STEPS)]
    else:
        g = [printed.rest_at(run, n) for n in range(STEPS - 1)]
    data = sum(square(mass + tau * operator, v) for v in u[:q])
    for n in range(q, len(u)):
        left = mass * combination(method.alpha, u, n) / tau + operator * combination(method.beta, u, n)
        assert np.allclose(left, combination(claim.gamma, g, n), atol=1e-6 * (1 + abs(left).max()))
        forcing = tau * sum(square(operator.I, value) for value in g[:n])  # as F_l, with λ = ρ = 0
        total = square(mass, u[n]) + tau * sum(square(operator, v) for v in u[: n + 1])
        assert total <= float(claim.absorption.constant) * (data + forcing)


def check_variable(claim, printed, run, mass, operator):
    """At equal steps, and from rest, where the modified energy is ‖u‖²/2."""
    method, tau, q, u = claim.method, run.tau, run.q, run.u
    data = (q + 0.5) * square(operator, u[0])
    for n in range(q, STEPS):
        right = mass * combination(method.alpha, u, n) / tau + operator * u[n]
        assert "no forcing" not in printed.text or abs(right).max() < 1e-6 * (1 + abs(u[n]).max())
        data += tau * square(mass.I, right)
        assert square(operator, u[n]) <= float(claim.parabolic.constant) * data


COMMANDS = {
    "energy": (wv.energy, check_energy, 80),
    "imex": (wv.imex, check_imex, 60),
    "variable": (lambda text: wv.variable(text, (1, 1)), check_variable, 40),
}


@pytest.mark.parametrize("command", COMMANDS)
def test_what_is_proved_holds_when_the_scheme_is_run(command):
    (prove, check, count), choices, rng = COMMANDS[command], random.Random(command), np.random.default_rng(27)
    outcomes = []
    for equation in (draw(choices) for _ in range(count)):
        try:
            with warnings.catch_warnings(action="ignore", category=wv.Hint):
                claim = prove(equation.text)
        except wv.InputError:
            outcomes.append("refused")
            continue
        printed = Printed(claim, equation)
        if "only names the weights" in printed.text:
            assert {piece.subject.removesuffix("/ε^2") for _, piece in equation.pieces} <= {"N(u)", "f"}
        elif claim.proved and (command != "imex" or claim.absorption):
            print(equation.text, printed.text)
            names = next((found for _ in range(500) if printed.are_met_by(found := letters(rng))), None)
            assert names, "no letters meet the assumptions"
            try:
                run = Run(equation, names, 10 ** rng.uniform(-2, 0), rng, at_rest=command == "variable")
            except ArithmeticError:
                continue  # the implicit equation has no solution nearby
            check(claim, printed, run, applied(printed.mass, names), applied(printed.operator, names))
            outcomes.append("run")
    assert min(outcomes.count("run"), outcomes.count("refused")) >= count / 8
