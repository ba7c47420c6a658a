"""The condition on the step of a gradient flow, its solved forms, and the reasons why each form implies it.

Each reason has a `total` that is nonnegative. Some reasons show that a sum is nonnegative, if it exceeds their totals
by nothing but products with positive coefficients.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from .signs import Positivity
from .sums import LIPSCHITZ, ONE_SIDED, STEP, Letter, Role, Sum

RoleName = Literal["step", "lipschitz", "one-sided", "number", "operator", "derivative"]
_OF_THE_THEOREM: dict[RoleName, Letter] = {"step": STEP, "lipschitz": LIPSCHITZ, "one-sided": ONE_SIDED}
_OF_THE_USER: dict[RoleName, Role] = {"number": Role.NUMBER, "operator": Role.OPERATOR, "derivative": Role.DERIVATIVE}


@dataclass(frozen=True)
class Named:
    """A letter as it is printed, such as τ or -Δ."""

    role: RoleName
    name: str

    @staticmethod
    def of(letter: Letter, name: str) -> "Named":
        roles = [role for role, known in _OF_THE_THEOREM.items() if known == letter]
        roles += [role for role, known in _OF_THE_USER.items() if known == letter.role]
        return Named(roles[0], name)

    @property
    def letter(self) -> Letter:
        if self.role in _OF_THE_THEOREM:
            return _OF_THE_THEOREM[self.role]
        return Letter(_OF_THE_USER[self.role], self.name.removeprefix("-"), negated=self.name.startswith("-"))


@dataclass(frozen=True)
class AtMost:
    """τ^step_power · left^exponent ≤ right."""

    left: Sum
    right: Sum
    exponent: int = 1
    step_power: int = 0

    @property
    def has_step(self) -> bool:
        return self.step_power > 0 or STEP in self.left.letters + self.right.letters

    @property
    def room(self) -> Sum:
        """The right side less the left."""
        return self.right - self.left**self.exponent * Sum.of(1, (STEP, self.step_power))


Case = tuple[AtMost, ...]  # inequalities that are enough together; none at all, if the condition always holds


@dataclass(frozen=True)
class Given:
    """An inequality of the case, times a positive factor."""

    factor: Sum
    inequality: AtMost

    @property
    def total(self) -> Sum:
        return self.factor * self.inequality.room


@dataclass(frozen=True)
class Squared:
    """factor · root², with a positive factor."""

    factor: Sum
    root: Sum

    @property
    def total(self) -> Sum:
        return self.factor * self.root**2


@dataclass(frozen=True)
class HalfLine:
    """factor · p(x) for one product x. The signs prove p ≥ 0 on [0, 1], and the same of p reversed."""

    factor: Sum
    variable: Sum
    signs: tuple[Positivity, Positivity]

    @property
    def total(self) -> Sum:
        return self.factor * sum((self.variable**k * c for k, c in enumerate(self.signs[0].polynomial)), Sum())


@dataclass(frozen=True)
class Means:
    """U + V ≥ C by the inequality of the means, for the `summands` U and V, the `weights` a and b, and the `least` C.

    The three lists of reasons show that (a + b)^(a+b) U^a V^b/(a^a b^b) ≥ C^(a+b), that U ≥ 0 and that V ≥ 0.
    """

    summands: tuple[Sum, Sum]
    weights: tuple[int, int]
    least: Sum
    reasons: "tuple[tuple[Given | Squared | HalfLine | Means, ...], ...]"

    @property
    def total(self) -> Sum:
        return self.summands[0] + self.summands[1] - self.least


Reason = Given | Squared | HalfLine | Means
Reasons = tuple[Reason, ...]


def assumed(reasons: Reasons) -> Iterator[AtMost]:
    """The inequalities on which the reasons rest."""
    for reason in reasons:
        if isinstance(reason, Given):
            yield reason.inequality
        elif isinstance(reason, Means):
            for inner in reason.reasons:
                yield from assumed(inner)


@dataclass(frozen=True)
class Condition:
    """supply ≥ demand between operators, where the supply is Σ r_k B_k. Each of the `cases` implies it, by its reasons.

    The `operators` B_k are nonnegative by the reasons in `signs`. Σ ρ_k(1) B_k is the operator of the `energy`.
    """

    supply: Sum
    demand: Sum
    cases: tuple[Case, ...]
    reasons: tuple[Reasons, ...] = ()
    operators: tuple[Sum, ...] = ()
    signs: tuple[Reasons, ...] = ()
    energy: Sum = Sum()  # noqa: RUF009 (it is frozen)
    letters: tuple[Named, ...] = ()
