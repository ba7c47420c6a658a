"""The call about signs."""

from dataclasses import replace
from fractions import Fraction

from ..exact.enclosures import outward
from ..exact.polynomials import enclosure, rational
from ..exact.positivity import decide
from ..exact.roots import real_roots
from ..multipliers.annotate import with_minimum
from ..proof import Positivity
from ..reading.types import IntervalLike, PolynomialLike
from ..reading.values import read_count, read_interval, read_polynomial
from .shared import MAX_ACCURACY, confirmed


def positive(
    polynomial: PolynomialLike, on: IntervalLike = (-1, 1), *, allow_zero: bool = False, digits: int = 12
) -> Positivity:
    """Decide p > 0, or p ≥ 0 with `allow_zero`, on a closed interval; enclose the minimum to 10^−digits.

    >>> positive("x^2 - x + 1/4").witness
    Fraction(1, 2)
    """
    p, (low, high) = read_polynomial(polynomial), map(rational, read_interval(on))
    tolerance = rational(Fraction(1, 10 ** read_count(digits, "digits", 1, MAX_ACCURACY)))
    claim = with_minimum(confirmed(decide(p, low, high, strict=not allow_zero)), tolerance)
    if not p:
        return claim
    roots = [] if claim.proved and claim.strict else real_roots(p, low, high, tolerance / 2)
    return replace(claim, roots=tuple(enclosure(*outward(*root, tolerance)) for root in roots))
