"""Sums of products of letters, such as 2/τ + ε²λ − L. They make up the operators of a gradient flow."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import IntEnum
from fractions import Fraction


class Role(IntEnum):
    """What a letter stands for, in the order in which a product is written. None of them is negative."""

    STEP = 0
    NUMBER = 1
    BOUND = 2  # on the derivative of a function
    OPERATOR = 3  # self-adjoint, and perhaps bounded
    DERIVATIVE = 4  # self-adjoint and unbounded, as −Δ is


@dataclass(frozen=True, order=True)
class Letter:
    """With `negated`, it stands for the negative of what has this name, as in −Δ."""

    role: Role
    name: str
    negated: bool = False

    @property
    def is_operator(self) -> bool:
        return self.role >= Role.OPERATOR


Product = tuple[tuple[Letter, int], ...]  # letters in order, each with a power that is not 0


def _product(powers: Iterable[tuple[Letter, int]]) -> Product:
    total: dict[Letter, int] = {}
    for letter, power in powers:
        total[letter] = total.get(letter, 0) + power
    return tuple(sorted((letter, power) for letter, power in total.items() if power))


@dataclass(frozen=True)
class Sum:
    """Σ coefficient · product, with no product twice and no coefficient 0. `Sum.of` and the arithmetic see to that."""

    parts: tuple[tuple[Product, Fraction], ...] = ()

    @staticmethod
    def of(coefficient: Fraction | int, *powers: tuple[Letter, int]) -> "Sum":
        return Sum(((_product(powers), Fraction(coefficient)),) if coefficient else ())

    @staticmethod
    def from_rows(rows: Iterable[Sequence[Fraction]], letters: Sequence[Letter]) -> "Sum":
        return _collected((_product(zip(letters, map(int, powers))), c) for c, *powers in rows)

    def rows(self, letters: Sequence[Letter]) -> list[list[Fraction]]:
        """As a certificate holds it: for each part, the coefficient and then the power of each of these letters."""
        return [[c, *(Fraction(dict(product).get(letter, 0)) for letter in letters)] for product, c in self.parts]

    def __bool__(self) -> bool:
        return bool(self.parts)

    def __add__(self, other: "Sum") -> "Sum":
        return _collected(self.parts + other.parts)

    def __neg__(self) -> "Sum":
        return self * -1

    def __sub__(self, other: "Sum") -> "Sum":
        return self + -other

    def __mul__(self, other: "Sum | Fraction | int") -> "Sum":
        factor = other if isinstance(other, Sum) else Sum.of(other)
        return _collected((_product(p + r), a * b) for p, a in self.parts for r, b in factor.parts)

    def __truediv__(self, single: "Sum") -> "Sum":
        ((product, coefficient),) = single.parts
        return self * Sum.of(1 / coefficient, *((letter, -power) for letter, power in product))

    def __pow__(self, exponent: int) -> "Sum":
        return self * self ** (exponent - 1) if exponent else Sum.of(1)

    @property
    def singles(self) -> list["Sum"]:
        return [Sum((part,)) for part in self.parts]

    @property
    def positive(self) -> "Sum":
        """The parts with a positive coefficient. The sum is `positive − negative`."""
        return Sum(tuple(part for part in self.parts if part[1] > 0))

    @property
    def negative(self) -> "Sum":
        return (-self).positive

    @property
    def letters(self) -> list[Letter]:
        return sorted({letter for product, _ in self.parts for letter, _ in product})

    @property
    def operators(self) -> list[Letter]:
        return [letter for letter in self.letters if letter.is_operator]

    @property
    def degree(self) -> int:
        """The highest sum of the powers of the operators in a product."""
        return max(sum(power for letter, power in product if letter.is_operator) for product, _ in self.parts)

    @property
    def number(self) -> Fraction | None:
        """Its value, if it has no letters."""
        return None if self.letters else sum((coefficient for _, coefficient in self.parts), Fraction(0))

    def by_power(self, letter: Letter) -> dict[int, "Sum"]:
        """The coefficients of the powers of one letter."""
        found: dict[int, Sum] = {}
        for product, coefficient in self.parts:
            power = dict(product).get(letter, 0)
            found[power] = found.get(power, Sum()) + Sum.of(coefficient, *product, (letter, -power))
        return found


def _collected(parts: Iterable[tuple[Product, Fraction]]) -> Sum:
    total: dict[Product, Fraction] = {}
    for product, coefficient in parts:
        total[product] = total.get(product, Fraction(0)) + coefficient
    return Sum(tuple(sorted(part for part in total.items() if part[1])))


# The words give these three their names, since the user may have taken the usual ones.
STEP = Letter(Role.STEP, "")
LIPSCHITZ = Letter(Role.BOUND, "lipschitz")
ONE_SIDED = Letter(Role.BOUND, "one-sided")
