"""The laws of the reader: ways to rewrite a scheme that must not change its terms. They need no oracle."""

import random
import re
from dataclasses import dataclass, replace
from fractions import Fraction as F
from functools import cache

import pytest

import wsbdf_verify as wv
from wsbdf_verify.reading import conventions
from wsbdf_verify.reading.methods import read_source
from wsbdf_verify.report.text import plain

# Newest first: the difference and its divisor, the implicit weights, and the explicit ones.
METHODS = [
    ([1, -1], 1, [1], [0, 1]),
    ([1, -1], 1, [F(1, 2), F(1, 2)], [0, F(3, 2), F(-1, 2)]),
    ([3, -4, 1], 2, [1], [0, 2, -1]),
    ([1, 0, -1], 2, [F(1, 2), 0, F(1, 2)], [0, 1]),
    ([11, -18, 9, -2], 6, [1], [0, 3, -3, 1]),
]
# An @ stands for a level. Each has the sign with which it usually stands on the right.
OPERATORS = ["+Δ u@", "+ν Δ u@", "-A u@", "+L u@", "-ν Δ^2 u@", "+ν u_{xx}@", "+∇·(a(x)∇u@)", "-ν u@", "-ν K u@"]
FUNCTIONS = ["-f(u@)", "+N(u@)", "-(u@)^3", "-u@ u_x@", "+Δ f(u@)", "+c u@(1 - u@)", "-b·∇u@", "+Adv(u@)", "+sin(u@)"]
STABILIZERS = ["-S ", "-σ ", "+σ Δ", "-σ τ "]
MASSES = ["", "", "", "M ", "ε "]


@dataclass(frozen=True)
class Piece:
    sign: str
    factor: str
    subject: str
    weights: list
    is_on_the_left: bool = False

    def body(self, shift=0):
        levels = (f"n{1 - j + shift:+}".removesuffix("+0") for j in range(len(self.weights)))
        values = [(w, self.subject.replace("@", f"^{{{level}}}")) for w, level in zip(self.weights, levels) if w]
        texts = [f"{'+-'[w < 0]} {'' if abs(w) == 1 else f'({abs(w)})'}{value}" for w, value in values]
        inside = " ".join(texts).removeprefix("+ ")
        return f"{self.factor}({inside})" if len(values) > 1 or self.factor else inside


@dataclass(frozen=True)
class Scheme:
    mass: str
    difference: Piece
    divisor: int
    pieces: list

    def text(self, shift=0, times_the_step=False, bodies=None):
        left = [f"{self.mass}{self.difference.body(shift)}/({self.divisor}{'' if times_the_step else ' τ'})"]
        right = ["0"]
        for piece, body in zip(self.pieces, bodies or [piece.body(shift) for piece in self.pieces]):
            sign = "+-"[(piece.sign == "-") != piece.is_on_the_left]
            (left if piece.is_on_the_left else right).append(f"{sign} {'τ ' * times_the_step}{body}")
        return f"{' '.join(left)} = {' '.join(right)}"


def draw(rng):
    difference, divisor, implicit, explicit = rng.choice(METHODS)
    pieces = [
        Piece(text[0], "", text[1:], implicit)
        for text in rng.sample(OPERATORS[:7], 1) + OPERATORS[7:][: rng.randint(0, 2)]
    ]
    pieces += [Piece(text[0], "", text[1:], explicit) for text in rng.sample(FUNCTIONS, rng.randint(0, 2))]
    if rng.random() < 0.3:
        stabilizer = rng.choice(STABILIZERS)
        pieces.append(Piece(stabilizer[0], stabilizer[1:], "u@", [1, -1]))
    if rng.random() < 0.3:
        pieces.append(Piece("+", "", "g@", implicit))
    return Scheme(rng.choice(MASSES), Piece("+", "", "u@", difference), divisor, pieces)


@cache
def read(text):
    """Every law starts from the same schemes."""
    return read_source(text, any_rows=True).method


def terms_of(text, values=None):
    """What is read, without its order and its scale: for each kind of term, its number. Letters may get values."""
    found = {}
    for term in read(text).problem.terms:
        number, letters = term.factor.number, []
        for name, power in term.factor.letters:
            number *= (values or {}).get(name, 1) ** power
            letters += [] if name in (values or {}) else [(name, power)]
        operators = tuple((operator.name, operator.order, operator.power) for operator in term.operators)
        row = term.row[next(j for j, weight in enumerate(term.row) if weight) :]
        kind = row, tuple(sorted(letters)), term.factor.step_power, operators, term.subject.kind, term.subject.text
        found[kind] = found.get(kind, 0) + number
    return found


def swapped(text, old, new):
    return re.sub(rf"(?<![A-Za-z]){re.escape(old)}(?![A-Za-z])", new, text)


def renamed(rng, scheme):
    """A letter gets another name of its row in the table."""
    rows = {
        "τ": conventions.STEPS[:-2],
        "n": ("m", "i"),
        "u": "wyφUθ",
        "f": set(conventions.FUNCTIONS) - {"N", "g"},
        "A": "BQ",
        "L": "D",
        "ν": "κλμd",
    }
    old = rng.choice([letter for letter in rows if swapped(scheme.text(), letter, "") != scheme.text()])
    new = rng.choice(sorted(rows[old]))
    theirs = terms_of(swapped(scheme.text(), old, new))
    return sorted(swapped(repr(item), new, old) if old in "ufALν" else repr(item) for item in theirs.items())


def named_piece(rng, scheme):
    """A whole term, or its subject at every level, is defined before or after the scheme."""
    k, bodies = rng.randrange(len(scheme.pieces)), [piece.body() for piece in scheme.pieces]
    if rng.random() < 0.5:
        name = rng.choice(["q", "P^*", "μ^{n+1}"])
        definition, bodies[k] = f"{name} = {bodies[k]}", name
    else:
        definition = f"z^m = {scheme.pieces[k].subject.replace('@', '^m')}"
        bodies[k] = replace(scheme.pieces[k], subject="z@").body()
    lines = [scheme.text(bodies=bodies), definition]
    rng.shuffle(lines)
    return rng.choice([", ", "\n", r" \\ ", r", \quad "]).join(lines)


def moved_term(rng, scheme):
    pieces = [replace(piece, is_on_the_left=rng.random() < 0.6) for piece in scheme.pieces]
    left, right = replace(scheme, pieces=pieces).text().split(" = ")
    return rng.choice([f"{left} = {right}", f"{right} = {left}"])


def echoed(rng, scheme):
    """As the terminal shows it, or in the notation that LaTeX is made from."""
    echo = read_source(scheme.text(), any_rows=True).method.problem.scheme
    return rng.choice([echo, plain(f"${echo}$").replace("\0", " ")])


REWRITINGS = {
    "a shifted index": lambda rng, scheme: scheme.text(shift=rng.choice([-3, -1, 1, 2])),
    "both sides times the step": lambda rng, scheme: scheme.text(times_the_step=True),
    "a moved term": moved_term,
    "a named piece": named_piece,
    "the echo pasted back": echoed,
}
SEEDS = range(40)


@pytest.mark.parametrize("law", REWRITINGS)
def test_a_rewriting_leaves_the_terms_as_they_are(law):
    for seed in SEEDS:
        scheme = draw(rng := random.Random(seed))
        rewritten = REWRITINGS[law](rng, scheme)
        assert terms_of(rewritten) == terms_of(scheme.text()), (scheme.text(), rewritten)


def test_a_letter_may_be_renamed_within_its_row():
    for seed in SEEDS:
        scheme = draw(rng := random.Random(seed))
        assert renamed(rng, scheme) == sorted(map(repr, terms_of(scheme.text()).items())), scheme.text()


def test_a_letter_may_be_given_a_value():
    tried = 0
    for seed in SEEDS:
        text = draw(rng := random.Random(seed)).text()
        for letter in (letter for letter in "νσ" if letter in text):
            value = rng.choice(["0.01", "2", "1/3", "7.5"])
            expected, tried = terms_of(text, {letter: F(value)}), tried + 1
            assert terms_of(swapped(text, letter, f"({value})")) == expected, (text, letter, value)
            assert terms_of(f"{text}, {letter} = {value}") == expected, (text, letter, value)
    assert tried > 25


def test_a_drawn_scheme_is_ordinary_and_so_gets_no_hint():
    methods = [read(draw(random.Random(seed)).text()) for seed in SEEDS]
    assert [method.hints for method in methods if method.hints] == []
    assert len({method.problem.text for method in methods}) > 25 and all(wv.method(m).consistent for m in methods[:5])
