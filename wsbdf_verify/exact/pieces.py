"""Positivity by cutting an interval until every Bernstein coefficient is nonnegative.

Halving needs one step for each bit by which p nearly touches zero. One cut at the minimum does the same, so Newton's
method proposes that point. A poor proposal costs time, never correctness.
"""

from flint import arb, arb_poly, fmpq, fmpq_poly, fmpz

from .enclosures import midpoint, precision
from .polynomials import simplest_between
from .roots import bernstein, isolate

_CLOSE = 0.02  # a step, as a share of the piece, from which on Newton's method has converged
_DEEP = 10  # cuts in a row after which a multiple root is suspected
_ZERO = fmpz(0)  # compares faster than Python's


def negative_coefficients(p: fmpq_poly, left: fmpq, right: fmpq) -> list[int]:
    """Which Bernstein coefficients are negative, counted from the right end."""
    return [k for k, c in enumerate(bernstein(p, left, right).coeffs()) if c < _ZERO]


def positive_cuts(p: fmpq_poly, low: fmpq, high: fmpq, negative: list[int]) -> list[fmpq] | None:
    """Cuts that prove p > 0 on [low, high], or None if that is false.

    p must be positive at both ends, and `negative` is what `negative_coefficients` gives for the whole interval.
    """
    if not negative:
        return []
    with precision(2 * p.numer().height_bits() + 128):
        return _cuts(p, low, high, negative)


def _cuts(p: fmpq_poly, low: fmpq, high: fmpq, negative: list[int]) -> list[fmpq] | None:
    exact_slope = p.derivative()
    curves = [arb_poly(p), slope := arb_poly(exact_slope), slope.derivative()]
    cuts, pending = [], [(low, high, negative, 0)]
    proposals, suspected = 2 * p.degree(), False
    while pending:
        left, right, negative, depth = pending.pop()
        if not negative:
            continue
        if depth >= _DEEP and not suspected:
            # No number of cuts gets past a multiple root.
            repeated, suspected = p.gcd(p.derivative()), True
            if repeated.degree() > 0 and isolate(repeated, low, high):
                return None
        width = right - left
        guess = right - width * negative[len(negative) // 2] / p.degree()
        if proposals and (cut := _near_minimum(exact_slope, curves, left, right, guess)) is not None:
            proposals -= 1
        else:
            cut = simplest_between(left + width * 3 / 8, right - width * 3 / 8)
        if p(cut).p <= 0:
            return None
        cuts.append(cut)
        pending += [(a, b, negative_coefficients(p, a, b), depth + 1) for a, b in ((left, cut), (cut, right))]
    return sorted(cuts)


def _near_minimum(exact_slope: fmpq_poly, curves: list[arb_poly], left: fmpq, right: fmpq, guess: fmpq) -> fmpq | None:
    """A simple inner point so close to a local minimum that the slope there cannot outweigh the value."""
    value, slope, curvature = curves
    x, low, high = arb(guess), arb(left), arb(right)
    last = width = high - low
    close = width * _CLOSE
    while (bend := curvature(x)) > 0:
        step = slope(x) / bend
        x, size = (x - step).mid(), abs(step)
        if not (size < last * 0.9 and low < x < high):
            break
        if size < close:
            # A minimum at a simple fraction shows long before Newton's method has all its digits.
            if not last < close:
                simple = simplest_between(midpoint(x - size), midpoint(x + size))
                if not exact_slope(simple) and left < simple < right:
                    return simple
            room = (value(x) / (bend * width)).min(width / 16)
            if room < 0:
                return midpoint(x)
            if abs(slope(x)) < room * bend:
                inner = low < x - 4 * room and x + 4 * room < high
                return simplest_between(midpoint(x - room), midpoint(x + room)) if inner else None
        last = size
    return None
