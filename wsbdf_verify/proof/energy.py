"""Records for the G-matrices and the stability constants."""

from dataclasses import dataclass, field
from fractions import Fraction

from .claim import Claim, Enclosure, Matrix, Method, Vector
from .multipliers import Multiplier


@dataclass(frozen=True)
class Square:
    """weight · (form · v)²"""

    weight: Fraction
    form: Vector


@dataclass(frozen=True)
class Identity:
    """(ρ·v)(σ·v) = |new|²_matrix − |old|²_matrix + the remainder; the matrix is the sum of the `definite` squares."""

    rho: Vector
    sigma: Vector
    matrix: Matrix
    definite: tuple[Square, ...]
    remainder: tuple[Square, ...]


@dataclass(frozen=True, repr=False)
class Energy(Claim):
    """The three G-identities of section 6, and Theorem 1.1 with C = constant, as docs/energy.md derives it."""

    multiplier: Multiplier
    c_star: Fraction
    c_hat: Fraction
    main: Identity
    tilde: Identity
    hat: Identity
    floor: Fraction
    ceiling: Fraction
    forcing: Fraction
    constant: Fraction
    c_star_best: Enclosure | None = field(default=None, compare=False)
    c_hat_best: Enclosure | None = field(default=None, compare=False)
    observed: float | None = field(default=None, compare=False)

    @property
    def method(self) -> Method:
        return self.multiplier.method
