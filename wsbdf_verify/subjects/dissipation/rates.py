"""What one linear term pays of the cost W: its rate, and the matrix by which the rest telescopes.

The scheme is tested by w = ν·d, for the differences d of the solution. A linear term then gives the *supply* (b·d)w,
and the Lipschitz function costs LW/2; splitting.py has b and the quadratic form W. With `both_pay`, the rate of A
counts beside that of the time derivative.
"""

from fractions import Fraction
from math import prod

import numpy as np
from flint import fmpq, fmpq_mat, fmpq_poly

from ...exact.extrema import least_value
from ...exact.polynomials import ONE, fraction, rational, short_above, short_below, sum_of_moduli
from ...exact.squares import as_rows, is_semidefinite, outer
from ...progress import Progress
from ...proof import Matrix, Method, Vector
from ...proposals.floats import as_floats
from ..energy.gmatrix import any_matrix, symbol_of
from .splitting import Splitting, split
from .tuning import StepBound, fits_floats

Weights = tuple[fmpq, fmpq]  # s and t of Young's inequality


def _rate(supply: fmpq_mat, cost: fmpq_mat) -> fmpq:
    """The minimum of 2·supply/cost on the circle: exactly if it is short, and else rounded down to four digits."""
    low, high = least_value(2 * symbol_of(supply), symbol_of(cost)).value
    return short_below(rational(low), exact=low == high)


def young_weights(method: Method, gamma: Vector, nu: Vector, both_pay: bool) -> Weights:
    """The s and t in W: from sums of moduli, or as the floats propose them, whichever allow the longer step."""
    parts = split(method, gamma, nu)
    size, rest = sum_of_moduli(parts.nu), sum_of_moduli(parts.e)
    if not rest:
        return ONE, ONE
    crude = short_above(rest / size), short_above(1 / size)
    if not fits_floats(method, gamma, nu):
        return crude
    logs = StepBound(method, gamma, len(nu), both_pay).weights(as_floats(nu))
    s, t = (rational(Fraction(f"{weight:.2g}")) for weight in np.exp(logs))
    supplies = [outer(b, parts.nu, parts.size) for b in ([parts.a, parts.b] if both_pay else [parts.a])]

    def product_of_rates(pair: Weights) -> Fraction:
        rates = [fraction(_rate(supply, parts.cost(*pair))) for supply in supplies]
        return prod(rates, start=Fraction(1)) if min(rates) > 0 else Fraction(0)

    return max((s, t), crude, key=product_of_rates)


def best_share(parts: Splitting, b: fmpq_poly, weights: Weights, progress: Progress) -> tuple[Fraction, Matrix]:
    """A rate r and a semidefinite G whose growth is at most (b·d)w − rW/2. ν must have no zero with |z| ≤ 1."""
    supply, cost = outer(b, parts.nu, parts.size), parts.cost(*weights)
    rate = _rate(supply, cost)
    matrix = any_matrix(supply - cost * rate / 2, progress)
    if not is_semidefinite(matrix):
        # Only a negative rate leads here. With the part of W in |w|² alone, the supply is 0 while w is, and so G ≥ 0.
        cost = outer(parts.nu, parts.nu, parts.size) * parts.weight_of_w(*weights)
        rate = _rate(supply, cost)
        matrix = any_matrix(supply - cost * rate / 2, progress)
    return fraction(rate), as_rows(matrix)
