"""Records for an inequality as it was written, and for its reduction to signs."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal

from .claim import Claim, Enclosure, Span, Vector
from .signs import Minimum, Positivity

Relation = Literal[">", ">=", "<", "<="]


@dataclass(frozen=True)
class Number:
    value: Fraction


@dataclass(frozen=True)
class Symbol:
    """x^multiple, cos(multiple·x) or sin(multiple·x)."""

    name: Literal["x", "cos", "sin"]
    multiple: int


@dataclass(frozen=True)
class Operation:
    operator: Literal["sum", "product"]
    operands: "tuple[Expression, ...]"


@dataclass(frozen=True)
class Power:
    base: "Expression"
    exponent: int


Expression = Number | Symbol | Operation | Power


@dataclass(frozen=True, repr=False)
class Inequality(Claim):
    """left relation right, for every x in the interval or, without one, for every angle x.

    The larger side less the smaller is A(x), or A(cos x) + B(cos x) sin x. The signs are those of A and, unless B = 0,
    of A² − (1 − x²) B². `angle` encloses an angle at which a trigonometric claim fails, in radians.
    """

    left: Expression
    relation: Relation
    right: Expression
    interval: Span | None
    signs: tuple[Positivity, ...]
    angle: Enclosure | None = field(default=None, compare=False)

    @property
    def strict(self) -> bool:
        return "=" not in self.relation

    @property
    def polynomial(self) -> Vector:
        return self.signs[0].polynomial

    @property
    def witness(self) -> Fraction | Enclosure | None:
        return self.signs[0].witness if self.interval else self.angle

    @property
    def roots(self) -> tuple[Enclosure, ...] | None:
        return self.signs[0].roots

    @property
    def minimum(self) -> Minimum | None:
        """Of A, where that is the least value of the whole difference."""
        return self.signs[0].minimum
