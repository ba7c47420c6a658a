"""A number or a polynomial from text, exactly."""

import re
from collections.abc import Callable
from functools import lru_cache
from typing import NoReturn

from flint import fmpq, fmpq_poly

from ..errors import InputError, quoted
from .algebra import Algebra, by_powers
from .spelling import normalize
from .syntax import Parser, Tree

VARIABLES = frozenset("xzζξΞtsrwyXZTSRWY")


def has_variable(text: str) -> bool:
    text = normalize(text)
    indices = "".join(re.findall(r"\\sum\s*_\s*\{\s*(\w)", text))
    return any(word.strip(indices) in VARIABLES for word in re.findall(r"[^\W\d_]+", text))


def only_letter(tree: Tree, fail: Callable[[str], NoReturn]) -> list[str]:
    """The tree's one letter in a list, or an empty list."""
    letters = list(dict.fromkeys(tree.letters()))
    if len(letters) > 1:
        fail(f"it has two variables, {letters[0]} and {letters[1]}; use one")
    return letters


def parse_polynomial(text: str) -> fmpq_poly:
    r"""A polynomial in one variable.

    >>> parse_polynomial(r"\frac{3}{2}ζ² − 2ζ + 0.5")
    3/2*x^2 + (-2)*x + 1/2
    """
    parser = Parser(text, VARIABLES)
    tree = parser.sum()
    parser.finish()
    algebra = Algebra(only_letter(tree, parser.fail), parser.fail)
    value = algebra.evaluate(tree)
    # Even x^2/x is refused, since it is not defined everywhere.
    if not all(divisor.is_constant() for divisor in algebra.divisors):
        parser.fail("it divides by a polynomial; divide by a nonzero number only")
    return by_powers(value.top).get((), fmpq_poly())


def for_option(letter: str) -> str:
    return f"if {letter} is a parameter, give its interval to `method` or `check`, as in --for {letter} 0 1"


@lru_cache(maxsize=512)  # a list repeats its entries, and is read more than once
def parse_number(text: str) -> fmpq:
    if has_variable(text):
        raise InputError(f"{quoted(text)} is not a number; write one such as 1.6, -8/5 or 1e-3")
    return parse_polynomial(text)[0]
