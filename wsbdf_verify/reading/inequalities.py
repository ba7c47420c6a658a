"""What `positive` takes beyond a polynomial: an inequality, cosines and sines, and intervals without end."""

import re
import string
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, cast

from ..checker import MAX_DEGREE
from ..errors import InputError
from ..exact.polynomials import fraction, vector
from ..proof import Expression, Number, Operation, Power, Relation, Symbol
from .algebra import Algebra
from .parse import VARIABLES, only_letter
from .spelling import GREEK
from .syntax import CLOSING, Parser, Tree
from .values import read_polynomial, text_of

_WAVES = ("cos", "sin")
_ANGLES = frozenset([*string.ascii_letters, *GREEK.values()]) - {*"eiEIπ∇"}


@dataclass(frozen=True)
class Statement:
    """The relation is None if the text has none."""

    left: Expression
    relation: Relation | None
    right: Expression
    trigonometric: bool


class _WaveParser(Parser):
    advice = "write a polynomial as 3x^2 - 1, a cosine sum as 2 + cos x - cos(2x)/3, or two such sides with > or >="

    def split(self, token: str) -> list[str]:
        """cosh stays one word, and is refused; split, it would pass for cos h."""
        return [token] if re.search("cosh|sinh|sinc", token) else super().split(token)

    def word(self, name: str) -> Tree:
        if name not in _WAVES:
            return super().word(name)
        exponent = None
        if self.take("^"):
            exponent = self.nested(self.atom)
        if self.peek() in (*CLOSING, "\\frac"):
            argument = self.nested(self.atom)
        else:
            factors = []
            while self.numeric():
                factors.append(self.atom())
            self.take("*")
            if self.peek() not in _ANGLES:
                self.unexpected()
            argument = Tree("product", (*factors, self.atom()))
            if self.peek() in ("^", "/", "//"):
                self.fail(f"it is not clear where the argument of {name} ends; put it in brackets, as in {name}(2x)")
        wave = Tree("wave", (argument,), name=name)
        return wave if exponent is None else Tree("power", (wave, exponent))


def _is_constant(tree: Tree) -> bool:
    return tree.kind not in ("letter", "wave") and all(map(_is_constant, tree.operands))


def _wave(tree: Tree, algebra: Algebra) -> Expression:
    (argument,), multiple = tree.operands, None
    if algebra.letters and not _has_wave(argument):
        (angle,) = algebra.letters
        per_angle = Tree("inverse", (Tree("letter", name=angle),))
        multiple = algebra.number(Tree("product", (argument, per_angle)))
    if multiple is None or multiple.q != 1:
        algebra.fail(f"the argument of {tree.name} must be a whole multiple of the angle; for x/2, call that angle x")
    if abs(multiple) > MAX_DEGREE:
        algebra.fail(f"a multiple of the angle is past the limit of {MAX_DEGREE}; use a lower one")
    symbol = Symbol("cos" if tree.name == "cos" else "sin", abs(int(multiple.p)))
    return _negative(symbol) if multiple < 0 and tree.name == "sin" else symbol


def _has_wave(tree: Tree) -> bool:
    return tree.kind == "wave" or any(map(_has_wave, tree.operands))


def _negative(expression: Expression) -> Expression:
    return Operation("product", (Number(Fraction(-1)), expression))


def _expression(tree: Tree, algebra: Algebra, trigonometric: bool) -> Expression:
    """The tree as the checker will read it. Only its constant parts are worked out."""
    if _is_constant(tree):
        return Number(fraction(algebra.number(tree) or 0))
    if tree.kind == "wave":
        return _wave(tree, algebra)
    if tree.kind == "letter":
        if trigonometric:
            algebra.fail(f"{tree.name} stands outside cos and sin, so this is no trigonometric polynomial")
        return Symbol("x", 1)
    if tree.kind == "power":
        base, exponent = tree.operands
        count = algebra.whole_number(exponent) if _is_constant(exponent) else -1
        if not 0 <= count <= MAX_DEGREE:
            algebra.fail(f"an exponent must be a whole number from 0 to the limit of {MAX_DEGREE}")
        inner = _expression(base, algebra, trigonometric)
        return Symbol("x", count) if base.kind == "letter" else Power(inner, count)
    if tree.kind == "inverse":
        algebra.fail("it divides by a polynomial; divide by a nonzero number only")
    operands = tuple(_expression(operand, algebra, trigonometric) for operand in tree.operands)
    if tree.kind == "negative":
        return _negative(operands[0])
    return Operation("sum" if tree.kind == "sum" else "product", operands)


def read_statement(value: Any) -> Statement | None:
    """An inequality or a trigonometric polynomial; None for what may be a plain polynomial."""
    if isinstance(value, list | tuple):
        return None
    text = text_of(value) or ""
    if isinstance(value, bool) or type(value).__name__ in ("BooleanTrue", "BooleanFalse"):
        raise InputError(
            f"the inequality arrived as {value}: Python or SymPy has evaluated it already; pass it as text, or as "
            "sympy.Gt(left, right, evaluate=False)"
        )
    trigonometric = bool(re.search("cos|sin", text))
    if not trigonometric and not re.search(
        r"[<>=≥≤⩾⩽≧≦]|\\[gl][et](?!ft)|&[gl][te];", re.sub(r"\{\s*\w\s*=", "", text)
    ):
        return None
    parser = _WaveParser(text, {*_WAVES, *_ANGLES} if trigonometric else VARIABLES)
    left = parser.sum()
    relation = parser.take(">", ">=", "<", "<=")
    right = parser.sum() if relation else Tree("number")
    parser.finish()
    algebra = Algebra(only_letter(Tree("sum", (left, right)), parser.fail), parser.fail)
    sides = [_expression(side, algebra, trigonometric) for side in (left, right)]
    return Statement(sides[0], cast(Relation, relation) or None, sides[1], trigonometric)


def polynomial_statement(value: Any) -> Statement:
    """A polynomial as the sum of its terms, the highest first."""
    nonzero = [(k, Number(c)) for k, c in enumerate(vector(read_polynomial(value))) if c]
    terms: list[Expression] = [Operation("product", (c, Symbol("x", k))) if k else c for k, c in nonzero]
    zero = Number(Fraction(0))
    return Statement(Operation("sum", tuple(terms[::-1])) if terms else zero, None, zero, False)
