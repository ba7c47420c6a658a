"""What the public calls accept, for editors and type checkers."""

import os
from collections.abc import Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Protocol, SupportsFloat

from flint import fmpq_poly

from ..proof import Method


class Symbolic(Protocol):
    """A SymPy object."""

    @property
    def free_symbols(self) -> object: ...


class HasCoefficients(Protocol):
    """A NodePy method, or any other object with the two lists."""

    @property
    def alpha(self) -> object: ...

    @property
    def beta(self) -> object: ...


FilePath = str | os.PathLike[str]
NumberLike = str | int | Fraction | float | Decimal | SupportsFloat
ComplexLike = NumberLike | complex | tuple[NumberLike, NumberLike]
ListLike = NumberLike | Iterable[NumberLike]
PolynomialLike = ListLike | Symbolic | fmpq_poly
IntervalLike = str | Iterable[NumberLike] | Symbolic
MethodLike = (
    FilePath
    | Method
    | HasCoefficients
    | tuple[PolynomialLike, PolynomialLike]
    | list[PolynomialLike]
    | Mapping[str, PolynomialLike]
)
