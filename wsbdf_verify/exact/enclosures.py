"""Rigorous enclosures in ball arithmetic (Arb). Nothing here uses the exact sign rules, so each checks the other."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from threading import RLock
from typing import cast

from flint import acb, arb, arb_poly, ctx, fmpq, fmpq_poly

from ..errors import UndecidedError
from ..proof import Minimum
from .polynomials import ONE, decade, enclosure, rational, round_down, round_up

TOLERANCE = fmpq(1, 10**12)
_PRECISION_LOCK = RLock()


@contextmanager
def precision(bits: int) -> Iterator[None]:
    """All ball arithmetic runs inside this. FLINT has one precision for the whole process, so threads take turns."""
    with _PRECISION_LOCK, ctx.workprec(bits):
        yield


def midpoint(ball: arb) -> fmpq:
    return ball.mid().fmpq()


def ends(ball: arb) -> tuple[fmpq, fmpq]:
    centre, radius = midpoint(ball), midpoint(ball.rad())
    return centre - radius, centre + radius


def outward(low: fmpq, high: fmpq, tolerance: fmpq) -> tuple[fmpq, fmpq]:
    """Short decimals around an interval, wider by at most a fifth of the tolerance. A point stays as it is."""
    unit = decade(tolerance) / 10
    return (low, high) if low == high else (round_down(low, unit), round_up(high, unit))


def complex_roots(p: fmpq_poly) -> list[tuple[acb, int]]:
    """Disjoint balls around the roots, with multiplicities. A real root has an imaginary part of exactly zero."""
    return cast(list[tuple[acb, int]], p.complex_roots())  # python-flint's type stub leaves the multiplicities out


@lru_cache(maxsize=16)
def _real_balls(coefficients: tuple[fmpq, ...], bits: int) -> list[arb]:
    """Cached, since a tighter tolerance asks for the same critical points again."""
    with precision(bits):
        return [root.real for root, _ in complex_roots(fmpq_poly(list(coefficients))) if root.imag.is_zero()]


def precisions() -> Iterator[int]:
    """Working precisions in bits, to be tried in turn."""
    yield from (64 << k for k in range(1, 15))
    raise UndecidedError("ball arithmetic did not reach the tolerance at a million bits")


def minimum(
    p: fmpq_poly, low: fmpq = -ONE, high: fmpq = ONE, tolerance: fmpq = TOLERANCE, over: fmpq_poly | None = None
) -> Minimum:
    """Enclose the least value of p, or of p/over with over > 0, and the places where it may be attained.

    The minimum lies at an end or at a critical point; Arb encloses those, and the function on each of them.
    """
    over = fmpq_poly([1]) if over is None else over
    slope = p.derivative() * over - p * over.derivative()
    at_ends = [((p(x) / over(x),) * 2, (x, x)) for x in sorted({low, high})]
    if not slope:
        return Minimum(enclosure(*at_ends[0][0]), (enclosure(low, high),))
    for bits in precisions():
        with precision(bits):
            balls = _real_balls(tuple(slope.coeffs()), bits)
            balls = [ball for ball in balls if ends(ball)[1] > low and ends(ball)[0] < high]
            values = [arb_poly(p)(ball) / arb_poly(over)(ball) for ball in balls]
        if not all(value.is_finite() for value in values):
            continue
        candidates = sorted(at_ends + [(ends(v), ends(x)) for v, x in zip(values, balls)], key=lambda c: c[1])
        least, ceiling = min(value[0] for value, _ in candidates), min(value[1] for value, _ in candidates)
        places = [place for value, place in candidates if value[0] <= ceiling]
        if all(right - left <= tolerance / 100 for left, right in [(least, ceiling), *places]):
            break
    places = [outward(*place, tolerance) for place in places]
    clipped = dict.fromkeys(enclosure(max(left, low), min(right, high)) for left, right in places)
    return Minimum(enclosure(*outward(least, ceiling, tolerance)), tuple(clipped))


def positive_minimum(
    p: fmpq_poly, low: fmpq = -ONE, high: fmpq = ONE, tolerance: fmpq = TOLERANCE, over: fmpq_poly | None = None
) -> Minimum:
    """The same for a minimum that is known to be positive: below 1, the tolerance is relative."""
    absolute = tolerance
    for _ in precisions():
        found = minimum(p, low, high, absolute, over)
        least, most = map(rational, found.value)
        if most - least <= tolerance * least:
            break
        absolute = tolerance * least if least > 0 else min(absolute, TOLERANCE) ** 2
    return found


def largest_root(p: fmpq_poly) -> tuple[fmpq, fmpq]:
    """Enclose the largest modulus of a root of a nonzero p; zero if it has none."""
    with precision(128):
        moduli = [ends(abs(root)) for root, _ in complex_roots(p)] or [(fmpq(0), fmpq(0))]
    return outward(max(low for low, _ in moduli), max(high for _, high in moduli), TOLERANCE)
