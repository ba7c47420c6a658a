"""Records for multipliers along an interval of θ."""

from dataclasses import dataclass

from .claim import Claim, Enclosure, Method
from .multipliers import Multiplier
from .signs import Positivity


@dataclass(frozen=True)
class Link:
    """One μ on one interval of θ: the conditions at both ends, and the resultants that vanish at common roots."""

    interval: Enclosure
    ends: tuple[Multiplier, ...]
    resultants: tuple[Positivity, ...]

    @property
    def holds(self) -> bool:
        return all(self.ends) and all(self.resultants)


@dataclass(frozen=True, repr=False)
class Chain(Claim):
    """Each link's μ is a multiplier throughout its interval, for the methods affine in θ from `start` to `end`."""

    interval: Enclosure
    start: Method
    end: Method
    links: tuple[Link, ...]
