"""The record of a designed method."""

import json
import os
from dataclasses import dataclass
from fractions import Fraction

from ..files import write_atomically
from .claim import Claim, Enclosure, Method, Vector
from .multipliers import Multiplier
from .notation import number
from .stability import Stability


@dataclass(frozen=True, repr=False)
class Design(Claim):
    """A method of order q with q steps, a stable sector and a multiplier, within three bounds.

    They are on the modulus of its error constant, of β's roots, and of α's roots other than 1. It serves as a METHOD.
    """

    stability: Stability
    multiplier: Multiplier
    error_bound: Fraction
    damping: Fraction
    parasitic: Fraction

    @property
    def method(self) -> Method:
        return self.stability.method

    @property
    def alpha(self) -> Vector:
        return self.method.alpha

    @property
    def beta(self) -> Vector:
        return self.method.beta

    @property
    def angle(self) -> Enclosure | None:
        return self.stability.angle

    def save_method(self, path: str | os.PathLike[str]) -> None:
        """Write a method file: JSON if the name ends so, and otherwise TOML."""
        bounds = (number(bound) for bound in (self.error_bound, self.damping, self.parasitic))
        table = {
            "description": "design {} --error-constant {} --damping {} --parasitic {}".format(
                self.method.steps, *bounds
            ),
            "alpha": [number(c) for c in self.alpha],
            "beta": [number(c) for c in self.beta],
        }
        lines = (
            [json.dumps(table)]
            if os.fspath(path).lower().endswith(".json")
            else [f"{key} = {json.dumps(value)}" for key, value in table.items()]
        )
        write_atomically(path, "\n".join(lines) + "\n")
