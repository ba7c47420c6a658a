"""A linear multistep method from its difference equation."""

import re
import string
from dataclasses import dataclass
from typing import NoReturn

from flint import fmpq_poly

from ..checker import MAX_STEPS
from ..errors import InputError, quoted
from .algebra import Algebra, Ratio, by_powers
from .parse import for_option
from .spelling import GREEK, normalize
from .syntax import CLOSING, Parser, Tree, difference

_INDICES, _SLOPES, _TIMES = "nkijml", "fF", "tx"
_STEPS = ("h", "τ", "Δt", "δt", "dt", "Δx", "dx", "k")
_WORDS = frozenset([*string.ascii_letters, *GREEK.values(), *_STEPS])
_EXAMPLE = "y_{n+1} = y_n + h f_{n+1}"
_ONE_SLOPE = "call the whole right side f, an operator as in -Au included, and give an explicit half by --gamma"


@dataclass(frozen=True)
class _Symbol:
    """A value y or a slope f, so many steps after the index."""

    role: str
    offset: int


def is_equation(text: str) -> bool:
    return "=" in text


class _EquationParser(Parser):
    advice = f"write the equation as in {_EXAMPLE}"

    def __init__(self, text: str, parameter: str) -> None:
        super().__init__(text, _WORDS)
        self.parameter = parameter
        self.symbols: dict[str, _Symbol] = {}
        self.indices: set[str] = set()
        self.solutions: set[str] = set()

    def prepare(self, text: str) -> str:
        text = re.sub(r"\\(d?)dot\s*(?:\{\s*(\w)\s*\}|(\w))", lambda m: f" {m[2] or m[3]}'" + "'" * len(m[1]), text)
        text = re.sub(r"\^\s*\{?\s*((?:\\prime\s*)+)\}?", lambda m: "'" * m[1].count("prime"), normalize(text))
        return re.sub(r"([Δδ])\s+([tx])", r"\1\2", re.sub("&|:(?==)", "", text)).rstrip(" \n.,;")

    def refuse(self, reason: str) -> NoReturn:
        raise InputError(f"{quoted(self.text)} is not a linear multistep method: {reason}; {self.advice}")

    def unexpected(self) -> NoReturn:
        if self.peek() == ",":
            self.fail("a comma is not expected here; write decimals with a point, and give the equation alone")
        super().unexpected()

    def word(self, name: str) -> Tree:
        if name == self.parameter and self.peek() != "_":
            return Tree("letter", name=name)
        primes = self._primes()
        if name in _STEPS and self.peek() == "_":
            self.refuse("its step has an index, but the steps must be equal")
        offset = None if name in _STEPS else self._index()
        if offset is None and self.peek() in ("(", "[") and (name in _SLOPES or name in "yuwYUW"):
            offset = self._arguments(name)
        primes += self._primes()
        if primes > (name not in _SLOPES):
            self.refuse("it has a second derivative")
        if offset is None:
            if name in _SLOPES or primes:
                self.refuse(f"{name} has neither an index nor arguments")
            return Tree("letter", name=name)
        if name not in _SLOPES:
            self.solutions.add(name)
        key = f"{name}{chr(39) * primes}[{offset}]"
        self.symbols[key] = _Symbol("f" if primes or name in _SLOPES else "y", offset)
        return Tree("letter", name=key)

    def _primes(self) -> int:
        count = 0
        while self.take("'"):
            count += 1
        return count

    def _index(self) -> int | None:
        """The offset in a subscript, a superscript or brackets that follow, if they hold an index."""
        ahead = [token for token in self.tokens[:-6:-1] if token not in ("{", "(", "[")]
        lettered = "".join(ahead[self.peek() == "^" :][:1]) in tuple(_INDICES)
        if not (self.peek() == "_" or (self.peek() in ("^", "(", "[") and lettered)):
            return None
        self.take("_", "^")
        tree = self.nested(self.atom) if self.peek() in CLOSING or self.peek() not in _WORDS else None
        tree = tree or Tree("letter", name=self.tokens.pop())
        letters = set(tree.letters())
        self.indices |= letters
        if not letters <= set(_INDICES) or len(self.indices) > 1:
            self.fail("each index must be one letter, the same throughout, plus or minus a number, as in y_{n+2}")
        return self._offset(difference(tree, Tree("letter", name=min(letters))) if letters else tree)

    def _offset(self, tree: Tree) -> int:
        offset = Algebra(sorted(set(tree.letters())), self.fail).number(tree)
        if offset is None or offset.q != 1:
            self.refuse("it has a half step, or another point between the grid points")
        if abs(offset) > 2 * MAX_STEPS:
            self.fail(f"an index is past the limit of {MAX_STEPS} steps")
        return int(offset.p)

    def _arguments(self, name: str) -> int:
        """The one offset of all the arguments, in f(t_n, y_n), f(y_n), f(t_n + h, y_{n+1}) or y(t_n)."""
        solutions, self.solutions = self.solutions, set()
        closing = CLOSING[self.tokens.pop()]
        trees = [self.nested(self.sum)]
        while self.take(","):
            trees.append(self.nested(self.sum))
        self.expect(closing)
        letters = [letter for tree in trees for letter in tree.letters()]
        if any(self.symbols[letter].role == "f" for letter in letters if letter in self.symbols):
            self.refuse("it has f inside f, as a Runge-Kutta or predictor-corrector method does")
        # In f(t_n, x_n) and f(x_n, y_n) alike, the time is the argument that comes first.
        times = [t for t in _TIMES if any(letter[0] == t for letter in letters)][:1]
        times = times if len(trees) > 1 or name not in _SLOPES else []
        offsets = {self._argument(tree, times) for tree in trees}
        if len(trees) > 2 or len(offsets) > 1:
            self.refuse(f"the arguments of {name} are not the time and the value of one grid point")
        if name in _SLOPES and not self.solutions - {*times, "t"}:
            self.refuse("the arguments of f hold no value of the solution")
        self.solutions = solutions | (self.solutions - set(times))
        return offsets.pop()

    def _argument(self, tree: Tree, times: list[str]) -> int:
        letters = set(tree.letters())
        if tree.kind == "letter" and tree.name in self.symbols:
            return self.symbols[tree.name].offset
        steps = letters & set(_STEPS)
        if len(letters - steps) != 1 or (time := min(letters - steps))[0] not in times:
            self.refuse("f is taken at a combination of values, as in a one-leg method or the implicit midpoint rule")
        per_step = Tree("inverse", (Tree("letter", name=min(steps, default="h")),))
        later = self._offset(Tree("product", (difference(tree, Tree("letter", name=time)), per_step)))
        return later + (self.symbols[time].offset if time in self.symbols else 0)


def _expanded(parser: _EquationParser) -> tuple[list[_Symbol], Ratio, Algebra]:
    """The left side less the right, in the parameter, the step and the symbols."""
    if re.search(r"_[a-z][-+]\d+\s*=", parser.text):
        parser.fail("an index such as n+1 needs braces")
    left = parser.sum()
    parser.expect("=")
    tree = difference(left, parser.sum())
    parser.finish()
    letters = list(dict.fromkeys(tree.letters()))
    symbols = {letter: parser.symbols[letter] for letter in letters if letter in parser.symbols}
    steps = [letter for letter in letters if letter in _STEPS and letter not in (*parser.indices, parser.parameter)]
    if len(parser.solutions) > 1:
        names = " and ".join(sorted(parser.solutions)[:2])
        parser.refuse(f"it has the sequences {names} beside f, and one is allowed; {_ONE_SLOPE}")
    if others := [letter for letter in letters if letter not in (*symbols, *steps[:1], parser.parameter)]:
        parser.fail(f"{quoted(others[0])} is not expected here; {_ONE_SLOPE}; {for_option(others[0])}")
    if not steps or {symbol.role for symbol in symbols.values()} != {"y", "f"}:
        parser.refuse("it needs values such as y_n, slopes such as f_n, and a step such as h")
    algebra = Algebra([parser.parameter, *steps, *symbols], parser.fail)
    return list(symbols.values()), algebra.evaluate(tree), algebra


def equation_coefficients(text: str, parameter: str = "") -> tuple[list[fmpq_poly], list[fmpq_poly], list[fmpq_poly]]:
    """The numerators of α and β as polynomials in the parameter, and all that was divided by."""
    parser = _EquationParser(text, parameter)
    symbols, value, algebra = _expanded(parser)
    divisors = [by_powers(divisor) for divisor in algebra.divisors]
    if any(len(divisor) > 1 or any(next(iter(divisor))[1:]) for divisor in divisors):
        parser.refuse("it divides by more than a multiple of the step")
    parts: dict[str, dict[int, fmpq_poly]] = {"y": {}, "f": {}}
    step_powers: dict[str, set[int]] = {"y": set(), "f": set()}
    for (step_power, *powers), coefficient in by_powers(value.top).items():
        if sum(powers) != 1:
            braces = "a term has neither y nor f; is y_{n+1} without braces?"
            parser.refuse("it is not linear" if any(powers) else braces)
        symbol = symbols[powers.index(1)]
        parts[symbol.role][symbol.offset] = parts[symbol.role].get(symbol.offset, 0) + coefficient
        step_powers[symbol.role].add(step_power)
    if step_powers["y"] == {0} and max(step_powers["f"], default=0) > 1:
        parser.refuse("f is multiplied by a power of the step, as in a method for a second derivative")
    if step_powers != {"y": {0}, "f": {1}}:
        quotient = "; for a quotient write /(2h), not /2h" if re.search(r"/\s*\d+\s*[^\W\d]", text) else ""
        parser.refuse(f"every f, and no y, must be multiplied by the step{quotient}")
    oldest, newest = min([*parts["y"], *parts["f"]]), max(parts["y"])
    if max(parts["f"]) > newest or newest == oldest:
        parser.refuse("it does not give a newest y from older values")
    alpha, beta = ([part.get(j, fmpq_poly()) for j in range(oldest, newest + 1)] for part in parts.values())
    return alpha, [-b for b in beta], [p for divisor in divisors for p in divisor.values()]


def parse_equation(text: str) -> tuple[fmpq_poly, fmpq_poly]:
    r"""α and β, at the scale at which they were written.

    >>> parse_equation(r"\frac{u^{n+1} - u^n}{\tau} = f(t_{n+1}, u^{n+1})")
    (x + (-1), x)
    """
    alpha, beta, _ = equation_coefficients(text)
    return fmpq_poly([a[0] for a in alpha]), fmpq_poly([b[0] for b in beta])
