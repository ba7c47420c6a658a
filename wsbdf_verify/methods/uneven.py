"""A formula whose weights depend on the ratios of its steps: its order on every grid, and what kind it is.

Every row has the oldest first. Its entries are polynomials in the ratios, of which the last variable is the newest.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce
from itertools import accumulate, count, product
from operator import mul

from flint import fmpq, fmpq_mpoly

from ..exact.polynomials import fraction
from ..proof import GridWeights, Matrix
from .method import condition_weights

Row = list[fmpq_mpoly]


@dataclass(frozen=True)
class Forcing:
    """Weights at `levels` that may lie between the grid points, and count from the oldest. A constant is at None."""

    name: str
    levels: tuple[fmpq | None, ...]
    weights: tuple[fmpq_mpoly, ...]


@dataclass(frozen=True)
class GridFormula:
    """Σ α_j u_j = τ_n Σ β_j f_j, and for a pair + τ_n Σ γ_j g_j. Over `scale`, the weights are as they were written.

    α_q is not 0 at equal steps, and is 0 wherever the formula as it was written divides by 0.
    """

    alpha: Row
    beta: Row
    gamma: Row | None
    scale: fmpq_mpoly

    @property
    def steps(self) -> int:
        return len(self.alpha) - 1

    @property
    def slopes(self) -> list[Row]:
        """β, and γ if there is one."""
        return [self.beta] if self.gamma is None else [self.beta, self.gamma]

    @property
    def orders(self) -> list[int]:
        """The order of each half on every grid."""
        return [order_on_grids(self.alpha, row) for row in self.slopes]

    @property
    def keeps_alpha(self) -> bool:
        """Whether α/α_q is the same on every grid, as for Adams, with an α_q whose terms have one sign."""
        newest = self.alpha[-1]
        return _has_one_sign(newest) and _is_a_fixed_multiple(self.alpha, newest)

    @property
    def keeps_beta(self) -> bool:
        """Whether β/β(1) is the same on every grid, and the terms of a factor of all weights have one sign."""
        shared = reduce(fmpq_mpoly.gcd, self.alpha + self.beta)
        return _has_one_sign(shared) and _is_a_fixed_multiple(self.beta, sum(self.beta[1:], self.beta[0]))


def _has_one_sign(p: fmpq_mpoly) -> bool:
    """Then no positive ratios make it 0."""
    return len({c > 0 for c in p.coeffs()}) == 1


def _is_a_fixed_multiple(row: Row, p: fmpq_mpoly) -> bool:
    return all(w * at_equal_steps(p) == p * at_equal_steps(w) for w in row)


def at_equal_steps(p: fmpq_mpoly) -> fmpq:
    return sum(p.coeffs(), fmpq(0))


def grid_times(row: Row) -> Row:
    """The time of each level. t_0 is 0, and the unit is the step before the oldest ratio, so each is a polynomial."""
    context = row[0].context()
    steps = list(accumulate(context.gens(), mul, initial=context.constant(1)))
    return list(accumulate(steps[1 - len(row) :], initial=context.constant(0)))


def defects(alpha: Row, slopes: Row) -> Iterator[fmpq_mpoly]:
    """For u = 1, t, t², …, the defect Σ α_j u(t_j) − τ_n Σ slopes_j u′(t_j)."""
    times = grid_times(alpha)
    newest_step = times[-1] - times[-2]
    for k in count():
        defect = times[0]
        for a, b, t in zip(alpha, slopes, times):
            of_alpha, of_beta = condition_weights(t, k)
            defect = defect + of_alpha * a + of_beta * newest_step * b
        yield defect


def _first_defect(alpha: Row, slopes: Row) -> tuple[int, fmpq_mpoly]:
    return next((k, defect) for k, defect in enumerate(defects(alpha, slopes)) if defect != 0)


def order_on_grids(alpha: Row, slopes: Row) -> int:
    """It is p if 1, t, …, t^p have no defect for any ratios; and 0 for a formula that is inconsistent at some."""
    return max(_first_defect(alpha, slopes)[0] - 1, 0)


def order_of_forcing(alpha: Row, forcing: Forcing, at_most: int) -> int:
    """On every grid, with its weights scaled to be consistent at equal steps. A constant only has to be consistent."""
    times = grid_times(alpha)

    def time(level: fmpq) -> fmpq_mpoly:
        j = min(max(int(level.floor()), 0), len(times) - 2)
        return times[j] + (level - j) * (times[j + 1] - times[j])

    total = sum(map(at_equal_steps, forcing.weights), fmpq(0))
    scale = sum((j * at_equal_steps(a) for j, a in enumerate(alpha)), fmpq(0)) * (times[-1] - times[-2])
    for k in range(1, at_most + 1):
        slopes = (w * k * time(level or fmpq(0)) ** (k - 1) for level, w in zip(forcing.levels, forcing.weights))
        if total * sum(a * t**k for a, t in zip(alpha, times)) != scale * sum(slopes):
            return k - 1
        if None in forcing.levels:
            break
    return at_most


def where_the_order_ends(alpha: Row, slopes: Row) -> list[fmpq]:
    """Small whole ratios at which the formula gives a step, and has the first of its defects."""
    both, largest = _first_defect(alpha, slopes)[1] * alpha[-1], 1
    while True:  # this ends, since a nonzero polynomial does not vanish at all positive integers
        for point in product(map(fmpq, range(1, largest + 1)), repeat=both.context().nvars()):
            if both(*point):
                return list(point)
        largest += 1


def _terms(p: fmpq_mpoly) -> Matrix:
    return tuple((fraction(c), *(Fraction(int(k)) for k in powers)) for powers, c in p.terms())


def as_a_record(formula: GridFormula) -> GridWeights:
    """The formula and its orders, for a certificate."""
    alpha, *slopes = (tuple(map(_terms, row)) for row in (formula.alpha, *formula.slopes))
    return GridWeights(formula.scale.context().nvars(), alpha, tuple(slopes), tuple(formula.orders))
