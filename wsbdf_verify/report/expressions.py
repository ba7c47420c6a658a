"""An expression with the brackets that it needs, in the notation of a document or of Coq."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from math import prod

from ..proof import Expression, Number, Operation, Power, Symbol


@dataclass(frozen=True)
class Style:
    """How to write a nonnegative number, a symbol, a product of factors and a power."""

    number: Callable[[Fraction], str]
    symbol: Callable[[Symbol], str]
    product: Callable[[list[str]], str]
    power: Callable[[str, int], str]


def _factors(expression: Expression) -> list[Expression]:
    if isinstance(expression, Operation) and expression.operator == "product":
        return [factor for operand in expression.operands for factor in _factors(operand)]
    return [expression]


def _term(expression: Expression, style: Style) -> str:
    """A product, with its sign in front and its numbers collected."""
    factors = _factors(expression)
    coefficient = prod((factor.value for factor in factors if isinstance(factor, Number)), start=Fraction(1))
    texts = [_factor(factor, style) for factor in factors if not isinstance(factor, Number)]
    size = [style.number(abs(coefficient))] if abs(coefficient) != 1 or not texts else []
    return f"{'-' if coefficient < 0 else '+'} {style.product(size + texts)}"


def _factor(expression: Expression, style: Style) -> str:
    if isinstance(expression, Symbol):
        return style.symbol(expression)
    if isinstance(expression, Power):
        return style.power(f"({written(expression.base, style)})", expression.exponent)
    return f"({written(expression, style)})"


def written(expression: Expression, style: Style) -> str:
    is_sum = isinstance(expression, Operation) and expression.operator == "sum"
    terms = expression.operands if isinstance(expression, Operation) and is_sum else (expression,)
    text = " ".join(_term(term, style) for term in terms)
    return text[2:] if text[0] == "+" else f"-{text[2:]}"
