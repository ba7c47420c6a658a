"""The record for one multiplier."""

from dataclasses import dataclass
from fractions import Fraction

from .asides import aside
from .claim import Claim, Enclosure, Method, Vector
from .signs import Positivity


@dataclass(frozen=True, repr=False)
class Multiplier(Claim):
    """mu is a multiplier of the method (Definition 3.1).

    On the unit circle, with x = Re ζ: Re α(ζ)μ(1/ζ) = factor(x) P(x) and Re β(ζ)μ(1/ζ) = g(x).
    """

    method: Method
    mu: Vector
    reflections: Vector
    alpha_mu_gcd: Vector
    delta: Vector
    kappa: Vector
    delta_kappa_gcd: Vector
    factor: Vector
    first: Positivity
    second: Positivity
    largest_root: Enclosure | None = aside()

    @property
    def failed(self) -> tuple[str, ...]:
        """The names of the conditions that do not hold."""
        holds = {
            "P": self.first.proved,
            "g": self.second.proved,
            "roots": all(abs(k) < 1 for k in self.reflections),
            "alpha-mu-coprime": len(self.alpha_mu_gcd) == 1,
            "delta-kappa-coprime": len(self.delta_kappa_gcd) == 1,
        }
        return tuple(name for name, ok in holds.items() if not ok)

    @property
    def witness(self) -> Fraction | Vector | None:
        """For the first failure: a value of x = cos φ, the enclosed modulus of a root, or the common divisor."""
        witnesses = {
            "P": self.first.witness,
            "g": self.second.witness,
            "roots": self.largest_root,
            "alpha-mu-coprime": self.alpha_mu_gcd,
            "delta-kappa-coprime": self.delta_kappa_gcd,
        }
        return witnesses[self.failed[0]] if self.failed else None
