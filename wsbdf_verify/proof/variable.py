"""Records for variable steps. The ratios are r_n = τ_n/τ_(n−1), and a step sees the last q − 1 of them."""

from dataclasses import dataclass
from fractions import Fraction

from .claim import Claim, Enclosure, Matrix, Method, Vector
from .energy import Inverse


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
    On each part of the box, Taylor polynomials of this degree show that.
    """

    interval: Enclosure
    matrices: tuple[Matrix, ...]
    margin: Fraction
    degree: int
    parts: Split | None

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


def decided(proof: object, cycle: Cycle | None, asked: Enclosure | None) -> bool | None:
    """None is undecided. If no interval was asked for, only a cycle of equal steps refutes every interval around 1."""
    if proof:
        return True
    return False if cycle and (asked or cycle.ratio == 1) else None


@dataclass(frozen=True, repr=False)
class Variable(Claim):
    """What is proved of the variable-step form that keeps β, and what a sequence of steps refutes.

    `asked` is the interval that was to be decided. Without it, each interval is [1/R, R]. The verdict is that on
    zero-stability, and may be "undecided".
    """

    method: Method
    asked: Enclosure | None
    contraction: Contraction | None
    unstable: Cycle | None
    parabolic: Parabolic | None
    unbounded: Cycle | None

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
        return decided(self.contraction, self.unstable, self.asked)

    @property
    def energy_stable(self) -> bool | None:
        """Whether there is an energy with a margin. False does not exclude an energy without one."""
        return decided(self.parabolic, self.unbounded, self.asked)

    @property
    def witness(self) -> Vector | None:
        """The ratios of one period of a sequence that refutes."""
        cycle = self.unstable or self.unbounded
        return cycle.ratios if cycle else None
