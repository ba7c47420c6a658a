"""Exact isolation of real roots, by Descartes' rule of signs."""

from itertools import pairwise

from flint import arb, arb_poly, fmpq, fmpq_poly, fmpz_poly

from .enclosures import midpoint, precision
from .polynomials import sign, simplest_between
from .sturm import sign_changes

Interval = tuple[fmpq, fmpq]
_SHIFT = fmpz_poly([1, 1])


def bernstein(p: fmpq_poly, low: fmpq, high: fmpq) -> fmpz_poly:
    """Integers c_k such that p is a positive multiple of Σ c_k (x − low)^(n−k) (high − x)^k."""
    return fmpz_poly(p(fmpq_poly([low, high - low])).numer().coeffs()[::-1])(_SHIFT)


def squarefree(p: fmpq_poly) -> fmpq_poly:
    return p // p.gcd(p.derivative())


def isolate(p: fmpq_poly, low: fmpq, high: fmpq) -> list[Interval]:
    """Disjoint closed intervals, in increasing order, each with one distinct root of a nonzero p in [low, high].

    An interval is either one point, or has the root strictly inside it and strictly between low and high.
    """
    p = squarefree(p)
    found = [(end, end) for end in sorted({low, high}) if p(end) == 0]
    pending = [(low, high)] if low < high else []
    while pending:
        left, right = pending.pop()
        changes = sign_changes(bernstein(p, left, right).coeffs())
        if changes == 1:
            found.append(_detach(p, left, right))
        elif changes:
            middle = (left + right) / 2
            if p(middle) == 0:
                found.append((middle, middle))
            pending += [(left, middle), (middle, right)]
    return sorted(found)


def _detach(p: fmpq_poly, left: fmpq, right: fmpq) -> Interval:
    """Move both ends towards the one simple root between them."""
    starts_positive = (p(left) or p.derivative()(left)) > 0
    low, high = left, right
    while low == left or high == right:
        low, high = _halve(p, low, high, starts_positive)
    return low, high


def _halve(p: fmpq_poly, low: fmpq, high: fmpq, starts_positive: bool) -> Interval:
    middle = (low + high) / 2
    value = p(middle)
    if value == 0:
        return middle, middle
    return (middle, high) if (value > 0) == starts_positive else (low, middle)


def refine(p: fmpq_poly, interval: Interval, width: fmpq) -> Interval:
    """Narrow an isolating interval of a squarefree p to at most this width, as halving would."""
    low, high = interval
    starts_positive = p(low) > 0
    while high - low > width:
        halvings = int(((high - low) / width).ceil() - 1).bit_length()
        if halvings > 12 and (cell := _newton_cell(p, low, high, halvings)):
            return cell
        for _ in range(min(halvings, 4)):
            low, high = _halve(p, low, high, starts_positive)
    return low, high


def _newton_cell(p: fmpq_poly, low: fmpq, high: fmpq, halvings: int) -> Interval | None:
    """The part that so many halvings would leave, if Newton's method finds it and the exact signs agree."""
    step = (high - low) / 2**halvings
    with precision(step.q.bit_length() + 8 * p.degree() + 64):
        curve, x, fine, last = arb_poly(p), arb((low + high) / 2), arb(step) / 64, arb(high - low)
        slope = curve.derivative()
        while last > fine:
            change = (curve(x) / slope(x)).mid()
            if not abs(change) < last:
                return None
            x, last = (x - change).mid(), abs(change).mid() * 0.75
    left = low + step * ((midpoint(x) - low) / step).floor()
    return (left, left + step) if low <= left < high and sign(p(left)) * sign(p(left + step)) < 0 else None


def real_roots(p: fmpq_poly, low: fmpq, high: fmpq, width: fmpq) -> list[Interval]:
    """Isolating intervals of at most this width."""
    p = squarefree(p)
    return [refine(p, interval, width) for interval in isolate(p, low, high)]


def upward_roots(p: fmpq_poly, low: fmpq, high: fmpq, width: fmpq) -> list[fmpq]:
    """A point within this width of each root at which p may pass from negative to positive."""
    if not p:
        return []
    simple = squarefree(p)
    return [refine(simple, root, width)[0] for root in isolate(simple, low, high) if p(root[0]) <= 0]


def between_roots(p: fmpq_poly, low: fmpq, high: fmpq) -> list[fmpq]:
    """A simple rational in each of the open gaps that the roots of a nonzero p leave in [low, high]."""
    p = squarefree(p)
    marks = [(low, low), *isolate(p, low, high), (high, high)]
    points = []
    for before, after in pairwise(marks):
        if before[1] < after[0]:
            # Rough isolating intervals would hide the simplest points of the gap.
            width = (after[0] - before[1]) / 64
            points.append(simplest_between(refine(p, before, width)[1] + width, refine(p, after, width)[0] - width))
    return points


def sign_at_root(p: fmpq_poly, factor: fmpq_poly, interval: Interval) -> int:
    """The sign of p at the root of a squarefree factor that the interval isolates."""
    if not p or isolate(p.gcd(factor), *interval):
        return 0
    while isolate(p, *interval):
        interval = refine(factor, interval, (interval[1] - interval[0]) / 256)
    return sign(p(interval[0]))
