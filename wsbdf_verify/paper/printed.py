"""The paper's printed values, and the objects that many of its claims share."""

import tomllib
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from pathlib import Path
from typing import Any

from ..methods.families import wsbdf
from ..multipliers.annotate import with_enclosures
from ..multipliers.conditions import check_multiplier
from ..proof import Energy, Method, Multiplier, Vector
from ..reading.values import read_list, read_number
from ..subjects.energy.estimates import with_estimates
from ..subjects.energy.identities import energy_estimate

PRINTED = Path(__file__).with_name("printed.toml")


def items(text: str) -> list[str]:
    """The entries of a printed list, still as text, since their digits matter."""
    return [item.strip() for item in text.split(",")]


def last_place(text: str) -> Fraction:
    """One unit of a printed decimal's last digit."""
    return Fraction(10) ** int(Decimal(text).as_tuple().exponent)


@dataclass(frozen=True)
class Paper:
    printed: dict[str, Any]

    @classmethod
    def read(cls) -> "Paper":
        return cls(tomllib.loads(PRINTED.read_text(encoding="utf-8")))

    @property
    def q(self) -> int:
        return int(self.printed["method"]["q"])

    @property
    def theta(self) -> Fraction:
        return read_number(self.printed["method"]["theta"])

    @property
    def plotted_weights(self) -> Vector:
        """The θ of Figure 2.1."""
        return tuple(read_list(self.printed["section2"]["plotted_weights"]))

    @property
    def plotted_margin(self) -> Fraction:
        """What Figure 4.2 takes off g."""
        return read_number(self.printed["section4"]["c̃_⋆"])

    @cached_property
    def method(self) -> Method:
        return wsbdf(self.q, self.theta)

    @cached_property
    def multiplier(self) -> Multiplier:
        return with_enclosures(check_multiplier(self.method, read_list(self.printed["method"]["mu"])))

    @cached_property
    def energy(self) -> Energy:
        return with_estimates(energy_estimate(self.multiplier))

    @cached_property
    def constants(self) -> dict[str, Fraction]:
        """Those of the estimates, once the checker has accepted their facts."""
        self.energy.confirm()
        return self.energy.constants
