"""Records for implicit-explicit pairs: the constant K, and the stability estimate."""

from dataclasses import dataclass
from fractions import Fraction
from math import isqrt

from .claim import Claim, Enclosure, Method, Vector
from .energy import Storage
from .multipliers import Multiplier
from .signs import Least, Positivity
from .stability import Stability, Tangent


@dataclass(frozen=True)
class Peak:
    """K is in `value`. The point gives the low end; the first sign bounds |γ/β|, and the others cover the rest."""

    value: Enclosure
    point: Fraction
    cover: tuple[Positivity, ...]


@dataclass(frozen=True)
class Pole:
    """K is infinite: |γ/β| is unbounded on the circle if `stiff`, and otherwise the ratio for R < 0 is."""

    stiff: bool
    tangent: Tangent


@dataclass(frozen=True)
class Tolerance:
    """For one multiplier, the minima of Re β/μ and of −|γ/μ|² on the circle."""

    multiplier: Multiplier
    coercivity: Least
    gain: Least


@dataclass(frozen=True)
class Absorption:
    """The theorem `imex_estimate`, for every λ below `tolerated` and with this constant. It follows from

    output·|uⁿ|² + τΣ‖u‖² ≤ start·Σ_{j<q} (|u^j|² + τ‖u^j‖²) + gain·τΣ‖g‖⋆².
    """

    tolerated: Fraction
    constant: Fraction
    gain: Fraction
    output: Fraction
    start: Fraction
    storage: Storage


@dataclass(frozen=True, repr=False)
class Imex(Claim):
    """The order and the constant K of a pair, and with a multiplier the bound of the energy technique."""

    stability: Stability
    gamma: Vector
    order: int
    constant: Peak | Pole
    tolerance: Tolerance | None
    absorption: Absorption | None = None

    @property
    def tolerated(self) -> Fraction | None:
        return self.absorption.tolerated if self.absorption else None

    @property
    def _has_theorem(self) -> bool:
        return self.absorption is not None

    @property
    def method(self) -> Method:
        return self.stability.method

    @property
    def K(self) -> Enclosure | None:
        """None if it is infinite."""
        return self.constant.value if isinstance(self.constant, Peak) else None

    @property
    def c(self) -> Enclosure | None:
        return self.tolerance.coercivity.value if self.tolerance else None

    @property
    def k(self) -> Enclosure | None:
        if self.tolerance is None:
            return None
        most, least = (-end for end in self.tolerance.gain.value)
        scale = 10**13 * (1 + isqrt(int(1 / most)))
        low, high = isqrt(int(max(least, Fraction(0)) * scale**2)), isqrt(int(most * scale**2))
        return Fraction(low, scale), Fraction(high + (high**2 < most * scale**2), scale)

    @property
    def bound(self) -> Fraction | None:
        """A lower bound on c/k."""
        return self.c[0] / self.k[1] if self.c and self.k else None
