"""The call about signs."""

from dataclasses import replace
from fractions import Fraction

from flint import fmpq

from ..errors import InputError, quoted
from ..exact.enclosures import outward
from ..exact.inequalities import decide_inequality
from ..exact.polynomials import enclosure, poly, rational, simplest_between
from ..exact.positivity import decide
from ..exact.roots import real_roots
from ..multipliers.annotate import with_minimum
from ..proof import Inequality, Positivity
from ..reading.inequalities import polynomial_statement, read_statement
from ..reading.intervals import read_span
from ..reading.types import IntervalLike, PolynomialLike
from ..reading.values import read_count, read_polynomial
from .shared import MAX_ACCURACY, confirmed


def positive(
    polynomial: PolynomialLike, on: IntervalLike | None = None, *, allow_zero: bool = False, digits: int = 12
) -> Positivity | Inequality:
    """Decide p > 0, or p ≥ 0 with `allow_zero`, or an inequality; enclose the minimum to 10^−digits.

    The interval is closed, [−1, 1] by default, and may be infinite. Cosines and sines are judged for every angle.

    >>> positive("x^2 - x + 1/4").witness
    Fraction(1, 2)
    >>> positive("x^2 >= 2x - 1", ("-inf", "inf")).verdict, positive("2 + cos x > sin 2x").verdict
    ('proved', 'proved')
    """
    statement = read_statement(polynomial)
    low, high = (Fraction(-1), Fraction(1)) if on is None else read_span(on)
    tolerance = fmpq(1, 10 ** read_count(digits, "digits", 1, MAX_ACCURACY))
    if statement is None and low is not None and high is not None:
        claim = decide(read_polynomial(polynomial), rational(low), rational(high), strict=not allow_zero)
        return _with_roots(with_minimum(confirmed(claim), tolerance), tolerance)
    statement = statement or polynomial_statement(polynomial)
    if statement.trigonometric and on is not None and (low, high) != (None, None):
        raise InputError(f"cosines and sines are judged for every angle, not on {quoted(on)}; leave the interval out")
    if allow_zero and statement.relation in (">", "<"):
        raise InputError(
            f"the inequality has {statement.relation}, but zero is allowed; write {statement.relation}= instead"
        )
    relation = statement.relation or (">=" if allow_zero else ">")
    interval = None if statement.trigonometric else (low, high)
    return _with_asides(confirmed(decide_inequality(statement.left, relation, statement.right, interval)), tolerance)


def _with_roots(claim: Positivity, tolerance: fmpq) -> Positivity:
    if not claim.polynomial:
        return claim
    p, (low, high) = poly(claim.polynomial), map(rational, claim.interval)
    roots = [] if claim.proved and claim.strict else real_roots(p, low, high, tolerance / 2)
    roots = [(x, x) if p(x := simplest_between(*root)) == 0 else root for root in roots]
    return replace(claim, roots=tuple(enclosure(*outward(*root, tolerance)) for root in roots))


def _with_asides(claim: Inequality, tolerance: fmpq) -> Inequality:
    """The minimum and the roots of A, as far as they are those of the whole problem."""
    sign, *others = claim.signs
    far_values = [
        poly(sign.polynomial)(rational(x)) for x, end in zip(sign.interval, claim.interval or ()) if end is None
    ]
    if not others and all(value >= 0 for value in far_values):
        sign = with_minimum(sign, tolerance)
    return replace(claim, signs=(_with_roots(sign, tolerance) if claim.interval else sign, *others))
