"""Records for variable steps. The ratios are r_n = τ_n/τ_(n−1), and a step sees the last q − 1 of them."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal

from .claim import Claim, Enclosure, Matrix, Method, Vector
from .energy import Inverse

# What stopped the search for a proof: sampled ratios that admit no margin, a proposal that is false between them, a ν
# that fails its exact tests, or the limit on cuts.
Obstacle = Literal["samples", "proposal", "multiplier", "cuts"]


@dataclass(frozen=True)
class Split:
    """A box of ratios, cut in two where one of them has this value. None is a part that is not cut again."""

    ratio: int
    at: Fraction
    below: "Split | None"
    above: "Split | None"


@dataclass(frozen=True)
class Box:
    """For all ratios in the interval, a step lowers a nonnegative form by `margin` times a sum of squares.

    The form's matrix is matrices[0] + Σ (r_k − 1) matrices[k], over the q − 2 ratios of its window, oldest first.
    On each part of the box, Taylor polynomials of this degree show that. If it is `pole_free`, they are computed in a
    way that divides by few ratios, so that a small ratio needs few cuts.
    """

    interval: Enclosure
    matrices: tuple[Matrix, ...]
    margin: Fraction
    degree: int
    parts: Split | None
    pole_free: bool | None = None  # None for False, so that the certificate needs no new version

    @property
    def ratio(self) -> Fraction:
        """The largest R with [1/R, R] in the interval."""
        return min(1 / self.interval[0], self.interval[1])


@dataclass(frozen=True)
class Contraction:
    """For u′ = 0, a form in the differences falls geometrically. The test has a weight for each quotient."""

    box: Box
    test: Vector


@dataclass(frozen=True)
class Parabolic:
    """A modified energy for the multiplier ν, with ν_0 first. It grows by at most forcing·τ|β·f|² in a step.

    It has a margin: without forcing, it falls by at least box.margin·|uⁿ − uⁿ⁻¹|²/τ.
    """

    nu: Vector
    box: Box
    stiff: Matrix
    inverse: Inverse
    forcing: Fraction
    constant: Fraction


@dataclass(frozen=True)
class Cycle:
    """With these ratios over and over, some solution of u′ = 0 grows by at least `growth` per period, on average."""

    ratios: Vector
    growth: Fraction

    @property
    def ratio(self) -> Fraction:
        """The least R with all these ratios in [1/R, R]."""
        return max(max(r, 1 / r) for r in self.ratios)


@dataclass(frozen=True)
class GridWeights:
    """A formula Σ α_j u_j = τ_n Σ β_j f_j, and its order on every grid. A pair has two rows of slopes, and two orders.

    Each weight is a polynomial in so many `ratios`, oldest first. Its terms are rows: a number, and each ratio's power.
    """

    ratios: int
    alpha: tuple[Matrix, ...]
    slopes: tuple[tuple[Matrix, ...], ...]
    orders: tuple[int, ...]


def decided(proof: object, cycle: Cycle | None, asked: Enclosure | None) -> bool | None:
    """None is undecided. If no interval was asked for, only a cycle of equal steps refutes every interval around 1."""
    if proof:
        return True
    return False if cycle and (asked or cycle.ratio == 1) else None


@dataclass(frozen=True, repr=False)
class Variable(Claim):
    """What is proved of the variable-step form that keeps β, and what a sequence of steps refutes.

    `asked` is the interval that was to be decided. Without it, each interval is [1/R, R]. The verdict is that on
    zero-stability, and may be "undecided". `obstacles` has one entry for each of the two notions, and is not saved.

    With a `formula`, the claim is about that in place of the form. It has no boxes and no cycles. It is decided, for
    every grid, if the formula keeps α, as those of Adams do.
    """

    method: Method
    asked: Enclosure | None
    contraction: Contraction | None
    unstable: Cycle | None
    parabolic: Parabolic | None
    unbounded: Cycle | None
    formula: GridWeights | None = None
    obstacles: tuple[Obstacle | None, Obstacle | None] = field(default=(None, None), compare=False)

    @property
    def zero_stable_ratio(self) -> tuple[Fraction | None, Fraction | None]:
        """An R that is proved for ratios in [1/R, R], and one that is refuted."""
        proved = self.contraction.box.ratio if self.contraction else None
        return proved, self.unstable.ratio if self.unstable else None

    @property
    def _has_theorem(self) -> bool:
        """Zero-stability is about u′ = 0, and assumes nothing."""
        return self.parabolic is not None

    @property
    def energy_ratio(self) -> Fraction | None:
        return self.parabolic.box.ratio if self.parabolic else None

    @property
    def nu(self) -> Vector | None:
        return self.parabolic.nu if self.parabolic else None

    @property
    def zero_stable(self) -> bool | None:
        """On the interval that was asked for, or else on some interval around 1. None is undecided."""
        return None if self.verdict == "undecided" else self.proved

    @property
    def grid_order(self) -> int | None:
        """The order on every grid of a formula with variable steps; for a pair, the lesser of its halves'."""
        if self.formula:
            return min(self.formula.orders)
        return self.method.problem.grid_order if self.method.problem else None

    @property
    def energy_stable(self) -> bool | None:
        """Whether there is an energy with a margin. False does not exclude an energy without one."""
        return decided(self.parabolic, self.unbounded, self.asked)

    @property
    def witness(self) -> Vector | None:
        """The ratios of one period of a sequence that refutes."""
        cycle = self.unstable or self.unbounded
        return cycle.ratios if cycle else None
